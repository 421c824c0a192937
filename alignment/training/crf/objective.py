"""The CRF's training objective: the log probability of the paths that agree with the gold."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from alignment.methods.crf.draft import NULL_ORDER, TRANSITION_FEATURES
from alignment.numeric.kernels import Bools, Floats, Ints
from alignment.search.lattice import Edges, Lattice
from alignment.training.gold import GoldLink

# The columns of a link's row in `is_gold`.
_STARTS, _SIZES = slice(0, 2), slice(2, 4)
_SOURCE_SIZE, _TARGET_SIZE = 2, 3


def is_gold(edges: Edges, gold: Iterable[GoldLink], shape: tuple[int, int]) -> Bools:
    """For each edge, whether it is a gold link or part of a gold null link."""
    links = list(gold)
    # For each sentence of each side, its gold link: source start, target start, source size, target size.
    own = [np.full((count + 1, 4), -1) for count in shape]
    for source, target in links:
        if all(not side or max(side) - min(side) + 1 == len(side) for side in (source, target)):
            for side, numbers in enumerate((source, target)):
                own[side][list(numbers)] = min(source, default=0), min(target, default=0), len(source), len(target)
    rows, columns = own[0][edges.starts[:, 0]], own[1][edges.starts[:, 1]]
    pairs = (
        edges.is_pair & (rows[:, _STARTS] == edges.starts).all(axis=1) & (rows[:, _SIZES] == edges.sizes).all(axis=1)
    )
    nulls = ((edges.sizes[:, 1] == 0) & (rows[:, _TARGET_SIZE] == 0)) | (
        (edges.sizes[:, 0] == 0) & (columns[:, _SOURCE_SIZE] == 0)
    )
    found: Bools = pairs | nulls
    return found


@dataclass(frozen=True)
class LabelledLattice:
    """A lattice, and the part of it that agrees with the gold.

    Some gold links cross, are too large or were pruned, so no path may have them all. The paths that put the most
    sentences in gold links count as right.
    """

    edges: Edges
    lattice: Lattice
    agreeing: Ints  # indices into `edges`
    agreeing_lattice: Lattice

    @classmethod
    def of(cls, edges: Edges, is_gold_edge: Bools) -> "LabelledLattice":
        lattice = Lattice(edges)
        rewards = (is_gold_edge * edges.sizes.sum(axis=1)).astype(np.float64)
        # Rewards are whole numbers, so a shortfall under 0.5 means that the edge is on a best path.
        agreeing = np.flatnonzero(lattice.shortfalls(rewards, NULL_ORDER) < 0.5)
        return cls(edges, lattice, agreeing, Lattice(edges[agreeing]))

    def loss(self, scores: Floats, transition_weights: Floats) -> tuple[float, Floats, Floats]:
        """The negative log likelihood, and its gradients by edge score and by transition weight."""
        transitions = NULL_ORDER + np.tensordot(transition_weights, TRANSITION_FEATURES, 1)
        every = self.lattice.marginals(scores, transitions)
        right = self.agreeing_lattice.marginals(scores[self.agreeing], transitions)
        by_edge = every.edges
        by_edge[self.agreeing] -= right.edges
        by_transition = np.tensordot(TRANSITION_FEATURES, every.transitions - right.transitions)
        return every.log_partition - right.log_partition, by_edge, by_transition
