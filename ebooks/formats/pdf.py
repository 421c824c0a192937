"""PDF with a text layer. Its printed lines are measured in characters and then read like wrapped plain text."""

import math
import re
from collections import Counter, defaultdict
from itertools import pairwise
from statistics import median

from ebooks.document import BlockKind
from ebooks.errors import BookError
from ebooks.formats.pdf_letters import UNMAPPED, repair_letters
from ebooks.formats.pdf_pages import (
    RAISED_NUMBER,
    PrintedLine,
    PrintedPage,
    join_drop_caps,
    join_fragments,
    remove_headers_and_footers,
    remove_ruby_lines,
    take_footnotes,
)
from ebooks.isolation import call_isolated
from ebooks.text import inline
from ebooks.text.layout import Line, columns, group_lines
from ebooks.text.parsed_file import Paragraph, ParsedFile
from ebooks.text.wrapping import ends_sentence, join_lines
from ebooks.translation import gettext, gettext_noop

_OCR = gettext_noop("Run OCR on it first, for example with OCRmyPDF, or use another edition")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]")


def read_pdf(content: bytes) -> ParsedFile:
    about, *records = call_isolated("ebooks.formats.pdf_extraction:extract", content)
    parsed = ParsedFile("pdf", title=about["title"], author=about["author"])
    pages = [
        PrintedPage(
            record["width"],
            [PrintedLine(*line) for line in record["lines"]],
            [(top, name) for top, picture in record["pictures"] if (name := parsed.add_picture(picture))],
        )
        for record in records
    ]
    _refuse_unreadable(pages, [record["has_image"] for record in records])
    parsed.warnings += repair_letters(pages)
    sizes: Counter[float] = Counter()
    for page in pages:
        join_drop_caps(page)
        join_fragments(page)
        for line in page.lines:
            sizes[round(line.size, 1)] += len(line.text)
    body_size = max(sizes.most_common(1)[0][0], 0.1)
    remove_headers_and_footers(pages, body_size)
    _move_pictures_to_text_pages(pages)
    for page in pages:
        remove_ruby_lines(page, body_size)
        _attach_notes_and_pictures(page, body_size, parsed)
    parsed.paragraphs = group_lines(_PageLayout(pages, body_size, about["outline"]).lines())
    return parsed


def _refuse_unreadable(pages: list[PrintedPage], has_image: list[bool]) -> None:
    texts = ["".join(line.text for line in page.lines) for page in pages]
    # A library's notice or a watermark does not make a scan readable.
    repeats = Counter(texts)
    scans = sum(
        pictured and (len(text) < 20 or repeats[text] > 2) for text, pictured in zip(texts, has_image, strict=True)
    )
    if not any(texts) or scans > 0.8 * len(pages):
        raise BookError("scanned_pdf", gettext("the PDF is a scan, with no text layer"), gettext(_OCR))
    sample = "".join(texts)[:200_000]
    if len(UNMAPPED.findall(sample)) > len(sample) / 5 or sum(map(str.isalpha, sample)) < len(sample) / 4:
        raise BookError("scanned_pdf", gettext("the PDF's fonts do not say which letters they draw"), gettext(_OCR))


def _move_pictures_to_text_pages(pages: list[PrintedPage]) -> None:
    """Move the pictures of a page without text to the previous page with text, or else to the first."""
    holder = next((page for page in pages if page.lines), None)
    for page in pages:
        if page.lines:
            holder = page
        elif holder:
            holder.pictures += [(-math.inf, name) for _, name in page.pictures]


def _attach_notes_and_pictures(page: PrintedPage, body_size: float, parsed: ParsedFile) -> None:
    """Attach footnotes and pictures to a line, so that they are placed after its paragraph."""
    notes = take_footnotes(page, body_size)
    for line in page.lines:
        pieces = RAISED_NUMBER.split(line.text)
        for index in range(1, len(pieces), 2):
            if body := [text for text in notes.pop(pieces[index], []) if text]:
                key = parsed.new_note_key()
                line.attached += (Paragraph(join_lines(body), BlockKind.NOTE, key=key, label=pieces[index]),)
                pieces[index] = inline.note_mark(key)
        line.text = "".join(pieces)
    for top, name in page.pictures if page.lines else ():
        above = next((line for line in reversed(page.lines) if line.baseline > top), page.lines[0])
        above.attached += (Paragraph("", BlockKind.IMAGE, key=name),)


class _PageLayout:
    """Converts printed lines, measured in points, to `Line`s measured in character columns."""

    def __init__(self, pages: list[PrintedPage], body_size: float, outline: list[tuple[int, str, int]]) -> None:
        self._pages = pages
        self._body_size = body_size
        self._outline = {(page, _letters(title)): level for page, title, level in outline}
        printed = [line for page in pages for line in page.lines]
        sample = "".join(line.text for line in printed[:: 1 + len(printed) // 200])
        if len(_RIGHT_TO_LEFT.findall(sample)) > len(sample) / 3:
            for page in pages:
                for line in page.lines:
                    line.left, line.right = page.width - line.right, page.width - line.left
        self._line_spacing = _most_common(
            [
                round(a.baseline - b.baseline)
                for page in pages
                for a, b in pairwise(page.lines)
                if a.baseline > b.baseline + 1
            ],
            1.2 * body_size,
        )
        widths = [(line.right - line.left) / columns(line.text) for line in printed if line.right > line.left]
        self._character_width = max(median(widths), 0.01) if widths else body_size / 2
        self._heading_sizes = sorted({round(line.size) for line in printed}, reverse=True)

    def lines(self) -> list[Line]:
        placed = [
            (number, line, margin_group)
            for number, page in enumerate(self._pages)
            for line, margin_group in zip(page.lines, _margin_groups(page, number), strict=True)
        ]
        lefts: defaultdict[tuple[int, bool], list[int]] = defaultdict(list)
        for _, line, margin_group in placed:
            lefts[margin_group].append(round(line.left))
        margins = {margin_group: sorted(values)[len(values) // 5] for margin_group, values in lefts.items()}
        ends = [self._column(line.right - margins[margin_group]) for _, line, margin_group in placed]
        full = sorted(ends)[len(ends) * 3 // 4] if ends else 0
        lines: list[Line] = []
        for index, (number, line, margin_group) in enumerate(placed):
            level, indent, gap = self._level(line, number), self._column(line.left - margins[margin_group]), 0
            if index:
                earlier_page, above, _ = placed[index - 1]
                if earlier_page == number and above.baseline > line.baseline:
                    spacing = (above.baseline - line.baseline) / max(
                        self._line_spacing, line.size * (1.4 if level else 1.1)
                    )
                    gap = (spacing > 1.25) + (spacing > 3.2)
                else:
                    gap = int(ends_sentence(above.text) and ends[index - 1] < 0.88 * full)
                if level and lines[-1].level == level and earlier_page != number:
                    gap = 1
            lines.append(Line(line.text, indent, ends[index], gap, level, line.attached))
        return lines

    def _column(self, points: float) -> int:
        """Convert points to columns. About one character or less is hanging punctuation, not an indent, and gives 0."""
        count = points / self._character_width
        return round(count) if count > 1.2 else 0

    def _level(self, line: PrintedLine, page_number: int) -> int:
        if self._outline and (level := self._outline.get((page_number, _letters(line.text)))):
            return level
        is_large = line.size > 1.15 * self._body_size and sum(map(str.isalnum, line.text)) > 0
        return min(6, self._heading_sizes.index(round(line.size)) + 1) if is_large else 0


def _margin_groups(page: PrintedPage, number: int) -> list[tuple[int, bool]]:
    """For each line, (page parity, is in the right column). Lines with the same pair share a left margin."""
    on_right = [line.left > 0.48 * page.width for line in page.lines]
    has_columns = sum(on_right) >= max(5, len(on_right) / 4)
    return [(number % 2, has_columns and is_right) for is_right in on_right]


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()


def _most_common(values: list[int], default: float) -> float:
    return Counter(values).most_common(1)[0][0] if values else default
