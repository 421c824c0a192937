"""From nothing to a draft: find the way through the texts, then learn from the book and draft again."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from alignment.lexical.lexicon import Counts, learn_lexicon
from alignment.methods.crf.book import Book
from alignment.methods.crf.coarse import GAP_RIM, CoarsePath, diagonal, find_coarse_path, is_small
from alignment.methods.crf.draft import Drafter, ScoredLattice
from alignment.methods.crf.draft_features import length_variance
from alignment.methods.crf.seeds import find_seeds
from alignment.numeric.kernels import Bools
from alignment.search.band import Band
from alignment.search.constraints import Constraints
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.types import Progress

USUAL_SPREAD = 2.0
SURE = 0.5  # the least posterior of a link that is learnt from
MIN_SURE = 0.01  # of the shorter text's sentences; fewer teach nothing
WORTH_LEARNING = 1.02  # times as many sure links as the last lesson had
PLENTY = 3000  # sure links; a book with fewer always gets a second lesson
MAX_LESSONS = 4
CONVINCING = 3.0  # nats a sentence; unrelated texts reach about 2
COARSE_MARGIN = 5
DRAFT_MARGIN = 3


@dataclass(frozen=True)
class Draft:
    drafter: Drafter
    scored: ScoredLattice
    counts: Counts

    def evidence(self) -> float:
        """The log odds that the texts correspond, per sentence of the shorter."""
        return self.scored.marginals.log_partition / min(self.drafter.bitext.shape)

    def sure_pairs(self) -> Edges:
        path, edges = self.scored.best_path, self.scored.edges
        return edges[path[(self.scored.marginals.edges[path] > SURE) & edges[path].is_pair]]


def fit_lengths(bitext: Bitext, pairs: Edges) -> tuple[Bitext, float]:
    """Scale the sides to equal length in these pairs, and find how far single pairs stray from that."""
    corner = np.array([0, bitext.split])
    lengths = bitext.boundaries[pairs.stops + corner] - bitext.boundaries[pairs.starts + corner]
    source, target = lengths.sum(axis=0) + 200
    scale = np.sqrt(target / source)
    lengths = lengths * np.array([scale, 1 / scale])
    strays = np.abs(lengths[:, 0] - lengths[:, 1]) / np.sqrt(length_variance(lengths.mean(axis=1)))
    typical = (np.minimum(strays, 4).sum() + 20 * np.sqrt(USUAL_SPREAD * 2 / np.pi)) / (len(strays) + 20)
    return bitext.scaled(scale, 1 / scale), float(typical**2 * np.pi / 2)


def search_along(guide: CoarsePath, constraints: Constraints) -> tuple[Band, Bools]:
    """The band, and which sentences may be paired. What a person has decided overrules the guide."""
    band = Band.around(constraints.bend(guide.to_search()), constraints.shape, COARSE_MARGIN)
    return band, guide.pairable(constraints.shape) | constraints.near_decisions(GAP_RIM)


def draft_book(book: Book, constraints: Constraints, weights: Mapping[str, float], tell: Progress) -> Draft:
    bitext, shape = book.bitext, book.bitext.shape
    tell("Finding the way through both texts", 0.45)
    lexicon, counts = book.counts.lexicon(bitext), book.counts
    if book.vectors is None:
        lexicon, counts = learn_lexicon(bitext, book.counts, find_seeds(bitext))
    guide = find_coarse_path(bitext, counts)

    def draft_along(guide: CoarsePath) -> Draft:
        scaled, _ = fit_lengths(bitext, guide.steps[guide.matched] if guide.matched.any() else _if_alike(guide.steps))
        band, pairable = search_along(guide, constraints)
        drafter = Drafter(scaled, lexicon, USUAL_SPREAD, constraints, weights, pairable)
        return Draft(drafter, drafter.draft(band), counts)

    tell("Drafting the alignment", 0.55)
    draft = draft_along(guide)
    has_gaps = guide.large_gaps().any() or book.vectors is None
    if draft.evidence() < CONVINCING and not is_small(np.array(shape)):
        # With few known words the guide may have followed noise, and the texts may simply run side by side.
        other = draft_along(diagonal(bitext))
        if other.evidence() > draft.evidence():
            draft, has_gaps = other, False

    learnt_from = 0
    for lesson in range(MAX_LESSONS):
        sure = draft.sure_pairs()
        is_due = len(sure) >= WORTH_LEARNING * learnt_from or (lesson == 1 and len(sure) < PLENTY)
        if not is_due or len(sure) < MIN_SURE * min(shape):
            break
        tell("Learning the translator's words", 0.65 + 0.2 * lesson / MAX_LESSONS)
        draft, learnt_from = _redraft(book, draft, sure, look_again=has_gaps and lesson == 0), len(sure)
    return replace(draft, scored=draft.scored.adapted())


def _redraft(book: Book, draft: Draft, sure: Edges, look_again: bool) -> Draft:
    bitext, spread = fit_lengths(draft.drafter.bitext, sure)
    lexicon, counts = learn_lexicon(bitext, book.counts, sure)
    drafter = replace(draft.drafter, bitext=bitext, lexicon=lexicon, spread=spread)
    band = Band.around(draft.scored.edges, bitext.shape, DRAFT_MARGIN)
    # What had no counterpart may have lacked only the words just learnt.
    if look_again and (guide := find_coarse_path(bitext, counts)).matched.any():
        other, pairable = search_along(guide, drafter.constraints)
        band = band.union(other) if band.union(other).size <= 3 * other.size else other
        drafter = replace(drafter, pairable=pairable)
    return Draft(drafter, drafter.draft(band), counts)


def _if_alike(whole: Edges) -> Edges:
    """With nothing matched, the whole texts give the ratio of lengths, unless one is plainly much longer."""
    return whole[whole.sizes.max(axis=1) <= 2 * whole.sizes.min(axis=1)]
