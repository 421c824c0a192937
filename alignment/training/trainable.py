"""The methods that have weights, and how to train and read them."""

from pathlib import Path

from alignment.methods.crf.weights import Weights
from alignment.methods.crf_lbp.weights import GridWeights
from alignment.methods.request import MethodWeights, ignore_progress
from alignment.training.gold import Gold
from alignment.types import AlignmentError, Progress

TRAINABLE = ("crf", "crf-lbp")
USES_WEIGHTS = (*TRAINABLE, "paragraphs")  # which learns its lexicon with `crf`


def _check(method: str) -> None:
    if method not in USES_WEIGHTS:
        raise AlignmentError(f"The {method} method has no weights. Those that do: {', '.join(USES_WEIGHTS)}.")


def read_weights(method: str, path: Path) -> MethodWeights:
    _check(method)
    return Weights.read(path) if method != "crf-lbp" else GridWeights.read(path)


def train_weights(method: str, golds: list[Gold], progress: Progress = ignore_progress) -> MethodWeights:
    _check(method)
    if method != "crf-lbp":
        from alignment.training.crf.train import train

        return train(golds, progress=progress)
    from alignment.training.crf_lbp import train as train_grid

    return train_grid(golds, progress)
