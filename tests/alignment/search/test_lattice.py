import math
from itertools import islice, product

import numpy as np
import pytest

from alignment.search.lattice import PAIR, SOURCE_NULL, TARGET_NULL, Edges, Lattice

SHAPES = [(0, 1), (1, 0), (1, 1), (1, 2), (2, 1), (2, 2), (1, 3)]


def random_grid(rows, columns, seed, keep=1.0):
    rng = np.random.default_rng(seed)
    table = np.array(
        [
            (i, j, a, b)
            for i, j, (a, b) in product(range(rows + 1), range(columns + 1), SHAPES)
            if i + a <= rows and j + b <= columns and (a * b == 0 or rng.random() < keep)
        ]
    )
    return Edges(table[:, :2], table[:, 2:]), rng.normal(0, 2, len(table)), rng.normal(0, 1, (3, 3))


def every_path(edges, scores, transitions, end):
    """Slow and obvious: (score, edges, kinds)."""
    found = []

    def walk(point, score, path, kinds):
        if point == end:
            found.append((score, path, kinds))
        for edge in range(len(edges)):
            if tuple(edges.starts[edge]) == point:
                a, b = edges.sizes[edge]
                kind = PAIR if a and b else SOURCE_NULL if a else TARGET_NULL
                step = scores[edge] + transitions[kinds[-1], kind]
                walk((point[0] + a, point[1] + b), score + step, [*path, edge], [*kinds, kind])

    walk((0, 0), 0.0, [], [PAIR])
    return sorted(found, reverse=True)


GRIDS = [(1, 1, 1.0), (0, 3, 1.0), (3, 0, 1.0), (2, 4, 1.0), (4, 3, 1.0), (4, 4, 0.5)]


@pytest.mark.parametrize(("rows", "columns", "keep"), GRIDS)
def test_marginals_equal_enumeration(rows, columns, keep):
    edges, scores, transitions = random_grid(rows, columns, 1, keep)
    paths = every_path(edges, scores, transitions, (rows, columns))
    total = sum(math.exp(score) for score, _, _ in paths)
    posteriors, counts = np.zeros(len(edges)), np.zeros((3, 3))
    for score, path, kinds in paths:
        posteriors[path] += math.exp(score) / total
        np.add.at(counts, (kinds[:-1], kinds[1:]), math.exp(score) / total)

    marginals = Lattice(edges).marginals(scores, transitions)

    assert marginals.log_partition == pytest.approx(math.log(total))
    assert marginals.edges == pytest.approx(posteriors)
    assert marginals.transitions == pytest.approx(counts, abs=1e-9)


@pytest.mark.parametrize(("rows", "columns", "keep"), GRIDS)
def test_best_paths_and_shortfalls_equal_enumeration(rows, columns, keep):
    edges, scores, transitions = random_grid(rows, columns, 2, keep)
    paths, lattice = every_path(edges, scores, transitions, (rows, columns)), Lattice(edges)
    best = list(islice(lattice.best_paths(scores, transitions), 20))
    through = [max(score for score, path, _ in paths if edge in path) for edge in range(len(edges))]

    assert lattice.best_path(scores, transitions).tolist() == paths[0][1]
    assert [path.tolist() for _, path in best] == [path for _, path, _ in paths[:20]]
    assert [score for score, _ in best] == pytest.approx([score for score, _, _ in paths[:20]])
    assert lattice.shortfalls(scores, transitions) == pytest.approx(paths[0][0] - np.array(through), abs=1e-9)
