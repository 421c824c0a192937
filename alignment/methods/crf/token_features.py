"""Features of a link that come from its tokens: how well each is explained, and whether they keep their order."""

import math

import numpy as np

from alignment.lexical.matches import TRUST, Matches
from alignment.numeric.kernels import Floats, Ints, kernel
from alignment.search.band import Cells
from alignment.text.bitext import WORD_LENGTH, Bitext
from alignment.text.punctuation import Pause

# Log likelihood ratios of one side's tokens given the other side. "Placed" ones favour the same place in the link.
GAIN_NAMES = ("gain", "placed_gain", "first_gain", "last_gain", "worst_gain", "head_gain", "tail_gain", "missing")
# From the best chain of matches that keeps its order. A surplus is how much more text this side has there.
CHAIN_NAMES = ("head_surplus", "tail_surplus", "inner_surplus", "worst_join", "strong_joins", "joins_meet")
END_TOKENS = 5
MIN_MASS = 0.08
MAX_ANCHORS = 256
_GAINS, _CHAINS, _STRONG = len(GAIN_NAMES), len(CHAIN_NAMES), int(Pause.STRONG)


@kernel
def token_gains(bitext: Bitext, known: Floats, cells: Cells, matches: Matches, starts: Ints, sizes: Ints) -> Floats:
    """[edge, side, name]"""
    split, tokens, positions = bitext.split, bitext.starts, bitext.positions
    _, low, _, rows = cells
    cell_starts, pairs, ratios = matches
    found = np.zeros((len(starts), 2, _GAINS), np.float32)
    support, placed = np.zeros(len(known), np.float32), np.zeros(len(known), np.float32)
    for edge in range(len(starts)):
        i, j, a, b = starts[edge, 0], starts[edge, 1], sizes[edge, 0], sizes[edge, 1]
        first = (tokens[i], tokens[split + j])
        stop = (tokens[i + a], tokens[split + j + b])
        lengths = (positions[stop[0]] - positions[first[0]] + 1, positions[stop[1]] - positions[first[1]] + 1)
        width = 0.1 + 28 / (lengths[0] + lengths[1])
        height = 1 / (2 * width * math.atan(0.5 / width))
        for row in range(i, i + a):
            for match in range(cell_starts[rows[row] + j - low[row]], cell_starts[rows[row] + j + b - low[row]]):
                source, target = pairs[match, 0], pairs[match, 1]
                gap = (positions[source] - positions[first[0]]) / lengths[0]
                gap -= (positions[target] - positions[first[1]]) / lengths[1]
                nearness = height / (1 + (gap / width) ** 2)
                for side in range(2):
                    support[pairs[match, side]] += ratios[match, side]
                    placed[pairs[match, side]] += ratios[match, side] * nearness
        for side in range(2):
            count, expected = stop[1 - side] - first[1 - side] + 1.0, 0.0
            for token in range(first[1 - side], stop[1 - side]):
                expected += known[token]
            chance, weight = 1 - TRUST * expected / count, TRUST / count
            unmatched, worst = math.log(chance), 10.0
            for sentence in range(split + j, split + j + b) if side else range(i, i + a):
                total = 0.0
                for token in range(tokens[sentence], tokens[sentence + 1]):
                    plain = gain = unmatched
                    if support[token]:
                        plain, gain = (
                            math.log(chance + weight * support[token]),
                            math.log(chance + weight * placed[token]),
                        )
                    total += gain
                    found[edge, side, 0] += plain
                    found[edge, side, 5] += gain if token < first[side] + END_TOKENS else 0
                    found[edge, side, 6] += gain if token >= stop[side] - END_TOKENS else 0
                    found[edge, side, 7] += known[token] ** 2 / (1 + 3 * weight * support[token])
                    support[token] = placed[token] = 0
                found[edge, side, 1] += total
                if sentence == (split + j if side else i):
                    found[edge, side, 2] = total
                found[edge, side, 3] = total
                worst = min(
                    worst,
                    (total - unmatched * (tokens[sentence + 1] - tokens[sentence]))
                    / (tokens[sentence + 1] - tokens[sentence] + 2),
                )
            found[edge, side, 4] = worst
    return found


@kernel
def chain_features(
    bitext: Bitext, cells: Cells, matches: Matches, masses: Floats, starts: Ints, sizes: Ints
) -> tuple[Floats, Floats]:
    """[edge] the chain's score, and [edge, side, name]."""
    split, boundaries, positions, tokens, pauses = (
        bitext.split,
        bitext.boundaries,
        bitext.positions,
        bitext.starts,
        bitext.pauses,
    )
    _, low, _, rows = cells
    cell_starts, pairs, _ = matches
    scores, found = np.zeros(len(starts), np.float32), np.zeros((len(starts), 2, _CHAINS), np.float32)
    anchors, chain = np.zeros((MAX_ANCHORS + 2, 3)), np.zeros((MAX_ANCHORS + 2, 2))
    best, previous = np.zeros(MAX_ANCHORS + 2), np.zeros(MAX_ANCHORS + 2, np.int64)
    for edge in range(len(starts)):
        i, j, a, b = starts[edge, 0], starts[edge, 1], sizes[edge, 0], sizes[edge, 1]
        anchors[0, 0], anchors[0, 1], count = boundaries[i], boundaries[split + j], 1
        for row in range(i, i + a):
            for match in range(cell_starts[rows[row] + j - low[row]], cell_starts[rows[row] + j + b - low[row]]):
                if masses[match] > MIN_MASS and count <= MAX_ANCHORS:
                    source, target = pairs[match, 0], pairs[match, 1]
                    x, slot = (positions[source] + positions[source + 1]) / 2, count
                    while anchors[slot - 1, 0] > x:
                        for column in range(3):
                            anchors[slot, column] = anchors[slot - 1, column]
                        slot -= 1
                    anchors[slot, 0], anchors[slot, 1] = x, (positions[target] + positions[target + 1]) / 2
                    anchors[slot, 2] = masses[match]
                    count += 1
        anchors[count, 0], anchors[count, 1], anchors[count, 2] = boundaries[i + a], boundaries[split + j + b], 0
        length = _best_chain(anchors, count, best, previous, chain)
        scores[edge] = best[count]
        for side in range(2):
            for step in range(1, length):
                own, other = (
                    chain[step, side] - chain[step - 1, side],
                    chain[step, 1 - side] - chain[step - 1, 1 - side],
                )
                surplus = (own - other) / math.sqrt(own + other + 20)
                if step == 1:
                    found[edge, side, 0] = max(surplus, 0)
                if step == length - 1:
                    found[edge, side, 1] = max(surplus, 0)
                if 1 < step < length - 1:
                    found[edge, side, 2] = max(found[edge, side, 2], surplus)
            own_first, own_size = (split + j, b) if side else (i, a)
            other_first, other_size = (i, a) if side else (split + j, b)
            step = 1
            for join in range(own_first + 1, own_first + own_size):
                while step < length - 1 and chain[step, side] < boundaries[join]:
                    step += 1
                before, after = boundaries[join] - chain[step - 1, side], chain[step, side] - boundaries[join]
                span = chain[step, 1 - side] - chain[step - 1, 1 - side]
                place = chain[step - 1, 1 - side] + span * before / (before + after + 1e-6)
                reach = 1.5 * WORD_LENGTH + 0.25 * min(before, after)
                pause = strong = 0.0
                for token in range(tokens[other_first], tokens[other_first + other_size] - 1):
                    if pauses[token]:
                        nearness = 1 / (1 + ((positions[token + 1] - place) / reach) ** 2)
                        pause = max(pause, nearness)
                        strong = max(strong, nearness * (pauses[token] == _STRONG))
                found[edge, side, 3] = max(found[edge, side, 3], 1 - pause)
                found[edge, side, 4] += strong
                for other in range(other_first + 1, other_first + other_size):
                    found[edge, side, 5] = max(
                        found[edge, side, 5], 1 / (1 + ((boundaries[other] - place) / reach) ** 2)
                    )
    return scores, found


@kernel
def _best_chain(anchors: Floats, last: int, best: Floats, previous: Ints, chain: Floats) -> int:
    """Fills `chain` with the heaviest rising run of anchors whose steps are alike on both sides; gives its length."""
    best[0] = 0
    for anchor in range(1, last + 1):
        best[anchor] = -1e9
        for back in range(min(anchor, 14)):
            earlier = anchor - 1 - back if back < 13 else 0
            across, down = anchors[anchor, 0] - anchors[earlier, 0], anchors[anchor, 1] - anchors[earlier, 1]
            if (across > 0 and down > 0) or earlier == 0:
                uneven = (across - down) ** 2 / (across + down + 20)
                score = best[earlier] + anchors[anchor, 2] - 0.25 * (math.sqrt(1 + uneven / 2) - 1)
                if score > best[anchor]:
                    best[anchor], previous[anchor] = score, earlier
    length, anchor = 1, last
    while anchor:
        length, anchor = length + 1, previous[anchor]
    anchor = last
    for step in range(length - 1, -1, -1):
        chain[step, 0], chain[step, 1] = anchors[anchor, 0], anchors[anchor, 1]
        anchor = previous[anchor]
    return length
