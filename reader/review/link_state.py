"""A link as a plain value, which can be compared and stored in the history."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from alignment.types import Flag
from reader.library.areas import Area
from reader.library.models import Link

AUTOMATIC = Link.Status.AUTOMATIC.value


class LinkState(NamedTuple):
    area: Area
    status: str = Link.Status.CORRECTED.value
    confidence: float = 1.0
    flags: tuple[str, ...] = ()

    @classmethod
    def of(cls, link: Link) -> Self:
        return cls(link.area, link.status, link.confidence, tuple(link.flags))

    @classmethod
    def from_json(cls, stored: Sequence[Any]) -> Self:
        area, status, confidence, flags = stored
        return cls(Area(*area), status, confidence, tuple(flags))

    @classmethod
    def leftover(cls, area: Area) -> Self:
        """A link for sentences that an edit left over. Nothing has checked it, so it is flagged as doubtful."""
        return cls(area, AUTOMATIC, 0.0, (Flag.DOUBTFUL.value,))

    @property
    def is_reviewed(self) -> bool:
        return self.status != AUTOMATIC

    @property
    def is_leftover(self) -> bool:
        return not self.confidence and self == self.leftover(self.area)

    def confirmed(self) -> "LinkState":
        return self if self.is_reviewed else LinkState(self.area, Link.Status.CONFIRMED.value)


def area_of(links: Sequence[LinkState]) -> Area:
    return Area.between(links[0].area.start, links[-1].area.end)
