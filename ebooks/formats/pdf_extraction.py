"""Extract a PDF's lines and pictures, page by page.

Call this only through `ebooks.isolation`: PDFium is not thread-safe, and does not limit the streams that it unpacks.
"""

import io
import signal
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from ebooks import limits
from ebooks.errors import BookError, damaged, protected
from ebooks.formats.pdf_glyphs import UprightPage
from ebooks.formats.pdf_text_layer import TextLayer
from ebooks.translation import gettext

_MAX_PICTURE_SIDE = 1600


def extract(content: bytes) -> list[dict[str, Any]]:
    """Return a record of metadata, then a record for each page. An alarm ends the process if a page takes too long."""
    records = []
    for record in _records(content):
        records.append(record)
        signal.alarm(limits.MAX_PDF_PAGE_SECONDS)
    signal.alarm(0)
    return records


def _records(content: bytes) -> Iterator[dict[str, Any]]:
    try:
        document = pdfium.PdfDocument(content)
        limits.check_limit(len(document), limits.MAX_PAGES, "pages")
        yield {
            "title": _metadata(document, "Title"),
            "author": _metadata(document, "Author"),
            "outline": _outline(document),
        }
        length = line_count = picture_bytes = 0
        for page in document:
            upright = UprightPage(page)
            lines = TextLayer(upright).lines()
            length += sum(len(line[0]) for line in lines)
            line_count += len(lines)
            limits.check_limit(length, limits.MAX_CHARACTERS, "characters")
            limits.check_limit(line_count, limits.MAX_LINES, "lines")
            images = list(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE], max_depth=3))
            pictures = list(_pictures(upright, images)) if picture_bytes < limits.MAX_UPLOAD_BYTES else []
            picture_bytes += sum(len(picture) for _, picture in pictures)
            yield {"width": upright.width, "lines": lines, "pictures": pictures, "has_image": bool(images)}
            page.close()
    except pdfium.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD:
            raise BookError(
                "password", gettext("the PDF is protected by a password"), gettext("Save a copy without one")
            ) from None
        raise (
            protected() if error.err_code == raw.FPDF_ERR_SECURITY else damaged(gettext("the PDF is damaged"))
        ) from None


def _metadata(document: Any, key: str) -> str:
    try:
        return str(document.get_metadata_value(key))
    except UnicodeError:
        return ""


def _outline(document: Any) -> list[tuple[int, str, int]]:
    """The PDF's bookmarks, as (page index, title, level)."""
    entries = []
    with suppress(UnicodeError):
        for bookmark in document.get_toc():
            if (destination := bookmark.get_dest()) and (page := destination.get_index()) is not None:
                entries.append((page, bookmark.get_title(), bookmark.level + 1))
    return entries


def _pictures(page: UprightPage, images: list[Any]) -> Iterator[tuple[float, bytes]]:
    """Yield (top coordinate, JPEG) for each picture. One that fills the page is a scan, and is skipped."""
    for image in images[:10]:
        with suppress(pdfium.PdfiumError, OSError, ValueError):
            left, bottom, right, top = page.turned(image.get_bounds())
            width, height = image.get_px_size()
            share = (right - left) * (top - bottom) / max(1, page.width * page.height)
            if 0.01 < share < 0.8 and width * height <= limits.MAX_PIXELS:
                picture = image.get_bitmap().to_pil().convert("RGB")
                picture.thumbnail((_MAX_PICTURE_SIDE, _MAX_PICTURE_SIDE))
                output = io.BytesIO()
                picture.save(output, "JPEG", quality=92)
                yield top, output.getvalue()
