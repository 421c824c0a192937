"""The exact dynamic programme over 1:n and n:1 links of paragraphs (sections 3 and 4 of the paper)."""

from typing import NamedTuple

import numpy as np

from alignment.numeric.kernels import Floats, Ints, kernel, prefix_sums
from alignment.search.band import Band
from alignment.search.lattice import Edges

LINKS_PER_POINT = 3  # the best link into a point gives the optimum, and the others give confidences
BEAM_WIDTH = 20.0  # links this far behind the best one into a point are dropped
TIE_BREAK = 1e-6  # for each further paragraph in a link, so that of equal alignments the finer one wins
_START_I, _START_J, _DISTANCE = range(3)  # the columns of `ways`, the best links into one point


class Paragraphs(NamedTuple):
    """The paragraphs of one text."""

    words: Ints  # [token], without stop words
    starts: Ints  # [paragraph + 1] first token
    places: Floats  # [paragraph + 1] percent of the side's words before it


class TranslationLists(NamedTuple):
    """Each word's translations, for the words of both sides."""

    rows: Ints  # [word + 1] first entry
    words: Ints  # [entry]


def chart(
    source: Paragraphs, target: Paragraphs, partners: TranslationLists | None, band: Band
) -> tuple[Edges, Floats]:
    """The best links into each point of the band and their distances, in a lattice's order.

    Without partners the distance is the baseline, by position.
    """
    rows = prefix_sums(band.high - band.low).astype(np.int64)
    table = partners or TranslationLists(np.zeros(1, np.int64), np.zeros(0, np.int32))
    links, distances = _fill(source, target, table, partners is None, band.low, band.high, rows)
    edges = Edges(links[:, :2], links[:, 2:])
    order = edges.order()
    return edges[order], distances[order]


@kernel
def _count_translated(
    own: Ints, other: Ints, rows: Ints, partners: Ints, present: Ints, latest: Ints, number: int
) -> int:
    """Counts the tokens of `own` that have a translation in `other`, and sets their `latest` to `number`.

    `present` is scratch space, all zeros before and after.
    """
    for word in other:
        present[word] = 1
    count = 0
    for token in range(len(own)):
        for entry in range(rows[own[token]], rows[own[token] + 1]):
            if present[partners[entry]]:
                latest[token], count = number, count + 1
                break
    for word in other:
        present[word] = 0
    return count


@kernel
def _fill(
    source: Paragraphs,
    target: Paragraphs,
    partners: TranslationLists,
    by_position: bool,
    low: Ints,
    high: Ints,
    rows: Ints,
) -> tuple[Ints, Floats]:
    """Fills the chart. Returns the kept links [link, (i, j, source size, target size)] and their distances.

    A link joins a single paragraph to a run of paragraphs. Its distance is the number of words in it, less twice the
    translated words of its shorter side. Both sides' counts are updated as the run grows backwards: the run's is the
    sum of its paragraphs' `hits`, and the single paragraph's is the number of its tokens whose `latest` paragraph with
    a translation lies within the run.
    """
    best, hits = np.full(rows[-1], np.inf), np.zeros((rows[-1], 2), np.int32)
    links, distances, count = (
        np.empty((LINKS_PER_POINT * rows[-1], 4), np.int32),
        np.empty(LINKS_PER_POINT * rows[-1]),
        0,
    )
    latest = np.zeros(len(source.words), np.int64), np.zeros(len(target.words), np.int64)
    present, newly = np.zeros(len(partners.rows), np.int8), np.zeros(len(low) + high[-1], np.int64)
    totals, ways = np.empty(LINKS_PER_POINT), np.empty((LINKS_PER_POINT, 3))
    starts, places = (source.starts, target.starts), (source.places, target.places)
    best[0] = 0.0
    for i in range(1, len(low)):
        for j in range(max(low[i], 1), high[i]):
            point = rows[i] + j - low[i]
            tokens = slice(source.starts[i - 1], source.starts[i]), slice(target.starts[j - 1], target.starts[j])
            words = source.words[tokens[0]], target.words[tokens[1]]
            totals[:] = np.inf
            recents = latest[0][tokens[0]], latest[1][tokens[1]]
            if not by_position:
                hits[point, 0] = _count_translated(
                    words[0], words[1], partners.rows, partners.words, present, recents[0], j
                )
                hits[point, 1] = _count_translated(
                    words[1], words[0], partners.rows, partners.words, present, recents[1], i
                )
            for single in range(2):  # the side that has the single paragraph
                recent, stop = recents[single], i if single else j
                for number in recent:
                    newly[number] += 1
                of_single = of_run = 0
                for first in range(stop - 1, -1, -1):
                    x, y = (first, j - 1) if single else (i - 1, first)
                    if not low[x + 1] <= y + 1 < high[x + 1]:
                        break
                    of_single += newly[first + 1]
                    of_run += hits[rows[x + 1] + y + 1 - low[x + 1], 1 - single]
                    if not low[x] <= y < high[x]:
                        continue
                    if by_position:
                        distance = abs(places[0][x] - places[1][y]) + abs(places[0][i] - places[1][j])
                    else:
                        size, run = len(recent), starts[1 - single][stop] - starts[1 - single][first]
                        is_shorter = size < run or (size == run and not single)
                        distance = size + run - 2 * (of_single if is_shorter else of_run)
                    distance += TIE_BREAK * (stop - first - 1)
                    total = best[rows[x] + y - low[x]] + distance
                    if total < totals[-1] and not (single and first == stop - 1):
                        _insert(totals, ways, total, x, y, distance)
                for number in recent:
                    newly[number] = 0
            best[point] = totals[0]
            for way in range(LINKS_PER_POINT):
                if totals[way] < totals[0] + BEAM_WIDTH:
                    x, y = int(ways[way, _START_I]), int(ways[way, _START_J])
                    links[count, 0], links[count, 1], links[count, 2], links[count, 3] = x, y, i - x, j - y
                    distances[count], count = ways[way, _DISTANCE], count + 1
    return links[:count], distances[:count]


@kernel
def _insert(totals: Floats, ways: Floats, total: float, x: int, y: int, distance: float) -> None:
    """Inserts a link into `totals` and `ways`, which are sorted by total distance. The worst drops out."""
    place = len(totals) - 1
    while place and total < totals[place - 1]:
        totals[place] = totals[place - 1]
        for part in range(3):
            ways[place, part] = ways[place - 1, part]
        place -= 1
    totals[place], ways[place, _START_I], ways[place, _START_J], ways[place, _DISTANCE] = total, x, y, distance
