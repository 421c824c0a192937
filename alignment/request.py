"""One job for an aligner, whichever the method."""

from dataclasses import dataclass

from alignment.crf.weights import Weights
from alignment.dictionary import Dictionary
from alignment.encoder import Encoder
from alignment.links import Progress, Text
from alignment.search.constraints import Constraints


def ignore_progress(stage: str, share: float) -> None:
    pass


@dataclass(frozen=True)
class Request:
    """Neither text is empty."""

    source: Text
    target: Text
    constraints: Constraints
    weights: Weights
    encoder: Encoder | None = None
    dictionary: Dictionary | None = None
    progress: Progress = ignore_progress
