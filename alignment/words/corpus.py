"""Tokenised sentence pairs as arrays: vocabularies, windows over long pairs, and batches of cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from alignment.lexical.model1 import Sentences, WordPairs, word_pairs
from alignment.numeric.kernels import Floats, Ints, Item, Result, in_parallel, kernel
from alignment.text.morphology import lemmas
from alignment.text.tokens import UNSPACED, WORD, has_stemmer, normalise, stems
from alignment.words.chain import MAX_LENGTH

Number = TypeVar("Number", bound=np.generic)
Lines = Sequence[Sequence[str]]
Checkpoint = Callable[[], None]  # called now and then; it may raise to cancel

BATCH_CELLS = 60_000  # small enough for a batch's features to stay in the processor's cache
CHECKPOINT_INTERVAL = 12  # items between two checkpoints
FAMILY_LETTERS = 4
WINDOW_CORE = MAX_LENGTH // 2
WINDOW_MARGIN = MAX_LENGTH // 4
# Marks that do the same work are one word. The full-width forms are already folded by `normalise`.
SAME_MARKS = str.maketrans(
    dict.fromkeys("«»“”„‹›「」『』", '"') | dict.fromkeys("‘’`", "'") | dict.fromkeys("–—―", "-")
    | dict.fromkeys("。।۔", ".") | dict.fromkeys("、،", ",") | {"؟": "?", "؛": ";"}
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Window:
    """The part of a line that is aligned in one go. Links are kept only for the source words in its core."""

    line: int
    source: range
    target: range
    core: range


@dataclass(frozen=True, slots=True)
class CorpusSide:
    language: str
    forms: list[str]  # [word]
    counts: Floats  # [word]
    stem_of: Ints  # [word]
    family_of: Ints  # [word]: words that begin alike, which a stemmer often leaves apart
    is_mark: Floats  # [word]: 1 for punctuation
    text: Sentences  # a sentence a window


@dataclass(frozen=True, slots=True)
class Batch:
    """Neighbouring windows. Every tuple holds the source's value, then the target's."""

    windows: range
    cells: slice
    lengths: Ints  # [window, side]
    pair: Ints  # [cell]: which word pair
    token: tuple[Ints, Ints]  # [cell]: which token of the batch
    words: tuple[Ints, Ints]  # [token]

    def total(self, values: Floats, side: int) -> Floats:
        """For each token of a side, the sum over its cells."""
        return _totals(values, self.token[side], len(self.words[side]))

    def peak(self, values: Floats, side: int) -> Floats:
        return _peaks(values, self.token[side], len(self.words[side]))

    def spread(self, values: NDArray[Number], side: int) -> NDArray[Number]:
        """Each token's value on all its cells."""
        return values.take(self.token[side])

    def share(self, values: Floats, side: int) -> Floats:
        """Each cell's part of its token's total."""
        return values / self.spread(self.total(values, side) + 1e-30, side)

    def positions(self, side: int) -> Ints:
        """Where each token stands in its window."""
        lengths = self.lengths[:, side]
        positions: Ints = np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)
        return positions

    def shifted(self, values: Floats, source_step: int, target_step: int) -> Floats:
        """Each cell's neighbour's value; 0 beyond the edge of the window."""
        return _shifted(values, self.lengths, source_step, target_step)


@dataclass(frozen=True, slots=True)
class Corpus:
    sides: tuple[CorpusSide, CorpusSide]
    windows: list[Window]
    pairs: WordPairs

    def map_batches(self, function: Callable[[Batch], Result], checkpoint: Checkpoint) -> Iterator[Result]:
        starts = self.pairs.cell_starts
        cuts = np.unique([*np.searchsorted(starts, np.arange(0, starts[-1], BATCH_CELLS)), len(self.windows)])
        return map_with_checkpoints(
            lambda windows: function(self.batch(*windows)), list(pairwise(cuts.tolist())), checkpoint
        )

    def group_pairs(self, source_groups: Ints, target_groups: Ints) -> Ints:
        """[pair] a number that is equal for word pairs whose words are in the same groups."""
        keys = source_groups[self.pairs.source].astype(np.int64) << 32 | target_groups[self.pairs.target]
        return np.unique(keys, return_inverse=True)[1].astype(np.int32)

    def batch(self, first: int, last: int) -> Batch:
        source, target = (side.text for side in self.sides)
        cells = slice(self.pairs.cell_starts[first], self.pairs.cell_starts[last])
        tokens = slice(source.starts[first], source.starts[last]), slice(target.starts[first], target.starts[last])
        lengths = np.stack([np.diff(text.starts[first : last + 1]) for text in (source, target)], axis=1)
        words = source.words[tokens[0]], target.words[tokens[1]]
        pair = self.pairs.of_cell[cells].astype(np.intp)
        return Batch(range(first, last), cells, lengths, pair, _tokens_of_cells(lengths, len(pair)), words)


def map_with_checkpoints(
    function: Callable[[Item], Result], items: list[Item], checkpoint: Checkpoint
) -> Iterator[Result]:
    """Map over threads. The checkpoint stays on the caller's, where its database connection is."""
    for start in range(0, len(items), CHECKPOINT_INTERVAL):
        checkpoint()
        yield from in_parallel(function, items[start : start + CHECKPOINT_INTERVAL])


def build_corpus(source: Lines, target: Lines, languages: tuple[str, str]) -> Corpus:
    windows = [
        window
        for line, (left, right) in enumerate(zip(source, target, strict=True))
        for window in windows_over(line, len(left), len(right))
    ]
    sides = (
        _side([source[w.line][w.source.start : w.source.stop] for w in windows], languages[0]),
        _side([target[w.line][w.target.start : w.target.stop] for w in windows], languages[1]),
    )
    return Corpus(sides, windows, word_pairs(sides[0].text, sides[1].text))


def windows_over(line: int, source_length: int, target_length: int) -> Iterator[Window]:
    """A long pair is covered by overlapping windows along its diagonal, so that its cost grows only linearly."""
    longest = max(source_length, target_length)
    if not source_length or not target_length:
        return
    if longest <= MAX_LENGTH:
        yield Window(line, range(source_length), range(target_length), range(source_length))
        return

    def scaled(start: int, stop: int, length: int) -> range:
        return range(max(start, 0) * length // longest, min(stop, longest) * length // longest)

    for start in range(0, longest, WINDOW_CORE):
        wide = start - WINDOW_MARGIN, start + WINDOW_CORE + WINDOW_MARGIN
        core, target = scaled(start, start + WINDOW_CORE, source_length), scaled(*wide, target_length)
        if core and target:
            yield Window(line, scaled(*wide, source_length), target, core)


def word_form(token: str, language: str) -> str:
    return normalise(token, language).translate(SAME_MARKS)


def word_stems(forms: list[str], language: str) -> list[str]:
    """Where Snowball has no stemmer, the first letters of the dictionary form do better than those of the word."""
    return stems(forms if has_stemmer(language) else [lemma.lower() for lemma in lemmas(forms, language)], language)


def _side(lines: Lines, language: str) -> CorpusSide:
    numbers: dict[str, int] = {}
    spellings = dict.fromkeys(token for line in lines for token in line)
    number_of = {token: numbers.setdefault(word_form(token, language), len(numbers)) for token in spellings}
    text = Sentences.of([[number_of[token] for token in line] for line in lines])
    forms = list(numbers)
    roots: dict[str, int] = {}
    stem_of = np.array([roots.setdefault(stem, len(roots)) for stem in word_stems(forms, language)], np.int32)
    families: dict[str, int] = {}
    beginnings = [root[: 1 if UNSPACED.match(root) else FAMILY_LETTERS] for root in roots]
    family_of = np.array([families.setdefault(each, len(families)) for each in beginnings], np.int32)[stem_of]
    is_mark = np.array([WORD.search(form) is None for form in forms], np.float32)
    return CorpusSide(language, forms, np.bincount(text.words).astype(np.float32), stem_of, family_of, is_mark, text)


@kernel
def _tokens_of_cells(lengths: Ints, count: int) -> tuple[Ints, Ints]:
    source, target = np.empty(count, np.intp), np.empty(count, np.intp)
    cell, row, first_column = 0, 0, 0
    for window in range(len(lengths)):
        for _ in range(lengths[window, 0]):
            for column in range(lengths[window, 1]):
                source[cell], target[cell] = row, first_column + column
                cell += 1
            row += 1
        first_column += lengths[window, 1]
    return source, target


@kernel
def _totals(values: Floats, groups: Ints, count: int) -> Floats:
    totals = np.zeros(count, np.float32)
    for cell in range(len(values)):
        totals[groups[cell]] += values[cell]
    return totals


@kernel
def _peaks(values: Floats, groups: Ints, count: int) -> Floats:
    peaks = np.full(count, -np.inf, np.float32)
    for cell in range(len(values)):
        if values[cell] > peaks[groups[cell]]:
            peaks[groups[cell]] = values[cell]
    return peaks


@kernel
def _shifted(values: Floats, lengths: Ints, source_step: int, target_step: int) -> Floats:
    shifted, first = np.zeros_like(values), 0
    for window in range(len(lengths)):
        rows, columns = lengths[window, 0], lengths[window, 1]
        start, stop = max(0, -target_step), min(columns, columns - target_step)
        for row in range(max(0, -source_step), min(rows, rows - source_step)):
            here = shifted[first + row * columns + start :]
            there = values[first + (row + source_step) * columns + start + target_step :]
            for column in range(stop - start):
                here[column] = there[column]
        first += rows * columns
    return shifted
