"""The coarse search: a rough path through both texts, from windows of words.

It assumes neither a diagonal nor a ratio of lengths, so it finds long cuts and additions.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from alignment.lexical.lexicon import Counts
from alignment.numeric.kernels import Bools, Floats, Ints, in_parallel, kernel
from alignment.search.lattice import Edges
from alignment.text.bitext import WORD_LENGTH, Bitext

WINDOW = 90 * WORD_LENGTH
MIN_WINDOWS = 40  # a side; a short text gets windows down to half the size, so that z-scores have enough data
MAX_WINDOWS = 1500  # a side; a longer text is searched with larger windows first, so that time stays linear
REFINE_WINDOWS = 600  # in one part of that second search
MAX_REFINED_STEP = 1000  # sentences; a longer step is a part of its own

# A word pair is used only if it is a likely translation, and if its words are rare enough to tell windows apart.
MIN_PAIR_PROBABILITY, MAX_OCCURRENCES_PER_WINDOW = 0.02, 0.3
# The path's scores, in standard deviations of similarity.
MAX_SIMILARITY = 5  # so that one pair of windows cannot pay for a long detour
NOISE = 1.25  # subtracted from each similarity: a path through unrelated windows collects about this much
GAP_COST = 6.0
ONE_SIDED_COST = 0.4  # of a step that advances on one side only, which also gets just half the similarity
_DIAGONAL, _SOURCE_ONLY, _TARGET_ONLY, _AFTER_GAP = range(4)  # the moves into a matched point

SMALL_GRID = 30_000  # sentence pairs; a gap up to this size is searched whole
NARROW_GRID = 30  # sentences; so is a gap with this few on one side
GAP_RIM = 100  # sentences at each end of a long gap that may still be paired
DIAGONAL_STEP = 8  # sentences


@dataclass(frozen=True)
class CoarsePath:
    """A chain of rectangles from the first point to the last."""

    steps: Edges
    matched: Bools  # [step]; the others are gaps

    @classmethod
    def through(cls, points: Ints, matched: bool) -> "CoarsePath":
        return cls(Edges(points[:-1], np.diff(points, axis=0)), np.full(len(points) - 1, matched))

    @classmethod
    def joined(cls, parts: list["CoarsePath"]) -> "CoarsePath":
        return cls(Edges.joined([part.steps for part in parts]), np.concatenate([part.matched for part in parts]))

    def large_gaps(self) -> Bools:
        return ~self.matched & ~is_small(self.steps.sizes)

    def pairable(self, shape: tuple[int, int]) -> Bools:
        """Whether each sentence may be paired. Returns [sentence].

        One deep inside a long gap may not: among so many sentences, some would match it by chance.
        """
        pairable = np.ones(sum(shape), dtype=bool)
        if self.matched.any():
            gaps = self.steps[self.large_gaps() | (~self.matched & (self.steps.sizes.min(axis=1) <= NARROW_GRID))]
            corner = np.array([0, shape[0]])
            for start, stop in zip((gaps.starts + corner).ravel(), (gaps.stops + corner).ravel(), strict=True):
                pairable[start + GAP_RIM : max(stop - GAP_RIM, 0)] = False
        return pairable

    def to_search(self) -> Edges:
        """The rectangles for the band to cover. A large gap becomes its two edges, so it can hold only null links."""
        sizes = np.stack([self.steps.sizes, np.zeros_like(self.steps.sizes)], axis=1)
        large = self.large_gaps()
        sizes[large, 1, 1], sizes[large, 0, 1] = sizes[large, 0, 1], 0
        flat = sizes.reshape(-1, 2)
        return Edges(np.cumsum(flat, axis=0) - flat, flat)


def is_small(sizes: Ints) -> Bools:
    """Whether rectangles of these [..., side] sizes are cheap enough to search whole."""
    small: Bools = (sizes.astype(np.int64).prod(axis=-1) <= SMALL_GRID) | (sizes.min(axis=-1) <= NARROW_GRID)
    return small


def diagonal(bitext: Bitext) -> CoarsePath:
    """The path that keeps both texts at the same share of their length."""
    split, boundaries = bitext.split, bitext.boundaries
    shares = np.linspace(0, 1, max(bitext.shape) // DIAGONAL_STEP + 2)
    sides = [boundaries[: split + 1], boundaries[split:]]
    points = np.stack([np.searchsorted(side, side[0] + shares * (side[-1] - side[0])) for side in sides], axis=1)
    points[0], points[-1] = 0, bitext.shape
    return CoarsePath.through(points.clip(0, bitext.shape), True)


class Windows:
    """Compares stretches of the two texts by the word pairs that they share."""

    def __init__(self, bitext: Bitext, counts: Counts) -> None:
        self.bitext = bitext
        words, values = counts.pairs.words, counts.pairs.values
        strengths = np.sqrt((values / counts.totals[words[:, ::-1]]).prod(axis=1))
        rarity = np.log(MAX_OCCURRENCES_PER_WINDOW / (counts.rates[words].max(axis=1) * WINDOW / WORD_LENGTH)).clip(0)
        kept = (strengths > MIN_PAIR_PROBABILITY) & (rarity > 0)
        entries = (np.sqrt(strengths) * rarity)[kept].astype(np.float32), (words[kept, 0], words[kept, 1])
        self.translations = sparse.csr_array(entries, shape=(len(counts.totals),) * 2)

    def cut(self, side: int, start: int, stop: int, length: float) -> Ints:
        """The sentence numbers that divide `start` to `stop` into windows of about this length, both ends included."""
        boundaries = self.bitext.boundaries[side * self.bitext.split :][start : stop + 1]
        cuts = np.searchsorted(boundaries, np.arange(boundaries[0], boundaries[-1] - length / 2, length))
        return start + np.unique(np.concatenate([[0], cuts, [stop - start]])).astype(np.int64)

    def bags(self, side: int, starts: Ints, stops: Ints) -> sparse.csr_array:
        """The set of words in each window. Returns [window, word], 1 where the word occurs."""
        tokens = self.bitext.starts[side * self.bitext.split :]
        spans = [self.bitext.words[tokens[start] : tokens[stop]] for start, stop in zip(starts, stops, strict=True)]
        words, rows = np.concatenate(spans), np.cumsum([0, *map(len, spans)])
        bags = sparse.csr_array(
            (np.ones(len(words), np.float32), words, rows), (len(spans), self.translations.shape[0])
        )
        bags.sum_duplicates()
        bags.data[:] = 1
        return bags

    def similarities(self, source: sparse.csr_array, target: sparse.csr_array) -> Floats:
        """The z-score of each pair of windows' shared word pairs. Returns [source window, target window]."""
        columns = target.T.tocsr()

        def shared_pairs(rows: Ints) -> Floats:
            roots: Floats = np.sqrt((source[rows] @ self.translations @ columns).toarray())
            return roots

        scores: Floats = np.concatenate(in_parallel(shared_pairs, np.array_split(np.arange(source.shape[0]), 2)))
        for axis in (0, 1):
            scores -= scores.mean(axis=axis, keepdims=True)
        deviations = scores.std(axis=0, keepdims=True) * scores.std(axis=1, keepdims=True)
        # The added share of the overall deviation keeps a window with few known words from getting extreme scores.
        scores /= np.sqrt(deviations) + 0.1 * scores.std() + 1e-6
        return scores

    def search(self, start: Ints, stop: Ints) -> CoarsePath:
        """The best coarse path between two points, each given as [side]."""
        if is_small(stop - start):
            return CoarsePath.through(np.stack([start, stop]), False)
        corner = np.array([0, self.bitext.split])
        lengths = self.bitext.boundaries[stop + corner] - self.bitext.boundaries[start + corner]
        window = max(min(WINDOW, lengths.min() / MIN_WINDOWS), WINDOW / 2, lengths.max() / MAX_WINDOWS)
        cuts = [self.cut(side, start[side], stop[side], window) for side in (0, 1)]
        bags = [self.bags(side, cuts[side][:-1], cuts[side][1:]) for side in (0, 1)]
        corners, matched = _best_window_path(np.minimum(self.similarities(*bags), MAX_SIMILARITY) - np.float32(NOISE))
        points = np.stack([cuts[0][corners[:, 0]], cuts[1][corners[:, 1]]], axis=1)
        coarse_path = CoarsePath(Edges(points[:-1], np.diff(points, axis=0)), matched)
        return (
            coarse_path
            if window <= 1.5 * WINDOW
            else self._refine(coarse_path, max(int(REFINE_WINDOWS * WINDOW / window), 1))
        )

    def _refine(self, coarse_path: CoarsePath, steps_per_part: int) -> CoarsePath:
        """Search again along a path of large windows, part by part, with windows of the usual size."""
        ends = np.flatnonzero(coarse_path.large_gaps() | (coarse_path.steps.sizes.max(axis=1) > MAX_REFINED_STEP))
        cuts = sorted(
            {*range(0, len(coarse_path.matched), steps_per_part), *ends, *(ends + 1), len(coarse_path.matched)}
        )
        points = np.concatenate([coarse_path.steps.starts, coarse_path.steps.stops[-1:]])
        return CoarsePath.joined(
            [
                self.search(points[first], points[stop])
                if stop > first + 1 and len(cuts) > 2
                else CoarsePath(coarse_path.steps[first:stop], coarse_path.matched[first:stop])
                for first, stop in pairwise(cuts)
            ]
        )


def find_coarse_path(bitext: Bitext, counts: Counts) -> CoarsePath:
    return Windows(bitext, counts).search(np.zeros(2, np.int64), np.array(bitext.shape))


def _best_window_path(gains: Floats) -> tuple[Ints, Bools]:
    """Viterbi search over [source window, target window] gains, where a gap of any size costs GAP_COST.

    Returns the path's points [step + 1, side], and whether each step is matched rather than a gap [step].
    """
    i, j = gains.shape
    matched, gap = np.full((2, i + 1, j + 1), -1e9, np.float32)
    moves = np.zeros(gap.shape, np.int8)
    _score_points(gains, matched, gap, moves)
    corners, kinds, in_gap = [], [], gap[i, j] > matched[i, j]
    while i or j:
        corners.append((i, j))
        kinds.append(not in_gap)
        if in_gap:
            score, in_gap = gap[i, j], False
            while (up := i and gap[i - 1, j] == score) or (j and gap[i, j - 1] == score):
                i, j = (i - 1, j) if up else (i, j - 1)
        else:
            move = int(moves[i, j])
            i, j, in_gap = i - (move != _TARGET_ONLY), j - (move != _SOURCE_ONLY), move == _AFTER_GAP
    return np.array([(0, 0), *corners[::-1]]), np.array(kinds[::-1], bool)


@kernel
def _score_points(gains: Floats, matched: Floats, gap: Floats, moves: Ints) -> None:
    """Fills each point's best score when it is matched and when it is in a gap, and the move of the first."""
    matched[0, 0] = 0
    for i in range(matched.shape[0]):
        for j in range(matched.shape[1]):
            if i and j:
                gain = np.float64(gains[i - 1, j - 1])
                # In the order of the moves.
                scores = (
                    matched[i - 1, j - 1] + gain,
                    matched[i - 1, j] + gain / 2 - ONE_SIDED_COST,
                    matched[i, j - 1] + gain / 2 - ONE_SIDED_COST,
                    gap[i - 1, j - 1] + gain,
                )
                for move in range(len(scores)):
                    if scores[move] > matched[i, j]:
                        matched[i, j], moves[i, j] = scores[move], move
            gap[i, j] = max(matched[i, j] - GAP_COST, gap[i - 1, j] if i else -1e9, gap[i, j - 1] if j else -1e9)
