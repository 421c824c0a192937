"""Makes the draft: a coarse search, a first pass, then rounds of learning the lexicon and aligning again."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from alignment.lexical.lexicon import MIN_SURPRISE, Counts, learn_lexicon
from alignment.methods.crf.book import Book
from alignment.methods.crf.coarse import GAP_RIM, CoarsePath, diagonal, find_coarse_path, is_small
from alignment.methods.crf.draft import Drafter, ScoredLattice
from alignment.methods.crf.draft_features import MAX_LINK_SIZE, length_variance
from alignment.methods.crf.seeds import find_seeds
from alignment.numeric.kernels import Bools
from alignment.search.band import Band
from alignment.search.constraints import Constraints
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.types import Progress

USUAL_SPREAD = 2.0  # see `Drafter.spread`
# Smoothing for short texts: a length added to both sides, and a number of imagined pairs with the usual spread.
PRIOR_LENGTH, PRIOR_PAIRS = 200, 20
MAX_DEVIATION = 4  # so that a few wrong pairs do not inflate the spread

# The lexicon is learnt from the draft's sure pairs, and the draft is made again, for a few rounds.
SURE_POSTERIOR = 0.5
MIN_SURE_SHARE = 0.01  # of the shorter text's sentences; fewer pairs are too few to learn from
MIN_GROWTH = 1.02  # a further round needs this many times as many sure pairs as the last had
ENOUGH_SURE = 3000  # a book with fewer sure pairs always gets a second round
MAX_ROUNDS = 4
LONG_BOOK = 3000  # sentences on each side

CONVINCING_EVIDENCE = 3.0  # nats a sentence; unrelated texts reach about 2
COARSE_MARGIN, DRAFT_MARGIN = 5, 3  # sentences of band around the coarse path, and around an earlier draft


@dataclass(frozen=True)
class Draft:
    """The first pass's plausible links, with the model and the word counts that scored them."""

    drafter: Drafter
    scored: ScoredLattice
    counts: Counts

    def evidence(self) -> float:
        """The log odds that the texts correspond, per sentence of the shorter."""
        return self.scored.marginals.log_partition / min(self.drafter.bitext.shape)

    def sure_pairs(self, min_posterior: float = SURE_POSTERIOR) -> Edges:
        path, edges = self.scored.best_path, self.scored.edges
        return edges[path[(self.scored.marginals.edges[path] > min_posterior) & edges[path].is_pair]]


def fit_lengths(bitext: Bitext, pairs: Edges) -> tuple[Bitext, float]:
    """Scales the sides to equal total length over these pairs. Returns the scaled bitext and its `spread`."""
    corner = np.array([0, bitext.split])
    lengths = bitext.boundaries[pairs.stops + corner] - bitext.boundaries[pairs.starts + corner]
    source, target = lengths.sum(axis=0) + PRIOR_LENGTH
    scale = np.sqrt(target / source)
    lengths = lengths * np.array([scale, 1 / scale])
    deviations = np.abs(lengths[:, 0] - lengths[:, 1]) / np.sqrt(length_variance(lengths.mean(axis=1)))
    # A normal variable's mean absolute deviation is sqrt(variance * 2 / pi).
    prior = PRIOR_PAIRS * np.sqrt(USUAL_SPREAD * 2 / np.pi)
    typical = (np.minimum(deviations, MAX_DEVIATION).sum() + prior) / (len(deviations) + PRIOR_PAIRS)
    return bitext.scaled(scale, 1 / scale), float(typical**2 * np.pi / 2)


def search_along(coarse_path: CoarsePath, constraints: Constraints) -> tuple[Band, Bools]:
    """The band around a coarse path, and which sentences may be paired. A reviewer's decisions overrule the path."""
    band = Band.around(constraints.bend(coarse_path.to_search()), constraints.shape, COARSE_MARGIN)
    return band, coarse_path.pairable(constraints.shape) | constraints.near_decisions(GAP_RIM)


def draft_book(
    book: Book,
    constraints: Constraints,
    weights: Mapping[str, float],
    progress: Progress,
    sure_posterior: float = SURE_POSTERIOR,
) -> Draft:
    bitext, shape = book.bitext, book.bitext.shape
    progress("Finding the way through both texts", 0.45)
    lexicon, counts = book.counts.lexicon(bitext), book.counts
    if book.word_vectors is None:
        lexicon, counts = learn_lexicon(bitext, book.counts, find_seeds(bitext))
    coarse_path = find_coarse_path(bitext, counts)

    def draft_along(coarse_path: CoarsePath) -> Draft:
        # With nothing matched, the whole texts give the ratio of lengths, unless one is plainly much longer.
        is_whole = not coarse_path.matched.any() and _are_of_similar_size(bitext)
        scaled, _ = fit_lengths(bitext, coarse_path.steps if is_whole else coarse_path.steps[coarse_path.matched])
        band, pairable = search_along(coarse_path, constraints)
        drafter = Drafter(
            scaled, lexicon, USUAL_SPREAD, constraints, weights, pairable, max_size=_first_link_size(shape)
        )
        return Draft(drafter, drafter.draft(band), counts)

    progress("Drafting the alignment", 0.55)
    draft = draft_along(coarse_path)
    has_gaps = coarse_path.large_gaps().any() or book.word_vectors is None
    if draft.evidence() < CONVINCING_EVIDENCE and _are_of_similar_size(bitext) and not is_small(np.array(shape)):
        # With few known words the coarse path may have followed noise, so try the diagonal too.
        other = draft_along(diagonal(bitext))
        if other.evidence() > draft.evidence():
            draft, has_gaps = other, False

    learnt_from = 0
    for round_ in range(MAX_ROUNDS):
        sure = draft.sure_pairs(sure_posterior)
        is_due = len(sure) >= MIN_GROWTH * learnt_from or (round_ == 1 and len(sure) < ENOUGH_SURE)
        if not is_due or len(sure) < MIN_SURE_SHARE * min(shape):
            break
        progress("Learning the translator's words", 0.65 + 0.2 * round_ / MAX_ROUNDS)
        draft, learnt_from = redraft(book, draft, sure, search_again=has_gaps and round_ == 0), len(sure)
    return replace(draft, scored=draft.scored.adapted())


def _first_link_size(shape: tuple[int, int]) -> int:
    """A long book's first draft only has to find sure pairs and the path, so it leaves out the rare large links."""
    usual = max(shape) / min(shape)  # sentences for one of the other side
    return MAX_LINK_SIZE if min(shape) < LONG_BOOK else min(round(2 * usual + 0.7), MAX_LINK_SIZE)


def redraft(
    book: Book, draft: Draft, sure: Edges, search_again: bool = False, min_surprise: float = MIN_SURPRISE
) -> Draft:
    """The draft again, with lengths and words learnt from the `sure` pairs."""
    bitext, spread = fit_lengths(draft.drafter.bitext, sure)
    lexicon, counts = learn_lexicon(bitext, book.counts, sure, min_surprise)
    drafter = replace(draft.drafter, bitext=bitext, lexicon=lexicon, spread=spread, max_size=MAX_LINK_SIZE)
    band = Band.around(draft.scored.edges, bitext.shape, DRAFT_MARGIN)
    # The words just learnt may match passages that the first coarse search left as gaps.
    if search_again and (coarse_path := find_coarse_path(bitext, counts)).matched.any():
        other, pairable = search_along(coarse_path, drafter.constraints)
        band = band.union(other) if band.union(other).size <= 3 * other.size else other
        drafter = replace(drafter, pairable=pairable)
    return Draft(drafter, drafter.draft(band), counts)


def _are_of_similar_size(bitext: Bitext) -> bool:
    # Either measure may mislead alone: verse has more sentences than prose, and some languages need more words.
    return any(max(sizes) <= 2 * min(sizes) for sizes in (bitext.shape, bitext.lengths().tolist()))
