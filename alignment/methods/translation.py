"""IBM Model 1, trained on some of a book's links, for scoring spans of words as translations of each other."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from alignment.lexical.model1 import Sentences, expected_counts, train_model1, word_pairs
from alignment.numeric.kernels import Floats, Ints, kernel, sums_by
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext

ITERATIONS = 4
MIN_COUNT = 2  # rarer words are pooled as one word a side, which then stands for any unknown word
MIN_PROBABILITY = 1e-4
MAX_EXAMPLE_WORDS = 150  # words; learning is quadratic in it
MAX_WORD_PAIRS = 12_000_000  # pairs of words in the examples
# See `TranslationTable.background`. An outside lexicon is sharper, so a word that it misses says less.
BACKGROUND_SHARE, OUTSIDE_BACKGROUND_SHARE = 0.1, 0.5
OUTSIDE_COUNT = 5.0  # the outside lexicon counts as this many occurrences of each word
DISCOUNT = 0.5  # taken from each pair's count, so that a link does not confirm itself through its rare words


class TranslationTable(NamedTuple):
    """t(word | given word) for both directions, as a sparse matrix in CSR form. Both sides share one vocabulary."""

    words: Ints  # [token], with the rare words pooled
    rates: Floats  # [word] its share of its side's tokens
    null: Floats  # [word] t(word | no word)
    rows: Ints  # [given word + 1] first entry
    produced: Ints  # [entry] word
    probabilities: Floats  # [entry]
    background: float  # this share of p(word) is its relative frequency, so that an unseen pair is not impossible

    def log_likelihood_ratios(self, given: Ints, produced: Ints, *, null: bool) -> Floats:
        """For each pair of spans, the sum over the `produced` words of log(p / the word's relative frequency).

        Both arrays have the shape [span, (first token, stop)]. p is the word's mean translation probability from the
        `given` words, and from the null word if `null`.
        """
        order = np.lexsort((given[:, 1], given[:, 0]))
        scores = np.empty(len(order))
        scores[order] = _log_likelihood_ratios(
            self, given[order].astype(np.int64), produced[order].astype(np.int64), null
        )
        return scores


def token_spans(bitext: Bitext, links: Edges, side: int) -> Ints:
    """The tokens of each link on one side, with the shape [link, (first token, stop)]."""
    return bitext.starts[np.stack([links.starts[:, side], links.stops[:, side]], axis=1) + side * bitext.split]


def sample_within_budget(costs: Ints, budget: int) -> Ints:
    """Indices of evenly spaced items whose costs add up to about `budget` at most."""
    count = int(len(costs) * min(budget / max(costs.sum(), 1), 1))
    return np.linspace(0, len(costs) - 1, count).round().astype(np.int64)


def _example_spans(bitext: Bitext, examples: Edges) -> Ints:
    """The tokens of as many examples as Model 1 can afford, with the shape [example, side, (first token, stop)]."""
    spans = np.stack([token_spans(bitext, examples, side) for side in (0, 1)], axis=1)
    sizes = spans[:, :, 1] - spans[:, :, 0]
    usable = ((sizes > 0) & (sizes <= MAX_EXAMPLE_WORDS)).all(axis=1)
    chosen: Ints = spans[usable][sample_within_budget(sizes[usable].prod(axis=1), MAX_WORD_PAIRS)]
    return chosen


def learn_translations(bitext: Bitext, examples: Edges, entries: Ints) -> TranslationTable:
    """Trains Model 1 in both directions on the `examples`.

    `entries` are a dictionary's word pairs, with the shape [pair, side]. They are added as one-word sentence pairs.
    """
    spans = _example_spans(bitext, examples)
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
    return TranslationTable(words, rates, null, *_csr_arrays(table), BACKGROUND_SHARE)


def adapt_translations(bitext: Bitext, examples: Edges, outside: sparse.csr_array) -> TranslationTable:
    """Trains Model 1 in both directions on the `examples`, with an outside lexicon as its prior.

    No word is pooled, and the null word gives each word at its relative frequency.
    """
    size, border = outside.shape[0], bitext.starts[bitext.split]
    source, target = (np.bincount(side, minlength=size) / len(side) for side in np.split(bitext.words, [border]))
    rates = source + target
    spans = _example_spans(bitext, examples)
    sides = [Sentences.of([bitext.words[first:stop] for first, stop in spans[:, side].tolist()]) for side in (0, 1)]
    pairs = word_pairs(*sides)
    table, totals = OUTSIDE_COUNT * outside, np.full(size, OUTSIDE_COUNT)
    directions = [(1, pairs.source, pairs.target), (0, pairs.target, pairs.source)] if len(spans) else []
    for side, given, produced in directions:
        prior = OUTSIDE_COUNT * (outside[given, produced] + rates[produced])
        counts: Floats = np.zeros(len(prior))
        for _ in range(ITERATIONS):
            probabilities = (counts + prior) / (sums_by(given, counts, size) + OUTSIDE_COUNT)[given]
            counts, _ = expected_counts(
                sides[side].words, sides[side].starts, pairs.of_cell, pairs.cell_starts, probabilities, rates, not side
            )
        kept = counts > DISCOUNT
        counts = counts[kept] - DISCOUNT
        table = table + sparse.csr_array((counts, (given[kept], produced[kept])), shape=(size, size))
        totals += sums_by(given[kept], counts, size)
    table = (sparse.diags_array(1 / totals) @ table).tocsr()
    table.data[table.data < MIN_PROBABILITY] = 0
    table.eliminate_zeros()
    return TranslationTable(bitext.words, rates, rates, *_csr_arrays(table), OUTSIDE_BACKGROUND_SHARE)


def _csr_arrays(table: sparse.csr_array) -> tuple[Ints, Ints, Floats]:
    return table.indptr.astype(np.int64), table.indices.astype(np.int32), table.data.astype(np.float64)


@kernel
def _log_likelihood_ratios(model: TranslationTable, given: Ints, produced: Ints, null: bool) -> Floats:
    words, rates, nulls, rows, partners, probabilities, background = model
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
