"""Merges reviewed links into the engine's result, which was computed from an earlier state of the book."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from alignment.types import Flag, Link
from reader.library.numbering import Numberings

Corner = tuple[int, int]  # where one link ends and the next begins, as a sentence number on each side


def overlay(proposed: Sequence[Link], then: Numberings, kept: Sequence[Link], now: Numberings) -> list[Link]:
    """Links that cover the current sentences: the kept links, and the proposed links between them.

    `proposed` is numbered as the sentences were `then`, `kept` and the result as they are `now`.
    A proposed link whose ends had to move is flagged as doubtful.
    """
    path = _Path(proposed, then, now)
    links: list[Link] = []
    start = (0, 0)
    for link in kept:
        links += [*path.between(start, (link.source.start, link.target.start)), link]
        start = (link.source.stop, link.target.stop)
    return [*links, *path.between(start, (len(now.source.bounds) - 1, len(now.target.bounds) - 1))]


class _Path:
    def __init__(self, proposed: Sequence[Link], then: Numberings, now: Numberings) -> None:
        source_positions = [0, *(then.source.bounds[link.source.stop] for link in proposed)]
        target_positions = [0, *(then.target.bounds[link.target.stop] for link in proposed)]
        # A corner inside a sentence that was joined meanwhile moves to that sentence's start.
        self.sources = [bisect_right(now.source.bounds, position) - 1 for position in source_positions]
        self.targets = [bisect_right(now.target.bounds, position) - 1 for position in target_positions]
        corners = list(zip(self.sources, self.targets, strict=True))
        unmoved = [
            (now.source.bounds[source], now.target.bounds[target]) == (source_position, target_position)
            for (source, target), source_position, target_position in zip(
                corners, source_positions, target_positions, strict=True
            )
        ]
        self.intact = {
            (corners[index], corners[index + 1]): link
            for index, link in enumerate(proposed)
            if unmoved[index] and unmoved[index + 1]
        }

    def between(self, start: Corner, end: Corner) -> Iterator[Link]:
        first = min(bisect_right(self.sources, start[0]), bisect_right(self.targets, start[1]))
        last = max(bisect_left(self.sources, end[0]), bisect_left(self.targets, end[1]))
        inside = (
            (min(max(source, start[0]), end[0]), min(max(target, start[1]), end[1]))
            for source, target in zip(self.sources[first:last], self.targets[first:last], strict=True)
        )
        for before, after in pairwise(dict.fromkeys([start, *inside, end])):
            source, target = range(before[0], after[0]), range(before[1], after[1])
            if link := self.intact.get((before, after)):
                yield Link(source, target, link.confidence, link.flags)
            else:
                yield Link(source, target, 0.0, (Flag.DOUBTFUL,))
