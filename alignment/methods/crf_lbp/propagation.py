"""Loopy belief propagation over binary variables with pairwise potentials (section 3.2 of the paper).

A message is the ratio of its value for label 1 to its value for label 0.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alignment.numeric.kernels import Floats, Ints, kernel

MAX_ITERATIONS = 100
TOLERANCE = 1e-6  # relative change of a message
_MAX_SCORE = 40.0  # keeps the product of a node's messages within a float


class Field(NamedTuple):
    """A Markov random field made of separate graphs, whose arrays are concatenated."""

    ends: Ints  # [edge, 2] nodes
    edge_starts: Ints  # [graph + 1]
    nodes: Floats  # [node] log potential of label 1; label 0 has zero
    edges: Floats  # [edge, label of first end, label of second end] log potential


@dataclass(frozen=True)
class Beliefs:
    nodes: Floats  # [node] of label 1
    edges: Floats  # [edge, label, label]
    log_partition: float  # minus the Bethe free energy


def sum_product(field: Field) -> Beliefs:
    field = _bounded(field)
    potentials = np.exp(field.edges)
    odds, messages = _pass_messages(field, potentials, False)
    edges, log_partition = _bethe(field, potentials, odds, messages)
    return Beliefs(odds / (1 + odds), edges, log_partition)


def max_product(field: Field) -> Ints:
    """Each node's locally best label."""
    field = _bounded(field)
    return (_pass_messages(field, np.exp(field.edges), True)[0] > 1).astype(np.int8)


def _bounded(field: Field) -> Field:
    nodes, edges = (scores.clip(-_MAX_SCORE, _MAX_SCORE) for scores in (field.nodes, field.edges))
    return Field(np.ascontiguousarray(field.ends, np.int64), field.edge_starts.astype(np.int64), nodes, edges)


@kernel
def _pass_messages(field: Field, potentials: Floats, best_only: bool) -> tuple[Floats, Floats]:
    """Returns each node's odds and the messages [edge, receiving end]. Sweeps alternate in direction.

    `best_only` selects max-product in place of sum-product.
    """
    ends, edge_starts, nodes, _ = field
    odds, messages = np.exp(nodes), np.ones((len(ends), 2))
    for graph in range(len(edge_starts) - 1):
        first, stop = edge_starts[graph], edge_starts[graph + 1]
        for _ in range(MAX_ITERATIONS):
            change = 0.0
            for to in (1, 0):
                for step in range(stop - first):
                    edge = first + step if to else stop - 1 - step
                    sender = odds[ends[edge, 1 - to]] / messages[edge, 1 - to]
                    off_off, on_on = potentials[edge, 0, 0], potentials[edge, 1, 1] * sender
                    off_on, on_off = potentials[edge, 1 - to, to], potentials[edge, to, 1 - to] * sender
                    if best_only:
                        message = max(off_on, on_on) / max(off_off, on_off)
                    else:
                        message = (off_on + on_on) / (off_off + on_off)
                    factor = message / messages[edge, to]
                    odds[ends[edge, to]] *= factor
                    messages[edge, to], change = message, max(change, abs(factor - 1))
            if change < TOLERANCE:
                break
    return odds, messages


@kernel
def _bethe(field: Field, potentials: Floats, odds: Floats, messages: Floats) -> tuple[Floats, float]:
    """The edges' beliefs, and log Z as the sum of each node's and each edge's local normaliser."""
    ends = field.ends
    beliefs, total = np.empty_like(potentials), np.log1p(odds).sum()
    for edge in range(len(ends)):
        first, second = odds[ends[edge, 0]] / messages[edge, 0], odds[ends[edge, 1]] / messages[edge, 1]
        mass = 0.0
        for a in range(2):
            for b in range(2):
                beliefs[edge, a, b] = potentials[edge, a, b] * (first if a else 1.0) * (second if b else 1.0)
                mass += beliefs[edge, a, b]
        for a in range(2):
            for b in range(2):
                beliefs[edge, a, b] /= mass
        total += math.log(mass / (1 + odds[ends[edge, 0]]) / (1 + odds[ends[edge, 1]]))
    return beliefs, total
