"""Exact inference over chains of links.

A point (i, j) stands after i source and j target sentences, and a link is an edge between two points. A path from
the first point to the last is an alignment. Its score is the sum of its links' scores and of a transition score
for each link's kind, given the kind before it.
"""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alignment.numeric.kernels import Bools, Floats, Ints, kernel
from alignment.types import Link

PAIR, SOURCE_NULL, TARGET_NULL = range(3)
KINDS = 3
IMPOSSIBLE = -1e30  # log 0, but finite, so that differences are never NaN
_NEGLIGIBLE = 36  # nats; exp(-36) is about the precision of a float64


@dataclass(frozen=True)
class Edges:
    """Links as arrays."""

    starts: Ints  # [edge, side]
    sizes: Ints  # [edge, side]

    def __post_init__(self) -> None:
        # One array type, or each kernel would be compiled again for every other.
        for name in ("starts", "sizes"):
            object.__setattr__(self, name, np.ascontiguousarray(getattr(self, name), dtype=np.int32))

    @classmethod
    def of(cls, links: Iterable[Link]) -> "Edges":
        rows = [(link.source.start, link.target.start, len(link.source), len(link.target)) for link in links]
        table = np.array(rows, dtype=np.int32).reshape(-1, 4)
        return cls(table[:, :2], table[:, 2:])

    @classmethod
    def joined(cls, parts: Sequence["Edges"]) -> "Edges":
        return cls(np.concatenate([part.starts for part in parts]), np.concatenate([part.sizes for part in parts]))

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: NDArray[Any] | slice) -> "Edges":
        if isinstance(chosen, slice):
            return Edges(self.starts[chosen], self.sizes[chosen])
        # `take` copies whole rows, which is several times faster than indexing.
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Edges(self.starts.take(rows, axis=0), self.sizes.take(rows, axis=0))

    @property
    def stops(self) -> Ints:
        return self.starts + self.sizes

    @property
    def is_pair(self) -> Bools:
        return (self.sizes[:, 0] > 0) & (self.sizes[:, 1] > 0)

    def order(self) -> Ints:
        """The indices that sort the edges by their starts, as `Lattice` needs."""
        return np.lexsort((self.starts[:, 1], self.starts[:, 0]))

    def links(self, confidences: Floats | None = None) -> list[Link]:
        confidences = np.ones(len(self)) if confidences is None else confidences
        rows = zip(self.starts.tolist(), self.stops.tolist(), confidences.tolist(), strict=True)
        return [Link(range(i, stop_i), range(j, stop_j), confidence) for (i, j), (stop_i, stop_j), confidence in rows]


@dataclass(frozen=True)
class Marginals:
    log_partition: float
    edges: Floats  # [edge] posterior
    transitions: Floats  # [kind before, kind] expected count


class Lattice:
    """The graph of edges that are sorted by their starts. Paths run from the lowest start to the highest stop."""

    def __init__(self, edges: Edges, counts_as_pair: Bools | None = None) -> None:
        self.tails, self.heads, self.kinds, self.points = _number_points(edges.starts, edges.sizes)
        if counts_as_pair is not None:
            self.kinds[counts_as_pair] = PAIR

    def _run(self, scores: Floats, transitions: Floats, viterbi: bool) -> tuple[Floats, Floats, Floats]:
        arrays = (self.tails, self.heads, self.kinds, self.points, scores.astype(np.float64, copy=False))
        return _forward_backward(*arrays, transitions, viterbi)

    def marginals(self, scores: Floats, transitions: Floats) -> Marginals:
        """Forward-backward, for scores [edge] and transition scores [kind before, kind]."""
        forward, backward, through = self._run(scores, transitions, False)
        total = float(backward[0, PAIR])
        posteriors = np.exp(through - total)
        return Marginals(
            total, posteriors, _transition_counts(self.tails, self.kinds, forward, posteriors, transitions)
        )

    def shortfalls(self, scores: Floats, transitions: Floats) -> Floats:
        """How far the best path through each edge scores below the best path of all. Returns [edge]."""
        _, backward, through = self._run(scores, transitions, True)
        shortfalls: Floats = np.subtract(backward[0, PAIR], through, out=through)
        return shortfalls

    def best_path(self, scores: Floats, transitions: Floats) -> Ints:
        """The edge numbers of the Viterbi path."""
        _, backward, _ = self._run(scores, transitions, True)
        return _viterbi_path(self.tails, self.heads, self.kinds, scores.astype(np.float64), transitions, backward)

    def best_paths(self, scores: Floats, transitions: Floats) -> Iterator[tuple[float, Ints]]:
        """Every path with its score, best first: A* with the exact score of the best completion."""
        _, backward, _ = self._run(scores, transitions, True)
        leaving = np.searchsorted(self.tails, np.arange(self.points + 1))
        # An entry is (loss against the best path, -depth, serial, point, kind, the edges so far as a linked list).
        queue: list[tuple[float, int, int, int, int, Any]] = [(0.0, 0, 0, 0, PAIR, None)]
        serial = 0
        while queue:
            loss, depth, _, point, kind, trail = heapq.heappop(queue)
            if point == self.points - 1:
                path = []
                while trail:
                    edge, trail = trail
                    path.append(edge)
                yield float(backward[0, PAIR]) - loss, np.array(path[::-1], dtype=np.int64)
            for edge in range(leaving[point], leaving[point + 1]):
                head, next_kind = self.heads[edge], self.kinds[edge]
                onward = transitions[kind, next_kind] + (scores[edge] + backward[head, next_kind])
                if onward > IMPOSSIBLE / 2:
                    serial += 1
                    step = round(float(backward[point, kind] - onward), 9)
                    heapq.heappush(queue, (loss + step, depth - 1, serial, head, next_kind, (edge, trail)))


@kernel
def _number_points(starts: Ints, sizes: Ints) -> tuple[Ints, Ints, Ints, int]:
    """Numbers the points row by row. Returns each [edge]'s tail, head and kind, and the number of points."""
    top, bottom = starts[0, 0], 0
    for edge in range(len(starts)):
        bottom = max(bottom, starts[edge, 0] + sizes[edge, 0])
    lowest, highest = np.full(bottom - top + 1, 1 << 40), np.full(bottom - top + 1, -1)
    for edge in range(len(starts)):
        for end in range(2):
            row, column = starts[edge, 0] + end * sizes[edge, 0] - top, starts[edge, 1] + end * sizes[edge, 1]
            lowest[row], highest[row] = min(lowest[row], column), max(highest[row], column)
    points = 0
    for row in range(len(lowest)):
        width = max(highest[row] - lowest[row] + 1, 0)
        lowest[row] -= points
        points += width
    tails, heads = np.empty(len(starts), np.int32), np.empty(len(starts), np.int32)
    kinds = np.empty(len(starts), np.int8)
    for edge in range(len(starts)):
        row, column = starts[edge, 0] - top, starts[edge, 1]
        tails[edge] = column - lowest[row]
        heads[edge] = column + sizes[edge, 1] - lowest[row + sizes[edge, 0]]
        kinds[edge] = SOURCE_NULL if sizes[edge, 1] == 0 else TARGET_NULL if sizes[edge, 0] == 0 else PAIR
    return tails, heads, kinds, points


@kernel
def _log_add(first: float, second: float, viterbi: bool) -> float:
    """log(exp(first) + exp(second)), or the maximum for Viterbi."""
    high, gap = max(first, second), abs(first - second)
    return high if viterbi or gap > _NEGLIGIBLE else high + math.log1p(math.exp(-gap))


@kernel
def _forward_backward(
    tails: Ints, heads: Ints, kinds: Ints, points: int, scores: Floats, transitions: Floats, viterbi: bool
) -> tuple[Floats, Floats, Floats]:
    """The log of the summed scores of paths, or with `viterbi` the best score.

    Returns it for paths up to and onward from each [point, kind of the link that arrived], and through each [edge].
    """
    forward, backward = np.full((points, KINDS), IMPOSSIBLE), np.full((points, KINDS), IMPOSSIBLE)
    through, leaving = np.empty(len(tails)), np.empty(KINDS)
    forward[0, PAIR] = 0.0
    for edge in range(len(tails)):
        point = tails[edge]
        if edge == 0 or point != tails[edge - 1]:
            for kind in range(KINDS):
                leaving[kind] = IMPOSSIBLE
                for before in range(KINDS):
                    leaving[kind] = _log_add(leaving[kind], forward[point, before] + transitions[before, kind], viterbi)
        through[edge] = leaving[kinds[edge]] + scores[edge]
        forward[heads[edge], kinds[edge]] = _log_add(forward[heads[edge], kinds[edge]], through[edge], viterbi)
    for kind in range(KINDS):
        backward[points - 1, kind], leaving[kind] = 0.0, IMPOSSIBLE
    for edge in range(len(tails) - 1, -1, -1):
        point, onward = tails[edge], backward[heads[edge], kinds[edge]]
        through[edge] += onward
        leaving[kinds[edge]] = _log_add(leaving[kinds[edge]], scores[edge] + onward, viterbi)
        if edge == 0 or point != tails[edge - 1]:
            for kind in range(KINDS):
                for before in range(KINDS):
                    continuation = transitions[before, kind] + leaving[kind]
                    backward[point, before] = _log_add(backward[point, before], continuation, viterbi)
                leaving[kind] = IMPOSSIBLE
    return forward, backward, through


@kernel
def _transition_counts(tails: Ints, kinds: Ints, forward: Floats, posteriors: Floats, transitions: Floats) -> Floats:
    """The expected number of times that each kind of link follows each other. Returns [kind before, kind]."""
    counts = np.zeros((KINDS, KINDS))
    for edge in range(len(tails)):
        if posteriors[edge] > 1e-12:
            point, kind, total = tails[edge], kinds[edge], IMPOSSIBLE
            for before in range(KINDS):
                total = _log_add(total, forward[point, before] + transitions[before, kind], False)
            for before in range(KINDS):
                share = math.exp(forward[point, before] + transitions[before, kind] - total)
                counts[before, kind] += posteriors[edge] * share
    return counts


@kernel
def _viterbi_path(tails: Ints, heads: Ints, kinds: Ints, scores: Floats, transitions: Floats, backward: Floats) -> Ints:
    """Follows the Viterbi `backward` scores from the first point. Returns the edge numbers of the best path."""
    path = np.empty(len(backward), np.int64)
    steps, point, kind, edge = 0, 0, PAIR, 0
    while point != len(backward) - 1:
        while edge < len(tails) and tails[edge] < point:
            edge += 1
        best, chosen = IMPOSSIBLE / 2, -1
        while edge < len(tails) and tails[edge] == point:
            onward = transitions[kind, kinds[edge]] + scores[edge] + backward[heads[edge], kinds[edge]]
            if onward > best:
                best, chosen = onward, edge
            edge += 1
        if chosen < 0:
            raise ValueError("no path joins the ends of the lattice")
        path[steps] = chosen
        steps, point, kind = steps + 1, heads[chosen], kinds[chosen]
    return path[:steps]
