"""The linear CRF that searches a band, widening it wherever the best path comes near its edge."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alignment.lexical.lexicon import Lexicon
from alignment.methods.crf.draft_features import LONGEST, NAMES, SHAPES, BandFeatureExtractor, shape_numbers
from alignment.numeric.kernels import Bools, Floats, Ints, around, in_parallel, ragged, sums_by
from alignment.search.band import Band
from alignment.search.constraints import Constraints
from alignment.search.lattice import KINDS, PAIR, SOURCE_NULL, TARGET_NULL, Edges, Lattice, Marginals
from alignment.text.bitext import Bitext

SHAPE_NAMES = tuple(f"shape {short}:{long}" for short, long in SHAPES)
# Transition features, [name, kind before, kind].
TRANSITION_NAMES = ("gap opens", "gap changes side")
TRANSITION_FEATURES = np.zeros((len(TRANSITION_NAMES), KINDS, KINDS))
TRANSITION_FEATURES[0, PAIR, [SOURCE_NULL, TARGET_NULL]] = TRANSITION_FEATURES[1, SOURCE_NULL, TARGET_NULL] = 1
# Nulls on both sides are the same alignment in any order, so only one order is counted: the source's first.
NULL_ORDER = np.zeros((KINDS, KINDS))
NULL_ORDER[TARGET_NULL, SOURCE_NULL] = -40

PLAUSIBLE = 12.0  # in nats behind the best path
USUAL_CUTS = 0.025  # gaps that open on one side, per pair, in the texts that the draft is trained on
CUTS_PRIOR = 40  # pairs' worth of belief in that
ADAPTATION = 0.8
_NULLS = [SOURCE_NULL, TARGET_NULL]
# On held-out text even a link without a rival is sometimes wrong, and more often where its neighbours are in doubt.
SUREST, DOUBT_SHARE, DOUBT_REACH = 0.998, 0.2, 100  # the reach counts sentences of both sides
REQUIRED = 1000.0  # the bonus that forces two sentences together
WIDENINGS = (12, 30, 80, 200)
MAX_POINTS = 60  # a sentence; bounds the time spent widening where nothing matches
# A long book has a strong lexicon, and nearly all its memory would go to pairs that never come near the best path.
LARGE_BAND, SLACK_IN_LARGE_BAND = 150_000, 3.0
_BATCH_POINTS = 6000


def transition_scores(weights: Mapping[str, float]) -> Floats:
    scores: Floats = NULL_ORDER + np.tensordot([weights[name] for name in TRANSITION_NAMES], TRANSITION_FEATURES, 1)
    return scores


@dataclass(frozen=True)
class ScoredLattice:
    """A lattice with its scores."""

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

    def within(self, shortfall: float) -> "ScoredLattice":
        """The edges through which some path comes this close to the best one."""
        kept = self.lattice.shortfalls(self.scores, self.transitions) <= shortfall
        return ScoredLattice(self.edges[kept], self.scores[kept], self.is_fixed[kept], self.transitions)

    def adapted(self, rounds: int = 3) -> "ScoredLattice":
        """With each side's cost of opening a gap fitted to this book, since some translators cut and most do not."""
        scored = self
        for _ in range(rounds):
            counts = scored.marginals.transitions
            rates = (counts[PAIR, _NULLS] + USUAL_CUTS * CUTS_PRIOR) / (counts[:, PAIR].sum() + CUTS_PRIOR)
            scored = self.with_cuts(rates)
        return scored

    def with_cuts(self, rates: Floats) -> "ScoredLattice":
        transitions = self.transitions.copy()
        transitions[PAIR, _NULLS] += ADAPTATION * np.log(rates / USUAL_CUTS)
        return replace(self, transitions=transitions)

    def null_chances(self, shape: tuple[int, int]) -> Floats:
        """[sentence]: its chance of having no counterpart, wherever the null link stands."""
        nulls = np.flatnonzero(~self.edges.is_pair)
        first = null_sentences(self.edges[nulls], shape[0])
        sentences, owners = ragged(first, first + self.edges.sizes[nulls].sum(axis=1))
        return sums_by(sentences, self.marginals.edges[nulls][owners], sum(shape))

    def confidences(self, shape: tuple[int, int]) -> Floats:
        """[edge]: the chance that the link is right."""
        confidences, nulls = self.marginals.edges.copy(), ~self.edges.is_pair
        confidences[nulls] = self.null_chances(shape)[null_sentences(self.edges[nulls], shape[0])]
        confidences = confidences.clip(0, 1)
        chances, places = confidences * self.edges.is_pair, self.edges.starts.sum(axis=1)
        links, errors = (
            around(sums_by(places, values), DOUBT_REACH, 1) for values in (chances, chances * (1 - chances))
        )
        confidences *= (SUREST - DOUBT_SHARE * (errors + 0.5) / (links + 10))[places]
        return confidences


def null_sentences(nulls: Edges, split: int) -> Ints:
    """The first sentence of each null link, in a bitext's numbering."""
    return np.where(nulls.sizes[:, 0] > 0, nulls.starts[:, 0], split + nulls.starts[:, 1])


@dataclass(frozen=True)
class Drafter:
    bitext: Bitext
    lexicon: Lexicon
    spread: float  # the variance of length differences, per unit of length
    constraints: Constraints
    weights: Mapping[str, float]
    pairable: Bools  # [sentence]
    plausible: float = PLAUSIBLE

    @cached_property
    def _extractor(self) -> BandFeatureExtractor:
        return BandFeatureExtractor(self.bitext, self.lexicon, self.spread, self.pairable)

    def draft(self, band: Band) -> ScoredLattice:
        """The plausible links."""
        shape = self.bitext.shape
        done: dict[bytes, tuple[Edges, Floats]] = {}
        for margin in (*WIDENINGS, 0):
            scored = self._score_band(band, done).within(self.plausible)
            path = scored.edges[scored.best_path]
            cramped = path.is_pair & ~(
                band.holds(path.starts + np.array([2, -2])) & band.holds(path.stops + np.array([-2, 2]))
            )
            # A few stray pairs in unrelated texts are no reason to look further.
            if not cramped.any() or not margin or path.is_pair.sum() < 0.05 * min(shape):
                break
            band = band.union(Band.around(path[cramped], shape, margin))
            if band.size > MAX_POINTS * sum(shape) + 100_000:
                break
        return scored

    def _score_band(self, band: Band, done: dict[bytes, tuple[Edges, Floats]]) -> ScoredLattice:
        """`done` keeps batches of rows, so that widening one place does not redo the whole book."""
        batches = {}
        for block in range(0, len(band.low), 256):
            widths = (band.high - band.low)[block : block + 256]
            cuts = block + np.flatnonzero(np.diff(np.cumsum(widths) // _BATCH_POINTS, prepend=-1))
            for first, stop in zip(cuts.tolist(), [*cuts[1:].tolist(), block + len(widths)], strict=True):
                rows = slice(first, stop + LONGEST)
                batches[np.concatenate([[first, stop], band.low[rows], band.high[rows]]).tobytes()] = first, stop
        for stale in done.keys() - batches.keys():
            del done[stale]
        fresh = [key for key in batches if key not in done]
        done.update(zip(fresh, in_parallel(lambda key: self._score_rows(band, *batches[key]), fresh), strict=True))

        fixed = self.constraints.fixed
        edges = Edges.joined([*(done[key][0] for key in batches), fixed])
        scores = np.concatenate([*(done[key][1] for key in batches), np.zeros(len(fixed))])
        order = edges.order() if len(fixed) else slice(None)
        is_fixed = np.repeat([False, True], [len(edges) - len(fixed), len(fixed)])
        return ScoredLattice(edges[order], scores[order], is_fixed[order], transition_scores(self.weights))

    def _score_rows(self, band: Band, first: int, stop: int) -> tuple[Edges, Floats]:
        edges, features = self._extractor.describe(band, first, stop)
        shapes = np.array([*(self.weights[name] for name in SHAPE_NAMES), 0])
        scores = features @ np.array([self.weights[name] for name in NAMES], np.float32) + shapes[shape_numbers(edges)]
        scores[self.constraints.joins_together(edges)] += REQUIRED
        # A pair far worse than leaving all its sentences alone cannot be plausible.
        slack = self.plausible + 2 if band.size <= LARGE_BAND else SLACK_IN_LARGE_BAND
        floor = sum(self.weights[name] for name in TRANSITION_NAMES) - slack
        kept = np.flatnonzero(scores > min(floor, -1))
        if len(self.constraints.fixed):
            kept = kept[self.constraints.is_free(edges[kept])]
        return edges[kept], scores[kept]
