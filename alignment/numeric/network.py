"""Named features, and the small networks that score them."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alignment.numeric.kernels import Floats, Ints

Columns = Mapping[str, NDArray[Any] | float]
_SIDES = ("source.", "target.")


@dataclass(frozen=True)
class Features:
    names: tuple[str, ...]
    values: Floats  # [row, name]

    @classmethod
    def of(cls, rows: int, shared: Columns, source: Columns | None = None, target: Columns | None = None) -> "Features":
        columns = dict(shared)
        for prefix, side in zip(_SIDES, (source, target), strict=True):
            columns |= {prefix + name: column for name, column in (side or {}).items()}
        values = np.empty((len(columns), rows), dtype=np.float32)
        for row, column in zip(values, columns.values(), strict=True):
            row[:] = column
        return cls(tuple(columns), values.T)


def mirror_order(names: tuple[str, ...]) -> Ints:
    """The order of the features once source and target are swapped."""
    other = dict(zip(_SIDES, reversed(_SIDES), strict=True))
    size = len(_SIDES[0])
    return np.array([names.index(other.get(name[:size], name[:size]) + name[size:]) for name in names])


@dataclass(frozen=True)
class Network:
    """A linear score plus one hidden layer of rectified units."""

    names: tuple[str, ...]
    weights: Floats  # [name, 1 + unit]; the first column is the linear part
    biases: Floats  # [1 + unit]
    outputs: Floats  # [unit]

    def _weights_for(self, names: tuple[str, ...]) -> Floats:
        """The weights in the order of these features. One that was added after training weighs nothing."""
        if names == self.names:
            return self.weights
        if unknown := sorted(set(self.names) - set(names)):
            raise ValueError(f"the weights need unknown features ({', '.join(unknown)}): run `enface train` again")
        weights = np.zeros((len(names), self.weights.shape[1]), self.weights.dtype)
        weights[[names.index(name) for name in self.names]] = self.weights
        return weights

    def score(self, features: Features, *, mirrored: bool = False) -> Floats:
        weights = self._weights_for(features.names)
        if mirrored:
            weights = weights[mirror_order(features.names)]
        units = features.values @ weights + self.biases
        scores: Floats = units[:, 0] + np.maximum(units[:, 1:], 0) @ self.outputs
        return scores

    def score_both_ways(self, features: Features) -> Floats:
        """The same whichever text is called the source."""
        return self.score(features) + self.score(features, mirrored=True)

    def to_json(self) -> dict[str, Any]:
        def rounded(values: Floats) -> list[float]:
            return [float(f"{value:.4g}") for value in values]

        return {
            "biases": rounded(self.biases),
            "outputs": rounded(self.outputs),
            "weights": {name: rounded(row) for name, row in zip(self.names, self.weights, strict=True)},
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Network":
        arrays = (list(stored["weights"].values()), stored["biases"], stored["outputs"])
        return cls(tuple(stored["weights"]), *(np.array(array, dtype=np.float32) for array in arrays))


def to_readable_json(stored: Mapping[str, Any]) -> str:
    """Indented, with each list of numbers on one line: so there is a line for each named feature."""
    return re.sub(r"\[[^\]]*\]", lambda row: "".join(row[0].split()), json.dumps(stored, indent=1)) + "\n"
