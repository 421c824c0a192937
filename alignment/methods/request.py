"""The input that every method takes."""

from dataclasses import dataclass
from typing import Protocol

from alignment.search.constraints import Constraints
from alignment.text.encoder import Encoder
from alignment.types import Dictionary, Progress, Text


class MethodWeights(Protocol):
    def to_text(self) -> str: ...


def ignore_progress(stage: str, share: float) -> None:
    pass


@dataclass(frozen=True)
class Request:
    """Two texts to align, neither of them empty, and the options."""

    source: Text
    target: Text
    constraints: Constraints
    weights: MethodWeights | None = None  # None for the method's shipped ones
    encoder: Encoder | None = None
    dictionary: Dictionary | None = None
    progress: Progress = ignore_progress
