"""Clean up the lines of PDF pages: join fragments, and take out headers, footers and footnotes."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from ebooks.text.inline import NOTE_OFF, NOTE_ON, plain
from ebooks.text.parsed_file import Paragraph

_NUMBER = re.compile(r"(?<!\d)\d{1,4}(?!\d)")
_KANA = re.compile(r"[ぁ-ヿ\s]+")
_PAGE_LABEL = re.compile(r"\W{0,3}(?:[^\W\d]{1,6}\.? )?\d{1,4} ?(?:/|of|sur|von|de|di|из) ?\d{1,4}\W{0,3}|[ivxl]{1,6}")
_NOTE_OPENING = re.compile(f"[{NOTE_ON}(\\[]?(\\d{{1,3}})[{NOTE_OFF}.)\\]]? ?")
RAISED_NUMBER = re.compile(f"{NOTE_ON}(\\d+){NOTE_OFF}")


@dataclass(slots=True)
class PrintedLine:
    text: str
    left: float
    right: float
    baseline: float  # from the foot of the page
    size: float
    attached: tuple[Paragraph, ...] = ()


@dataclass(slots=True)
class PrintedPage:
    width: float
    lines: list[PrintedLine]
    pictures: list[tuple[float, str]] = field(default_factory=list)  # top, and the picture's name


def join_fragments(page: PrintedPage) -> None:
    """Rejoin the parts of a line. PDFium starts a new line after a superscript or a change of font."""
    lines: list[PrintedLine] = []
    for line in page.lines:
        last = lines[-1] if lines else None
        size = max(last.size, line.size) if last else 0
        if (
            last is None
            or abs(last.baseline - line.baseline) > 0.6 * size
            or not -1 < line.left - last.right < 2 * size
        ):
            lines.append(line)
            continue
        is_longer = len(line.text) > len(last.text)
        texts = [
            NOTE_ON + part.text + NOTE_OFF if part.text.isdecimal() and part.size < 0.85 * size else part.text
            for part in (last, line)
        ]
        last.text = (" " if line.left - last.right > 0.15 * size else "").join(texts)
        if is_longer:
            last.baseline, last.size = line.baseline, line.size
        last.right = line.right
    page.lines = lines


def join_drop_caps(page: PrintedPage) -> None:
    """Join each drop cap to the first line beside it. The PDF may draw it anywhere in the page's order."""
    for initial in [line for line in page.lines if len(line.text) < 3 and line.text[-1].isupper()][:10]:
        beside = [
            line
            for line in page.lines
            if initial.size > 1.8 * line.size
            and -line.size < line.left - initial.right < 4 * line.size
            and -line.size < line.baseline - initial.baseline < initial.size
        ]
        if beside:
            top = max(beside, key=lambda line: line.baseline)
            top.text = initial.text + top.text
            for line in beside:
                line.left = initial.left
            page.lines = [line for line in page.lines if line is not initial]


def remove_headers_and_footers(pages: list[PrintedPage], body_size: float) -> None:
    """Remove lines at the top or bottom of a page that repeat across pages, or that hold the page number."""
    edges = [(number, line) for number, page in enumerate(pages) for line in _edge_lines(page, body_size)]
    shifts = Counter(
        shift for _, shift in {(number, shift) for number, line in edges for shift in _page_number_shifts(line, number)}
    )
    texts = Counter((line.text, round(line.baseline / 4)) for _, line in edges)
    min_repeats = 2 if len(pages) < 6 else 3
    rows: defaultdict[int, list[tuple[PrintedLine, bool]]] = defaultdict(list)
    for number, line in edges:
        row = round(line.baseline / 4)
        counts_pages = any(shifts[shift] >= min_repeats for shift in _page_number_shifts(line, number))
        is_running = (
            counts_pages or texts[line.text, row] >= min_repeats or bool(_PAGE_LABEL.fullmatch(plain(line.text)))
        )
        rows[row].append((line, is_running))
    lines_in_row = Counter(round(line.baseline / 4) for page in pages for line in page.lines)
    removed = set()
    for row, lines in rows.items():
        running = sum(is_running for _, is_running in lines)
        # If most lines at this height are headers, so are the rest: a short chapter's header does not repeat.
        if running >= 0.6 * lines_in_row[row]:
            removed |= {id(line) for line, is_running in lines if is_running or running >= 5}
    for page in pages:
        page.lines = [line for line in page.lines if id(line) not in removed]


def _edge_lines(page: PrintedPage, body_size: float) -> list[PrintedLine]:
    """Candidate headers and footers: up to three lines at each end that are apart from the text, or a bare number."""
    ordered = sorted(page.lines, key=lambda line: line.baseline)
    edges: dict[int, PrintedLine] = {}
    for inwards in (ordered[:4], ordered[:-5:-1]):
        clear = [
            n
            for n, (outer, inner) in enumerate(pairwise(inwards), 1)
            if abs(outer.baseline - inner.baseline) > 1.5 * body_size
        ]
        count = max(clear, default=int(len(inwards) == 1 or any(line.text.isdecimal() for line in inwards[:1])))
        edges |= {id(line): line for line in inwards[:count]}
    return [line for line in edges.values() if line.size < 1.15 * body_size and len(line.text) < 120]


def _page_number_shifts(line: PrintedLine, page_number: int) -> set[int]:
    """Each number in the line minus the page's index. A real page number gives the same result on every page."""
    return {int(number) - page_number for number in _NUMBER.findall(line.text)}


def remove_ruby_lines(page: PrintedPage, body_size: float) -> None:
    """Remove ruby readings. A PDF draws them as separate small lines, with no link to their words."""
    page.lines = [line for line in page.lines if line.size > 0.65 * body_size or not _KANA.fullmatch(line.text)]


def take_footnotes(page: PrintedPage, body_size: float) -> dict[str, list[str]]:
    """Remove the footnotes that the page's superscript numbers refer to, and return their lines by number."""
    start = len(page.lines)
    while start and page.lines[start - 1].size < 0.95 * body_size:
        start -= 1
    marks = {number for line in page.lines[:start] for number in RAISED_NUMBER.findall(line.text)}
    notes: dict[str, list[str]] = {}
    kept = page.lines[:start]
    current: list[str] | None = None
    for line in page.lines[start:]:
        opening = _NOTE_OPENING.match(line.text)
        if opening and opening[1] in marks and opening[1] not in notes:
            current = notes[opening[1]] = [line.text[opening.end() :]]
        elif current is None:
            kept.append(line)
        else:
            current.append(line.text)
    page.lines = kept
    return notes
