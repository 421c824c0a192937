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


@dataclass(frozen=True)
class GridWeights:
    values: Floats  # in the order of `LAYOUT`

    def to_text(self) -> str:
        """JSON with a line for each measure: the weights of its bins, lowest first."""
        rows = np.split(self.values.round(3) + 0.0, np.cumsum(list(LAYOUT.values()))[:-1])
        stored = {"format": FORMAT} | {name: row.tolist() for name, row in zip(LAYOUT, rows, strict=True)}
        return "{\n" + ",\n".join(f" {json.dumps(name)}: {json.dumps(row)}" for name, row in stored.items()) + "\n}\n"

    @classmethod
    def read(cls, path: Path) -> "GridWeights":
        with reading_weights(path, FORMAT, "a file of crf-lbp weights") as stored:
            values = np.concatenate([np.array(stored[name], float).reshape(size) for name, size in LAYOUT.items()])
            return cls(np.asarray_chkfinite(values))

    @property
    def digest(self) -> str:
        return digest_of(self.to_text())


@cache
def shipped_grid_weights() -> GridWeights:
    return GridWeights.read(SHIPPED)
