"""From evidence to phrases: score the candidates, settle the strays, and search each pair."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from alignment.numeric.kernels import Bools, Floats, Ints
from alignment.phrases.cuts import Cuts, cut_features, line_corners, straight_cuts, swaps_between
from alignment.phrases.evidence import PhraseEvidence
from alignment.phrases.orphans import find_orphans, orphan_features
from alignment.phrases.search import STRAIGHT, best_chains, phrase_cost
from alignment.phrases.strays import find_strays, stray_features
from alignment.phrases.weights import PhraseWeights

MIN_CUT_CHANCE = 0.6  # however long the pair, a less sure cut is not made
SURE_CUT = 0.9
DOUBT_COST = 11.0  # times minus the log of a cut's chance
SWAP_COST = 0.8
MIN_ORPHAN_CHANCE, MIN_STRAY_CHANCE = 0.45, 0.6
ORPHAN_REWARD = 40.0  # times its chance above the least; enough to pay for the short phrases that it may leave
ORPHAN_END_COST = 0.4  # the share of the reward that an unnatural end loses, for each unit of its cost
SURE_ORPHAN, USUAL_ORPHAN_RATE = 0.8, 0.03  # the share of pairs with such an orphan on one side, in training
# In a book where fewer words than this have links, their absence says less. The cost is in log odds per share.
GOOD_LINKED_SHARE, POOR_LINKS_COST = 0.55, 8.0
ORPHAN_SHIFTS = (-1.0, 0.5)
BARRED = 1e4  # the cost of a point that only an orphan may use, and which the orphan's step gives back


class SlotPhrase(NamedTuple):
    source: range  # slots
    target: range
    confidence: float


class _Steps(NamedTuple):
    """Swaps and orphans."""

    start: Ints  # [step, side] slots
    at: Ints  # [step, side] where a swap is cut; -1 for an orphan
    stop: Ints
    chance: Floats  # [step]
    cost: Floats


def decode(evidence: PhraseEvidence, weights: PhraseWeights, *, strays: bool) -> Iterator[SlotPhrase]:
    """Phrases that hold every word once, in no particular order."""
    start, stop = line_corners(evidence, np.arange(len(evidence.is_pair)))
    if strays:
        yield from _take_strays(evidence, weights, start, stop)
    for line in np.flatnonzero(evidence.is_null & (start < stop).any(axis=1)):
        source, target = map(range, start[line].tolist(), stop[line].tolist())
        yield SlotPhrase(source, target, 1.0)
    if evidence.is_pair.any():
        yield from _search(evidence, weights, start[evidence.is_pair], stop[evidence.is_pair])


def _take_strays(evidence: PhraseEvidence, weights: PhraseWeights, start: Ints, stop: Ints) -> Iterator[SlotPhrase]:
    """Takes the likeliest first, one to a border, and moves each line's `start` or `stop` past them."""
    found = []
    for side in (0, 1):
        strays = find_strays(evidence, side)
        chances = expit(weights.stray.score_both_ways(stray_features(evidence, side, strays)))
        strays, chances = strays[chances >= MIN_STRAY_CHANCE], chances[chances >= MIN_STRAY_CHANCE]
        rows = zip(
            chances.tolist(), strays.line.tolist(), strays.tail_start.tolist(), strays.head_stop.tolist(), strict=True
        )
        found += [(*row, side) for row in rows]
    taken = set()
    for chance, line, tail_start, head_stop, side in sorted(found, reverse=True):
        # A pair keeps at least one word on each side.
        kept = tail_start - start[line, side], stop[line + 1, 1 - side] - head_stop
        if line not in taken and kept[0] >= evidence.is_pair[line] and kept[1] >= evidence.is_pair[line + 1]:
            taken.add(line)
            tail, head = range(tail_start, stop[line, side]), range(start[line + 1, 1 - side], head_stop)
            stop[line, side], start[line + 1, 1 - side] = tail_start, head_stop
            yield SlotPhrase(head, tail, chance) if side else SlotPhrase(tail, head, chance)


def _search(evidence: PhraseEvidence, weights: PhraseWeights, start: Ints, stop: Ints) -> Iterator[SlotPhrase]:
    cuts, chances, costs = _likely(evidence, weights, straight_cuts(evidence))
    known = np.concatenate([start, stop, cuts.at])
    known_chances = np.concatenate([np.ones(2 * len(start)), chances])
    order = np.argsort(_keys(known))
    swaps = _swaps(evidence, weights, known[order], known_chances[order] >= SURE_CUT)
    steps = _Steps(
        *map(np.concatenate, zip(swaps, *(_orphans(evidence, weights, side) for side in (0, 1)), strict=True))
    )

    # Of equal points the first is kept, so an edge of a pair costs nothing even where a cut was found too.
    points = np.concatenate([known, steps.start, steps.stop])
    keys, first = np.unique(_keys(points), return_index=True)
    extra = 2 * len(steps.start)
    points, point_chances = points[first], np.concatenate([known_chances, np.ones(extra)])[first]
    point_costs = np.concatenate([np.zeros(2 * len(start)), costs, np.full(extra, BARRED)])[first]
    firsts, lasts, step_firsts, step_lasts = (
        np.searchsorted(keys, _keys(each)) for each in (start, stop, steps.start, steps.stop)
    )
    step_costs = steps.cost - (steps.at[:, 0] < 0) * (point_costs[step_firsts] + point_costs[step_lasts])
    order = np.argsort(step_lasts, kind="stable")
    ends = np.stack([step_firsts, step_lasts], axis=1)[order]
    previous, taken = (
        each.tolist() for each in best_chains(points, point_costs, firsts, lasts, ends, step_costs[order])
    )

    slots, chance_at = points.tolist(), point_chances.tolist()
    for first_point, point in zip(firsts.tolist(), lasts.tolist(), strict=True):
        while point != first_point:
            before = previous[point]
            source, target = map(range, slots[before], slots[point])
            confidence = chance_at[before] * chance_at[point]
            if taken[point] == STRAIGHT:
                yield SlotPhrase(source, target, confidence)
            elif not (source and target):
                yield SlotPhrase(source, target, float(steps.chance[order[taken[point]]]))
            else:
                i, j = steps.at[order[taken[point]]].tolist()
                confidence *= float(steps.chance[order[taken[point]]])
                yield SlotPhrase(range(source.start, i), range(j, target.stop), confidence)
                yield SlotPhrase(range(i, source.stop), range(target.start, j), confidence)
            point = before


def _keys(points: Ints) -> Ints:
    keys: Ints = points[:, 0].astype(np.int64) << 32 | points[:, 1]
    return keys


def _likely(evidence: PhraseEvidence, weights: PhraseWeights, cuts: Cuts) -> tuple[Cuts, Floats, Floats]:
    """Those that may be made, with their chances and costs."""
    chances = expit(weights.cut.score_both_ways(cut_features(evidence, cuts)))
    cuts, chances = cuts[chances >= MIN_CUT_CHANCE], chances[chances >= MIN_CUT_CHANCE]
    return cuts, chances, cuts.cost(evidence) - DOUBT_COST * np.log(chances)


def _swaps(evidence: PhraseEvidence, weights: PhraseWeights, points: Ints, is_sure: Bools) -> _Steps:
    swaps, chances, costs = _likely(evidence, weights, swaps_between(evidence, points, is_sure))
    before, after = (swaps.at - swaps.start).tolist(), (swaps.stop - swaps.at).tolist()
    phrases = [phrase_cost(a[0], b[1]) + phrase_cost(b[0], a[1]) for a, b in zip(before, after, strict=True)]
    return _Steps(swaps.start, swaps.at, swaps.stop, chances, costs + phrases + SWAP_COST)


def _orphans(evidence: PhraseEvidence, weights: PhraseWeights, side: int) -> _Steps:
    orphans = find_orphans(evidence, side)
    scores = weights.orphan.score(orphan_features(evidence, side, orphans))
    scores -= POOR_LINKS_COST * max(GOOD_LINKED_SHARE - evidence.linked_share(side), 0)
    chances = expit(scores + _book_shift(evidence, evidence.sides[side].line[orphans.start], expit(scores)))
    orphans, chances = orphans[chances >= MIN_ORPHAN_CHANCE], chances[chances >= MIN_ORPHAN_CHANCE]
    start, stop = (
        np.stack([orphans.facing, own] if side else [own, orphans.facing], axis=1)
        for own in (orphans.start, orphans.stop)
    )
    # The reward grows with the length, so that one long orphan is not told as two short ones.
    rewards = ORPHAN_REWARD * (chances - MIN_ORPHAN_CHANCE) * (orphans.stop - orphans.start) / 6
    costs = evidence.places[side].cost
    rewards *= np.exp(-ORPHAN_END_COST * (costs[orphans.start] + costs[orphans.stop]))
    return _Steps(start, np.full_like(start, -1), stop, chances, -rewards)


def _book_shift(evidence: PhraseEvidence, lines: Ints, chances: Floats) -> float:
    """Log odds to add for how often this book drops a clause: in a faithful one, a doubtful orphan is seldom real."""
    best = np.zeros(len(evidence.is_pair))
    np.maximum.at(best, lines, chances)
    rate = (np.count_nonzero(best > SURE_ORPHAN) + 1) / (np.count_nonzero(evidence.is_pair) + 1 / USUAL_ORPHAN_RATE)
    return float(np.clip(np.log(rate / USUAL_ORPHAN_RATE) / 2, *ORPHAN_SHIFTS))
