"""A program that reads a PDF on its input and writes each page's lines and pictures as a line of JSON.

PDFium is not thread-safe and unpacks streams without a bound, so it runs in this process of its own, with caps
on memory and time.
"""

import base64
import ctypes
import io
import json
import math
import re
import resource
import signal
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from ebooks import inline, limits
from ebooks.errors import BookError, damaged, protected

_LINE = re.compile("[^\r\n\x02\ufffe]+[\x02\ufffe]?")  # PDFium's two signs for a hyphen that ends a line
_WORD = re.compile(r"\S+\s*")
_TRAILING_NUMBER = re.compile(r"\d{1,3}(?=\W*$)")
_ITALIC_FONT = re.compile(rb"Ital|Obli|-It\b|CMTI|SFTI", re.IGNORECASE)
_PICTURE_SIDE = 1600


def main() -> None:
    with suppress(ValueError):  # a lower cap is already in force
        resource.setrlimit(resource.RLIMIT_AS, (limits.MAX_PDF_MEMORY, limits.MAX_PDF_MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        for record in extract(sys.stdin.buffer.read()):
            print(json.dumps(record))
            signal.alarm(limits.MAX_PDF_PAGE_SECONDS)
    except BookError as error:
        print(json.dumps({"refusal": [error.code, error.cause, error.remedy]}))


def extract(content: bytes) -> Iterator[dict[str, Any]]:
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
            lines = list(_TextLayer(page).lines())
            length += sum(len(line[0]) for line in lines)
            line_count += len(lines)
            limits.check_size(length, limits.MAX_TEXT_BYTES, "of text")
            limits.check_limit(line_count, limits.MAX_LINES, "lines")
            images = list(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE], max_depth=3))
            pictures = list(_pictures(page, images)) if picture_bytes < limits.MAX_UPLOAD_BYTES else []
            picture_bytes += sum(len(picture) for _, picture in pictures)
            yield {"width": page.get_width(), "lines": lines, "pictures": pictures, "has_image": bool(images)}
            page.close()
    except pdfium.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD:
            raise BookError("password", "the PDF is protected by a password", "Save a copy without one") from None
        raise protected() if error.err_code == raw.FPDF_ERR_SECURITY else damaged("the PDF is damaged") from None


def _metadata(document: Any, key: str) -> str:
    try:
        return str(document.get_metadata_value(key))
    except UnicodeError:
        return ""


def _outline(document: Any) -> list[tuple[int, str, int]]:
    """Page, title and level."""
    entries = []
    with suppress(UnicodeError):
        for bookmark in document.get_toc():
            if (destination := bookmark.get_dest()) and (page := destination.get_index()) is not None:
                entries.append((page, bookmark.get_title(), bookmark.level + 1))
    return entries


class _TextLayer:
    def __init__(self, page: Any) -> None:
        self._page = page.get_textpage()
        self._handle = self._page.raw
        self._font = ctypes.create_string_buffer(128)
        self._matrix = raw.FS_MATRIX()

    def lines(self) -> Iterator[tuple[str, float, float, float, float]]:
        """Text, left, right, baseline and type size."""
        count = self._page.count_chars()
        limits.check_size(count, limits.MAX_TEXT_BYTES, "of text")
        text = self._page.get_text_range() if count > 0 else ""
        if len(text) != count:  # offsets must be PDFium's own
            text = "".join(chr(min(raw.FPDFText_GetUnicode(self._handle, at), 0x10FFFF)) for at in range(count))
        for line in _LINE.finditer(text):
            words = list(_WORD.finditer(text, line.start(), line.end()))
            if not words:
                continue
            start, last = words[0].start(), words[-1].start() + len(words[-1][0].rstrip()) - 1
            middle = max(words, key=lambda word: len(word[0]))
            sample = middle.start() + len(middle[0].rstrip()) // 2
            size = self._size(sample)
            boxes = [self._page.get_charbox(index, loose=True) for index in (start, last)]
            x, y = ctypes.c_double(), ctypes.c_double()
            raw.FPDFText_GetCharOrigin(self._handle, sample, x, y)
            left, right = min(box[0] for box in boxes), max(box[2] for box in boxes)
            written = "".join(self._word(word, size) for word in words).strip()
            written = written.replace(inline.EMPHASIS_OFF + inline.EMPHASIS_ON, "")
            written = written.replace(" " + inline.EMPHASIS_OFF, inline.EMPHASIS_OFF + " ").strip()
            if text[last] in "\x02\ufffe\xad":
                written += "-"
            if inline.plain(written) and all(map(math.isfinite, (left, right, y.value, size))):
                yield written, left, right, y.value, size

    def _word(self, word: re.Match[str], size: float) -> str:
        text = word[0]
        if not text.isascii() or not text.isprintable():
            text = inline.clean(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
        if (number := _TRAILING_NUMBER.search(word[0])) and self._size(word.start() + number.start()) < 0.85 * size:
            text = _TRAILING_NUMBER.sub(lambda match: inline.note_mark(match[0]), text)
        raw.FPDFText_GetFontInfo(self._handle, word.start() + (len(word[0]) - 1) // 2, self._font, 128, None)
        return inline.styled(text, emphasis=True) if _ITALIC_FONT.search(self._font.value) else text

    def _size(self, index: int) -> float:
        raw.FPDFText_GetMatrix(self._handle, index, self._matrix)
        return abs(float(raw.FPDFText_GetFontSize(self._handle, index))) * math.hypot(self._matrix.c, self._matrix.d)


def _pictures(page: Any, images: list[Any]) -> Iterator[tuple[float, str]]:
    """Each picture's top and its content. One that fills the page is a scan behind the text."""
    for image in images[:10]:
        with suppress(pdfium.PdfiumError, OSError, ValueError):
            left, bottom, right, top = image.get_bounds()
            width, height = image.get_px_size()
            share = (right - left) * (top - bottom) / max(1, page.get_width() * page.get_height())
            if 0.01 < share < 0.8 and width * height <= limits.MAX_PIXELS:
                picture = image.get_bitmap().to_pil().convert("RGB")
                picture.thumbnail((_PICTURE_SIDE, _PICTURE_SIDE))
                output = io.BytesIO()
                picture.save(output, "JPEG", quality=92)
                yield top, base64.b64encode(output.getvalue()).decode()


if __name__ == "__main__":
    main()
