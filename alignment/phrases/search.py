"""The best chain of phrases through each pair, by an exact dynamic programme over its candidate cuts."""

import numpy as np

from alignment.numeric.kernels import Floats, Ints, kernel

# The cost of a phrase grows with the square of its length, so halving a long one gains much and a short one little.
LENGTH_COST = 0.02
# Added for a side of 0, 1, 2, ... words. A side of none makes an orphan, which is scored apart.
SCRAP_COSTS = np.array([0.0, 9.0, 5.0, 0.9, 0.3, 0.0])
STRAIGHT = -1


@kernel
def phrase_cost(source_words: int, target_words: int) -> float:
    longest = len(SCRAP_COSTS) - 1
    scraps = max(SCRAP_COSTS[min(source_words, longest)], SCRAP_COSTS[min(target_words, longest)])
    return float(LENGTH_COST * (source_words**2 + target_words**2) / 2 + scraps)


@kernel
def best_chains(
    points: Ints, point_costs: Floats, firsts: Ints, lasts: Ints, step_ends: Ints, step_costs: Floats
) -> tuple[Ints, Ints]:
    """The cheapest way from each first point to its last: for each point, the one before it and the step taken.

    Any two points in order make a `STRAIGHT` phrase. Swaps and orphans are the listed steps.

    points: [point, side] slots, sorted. point_costs: [point]. firsts, lasts: [pair] points.
    step_ends: [step, 2] points, sorted by the second. step_costs: [step].
    """
    totals = np.full(len(points), np.inf)
    previous, taken = np.full(len(points), -1), np.full(len(points), STRAIGHT)
    step = 0
    for pair in range(len(firsts)):
        first = firsts[pair]
        totals[first] = 0.0
        for point in range(first + 1, lasts[pair] + 1):
            for before in range(first, point):
                source_words, target_words = points[point, 0] - points[before, 0], points[point, 1] - points[before, 1]
                if source_words > 0 and target_words > 0:
                    total = totals[before] + phrase_cost(source_words, target_words)
                    if total < totals[point]:
                        totals[point], previous[point] = total, before
            while step < len(step_ends) and step_ends[step, 1] <= point:
                total = totals[step_ends[step, 0]] + step_costs[step]
                if step_ends[step, 1] == point and total < totals[point]:
                    totals[point], previous[point], taken[point] = total, step_ends[step, 0], step
                step += 1
            totals[point] += point_costs[point]
    return previous, taken
