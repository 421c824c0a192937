"""Finds a part of a translation in the original by its words: names, cognates, and pairs learnt from sure links."""

import math
import unicodedata
from collections.abc import Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np
import regex
from scipy import sparse

from alignment.numeric.kernels import Floats, Ints
from alignment.types import Text

TILE = 600  # the length of text compared at a time, where a mean sentence is 100
MAX_TILES = 30  # of one part
MIN_TOGETHER, MIN_DICE = 3, 0.4  # for two words to count as translations
STEP_COSTS = (1.0, 0.0, 0.5, 1.0)  # of passing 0 to 3 tiles of the original for one of the translation
MAX_FIT = 4.0  # standard deviations; one shared name must not decide
_ACCENTS = regex.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")
_STEM = regex.compile(r"\p{Han}|(?<![\w--\p{Han}])[\w--\p{Han}]{3,5}", regex.V1)


class Place(NamedTuple):
    margin: float  # over the best other place, in standard deviations
    span: range  # sentences of the original


class WordFinder:
    def __init__(self, source: Text, target: Text, ends: tuple[Floats, Floats], links: Sequence[Ints]) -> None:
        """`ends` are both texts' running lengths, on one scale. `links` are [link, (target, source)] sentences."""
        source_words, target_words = _count_words(source, target)
        pairs = np.concatenate([np.zeros((0, 2), np.int64), *links])
        self.translated = target_words + target_words @ _lexicon(target_words[pairs[:, 0]], source_words[pairs[:, 1]])
        self.source_tiles = (ends[0][:-1] // TILE).astype(int)
        self.target_ends = ends[1]
        tiles = _by_tile(source_words, self.source_tiles)
        spread = tiles.sum(axis=0)
        self.weights = np.log((tiles.shape[0] + 1) / (spread + 1)) ** 2
        norms = np.sqrt(tiles @ self.weights)
        self.tiles = (sparse.diags_array(1 / (norms + norms.mean() + 1e-9)) @ tiles).T.tocsr()

    def place(self, part: range, taken: Sequence[range] = ()) -> Place:
        numbers = ((self.target_ends[part.start : part.stop] - self.target_ends[part.start]) // TILE).astype(int)
        rows = _by_tile(self.translated[part.start : part.stop], numbers)[:MAX_TILES]
        fits = (rows.multiply(self.weights).tocsr() @ self.tiles).toarray()
        fits = ((fits - fits.mean(axis=1, keepdims=True)) / (fits.std(axis=1, keepdims=True) + 1e-9)).clip(max=MAX_FIT)
        for span in taken:
            fits[:, self.source_tiles[span.start : span.stop]] = -MAX_FIT
        # The best path of tiles that ends at each tile of the original, and where that path starts.
        columns = np.arange(fits.shape[1])
        scores, starts = fits[0], columns
        for row in fits[1:]:
            before = (columns - np.arange(len(STEP_COSTS))[:, None]).clip(0)
            choices = scores[before] - np.array(STEP_COSTS)[:, None]
            scores, starts = choices.max(axis=0) + row, starts[before[choices.argmax(axis=0), columns]]
        last = int(scores.argmax())
        others = scores[(columns < starts[last]) | (starts > last)]
        margin = (scores[last] - others.max(initial=0)) / math.sqrt(len(fits))
        start, stop = np.searchsorted(self.source_tiles, [starts[last], last + 1 + numbers[-1] + 1 - len(fits)])
        return Place(float(margin), range(int(start), int(stop)))


def _count_words(*texts: Text) -> list[sparse.csr_array]:
    """[sentence, stem] for each text. A stem spelt alike in both has one column."""
    ids: dict[str, int] = {}

    @cache
    def stems(word: str) -> list[int]:
        letters = _ACCENTS.sub("", unicodedata.normalize("NFKD", word.casefold()))
        return [ids.setdefault(stem, len(ids)) for stem in _STEM.findall(letters)]

    found = [
        [dict.fromkeys(chain.from_iterable(map(stems, line.split()))) for line in text.sentences] for text in texts
    ]
    counts = []
    for rows in found:
        columns, bounds = np.array([n for row in rows for n in row], int), np.cumsum([0, *map(len, rows)])
        counts.append(sparse.csr_array((np.ones(len(columns)), columns, bounds), shape=(len(rows), len(ids) + 1)))
    return counts


def _lexicon(target: sparse.csr_array, source: sparse.csr_array) -> sparse.csr_array:
    """[target stem, source stem], from the words of paired sentences."""
    together = (target.T @ source).tocoo()
    dice = 2 * together.data / (target.sum(axis=0)[together.row] + source.sum(axis=0)[together.col])
    kept = (together.data >= MIN_TOGETHER) & (dice >= MIN_DICE)
    return sparse.csr_array((dice[kept], (together.row[kept], together.col[kept])), shape=together.shape)


def _by_tile(words: sparse.csr_array, tiles: Ints) -> sparse.csr_array:
    counts = sparse.csr_array((np.ones(len(tiles)), (tiles, np.arange(len(tiles))))) @ words
    present: sparse.csr_array = counts.minimum(1)
    return present
