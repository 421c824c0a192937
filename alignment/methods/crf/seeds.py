"""First links for languages that share no known word, from segments whose lengths and punctuation agree."""

import math
from typing import NamedTuple

import numpy as np

from alignment.numeric.kernels import Floats, Ints, in_parallel, kernel
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.text.punctuation import Trait

SEGMENT = 60  # sentences
MAX_SEGMENTS = 48  # a fixed number keeps the time linear
RATIOS = np.geomspace(0.5, 2, 11)  # of the two texts' lengths; the best is chosen on a few segments
TRIAL_SEGMENTS = 6
MIN_SCORE = 5.0  # in nats, beyond what the best of all positions gets by chance

# The variance of a translation's log length is BASE + SHORT / length: short sentences vary more.
BASE_VARIANCE, SHORT_VARIANCE, LENGTH_SMOOTHING = 0.02, 2, 8
MAX_SURPRISE, MIN_LENGTH_FIT = 2, -3.5  # nats; one odd length must not decide a segment
# Log likelihood ratios of how two sentences end. Agreeing on something rare counts for more.
SAME_MARK, BOTH_PLAIN, OTHER_MARK = 1.4, 0.15, -1.0
BOTH_END_PARAGRAPH, NEITHER_ENDS_PARAGRAPH, ONE_ENDS_PARAGRAPH = 0.7, 0.25, -0.9

# A move is an index into _SHAPES (sentences on each side, and log probability), or skips a sentence.
_SHAPES = ((1, 1, -0.45), (1, 2, -2.1), (2, 1, -2.1), (1, 3, -3.6), (3, 1, -3.6))
_ONE_TO_ONE, _SKIP_SHORT, _SKIP_LONG = 0, len(_SHAPES), len(_SHAPES) + 1
_STEPS = (*(shape[:2] for shape in _SHAPES), (1, 0), (0, 1))  # of each move
_SKIP = -4.0  # the log probability of a skip


class Profile(NamedTuple):
    """One text's lengths and sentence endings, for spans of one to three sentences."""

    lengths: Floats  # [size - 1, last sentence] log length of the span
    surprises: Floats  # [size - 1, last sentence] how unusual that length is
    precisions: Floats  # [size - 1, last sentence] of the log length of its translation
    endings: Ints  # [sentence] 1 a question, 2 an exclamation
    closes_paragraph: Ints  # [sentence]


class Seed(NamedTuple):
    score: float
    links: Ints  # [link, side], the 1:1 links, the shorter text first


def find_seeds(bitext: Bitext) -> Edges:
    """Likely 1:1 links, in order, to learn a first lexicon from."""
    split = bitext.split
    sides = [
        profile(np.diff(bitext.boundaries)[part], bitext.traits[part]) for part in (slice(0, split), slice(split, None))
    ]
    swapped = bitext.shape[0] > bitext.shape[1]
    short, long = sides[::-1] if swapped else sides
    count = len(short.endings)
    cuts = np.linspace(0, count, max(count // SEGMENT, 1) + 1).astype(int)
    chosen = np.unique(np.linspace(0, len(cuts) - 2, MAX_SEGMENTS).astype(int))
    has_paragraphs = bool(short.closes_paragraph.any() and long.closes_paragraph.any())

    def locate(segments: Ints, ratio: float) -> list[Seed]:
        return [
            Seed(*local_alignment(short, long, cuts[n], cuts[n + 1], math.log(ratio), has_paragraphs)) for n in segments
        ]

    trial = chosen[:: max(len(chosen) // TRIAL_SEGMENTS, 1)]
    totals = in_parallel(lambda ratio: sum(max(seed.score, 0) ** 2 for seed in locate(trial, ratio)), RATIOS)
    min_score = MIN_SCORE + math.log(len(long.endings))
    seeds = [seed for seed in locate(chosen, RATIOS[np.argmax(totals)]) if seed.score > min_score and len(seed.links)]
    links = np.concatenate([np.zeros((0, 2), np.int64), *_best_ordered_seeds(seeds)])
    return Edges(links[:, ::-1] if swapped else links, np.ones_like(links))


def profile(lengths: Floats, traits: Floats) -> Profile:
    spans = np.stack([np.convolve(lengths, np.ones(size))[: len(lengths)] for size in (1, 2, 3)]) + LENGTH_SMOOTHING
    logs = np.log(spans)
    spread = logs.std(axis=1, keepdims=True) + 0.05
    precisions = 1 / (BASE_VARIANCE + SHORT_VARIANCE / spans)
    unusual = np.minimum(((logs - logs.mean(axis=1, keepdims=True)) / spread) ** 2 / 2, MAX_SURPRISE)
    return Profile(
        logs,
        unusual + np.log(spread * np.sqrt(precisions)),
        precisions,
        np.where(traits[:, Trait.QUESTION], 1, 2 * traits[:, Trait.EXCLAMATION]).astype(np.int64),
        np.roll(traits[:, Trait.PARAGRAPH], -1).astype(np.int64),
    )


def _best_ordered_seeds(seeds: list[Seed]) -> list[Ints]:
    """The best-scoring seeds that are in order in both texts."""
    chains: list[tuple[float, list[Ints]]] = [(0.0, [])]
    for seed in seeds:
        earlier = (chain for chain in chains if not chain[1] or chain[1][-1][-1, 1] < seed.links[0, 1])
        score, links = max(earlier, key=lambda chain: chain[0])
        chains.append((score + seed.score, [*links, seed.links]))
    return max(chains, key=lambda chain: chain[0])[1]


def local_alignment(
    short: Profile, long: Profile, first: int, stop: int, shift: float, paragraphs: bool
) -> tuple[float, Ints]:
    """Smith-Waterman alignment of one segment of the shorter text with any part of the longer.

    `shift` is the log of the ratio of lengths. Returns the log likelihood ratio and the 1:1 links [link, side].
    """
    shape = stop - first + 1, len(long.endings) + 1
    best, moves = np.zeros(shape, np.float32), np.full(shape, -1, np.int8)
    _fill_table(short, long, int(first), shift, paragraphs, best, moves, np.zeros(shape[1] - 1))
    i, j = divmod(int(best.argmax()), shape[1])
    score, links = float(best[i, j]), []
    while (move := int(moves[i, j])) >= 0:
        if move == _ONE_TO_ONE:
            links.append((first + i - 1, j - 1))
        i, j = i - _STEPS[move][0], j - _STEPS[move][1]
    return score, np.array(links[::-1], np.int64).reshape(-1, 2)


@kernel
def _fill_table(
    short: Profile, long: Profile, first: int, shift: float, paragraphs: bool, best: Floats, moves: Ints, marks: Floats
) -> None:
    """Fills each [row, column] point's best score and last move. `marks` is working space, [column]."""
    lengths, surprises, precisions, endings, closes = long
    columns = len(endings)
    for i in range(1, len(best)):
        ending, close = short.endings[first + i - 1], short.closes_paragraph[first + i - 1]
        for j in range(columns):
            marks[j] = (SAME_MARK if ending else BOTH_PLAIN) if ending == endings[j] else OTHER_MARK
            if paragraphs:
                agreement = BOTH_END_PARAGRAPH if close else NEITHER_ENDS_PARAGRAPH
                marks[j] += agreement if close == closes[j] else ONE_ENDS_PARAGRAPH
        for move in range(len(_SHAPES)):
            a, b, log_prior = _SHAPES[move]
            length = short.lengths[a - 1, first + i - 1] + shift
            for j in range(b, columns + 1 if a <= i else 0):
                fit = surprises[b - 1, j - 1] - (length - lengths[b - 1, j - 1]) ** 2 * precisions[b - 1, j - 1] / 2
                score = best[i - a, j - b] + log_prior + max(fit, MIN_LENGTH_FIT) + marks[j - 1]
                if score > best[i, j]:
                    best[i, j], moves[i, j] = score, move
        for j in range(1, columns + 1):
            if best[i - 1, j] + _SKIP > best[i, j]:
                best[i, j], moves[i, j] = best[i - 1, j] + _SKIP, _SKIP_SHORT
            if best[i, j - 1] + _SKIP > best[i, j]:
                best[i, j], moves[i, j] = best[i, j - 1] + _SKIP, _SKIP_LONG
