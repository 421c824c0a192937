"""First links for languages that share no known word: stretches whose rhythm of lengths and punctuation agrees."""

import math
from typing import NamedTuple

import numpy as np

from alignment.numeric.kernels import Floats, Ints, in_parallel, kernel
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.text.punctuation import Trait

STRETCH = 60  # sentences
MAX_STRETCHES = 48  # a fixed number keeps the time linear
RATIOS = np.geomspace(0.5, 2, 11)
MIN_SCORE = 5.0  # in nats, beyond what the best of all places gets by chance
_SHAPES = ((1, 1, -0.45), (1, 2, -2.1), (2, 1, -2.1), (1, 3, -3.6), (3, 1, -3.6))  # with their log chances
_SKIP = -4.0


class Rhythm(NamedTuple):
    lengths: Floats  # [size - 1, last sentence] log length of the span
    surprises: Floats  # [size - 1, last sentence] how unusual that length is
    precisions: Floats  # [size - 1, last sentence] of the log length of its translation
    endings: Ints  # [sentence] 1 a question, 2 an exclamation
    closes_paragraph: Ints  # [sentence]


class Seed(NamedTuple):
    score: float
    links: Ints  # [link, side], the 1:1 links, the shorter text first


def find_seeds(bitext: Bitext) -> Edges:
    """1:1 links, in order."""
    split = bitext.split
    sides = [
        _rhythm(np.diff(bitext.boundaries)[part], bitext.traits[part]) for part in (slice(0, split), slice(split, None))
    ]
    turned = bitext.shape[0] > bitext.shape[1]
    short, long = sides[::-1] if turned else sides
    count = len(short.endings)
    cuts = np.linspace(0, count, max(count // STRETCH, 1) + 1).astype(int)
    chosen = np.unique(np.linspace(0, len(cuts) - 2, MAX_STRETCHES).astype(int))
    has_paragraphs = bool(short.closes_paragraph.any() and long.closes_paragraph.any())

    def place(stretches: Ints, ratio: float) -> list[Seed]:
        return [Seed(*_place(short, long, cuts[n], cuts[n + 1], math.log(ratio), has_paragraphs)) for n in stretches]

    trial = chosen[:: max(len(chosen) // 6, 1)]
    totals = in_parallel(lambda ratio: sum(max(seed.score, 0) ** 2 for seed in place(trial, ratio)), RATIOS)
    least = MIN_SCORE + math.log(len(long.endings))
    seeds = [seed for seed in place(chosen, RATIOS[np.argmax(totals)]) if seed.score > least and len(seed.links)]
    links = np.concatenate([np.zeros((0, 2), np.int64), *_rising_chain(seeds)])
    return Edges(links[:, ::-1] if turned else links, np.ones_like(links))


def _rhythm(lengths: Floats, traits: Floats) -> Rhythm:
    spans = np.stack([np.convolve(lengths, np.ones(size))[: len(lengths)] for size in (1, 2, 3)]) + 8
    logs = np.log(spans)
    spread = logs.std(axis=1, keepdims=True) + 0.05
    precisions = 1 / (0.02 + 2 / spans)
    unusual = np.minimum(((logs - logs.mean(axis=1, keepdims=True)) / spread) ** 2 / 2, 2)
    return Rhythm(
        logs,
        unusual + np.log(spread * np.sqrt(precisions)),
        precisions,
        np.where(traits[:, Trait.QUESTION], 1, 2 * traits[:, Trait.EXCLAMATION]).astype(np.int64),
        np.roll(traits[:, Trait.PARAGRAPH], -1).astype(np.int64),
    )


def _rising_chain(seeds: list[Seed]) -> list[Ints]:
    """The best-scoring seeds that are in order in both texts."""
    chains: list[tuple[float, list[Ints]]] = [(0.0, [])]
    for seed in seeds:
        earlier = (chain for chain in chains if not chain[1] or chain[1][-1][-1, 1] < seed.links[0, 1])
        score, links = max(earlier, key=lambda chain: chain[0])
        chains.append((score + seed.score, [*links, seed.links]))
    return max(chains, key=lambda chain: chain[0])[1]


@kernel
def _place(short: Rhythm, long: Rhythm, first: int, stop: int, shift: float, paragraphs: bool) -> tuple[float, Ints]:
    """The best local alignment of a stretch with any part of the other text, scored as a log likelihood ratio."""
    rows, columns = stop - first, len(long.endings)
    lengths, surprises, precisions, endings, closes = long
    best, moves = np.zeros((rows + 1, columns + 1), np.float32), np.full((rows + 1, columns + 1), -1, np.int8)
    marks = np.zeros(columns)
    top, top_row, top_column = 0.0, 0, 0
    for i in range(1, rows + 1):
        ending, close = short.endings[first + i - 1], short.closes_paragraph[first + i - 1]
        for j in range(columns):
            marks[j] = (1.4 if ending else 0.15) if ending == endings[j] else -1.0
            if paragraphs:
                marks[j] += (0.7 if close else 0.25) if close == closes[j] else -0.9
        for move in range(len(_SHAPES)):
            a, b, chance = _SHAPES[move]
            length = short.lengths[a - 1, first + i - 1] + shift
            for j in range(b, columns + 1 if a <= i else 0):
                fit = surprises[b - 1, j - 1] - (length - lengths[b - 1, j - 1]) ** 2 * precisions[b - 1, j - 1] / 2
                score = best[i - a, j - b] + chance + max(fit, -3.5) + marks[j - 1]
                if score > best[i, j]:
                    best[i, j], moves[i, j] = score, move
        for j in range(1, columns + 1):
            if best[i - 1, j] + _SKIP > best[i, j]:
                best[i, j], moves[i, j] = best[i - 1, j] + _SKIP, 5
            if best[i, j - 1] + _SKIP > best[i, j]:
                best[i, j], moves[i, j] = best[i, j - 1] + _SKIP, 6
            if best[i, j] > top:
                top, top_row, top_column = best[i, j], i, j
    links, count, i, j = np.empty((rows, 2), np.int64), 0, top_row, top_column
    while moves[i, j] >= 0:
        move = moves[i, j]
        if move == 0:
            links[count, 0], links[count, 1] = first + i - 1, j - 1
            count += 1
        i -= _SHAPES[move][0] if move < 5 else 6 - move
        j -= _SHAPES[move][1] if move < 5 else move - 5
    return top, links[:count][::-1].copy()
