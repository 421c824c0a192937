"""The part of the grid of sentence pairs that is searched."""

from typing import NamedTuple

import numpy as np

from alignment.numeric.kernels import Floats, Ints, kernel, prefix_sums, ragged
from alignment.search.lattice import Edges


class Band(NamedTuple):
    """Row i holds the points (i, j) with `low[i] <= j < high[i]`. Neither bound ever decreases."""

    low: Ints  # [source sentence + 1]
    high: Ints

    @classmethod
    def around(cls, edges: Edges, shape: tuple[int, int], margin: int) -> "Band":
        """The edges' rectangles, which must join the grid's corners, and a margin on every side."""
        low, high = np.full(shape[0] + 1, shape[1]), np.zeros(shape[0] + 1, dtype=np.int64)
        np.minimum.at(low, np.minimum(edges.stops[:, 0] + margin, shape[0]), edges.starts[:, 1] - margin)
        np.maximum.at(high, np.maximum(edges.starts[:, 0] - margin, 0), edges.stops[:, 1] + margin + 1)
        low, high = np.minimum.accumulate(low[::-1])[::-1], np.maximum.accumulate(high)
        return cls(np.maximum(low, 0), np.minimum(high, shape[1] + 1))

    def union(self, other: "Band") -> "Band":
        return Band(np.minimum(self.low, other.low), np.maximum(self.high, other.high))

    @property
    def size(self) -> int:
        return int((self.high - self.low).sum())

    def holds(self, points: Ints) -> Ints:
        """Whether each [point, side] is in the band. A point beyond the grid is first moved to its edge."""
        rows, columns = points[:, 0].clip(0, len(self.low) - 1), points[:, 1].clip(0, self.high[-1] - 1)
        inside: Ints = (self.low[rows] <= columns) & (columns < self.high[rows])
        return inside

    def cells(self, first: int, stop: int) -> "Cells":
        """The sentence pairs whose upper left points are in these rows."""
        stop = min(stop, len(self.low) - 1)
        low, high = self.low[first:stop], np.minimum(self.high[first:stop], self.high[-1] - 1)
        return Cells(first, low.copy(), high, prefix_sums(high - low).astype(np.int64))


class Cells(NamedTuple):
    """Sentence pairs, row by row: the pair (i, j) has the number `starts[i - first] + j - low[i - first]`."""

    first: int
    low: Ints  # [row]
    high: Ints  # [row]
    starts: Ints  # [row + 1]

    def pairs(self) -> Ints:
        """The source and target sentence of each cell. Returns [cell, side]."""
        columns, rows = ragged(self.low, self.high)
        return np.stack([rows + self.first, columns], axis=1)

    def block_sums(self, table: Floats, starts: Ints, stops: Ints) -> Floats:
        """Sums of a [cell] table over [block, side] rectangles; what lies outside counts as zero."""
        return _block_sums(self, table.astype(np.float64, copy=False), starts.astype(np.int64), stops.astype(np.int64))


@kernel
def _block_sums(cells: Cells, table: Floats, starts: Ints, stops: Ints) -> Floats:
    first, low, high, rows = cells
    sums = np.zeros(len(starts))
    for block in range(len(starts)):
        for row in range(max(starts[block, 0] - first, 0), min(stops[block, 0] - first, len(low))):
            for column in range(max(starts[block, 1], low[row]), min(stops[block, 1], high[row])):
                sums[block] += table[rows[row] + column - low[row]]
    return sums
