"""The trained weights, and their file."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from alignment.methods.weight_files import digest_of, reading_weights
from alignment.numeric.network import Network, to_readable_json

SHIPPED = Path(__file__).with_name("weights.json")
FORMAT = 1
_NETWORKS = ("words", "pairs", "nulls")


@dataclass(frozen=True)
class Weights:
    words: Network  # the log odds that the target word translates the source word
    draft: Mapping[str, float]
    pairs: Network  # the full model's score of a pair
    nulls: Network  # and of a null link
    transitions: Mapping[str, float]  # the full model's
    trained_on: Mapping[str, str]  # each bitext's name and fingerprint

    def to_text(self) -> str:
        """JSON with a line for each feature."""
        stored = {
            "format": FORMAT,
            "trained_on": self.trained_on,
            "draft": {name: round(weight, 4) for name, weight in self.draft.items()},
            "transitions": {name: round(weight, 4) for name, weight in self.transitions.items()},
            **{name: getattr(self, name).to_json() for name in _NETWORKS},
        }
        return to_readable_json(stored)

    @classmethod
    def read(cls, path: Path) -> "Weights":
        with reading_weights(path, FORMAT, "a weights file that this version reads") as stored:
            words, pairs, nulls = (Network.from_json(stored[name]) for name in _NETWORKS)
            return cls(words, stored["draft"], pairs, nulls, stored["transitions"], stored["trained_on"])

    @cached_property
    def digest(self) -> str:
        return digest_of(self.to_text())


@cache
def shipped_weights() -> Weights:
    return Weights.read(SHIPPED)
