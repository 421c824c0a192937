"""Stretches of both texts, and links, as plain values that can be compared and stored."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Self

from alignment.types import Flag
from reader.library.models import Link, Side, Stretch

SIDES: tuple[Side, Side] = ("source", "target")
AUTOMATIC = Link.Status.AUTOMATIC.value


class Area(NamedTuple):
    """A half-open range of positions on each side. Unlike empty `range`s, empty sides differ by where they stand."""

    source_start: int
    source_end: int
    target_start: int
    target_end: int

    @classmethod
    def of(cls, stretch: Stretch) -> Self:
        return cls(stretch.source_start, stretch.source_end, stretch.target_start, stretch.target_end)

    @classmethod
    def around(cls, areas: Iterable["Area"]) -> Self:
        source_starts, source_ends, target_starts, target_ends = zip(*areas, strict=True)
        return cls(min(source_starts), max(source_ends), min(target_starts), max(target_ends))

    @classmethod
    def between(cls, start: tuple[int, int], end: tuple[int, int]) -> Self:
        return cls(start[0], end[0], start[1], end[1])

    @property
    def start(self) -> tuple[int, int]:
        return self.source_start, self.target_start

    @property
    def end(self) -> tuple[int, int]:
        return self.source_end, self.target_end

    @property
    def source(self) -> range:
        return range(self.source_start, self.source_end)

    @property
    def target(self) -> range:
        return range(self.target_start, self.target_end)

    @property
    def is_empty(self) -> bool:
        return not self.source and not self.target

    @property
    def leading_side(self) -> Side:
        """The original, unless it is empty here."""
        return "source" if self.source else "target"

    def side(self, side: Side) -> range:
        return self.source if side == "source" else self.target

    def seen_from(self, side: Side) -> "Area":
        """With that side as the source. Doing it twice gives the area back."""
        return self if side == "source" else Area(self.target_start, self.target_end, *self[:2])

    def precedes(self, other: "Area") -> bool:
        return self.source_end <= other.source_start and self.target_end <= other.target_start

    def holds(self, other: "Area") -> bool:
        return Area.around([self, other]) == self

    def meets(self, other: "Area") -> bool:
        """Whether they overlap or cross, so that they could not both be links."""
        return not self.precedes(other) and not other.precedes(self)


class LinkState(NamedTuple):
    area: Area
    status: str = Link.Status.CORRECTED.value
    confidence: float = 1.0
    flags: tuple[str, ...] = ()

    @classmethod
    def of(cls, link: Link) -> Self:
        return cls(Area.of(link), link.status, link.confidence, tuple(link.flags))

    @classmethod
    def from_json(cls, stored: Sequence[Any]) -> Self:
        area, status, confidence, flags = stored
        return cls(Area(*area), status, confidence, tuple(flags))

    @classmethod
    def left_over(cls, area: Area) -> Self:
        """What an edit leaves behind: neither a person nor the engine has weighed it."""
        return cls(area, AUTOMATIC, 0.0, (Flag.DOUBTFUL.value,))

    @property
    def is_reviewed(self) -> bool:
        return self.status != AUTOMATIC

    @property
    def is_left_over(self) -> bool:
        return not self.confidence and self == self.left_over(self.area)

    def confirmed(self) -> "LinkState":
        return self if self.is_reviewed else LinkState(self.area, Link.Status.CONFIRMED.value)


def area_of(links: Sequence[LinkState]) -> Area:
    return Area.between(links[0].area.start, links[-1].area.end)


def other_side(side: Side) -> Side:
    return "target" if side == "source" else "source"
