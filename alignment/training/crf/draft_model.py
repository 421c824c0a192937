"""Training the draft (the first-pass, linear CRF) by L-BFGS, in a band around the gold path."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from alignment.lexical.lexicon import learn_lexicon
from alignment.methods.crf.book import Book
from alignment.methods.crf.draft import SHAPE_NAMES, TRANSITION_NAMES
from alignment.methods.crf.draft_features import NAMES, BandFeatureExtractor, shape_numbers
from alignment.methods.crf.drafting import fit_lengths
from alignment.numeric.kernels import Floats, Ints, in_parallel
from alignment.search.band import Band
from alignment.search.lattice import Edges
from alignment.training.crf.objective import LabelledLattice, is_gold
from alignment.training.gold import Gold

ALL_NAMES = (*NAMES, *SHAPE_NAMES, *TRANSITION_NAMES)
PRIOR_VARIANCE = 25.0
ITERATIONS = 90
_MARGIN = 2  # sentences on each side of the gold path
_LBFGS_HISTORY = 40
# Estimates of the loss's curvature for each weight. They affect the speed of convergence, not the optimum.
_MAX_CURVATURE = 3000
_BASE_CURVATURE = 10  # keeps the scale finite for a feature that never fires
_TRANSITION_CURVATURES = (500, 20)  # in the order of TRANSITION_NAMES


@dataclass(frozen=True)
class DraftExample:
    labelled: LabelledLattice
    features: Floats
    shapes: Ints


def gold_path(gold: Gold) -> Edges:
    """The gold links as a monotone path. A crossing link is merged with the sentences that it jumps over."""
    ends = np.array([[max(side, default=-1) + 1 for side in link] for link in [((), ()), *gold.links]])
    points = np.concatenate([np.maximum.accumulate(ends), [[len(gold.source.sentences), len(gold.target.sentences)]]])
    return Edges(points[:-1], np.diff(points, axis=0))


def draft_example(gold: Gold, book: Book, with_book_lexicon: bool = True) -> DraftExample:
    """The features of every link near the gold path, with or without a lexicon learnt from the gold links.

    The aligner uses the same weights before and after it learns the book's lexicon, so training needs both cases.
    """
    path = gold_path(gold)
    bitext, spread = fit_lengths(book.bitext, path[path.is_pair])
    lexicon = (
        learn_lexicon(bitext, book.counts, path[path.is_pair])[0] if with_book_lexicon else book.counts.lexicon(bitext)
    )
    band = Band.around(path, bitext.shape, _MARGIN)
    edges, features = BandFeatureExtractor(bitext, lexicon, spread, np.ones(sum(bitext.shape), dtype=bool)).describe(
        band, 0, bitext.split + 1
    )
    labelled = LabelledLattice.of(edges, is_gold(edges, gold.links, bitext.shape))
    return DraftExample(labelled, features, shape_numbers(edges))


def draft_loss(weights: Floats, examples: list[DraftExample]) -> tuple[float, Floats]:
    """The regularised negative log likelihood and its gradient. `weights` are in the order of `ALL_NAMES`."""
    dense, shapes, transitions = np.split(weights, [len(NAMES), len(NAMES) + len(SHAPE_NAMES)])

    def of_example(example: DraftExample) -> tuple[float, Floats]:
        scores = example.features @ dense.astype(example.features.dtype) + np.append(shapes, 0)[example.shapes]
        loss, by_edge, by_transition = example.labelled.loss(scores, transitions)
        by_feature = by_edge.astype(example.features.dtype) @ example.features
        return loss, np.concatenate(
            [by_feature, np.bincount(example.shapes, by_edge, len(shapes) + 1)[:-1], by_transition]
        )

    losses, gradients = zip(*in_parallel(of_example, examples), strict=True)
    return float(sum(losses) + weights @ weights / (2 * PRIOR_VARIANCE)), sum(gradients) + weights / PRIOR_VARIANCE


def train_draft(examples: list[DraftExample]) -> dict[str, float]:
    # Rare shapes have tiny gradients and would converge slowly, so each weight is scaled by 1 / sqrt(curvature).
    right = [(example.features, example.shapes, example.labelled.agreeing) for example in examples]
    dense = sum((features[rows].astype(np.float64) ** 2).sum(axis=0) for features, _, rows in right)
    shapes = sum(np.bincount(shapes[rows], minlength=len(SHAPE_NAMES) + 1)[:-1] for _, shapes, rows in right)
    curvatures = [np.minimum(dense, _MAX_CURVATURE), np.minimum(shapes, _MAX_CURVATURE), _TRANSITION_CURVATURES]
    units = 1 / np.sqrt(np.concatenate(curvatures) + _BASE_CURVATURE)

    def loss(scaled: Floats) -> tuple[float, Floats]:
        value, gradient = draft_loss(scaled * units, examples)
        return value, gradient * units

    found = minimize(
        loss,
        np.zeros(len(ALL_NAMES)),
        jac=True,
        method="L-BFGS-B",
        options={"maxiter": ITERATIONS, "maxcor": _LBFGS_HISTORY},
    )
    return dict(zip(ALL_NAMES, (found.x * units).round(4).tolist(), strict=True))
