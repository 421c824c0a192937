"""A reviewer's decisions, which every alignment must keep."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Bools, Ints
from alignment.search.lattice import Edges
from alignment.types import AlignmentError, Link


@dataclass(frozen=True)
class Constraints:
    shape: tuple[int, int]
    fixed: Edges  # in order
    together: tuple[int, int] | None = None  # two sentences that must share a link

    @classmethod
    def checked(
        cls, shape: tuple[int, int], fixed: Sequence[Link] = (), together: tuple[int, int] | None = None
    ) -> "Constraints":
        constraints = cls(shape, Edges.of(fixed), together)
        if any(not (link.source or link.target) for link in fixed) or (constraints.gaps().sizes < 0).any():
            raise AlignmentError("Fixed links must be in order, within the texts, not empty and not overlapping.")
        if together and not constraints.is_free(Edges(np.array([together]), np.ones((1, 2), np.int32)))[0]:
            raise AlignmentError("These two sentences cannot be paired without changing a confirmed link.")
        return constraints

    def gaps(self) -> Edges:
        """The rectangles before, between and after the fixed links."""
        starts = np.concatenate([[[0, 0]], self.fixed.stops])
        return Edges(starts, np.concatenate([self.fixed.starts, [self.shape]]) - starts)

    def is_free(self, edges: Edges) -> Bools:
        """Whether each edge lies within one gap."""
        gaps = self.gaps()
        gap = np.searchsorted(gaps.starts.sum(axis=1), edges.starts.sum(axis=1), side="right") - 1
        inside: Bools = ((gaps.starts[gap] <= edges.starts) & (edges.stops <= gaps.stops[gap])).all(axis=1)
        return inside

    def joins_together(self, edges: Edges) -> Bools:
        """Whether each edge holds both sentences of `together`. Returns [edge]."""
        if self.together is None:
            return np.zeros(len(edges), dtype=bool)
        return np.asarray(((edges.starts <= self.together) & (edges.stops > self.together)).all(axis=1))

    def near_decisions(self, reach: int) -> Bools:
        """Whether each sentence is within `reach` sentences of a fixed or forced pair. Returns [sentence]."""
        near = np.zeros(sum(self.shape), dtype=bool)
        pairs = [*self.fixed.starts[self.fixed.is_pair].tolist(), *([self.together] if self.together else [])]
        for source, target in pairs:
            for sentence in (source, self.shape[0] + target):
                near[max(sentence - reach, 0) : sentence + reach] = True
        return near

    def bend(self, path: Edges) -> Edges:
        """Moves a chain of rectangles as little as needed to pass through the fixed links and the forced pair."""
        if not len(self.fixed) and self.together is None:
            return path
        points: Ints = np.concatenate([path.starts, [self.shape]])
        required = np.concatenate([self.fixed.starts, self.fixed.stops, [(0, 0), self.shape]])
        if self.together:
            required = np.concatenate([required, [self.together, np.add(self.together, 1)]])
        required = required[np.argsort(required.sum(axis=1), kind="stable")]
        before = np.searchsorted(required[:, 0], points[:, 0], side="right").clip(1, len(required) - 1) - 1
        points = np.concatenate([points.clip(required[before], required[before + 1]), required])
        points = points[np.argsort(points.sum(axis=1), kind="stable")]
        return Edges(points[:-1], np.diff(points, axis=0))
