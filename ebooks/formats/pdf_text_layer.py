"""Lines of one PDF page from PDFium's characters, in reading order for any script."""

import ctypes
import math
import re
import unicodedata
from collections.abc import Iterator, Sequence

from pypdfium2 import raw

from ebooks import limits
from ebooks.formats.pdf_glyphs import Box, UprightPage
from ebooks.formats.pdf_reading_order import needs_rebuilding, rebuild
from ebooks.text import inline

# Text, left, right, baseline and type size. Vertical text is turned, so that its columns read as lines.
RawLine = tuple[str, float, float, float, float]

_LINE = re.compile("[^\r\n\x02\ufffe]+[\x02\ufffe]?")  # \x02 and \ufffe are PDFium's line-end hyphens
_WORD = re.compile(r"\S+\s*")
_TRAILING_NUMBER = re.compile(r"(?<!\d)\d{1,3}(?=\W{0,4}$)")
_ITALIC_FONT = re.compile(rb"Ital|Obli|-It\b|CMTI|SFTI", re.IGNORECASE)
_PRESENTATION_FORM = re.compile("[\u2f00-\u2fdf\ufb1d-\ufdcf\ufe10-\ufe19\ufe30-\ufe48\ufe70-\ufefc]")
_IDEOGRAPH_PAIR = re.compile("[\u3041-\u9fff][\r\n ]*([\u3041-\u9fff])")


class TextLayer:
    def __init__(self, page: UprightPage) -> None:
        self._upright = page
        self._page = page.characters
        self._handle = self._page.raw
        self._height = page.height
        self._font = ctypes.create_string_buffer(128)
        self._indices: Sequence[int] = range(self._page.count_chars())  # PDFium's index for each offset in the text

    def lines(self) -> list[RawLine]:
        count = self._page.count_chars()
        limits.check_limit(count, limits.MAX_CHARACTERS, "characters")
        text = self._page.get_text_range() if count > 0 else ""
        if len(text) != count:  # offsets in `text` must equal PDFium's character indices
            text = "".join(chr(min(raw.FPDFText_GetUnicode(self._handle, at), 0x10FFFF)) for at in range(count))
        found = _without_header_fragments(list(self._columns(text))) if self._is_vertical(text) else self._rows(text)
        return [line for line in found if inline.plain(line[0]) and all(map(math.isfinite, line[1:]))]

    def _box(self, offset: int) -> Box:
        return self._upright.box(self._indices[offset])

    def _size(self, offset: int) -> float:
        return self._upright.size(self._indices[offset])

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
        if needs_rebuilding(text):
            text, self._indices = rebuild(self._upright.glyphs(text))
        for line in _LINE.finditer(text):
            words = list(_WORD.finditer(text, line.start(), line.end()))
            if not words:
                continue
            last = words[-1].start() + len(words[-1][0].rstrip()) - 1
            longest = max(words, key=lambda word: len(word[0]))
            sample = longest.start() + len(longest[0].rstrip()) // 2
            size = self._size(sample)
            boxes = [self._box(words[0].start()), self._box(last)]
            _, baseline = self._upright.origin(self._indices[sample])
            written = "".join(self._word(word, size) for word in words)
            written = written.replace(inline.EMPHASIS_OFF + inline.EMPHASIS_ON, "")
            written = written.replace(" " + inline.EMPHASIS_OFF, inline.EMPHASIS_OFF + " ").strip()
            written += "-" if text[last] in "\x02\ufffe\xad" else ""
            yield written, min(box[0] for box in boxes), max(box[2] for box in boxes), baseline, size

    def _word(self, word: re.Match[str], size: float) -> str:
        text = word[0] if word[0].isascii() and word[0].isprintable() else _cleaned(word[0])
        if (number := _TRAILING_NUMBER.search(word[0])) and self._size(word.start() + number.start()) < 0.85 * size:
            text = _TRAILING_NUMBER.sub(lambda match: inline.note_mark(match[0]), text)
        raw.FPDFText_GetFontInfo(
            self._handle, self._indices[word.start() + (len(word[0].rstrip()) - 1) // 2], self._font, 128, None
        )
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
