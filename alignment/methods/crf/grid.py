"""Word-link mass and cosines of the sentence pairs near the plausible links: the 2D CRF's node evidence."""

import numpy as np

from alignment.lexical.lexicon import Lexicon
from alignment.lexical.matches import find_matches
from alignment.lexical.word_hmm import word_posteriors
from alignment.numeric.kernels import Floats, Ints, kernel, prefix_sums, sums_by
from alignment.search.band import Cells
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext

MARGIN = 2  # sentences around a link whose words compete with its own
MAX_SPAN = 9  # sentences; room for the largest link's side and a neighbour at each end
_BLOCK = 256  # sentences; their vectors fit the processor's cache


class Grid:
    """Spans are given in the bitext's numbering: `first` and `stop` on one side, and the same on the other."""

    def __init__(self, bitext: Bitext, lexicon: Lexicon, vectors: Floats | None, pairs: Edges, path: Edges) -> None:
        self.bitext, self.has_vectors = bitext, vectors is not None
        self.cells = _cells_around(pairs, bitext.shape)
        self.matches = find_matches(bitext, lexicon, self.cells)
        self.word_posteriors = word_posteriors(bitext, lexicon.known, self.matches, path)
        self.masses = np.diff(prefix_sums(self.word_posteriors.links)[self.matches.starts])
        sentences = self.cells.pairs() + np.array([0, bitext.split])
        self.sentence_masses = sums_by(sentences.ravel(), self.masses.repeat(2), len(bitext.traits))
        self.best_cosines = np.zeros(len(bitext.traits))
        if vectors is not None:
            self.products = _products(vectors, sentences)
            self.norms = _span_norms(vectors)
            cosines = self.products / (self.norms[sentences, 1].prod(axis=1) + 1e-6)
            np.maximum.at(self.best_cosines, sentences.ravel(), cosines.repeat(2))

    def _sums(self, table: Floats, first: Ints, stop: Ints, other_first: Ints, other_stop: Ints, side: int) -> Floats:
        order, corner = (-1 if side else 1), np.array([0, self.bitext.split])
        starts, stops = np.stack([first, other_first][::order], axis=1), np.stack([stop, other_stop][::order], axis=1)
        return self.cells.block_sums(table, starts - corner, stops - corner)

    def mass(self, first: Ints, stop: Ints, other_first: Ints, other_stop: Ints, side: int = 0) -> Floats:
        """The expected number of word links between two spans."""
        return self._sums(self.masses, first, stop, other_first, other_stop, side)

    def cosine(self, first: Ints, stop: Ints, other_first: Ints, other_stop: Ints, side: int = 0) -> Floats:
        """The cosine of two spans' summed word vectors; zero without vectors."""
        if not self.has_vectors:
            return np.zeros(len(first))
        last = len(self.norms) - 1
        norms = self.norms[first.clip(0, last), stop - first] * self.norms[other_first, other_stop - other_first]
        cosines: Floats = self._sums(self.products, first, stop, other_first, other_stop, side) / (norms + 1e-3)
        return cosines.clip(-1, 1)


def _cells_around(pairs: Edges, shape: tuple[int, int]) -> Cells:
    """The sentence pairs within MARGIN of any of these links."""
    low, high = np.full(shape[0], shape[1]), np.zeros(shape[0], dtype=np.int64)
    for step in range(-MARGIN, int(pairs.sizes[:, 0].max(initial=0)) + MARGIN):
        reaching = pairs[pairs.sizes[:, 0] + MARGIN > step]
        rows = (reaching.starts[:, 0] + step).clip(0, shape[0] - 1)
        np.minimum.at(low, rows, np.maximum(reaching.starts[:, 1] - MARGIN, 0).astype(np.int64))
        np.maximum.at(high, rows, np.minimum(reaching.stops[:, 1] + MARGIN, shape[1]).astype(np.int64))
    high = np.maximum.accumulate(high)
    low = np.minimum(np.minimum.accumulate(low[::-1])[::-1], high)
    return Cells(0, low, high, prefix_sums(high - low).astype(np.int64))


@kernel
def _products(vectors: Floats, pairs: Ints) -> Floats:
    """The dot products of the vectors of [pair, side] sentences. Returns [pair]."""
    products = np.empty(len(pairs))
    for pair in range(len(pairs)):
        source, target, total = pairs[pair, 0], pairs[pair, 1], np.float32(0)
        for dimension in range(vectors.shape[1]):
            total += vectors[source, dimension] * vectors[target, dimension]
        products[pair] = total
    return products


def _span_norms(vectors: Floats) -> Floats:
    """The norm of the summed vector of each span of sentences. Returns [first sentence, size]."""
    norms = np.zeros((len(vectors), MAX_SPAN + 1))
    for first in range(0, len(vectors), _BLOCK):
        sums = np.zeros_like(vectors[first : first + _BLOCK])
        for size in range(min(MAX_SPAN, len(vectors))):
            added = vectors[first + size :][: len(sums)]
            sums[: len(added)] += added
            norms[first : first + _BLOCK, size + 1] = np.sqrt(np.einsum("sd,sd->s", sums, sums))
    return norms
