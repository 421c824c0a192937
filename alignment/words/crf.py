"""The word CRF's weights, and how they turn a batch's features into potentials."""

import json
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import expit

from alignment.numeric.kernels import Floats
from alignment.numeric.network import Network, to_readable_json
from alignment.types import AlignmentError
from alignment.words.chain import Potentials
from alignment.words.corpus import Batch
from alignment.words.evidence import Evidence
from alignment.words.features import SWITCHES, ChainFeatures, NamedValues
from alignment.words.rescoring import candidates_of

SHIPPED_WEIGHTS = Path(__file__).with_name("weights.json")
# Keeps every factor above 0 and below infinity in single precision.
MAX_SCORE = 60


@dataclass(frozen=True, slots=True)
class Crf:
    """Both directions share these weights, since neither side of a book is special."""

    cells: dict[str, float]
    nulls: dict[str, float]
    jumps: dict[str, float]
    switches: dict[str, float]
    calibration: dict[str, float]  # from a cell's score to its link's probability
    rescorer: Network | None = None  # without one, the score is the geometric mean of the two marginals

    def chain(self, features: ChainFeatures) -> Potentials:
        cells, nulls = _factors(self.cells, features.cells), _factors(self.nulls, features.nulls)
        jumps = _factors(self.jumps, features.jumps).astype(np.float64)
        switches = np.exp([self.switches[name] for name in SWITCHES])
        return Potentials(features.lengths, features.side, cells, nulls, jumps, switches)

    def scores(self, evidence: Evidence, batch: Batch, posteriors: tuple[Floats, Floats]) -> Floats:
        """[cell] from 0 to 1."""
        if self.rescorer is None:
            return np.sqrt(posteriors[0] * posteriors[1])
        candidates, scores = candidates_of(evidence, batch, posteriors), np.zeros_like(posteriors[0])
        scores[candidates.cells] = expit(self.rescorer.score_both_ways(candidates.features))
        return scores

    def to_json(self) -> dict[str, Any]:
        named = {field.name: getattr(self, field.name) for field in fields(self) if field.name != "rescorer"}
        return named | ({"rescorer": self.rescorer.to_json()} if self.rescorer else {})

    def probabilities(self, scores: Floats) -> Floats:
        """The chance that a link is right."""
        probabilities: Floats = expit(self.calibration["slope"] * log_odds(scores) + self.calibration["offset"])
        return probabilities


@dataclass(frozen=True, slots=True)
class WordWeights:
    with_vectors: Crf
    without_vectors: Crf

    @classmethod
    def read(cls, path: Path) -> "WordWeights":
        try:
            stored = json.loads(path.read_text(encoding="utf-8"))
            return cls(_read_crf(stored["with_vectors"]), _read_crf(stored["without_vectors"]))
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise AlignmentError(f"{path} does not hold word weights; `enface train --words` writes them") from error

    def to_text(self) -> str:
        return to_readable_json({field.name: getattr(self, field.name).to_json() for field in fields(self)})


@cache
def shipped_weights() -> WordWeights:
    return WordWeights.read(SHIPPED_WEIGHTS)


def log_odds(probabilities: Floats) -> Floats:
    return np.log((probabilities + 1e-3) / (1 - probabilities + 1e-3), dtype=np.float64)


def _read_crf(stored: dict[str, Any]) -> Crf:
    rescorer = Network.from_json(stored.pop("rescorer")) if "rescorer" in stored else None
    groups = {group: {name: float(weight) for name, weight in named.items()} for group, named in stored.items()}
    crf = Crf(**groups, rescorer=rescorer)
    if set(crf.switches) != set(SWITCHES) or set(crf.calibration) != {"slope", "offset"}:
        raise ValueError("missing weights")
    return crf


def _factors(weights: dict[str, float], features: NamedValues) -> Floats:
    if missing := features.keys() - weights.keys():
        raise AlignmentError(f"the word weights lack the feature {min(missing)}; train them again")
    scores = np.zeros(len(next(iter(features.values()))), np.float32)
    for name, values in features.items():
        scores += np.float32(weights[name]) * values
    return np.exp(np.clip(scores, -MAX_SCORE, MAX_SCORE))
