"""Computes the links that result from each edit. They cover the same sentences as the links before it.

Callers swap the sides with `Area.seen_from`, so the chosen sentence is always on the source side here.
"""

from collections.abc import Sequence
from typing import Literal

from reader.library.areas import Area
from reader.review.link_state import LinkState

Towards = Literal["previous", "next"]


def cut(link: Area, corner: tuple[int, int]) -> list[LinkState]:
    parts = Area.between(link.start, corner), Area.between(corner, link.end)
    return [LinkState(part) for part in parts if not part.is_empty]


def opposite_border(link: Area, position: int, borders: Sequence[int]) -> int:
    """The target sentence border whose relative place in the link is closest to that of `position`."""
    share = (position - link.source_start) / len(link.source)
    expected = link.target_start + share * len(link.target)
    inner = [border for border in borders if link.target_start < border < link.target_end]
    return min(inner or [link.target_start, link.target_end], key=lambda border: abs(border - expected))


def move(first: Area, second: Area, border: int) -> list[LinkState]:
    """Shifts the border between two neighbours on one side."""
    links = cut(Area.around([first, second]), (border, first.target_end))
    return [link if link.area.source else LinkState.leftover(link.area) for link in links]


def unmatch(link: Area, chosen: range, borders: Sequence[int]) -> list[LinkState]:
    """Takes the chosen sentences out of a link. The link's target sentences stay with the rest."""
    start, end = max(chosen.start, link.source_start), min(chosen.stop, link.source_end)
    if start == link.source_start:
        opposite = link.target_start
    elif end == link.source_end:
        opposite = link.target_end
    else:
        opposite = opposite_border(link, start, borders)
    parts = [
        Area.between(link.start, (start, opposite)),
        Area(start, end, opposite, opposite),
        Area.between((end, opposite), link.end),
    ]
    return [LinkState(part) if part.source else LinkState.leftover(part) for part in parts if not part.is_empty]
