"""From one block's labels to its links: the three smoothing steps, then closure (section 3.3 of the paper)."""

import numpy as np
from scipy import ndimage

from alignment.numeric.kernels import Bools, Floats, Ints

WINDOW = 5  # sentences
MIN_FILL = 0.75  # the share of a link's cells that must be positive; the paper accepts three for a 2:2 link


def smoothed(labels: Bools) -> Bools:
    """Clears outlying cells, until the positive cells of every row and every column are consecutive."""
    labels = labels.copy()
    points = np.argwhere(labels)
    labels[*points[_distances(points, points) > min(labels.shape) / 2 + 1e-9].T] = False
    _clear_rivals(labels)
    return labels


def _clear_rivals(labels: Bools) -> None:
    while rivals := _rival_runs(labels):
        labels[*_worst_run(labels, rivals).T] = False


def _distances(points: Ints, fitted: Ints) -> Floats:
    """Each point's distance from the regression line of `fitted`. Orthogonal regression treats both texts alike."""
    if len(fitted) < 2:
        return np.zeros(len(points))
    centre = fitted.mean(axis=0)
    normal = np.linalg.eigh((fitted - centre).T @ (fitted - centre))[1][:, 0]
    distances: Floats = np.abs((points - centre) @ normal)
    return distances


def _rival_runs(labels: Bools) -> list[Ints]:
    """The runs of positive cells in the first row or column that has several. Each has the shape [cell, side]."""
    for side, lines in enumerate((labels, labels.T)):
        openings = lines[:, 0] + (lines[:, 1:] > lines[:, :-1]).sum(axis=1)
        if openings.max() > 1:
            line = int((openings > 1).argmax())
            places = np.flatnonzero(lines[line])
            cells = np.stack([np.full_like(places, line), places], axis=1)[:, :: -1 if side else 1]
            return np.split(cells, np.flatnonzero(np.diff(places) > 1) + 1)
    return []


def _worst_run(labels: Bools, runs: list[Ints]) -> Ints:
    """The run that crosses the most nearby links. A tie goes to the run farthest from their regression line."""
    side = 0 if runs[0][0, 0] == runs[1][0, 0] else 1
    points = np.argwhere(labels)
    gaps = np.abs(points[:, side] - runs[0][0, side])
    around = points[(gaps > 0) & (gaps <= WINDOW // 2)]
    # A line needs two points. With fewer, the block's corners are added.
    fitted = np.concatenate([around, [(0, 0), np.subtract(labels.shape, 1)]]) if len(around) < 2 else around

    def badness(run: Ints) -> tuple[float, float]:
        crossings = ((run[:, None] - around).prod(axis=2) < 0).sum(axis=1)
        return float(crossings.mean()), float(_distances(run, fitted).mean())

    return max(runs, key=badness)


def closure(labels: Bools) -> list[tuple[slice, slice]]:
    """The rectangle of each group of cells that touch horizontally or vertically, in the order of the rows."""
    return [(rows, columns) for rows, columns in ndimage.find_objects(ndimage.label(labels)[0])]


def without_staircases(labels: Bools, beliefs: Floats) -> Bools:
    """Clears the least likely cell of each group that fills too little of its rectangle, until no such group is left.

    One false cell joins two neighbouring links, and closure would make a single large link of a chain of them.
    """
    labels = labels.copy()
    while cells := next((cells for cells in closure(labels) if labels[cells].mean() < MIN_FILL), None):
        group = labels[cells]
        group.flat[np.where(group, beliefs[cells], np.inf).argmin()] = False
        _clear_rivals(labels)
    return labels


def in_order(rectangles: list[tuple[slice, slice]], weights: list[float]) -> list[int]:
    """The indices of the non-crossing rectangles that have the largest total weight."""
    chains: list[tuple[float, int, list[int]]] = [(0.0, 0, [])]
    for number, (_, columns) in enumerate(rectangles):
        weight, _, chain = max(chain for chain in chains if chain[1] <= columns.start)
        chains.append((weight + weights[number], columns.stop, [*chain, number]))
    return max(chains)[2]
