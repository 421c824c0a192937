"""Every link that a band allows, with the few features that are cheap enough to compute for all of them.

A null link has none and scores zero, so a pair's score is its log odds against leaving its sentences alone.
"""

import math
from typing import TypeVar

import numpy as np

from alignment.lexical.lexicon import Lexicon
from alignment.lexical.matches import TRUST, Matches, find_matches
from alignment.numeric.kernels import Bools, Floats, Ints, kernel, prefix_sums
from alignment.search.band import Band, Cells
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.text.punctuation import Trait

# A link with n sentences on one side has at most WIDEST[n] on the other.
WIDEST = (1, 7, 5, 4, 4, 2, 1, 1)
LONGEST = len(WIDEST) - 1
SHAPES = tuple((short, long) for short in range(1, LONGEST + 1) for long in range(short, WIDEST[short] + 1))
MAX_UNEVEN = 2.5  # how many times longer one side of a large link may be
NAMES = (
    "words",
    "words_per_token",
    "known_words",  # where the lexicon knows no word, its silence should not be held against a pair
    "known_share",
    "length_surprise",  # heavy-tailed, since translators cut and add clauses
    "length_ratio",
    "length",
    "log_length",
    "sentence_log_lengths",
    "clauses_differ",
    "quotes_differ",
    "both_questions",
    "question_differs",
    "exclamation_differs",
    "speech_differs",
    "weak_joins",
    "paragraph_joins",
    "both_paragraphs",
    "paragraph_differs",
)
Length = TypeVar("Length", float, Floats)

_LOG_LENGTH, _KNOWN, _CLAUSES, _QUOTES = range(4)
_FEATURES = len(NAMES)
_QUESTION, _EXCLAMATION, _SPEECH = int(Trait.QUESTION), int(Trait.EXCLAMATION), int(Trait.OPENS_SPEECH)
_WEAK_END, _LOWER_START, _PARAGRAPH = int(Trait.WEAK_END), int(Trait.LOWER_START), int(Trait.PARAGRAPH)

_SHAPE_NUMBERS = np.full((LONGEST + 1, LONGEST + 1), len(SHAPES))
for _number, _shape in enumerate(SHAPES):
    _SHAPE_NUMBERS[_shape] = _SHAPE_NUMBERS[_shape[::-1]] = _number


def shape_numbers(edges: Edges) -> Ints:
    """Places in SHAPES, and one past its end for a null link."""
    return _SHAPE_NUMBERS[edges.sizes[:, 0], edges.sizes[:, 1]]


class BandFeatureExtractor:
    def __init__(self, bitext: Bitext, lexicon: Lexicon, spread: float, pairable: Bools) -> None:
        self.bitext, self.lexicon, self.spread, self.pairable = bitext, lexicon, spread, pairable
        totals = (
            prefix_sums(np.log((np.diff(bitext.boundaries) + 5) / 80)),
            prefix_sums(lexicon.known)[bitext.starts],
            prefix_sums(bitext.pauses > 0)[bitext.starts],
            prefix_sums(bitext.traits[:, Trait.QUOTES]),
        )
        self.totals = np.stack(totals, axis=1)  # [sentence + 1, column], of all the sentences before

    def describe(self, band: Band, first: int, stop: int) -> tuple[Edges, Floats]:
        """The edges that start in these rows, in lattice order, and their [edge, name] features."""
        bitext = self.bitext
        cells = band.cells(min(first, bitext.split - 1), stop + LONGEST)
        matches = find_matches(bitext, self.lexicon, cells)
        gains = _word_gains(bitext.starts, bitext.split, self.totals, self.pairable, cells, matches)
        starts, sizes = _allowed_edges(bitext.boundaries, bitext.split, self.pairable, band, first, stop)
        return Edges(starts, sizes), _describe(bitext, self.totals, self.spread, cells, gains, starts, sizes)


@kernel
def _word_gains(starts: Ints, split: int, totals: Floats, pairable: Bools, cells: Cells, matches: Matches) -> Floats:
    """[cell, side, n - 1]: the log likelihood ratio of that side's sentence, given n of the other's from here on."""
    first, low, high, rows = cells
    cell_starts, tokens, ratios = matches
    gains = np.zeros((rows[-1], 2, LONGEST), np.float32)
    support = np.empty(starts[-1], np.float32)
    for row in range(len(low)):
        for column in range(low[row], high[row]):
            for side in range(2 if pairable[first + row] and pairable[split + column] else 0):
                own, given = (split + column, first + row) if side else (first + row, split + column)
                for token in range(starts[own], starts[own + 1]):
                    support[token] = 0.0
                for size in range(LONGEST):
                    i, j = (row + size, column) if side else (row, column + size)
                    if i >= len(low) or j < low[i] or j >= high[i]:
                        break
                    cell = rows[i] + j - low[i]
                    for match in range(cell_starts[cell], cell_starts[cell + 1]):
                        support[tokens[match, side]] += ratios[match, side]
                    weight = TRUST / (starts[given + size + 1] - starts[given] + 1.0)
                    chance = 1 - weight * (totals[given + size + 1, _KNOWN] - totals[given, _KNOWN])
                    product, gain = 1.0, 0.0
                    for token in range(starts[own], starts[own + 1]):
                        product *= chance + weight * support[token]
                        if not 1e-200 < product < 1e200:
                            product, gain = 1.0, gain + math.log(product)
                    gains[rows[row] + column - low[row], side, size] = gain + math.log(product)
    return gains


@kernel
def _allowed_edges(
    boundaries: Floats, split: int, pairable: Bools, band: Band, first: int, stop: int
) -> tuple[Ints, Ints]:
    low, high = band
    room = count = 0
    for i in range(first, stop):
        room += (high[i] - low[i]) * 2 * len(SHAPES)
    starts, sizes = np.empty((room, 2), np.int32), np.empty((room, 2), np.int32)
    for i in range(first, stop):
        for j in range(low[i], high[i]):
            for a in range(min(LONGEST, split - i) + 1):
                if j < low[i + a]:
                    break
                for b in range(0 if a == 1 else 1, min(WIDEST[a], high[i] - 1 - j) + 1):
                    t = split + j
                    if a and b and not (pairable[i] and pairable[t] and pairable[i + a - 1] and pairable[t + b - 1]):
                        break
                    source, target = boundaries[i + a] - boundaries[i], boundaries[t + b] - boundaries[t]
                    if a + b <= 3 or max(source, target) <= MAX_UNEVEN * min(source, target) + 40:
                        starts[count, 0], starts[count, 1], sizes[count, 0], sizes[count, 1] = i, j, a, b
                        count += 1
    return starts[:count], sizes[:count]


@kernel
def _describe(
    bitext: Bitext, totals: Floats, spread: float, cells: Cells, gains: Floats, starts: Ints, sizes: Ints
) -> Floats:
    split, boundaries, traits, tokens = bitext.split, bitext.boundaries, bitext.traits, bitext.starts
    first, low, _, rows = cells
    features = np.zeros((len(starts), _FEATURES), np.float32)
    for edge in range(len(starts)):
        i, j, a, b = starts[edge, 0], starts[edge, 1], sizes[edge, 0], sizes[edge, 1]
        if a == 0 or b == 0:
            continue
        t, gain, weak, paragraphs = split + j, 0.0, 0.0, 0.0
        for step in range(a):
            gain += gains[rows[i + step - first] + j - low[i + step - first], 0, b - 1]
        for step in range(b):
            gain += gains[rows[i - first] + j + step - low[i - first], 1, a - 1]
        for step in range(1, a + b - 1):
            join = i + step if step < a else t + step - a + 1
            weak += max(traits[join - 1, _WEAK_END], traits[join, _LOWER_START])
            paragraphs += traits[join, _PARAGRAPH]
        source, target = boundaries[i + a] - boundaries[i], boundaries[t + b] - boundaries[t]
        mean, words = (source + target) / 2, tokens[i + a] - tokens[i] + tokens[t + b] - tokens[t] + 6
        known = totals[i + a, _KNOWN] - totals[i, _KNOWN] + totals[t + b, _KNOWN] - totals[t, _KNOWN]
        clauses = totals[i + a, _CLAUSES] - totals[i, _CLAUSES], totals[t + b, _CLAUSES] - totals[t, _CLAUSES]
        quotes = totals[i + a, _QUOTES] - totals[i, _QUOTES], totals[t + b, _QUOTES] - totals[t, _QUOTES]
        logs = totals[i + a, _LOG_LENGTH] - totals[i, _LOG_LENGTH] + totals[t + b, _LOG_LENGTH] - totals[t, _LOG_LENGTH]
        questions = traits[i + a - 1, _QUESTION], traits[t + b - 1, _QUESTION]
        values = (
            gain / 10,
            gain / words,
            known / 10,
            known / words,
            math.log(1 + (source - target) ** 2 / (3 * spread * length_variance(mean))),
            abs(source - target) / (2 * mean + 20),
            mean / 50,
            math.log((mean + 5) / 80),
            logs,
            abs(clauses[0] - clauses[1]) / math.sqrt(clauses[0] + clauses[1] + 1),
            min(abs(quotes[0] - quotes[1]), 2.0),
            1.0 * min(questions),
            1.0 * abs(questions[0] - questions[1]),
            1.0 * abs(traits[i + a - 1, _EXCLAMATION] - traits[t + b - 1, _EXCLAMATION]),
            1.0 * abs(traits[i, _SPEECH] - traits[t, _SPEECH]),
            weak,
            paragraphs,
            1.0 * min(traits[i, _PARAGRAPH], traits[t, _PARAGRAPH]),
            1.0 * abs(traits[i, _PARAGRAPH] - traits[t, _PARAGRAPH]),
        )
        for column in range(_FEATURES):
            features[edge, column] = values[column]
    return features


@kernel
def length_variance(length: Length) -> Length:
    """How far the lengths of a pair stray from each other, up to the book's own factor."""
    return length + 12 + length * length / 250
