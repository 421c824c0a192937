"""The glyphs of a PDF page with their places, measured as if the text were upright."""

import ctypes
import math
from collections import Counter
from dataclasses import dataclass
from typing import Any

from pypdfium2 import raw

NON_JOINER = "\u200c"
Box = tuple[float, float, float, float]  # left, bottom, right, top


@dataclass(slots=True)
class Glyph:
    text: str  # several characters for a ligature or a syllable
    index: int  # of its first character in PDFium's text
    left: float
    right: float
    baseline: float
    size: float
    spaces_before: int  # how many spaces the page has drawn on their own before it
    non_joiners_before: int  # the same for the zero-width non-joiner, which is part of Persian spelling
    follows_gap: bool  # PDFium guessed a space or a line break before it


@dataclass(slots=True)
class _Span:
    """Glyphs that the PDF marks with the text they stand for (ActualText), such as a Hindi syllable."""

    text: str
    boxes: list[Box]
    is_read: bool = False


class UprightPage:
    """A page's characters. A page that is stored sideways or upside down is turned, whatever its /Rotate says."""

    def __init__(self, page: Any) -> None:
        self._page = page
        self._matrix = raw.FS_MATRIX()
        self._rectangle = raw.FS_RECTF()
        self._x, self._y = ctypes.c_double(), ctypes.c_double()
        self.characters = page.get_textpage()
        self._turns = self._quarter_turns()
        if page.get_rotation() != 90 * self._turns:
            # PDFium orders the text as the page is displayed.
            self.characters.close()
            page.set_rotation(90 * self._turns)
            self.characters = page.get_textpage()
        self.width, self.height = page.get_size()

    def _quarter_turns(self) -> int:
        """By how many right angles most of the text is turned anticlockwise."""
        count = self.characters.count_chars()
        turns = Counter({0: 0})
        for index in range(0, count, 1 + count // 16):
            if not raw.FPDFText_IsGenerated(self.characters.raw, index):
                raw.FPDFText_GetMatrix(self.characters.raw, index, self._matrix)
                if math.isfinite(angle := math.atan2(self._matrix.b, self._matrix.a)):
                    turns[round(angle / (math.pi / 2)) % 4] += 1
        return turns.most_common(1)[0][0]

    def point(self, x: float, y: float) -> tuple[float, float]:
        if not self._turns:
            return x, y
        return ((y, self.height - x), (self.width - x, self.height - y), (self.width - y, x))[self._turns - 1]

    def turned(self, box: Box) -> Box:
        if not self._turns:
            return box
        (x0, y0), (x1, y1) = self.point(*box[:2]), self.point(*box[2:])
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    def box(self, index: int) -> Box:
        found = self._rectangle
        raw.FPDFText_GetLooseCharBox(self.characters.raw, index, found)
        return self.turned((found.left, found.bottom, found.right, found.top))

    def origin(self, index: int) -> tuple[float, float]:
        raw.FPDFText_GetCharOrigin(self.characters.raw, index, self._x, self._y)
        return self.point(self._x.value, self._y.value)

    def size(self, index: int) -> float:
        raw.FPDFText_GetMatrix(self.characters.raw, index, self._matrix)
        scale = math.hypot(self._matrix.c, self._matrix.d)
        return abs(float(raw.FPDFText_GetFontSize(self.characters.raw, index))) * scale

    def glyphs(self, text: str) -> list[Glyph]:
        """The glyphs behind PDFium's `text`, without the spaces that it guessed and the syllables that it repeated."""
        drawings = self._drawings()
        sizes: dict[int, float] = {}
        glyphs: list[Glyph] = []
        follows_gap = False
        last_place = None
        for index, character in enumerate(text):
            left, _, right, _ = self.box(index)
            if character in "\r\n" or (character == " " and right <= left):
                follows_gap = True
                continue
            drawing = _address(raw.FPDFText_GetTextObject(self.characters.raw, index))
            spaces, non_joiners, span = drawings.get(drawing, (0, 0, None))
            if span and span.is_read:
                continue
            origin = self.origin(index)
            if drawing not in sizes:
                sizes[drawing] = self.size(index)
            size = sizes[drawing]
            if span:
                span.is_read = True
                boxes = [box for box in span.boxes if box[1] - size < origin[1] < box[3] + size / 2] or span.boxes
                character, left, right = span.text, min(box[0] for box in boxes), max(box[2] for box in boxes)
            elif (drawing, origin) == last_place and character.isalpha() and glyphs[-1].text.isalpha():
                glyphs[-1].text += character
                glyphs[-1].left, glyphs[-1].right = min(left, glyphs[-1].left), max(right, glyphs[-1].right)
                continue
            glyphs.append(Glyph(character, index, left, right, origin[1], size, spaces, non_joiners, follows_gap))
            follows_gap, last_place = False, (drawing, origin)
        return glyphs

    def _drawings(self) -> dict[int, tuple[int, int, _Span | None]]:
        """For each text object, by its address: the numbers of lone spaces and non-joiners before it, and its span.

        PDFium leaves out a space that is drawn on its own, and measures a span by its first glyph alone.
        """
        drawings: dict[int, tuple[int, int, _Span | None]] = {}
        spans: dict[int, _Span | None] = {}
        spaces = non_joiners = 0
        left, bottom, right, top = (ctypes.c_float() for _ in range(4))
        for number in range(raw.FPDFPage_CountObjects(self._page.raw)):
            drawing = raw.FPDFPage_GetObject(self._page.raw, number)
            if raw.FPDFPageObj_GetType(drawing) != raw.FPDF_PAGEOBJ_TEXT:
                continue
            raw.FPDFPageObj_GetBounds(drawing, left, bottom, right, top)
            box = self.turned((left.value, bottom.value, right.value, top.value))
            span = None
            for place in range(raw.FPDFPageObj_CountMarks(drawing)):
                mark = raw.FPDFPageObj_GetMark(drawing, place)
                if (address := _address(mark)) not in spans:
                    spans[address] = _Span(actual, []) if (actual := _actual_text(mark)) else None
                span = span or spans[address]
            if span:
                span.boxes.append(box)
            if box[2] - box[0] < 0.01 and (span is None or span.text.isspace()):
                spaces += 1
            elif span and span.text == NON_JOINER:
                span.is_read = True
                non_joiners += 1
            drawings[_address(drawing)] = spaces, non_joiners, span
        return drawings


def _address(handle: Any) -> int:
    return ctypes.addressof(handle.contents) if handle else 0


def _actual_text(mark: Any) -> str:
    buffer, length = (ctypes.c_ubyte * 128)(), ctypes.c_ulong()
    if not raw.FPDFPageObjMark_GetParamBlobValue(mark, b"ActualText", buffer, 128, length) or length.value > 128:
        return ""
    content = bytes(buffer)[: length.value]
    return content.decode("utf-16", "replace") if content.startswith(b"\xfe\xff") else ""
