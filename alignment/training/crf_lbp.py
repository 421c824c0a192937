"""Training `crf-lbp`: maximum likelihood by L-BFGS, with the Bethe free energy for log Z.

See sections 3.2 and 4.2 of Xu and Yvon (2016).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from alignment.methods.blocks import Blocks
from alignment.methods.crf_lbp.features import LAYOUT, MIN_ANCHOR_POSTERIOR, NODE_FEATURES, Design, GridFeatureExtractor
from alignment.methods.crf_lbp.grids import Grids
from alignment.methods.crf_lbp.propagation import sum_product
from alignment.methods.crf_lbp.weights import GridWeights
from alignment.methods.learning import fit_logistic, minimise
from alignment.methods.moore.passes import run_passes
from alignment.methods.request import Request, ignore_progress
from alignment.numeric.kernels import Bools, Floats, one_blas_thread
from alignment.search.constraints import Constraints
from alignment.text.encoder import Encoder
from alignment.training.abridging import EditRates, abridge
from alignment.training.crf.train import CachingEncoder
from alignment.training.gold import Gold
from alignment.types import AlignmentError, Progress

PRECISION = 0.1  # of the Gaussian prior on each weight; the paper's alpha
MIN_CELLS = 100
# With vectors, a faithful translation leaves few cells outside the anchors. Short, freer copies add more.
COPIES = (
    EditRates(singles=0.02, clauses=0.1, splits=0.15, joins=0.1, excerpt=300),
    EditRates(singles=0.04, runs=0.01, clauses=0.2, rewordings=0.03, splits=0.2, joins=0.15, shifts=0.03, excerpt=300),
)


@dataclass(frozen=True)
class Example:
    """A bitext's blocks, with the gold label of each sentence pair."""

    design: Design
    labels: Bools

    @classmethod
    def of(cls, gold: Gold, encoder: Encoder | None = None) -> "Example":
        source, target = gold.source, gold.target
        constraints = Constraints.checked((len(source.sentences), len(target.sentences)))
        passes = run_passes(Request(source, target, constraints, encoder=encoder))
        grids = Grids.of(Blocks.between_anchors(passes, MIN_ANCHOR_POSTERIOR).open)
        positive = {(i, j) for rows, columns in gold.links for i in rows for j in columns}
        labels = np.array([(i, j) in positive for i, j in grids.cells.starts.tolist()], dtype=bool)
        return cls(GridFeatureExtractor(passes, source, target).design(grids), labels)

    @cached_property
    def counts(self) -> Floats:
        """How often each feature fires under the gold labels."""
        first, second = self.labels[self.design.ends].T
        return self.design.counts(self.labels.astype(float), np.eye(4)[2 * first + second].reshape(-1, 2, 2))

    def loss(self, weights: Floats) -> tuple[float, Floats]:
        """Minus the log likelihood, and its gradient."""
        beliefs = sum_product(self.design.field(weights))
        gradient = self.design.counts(beliefs.nodes, beliefs.edges) - self.counts
        return beliefs.log_partition - float(weights @ self.counts), gradient


@dataclass(frozen=True)
class Examples:
    """What one bitext gives to each set of weights."""

    without_vectors: Example
    with_vectors: list[Example]  # the bitext and its copies; empty if the encoder lacks one of its languages

    @classmethod
    def of(cls, gold: Gold, encoder: Encoder) -> "Examples":
        if not (encoder.knows(gold.source.language) and encoder.knows(gold.target.language)):
            return cls(Example.of(gold), [])
        copies = [abridge(gold, rates, f"grid {number}") for number, rates in enumerate(COPIES)]
        return cls(Example.of(gold), [Example.of(each, encoder) for each in (gold, *copies) if each.has_pairs])


def train(golds: list[Gold], progress: Progress = ignore_progress) -> GridWeights:
    with one_blas_thread():
        progress("Cutting the bitexts into blocks", 0.0)
        encoder = CachingEncoder()
        return fit([Examples.of(gold, encoder) for gold in golds if gold.has_pairs], progress)


def fit(bitexts: list[Examples], progress: Progress = ignore_progress) -> GridWeights:
    plain = [bitext.without_vectors for bitext in bitexts]
    if not _are_enough(plain):
        raise AlignmentError(f"Training needs at least {MIN_CELLS} sentence pairs outside the sure 1:1 links.")
    progress("Training without word vectors", 0.4)
    without_vectors = _fit(plain)
    progress("Training with word vectors", 0.7)
    with_vectors = [example for bitext in bitexts for example in bitext.with_vectors]
    return GridWeights(without_vectors, _fit(with_vectors) if _are_enough(with_vectors) else None)


def _are_enough(examples: list[Example]) -> bool:
    return sum(len(example.labels) for example in examples) >= MIN_CELLS


def _fit(examples: list[Example]) -> Floats:
    """Starts from the weights of a model without edges, as the paper does."""
    nodes = sparse.vstack([example.design.nodes[:, :NODE_FEATURES] for example in examples], format="csr")
    start = np.random.default_rng(0).normal(0, 0.01, sum(LAYOUT.values()))
    start[:NODE_FEATURES] = fit_logistic(nodes, np.concatenate([example.labels for example in examples]), PRECISION)

    def loss(weights: Floats) -> tuple[float, Floats]:
        values, gradients = zip(*(example.loss(weights) for example in examples), strict=True)
        return sum(values), np.sum(gradients, axis=0)

    return minimise(loss, start, PRECISION)
