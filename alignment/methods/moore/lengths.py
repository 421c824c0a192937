"""The first pass's model. A translation's length in words is Poisson around a multiple of the original's.

Scores are log odds against the sentences being unrelated, so a null link costs only its prior.
"""

from typing import NamedTuple

import numpy as np
from scipy.signal import fftconvolve
from scipy.special import gammaln

from alignment.methods.chains import path_through, widening_search
from alignment.numeric.kernels import Floats, Ints, kernel, prefix_sums
from alignment.search.band import Band
from alignment.search.lattice import IMPOSSIBLE, Edges
from alignment.text.bitext import Bitext

SHAPES = np.array([(1, 1), (1, 0), (0, 1), (2, 1), (1, 2)])
LOG_PRIORS = np.log([0.94, 0.01, 0.01, 0.02, 0.02])
FIRST_MARGIN = 20  # sentences
MAX_POINTS = 120_000_000  # a byte each
MIN_EXPECTED_LENGTH = 0.1  # words; keeps the logarithm finite for an empty sentence
SMOOTHING_SENTENCES = 50  # the geometric distribution counts as this many sentences


class LengthModel(NamedTuple):
    means: Floats  # [size - 1, first source sentence] the expected length of the translation
    log_means: Floats
    lengths: Floats  # [size - 1, first target sentence]
    constants: Floats  # [size - 1, first target sentence] -log(length!) - log P(length)

    @classmethod
    def of(cls, bitext: Bitext) -> "LengthModel":
        source, target = np.split(np.diff(bitext.starts).astype(np.int64), [bitext.split])
        ratio = (target.mean() + 1e-3) / (source.mean() + 1e-3)
        means = np.maximum(ratio * _one_and_two_sentence_lengths(source), MIN_EXPECTED_LENGTH)
        lengths = _one_and_two_sentence_lengths(target)
        probabilities = _length_probabilities(target)
        marginal = np.stack([probabilities[lengths[0]], fftconvolve(probabilities, probabilities)[lengths[1]]]).clip(
            1e-12
        )
        return cls(means, np.log(means), lengths.astype(np.float64), -gammaln(lengths + 1.0) - np.log(marginal))

    def scores(self, links: Edges) -> Floats:
        """The log score of each link, which must have one of the `SHAPES`."""
        priors = np.zeros((3, 3))
        priors[SHAPES[:, 0], SHAPES[:, 1]] = LOG_PRIORS
        scores, pairs = priors[links.sizes[:, 0], links.sizes[:, 1]], links[links.is_pair]
        source, target = ((pairs.sizes[:, side] - 1, pairs.starts[:, side]) for side in (0, 1))
        fits = self.lengths[target] * self.log_means[source] - self.means[source] + self.constants[target]
        scores[links.is_pair] += fits
        return scores

    def best_path(self, start: Ints, size: Ints) -> Edges:
        """The best path through the rectangle at `start` of this `size`, searched in a band around its diagonal."""

        def search(band: Band) -> Edges:
            rows = prefix_sums(band.high - band.low).astype(np.int64)
            return path_through(_viterbi_points(self, int(start[0]), int(start[1]), band.low, band.high, rows))

        diagonal = path_through(np.linspace(0, size, size.max() + 1).round().astype(np.int64))
        path = widening_search(diagonal, FIRST_MARGIN, MAX_POINTS, search)
        return Edges(path.starts + start, path.sizes)


def _one_and_two_sentence_lengths(lengths: Ints) -> Ints:
    return np.stack([lengths, lengths + np.append(lengths[1:], 0)])


def _length_probabilities(lengths: Ints) -> Floats:
    """P(length): relative frequencies smoothed with a geometric distribution, since short texts give few counts."""
    weight, mean = SMOOTHING_SENTENCES, lengths.mean() + 1
    counts = np.bincount(lengths)
    probabilities: Floats = counts + weight * (1 - 1 / mean) ** np.arange(len(counts)) / mean
    return probabilities / (len(lengths) + weight)


@kernel
def _viterbi_points(model: LengthModel, top: int, left: int, low: Ints, high: Ints, rows: Ints) -> Ints:
    """The points of the best path. Only a byte is kept per point: a full lattice would not fit in memory."""
    means, log_means, lengths, constants = model
    moves, best = np.zeros(rows[-1], np.int8), np.zeros((3, high[-1]))
    for i in range(len(low)):
        for j in range(max(low[i], i == 0), high[i]):
            top_score = IMPOSSIBLE
            for shape in range(len(SHAPES)):
                a, b = SHAPES[shape, 0], SHAPES[shape, 1]
                if a <= i and low[i - a] <= j - b < high[i - a]:
                    score = best[(i - a) % 3, j - b] + LOG_PRIORS[shape]
                    if a and b:
                        score += lengths[b - 1, left + j - b] * log_means[a - 1, top + i - a]
                        score += constants[b - 1, left + j - b] - means[a - 1, top + i - a]
                    if score > top_score:
                        top_score, moves[rows[i] + j - low[i]] = score, shape
            best[i % 3, j] = top_score
    i, j, count = len(low) - 1, high[-1] - 1, 0
    points = np.zeros((i + j + 1, 2), np.int64)
    while i or j:
        points[count, 0], points[count, 1] = i, j
        move = moves[rows[i] + j - low[i]]
        i, j, count = i - SHAPES[move, 0], j - SHAPES[move, 1], count + 1
    return points[: count + 1][::-1].copy()
