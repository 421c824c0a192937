"""Find paragraphs and verse in lines of plain text: hard-wrapped, one a line, or marked by indent only."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise

from ebooks.document import BlockKind
from ebooks.limits import MAX_CHARACTERS, MAX_LINES, MAX_PARAGRAPHS, check_limit
from ebooks.text.inline import is_unspaced
from ebooks.text.labels import read_label
from ebooks.text.parsed_file import Paragraph
from ebooks.text.stops import CLOSERS
from ebooks.text.wrapping import ends_sentence, join_lines, sentence_continues, starts_lowercase

_WHOLE_LINE = re.compile(
    r"[-=_*~─━—＊]{4,}$|(?:\* +){2,}+\*$|\*{1,3} ?(?:START|END)\b.*\*$"
    r"|第[\w○]{1,8}[回章](?:\s|[^\s。，：；“”]{0,16}$)"
)
_STANDS_ALONE = re.compile(_WHOLE_LINE.pattern + r"|\*{3} ?(?:START|END)\b")
_OPENS_SPEECH = ("—", "–", "--", "- ", "“", '"', "«", "»", "„", "「")
_MAX_WRAP_WIDTH = 200
_MAX_VERSE_LINE_WIDTH = 64


@dataclass(slots=True)
class Line:
    text: str
    indent: int
    end: int  # the column where it stops
    gap: int  # empty lines above
    level: int = 0  # the heading level, if the font size or the PDF outline shows one
    attached: tuple[Paragraph, ...] = ()  # notes and pictures, which follow its paragraph


@dataclass(frozen=True, slots=True)
class Page:
    """The layout of the file as a whole, measured in columns."""

    width: int  # 0 where lines are not wrapped
    margin: int
    spaced: bool  # empty lines separate the paragraphs
    first_indent: int  # of a paragraph's first line; 0 where it has none


def read_layout(text: str) -> list[Paragraph]:
    check_limit(len(text), MAX_CHARACTERS, "characters")
    check_limit(text.count("\n"), MAX_LINES, "lines")
    return group_lines(_read_lines(text))


def group_lines(lines: list[Line]) -> list[Paragraph]:
    if not lines:
        return []
    page = _measure_page(lines)
    paragraphs: list[Paragraph] = []
    group = [lines[0]]
    for above, line in pairwise(lines):
        if _starts_group(above, line, page):
            paragraphs += _read_group(group, page)
            check_limit(len(paragraphs), MAX_PARAGRAPHS, "paragraphs")
            group = []
        group.append(line)
    return paragraphs + _read_group(group, page)


def columns(text: str) -> int:
    """Estimate the display width. Text of about three UTF-8 bytes a character is taken as double-width ideographs."""
    if text.isascii():
        return len(text)
    return 2 * len(text) if len(text.encode()) > 2.3 * len(text) else len(text)


def _read_lines(text: str) -> list[Line]:
    lines = []
    gap = 0
    for raw in text.split("\n"):
        content = raw.strip()
        if not content:
            gap += 1
            continue
        indent = 0
        if raw[0] != content[0]:
            lead = raw[: len(raw) - len(raw.lstrip())]
            indent = len(lead) + lead.count("\u3000") + 3 * lead.count("\t")
        lines.append(Line(content, indent, indent + columns(content), gap))
        gap = 0
    return lines


def _measure_page(lines: list[Line]) -> Page:
    """Infer the wrap width, margin and paragraph style. In a double-spaced file, also halve each line's `gap`."""
    ends = sorted(line.end for line in lines)
    width = ends[len(ends) * 9 // 10]
    continuations = [
        line
        for above, line in pairwise(lines)
        if above.end > 0.7 * width and line.gap < 2 and sentence_continues(above.text, line.text)
    ]
    long_lines = sum(line.end > 0.7 * width for line in lines[:-1])
    if not 24 <= width <= _MAX_WRAP_WIDTH or len(continuations) < max(1, 0.3 * long_lines):
        return Page(0, Counter(line.indent for line in lines).most_common(1)[0][0], spaced=False, first_indent=0)
    if len(continuations) > 2 and sum(line.gap for line in continuations) > 0.8 * len(continuations):
        for line in lines:  # double spacing
            line.gap //= 2
    margin = Counter(line.indent for line in continuations).most_common(1)[0][0]
    gaps = sum(line.gap > 0 for line in lines)
    indents = Counter(
        above.indent for above, line in pairwise(lines) if above.indent > line.indent == margin and not line.gap
    )
    short_ends = sum(
        not line.gap and above.end < 0.6 * width and line.indent <= margin and ends_sentence(above.text)
        for above, line in pairwise(lines)
    )
    first_indent = indents.most_common(1)[0][0] - margin if indents.total() > gaps / 2 else 0
    return Page(width, margin, spaced=gaps > max(indents.total() / 2, short_ends), first_indent=first_indent)


def _starts_group(above: Line, line: Line, page: Page) -> bool:
    """Whether an empty line, a heading or a rule separates `line` from the line above."""
    if line.level or above.level:
        return line.level != above.level or line.gap > 0
    if _STANDS_ALONE.match(line.text) or _WHOLE_LINE.match(above.text):
        return True
    if not line.gap:
        return False
    # An empty line in the middle of a sentence is left over from a page break.
    full = page.width and above.end > 0.85 * page.width and above.indent <= page.margin == line.indent
    return not (full and line.gap == 1 and above.text[-1].isalpha() and sentence_continues(above.text, line.text))


def _read_group(group: list[Line], page: Page) -> list[Paragraph]:
    """Turn consecutive lines with no empty line between them into paragraphs."""
    if level := group[0].level:
        texts = [line.text for line in group]
        has_number_line = len(texts) > 1 and (label := read_label(texts[0])) and label.end == len(texts[0])
        title = f"{texts[0]}\n{join_lines(texts[1:])}" if has_number_line else join_lines(texts)
        return [Paragraph(title, BlockKind.HEADING, level), *_attached(group)]
    if len(group) == 1:
        return [_paragraph(group, group[0].text, BlockKind.PARAGRAPH, page), *group[0].attached]
    if _is_verse(group, page):
        return _read_verse(group, page)
    if page.spaced or not page.width:
        return _read_prose(group, page)
    # With no empty lines around it, verse shows only by its indent.
    paragraphs: list[Paragraph] = []
    prose: list[Line] = []
    for is_inset, run in groupby(group, lambda line: _is_inset(line, page)):
        lines = list(run)
        if is_inset and len(lines) > 1 and _is_verse(lines, page):
            paragraphs += _read_prose(prose, page) + _read_verse(lines, page)
            prose = []
        else:
            prose += lines
    return paragraphs + _read_prose(prose, page)


def _is_inset(line: Line, page: Page) -> bool:
    return line.indent > page.margin + page.first_indent


def _read_verse(group: list[Line], page: Page) -> list[Paragraph]:
    return [_paragraph(group, "\n".join(line.text for line in group), BlockKind.VERSE, page), *_attached(group)]


def _read_prose(group: list[Line], page: Page) -> list[Paragraph]:
    runs = [[line] for line in group[:1]]
    for above, line in pairwise(group):
        if not page.width or _starts_paragraph(above, line, page):
            runs.append([])
        runs[-1].append(line)
    paragraphs = []
    for run in runs:
        inset = len(run) > 1 and min(line.indent for line in run) > page.margin
        kind = BlockKind.QUOTATION if inset else BlockKind.PARAGRAPH
        paragraphs += [_paragraph(run, join_lines([line.text for line in run]), kind, page), *_attached(run)]
    return paragraphs


def _attached(lines: list[Line]) -> list[Paragraph]:
    return [paragraph for line in lines for paragraph in line.attached]


def _paragraph(lines: list[Line], text: str, kind: BlockKind, page: Page) -> Paragraph:
    return Paragraph(text, kind, gap=lines[0].gap, indent=max(0, min(line.indent for line in lines) - page.margin))


def _is_verse(group: list[Line], page: Page) -> bool:
    breaks = len(group) - 1
    if page.width:
        inset = all(_is_inset(line, page) for line in group)
        early = sum(not _is_full(above, line, page.width * 0.8) for above, line in pairwise(group))
        if not inset and early < 0.7 * breaks:
            return False
        lowercase_starts = sum(starts_lowercase(line.text) for line in group[1:])
        if inset and early < 0.7 * breaks:
            return breaks > 1 and not lowercase_starts and any(line.text[0].isupper() for line in group)
        if lowercase_starts > breaks / 2 and max(len(line.text) for line in group) > 45:
            return False
        if inset:
            return True
    elif sum(line.end - line.indent > _MAX_VERSE_LINE_WIDTH for line in group) > len(group) / 10:
        return False
    if breaks < 3 and read_label(group[0].text) and ends_sentence(group[-1].text):
        return False
    spoken = sum(line.text.startswith(_OPENS_SPEECH) for line in group)
    closed = sum(ends_sentence(line.text) for line in group[:-1])
    return closed <= 0.6 * breaks and spoken <= len(group) / 2


def _is_full(above: Line, below: Line, width: float) -> bool:
    """Whether the first word of `below` would not have fitted at the end of `above`."""
    word = 2 if is_unspaced(below.text[0]) else len(below.text.partition(" ")[0]) + 1
    return above.end + word > width


def _starts_paragraph(above: Line, line: Line, page: Page) -> bool:
    if line.indent <= above.indent and above.end > 0.9 * page.width and not ends_sentence(above.text):
        return False
    if starts_lowercase(line.text):
        return False
    closed = ends_sentence(above.text) or above.text.rstrip(CLOSERS).endswith((":", "：", "—", "–", "--"))
    short = not _is_full(above, line, page.width * 0.6)
    if line.indent > page.margin and (page.first_indent or line.indent > above.indent) and (closed or short):
        return True
    if page.first_indent and line.indent > max(above.indent, page.margin):
        return True
    if closed and (label := read_label(line.text)) and label.keyword and line.end < 0.9 * page.width:
        return True
    if page.spaced:
        return short and (
            (closed and above.indent <= page.margin) or (bool(read_label(above.text)) and line.end > 0.85 * page.width)
        )
    if page.first_indent:
        return short
    return short or (closed and (not _is_full(above, line, page.width * 0.92) or line.text.startswith(_OPENS_SPEECH)))
