"""Training the linear CRF by L-BFGS, in a band around the gold."""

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
from alignment.training.crf.objective import Supervised, is_gold
from alignment.training.gold import Gold

ALL_NAMES = (*NAMES, *SHAPE_NAMES, *TRANSITION_NAMES)
PRIOR_VARIANCE = 25.0
ITERATIONS = 90
_MARGIN = 2


@dataclass(frozen=True)
class DraftExample:
    supervised: Supervised
    features: Floats
    shapes: Ints


def gold_path(gold: Gold) -> Edges:
    """The gold as a chain; a link that crosses is taken together with what it jumps over."""
    ends = np.array([[max(side, default=-1) + 1 for side in link] for link in [((), ()), *gold.links]])
    points = np.concatenate([np.maximum.accumulate(ends), [[len(gold.source.sentences), len(gold.target.sentences)]]])
    return Edges(points[:-1], np.diff(points, axis=0))


def draft_example(gold: Gold, book: Book, has_learnt: bool = True) -> DraftExample:
    """The same weights draft before and after the book's own lexicon is learnt."""
    path = gold_path(gold)
    bitext, spread = fit_lengths(book.bitext, path[path.is_pair])
    lexicon = learn_lexicon(bitext, book.counts, path[path.is_pair])[0] if has_learnt else book.counts.lexicon(bitext)
    band = Band.around(path, bitext.shape, _MARGIN)
    edges, features = BandFeatureExtractor(bitext, lexicon, spread, np.ones(sum(bitext.shape), dtype=bool)).describe(
        band, 0, bitext.split + 1
    )
    supervised = Supervised.of(edges, is_gold(edges, gold.links, bitext.shape))
    return DraftExample(supervised, features, shape_numbers(edges))


def draft_loss(weights: Floats, examples: list[DraftExample]) -> tuple[float, Floats]:
    """With its gradient; `weights` are in the order of ALL_NAMES."""
    dense, shapes, transitions = np.split(weights, [len(NAMES), len(NAMES) + len(SHAPE_NAMES)])

    def of_example(example: DraftExample) -> tuple[float, Floats]:
        scores = example.features @ dense.astype(example.features.dtype) + np.append(shapes, 0)[example.shapes]
        loss, by_edge, by_transition = example.supervised.loss(scores, transitions)
        by_feature = by_edge.astype(example.features.dtype) @ example.features
        return loss, np.concatenate(
            [by_feature, np.bincount(example.shapes, by_edge, len(shapes) + 1)[:-1], by_transition]
        )

    losses, gradients = zip(*in_parallel(of_example, examples), strict=True)
    return float(sum(losses) + weights @ weights / (2 * PRIOR_VARIANCE)), sum(gradients) + weights / PRIOR_VARIANCE


def train_draft(examples: list[DraftExample]) -> dict[str, float]:
    # Rare shapes have flat gradients, so L-BFGS works in units of each weight's rough uncertainty.
    right = [(example.features, example.shapes, example.supervised.agreeing) for example in examples]
    dense = sum((features[rows].astype(np.float64) ** 2).sum(axis=0) for features, _, rows in right)
    shapes = sum(np.bincount(shapes[rows], minlength=len(SHAPE_NAMES) + 1)[:-1] for _, shapes, rows in right)
    units = 1 / np.sqrt(np.concatenate([np.minimum(dense, 3000), np.minimum(shapes, 3000), [500, 20]]) + 10)

    def loss(scaled: Floats) -> tuple[float, Floats]:
        value, gradient = draft_loss(scaled * units, examples)
        return value, gradient * units

    found = minimize(
        loss, np.zeros(len(ALL_NAMES)), jac=True, method="L-BFGS-B", options={"maxiter": ITERATIONS, "maxcor": 40}
    )
    return dict(zip(ALL_NAMES, (found.x * units).round(4).tolist(), strict=True))
