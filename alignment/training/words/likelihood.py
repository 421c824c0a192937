"""The CRF's training objective and its gradient, minimised by L-BFGS."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize

from alignment.numeric.kernels import Floats, Ints
from alignment.words.chain import Potentials, marginals
from alignment.words.crf import MAX_SCORE, Crf
from alignment.words.features import SWITCHES, ChainFeatures

PRIOR_VARIANCE = 0.3
ITERATIONS = 40


@dataclass(frozen=True, slots=True)
class Example:
    """One side's chain, with the labels that the gold allows."""

    lengths: Ints
    side: int
    names: tuple[tuple[str, ...], ...]  # of the cell, null, jump and switch features
    matrices: tuple[Floats, ...]  # for the same four: [feature, place]
    allowed_cells: Floats
    allowed_nulls: Floats

    @classmethod
    def of(cls, features: ChainFeatures, allowed_cells: Floats, allowed_nulls: Floats) -> "Example":
        groups = features.cells, features.nulls, features.jumps, dict(zip(SWITCHES, np.eye(3), strict=True))
        matrices = tuple(np.array(list(group.values()), np.float32) for group in groups)
        return cls(features.lengths, features.side, tuple(map(tuple, groups)), matrices, allowed_cells, allowed_nulls)

    def split(self, weights: Floats) -> list[Floats]:
        return np.split(weights, np.cumsum([len(names) for names in self.names])[:-1])

    def chain(self, weights: Floats) -> Potentials:
        cells, nulls, jumps, switches = (
            np.exp(np.clip(part.astype(matrix.dtype) @ matrix, -MAX_SCORE, MAX_SCORE))
            for part, matrix in zip(self.split(weights), self.matrices, strict=True)
        )
        return Potentials(self.lengths, self.side, cells, nulls, jumps.astype(np.float64), switches.astype(np.float64))


def loss_and_gradient(weights: Floats, examples: Sequence[Example]) -> tuple[float, Floats]:
    """Minus the log of the mass of all labellings that the gold allows, plus the Gaussian prior."""
    loss, gradient = float(weights @ weights) / (2 * PRIOR_VARIANCE), weights / PRIOR_VARIANCE
    for example in examples:
        chain = example.chain(weights)
        free = marginals(chain)
        gold = marginals(
            replace(chain, cells=chain.cells * example.allowed_cells, nulls=chain.nulls * example.allowed_nulls)
        )
        loss += free.log_partition - gold.log_partition
        residual = (
            free.cells - gold.cells,
            free.nulls - gold.nulls,
            free.jumps - gold.jumps,
            free.switches - gold.switches,
        )
        gradient += np.concatenate([m @ s.astype(m.dtype) for m, s in zip(example.matrices, residual, strict=True)])
    return loss, gradient


def fit(examples: Sequence[Example]) -> Crf:
    """The most probable weights, not yet calibrated."""
    basis = _decorrelating_basis(examples)

    def objective(point: Floats) -> tuple[float, Floats]:
        loss, gradient = loss_and_gradient(basis @ point, examples)
        return loss, basis.T @ gradient

    found = minimize(objective, np.zeros(len(basis)), jac=True, method="L-BFGS-B", options={"maxiter": ITERATIONS})
    cells, nulls, jumps, switches = (
        dict(zip(names, part.round(4).tolist(), strict=True))
        for names, part in zip(examples[0].names, examples[0].split(basis @ found.x), strict=True)
    )
    return Crf(cells, nulls, jumps, switches, calibration={})


def _decorrelating_basis(examples: Sequence[Example]) -> Floats:
    """ChainFeatures overlap heavily. Searching along axes that undo this finds the same optimum in far fewer steps."""
    size = sum(map(len, examples[0].names))
    curvature = np.eye(size) / PRIOR_VARIANCE
    for example in examples:
        hmm_links = example.matrices[0][example.names[0].index("own_hmm_link")]
        words = len(example.allowed_nulls)
        usual_jumps = np.exp(example.matrices[2][example.names[2].index("in_book_log")])
        uses = (
            hmm_links * (1 - hmm_links) + 1e-3,
            np.full(words, 0.05),
            0.1 * words * usual_jumps,
            np.full(3, words / 50),
        )
        start = 0
        for matrix, use in zip(example.matrices, uses, strict=True):
            block = slice(start, start + len(matrix))
            curvature[block, block] += (matrix * use) @ matrix.T
            start = block.stop
    basis: Floats = np.linalg.inv(np.linalg.cholesky(curvature)).T
    return basis
