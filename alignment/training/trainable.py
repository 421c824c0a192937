"""The methods that have weights, and how to train and read them."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from alignment.methods.crf.weights import Weights
from alignment.methods.crf_lbp.weights import GridWeights
from alignment.methods.request import MethodWeights, ignore_progress
from alignment.training.gold import Gold
from alignment.types import AlignmentError, Progress


# The trainers are imported on use, because `enface align --weights` needs only the readers.
def _train_crf(golds: list[Gold], progress: Progress) -> MethodWeights:
    from alignment.training.crf.train import train

    return train(golds, progress=progress)


def _train_crf_lbp(golds: list[Gold], progress: Progress) -> MethodWeights:
    from alignment.training.crf_lbp import train

    return train(golds, progress)


@dataclass(frozen=True)
class _WeightsKind:
    read: Callable[[Path], MethodWeights]
    train: Callable[[list[Gold], Progress], MethodWeights]


_KIND_BY_METHOD = {
    "crf": _WeightsKind(Weights.read, _train_crf),
    "crf-lbp": _WeightsKind(GridWeights.read, _train_crf_lbp),
    "paragraphs": _WeightsKind(Weights.read, _train_crf),  # it runs `crf` to learn the book's lexicon
}
TRAINABLE = ("crf", "crf-lbp")
USES_WEIGHTS = tuple(_KIND_BY_METHOD)


def _kind(method: str) -> _WeightsKind:
    if method not in _KIND_BY_METHOD:
        raise AlignmentError(f"The {method} method has no weights. Those that do: {', '.join(USES_WEIGHTS)}.")
    return _KIND_BY_METHOD[method]


def read_weights(method: str, path: Path) -> MethodWeights:
    return _kind(method).read(path)


def train_weights(method: str, golds: list[Gold], progress: Progress = ignore_progress) -> MethodWeights:
    return _kind(method).train(golds, progress)
