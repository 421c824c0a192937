"""Lists every link that a band allows, and computes the features that are cheap enough for all of them.

A null link has no features and scores zero, so a pair's score is its log odds against leaving its sentences unpaired.
In the kernels a link starts at source sentence i and target sentence j (t in the bitext's numbering), and has a source
and b target sentences.
"""

import math
from enum import auto
from typing import TypeVar

import numpy as np

from alignment.lexical.lexicon import Lexicon
from alignment.lexical.matches import TRUST, Matches, find_matches
from alignment.methods.crf.columns import Column
from alignment.numeric.kernels import Bools, Floats, Ints, kernel, prefix_sums
from alignment.search.band import Band, Cells
from alignment.search.lattice import Edges
from alignment.text.bitext import WORD_LENGTH, Bitext
from alignment.text.punctuation import Trait

# A link with n sentences on one side has at most WIDEST[n] on the other.
WIDEST = (1, 7, 5, 4, 4, 2, 1, 1)
MAX_LINK_SIZE = len(WIDEST) - 1  # sentences on one side
SHAPES = tuple((short, long) for short in range(1, MAX_LINK_SIZE + 1) for long in range(short, WIDEST[short] + 1))
# A link of four sentences or more is tried only if its longer side is at most ratio * shorter + slack.
MAX_LENGTH_RATIO, LENGTH_SLACK = 2.5, 8 * WORD_LENGTH

# Added to a length or a count before a log or a division, so that very short sentences give no extreme values.
LENGTH_SMOOTHING, RATIO_SMOOTHING, TOKEN_SMOOTHING = WORD_LENGTH, 4 * WORD_LENGTH, 6
# These only bring features to about 1, since training puts the same penalty on every weight.
TYPICAL_LENGTH, LENGTH_UNIT, WORDS_UNIT = 16 * WORD_LENGTH, 10 * WORD_LENGTH, 10
LENGTH_DEGREES_OF_FREEDOM = 3  # of a Student's t: heavy tails, since translators cut and add clauses
MIN_LENGTH_VARIANCE = 12  # even a one-word sentence can be translated by a longer or shorter word
LONG_PAIR = 50 * WORD_LENGTH  # beyond this length, differences grow with the length rather than with its root
MAX_QUOTES_DIFFERENCE = 2.0  # one quotation; languages mark speech too differently for more to count


class DraftFeature(Column):
    """The draft model's features of a pair. `_pair_features` computes them."""

    WORDS = auto()  # the log likelihood ratio of each side's words given the other side
    WORDS_PER_TOKEN = auto()
    KNOWN_WORDS = auto()  # tokens that the lexicon could translate: with few, a lack of matches means little
    KNOWN_SHARE = auto()
    LENGTH_SURPRISE = auto()  # the negative log density of the difference of the sides' lengths
    LENGTH_RATIO = auto()  # the difference of the sides' lengths over their sum
    LENGTH = auto()  # the mean of the sides' lengths
    LOG_LENGTH = auto()
    SENTENCE_LOG_LENGTHS = auto()  # summed over the link's sentences
    CLAUSES_DIFFER = auto()  # in the number of pauses
    QUOTES_DIFFER = auto()
    BOTH_QUESTIONS = auto()  # this and the next two compare the last sentences
    QUESTION_DIFFERS = auto()
    EXCLAMATION_DIFFERS = auto()
    SPEECH_DIFFERS = auto()  # only one side opens with speech
    WEAK_JOINS = auto()  # sentence breaks inside the link that follow a weak mark or precede lower case
    PARAGRAPH_JOINS = auto()  # paragraph breaks inside the link
    BOTH_PARAGRAPHS = auto()  # both sides start a paragraph
    PARAGRAPH_DIFFERS = auto()


NAMES = tuple(feature.key for feature in DraftFeature)
Length = TypeVar("Length", float, Floats)

_LOG_LENGTH, _KNOWN, _CLAUSES, _QUOTES = _TOTALS = range(4)  # columns of `BandFeatureExtractor.totals`
_FEATURES = len(NAMES)
_QUESTION, _EXCLAMATION, _SPEECH = int(Trait.QUESTION), int(Trait.EXCLAMATION), int(Trait.OPENS_SPEECH)
_WEAK_END, _LOWER_START, _PARAGRAPH = int(Trait.WEAK_END), int(Trait.LOWER_START), int(Trait.PARAGRAPH)

_SHAPE_NUMBERS = np.full((MAX_LINK_SIZE + 1, MAX_LINK_SIZE + 1), len(SHAPES))
for _number, _shape in enumerate(SHAPES):
    _SHAPE_NUMBERS[_shape] = _SHAPE_NUMBERS[_shape[::-1]] = _number


def shape_numbers(edges: Edges) -> Ints:
    """The index in SHAPES of each link's shape, or len(SHAPES) for a null link. Returns [edge]."""
    return _SHAPE_NUMBERS[edges.sizes[:, 0], edges.sizes[:, 1]]


class BandFeatureExtractor:
    def __init__(self, bitext: Bitext, lexicon: Lexicon, spread: float, pairable: Bools) -> None:
        self.bitext, self.lexicon, self.spread, self.pairable = bitext, lexicon, spread, pairable
        self.totals = np.empty((len(bitext.starts), len(_TOTALS)))  # [sentence + 1, column] sums over earlier sentences
        log_lengths = np.log((np.diff(bitext.boundaries) + LENGTH_SMOOTHING) / TYPICAL_LENGTH)
        self.totals[:, _LOG_LENGTH] = prefix_sums(log_lengths)
        self.totals[:, _KNOWN] = prefix_sums(lexicon.known)[bitext.starts]
        self.totals[:, _CLAUSES] = prefix_sums(bitext.pauses > 0)[bitext.starts]
        self.totals[:, _QUOTES] = prefix_sums(bitext.traits[:, Trait.QUOTES])
        self.mixtures = _mixtures(bitext.starts, self.totals[:, _KNOWN])

    def describe(self, band: Band, first: int, stop: int, max_size: int = MAX_LINK_SIZE) -> tuple[Edges, Floats]:
        """The links that start in rows `first` to `stop`, in lattice order, and their features [edge, DraftFeature]."""
        bitext = self.bitext
        cells = band.cells(min(first, bitext.split - 1), stop + max_size)
        matches = find_matches(bitext, self.lexicon, cells)
        gains = _word_gains(bitext.starts, bitext.split, self.mixtures, self.pairable, cells, matches, max_size)
        starts, sizes = np.empty((2, int((band.high - band.low)[first:stop].sum()) * 2 * len(SHAPES), 2), np.int32)
        count = _allowed_edges(
            bitext.boundaries, bitext.split, self.pairable, band, first, stop, max_size, starts, sizes
        )
        starts, sizes = starts[:count], sizes[:count]
        return Edges(starts, sizes), _pair_features(bitext, self.totals, self.spread, cells, gains, starts, sizes)


def _mixtures(starts: Ints, known: Floats) -> Floats:
    """Given n sentences, a token's likelihood ratio is `chance * (1 + weight * its summed match ratios)`.

    Returns [first sentence, n - 1, (log chance, weight)]. `known` holds prefix sums by sentence.
    """
    first = np.arange(len(starts) - 1)[:, None]
    stop = np.minimum(first + np.arange(1, MAX_LINK_SIZE + 1), len(starts) - 1)
    share = TRUST / (starts[stop] - starts[first] + 1.0)
    chance = 1 - share * (known[stop] - known[first])
    return np.stack([np.log(chance), share / chance], axis=2)


@kernel
def _word_gains(
    starts: Ints, split: int, mixtures: Floats, pairable: Bools, cells: Cells, matches: Matches, max_size: int
) -> Floats:
    """The IBM Model 1 log likelihood ratio of a cell's sentence, given n sentences of the other side.

    The n sentences start at the cell. A link's lexical score is a sum of these. Returns [cell, side, n - 1].
    """
    first, low, high, rows = cells
    cell_starts, tokens, ratios = matches
    gains = np.zeros((rows[-1], 2, max_size), np.float32)
    # Most tokens have no match, and share one factor. Only the others are listed, with their summed ratios.
    support, matched = np.zeros(starts[-1], np.float32), np.empty(starts[-1], np.int32)
    for row in range(len(low)):
        for column in range(low[row], high[row]):
            for side in range(2 if pairable[first + row] and pairable[split + column] else 0):
                own, given = (split + column, first + row) if side else (first + row, split + column)
                count = 0
                for size in range(max_size):
                    i, j = (row + size, column) if side else (row, column + size)
                    if i >= len(low) or j < low[i] or j >= high[i]:
                        break
                    cell = rows[i] + j - low[i]
                    for match in range(cell_starts[cell], cell_starts[cell + 1]):
                        token = tokens[match, side]
                        matched[count] = token
                        count += support[token] == 0 and ratios[match, side] > 0
                        support[token] += ratios[match, side]
                    product, gain = 1.0, (starts[own + 1] - starts[own]) * mixtures[given, size, 0]
                    for entry in range(count):
                        product *= 1 + mixtures[given, size, 1] * support[matched[entry]]
                        # One log for many tokens is much faster. Take it early only to avoid overflow.
                        if product > 1e200:
                            product, gain = 1.0, gain + math.log(product)
                    gains[rows[row] + column - low[row], side, size] = gain + math.log(product)
                for entry in range(count):
                    support[matched[entry]] = 0
    return gains


@kernel
def _allowed_edges(
    boundaries: Floats,
    split: int,
    pairable: Bools,
    band: Band,
    first: int,
    stop: int,
    max_size: int,
    starts: Ints,
    sizes: Ints,
) -> int:
    """Lists the pairs and one-sentence null links that start in these rows, and returns their number.

    They go into `starts` and `sizes`, both [edge, side].
    """
    low, high = band
    count = 0
    for i in range(first, stop):
        for j in range(low[i], high[i]):
            for a in range(min(max_size, split - i) + 1):
                if j < low[i + a]:
                    break
                for b in range(0 if a == 1 else 1, min(min(WIDEST[a], max_size), high[i] - 1 - j) + 1):
                    t = split + j
                    if a and b and not (pairable[i] and pairable[t] and pairable[i + a - 1] and pairable[t + b - 1]):
                        break
                    source, target = boundaries[i + a] - boundaries[i], boundaries[t + b] - boundaries[t]
                    if a + b <= 3 or max(source, target) <= MAX_LENGTH_RATIO * min(source, target) + LENGTH_SLACK:
                        starts[count, 0], starts[count, 1], sizes[count, 0], sizes[count, 1] = i, j, a, b
                        count += 1
    return count


@kernel
def _pair_features(
    bitext: Bitext, totals: Floats, spread: float, cells: Cells, gains: Floats, starts: Ints, sizes: Ints
) -> Floats:
    """The draft features of each link; all zero for a null link. Returns [edge, DraftFeature]."""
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
        mean = (source + target) / 2
        words = tokens[i + a] - tokens[i] + tokens[t + b] - tokens[t] + TOKEN_SMOOTHING
        known = totals[i + a, _KNOWN] - totals[i, _KNOWN] + totals[t + b, _KNOWN] - totals[t, _KNOWN]
        clauses = totals[i + a, _CLAUSES] - totals[i, _CLAUSES], totals[t + b, _CLAUSES] - totals[t, _CLAUSES]
        quotes = totals[i + a, _QUOTES] - totals[i, _QUOTES], totals[t + b, _QUOTES] - totals[t, _QUOTES]
        logs = totals[i + a, _LOG_LENGTH] - totals[i, _LOG_LENGTH] + totals[t + b, _LOG_LENGTH] - totals[t, _LOG_LENGTH]
        questions = traits[i + a - 1, _QUESTION], traits[t + b - 1, _QUESTION]
        exclamations = traits[i + a - 1, _EXCLAMATION], traits[t + b - 1, _EXCLAMATION]
        surprise = (source - target) ** 2 / (LENGTH_DEGREES_OF_FREEDOM * spread * _length_variance(mean))

        features[edge, DraftFeature.WORDS.value] = gain / WORDS_UNIT
        features[edge, DraftFeature.WORDS_PER_TOKEN.value] = gain / words
        features[edge, DraftFeature.KNOWN_WORDS.value] = known / WORDS_UNIT
        features[edge, DraftFeature.KNOWN_SHARE.value] = known / words
        features[edge, DraftFeature.LENGTH_SURPRISE.value] = math.log(1 + surprise)
        features[edge, DraftFeature.LENGTH_RATIO.value] = abs(source - target) / (2 * mean + RATIO_SMOOTHING)
        features[edge, DraftFeature.LENGTH.value] = mean / LENGTH_UNIT
        features[edge, DraftFeature.LOG_LENGTH.value] = math.log((mean + LENGTH_SMOOTHING) / TYPICAL_LENGTH)
        features[edge, DraftFeature.SENTENCE_LOG_LENGTHS.value] = logs
        features[edge, DraftFeature.CLAUSES_DIFFER.value] = abs(clauses[0] - clauses[1]) / math.sqrt(sum(clauses) + 1)
        features[edge, DraftFeature.QUOTES_DIFFER.value] = min(abs(quotes[0] - quotes[1]), MAX_QUOTES_DIFFERENCE)
        features[edge, DraftFeature.BOTH_QUESTIONS.value] = min(questions)
        features[edge, DraftFeature.QUESTION_DIFFERS.value] = abs(questions[0] - questions[1])
        features[edge, DraftFeature.EXCLAMATION_DIFFERS.value] = abs(exclamations[0] - exclamations[1])
        features[edge, DraftFeature.SPEECH_DIFFERS.value] = abs(traits[i, _SPEECH] - traits[t, _SPEECH])
        features[edge, DraftFeature.WEAK_JOINS.value] = weak
        features[edge, DraftFeature.PARAGRAPH_JOINS.value] = paragraphs
        features[edge, DraftFeature.BOTH_PARAGRAPHS.value] = min(traits[i, _PARAGRAPH], traits[t, _PARAGRAPH])
        features[edge, DraftFeature.PARAGRAPH_DIFFERS.value] = abs(traits[i, _PARAGRAPH] - traits[t, _PARAGRAPH])
    return features


def length_variance(length: Length) -> Length:
    """The variance of the difference between a pair's two lengths, before it is multiplied by the book's `spread`."""
    return length + MIN_LENGTH_VARIANCE + length * length / LONG_PAIR


_length_variance = kernel(length_variance)
