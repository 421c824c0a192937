"""Vectors for a book's vocabulary, and each word's nearest words in the other language."""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, Ints, in_parallel, kernel
from alignment.text.bitext import Bitext, Vocabulary
from alignment.text.encoder import IN_LATIN, Encoder

DIMENSIONS = 256
WHITENING = 0.35  # the power of each direction's variance that is divided out
# Encoding is the largest cost of aligning. A side's commonest words are encoded, and more only if they recur.
MIN_WORDS, MAX_WORDS = 4000, 8000
# Between two languages in Latin letters, spelling finds the rare words, and the default method gains nothing by more.
MAX_WORDS_IN_LATIN = 1800
NEIGHBOURS = 10
# A word's weight in a sentence vector is log(1 + COMMON_RATE / its rate). MIN_RATE caps the weight of rare words.
COMMON_RATE, MIN_RATE = 0.02, 1e-4
_BATCH = 900


@dataclass(frozen=True)
class Space:
    """Centres each language's vectors, and partly whitens them, so that cosines compare meaning across languages."""

    centres: Floats  # [side, encoder dimension]
    projection: Floats  # [encoder dimension, dimension]

    @classmethod
    def fit(cls, source: Floats, target: Floats) -> "Space":
        centres = np.stack([source.mean(axis=0), target.mean(axis=0)])
        centred = unit_rows(np.concatenate([source - centres[0], target - centres[1]]))
        variances, directions = np.linalg.eigh(centred.T @ centred / len(centred))
        # The floor keeps a tiny vocabulary, whose variances are mostly noise, from being whitened flat.
        variances = variances[-DIMENSIONS:].clip(0) + 1 / len(centred)
        return cls(centres, (directions[:, -DIMENSIONS:] / variances**WHITENING).astype(np.float32))

    def place(self, vectors: Floats, side: int) -> Floats:
        return unit_rows((vectors - self.centres[side]) @ self.projection)


def unit_rows(vectors: Floats) -> Floats:
    lengths: Floats = np.linalg.norm(vectors, axis=1, keepdims=True)
    return vectors / (lengths + np.float32(1e-9))


@dataclass(frozen=True)
class KnownVectors:
    """The vectors that aligning a book's sentences left, so that linking its words need not encode those again."""

    space: Space
    rows: list[dict[str, int]]  # for each side, by stem
    vectors: Ints  # [row, dimension], at any scale


def embed(vocabulary: Vocabulary, encoder: Encoder, thorough: bool = False) -> tuple[Floats, Space]:
    """A unit vector for each word, or zero for the rarest of a large vocabulary, as [word, dimension]."""
    chosen, encoded = [], []
    most = MAX_WORDS_IN_LATIN if IN_LATIN.issuperset(vocabulary.languages) and not thorough else MAX_WORDS
    for side in (0, 1):
        words = vocabulary.side(side)
        counts = vocabulary.counts[words]
        order = np.lexsort((np.array([len(form) for form in vocabulary.forms[words]]), -counts))
        numbers = words.start + order[: min(max((counts > 1).sum(), MIN_WORDS), most)]
        forms = [vocabulary.forms[number] for number in numbers]
        batches = [forms[start : start + _BATCH] for start in range(0, len(forms) or 1, _BATCH)]
        chosen.append(numbers)
        encoded.append(np.concatenate(in_parallel(encoder.encode, batches)))
    space = Space.fit(*encoded)
    vectors = np.zeros((len(vocabulary.stems), space.projection.shape[1]), dtype=np.float32)
    for side in (0, 1):
        vectors[chosen[side]] = space.place(encoded[side], side)
    return vectors, space


@dataclass(frozen=True)
class Neighbours:
    words: Ints  # [word, rank] in the other language
    cosines: Floats  # [word, rank], falling; zero where there is no neighbour


def find_neighbours(vectors: Floats, split: int) -> Neighbours:
    """Each word's nearest words in the other language. The first `split` vectors are the source's."""
    known = np.flatnonzero(vectors.any(axis=1))
    rows, columns = known[known < split], known[known >= split]
    others = np.ascontiguousarray(vectors[columns].T)
    found = Neighbours(np.zeros((len(vectors), NEIGHBOURS), np.int64), np.zeros((len(vectors), NEIGHBOURS), np.float32))
    batches = [rows[start : start + _BATCH] for start in range(0, len(rows), _BATCH)]
    for start in range(0, len(batches), 2):
        pair = batches[start : start + 2]
        for batch, cosines in zip(pair, in_parallel(lambda batch: vectors[batch] @ others, pair), strict=True):
            _keep_nearest(cosines, batch, columns, found.words, found.cosines)
    return found


@kernel
def _keep_nearest(cosines: Floats, rows: Ints, columns: Ints, words: Ints, best: Floats) -> None:
    """Merges a block of [row, column] cosines into the sorted neighbours of both its rows and its columns."""
    floors = np.empty(len(columns), np.float32)
    for column in range(len(columns)):
        floors[column] = best[columns[column], -1]
    for row in range(len(rows)):
        floor = best[rows[row], -1]
        for column in range(len(columns)):
            cosine = cosines[row, column]
            if cosine > floor:
                floor = _insert(words, best, rows[row], columns[column], cosine)
            if cosine > floors[column]:
                floors[column] = _insert(words, best, columns[column], rows[row], cosine)


@kernel
def _insert(words: Ints, best: Floats, word: int, neighbour: int, cosine: float) -> float:
    """Puts a neighbour into a word's sorted list. Returns the lowest cosine that is now in the list."""
    rank = best.shape[1] - 1
    while rank and best[word, rank - 1] < cosine:
        words[word, rank], best[word, rank] = words[word, rank - 1], best[word, rank - 1]
        rank -= 1
    words[word, rank], best[word, rank] = neighbour, cosine
    floor: float = best[word, -1]
    return floor


def sentence_vectors(bitext: Bitext, vectors: Floats, rates: Floats) -> Floats:
    """Sums of word vectors, in which common words count for little. Returns [sentence, dimension]."""
    weights = np.log1p(COMMON_RATE / np.maximum(rates, MIN_RATE)).astype(np.float32)
    return _weighted_sums(bitext.starts, bitext.words, vectors, weights)


@kernel
def _weighted_sums(starts: Ints, words: Ints, vectors: Floats, weights: Floats) -> Floats:
    sums = np.zeros((len(starts) - 1, vectors.shape[1]), np.float32)
    for sentence in range(len(sums)):
        for word in words[starts[sentence] : starts[sentence + 1]]:
            weight = weights[word]
            for dimension in range(vectors.shape[1]):
                sums[sentence, dimension] += weight * vectors[word, dimension]
    return sums
