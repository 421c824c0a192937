"""IBM Model 1 over integer word ids. A cell is a source word and a target word of one sentence pair."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from alignment.numeric.kernels import Floats, Ints, kernel


@dataclass(frozen=True, slots=True)
class Sentences:
    words: Ints  # all sentences, end to end
    starts: Ints  # [sentence + 1]

    @classmethod
    def of(cls, sentences: Sequence[Ints | Sequence[int]]) -> "Sentences":
        arrays = [np.asarray(sentence, np.int32) for sentence in sentences]
        starts = np.cumsum([0, *map(len, arrays)], dtype=np.int64)
        return cls(np.concatenate([np.empty(0, np.int32), *arrays]), starts)

    @property
    def vocabulary_size(self) -> int:
        return int(self.words.max(initial=-1)) + 1


@dataclass(frozen=True, slots=True)
class WordPairs:
    """The distinct pairs of words that meet in some sentence pair, in order of source word."""

    source: Ints  # [pair]
    target: Ints  # [pair]
    of_cell: Ints  # [cell], by sentence pair, then source position, then target position
    cell_starts: Ints  # [sentence pair + 1]


@dataclass(frozen=True, slots=True)
class Model1:
    table: csr_array  # t(target word | source word), [source word, target word]
    null: Floats  # t(target word | no word)

    def probabilities(self, source: Ints | Sequence[int], target: Ints | Sequence[int]) -> Floats:
        """t(target word | source word) as [source position, target position]; 0 for words that never met."""
        table = self.table
        return _look_up(
            table.indptr, table.indices, table.data, np.asarray(source, np.int32), np.asarray(target, np.int32)
        )


def train_model1(
    source: Sequence[Ints | Sequence[int]], target: Sequence[Ints | Sequence[int]], iterations: int = 5
) -> Model1:
    """Learn t(target word | source word) from parallel sentences of non-negative ids."""
    if len(source) != len(target):
        raise ValueError(f"{len(source)} source sentences face {len(target)} target sentences")
    given, produced = Sentences.of(source), Sentences.of(target)
    pairs = word_pairs(given, produced)
    probabilities, null = estimate(given, produced, pairs, iterations)
    shape = (given.vocabulary_size, produced.vocabulary_size)
    table = csr_array((probabilities, (pairs.source, pairs.target)), shape=shape)
    table.sort_indices()
    return Model1(table, null)


def word_pairs(source: Sentences, target: Sentences) -> WordPairs:
    source_lengths, target_lengths = np.diff(source.starts), np.diff(target.starts)
    cell_starts = np.concatenate([[0], np.cumsum(source_lengths * target_lengths)])
    sentence_of = np.repeat(np.arange(len(source_lengths)), source_lengths)
    by_word = np.argsort(source.words, kind="stable")
    sources, targets, of_cell = _number_pairs(
        source.words, source.starts, target.words, target.starts, cell_starts, sentence_of, by_word
    )
    return WordPairs(sources, targets, of_cell, cell_starts)


def estimate(
    source: Sentences, target: Sentences, pairs: WordPairs, iterations: int, *, reverse: bool = False
) -> tuple[Floats, Floats]:
    """EM from a uniform start: t(target | source) for each pair and t(target | null), or the reverse of both."""
    given_of_pair, produced = (pairs.target, source) if reverse else (pairs.source, target)
    size = produced.vocabulary_size
    table: Floats = np.full(len(given_of_pair), 1 / max(size, 1))
    null: Floats = np.full(size, 1 / max(size, 1))
    for _ in range(iterations):
        counts, null_counts = expected_counts(
            produced.words, produced.starts, pairs.of_cell, pairs.cell_starts, table, null, reverse
        )
        table = counts / np.bincount(given_of_pair, counts)[given_of_pair]
        null = null_counts / null_counts.sum()
    return table, null


@kernel
def _number_pairs(
    source: Ints,
    source_starts: Ints,
    target: Ints,
    target_starts: Ints,
    cell_starts: Ints,
    sentence_of: Ints,
    by_word: Ints,
) -> tuple[Ints, Ints, Ints]:
    """Numbers the distinct word pairs. Returns their source and target words [pair], and each cell's pair [cell]."""
    # Taking one source word at a time lets a plain array over the target vocabulary stand in for a hash table.
    of_cell = np.empty(cell_starts[-1], np.int32)
    sources, targets = np.empty(len(of_cell), np.int32), np.empty(len(of_cell), np.int32)
    latest = np.full(target.max() + 1 if len(target) else 0, -1, np.int32)
    count, first_of_word, word = 0, 0, -1
    for token in by_word:
        if source[token] != word:
            word, first_of_word = source[token], count
        sentence = sentence_of[token]
        others = target[target_starts[sentence] : target_starts[sentence + 1]]
        row = cell_starts[sentence] + (token - source_starts[sentence]) * len(others)
        for position in range(len(others)):
            other = others[position]
            if latest[other] < first_of_word:
                latest[other], sources[count], targets[count] = count, word, other
                count += 1
            of_cell[row + position] = latest[other]
    return sources[:count].copy(), targets[:count].copy(), of_cell


@kernel
def expected_counts(
    produced: Ints, starts: Ints, of_cell: Ints, cell_starts: Ints, table: Floats, null: Floats, reverse: bool
) -> tuple[Floats, Floats]:
    """The E step. Returns the expected counts of each [pair], and of each [produced word] coming from null."""
    counts, null_counts = np.zeros(len(table)), np.zeros(len(null))
    for sentence in range(len(starts) - 1):
        length = starts[sentence + 1] - starts[sentence]
        if length == 0:
            continue
        given_length = (cell_starts[sentence + 1] - cell_starts[sentence]) // length
        produced_step, given_step = (given_length, 1) if reverse else (1, length)
        for position in range(length):
            word, first = produced[starts[sentence] + position], cell_starts[sentence] + position * produced_step
            total = null[word]
            for given in range(given_length):
                total += table[of_cell[first + given * given_step]]
            null_counts[word] += null[word] / total
            for given in range(given_length):
                pair = of_cell[first + given * given_step]
                counts[pair] += table[pair] / total
    return counts, null_counts


@kernel
def _look_up(row_starts: Ints, columns: Ints, values: Floats, source: Ints, target: Ints) -> Floats:
    """Reads a CSR table at every source and target word. Returns [source position, target position]."""
    found = np.zeros((len(source), len(target)))
    for i in range(len(source)):
        if not 0 <= source[i] < len(row_starts) - 1:
            continue
        start, stop = row_starts[source[i]], row_starts[source[i] + 1]
        for j in range(len(target)):
            place = start + np.searchsorted(columns[start:stop], target[j])
            if place < stop and columns[place] == target[j]:
                found[i, j] = values[place]
    return found
