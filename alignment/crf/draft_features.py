"""Every link that a band allows, with the few features that are cheap enough to compute for all of them.

A null link has none and scores zero, so a pair's score is its log odds against leaving its sentences alone.
"""

import math

import numpy as np

from alignment.bitext import Bitext
from alignment.evidence.lexicon import Lexicon
from alignment.evidence.matches import TRUST, Matches, find_matches
from alignment.kernels import Bools, Floats, Ints, kernel, prefix_sums
from alignment.punctuation import Trait
from alignment.search.band import Band, Cells
from alignment.search.lattice import Edges

# A link with n sentences on one side has at most WIDEST[n] on the other.
WIDEST = (1, 7, 5, 4, 4, 2, 1, 1)
LONGEST = len(WIDEST) - 1
SHAPES = tuple((short, long) for short in range(1, LONGEST + 1) for long in range(short, WIDEST[short] + 1))
NAMES = (
    "words",
    "words_per_token",
    "length_surprise",
    "length_ratio",
    "log_length",
    "question_differs",
    "exclamation_differs",
    "speech_differs",
    "weak_joins",
    "paragraph_joins",
    "paragraph_differs",
    "sentence_log_lengths",
    "length",
)
_FEATURES = len(NAMES)
_QUESTION, _EXCLAMATION, _SPEECH = int(Trait.QUESTION), int(Trait.EXCLAMATION), int(Trait.OPENS_SPEECH)
_WEAK_END, _LOWER_START, _PARAGRAPH = int(Trait.WEAK_END), int(Trait.LOWER_START), int(Trait.PARAGRAPH)

_SHAPE_NUMBERS = np.full((LONGEST + 1, LONGEST + 1), len(SHAPES))
for _number, _shape in enumerate(SHAPES):
    _SHAPE_NUMBERS[_shape] = _SHAPE_NUMBERS[_shape[::-1]] = _number


def shape_numbers(edges: Edges) -> Ints:
    """Places in SHAPES, and one past its end for a null link."""
    return _SHAPE_NUMBERS[edges.sizes[:, 0], edges.sizes[:, 1]]


def describe_band(
    bitext: Bitext, lexicon: Lexicon, spread: float, pairable: Bools, band: Band, first: int, stop: int
) -> tuple[Edges, Floats]:
    """The edges that start in these rows, in lattice order, and their [edge, name] features."""
    cells = band.cells(min(first, bitext.split - 1), stop + LONGEST)
    gains = _word_gains(
        bitext.starts, bitext.split, lexicon.known, pairable, cells, find_matches(bitext, lexicon, cells)
    )
    log_lengths = prefix_sums(np.log((np.diff(bitext.offsets) + 5) / 80))
    starts, sizes, features = _describe(bitext, log_lengths, spread, pairable, band, cells, gains, first, stop)
    return Edges(starts, sizes), features


@kernel
def length_surprise(source: float, target: float, spread: float) -> float:
    """Heavy-tailed, since translators cut and add clauses."""
    mean = (source + target) / 2
    return math.log1p((source - target) ** 2 / (spread * (mean + 12 + mean * mean / 250)) / 3)


@kernel
def _word_gains(starts: Ints, split: int, known: Floats, pairable: Bools, cells: Cells, matches: Matches) -> Floats:
    """[cell, side, n - 1]: the log likelihood ratio of that side's sentence, given n of the other's from here on."""
    first, low, high, rows = cells
    cell_starts, tokens, ratios = matches
    gains = np.zeros((rows[-1], 2, LONGEST), np.float32)
    support = np.zeros(len(known), np.float32)
    known_in = np.zeros(len(starts) - 1)
    for side in range(2):
        for sentence in range(split + low[0], split + high[-1]) if side else range(first, first + len(low)):
            for token in range(starts[sentence], starts[sentence + 1]):
                known_in[sentence] += known[token]
    for row in range(len(low)):
        for column in range(low[row], high[row]):
            for side in range(2 if pairable[first + row] and pairable[split + column] else 0):
                own, given = (split + column, first + row) if side else (first + row, split + column)
                expected = 0.0
                for size in range(LONGEST):
                    i, j = (row + size, column) if side else (row, column + size)
                    if i >= len(low) or j < low[i] or j >= high[i]:
                        break
                    cell = rows[i] + j - low[i]
                    for match in range(cell_starts[cell], cell_starts[cell + 1]):
                        support[tokens[match, side]] += ratios[match, side]
                    count = starts[given + size + 1] - starts[given] + 1.0
                    expected += known_in[given + size]
                    chance, weight, product, gain = 1 - TRUST * expected / count, TRUST / count, 1.0, 0.0
                    for token in range(starts[own], starts[own + 1]):
                        product *= chance + weight * support[token]
                        if not 1e-200 < product < 1e200:
                            product, gain = 1.0, gain + math.log(product)
                    gains[rows[row] + column - low[row], side, size] = gain + math.log(product)
                for token in range(starts[own], starts[own + 1]):
                    support[token] = 0.0
    return gains


@kernel
def _describe(
    bitext: Bitext,
    log_lengths: Floats,
    spread: float,
    pairable: Bools,
    band: Band,
    cells: Cells,
    gains: Floats,
    first: int,
    stop: int,
) -> tuple[Ints, Ints, Floats]:
    split, offsets, traits, tokens = bitext.split, bitext.offsets, bitext.traits, bitext.starts
    low, high = band
    room = 0
    for i in range(first, stop):
        room += (high[i] - low[i]) * 2 * len(SHAPES)
    starts, sizes = np.empty((room, 2), np.int32), np.empty((room, 2), np.int32)
    features, count = np.zeros((room, _FEATURES), np.float32), 0
    for i in range(first, stop):
        for j in range(low[i], high[i]):
            for a in range(min(LONGEST, split - i) + 1):
                if j < low[i + a]:
                    break
                for b in range(0 if a <= 1 else 1, min(WIDEST[a], high[i] - 1 - j) + 1):
                    t = split + j
                    source, target = offsets[i + a] - offsets[i], offsets[t + b] - offsets[t]
                    if a + b == 0 or (a + b > 3 and max(source, target) > 3 * min(source, target) + 40):
                        continue
                    if a and b and not (pairable[i] and pairable[t] and pairable[i + a - 1] and pairable[t + b - 1]):
                        break
                    starts[count, 0], starts[count, 1], sizes[count, 0], sizes[count, 1] = i, j, a, b
                    count += 1
                    row = count - 1
                    if a == 0 or b == 0:
                        continue
                    gain = weak = paragraphs = 0.0
                    for step in range(a):
                        at = i + step - cells.first
                        gain += gains[cells.starts[at] + j - cells.low[at], 0, b - 1]
                    for step in range(b):
                        at = i - cells.first
                        gain += gains[cells.starts[at] + j + step - cells.low[at], 1, a - 1]
                    for step in range(1, a + b - 1):
                        join = i + step if step < a else t + step - a + 1
                        weak += max(traits[join - 1, _WEAK_END], traits[join, _LOWER_START])
                        paragraphs += traits[join, _PARAGRAPH]
                    features[row, 0] = gain / 10
                    features[row, 1] = gain / (tokens[i + a] - tokens[i] + tokens[t + b] - tokens[t] + 6)
                    features[row, 2] = length_surprise(source, target, spread)
                    features[row, 3] = abs(source - target) / (source + target + 20)
                    features[row, 4] = math.log((source + target + 10) / 160)
                    features[row, 5] = abs(traits[i + a - 1, _QUESTION] - traits[t + b - 1, _QUESTION])
                    features[row, 6] = abs(traits[i + a - 1, _EXCLAMATION] - traits[t + b - 1, _EXCLAMATION])
                    features[row, 7] = abs(traits[i, _SPEECH] - traits[t, _SPEECH])
                    features[row, 8], features[row, 9] = weak, paragraphs
                    features[row, 10] = abs(traits[i, _PARAGRAPH] - traits[t, _PARAGRAPH])
                    features[row, 11] = log_lengths[i + a] - log_lengths[i] + log_lengths[t + b] - log_lengths[t]
                    features[row, 12] = (source + target) / 100
    return starts[:count], sizes[:count], features[:count]
