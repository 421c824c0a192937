"""From nothing to a draft: find the way through the texts, then learn from the book and draft again."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from alignment.bitext import Bitext
from alignment.crf.book import Book
from alignment.crf.draft import Drafter, Scored
from alignment.crf.draft_features import length_variance
from alignment.evidence.lexicon import Counts, learn_lexicon
from alignment.kernels import Bools
from alignment.search.band import Band
from alignment.search.coarse import GAP_RIM, Guide, diagonal, find_guide
from alignment.search.constraints import Constraints
from alignment.search.lattice import Edges
from alignment.search.seeds import find_seeds

USUAL_SPREAD = 2.0
SURE = 0.5  # the least posterior of a link that is learnt from
FEWEST_SURE = 0.01  # of the shorter text's sentences; fewer teach nothing
WORTH_LEARNING = 1.02  # times as many sure links as the last lesson had
GUIDE_MARGIN = 5
DRAFT_MARGIN = 3


@dataclass(frozen=True)
class Draft:
    drafter: Drafter
    scored: Scored
    counts: Counts

    def sure_pairs(self) -> Edges:
        path, edges = self.scored.best_path, self.scored.edges
        return edges[path[(self.scored.marginals.edges[path] > SURE) & edges[path].is_pair]]


def fit_lengths(bitext: Bitext, pairs: Edges) -> tuple[Bitext, float]:
    """Scale the sides to equal length in these pairs, and find how far single pairs stray from that."""
    corner = np.array([0, bitext.split])
    lengths = bitext.offsets[pairs.stops + corner] - bitext.offsets[pairs.starts + corner]
    source, target = lengths.sum(axis=0) + 200
    scale = np.sqrt(target / source)
    lengths = lengths * np.array([scale, 1 / scale])
    strays = np.abs(lengths[:, 0] - lengths[:, 1]) / np.sqrt(length_variance(lengths.mean(axis=1)))
    typical = (np.minimum(strays, 4).sum() + 20 * np.sqrt(USUAL_SPREAD * 2 / np.pi)) / (len(strays) + 20)
    return bitext.scaled(scale, 1 / scale), float(typical**2 * np.pi / 2)


def search_along(guide: Guide, constraints: Constraints) -> tuple[Band, Bools]:
    """The band, and which sentences may be paired. What a person has decided overrules the guide."""
    band = Band.around(constraints.bend(guide.to_search()), constraints.shape, GUIDE_MARGIN)
    return band, guide.pairable(constraints.shape) | constraints.near_decisions(GAP_RIM)


def draft_book(
    book: Book, constraints: Constraints, weights: Mapping[str, float], tell: Callable[[str, float], None]
) -> Draft:
    bitext, shape = book.bitext, book.bitext.shape
    tell("Finding the way through both texts", 0.45)
    lexicon, counts = book.counts.lexicon(bitext), book.counts
    if book.vectors is None:
        lexicon, counts = learn_lexicon(bitext, book.counts, find_seeds(bitext))
    guide = find_guide(bitext, counts)
    if guide.large_gaps().all():
        guide = diagonal(bitext)
    bitext = fit_lengths(bitext, guide.steps[guide.matched] if guide.matched.any() else _if_alike(guide.steps))[0]

    tell("Drafting the alignment", 0.55)
    band, pairable = search_along(guide, constraints)
    drafter = Drafter(bitext, lexicon, USUAL_SPREAD, constraints, weights, pairable)
    draft = Draft(drafter, drafter.draft(band), counts)
    learnt_from = 0
    for lesson in range(2):
        tell("Learning the translator's words", 0.65 + 0.1 * lesson)
        sure = draft.sure_pairs()
        if len(sure) < max(FEWEST_SURE * min(shape), WORTH_LEARNING * learnt_from):
            break
        learnt_from = len(sure)
        bitext, spread = fit_lengths(bitext, sure)
        lexicon, counts = learn_lexicon(bitext, book.counts, sure)
        drafter = replace(drafter, bitext=bitext, lexicon=lexicon, spread=spread)
        band = Band.around(draft.scored.edges, shape, DRAFT_MARGIN)
        if lesson == 0 and (guide.large_gaps().any() or book.vectors is None):
            # What had no counterpart may have lacked only the words just learnt.
            guide = find_guide(bitext, counts)
            if guide.matched.any():
                other, pairable = search_along(guide, constraints)
                band = band.union(other) if band.union(other).size <= 3 * other.size else other
                drafter = replace(drafter, pairable=pairable)
        draft = Draft(drafter, drafter.draft(band), counts)
    return draft


def _if_alike(whole: Edges) -> Edges:
    """With nothing matched, the whole texts give the ratio of lengths, unless one is plainly much longer."""
    return whole[whole.sizes.max(axis=1) <= 2 * whole.sizes.min(axis=1)]
