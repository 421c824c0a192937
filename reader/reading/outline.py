"""One table of contents for two editions, and the pages that it cuts the book into."""

from bisect import bisect_right
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from django.db.models import OuterRef, Subquery

from reader.library.areas import SIDES, other_side
from reader.library.models import Alignment, Chapter, Side
from reader.library.models.alignments import OFFSET
from reader.library.queries import holding_link
from reader.reading.gaps import Gaps, find_gaps

# A part's title, or a title page and a dedication, get no page of their own: they open the next chapter's.
SHORTEST_PAGE = 600
SHORTEST_FRONT_MATTER = 6000
# Two editions' headings this close are the same chapter, even if they are not in the same link.
SAME_CHAPTER = 300
# Chapter numbers may start again in each part, so a title as short as “Chapter Eleven” needs its part's beside it.
LONGEST_BARE_NUMBER = 16
KEPT_OUTLINES = 512


@dataclass(slots=True)
class Entry:
    offset: int
    level: int
    titles: dict[Side, str] = field(default_factory=dict)
    is_folded: bool = False


@dataclass(frozen=True, slots=True)
class Page:
    offsets: range
    titles: dict[Side, str]


@dataclass(frozen=True, slots=True)
class Outline:
    gaps: Gaps
    entries: list[Entry]
    pages: list[Page]

    def page_number(self, offset: int) -> int:
        return bisect_right(self.pages, offset, key=lambda page: page.offsets.start) - 1

    def entry_at(self, offset: int) -> Entry | None:
        return next((entry for entry in reversed(self.entries) if entry.offset <= offset), None)


def read_outline(alignment: Alignment) -> Outline:
    return _read_outline(alignment, alignment.revision, alignment.aligned_at)


@lru_cache(maxsize=KEPT_OUTLINES)
def _read_outline(alignment: Alignment, revision: int, aligned_at: datetime | None) -> Outline:
    """It takes a pass over all links, and every page, piece and saved position needs it. Each edit changes the key."""
    gaps = find_gaps(alignment)
    entries = _merge({side: _read_chapters(alignment, side, gaps) for side in SIDES})
    return Outline(gaps, entries, _cut_pages(entries, gaps))


def _read_chapters(alignment: Alignment, side: Side, gaps: Gaps) -> list[Entry]:
    edition = alignment.edition(side)
    offset = Subquery(holding_link(alignment.pk, side, OuterRef("start")).values(offset=OFFSET))
    titled = Chapter.objects.filter(edition=edition, start__lt=edition.length).exclude(title="")
    chapters = titled.annotate(offset=offset).values_list("offset", "level", "title")
    return [Entry(start, level, {side: title}, gaps.fold_at(start) is not None) for start, level, title in chapters]


def _merge(chapters: dict[Side, list[Entry]]) -> list[Entry]:
    """The original's chapters lead, unless it has far fewer. The other edition adds its titles and its folded ones."""
    shared = {side: sum(not entry.is_folded for entry in chapters[side]) for side in SIDES}
    lead: Side = "target" if shared["target"] > 2 * shared["source"] else "source"
    other = other_side(lead)
    entries = chapters[lead]
    candidates = sorted(
        (abs(entries[near].offset - entry.offset), number, near)
        for number, entry in enumerate(chapters[other])
        for near in _neighbours(entries, entry.offset)
        if not (entry.is_folded or entries[near].is_folded)
    )
    matched = set()
    for _, number, near in candidates:
        if number not in matched and other not in entries[near].titles:
            matched.add(number)
            entries[near].titles |= chapters[other][number].titles
            entries[near].offset = min(entries[near].offset, chapters[other][number].offset)
    return sorted([*entries, *(entry for entry in chapters[other] if entry.is_folded)], key=lambda entry: entry.offset)


def _neighbours(entries: list[Entry], offset: int) -> range:
    first, stop = (bisect_right(entries, offset + by, key=lambda x: x.offset) for by in (-SAME_CHAPTER, SAME_CHAPTER))
    return range(first, stop)


def _cut_pages(entries: list[Entry], gaps: Gaps) -> list[Page]:
    pages: list[Page] = []
    start = counted_from = 0
    titles: dict[Side, str] = {}
    part: Entry | None = None
    for entry in entries:
        # A fold is never cut: a chapter that opens inside one gets its page from where the fold ends.
        fold = gaps.fold_at(entry.offset) if entry.is_folded else None
        cut = fold.offsets.stop if fold else entry.offset
        if cut == gaps.length:
            break
        if gaps.shown_before(cut) - gaps.shown_before(counted_from) >= (
            SHORTEST_PAGE if titles else SHORTEST_FRONT_MATTER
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
    is_bare_number = part is not entry and side in part.titles and len(title) <= LONGEST_BARE_NUMBER
    return f"{part.titles[side]} · {title}" if is_bare_number else title
