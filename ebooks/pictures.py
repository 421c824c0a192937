"""Decode a book's pictures and encode them again, so that only pixels ever reach a browser."""

import io
import struct
import warnings
from collections.abc import Mapping
from contextlib import suppress

from PIL import Image, ImageOps

from ebooks import limits
from ebooks.document import Picture
from ebooks.translation import gettext_noop

_FORMATS = ("JPEG", "PNG", "GIF", "WEBP", "BMP")
_DECODING_ERRORS = (OSError, ValueError, SyntaxError, EOFError, TypeError, struct.error)
_MAX_SIDE = 1600
_MIN_SIDE = 4  # pixels; smaller images are layout spacers


def check_pixels(sources: Mapping[str, bytes]) -> None:
    """Refuse pictures with too many pixels. Only the headers are read, so nothing large is decoded."""
    remedy = gettext_noop("Shrink or remove its pictures")
    counts = [_pixel_count(content) for content in sources.values()]
    limits.check_limit(max(counts), limits.MAX_PIXELS, "pixels in a picture", remedy)
    limits.check_limit(sum(counts), limits.MAX_BOOK_PIXELS, "pixels in all its pictures", remedy)


def encode_pictures(sources: Mapping[str, bytes]) -> dict[str, Picture]:
    """Re-encode each picture as JPEG or PNG. Any that is not a valid raster image is left out."""
    pictures = {}
    for name, content in sources.items():
        with suppress(*_DECODING_ERRORS), warnings.catch_warnings(action="ignore"), _open(content) as source:
            if min(source.size) >= _MIN_SIDE:
                pictures[name] = _encode(source)
    return pictures


def _open(content: bytes) -> Image.Image:
    return Image.open(io.BytesIO(content), formats=_FORMATS)


def _pixel_count(content: bytes) -> int:
    try:
        with warnings.catch_warnings(action="ignore"), _open(content) as source:
            return source.width * source.height
    except Image.DecompressionBombError:
        return limits.MAX_PIXELS + 1
    except _DECODING_ERRORS:
        return 0


def _encode(source: Image.Image) -> Picture:
    is_drawing = source.has_transparency_data or source.mode in {"1", "P"}
    mode = "RGBA" if source.has_transparency_data else "L" if source.mode in {"1", "L"} else "RGB"
    source.draft(None, (_MAX_SIDE, _MAX_SIDE))
    image = source.convert(mode)
    image.thumbnail((_MAX_SIDE, _MAX_SIDE))
    ImageOps.exif_transpose(image, in_place=True)
    image.info.clear()
    output = io.BytesIO()
    if is_drawing:
        image.save(output, "PNG", compress_level=3)
    else:
        image.save(output, "JPEG", quality=85)
    return Picture(output.getvalue(), "image/png" if is_drawing else "image/jpeg", image.width, image.height)
