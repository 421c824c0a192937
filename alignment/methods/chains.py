"""Steps that the published methods share: searching a band, and completing a chain of links."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from alignment.numeric.kernels import Ints
from alignment.search.band import Band
from alignment.search.lattice import KINDS, Edges
from alignment.types import Flag, Link

NEAR_EDGE = 3  # a path within this many points of the band's edge may have been limited by it
NO_TRANSITIONS = np.zeros((KINDS, KINDS))


def path_through(points: Ints) -> Edges:
    """The links that join each point to the next. `points` has the shape [point, side]."""
    return Edges(points[:-1], np.diff(points, axis=0))


def widening_search(centre: Edges, margin: int, max_points: int, search: Callable[[Band], Edges]) -> Edges:
    """The best path that `search` finds in a band around `centre`, a path from (0, 0) to the far corner.

    The band is doubled until the path keeps off its edges, or until it would exceed `max_points`.
    """
    rows, columns = centre.stops[-1].tolist()
    band = Band.around(centre, (rows, columns), margin)
    while True:
        path = search(band)
        margin *= 2
        wider = Band.around(centre, (rows, columns), margin)
        near = (path.starts + np.array([step, -step]) for step in (NEAR_EDGE, -NEAR_EDGE))
        if all(band.holds(points).all() for points in near) or wider.size > max_points:
            return path
        band = wider


def undecided_links(source: range, target: range) -> Iterator[Link]:
    """A null link for each sentence, flagged to say that the method made no decision about it."""
    for link in null_links(source, target):
        yield Link(link.source, link.target, 0.0, (Flag.UNDECIDED,))


def null_links(source: range, target: range) -> Iterator[Link]:
    yield from (Link(range(i, i + 1), range(target.start, target.start)) for i in source)
    yield from (Link(range(source.stop, source.stop), range(j, j + 1)) for j in target)


def fill_gaps(
    links: Iterable[Link], shape: tuple[int, int], fill: Callable[[range, range], Iterable[Link]]
) -> tuple[Link, ...]:
    """The links in order, with what `fill` makes of the sentences between them."""
    chain: list[Link] = []
    i = j = 0
    for link in sorted(links, key=lambda link: (link.source.start, link.target.start)):
        chain += [*fill(range(i, link.source.start), range(j, link.target.start)), link]
        i, j = link.source.stop, link.target.stop
    return (*chain, *fill(range(i, shape[0]), range(j, shape[1])))
