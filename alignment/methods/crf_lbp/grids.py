"""Blocks as grids of sentence pairs, each joined to the pair below, to the right and diagonally down."""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Ints, ragged
from alignment.search.lattice import Edges

DIRECTIONS = ("vertical", "horizontal", "diagonal")
VERTICAL, HORIZONTAL, DIAGONAL = range(3)
_STEPS = np.array([(1, 0), (0, 1), (1, 1)])


@dataclass(frozen=True)
class Grids:
    blocks: Edges
    cells: Edges  # the sentence pairs as 1:1 links, by block and then row by row
    block_of_cell: Ints
    ends: Ints  # [edge, 2] cells, in order of the first
    directions: Ints  # [edge]

    @classmethod
    def of(cls, blocks: Edges) -> "Grids":
        numbers, block = ragged(np.zeros(len(blocks), np.int64), blocks.sizes.prod(axis=1))
        sizes = blocks.sizes[block]
        places = np.stack(np.divmod(numbers, sizes[:, 1]), axis=1)
        first, directions = np.nonzero((places[:, None] + _STEPS < sizes[:, None]).all(axis=2))
        second = first + _STEPS[directions, 0] * sizes[first, 1] + _STEPS[directions, 1]
        cells = Edges(blocks.starts[block] + places, np.ones_like(places))
        return cls(blocks, cells, block, np.stack([first, second], axis=1), directions)

    def edge_starts(self) -> Ints:
        """The index of each block's first edge, then the number of edges."""
        return np.searchsorted(self.block_of_cell[self.ends[:, 0]], np.arange(len(self.blocks) + 1))
