"""The methods that have weights, and how to train and read them."""

from pathlib import Path

from alignment.crf.weights import Weights
from alignment.links import AlignmentError, Progress
from alignment.methods.crf_lbp.weights import GridWeights
from alignment.request import MethodWeights, ignore_progress
from alignment.training.gold import Gold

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
        from alignment.training.train import train

        return train(golds, progress=progress)
    from alignment.methods.crf_lbp.training import train as train_grid

    return train_grid(golds, progress)
