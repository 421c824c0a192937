"""Features of a link that come from its tokens: how well each is explained, and whether they keep their order."""

import math
from enum import auto

import numpy as np

from alignment.lexical.matches import TRUST, Matches
from alignment.methods.crf.columns import Column
from alignment.numeric.kernels import Floats, Ints, kernel
from alignment.search.band import Cells
from alignment.text.bitext import WORD_LENGTH, Bitext
from alignment.text.punctuation import Pause

END_TOKENS = 5  # a wrong border shows in the first or last few tokens
# A match is weighted by a Cauchy curve over the difference of its tokens' relative positions in the link. Its width is
# MIN_WIDTH + REORDERING / (both sides' length): words move by a few places, which is a large share of a short link.
MIN_WIDTH, REORDERING = 0.1, 28
MATCH_DISCOUNT = 3  # how fast a token stops counting as missing as its matches get stronger
MAX_WORST_GAIN = 10.0  # nats a token
SENTENCE_SMOOTHING = 2  # tokens; keeps a one-word sentence from giving an extreme mean

# An anchor is a likely word link. The limits bound the time that a long link takes.
MIN_ANCHOR_POSTERIOR, MAX_ANCHORS, MAX_LOOK_BACK = 0.08, 256, 13
STEP_SMOOTHING = 4 * WORD_LENGTH  # keeps short steps between anchors from seeming very uneven
UNEVEN_STEP_COST = 0.25  # in word links
# How far a sentence break may lie from its interpolated position: more, the further it is from an anchor.
MIN_BREAK_REACH, BREAK_REACH_GROWTH = 1.5 * WORD_LENGTH, 0.25


class GainFeature(Column):
    """Features of one side of a link. A gain is a log likelihood ratio of its tokens, given the other side."""

    GAIN = auto()  # of all tokens, wherever their matches stand
    PLACED_GAIN = auto()  # favouring matches at the same relative position, as do the next five
    FIRST_GAIN = auto()  # of the first sentence
    LAST_GAIN = auto()
    WORST_GAIN = auto()  # of the worst sentence, per token, above what it would get with no match
    HEAD_GAIN = auto()  # of the first END_TOKENS tokens
    TAIL_GAIN = auto()
    MISSING = auto()  # a soft count of tokens that the lexicon can translate, but that have no match


class ChainFeature(Column):
    """Features of one side of a link, from the best chain of anchors. A surplus is extra text on this side."""

    HEAD_SURPLUS = auto()  # before the first anchor
    TAIL_SURPLUS = auto()  # after the last
    INNER_SURPLUS = auto()  # the largest between two anchors
    WORST_JOIN = auto()  # near 1 if a sentence break inside this side faces no pause on the other
    STRONG_JOINS = auto()  # a soft count of such breaks that face a strong pause
    JOINS_MEET = auto()  # near 1 if one faces a sentence break, so that the link could be split there


_GAINS, _CHAINS, _STRONG = len(GainFeature), len(ChainFeature), int(Pause.STRONG)
_SOURCE, _TARGET, _POSTERIOR = range(3)  # columns of `anchors`: the position on each side, and the weight


@kernel
def token_gains(bitext: Bitext, known: Floats, cells: Cells, matches: Matches, starts: Ints, sizes: Ints) -> Floats:
    """How well the other side of each link explains this side's tokens, under IBM Model 1.

    `known` is [token], and `starts` and `sizes` are [edge, side]. Returns [edge, side, GainFeature].
    """
    split, tokens, positions = bitext.split, bitext.starts, bitext.positions
    _, low, _, rows = cells
    cell_starts, pairs, ratios = matches
    features = np.zeros((len(starts), 2, _GAINS), np.float32)
    support, placed = np.zeros(len(known), np.float32), np.zeros(len(known), np.float32)
    for edge in range(len(starts)):
        i, j, a, b = starts[edge, 0], starts[edge, 1], sizes[edge, 0], sizes[edge, 1]
        first = (tokens[i], tokens[split + j])
        stop = (tokens[i + a], tokens[split + j + b])
        lengths = (positions[stop[0]] - positions[first[0]] + 1, positions[stop[1]] - positions[first[1]] + 1)
        width = MIN_WIDTH + REORDERING / (lengths[0] + lengths[1])
        height = 1 / (2 * width * math.atan(0.5 / width))  # the curve's mean over the link is then 1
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
            unmatched, worst = math.log(chance), MAX_WORST_GAIN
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
                    features[edge, side, GainFeature.GAIN.value] += plain
                    features[edge, side, GainFeature.HEAD_GAIN.value] += gain if token < first[side] + END_TOKENS else 0
                    features[edge, side, GainFeature.TAIL_GAIN.value] += gain if token >= stop[side] - END_TOKENS else 0
                    features[edge, side, GainFeature.MISSING.value] += known[token] ** 2 / (
                        1 + MATCH_DISCOUNT * weight * support[token]
                    )
                    support[token] = placed[token] = 0
                features[edge, side, GainFeature.PLACED_GAIN.value] += total
                if sentence == (split + j if side else i):
                    features[edge, side, GainFeature.FIRST_GAIN.value] = total
                features[edge, side, GainFeature.LAST_GAIN.value] = total
                size = tokens[sentence + 1] - tokens[sentence]
                worst = min(worst, (total - unmatched * size) / (size + SENTENCE_SMOOTHING))
            features[edge, side, GainFeature.WORST_GAIN.value] = worst
    return features


@kernel
def chain_features(
    bitext: Bitext, cells: Cells, matches: Matches, posteriors: Floats, starts: Ints, sizes: Ints
) -> tuple[Floats, Floats]:
    """Finds each link's best chain of word links that keep their order, and compares the sides along it.

    `posteriors` is [match]. Returns the chains' scores [edge] and features [edge, side, ChainFeature].
    """
    split, boundaries, positions, tokens, pauses = (
        bitext.split,
        bitext.boundaries,
        bitext.positions,
        bitext.starts,
        bitext.pauses,
    )
    _, low, _, rows = cells
    cell_starts, pairs, _ = matches
    scores, features = np.zeros(len(starts), np.float32), np.zeros((len(starts), 2, _CHAINS), np.float32)
    anchors, chain = np.zeros((MAX_ANCHORS + 2, 3)), np.zeros((MAX_ANCHORS + 2, 2))
    best, previous = np.zeros(MAX_ANCHORS + 2), np.zeros(MAX_ANCHORS + 2, np.int64)
    for edge in range(len(starts)):
        i, j, a, b = starts[edge, 0], starts[edge, 1], sizes[edge, 0], sizes[edge, 1]
        anchors[0, _SOURCE], anchors[0, _TARGET], count = boundaries[i], boundaries[split + j], 1
        for row in range(i, i + a):
            for match in range(cell_starts[rows[row] + j - low[row]], cell_starts[rows[row] + j + b - low[row]]):
                if posteriors[match] > MIN_ANCHOR_POSTERIOR and count <= MAX_ANCHORS:
                    source, target = pairs[match, 0], pairs[match, 1]
                    x, slot = (positions[source] + positions[source + 1]) / 2, count
                    while anchors[slot - 1, _SOURCE] > x:
                        for column in range(3):
                            anchors[slot, column] = anchors[slot - 1, column]
                        slot -= 1
                    anchors[slot, _SOURCE], anchors[slot, _TARGET] = x, (positions[target] + positions[target + 1]) / 2
                    anchors[slot, _POSTERIOR] = posteriors[match]
                    count += 1
        anchors[count, _SOURCE], anchors[count, _TARGET], anchors[count, _POSTERIOR] = (
            boundaries[i + a],
            boundaries[split + j + b],
            0,
        )
        length = _best_chain(anchors, np.int64(count), best, previous, chain)  # type: ignore[arg-type]
        scores[edge] = best[count]
        for side in range(2):
            inner_surplus = 0.0
            for step in range(1, length):
                own, other = (
                    chain[step, side] - chain[step - 1, side],
                    chain[step, 1 - side] - chain[step - 1, 1 - side],
                )
                surplus = (own - other) / math.sqrt(own + other + STEP_SMOOTHING)
                if step == 1:
                    features[edge, side, ChainFeature.HEAD_SURPLUS.value] = max(surplus, 0)
                if step == length - 1:
                    features[edge, side, ChainFeature.TAIL_SURPLUS.value] = max(surplus, 0)
                if 1 < step < length - 1:
                    inner_surplus = max(inner_surplus, surplus)
            features[edge, side, ChainFeature.INNER_SURPLUS.value] = inner_surplus
            own_first, own_size = (split + j, b) if side else (i, a)
            other_first, other_size = (i, a) if side else (split + j, b)
            step, worst_join, meets = 1, 0.0, 0.0
            for join in range(own_first + 1, own_first + own_size):
                while step < length - 1 and chain[step, side] < boundaries[join]:
                    step += 1
                before, after = boundaries[join] - chain[step - 1, side], chain[step, side] - boundaries[join]
                span = chain[step, 1 - side] - chain[step - 1, 1 - side]
                position = chain[step - 1, 1 - side] + span * before / (before + after + 1e-6)
                reach = MIN_BREAK_REACH + BREAK_REACH_GROWTH * min(before, after)
                pause = strong = 0.0
                for token in range(tokens[other_first], tokens[other_first + other_size] - 1):
                    if pauses[token]:
                        nearness = 1 / (1 + ((positions[token + 1] - position) / reach) ** 2)
                        pause = max(pause, nearness)
                        strong = max(strong, nearness * (pauses[token] == _STRONG))
                worst_join = max(worst_join, 1 - pause)
                features[edge, side, ChainFeature.STRONG_JOINS.value] += strong
                for other in range(other_first + 1, other_first + other_size):
                    meets = max(meets, 1 / (1 + ((boundaries[other] - position) / reach) ** 2))
            features[edge, side, ChainFeature.WORST_JOIN.value] = worst_join
            features[edge, side, ChainFeature.JOINS_MEET.value] = meets
    return scores, features


@kernel
def _best_chain(anchors: Floats, last: int, best: Floats, previous: Ints, chain: Floats) -> int:
    """Finds the best path from anchor 0 to anchor `last` that moves forward on both sides, and returns its length.

    A path gains its anchors' posteriors and pays for steps that are longer on one side. Its positions go into `chain`
    [step, side], and its score into `best[last]`. `previous` is working space.
    """
    best[0] = 0
    for anchor in range(1, last + 1):
        best[anchor] = -1e9
        for back in range(min(anchor, MAX_LOOK_BACK + 1)):
            earlier = anchor - 1 - back if back < MAX_LOOK_BACK else 0  # the link's start is always tried
            across, down = (
                anchors[anchor, _SOURCE] - anchors[earlier, _SOURCE],
                anchors[anchor, _TARGET] - anchors[earlier, _TARGET],
            )
            if (across > 0 and down > 0) or earlier == 0:
                uneven = (across - down) ** 2 / (across + down + STEP_SMOOTHING)
                score = best[earlier] + anchors[anchor, _POSTERIOR] - UNEVEN_STEP_COST * (math.sqrt(1 + uneven / 2) - 1)
                if score > best[anchor]:
                    best[anchor], previous[anchor] = score, earlier
    length, anchor = 1, last
    while anchor:
        length, anchor = length + 1, previous[anchor]
    anchor = last
    for step in range(length - 1, -1, -1):
        chain[step, _SOURCE], chain[step, _TARGET] = anchors[anchor, _SOURCE], anchors[anchor, _TARGET]
        anchor = previous[anchor]
    return length
