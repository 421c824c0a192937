"""A part of both texts, as a plain value. A position is a character index within a whole edition."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, Self

Side = Literal["source", "target"]
SIDES: tuple[Side, Side] = ("source", "target")


def other_side(side: Side) -> Side:
    return "target" if side == "source" else "source"


class Area(NamedTuple):
    """A half-open range of positions on each side. Unlike empty `range`s, empty sides at different positions differ."""

    source_start: int
    source_end: int
    target_start: int
    target_end: int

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
        """The area with `side` as its source. Applied twice, it returns the original area."""
        return self if side == "source" else Area(self.target_start, self.target_end, *self[:2])

    def precedes(self, other: "Area") -> bool:
        return self.source_end <= other.source_start and self.target_end <= other.target_start

    def holds(self, other: "Area") -> bool:
        return Area.around([self, other]) == self

    def meets(self, other: "Area") -> bool:
        """Whether they overlap or cross, so that they could not both be links."""
        return not self.precedes(other) and not other.precedes(self)
