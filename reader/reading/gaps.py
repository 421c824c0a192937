"""Stretches that only one text has. The long ones fold away, and do not count towards progress."""

from bisect import bisect_left
from dataclasses import dataclass

from django.db.models import Count, F, Max, Min, QuerySet

from reader.library.areas import SIDES, other_side
from reader.library.models import Alignment, Link, Side

FOLD_CHARACTERS = 1500
FOLD_LINKS = 15
# Title pages pair up before prefaces that differ; the shared text has not begun until it is longer than this.
TITLE_PAGE_CHARACTERS = 2000
TITLE_PAGE_SHARE = 0.05
# A “The end” in one text does not make the other's missing half a passage that both have.
STRAY_CHARACTERS = 40


@dataclass(frozen=True, slots=True)
class Gap:
    source: range
    target: range
    links: int

    @property
    def offsets(self) -> range:
        return range(self.source.start + self.target.start, self.source.stop + self.target.stop)

    @property
    def main_side(self) -> Side:
        return "source" if len(self.source) >= len(self.target) else "target"

    @property
    def is_one_sided(self) -> bool:
        return min(len(self.source), len(self.target)) <= STRAY_CHARACTERS

    @property
    def is_long(self) -> bool:
        return self.links >= FOLD_LINKS or len(self.offsets) >= FOLD_CHARACTERS


@dataclass(frozen=True, slots=True)
class Gaps:
    folds: list[Gap]
    length: int
    beginning: int  # where the two texts begin together

    def fold_at(self, offset: int) -> Gap | None:
        return next((fold for fold in self.folds if offset in fold.offsets), None)

    def shown_before(self, offset: int) -> int:
        return offset - sum(len(range(fold.offsets.start, min(offset, fold.offsets.stop))) for fold in self.folds)

    def progress(self, offset: int) -> float:
        if shown := self.shown_before(self.length):
            return self.shown_before(offset) / shown
        return offset / max(1, self.length)

    def offset_at(self, progress: float) -> int:
        return bisect_left(range(self.length), progress, key=self.progress)


def find_gaps(alignment: Alignment) -> Gaps:
    gaps = _join_neighbours(sorted(_runs_of_null_links(alignment), key=lambda gap: gap.offsets.start))
    length = alignment.source.length + alignment.target.length
    return Gaps([gap for gap in gaps if gap.is_long], length, _find_beginning(gaps, length))


def _runs_of_null_links(alignment: Alignment) -> list[Gap]:
    runs = []
    for side in SIDES:
        for place, start, stop, count in _runs_on_side(alignment, side):
            moving, standing = range(start, stop), range(place, place)
            runs.append(Gap(moving, standing, count) if side == "source" else Gap(standing, moving, count))
    return runs


def _runs_on_side(alignment: Alignment, side: Side) -> QuerySet[Link, tuple[int, int, int, int]]:
    still = f"{other_side(side)}_start"
    nulls = Link.objects.filter(alignment=alignment, **{f"{other_side(side)}_end": F(still)}).order_by().values(still)
    bounds = nulls.annotate(start=Min(f"{side}_start"), stop=Max(f"{side}_end"), count=Count("pk"))
    runs: QuerySet[Link, tuple[int, int, int, int]] = bounds.values_list(still, "start", "stop", "count")
    return runs


def _join_neighbours(runs: list[Gap]) -> list[Gap]:
    gaps: list[Gap] = []
    for run in runs:
        if gaps and gaps[-1].offsets.stop == run.offsets.start:
            last = gaps.pop()
            source, target = range(last.source.start, run.source.stop), range(last.target.start, run.target.stop)
            gaps.append(Gap(source, target, last.links + run.links))
        else:
            gaps.append(run)
    return gaps


def _find_beginning(gaps: list[Gap], length: int) -> int:
    paired = length - sum(len(gap.offsets) for gap in gaps)
    title_pages = min(TITLE_PAGE_CHARACTERS, TITLE_PAGE_SHARE * paired)
    beginning = unpaired = 0
    for gap in gaps:
        if gap.offsets.start - unpaired > title_pages or gap.offsets.stop == length:
            break
        unpaired += len(gap.offsets)
        if gap.is_long or gap.offsets.start == 0:
            beginning = gap.offsets.stop
    return beginning
