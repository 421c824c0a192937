"""The weights of `crf-lbp`, and their file."""

import hashlib
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from alignment.kernels import Floats
from alignment.links import AlignmentError
from alignment.methods.crf_lbp.features import LAYOUT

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
        try:
            stored = json.loads(path.read_bytes())
            if stored["format"] != FORMAT:
                raise ValueError(f"format {stored['format']}")
            values = np.concatenate([np.array(stored[name], float).reshape(size) for name, size in LAYOUT.items()])
            return cls(np.asarray_chkfinite(values))
        except (ValueError, KeyError, TypeError) as error:
            raise AlignmentError(f"{path} is not a file of crf-lbp weights ({error}).") from error

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.to_text().encode()).hexdigest()[:8]


@cache
def shipped_grid_weights() -> GridWeights:
    return GridWeights.read(SHIPPED)
