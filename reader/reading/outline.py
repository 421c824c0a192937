"""Merges two editions' chapters into one table of contents, and splits the book into pages."""

from bisect import bisect_right
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from django.db.models import OuterRef, Subquery

from reader.library.areas import SIDES, other_side
from reader.library.models import Alignment, Chapter, Side
from reader.library.models.alignments import LOCATION
from reader.library.queries import holding_link
from reader.reading.gaps import Gaps, find_gaps

# Text shorter than this (a part's title, a dedication) goes on the next chapter's page.
MIN_PAGE_CHARACTERS = 600
MIN_FRONT_MATTER_CHARACTERS = 6000
# Two editions' headings this close are the same chapter, even if they are not in the same link.
MAX_HEADING_DISTANCE = 300
# Chapter numbers may restart in each part, so a title as short as “Chapter Eleven” is shown with its part's title.
MAX_BARE_NUMBER_LENGTH = 16
MAX_CACHED_OUTLINES = 512


@dataclass(slots=True)
class Entry:
    location: int
    level: int
    titles: dict[Side, str] = field(default_factory=dict)
    is_folded: bool = False


@dataclass(frozen=True, slots=True)
class Page:
    locations: range
    titles: dict[Side, str]


@dataclass(frozen=True, slots=True)
class Outline:
    gaps: Gaps
    entries: list[Entry]
    pages: list[Page]

    def page_number(self, location: int) -> int:
        return bisect_right(self.pages, location, key=lambda page: page.locations.start) - 1

    def entry_at(self, location: int) -> Entry | None:
        return next((entry for entry in reversed(self.entries) if entry.location <= location), None)


def read_outline(alignment: Alignment) -> Outline:
    return _read_outline(alignment, alignment.revision, alignment.aligned_at)


@lru_cache(maxsize=MAX_CACHED_OUTLINES)
def _read_outline(alignment: Alignment, revision: int, aligned_at: datetime | None) -> Outline:
    """Cached, because it is slow and most reading requests need it. Every edit changes `revision`, and so the key."""
    gaps = find_gaps(alignment)
    entries = _merge({side: _read_chapters(alignment, side, gaps) for side in SIDES})
    return Outline(gaps, entries, _cut_pages(entries, gaps))


def _read_chapters(alignment: Alignment, side: Side, gaps: Gaps) -> list[Entry]:
    edition = alignment.edition(side)
    location = Subquery(holding_link(alignment.pk, side, OuterRef("start")).values(location=LOCATION))
    titled = Chapter.objects.filter(edition=edition, start__lt=edition.length).exclude(title="")
    chapters = titled.annotate(location=location).values_list("location", "level", "title")
    return [Entry(start, level, {side: title}, gaps.fold_at(start) is not None) for start, level, title in chapters]


def _merge(chapters: dict[Side, list[Entry]]) -> list[Entry]:
    """Lists the original's chapters, or the translation's if it has over twice as many.

    The other edition adds its titles to the matching entries, and its chapters that are inside folds.
    """
    shared = {side: sum(not entry.is_folded for entry in chapters[side]) for side in SIDES}
    lead: Side = "target" if shared["target"] > 2 * shared["source"] else "source"
    other = other_side(lead)
    entries = chapters[lead]
    candidates = sorted(
        (abs(entries[near].location - entry.location), number, near)
        for number, entry in enumerate(chapters[other])
        for near in _neighbours(entries, entry.location)
        if not (entry.is_folded or entries[near].is_folded)
    )
    matched = set()
    for _, number, near in candidates:
        if number not in matched and other not in entries[near].titles:
            matched.add(number)
            entries[near].titles |= chapters[other][number].titles
            entries[near].location = min(entries[near].location, chapters[other][number].location)
    return sorted(
        [*entries, *(entry for entry in chapters[other] if entry.is_folded)], key=lambda entry: entry.location
    )


def _neighbours(entries: list[Entry], location: int) -> range:
    first, stop = (
        bisect_right(entries, location + by, key=lambda x: x.location)
        for by in (-MAX_HEADING_DISTANCE, MAX_HEADING_DISTANCE)
    )
    return range(first, stop)


def _cut_pages(entries: list[Entry], gaps: Gaps) -> list[Page]:
    pages: list[Page] = []
    start = counted_from = 0
    titles: dict[Side, str] = {}
    part: Entry | None = None
    for entry in entries:
        # A fold is never split: if a chapter starts inside one, its page starts where the fold ends.
        fold = gaps.fold_at(entry.location) if entry.is_folded else None
        cut = fold.locations.stop if fold else entry.location
        if cut == gaps.length:
            break
        if gaps.shown_before(cut) - gaps.shown_before(counted_from) >= (
            MIN_PAGE_CHARACTERS if titles else MIN_FRONT_MATTER_CHARACTERS
        ):
            pages.append(Page(range(start, cut), titles))
            start = counted_from = cut
        elif not titles:
            counted_from = cut
        if part is None or entry.level <= part.level:
            part = entry
        titles = {side: _name_in_part(title, side, entry, part) for side, title in entry.titles.items()}
    return [*pages, Page(range(start, gaps.length), titles)]


def _name_in_part(title: str, side: Side, entry: Entry, part: Entry) -> str:
    is_bare_number = part is not entry and side in part.titles and len(title) <= MAX_BARE_NUMBER_LENGTH
    return f"{part.titles[side]} · {title}" if is_bare_number else title
