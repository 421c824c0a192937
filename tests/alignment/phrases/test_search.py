"""The search and the tables of link mass, against slow and obvious versions."""

from itertools import combinations, pairwise

import numpy as np
import pytest

from alignment.phrases.aligner import examine, raw_lines
from alignment.phrases.evidence import Mass
from alignment.phrases.search import STRAIGHT, best_chains, phrase_cost
from tests.alignment.phrases.invented import book


@pytest.mark.parametrize("seed", range(20))
def test_the_chain_is_the_cheapest_of_all(seed):
    rng = np.random.default_rng(seed)
    points = np.unique([[0, 0], *rng.integers(1, 40, (8, 2)), [40, 40]], axis=0)
    last, costs = len(points) - 1, rng.uniform(0, 3, len(points))
    steps = {tuple(sorted(rng.choice(len(points), 2, replace=False))): rng.uniform(-2, 9) for _ in range(5)}
    steps = dict(sorted(steps.items(), key=lambda step: step[0][1]))

    def straight(a, b):
        return phrase_cost(*(points[b] - points[a])) if (points[b] > points[a]).all() else np.inf

    chains = ([0, *inner, last] for size in range(last) for inner in combinations(range(1, last), size))
    best = min(sum(min(straight(a, b), steps.get((a, b), np.inf)) + costs[b] for a, b in pairwise(c)) for c in chains)

    step_costs = np.array(list(steps.values()))
    previous, taken = best_chains(points, costs, np.array([0]), np.array([last]), np.array(list(steps)), step_costs)
    total, point = 0.0, last
    while point:
        total += costs[point] + (
            straight(previous[point], point) if taken[point] == STRAIGHT else step_costs[taken[point]]
        )
        point = previous[point]
    assert total == pytest.approx(best)


def test_the_mass_between_two_runs_is_the_sum_of_their_links():
    pairs, rng = book(60), np.random.default_rng(0)
    _, evidence = examine(*(raw_lines([pair[side] for pair in pairs], "xx") for side in (0, 1)))
    source, target, agreed = evidence.links
    for line in range(len(pairs)):
        (a, b), (c, d) = (
            np.sort(rng.choice(places.slots[places.starts[line] : places.starts[line + 1]], (2, 1), False), axis=0)
            for places in evidence.places
        )
        expected = agreed[(a <= source) & (source < b) & (c <= target) & (target < d)].sum()
        assert evidence.mass((a, b), (c, d))[0, Mass.AGREED] == pytest.approx(expected, abs=1e-3)
