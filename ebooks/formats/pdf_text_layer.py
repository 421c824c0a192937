"""Lines of one PDF page from PDFium's characters, in reading order for any script."""

import ctypes
import math
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from pypdfium2 import raw

from ebooks import limits
from ebooks.text import inline

# Text, left, right, baseline and type size. Vertical text is turned, so that its columns read as lines.
RawLine = tuple[str, float, float, float, float]

_LINE = re.compile("[^\r\n\x02\ufffe]+[\x02\ufffe]?")  # \x02 and \ufffe are PDFium's line-end hyphens
_WORD = re.compile(r"\S+\s*")
_TRAILING_NUMBER = re.compile(r"(?<!\d)\d{1,3}(?=\W{0,4}$)")
_ITALIC_FONT = re.compile(rb"Ital|Obli|-It\b|CMTI|SFTI", re.IGNORECASE)
_RIGHT_TO_LEFT_WORD = re.compile("[\u0591-\u05f2\u0620-\u065f\u066e-\u06d3\ufb1d-\ufdcf\ufe70-\ufefc]{2,60}")
_PRESENTATION_FORM = re.compile("[\u2f00-\u2fdf\ufb1d-\ufdcf\ufe10-\ufe19\ufe30-\ufe48\ufe70-\ufefc]")
_IDEOGRAPH_PAIR = re.compile("[\u3041-\u9fff][\r\n ]*([\u3041-\u9fff])")


class TextLayer:
    def __init__(self, page: Any) -> None:
        self._page = page.get_textpage()
        self._handle = self._page.raw
        self._height = page.get_height()
        self._font = ctypes.create_string_buffer(128)
        self._matrix = raw.FS_MATRIX()

    def lines(self) -> list[RawLine]:
        count = self._page.count_chars()
        limits.check_limit(count, limits.MAX_CHARACTERS, "characters")
        text = self._page.get_text_range() if count > 0 else ""
        if len(text) != count:  # offsets in `text` must equal PDFium's character indices
            text = "".join(chr(min(raw.FPDFText_GetUnicode(self._handle, at), 0x10FFFF)) for at in range(count))
        found = _without_header_fragments(list(self._columns(text))) if self._is_vertical(text) else self._rows(text)
        return [line for line in found if inline.plain(line[0]) and all(map(math.isfinite, line[1:]))]

    def _box(self, index: int) -> tuple[float, float, float, float]:
        left, bottom, right, top = self._page.get_charbox(index, loose=True)
        return left, bottom, right, top

    def _size(self, index: int) -> float:
        raw.FPDFText_GetMatrix(self._handle, index, self._matrix)
        return abs(float(raw.FPDFText_GetFontSize(self._handle, index))) * math.hypot(self._matrix.c, self._matrix.d)

    def _is_vertical(self, text: str) -> bool:
        pairs = [(self._box(pair.start()), self._box(pair.start(1))) for pair in _IDEOGRAPH_PAIR.finditer(text, 0, 200)]
        return sum(above[1] - below[1] > abs(above[0] - below[0]) for above, below in pairs) > len(pairs) / 2

    def _columns(self, text: str) -> Iterator[RawLine]:
        column: list[int] = []
        middle = size = 0.0
        for index in (index for index, character in enumerate(text) if character not in "\r\n "):
            left, _, right, _ = self._box(index)
            if not column or abs((left + right) / 2 - middle) > 0.6 * size:
                yield from self._column(text, column, middle, size)
                column, middle, size = [], (left + right) / 2, self._size(index)
            column.append(index)
        yield from self._column(text, column, middle, size)

    def _column(self, text: str, column: list[int], middle: float, size: float) -> Iterator[RawLine]:
        if column:
            top, bottom = self._box(column[0])[3], self._box(column[-1])[1]
            written = _cleaned(re.sub(r"[\r\n]|(?<![!-~]) | (?![!-~])", "", text[column[0] : column[-1] + 1])).strip()
            yield written, self._height - top, self._height - bottom, middle, size

    def _rows(self, text: str) -> Iterator[RawLine]:
        text = _RIGHT_TO_LEFT_WORD.sub(self._in_reading_order, text)
        for line in _LINE.finditer(text):
            words = list(_WORD.finditer(text, line.start(), line.end()))
            if not words:
                continue
            last = words[-1].start() + len(words[-1][0].rstrip()) - 1
            longest = max(words, key=lambda word: len(word[0]))
            sample = longest.start() + len(longest[0].rstrip()) // 2
            size = self._size(sample)
            boxes = [self._box(words[0].start()), self._box(last)]
            x, y = ctypes.c_double(), ctypes.c_double()
            raw.FPDFText_GetCharOrigin(self._handle, sample, x, y)
            written = "".join(self._word(word, size) for word in words)
            written = written.replace(inline.EMPHASIS_OFF + inline.EMPHASIS_ON, "")
            written = written.replace(" " + inline.EMPHASIS_OFF, inline.EMPHASIS_OFF + " ").strip()
            written += "-" if text[last] in "\x02\ufffe\xad" else ""
            yield written, min(box[0] for box in boxes), max(box[2] for box in boxes), y.value, size

    def _in_reading_order(self, word: re.Match[str]) -> str:
        """Sort a right-to-left word's letters by their x coordinates, because PDFium reverses only some words."""
        placed = [(-sum(self._box(index)[::2]), word.string[index]) for index in range(*word.span())]
        letters = sorted((pair for pair in placed if not unicodedata.combining(pair[1])), key=lambda pair: pair[0])
        if not letters or letters == [pair for pair in placed if not unicodedata.combining(pair[1])]:
            return word[0]
        clusters = [letter for _, letter in letters]
        for place, combining_mark in (pair for pair in placed if unicodedata.combining(pair[1])):
            distances = [abs(place - other) for other, _ in letters]
            clusters[distances.index(min(distances))] += combining_mark
        return "".join(clusters)

    def _word(self, word: re.Match[str], size: float) -> str:
        text = word[0] if word[0].isascii() and word[0].isprintable() else _cleaned(word[0])
        if (number := _TRAILING_NUMBER.search(word[0])) and self._size(word.start() + number.start()) < 0.85 * size:
            text = _TRAILING_NUMBER.sub(lambda match: inline.note_mark(match[0]), text)
        raw.FPDFText_GetFontInfo(self._handle, word.start() + (len(word[0]) - 1) // 2, self._font, 128, None)
        return inline.styled(text, emphasis=True) if _ITALIC_FONT.search(self._font.value) else text


def _without_header_fragments(columns: list[RawLine]) -> Iterator[RawLine]:
    """Drop the short false columns that horizontal headers and page numbers make on a page of vertical text."""
    full = [column for column in columns if len(column[0]) > 8] or columns
    top, bottom = min((column[1] for column in full), default=0), max((column[2] for column in full), default=0)
    return (column for column in columns if len(column[0]) > 8 or (column[2] > top and column[1] < bottom))


def _cleaned(text: str) -> str:
    """Clean the text, and replace presentation forms (such as Arabic final forms) with their ordinary letters."""
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return inline.clean(_PRESENTATION_FORM.sub(lambda form: unicodedata.normalize("NFKC", form[0]), text))
