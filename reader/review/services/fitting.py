"""Fits a run of links in among the sentences and links that are there."""

from collections.abc import Sequence
from itertools import pairwise

from reader.library.areas import SIDES, Area
from reader.library.models import Alignment
from reader.review import queries
from reader.review.link_state import LinkState, area_of

# Sentences left over on one side get a link each. Deep inside a long run they share one: thousands of rows are slow.
SINGLE_AT_EACH_END = 25
SHARING_A_LINK = 20


def fitted(alignment: Alignment, links: Sequence[LinkState], over: Sequence[LinkState]) -> list[LinkState]:
    """The links, with whatever else `over` covered left in doubt before and after them."""
    inner, outer = area_of(links), area_of(over)
    before, after = Area.between(outer.start, inner.start), Area.between(inner.end, outer.end)
    return [*_left_over(alignment, before), *links, *_left_over(alignment, after)]


def begin_at_sentences(alignment: Alignment, areas: Sequence[Area]) -> bool:
    source_starts, source_ends, target_starts, target_ends = zip(*areas, strict=True)
    return all(
        borders <= set(queries.sentence_borders(alignment, side, range(min(borders), max(borders))))
        for side, borders in zip(SIDES, [{*source_starts, *source_ends}, {*target_starts, *target_ends}], strict=True)
    )


def _left_over(alignment: Alignment, area: Area) -> list[LinkState]:
    if area.is_empty:
        return []
    if area.source and area.target:
        return [LinkState.left_over(area)]
    side = area.leading_side
    start, end, opposite, _ = area.seen_from(side)
    every = queries.sentence_borders(alignment, side, range(start, end))
    ends = [*every[: SINGLE_AT_EACH_END + 1], *every[-SINGLE_AT_EACH_END - 1 :]]
    borders = sorted({start, end, *ends, *every[::SHARING_A_LINK]})
    return [LinkState.left_over(Area(*pair, opposite, opposite).seen_from(side)) for pair in pairwise(borders)]
