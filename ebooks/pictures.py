"""Decode a book's pictures and encode them again, so that only pixels ever reach a browser."""

import base64
import hashlib
import io
import struct
import warnings

from ebooks import limits
from ebooks.document import Picture

_FORMATS = ("JPEG", "PNG", "GIF", "WEBP", "BMP")
_LONGEST_SIDE = 1600
_SMALLEST_SIDE = 4  # below it are spacers


class Gallery:
    """The pictures of one file, named after their content."""

    def __init__(self) -> None:
        self.pictures: dict[str, Picture] = {}
        self._names: dict[bytes, str] = {}
        self._pixels = 0

    def add(self, content: bytes) -> str:
        """The picture's name, or nothing if it is not a sound raster image."""
        digest = hashlib.sha256(content).digest()
        if digest not in self._names:
            self._names[digest] = ""
            if content and (picture := self._encode_again(content)):
                name = f"{digest.hex()[:16]}.{'png' if picture.media_type == 'image/png' else 'jpg'}"
                self._names[digest] = name
                self.pictures[name] = picture
        return self._names[digest]

    def add_base64(self, encoded: str) -> str:
        try:
            return self.add(base64.b64decode(encoded.encode("ascii", "ignore") + b"=="))
        except ValueError:
            return ""

    def _encode_again(self, content: bytes) -> Picture | None:
        from PIL import Image, ImageOps

        remedy = "Shrink or remove its pictures"
        try:
            with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content), formats=_FORMATS) as source:
                self._pixels += source.width * source.height
                limits.check_limit(source.width * source.height, limits.MAX_PIXELS, "pixels in a picture", remedy)
                limits.check_limit(self._pixels, limits.MAX_BOOK_PIXELS, "pixels in all its pictures", remedy)
                if min(source.size) < _SMALLEST_SIDE:
                    return None
                is_drawing = source.has_transparency_data or source.mode in {"1", "P"}
                source.draft(None, (_LONGEST_SIDE, _LONGEST_SIDE))
                ImageOps.exif_transpose(source, in_place=True)
                grey = source.mode in {"1", "L"}
                image = source.convert("RGBA" if source.has_transparency_data else "L" if grey else "RGB")
                image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        except Image.DecompressionBombError:
            limits.check_limit(limits.MAX_PIXELS + 1, limits.MAX_PIXELS, "pixels in a picture", remedy)
            return None
        except (OSError, ValueError, SyntaxError, EOFError, TypeError, struct.error):
            return None
        image.info.clear()
        output = io.BytesIO()
        if is_drawing:
            image.save(output, "PNG", compress_level=3)
        else:
            image.save(output, "JPEG", quality=85)
        return Picture(output.getvalue(), "image/png" if is_drawing else "image/jpeg", image.width, image.height)
