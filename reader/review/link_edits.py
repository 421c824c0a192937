"""What each edit makes of the links that it touches. The result covers what they covered.

The areas are seen from the side of the chosen sentence, so that side is always the source here.
"""

from collections.abc import Sequence
from typing import Literal

from reader.library.areas import Area
from reader.review.link_state import LinkState

Towards = Literal["previous", "next"]


def cut(link: Area, corner: tuple[int, int]) -> list[LinkState]:
    parts = Area.between(link.start, corner), Area.between(corner, link.end)
    return [LinkState(part) for part in parts if not part.is_empty]


def facing_border(link: Area, position: int, borders: Sequence[int]) -> int:
    """The sentence border opposite that is as far through the link as `position` is on this side."""
    share = (position - link.source_start) / len(link.source)
    expected = link.target_start + share * len(link.target)
    inner = [border for border in borders if link.target_start < border < link.target_end]
    return min(inner or [link.target_start, link.target_end], key=lambda border: abs(border - expected))


def move(first: Area, second: Area, border: int) -> list[LinkState]:
    """Shifts the border between two neighbours on one side."""
    links = cut(Area.around([first, second]), (border, first.target_end))
    return [link if link.area.source else LinkState.left_over(link.area) for link in links]


def unmatch(link: Area, chosen: range, borders: Sequence[int]) -> list[LinkState]:
    """Takes the chosen sentences out of a link. What stood opposite stays with the rest."""
    start, end = max(chosen.start, link.source_start), min(chosen.stop, link.source_end)
    if start == link.source_start:
        opposite = link.target_start
    elif end == link.source_end:
        opposite = link.target_end
    else:
        opposite = facing_border(link, start, borders)
    parts = [
        Area.between(link.start, (start, opposite)),
        Area(start, end, opposite, opposite),
        Area.between((end, opposite), link.end),
    ]
    return [LinkState(part) if part.source else LinkState.left_over(part) for part in parts if not part.is_empty]
