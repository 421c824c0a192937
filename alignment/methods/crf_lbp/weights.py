"""The weights of `crf-lbp`, and their file."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from alignment.methods.crf_lbp.features import LAYOUT
from alignment.methods.weight_files import digest_of, reading_weights
from alignment.numeric.kernels import Floats

SHIPPED = Path(__file__).with_name("weights.json")
FORMAT = "crf-lbp 1"
VECTORS_PREFIX = "with vectors: "


@dataclass(frozen=True)
class GridWeights:
    """A set of weights for each kind of Model 1, in the order of `LAYOUT`."""

    without_vectors: Floats
    with_vectors: Floats | None = None  # None if trained without vectors; none are then used

    def to_text(self) -> str:
        """JSON with a line for each measure: the weights of its bins, lowest first."""
        stored = {"format": FORMAT} | _named_rows(self.without_vectors, "")
        if self.with_vectors is not None:
            stored |= _named_rows(self.with_vectors, VECTORS_PREFIX)
        return "{\n" + ",\n".join(f" {json.dumps(name)}: {json.dumps(row)}" for name, row in stored.items()) + "\n}\n"

    @classmethod
    def read(cls, path: Path) -> "GridWeights":
        with reading_weights(path, FORMAT, "a file of crf-lbp weights") as stored:
            has_vectors = any(name.startswith(VECTORS_PREFIX) for name in stored)
            return cls(_read_rows(stored, ""), _read_rows(stored, VECTORS_PREFIX) if has_vectors else None)

    @property
    def digest(self) -> str:
        return digest_of(self.to_text())


def _named_rows(values: Floats, prefix: str) -> dict[str, list[float]]:
    rows = np.split(values.round(3) + 0.0, np.cumsum(list(LAYOUT.values()))[:-1])
    return {prefix + name: row.tolist() for name, row in zip(LAYOUT, rows, strict=True)}


def _read_rows(stored: dict[str, list[float]], prefix: str) -> Floats:
    rows = [np.array(stored[prefix + name], float).reshape(size) for name, size in LAYOUT.items()]
    return np.asarray_chkfinite(np.concatenate(rows))


@cache
def shipped_grid_weights() -> GridWeights:
    return GridWeights.read(SHIPPED)
