"""Further rounds for a short text whose pairs are still in doubt: the lexicon is learnt from the full model's result.

Such a text has few sure pairs to learn from. But where two borders are sure, the text between them corresponds,
however it is divided. So these blocks take the place of sure pairs, and nearly all the text is used.
"""

from dataclasses import replace

import numpy as np

from alignment.methods.crf.book import Book
from alignment.methods.crf.draft import ScoredLattice
from alignment.methods.crf.drafting import Draft, redraft
from alignment.numeric.kernels import sums_by
from alignment.search.lattice import Edges

ROUNDS = 3
# Above this mean posterior of the pairs there is nothing to gain. Vectors already know most of the words.
DOUBTFUL_WITHOUT_VECTORS, DOUBTFUL_WITH_VECTORS = 0.93, 0.8
SURE_BORDER = 0.75  # a border's posterior; with less, the lexicon confirms wrong borders
# Lower than the lexicon's usual limit: in a hundred sentences, two words that meet twice probably translate each other.
MIN_SURPRISE = 3.5
NULL_COST = 0.5  # nats; with few known words, a sentence without matches is less often a real cut


def is_in_doubt(book: Book, scored: ScoredLattice) -> bool:
    return scored.mean_posterior() < (DOUBTFUL_WITHOUT_VECTORS if book.word_vectors is None else DOUBTFUL_WITH_VECTORS)


def sure_blocks(scored: ScoredLattice) -> Edges:
    """The runs of the best path's links between sure borders. A run without a pair is left out."""
    edges = scored.edges
    path = edges[scored.best_path]
    _, points = np.unique(edges.stops, axis=0, return_inverse=True)
    is_sure = sums_by(points.ravel(), scored.marginals.edges)[points.ravel()[scored.best_path]] > SURE_BORDER
    borders = np.concatenate([path.starts[:1], path.stops[is_sure]])
    pairs = np.diff(np.cumsum(path.is_pair)[is_sure], prepend=0)
    return Edges(borders[:-1], np.diff(borders, axis=0))[pairs > 0]


def relearn(book: Book, draft: Draft, scored: ScoredLattice) -> Draft:
    """`draft` made again, with the lexicon that the full model's result, `scored`, gives."""
    found = redraft(book, draft, sure_blocks(scored), min_surprise=MIN_SURPRISE)
    return replace(found, scored=found.scored.adapted())


def with_dearer_nulls(scored: ScoredLattice) -> ScoredLattice:
    return replace(scored, scores=scored.scores - NULL_COST * ~(scored.edges.is_pair | scored.is_fixed))
