"""Where a reader would accept a cut between two words, learnt from the punctuation of the book and its translation.

Words that often follow a pause (and, which, mais) open a phrase. Words that almost never stand before one (the, of, sa)
bind to the next word. So no list of words is needed, and it works in any language.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from alignment.numeric.kernels import Bools, Floats, Ints, ragged
from alignment.phrases.gaps import Gap, numbered
from alignment.phrases.sides import PhraseSide

# How many observations each estimate's prior is worth.
WORD_BACKOFF, ENDING_BACKOFF, BIGRAM_BACKOFF = 2.0, 8.0, 6.0
ENDING = 3  # letters; a rare word behaves like others with its ending
MAX_RARE_COUNT = 3
MAX_PROJECTION = 3  # words; two linked words further apart do not say where a pause between them would fall

# A cut's cost to the reader, by what stands in the gap. A gap with no pause costs less the likelier a pause is there.
GAP_COSTS = {Gap.QUOTE: 0.9, Gap.COMMA: 0.25, Gap.STRONG: 0.05, Gap.SENTENCE: 0.0, Gap.EDGE: 0.0}
PLAIN_COST, UNLIKELY_PAUSE_COST = 0.45, 0.45
LIST_COST = 0.35  # for a comma with a single word beside it, as in "red, white, and blue"
# Such a word goes with what follows if it opens phrases this much more readily than it closes them: "and, seeing him".
MIN_CONJUNCTION = 1.0
# The least chance of a pause, and the least log odds against the average word of opening and of closing a phrase.
# A gap under the first row is in a tight group. One under the second is cut only where the other text has a pause.
MIN_CHANCE, MIN_OPENING, MIN_CLOSING = 0.04, -1.2, -1.0
FAIR_CHANCE, FAIR_OPENING, FAIR_CLOSING = 0.12, -0.3, -0.6
MAX_PLACES = 400  # in a line; a pair's memory grows with their square


@dataclass(frozen=True)
class Boundaries:
    """The places where one side may be cut, the edges of each line included."""

    slots: Ints  # [place]
    starts: Ints  # [line + 1] first place
    # The rest are [slot], and speak of the gap before it.
    of_slot: Ints  # the last place at or before it
    pause_chance: Floats
    cost: Floats  # infinite where there is no place
    is_weak: Bools


def find_boundaries(side: PhraseSide, other: PhraseSide, linked: Floats, partner: Floats) -> Boundaries:
    """`linked` and `partner` are [slot]: each word's link mass, and the slot of the other side that it goes to."""
    has_pause = side.gap >= Gap.COMMA
    paused = np.maximum(has_pause, _projected_pauses(side, other, linked, partner))
    chances, opening, closing = _pause_chances(paused, side.form, side.forms)

    is_allowed = (chances >= MIN_CHANCE) & (opening >= MIN_OPENING) & (closing >= MIN_CLOSING)
    is_fair = (chances >= FAIR_CHANCE) & (opening >= FAIR_OPENING) & (closing >= FAIR_CLOSING)
    costs = np.where(side.gap == Gap.PLAIN, PLAIN_COST - UNLIKELY_PAUSE_COST * np.log(chances), np.inf)
    for kind, cost in GAP_COSTS.items():
        costs[side.gap == kind] = cost
    costs[~has_pause & (~is_allowed | np.roll(has_pause, 1) | np.roll(has_pause, -1))] = np.inf

    is_alone, is_comma = has_pause & np.roll(has_pause, -1), side.gap == Gap.COMMA
    is_conjunction = is_alone & (opening - np.roll(closing, -1) > MIN_CONJUNCTION)
    costs[is_comma & (is_alone & ~is_conjunction | np.roll(is_alone, 1))] += LIST_COST
    costs[is_comma & np.roll(is_conjunction, 1)] = np.inf
    _thin_long_lines(costs, side.starts)

    is_place = np.isfinite(costs)
    of_slot = np.cumsum(is_place) - 1
    starts = np.append(of_slot[side.starts[:-1]], is_place.sum())
    return Boundaries(np.flatnonzero(is_place), starts, of_slot, chances, costs, ~has_pause & ~is_fair)


def _projected_pauses(side: PhraseSide, other: PhraseSide, linked: Floats, partner: Floats) -> Floats:
    """[slot] where the other text pauses between the counterparts of two words, their gaps share that pause."""
    slots = np.flatnonzero(linked > 0.5)
    left, right = slots[:-1], slots[1:]
    first, last = partner[left].round().astype(int), partner[right].round().astype(int)
    own_pauses, other_pauses = (np.cumsum(each.gap >= Gap.COMMA) for each in (side, other))
    faces = (own_pauses[left] == own_pauses[right]) & (other_pauses[first] < other_pauses[last])
    faces &= np.maximum(right - left, last - first) <= MAX_PROJECTION
    gaps, run = ragged(left[faces] + 1, right[faces] + 1)
    projected = np.zeros(len(linked))
    projected[gaps] = 1 / (right - left)[faces][run]
    return projected


def _pause_chances(paused: Floats, words: Ints, forms: Sequence[str]) -> tuple[Floats, Floats, Floats]:
    """[slot] the chance that this writer would put a pause between the two words, and each word's share in it.

    The shares are log odds against the average word: how readily the second word opens a phrase, and the first closes
    one. Each gap is judged by the rest of the book, leaving its own punctuation out.
    """
    before = np.roll(words, 1)
    usual = (paused.sum() + 1) / (len(paused) + 7)
    opening, closing = (logit(_pause_rates(side, paused, forms, usual)) - logit(usual) for side in (words, before))
    bigrams = np.unique(before.astype(np.int64) * len(forms) + words, return_inverse=True)[1]
    chances = _smoothed(bigrams, paused, np.ones(len(paused)), expit(logit(usual) + opening + closing), BIGRAM_BACKOFF)
    return chances, opening, closing


def _pause_rates(words: Ints, paused: Floats, forms: Sequence[str], usual: float) -> Floats:
    """[slot] how often the word stands by a pause, backing off to its ending and then to all rare words."""
    is_rare = (np.bincount(words)[words] <= MAX_RARE_COUNT).astype(np.float64)
    rare_rate = (paused @ is_rare + usual) / (is_rare.sum() + 1)
    endings = numbered(form[-ENDING:] for form in forms)[words]
    by_ending = _smoothed(endings, paused, is_rare, np.full(len(words), rare_rate), ENDING_BACKOFF)
    return _smoothed(words, paused, np.ones(len(words)), by_ending, WORD_BACKOFF)


def _smoothed(groups: Ints, values: Floats, weights: Floats, prior: Floats, backoff: float) -> Floats:
    """The weighted mean of the other values of each value's group, pulled towards the prior."""
    sums = np.bincount(groups, values * weights)[groups] - values * weights
    means: Floats = (sums + backoff * prior) / (np.bincount(groups, weights)[groups] - weights + backoff)
    return means


def _thin_long_lines(costs: Floats, starts: Ints) -> None:
    """In a very long line, keep only the best place of each of `MAX_PLACES` equal parts."""
    for line in np.flatnonzero(np.diff(starts) > 2 * MAX_PLACES):
        for part in np.array_split(costs[starts[line] + 1 : starts[line + 1] - 1], MAX_PLACES):
            part[np.arange(len(part)) != part.argmin()] = np.inf
