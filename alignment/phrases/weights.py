"""The phrase aligner's three small networks, and their file."""

import json
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path

from alignment.numeric.network import Network, to_readable_json

SHIPPED = Path(__file__).with_name("weights.json")


@dataclass(frozen=True)
class PhraseWeights:
    """Each network gives log odds."""

    cut: Network  # that a cut parts no word from its translation
    orphan: Network  # that a run of words has no counterpart
    stray: Network  # that the end of one link translates the start of the next

    @classmethod
    def read(cls, path: Path) -> "PhraseWeights":
        stored = json.loads(path.read_text(encoding="utf-8"))
        return cls(*(Network.from_json(stored[field.name]) for field in fields(cls)))

    def to_text(self) -> str:
        return to_readable_json({field.name: getattr(self, field.name).to_json() for field in fields(self)})


@cache
def shipped_weights() -> PhraseWeights:
    return PhraseWeights.read(SHIPPED)
