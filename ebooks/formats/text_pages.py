"""Remove running heads and page numbers from text whose pages end in form feeds, as `pdftotext` writes it."""

import re
from collections import Counter
from collections.abc import Iterator

from ebooks.text.labels import read_label
from ebooks.text.wrapping import ends_sentence

_EDGE_LINES = 2  # at the top and at the bottom of a page
_MAX_LENGTH = 80
_MIN_REPEATS = 3
_NUMBER = re.compile(r"(?<!\d)\d{1,4}(?!\d)")


def join_pages(text: str) -> str:
    if text.count("\f") < _MIN_REPEATS - 1:
        return text.replace("\f", "")
    pages = [page.split("\n") for page in text.split("\f")]
    edges = [
        {row: set(_signatures(page[row].strip(), number)) for row in _edge_rows(page)}
        for number, page in enumerate(pages)
    ]
    counts = Counter(signature for rows in edges for signature in set().union(*rows.values()))
    if max(counts.values(), default=0) < _MIN_REPEATS:
        return text.replace("\f", "")
    parts: list[str] = []
    headings = set()
    for page, rows in zip(pages, edges, strict=True):
        for row, signatures in rows.items():
            if any(counts[signature] >= _MIN_REPEATS for signature in signatures):
                # A running head may repeat a chapter's heading, whose first occurrence is the heading itself.
                line = page[row].strip()
                is_heading = line not in headings and (label := read_label(line)) and label.keyword
                headings.add(line)
                page[row] = page[row] if is_heading else ""
        if body := "\n".join(page).strip("\n").rstrip():
            goes_on = parts and not ends_sentence(parts[-1]) and not read_label(body.lstrip().partition("\n")[0])
            parts += ["\n" if goes_on else "\n\n", body]
    return "".join(parts[1:])


def _edge_rows(lines: list[str]) -> list[int]:
    rows = [row for row, line in enumerate(lines) if line.strip()]
    return [
        row for row in {*rows[:_EDGE_LINES], *rows[-_EDGE_LINES:]} if len(" ".join(lines[row].split())) <= _MAX_LENGTH
    ]


def _signatures(line: str, page: int) -> Iterator[tuple[str, int | None]]:
    """What furniture has on other pages too: its text, or its text around a number that follows the page's."""
    if (
        line[0].isalnum()
        and not line[0].islower()
        and not line.rstrip(".").endswith(tuple('?!,;:”"’»'))
        and (line.isupper() or not ends_sentence(line))
    ):
        yield " ".join(line.split()), None
    # Chapters of one page each count as pages do.
    for number in () if (label := read_label(line)) and label.keyword else _NUMBER.finditer(line):
        yield " ".join((line[: number.start()] + line[number.end() :]).split()), int(number[0]) - page
