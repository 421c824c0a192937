"""Candidate cuts through a pair, and the features that say whether a cut parts any word from its translation."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import NDArray

from alignment.numeric.kernels import Bools, Floats, Ints, ragged
from alignment.numeric.network import Columns, Features
from alignment.phrases.evidence import Mass, PhraseEvidence
from alignment.phrases.gaps import Gap

MAX_CROSSING = 1.6  # agreed link mass; a cut that severs more is not considered
MAX_PER_PLACE = 6  # cuts that are considered at one place of the source
MAX_SWAP_WORDS, MIN_SWAP_WORDS = 70, 3  # of the two phrases together, and of each
MAX_SWAP_ENDS = 8  # how many cuts after a swap's first one are tried as its last
NEARBY = (1.0, 0.6, 0.35, 0.2)  # the weight of the first, second, ... word beside a cut


@dataclass(frozen=True)
class Rows:
    """Arrays of one length."""

    def __getitem__(self, rows: NDArray[np.generic]) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))


@dataclass(frozen=True)
class Cuts(Rows):
    """Each divides a block of a pair in two. All are [cut, side] slots."""

    start: Ints
    at: Ints
    stop: Ints
    swapped: Bools  # [cut] whether the source's first part goes with the target's second

    def parts(self, side: int) -> tuple[tuple[Ints, Ints], tuple[Ints, Ints]]:
        """The ranges of this side that belong to the first and to the second phrase, in the source's order."""
        start, at, stop = self.start[:, side], self.at[:, side], self.stop[:, side]
        turned = self.swapped & bool(side)
        first = np.where(turned, at, start), np.where(turned, stop, at)
        return first, (np.where(turned, start, at), np.where(turned, at, stop))

    def crossing(self, evidence: PhraseEvidence) -> Floats:
        """[cut, Mass] between the two phrases."""
        source, target = self.parts(0), self.parts(1)
        return evidence.mass(source[0], target[1]) + evidence.mass(source[1], target[0])

    def cost(self, evidence: PhraseEvidence) -> Floats:
        """How unnatural each is to a reader."""
        costs: Floats = evidence.places[0].cost[self.at[:, 0]] + evidence.places[1].cost[self.at[:, 1]]
        return costs


def line_corners(evidence: PhraseEvidence, lines: Ints) -> tuple[Ints, Ints]:
    """[line, side] where the lines start, and where they stop."""
    start, stop = (
        np.stack(slots, axis=1) for slots in zip(*(evidence.edges(side, lines) for side in (0, 1)), strict=True)
    )
    return start, stop


def straight_cuts(evidence: PhraseEvidence) -> Cuts:
    """In order of their place in the source, then in the target."""
    cuts = _inner_cuts(evidence, *line_corners(evidence, np.flatnonzero(evidence.is_pair)), swapped=False)
    crossing = cuts.crossing(evidence)[:, Mass.AGREED]
    cuts, crossing = cuts[crossing <= MAX_CROSSING], crossing[crossing <= MAX_CROSSING]
    return cuts[np.sort(best_in_groups(cuts.at[:, 0], crossing + cuts.cost(evidence), MAX_PER_PLACE))]


def swaps_between(evidence: PhraseEvidence, points: Ints, is_sure: Bools) -> Cuts:
    """Swaps in the blocks between two of these ordered [point, side] cuts. No block spans a cut that is sure."""
    numbers, line = np.arange(len(points)), evidence.sides[0].line[points[:, 0]]
    last, first = ragged(numbers + 1, np.minimum(numbers + 1 + MAX_SWAP_ENDS, len(points)))
    words, sure_before = points[last] - points[first], np.cumsum(is_sure)
    fits = (line[first] == line[last]) & (words.min(axis=1) >= 2 * MIN_SWAP_WORDS)
    fits &= (words.max(axis=1) <= MAX_SWAP_WORDS) & (sure_before[last - 1] == sure_before[first])
    swaps = _inner_cuts(evidence, points[first[fits]], points[last[fits]], swapped=True)
    swaps = swaps[np.minimum(swaps.at - swaps.start, swaps.stop - swaps.at).min(axis=1) >= MIN_SWAP_WORDS]
    swaps = swaps[swaps.crossing(evidence)[:, Mass.AGREED] <= MAX_CROSSING]
    inside = [evidence.mass(*ranges)[:, Mass.AGREED] for ranges in zip(swaps.parts(0), swaps.parts(1), strict=True)]
    return swaps[np.minimum(*inside) >= 1]


def _inner_cuts(evidence: PhraseEvidence, start: Ints, stop: Ints, swapped: bool) -> Cuts:
    """Every pair of places strictly inside each block."""
    source, target = evidence.places
    rows, block = ragged(source.of_slot[start[:, 0]] + 1, source.of_slot[stop[:, 0]])
    columns, row = ragged(target.of_slot[start[block, 1]] + 1, target.of_slot[stop[block, 1]])
    i, j = source.slots[rows[row]], target.slots[columns]
    # A weak boundary is trusted only where it faces a pause. In a swap it faces none.
    faces_pause = np.maximum(evidence.sides[0].gap[i], evidence.sides[1].gap[j]) >= Gap.COMMA
    kept = ~(source.is_weak[i] | target.is_weak[j]) | (faces_pause & (not swapped))
    at, block = np.stack([i[kept], j[kept]], axis=1), block[row[kept]]
    return Cuts(start[block], at, stop[block], np.full(len(at), swapped))


def best_in_groups(groups: Ints, costs: Floats, count: int) -> Ints:
    """The rows of the `count` lowest costs of each group."""
    order = np.lexsort((costs, groups))
    return order[np.arange(len(order)) - np.searchsorted(groups[order], groups[order]) < count]


def cut_features(evidence: PhraseEvidence, cuts: Cuts) -> Features:
    crossing, line = cuts.crossing(evidence), evidence.sides[0].line[cuts.at[:, 0]]
    source, target = cuts.parts(0), cuts.parts(1)
    sizes = np.array([[evidence.size(side, *part) for part in parts] for side, parts in enumerate((source, target))])
    skew = np.log((sizes[0] + 2) / (sizes[1] + 2))
    inside = [evidence.mass(*ranges)[:, Mass.AGREED] for ranges in zip(source, target, strict=True)]
    gaps = np.stack([evidence.sides[side].gap[cuts.at[:, side]] for side in (0, 1)])
    reordering, book_reordering = evidence.reordering
    shared = {
        "swapped": cuts.swapped,
        **{f"crossing_{mass.name.lower()}": crossing[:, mass] for mass in Mass},
        **{f"crossing_{mass.name.lower()}_log": np.log(crossing[:, mass] + 0.02) for mass in Mass},
        "length_skew": np.abs(skew[0] - skew[1]),
        "weaker_part_density": np.minimum(*(inside / (sizes.mean(axis=0) + 2))),
        "shorter_part_log": np.log(sizes.mean(axis=0).min(axis=0) + 1),
        "both_paused": gaps.min(axis=0) >= Gap.COMMA,
        "both_strong": gaps.min(axis=0) >= Gap.STRONG,
        "line_reordering": 10 * reordering[line],
        "book_reordering": 10 * book_reordering,
    }
    return Features.of(len(line), shared, *(_side_features(evidence, cuts, side) for side in (0, 1)))


def _side_features(evidence: PhraseEvidence, cuts: Cuts, side: int) -> Columns:
    text, use = evidence.sides[side], evidence.use[side]
    start, at, stop, facing = cuts.start[:, side], cuts.at[:, side], cuts.stop[:, side], cuts.at[:, 1 - side]
    columns = {
        "paused": text.gap[at] >= Gap.COMMA,
        "strong": text.gap[at] >= Gap.STRONG,
        "pause_chance": evidence.places[side].pause_chance[at],
        "unlinked_share": 1 - (use.linked_before[stop] - use.linked_before[start]) / (stop - start),
    }
    # A word beside the cut that has no link may belong on either side of it.
    for name, nearest, step in ("before", at - 1, -1), ("after", at, 1):
        unlinked, unlinked_rare = np.zeros(len(at)), np.zeros(len(at))
        for distance, weight in enumerate(NEARBY):
            slots = nearest + step * distance
            is_inside, slots = (start <= slots) & (slots < stop), slots.clip(start, stop)
            unlinked += weight * is_inside * (1 - use.linked[slots])
            unlinked_rare += weight * is_inside * (1 - use.linked[slots]) * text.rarity[slots]
        apart = np.abs(use.partner[nearest] + 0.5 - facing) - 0.5
        columns |= {
            f"unlinked_{name}": unlinked,
            f"unlinked_rare_{name}": unlinked_rare,
            f"anchored_{name}": use.linked[nearest] * np.exp(-apart.clip(0) / 2) * ~cuts.swapped,
        }
    return columns
