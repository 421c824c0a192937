"""Makes links for the sentences that an edit leaves over, so that every sentence stays covered."""

from collections.abc import Sequence
from itertools import pairwise

from reader.library.areas import SIDES, Area
from reader.library.models import Alignment
from reader.review import queries
from reader.review.link_state import LinkState, area_of

# Sentences left over on one side get a link each. In the middle of a long run they share links,
# because writing thousands of rows is slow.
SINGLE_LINKS_AT_EACH_END = 25
SENTENCES_PER_SHARED_LINK = 20


def with_leftovers(alignment: Alignment, links: Sequence[LinkState], replaced: Sequence[LinkState]) -> list[LinkState]:
    """`links`, with leftover links before and after them for the rest of what `replaced` covered."""
    inner, outer = area_of(links), area_of(replaced)
    before, after = Area.between(outer.start, inner.start), Area.between(inner.end, outer.end)
    return [*_leftover_links(alignment, before), *links, *_leftover_links(alignment, after)]


def on_sentence_borders(alignment: Alignment, areas: Sequence[Area]) -> bool:
    source_starts, source_ends, target_starts, target_ends = zip(*areas, strict=True)
    return all(
        borders <= set(queries.sentence_borders(alignment, side, range(min(borders), max(borders))))
        for side, borders in zip(SIDES, [{*source_starts, *source_ends}, {*target_starts, *target_ends}], strict=True)
    )


def _leftover_links(alignment: Alignment, area: Area) -> list[LinkState]:
    if area.is_empty:
        return []
    if area.source and area.target:
        return [LinkState.leftover(area)]
    side = area.leading_side
    start, end, opposite, _ = area.seen_from(side)
    every = queries.sentence_borders(alignment, side, range(start, end))
    ends = [*every[: SINGLE_LINKS_AT_EACH_END + 1], *every[-SINGLE_LINKS_AT_EACH_END - 1 :]]
    borders = sorted({start, end, *ends, *every[::SENTENCES_PER_SHARED_LINK]})
    return [LinkState.leftover(Area(*pair, opposite, opposite).seen_from(side)) for pair in pairwise(borders)]
