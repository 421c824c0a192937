"""Belief propagation against exact enumeration."""

from itertools import product

import numpy as np
import pytest
from scipy.special import logsumexp

from alignment.methods.crf_lbp.grids import DIAGONAL, HORIZONTAL, VERTICAL, Grids
from alignment.methods.crf_lbp.propagation import Field, max_product, sum_product
from alignment.search.lattice import Edges


def grids(*shapes):
    return Grids.of(Edges(np.zeros((len(shapes), 2)), np.array(shapes)))


def random_field(ends, edge_starts, rng, coupling):
    nodes, edges = rng.normal(0, 1.5, ends.max() + 1), rng.normal(0, coupling, (len(ends), 2, 2))
    return Field(ends, np.array(edge_starts), nodes, edges)


def enumerated(field):
    """log Z, the nodes' and edges' marginals, and the best labelling."""
    labels = np.array(list(product((0, 1), repeat=len(field.nodes))))
    first, second = labels[:, field.ends[:, 0]], labels[:, field.ends[:, 1]]
    scores = labels @ field.nodes + field.edges[np.arange(len(field.ends)), first, second].sum(axis=1)
    chances = np.exp(scores - logsumexp(scores))
    edges = np.einsum("l,lea,leb->eab", chances, np.eye(2)[first], np.eye(2)[second])
    return logsumexp(scores), chances @ labels, edges, labels[scores.argmax()]


@pytest.mark.parametrize("seed", range(10))
def test_on_a_tree_beliefs_the_bethe_value_and_the_best_labels_are_exact(seed):
    rng = np.random.default_rng(seed)
    ends = rng.permutation([rng.permutation([rng.integers(node), node]) for node in range(1, 10)])
    field = random_field(ends, [0, len(ends)], rng, coupling=2.0)
    log_partition, nodes, edges, best = enumerated(field)
    beliefs = sum_product(field)
    assert beliefs.log_partition == pytest.approx(log_partition, abs=1e-6)
    assert beliefs.nodes == pytest.approx(nodes, abs=1e-6)
    assert beliefs.edges == pytest.approx(edges, abs=1e-6)
    assert max_product(field).tolist() == best.tolist()


@pytest.mark.parametrize("shapes", [[(2, 2)], [(3, 3)], [(3, 4)], [(2, 3), (1, 1), (3, 2)]])
@pytest.mark.parametrize("seed", range(4))
def test_on_small_grids_they_are_close(shapes, seed):
    graph = grids(*shapes)
    field = random_field(graph.ends, graph.edge_starts(), np.random.default_rng(seed), coupling=0.5)
    log_partition, nodes, edges, _ = enumerated(field)
    beliefs = sum_product(field)
    assert beliefs.log_partition == pytest.approx(log_partition, abs=0.05)
    assert beliefs.nodes == pytest.approx(nodes, abs=0.02)
    assert beliefs.edges == pytest.approx(edges, abs=0.04)


def test_extreme_weights_give_finite_beliefs():
    graph = grids((6, 6))
    field = random_field(graph.ends, graph.edge_starts(), np.random.default_rng(0), coupling=500)
    beliefs = sum_product(field._replace(nodes=field.nodes * 500))
    assert np.isfinite([beliefs.log_partition, *beliefs.nodes, *beliefs.edges.ravel()]).all()


def test_each_pair_is_joined_down_right_and_diagonally_within_its_block():
    graph = grids((1, 1), (2, 2))
    assert [(*ends, way) for ends, way in zip(graph.ends.tolist(), graph.directions, strict=True)] == [
        (1, 3, VERTICAL),
        (1, 2, HORIZONTAL),
        (1, 4, DIAGONAL),
        (2, 4, VERTICAL),
        (3, 4, HORIZONTAL),
    ]
    assert graph.edge_starts().tolist() == [0, 0, 5]
