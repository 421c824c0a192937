"""Gaps: runs of links with an empty side. Long gaps are folded, and do not count towards reading progress."""

from bisect import bisect_left
from dataclasses import dataclass

from django.db.models import Count, F, Max, Min, QuerySet

from reader.library.areas import SIDES, other_side
from reader.library.models import Alignment, Link, Side

MIN_FOLD_CHARACTERS = 1500
MIN_FOLD_LINKS = 15
# Two editions often have matching title pages, then different prefaces. Matched text up to this size is taken for
# a title page, so the book opens after the prefaces.
MAX_TITLE_PAGE_CHARACTERS = 2000
MAX_TITLE_PAGE_SHARE = 0.05
# Title pages pair in a line or two, such as the title and the author, between lines that do not.
MAX_TITLE_LINES_CHARACTERS = 160
# A gap empty_start counts as one-sided if its other side has only a few words, such as “The end”.
MAX_STRAY_CHARACTERS = 40


@dataclass(frozen=True, slots=True)
class Gap:
    source: range
    target: range
    links: int

    @property
    def locations(self) -> range:
        return range(self.source.start + self.target.start, self.source.stop + self.target.stop)

    @property
    def main_side(self) -> Side:
        return "source" if len(self.source) >= len(self.target) else "target"

    @property
    def is_one_sided(self) -> bool:
        return min(len(self.source), len(self.target)) <= MAX_STRAY_CHARACTERS

    @property
    def is_long(self) -> bool:
        return self.links >= MIN_FOLD_LINKS or len(self.locations) >= MIN_FOLD_CHARACTERS


@dataclass(frozen=True, slots=True)
class Gaps:
    folds: list[Gap]
    length: int
    beginning: int  # the location where a new book opens: the start of the text that both editions have

    def fold_at(self, location: int) -> Gap | None:
        return next((fold for fold in self.folds if location in fold.locations), None)

    def shown_before(self, location: int) -> int:
        return location - sum(
            len(range(fold.locations.start, min(location, fold.locations.stop))) for fold in self.folds
        )

    def progress(self, location: int) -> float:
        if shown := self.shown_before(self.length):
            return self.shown_before(location) / shown
        return location / max(1, self.length)

    def location_at(self, progress: float) -> int:
        return bisect_left(range(self.length), progress, key=self.progress)


def find_gaps(alignment: Alignment) -> Gaps:
    gaps = _join_neighbours(sorted(_runs_of_null_links(alignment), key=lambda gap: gap.locations.start))
    length = alignment.source.length + alignment.target.length
    return Gaps([gap for gap in gaps if gap.is_long], length, _find_beginning(gaps, length))


def _runs_of_null_links(alignment: Alignment) -> list[Gap]:
    runs = []
    for side in SIDES:
        for position, start, stop, count in _runs_on_side(alignment, side):
            present, empty = range(start, stop), range(position, position)
            runs.append(Gap(present, empty, count) if side == "source" else Gap(empty, present, count))
    return runs


def _runs_on_side(alignment: Alignment, side: Side) -> QuerySet[Link, tuple[int, int, int, int]]:
    """Each run of links that have text only on `side`: its position on the other side, start, stop and link count."""
    empty_start = f"{other_side(side)}_start"
    nulls = (
        Link.objects.filter(alignment=alignment, **{f"{other_side(side)}_end": F(empty_start)})
        .order_by()
        .values(empty_start)
    )
    bounds = nulls.annotate(start=Min(f"{side}_start"), stop=Max(f"{side}_end"), count=Count("pk"))
    runs: QuerySet[Link, tuple[int, int, int, int]] = bounds.values_list(empty_start, "start", "stop", "count")
    return runs


def _join_neighbours(runs: list[Gap]) -> list[Gap]:
    gaps: list[Gap] = []
    for run in runs:
        if gaps and gaps[-1].locations.stop == run.locations.start:
            last = gaps.pop()
            source, target = range(last.source.start, run.source.stop), range(last.target.start, run.target.stop)
            gaps.append(Gap(source, target, last.links + run.links))
        else:
            gaps.append(run)
    return gaps


def _find_beginning(gaps: list[Gap], length: int) -> int:
    paired = length - sum(len(gap.locations) for gap in gaps)
    title_pages = min(MAX_TITLE_PAGE_CHARACTERS, MAX_TITLE_PAGE_SHARE * paired)
    beginning = unpaired = 0
    for gap in gaps:
        if gap.locations.start - unpaired > title_pages or gap.locations.stop == length:
            break
        unpaired += len(gap.locations)
        is_in_title_page = gap.links > 1 and gap.locations.start - beginning <= MAX_TITLE_LINES_CHARACTERS
        if gap.is_long or gap.locations.start == 0 or is_in_title_page:
            beginning = gap.locations.stop
    return beginning
