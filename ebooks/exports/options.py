"""The options of an export."""

from dataclasses import dataclass
from enum import StrEnum


class Layout(StrEnum):
    INTERLEAVED = "interleaved"
    SIDE_BY_SIDE = "side-by-side"
    POP_UP = "pop-up"


@dataclass(frozen=True, slots=True)
class Options:
    layout: Layout | None = None  # of an EPUB; interleaved unless given
    min_confidence: float = 0.0
    reviewed_only: bool = False
    nulls: bool | None = None  # whether to keep links with an empty side; None uses the format's default
    phrases: bool = False
