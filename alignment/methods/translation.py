"""IBM Model 1, trained on some of a book's links, for scoring spans of words as translations of each other."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from alignment.lexical.model1 import train_model1
from alignment.numeric.kernels import Floats, Ints, kernel
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext

ITERATIONS = 4
MIN_COUNT = 2  # rarer words are pooled as one word a side, which then stands for any unknown word
MIN_PROBABILITY = 1e-4
MAX_EXAMPLE_WORDS = 150  # words; learning is quadratic in it
MAX_WORD_PAIRS = 12_000_000  # pairs of words in the examples


class TranslationTable(NamedTuple):
    """t(word | given word) for both directions, as a sparse matrix in CSR form. Both sides share one vocabulary."""

    words: Ints  # [token], with the rare words pooled
    rates: Floats  # [word] its share of its side's tokens
    null: Floats  # [word] t(word | no word)
    rows: Ints  # [given word + 1] first entry
    produced: Ints  # [entry] word
    probabilities: Floats  # [entry]

    def log_likelihood_ratios(self, given: Ints, produced: Ints, *, null: bool, background: float) -> Floats:
        """For each pair of spans, the sum over the `produced` words of log(p / the word's relative frequency).

        Both arrays have the shape [span, (first token, stop)]. p is the word's mean translation probability from the
        `given` words, and from the null word if `null`. A `background` share of p is the word's relative frequency, so
        that an unseen pair is not impossible.
        """
        order = np.lexsort((given[:, 1], given[:, 0]))
        scores = np.empty(len(order))
        scores[order] = _log_likelihood_ratios(
            self, given[order].astype(np.int64), produced[order].astype(np.int64), null, background
        )
        return scores


def token_spans(bitext: Bitext, links: Edges, side: int) -> Ints:
    """The tokens of each link on one side, with the shape [link, (first token, stop)]."""
    return bitext.starts[np.stack([links.starts[:, side], links.stops[:, side]], axis=1) + side * bitext.split]


def sample_within_budget(costs: Ints, budget: int) -> Ints:
    """Indices of evenly spaced items whose costs add up to about `budget` at most."""
    count = int(len(costs) * min(budget / max(costs.sum(), 1), 1))
    return np.linspace(0, len(costs) - 1, count).round().astype(np.int64)


def learn_translations(bitext: Bitext, examples: Edges, entries: Ints) -> TranslationTable:
    """Trains Model 1 in both directions on the `examples`.

    `entries` are a dictionary's word pairs, with the shape [pair, side]. They are added as one-word sentence pairs.
    """
    spans = np.stack([token_spans(bitext, examples, side) for side in (0, 1)], axis=1)
    sizes = spans[:, :, 1] - spans[:, :, 0]
    usable = ((sizes > 0) & (sizes <= MAX_EXAMPLE_WORDS)).all(axis=1)
    spans = spans[usable][sample_within_budget(sizes[usable].prod(axis=1), MAX_WORD_PAIRS)]
    entries = np.repeat(entries, MIN_COUNT, axis=0)
    sides = [
        [*(bitext.words[first:stop] for first, stop in spans[:, side].tolist()), *entries[:, side, None]]
        for side in (0, 1)
    ]

    # The vocabulary, then two more words: the pooled rare word of the source and that of the target.
    size = int(bitext.words.max(initial=-1)) + 3
    is_target = np.zeros(size, dtype=bool)
    is_target[bitext.words[bitext.starts[bitext.split] :]] = is_target[-1] = True
    counts = np.bincount(np.concatenate([np.zeros(0, np.int64), *sides[0], *sides[1]]), minlength=size)
    pooled = np.where(counts >= MIN_COUNT, np.arange(size), size - 2 + is_target).astype(np.int32)
    words = pooled[bitext.words]
    rates = np.bincount(words, minlength=size) / np.bincount(is_target[words], minlength=2).clip(1)[is_target * 1]

    sides = [[pooled[sentence] for sentence in side] for side in sides]
    null, table = np.zeros(size), sparse.csr_array((size, size))
    for given, produced in (sides, sides[::-1]):
        model = train_model1(given, produced, ITERATIONS)
        null[: len(model.null)] += model.null
        found = model.table.tocoo()
        kept = found.data >= MIN_PROBABILITY
        table = table + sparse.csr_array((found.data[kept], (found.row[kept], found.col[kept])), shape=(size, size))
    arrays = table.indptr.astype(np.int64), table.indices.astype(np.int32), table.data.astype(np.float64)
    return TranslationTable(words, rates, null, *arrays)


@kernel
def _log_likelihood_ratios(
    model: TranslationTable, given: Ints, produced: Ints, null: bool, background: float
) -> Floats:
    words, rates, nulls, rows, partners, probabilities = model
    scores, sums = np.zeros(len(given)), np.zeros(len(rates))
    first = stop = 0
    for span in range(len(given)):
        # The spans are sorted, so `sums` can usually be reused or extended from the previous span.
        if given[span, 0] != first:
            for word in words[first:stop]:
                for entry in range(rows[word], rows[word + 1]):
                    sums[partners[entry]] = 0.0
            first = stop = given[span, 0]
        for word in words[stop : given[span, 1]]:
            for entry in range(rows[word], rows[word + 1]):
                sums[partners[entry]] += probabilities[entry]
        stop = given[span, 1]
        scale = (1 - background) / max(stop - first + null, 1)
        for word in words[produced[span, 0] : produced[span, 1]]:
            scores[span] += math.log(scale * (sums[word] + null * nulls[word]) / rates[word] + background)
    return scores
