"""The linear CRF that searches a band, widening it wherever the best path comes near its edge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alignment.lexical.lexicon import Lexicon
from alignment.methods.crf.draft_features import MAX_LINK_SIZE, NAMES, SHAPES, BandFeatureExtractor, shape_numbers
from alignment.numeric.kernels import Bools, Floats, Ints, around, in_parallel, ragged, sums_by
from alignment.search.band import Band
from alignment.search.constraints import Constraints
from alignment.search.lattice import KINDS, PAIR, SOURCE_NULL, TARGET_NULL, Edges, Lattice, Marginals
from alignment.text.bitext import Bitext

SHAPE_NAMES = tuple(f"shape {short}:{long}" for short, long in SHAPES)
# Transition features, [name, kind before, kind].
TRANSITION_NAMES = ("gap opens", "gap changes side")
TRANSITION_FEATURES = np.zeros((len(TRANSITION_NAMES), KINDS, KINDS))
TRANSITION_FEATURES[TRANSITION_NAMES.index("gap opens"), PAIR, [SOURCE_NULL, TARGET_NULL]] = 1
TRANSITION_FEATURES[TRANSITION_NAMES.index("gap changes side"), SOURCE_NULL, TARGET_NULL] = 1
# Nulls on both sides are the same alignment in any order, so only one order is counted: the source's first.
NULL_ORDER = np.zeros((KINDS, KINDS))
NULL_ORDER[TARGET_NULL, SOURCE_NULL] = -40

PLAUSIBLE = 12.0  # nats; a link is kept if the best path through it is at most this far below the best of all

# The cost of opening a gap is fitted to each book.
USUAL_GAP_RATE = 0.025  # gaps that open on one side, per pair, in the texts that the draft is trained on
GAP_RATE_PRIOR = 40  # pairs; the weight of that rate against the book's own
GAP_ADAPTATION = 0.8  # the share of the log ratio of the two rates that is added to the score
_NULLS = [SOURCE_NULL, TARGET_NULL]

# On held-out text even a link without a rival is sometimes wrong, and more often where its neighbours are in doubt.
MAX_CONFIDENCE, DOUBT_SHARE, DOUBT_REACH = 0.998, 0.2, 100  # the reach counts sentences of both sides
PRIOR_ERRORS, PRIOR_LINKS = 0.5, 10  # smooth the error rate where there are few links
REQUIRED = 1000.0  # the bonus that forces two sentences together

WIDENINGS = (12, 30, 80, 200)  # sentences added to the band in each round, where the best path nears its edge
EDGE_DISTANCE = 2  # sentences; what counts as near
MIN_PAIRED_TO_WIDEN = 0.05  # of the shorter text; a few stray pairs in unrelated texts are no reason to widen
MAX_POINTS_PER_SENTENCE, EXTRA_POINTS = 60, 100_000  # bound the time spent widening where nothing matches
# A long book has a strong lexicon, and nearly all its memory would go to pairs that never come near the best path.
LARGE_BAND, SLACK_IN_LARGE_BAND = 80_000, 3.0  # points, and nats
_BATCH_POINTS = 6000
_BLOCK_ROWS = 256  # no batch crosses a block, so widening one block leaves the others' batches valid


def weight_vector(weights: Mapping[str, float], names: Sequence[str]) -> list[float]:
    """The weights of these features. One that was added after the weights were trained weighs nothing."""
    return [weights.get(name, 0.0) for name in names]


def transition_scores(weights: Mapping[str, float]) -> Floats:
    """The score of each kind of link following each other kind. Returns [kind before, kind]."""
    scores: Floats = NULL_ORDER + np.tensordot(weight_vector(weights, TRANSITION_NAMES), TRANSITION_FEATURES, 1)
    return scores


@dataclass(frozen=True)
class ScoredLattice:
    """Candidate links with their scores [edge], and transition scores [kind before, kind]."""

    edges: Edges
    scores: Floats
    is_fixed: Bools
    transitions: Floats

    @cached_property
    def lattice(self) -> Lattice:
        return Lattice(self.edges, self.is_fixed)

    @cached_property
    def marginals(self) -> Marginals:
        return self.lattice.marginals(self.scores, self.transitions)

    @cached_property
    def best_path(self) -> Ints:
        return self.lattice.best_path(self.scores, self.transitions)

    def mean_posterior(self) -> float:
        """Of the best path's free pairs. Nulls do not count: a text with real cuts has many, but sure pairs."""
        path = self.best_path[~self.is_fixed[self.best_path]]
        posteriors = self.marginals.edges[path[self.edges[path].is_pair]]
        return float(posteriors.mean()) if len(posteriors) else float(not len(path))

    def within(self, shortfall: float) -> "ScoredLattice":
        """Only the links whose best path scores at most `shortfall` below the best of all."""
        kept = self.lattice.shortfalls(self.scores, self.transitions) <= shortfall
        return ScoredLattice(self.edges[kept], self.scores[kept], self.is_fixed[kept], self.transitions)

    def adapted(self, rounds: int = 3) -> "ScoredLattice":
        """With each side's cost of opening a gap fitted to this book, since some translators cut and most do not."""
        scored = self
        for _ in range(rounds):
            counts = scored.marginals.transitions
            rates = (counts[PAIR, _NULLS] + USUAL_GAP_RATE * GAP_RATE_PRIOR) / (counts[:, PAIR].sum() + GAP_RATE_PRIOR)
            scored = self.with_gap_rates(rates)
        return scored

    def with_gap_rates(self, rates: Floats) -> "ScoredLattice":
        """With the cost of opening a gap adjusted to these rates [side]."""
        transitions = self.transitions.copy()
        transitions[PAIR, _NULLS] += GAP_ADAPTATION * np.log(rates / USUAL_GAP_RATE)
        return replace(self, transitions=transitions)

    def null_posteriors(self, shape: tuple[int, int]) -> Floats:
        """The probability that each sentence is unpaired, summed over its null links. Returns [sentence]."""
        nulls = np.flatnonzero(~self.edges.is_pair)
        first = null_sentences(self.edges[nulls], shape[0])
        sentences, owners = ragged(first, first + self.edges.sizes[nulls].sum(axis=1))
        return sums_by(sentences, self.marginals.edges[nulls][owners], sum(shape))

    def confidences(self, shape: tuple[int, int]) -> Floats:
        """Each link's posterior, lowered by the error rate expected around it. Returns [edge]."""
        confidences, nulls = self.marginals.edges.copy(), ~self.edges.is_pair
        confidences[nulls] = self.null_posteriors(shape)[null_sentences(self.edges[nulls], shape[0])]
        confidences = confidences.clip(0, 1)
        chances, places = confidences * self.edges.is_pair, self.edges.starts.sum(axis=1)
        links, errors = (
            around(sums_by(places, values), DOUBT_REACH, 1) for values in (chances, chances * (1 - chances))
        )
        confidences *= (MAX_CONFIDENCE - DOUBT_SHARE * (errors + PRIOR_ERRORS) / (links + PRIOR_LINKS))[places]
        return confidences


def null_sentences(nulls: Edges, split: int) -> Ints:
    """The first sentence of each null link, in a bitext's numbering."""
    return np.where(nulls.sizes[:, 0] > 0, nulls.starts[:, 0], split + nulls.starts[:, 1])


@dataclass(frozen=True)
class Drafter:
    """Scores the links of a band with the linear model."""

    bitext: Bitext
    lexicon: Lexicon
    spread: float  # the book's factor on `length_variance`: the freer the translation, the larger
    constraints: Constraints
    weights: Mapping[str, float]
    pairable: Bools  # [sentence]
    plausible: float = PLAUSIBLE
    max_size: int = MAX_LINK_SIZE  # sentences on one side of a link

    @cached_property
    def _extractor(self) -> BandFeatureExtractor:
        return BandFeatureExtractor(self.bitext, self.lexicon, self.spread, self.pairable)

    def draft(self, band: Band) -> ScoredLattice:
        """The plausible links in the band, which is widened until the best path stays clear of its edge."""
        shape, outwards = self.bitext.shape, np.array([EDGE_DISTANCE, -EDGE_DISTANCE])
        cache: dict[bytes, tuple[Edges, Floats]] = {}
        for margin in (*WIDENINGS, 0):
            scored = self._score_band(band, cache).within(self.plausible)
            path = scored.edges[scored.best_path]
            near_edge = path.is_pair & ~(band.holds(path.starts + outwards) & band.holds(path.stops - outwards))
            if not near_edge.any() or not margin or path.is_pair.sum() < MIN_PAIRED_TO_WIDEN * min(shape):
                break
            band = band.union(Band.around(path[near_edge], shape, margin))
            if band.size > MAX_POINTS_PER_SENTENCE * sum(shape) + EXTRA_POINTS:
                break
        return scored

    def _score_band(self, band: Band, cache: dict[bytes, tuple[Edges, Floats]]) -> ScoredLattice:
        """Scores every link. `cache` keeps batches of rows, so that widening one place does not redo the book."""
        batches = {}
        for block in range(0, len(band.low), _BLOCK_ROWS):
            widths = (band.high - band.low)[block : block + _BLOCK_ROWS]
            cuts = block + np.flatnonzero(np.diff(np.cumsum(widths) // _BATCH_POINTS, prepend=-1))
            for first, stop in zip(cuts.tolist(), [*cuts[1:].tolist(), block + len(widths)], strict=True):
                rows = slice(first, stop + MAX_LINK_SIZE)
                batches[np.concatenate([[first, stop], band.low[rows], band.high[rows]]).tobytes()] = first, stop
        for stale in cache.keys() - batches.keys():
            del cache[stale]
        fresh = [key for key in batches if key not in cache]
        cache.update(zip(fresh, in_parallel(lambda key: self._score_rows(band, *batches[key]), fresh), strict=True))

        fixed = self.constraints.fixed
        edges = Edges.joined([*(cache[key][0] for key in batches), fixed])
        scores = np.concatenate([*(cache[key][1] for key in batches), np.zeros(len(fixed))])
        order = edges.order() if len(fixed) else slice(None)
        is_fixed = np.repeat([False, True], [len(edges) - len(fixed), len(fixed)])
        return ScoredLattice(edges[order], scores[order], is_fixed[order], transition_scores(self.weights))

    def _score_rows(self, band: Band, first: int, stop: int) -> tuple[Edges, Floats]:
        edges, features = self._extractor.describe(band, first, stop, self.max_size)
        shapes = np.array([*weight_vector(self.weights, SHAPE_NAMES), 0])
        scores = features @ np.array(weight_vector(self.weights, NAMES), np.float32) + shapes[shape_numbers(edges)]
        scores[self.constraints.joins_together(edges)] += REQUIRED
        # A pair far worse than leaving all its sentences unpaired cannot be plausible.
        slack = self.plausible + 2 if band.size <= LARGE_BAND else SLACK_IN_LARGE_BAND
        floor = sum(weight_vector(self.weights, TRANSITION_NAMES)) - slack
        kept = np.flatnonzero(scores > min(floor, -1))
        if len(self.constraints.fixed):
            kept = kept[self.constraints.is_free(edges[kept])]
        return edges[kept], scores[kept]
