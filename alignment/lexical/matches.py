"""The tokens that may translate each other in each sentence pair of a band."""

from typing import NamedTuple

import numpy as np

from alignment.lexical.lexicon import MAX_REPEATS, Lexicon
from alignment.numeric.kernels import Floats, Ints, counting_sort, kernel
from alignment.search.band import Cells
from alignment.text.bitext import Bitext

MIN_RATIO = 2.5  # of a match's mean likelihood ratio; weaker ones would cost time and say little
# The lexicon's share in a mixture with plain word frequencies. The higher, the more a missing translation costs.
TRUST = 0.6
MATCHES_PER_CELL = 24  # room for the first try, which costs no memory until it is used


class Matches(NamedTuple):
    starts: Ints  # [cell + 1] first match
    tokens: Ints  # [match, side]
    ratios: Floats  # [match, side]: how much likelier that side's token is given the other than by chance


def find_matches(bitext: Bitext, lexicon: Lexicon, cells: Cells) -> Matches:
    """Lists the matches of each cell, leaving out the counts that the source sentence's own link gave the lexicon."""
    count = MATCHES_PER_CELL * int(cells.starts[-1])
    while True:
        found = np.empty(count, np.int32), np.empty((count, 2), np.int32), np.empty((count, 2), np.float32)
        count = _list_matches(bitext, lexicon, cells, np.zeros(len(lexicon.partners), np.float32), *found)
        if count <= len(found[0]):
            break
    starts, order = counting_sort(found[0][:count], int(cells.starts[-1]))
    return Matches(starts, found[1].take(order, axis=0), found[2].take(order, axis=0))


@kernel
def _list_matches(
    bitext: Bitext, lexicon: Lexicon, cells: Cells, own: Floats, cell_of: Ints, tokens: Ints, ratios: Floats
) -> int:
    """Fills the last three arrays as far as they have room, and returns the number of matches.

    `own` is zeroed working space, [pair].
    """
    starts, words, split = bitext.starts, bitext.words, bitext.split
    rows, partners, counts, totals, _, rates, own_spans, own_pairs, own_counts = lexicon
    # Each target token is chained to the one before it with the same word, as the band reaches it.
    base = starts[split + cells.low[0]]
    reach = starts[split + cells.high[-1]] - base
    latest, earlier, column_of = np.empty(len(rows), np.int32), np.empty(reach, np.int32), np.empty(reach, np.int32)
    latest.fill(-1)
    chained, count = cells.low[0], 0
    for row in range(len(cells.low)):
        while chained < cells.high[row]:
            for target in range(starts[split + chained], starts[split + chained + 1]):
                earlier[target - base], column_of[target - base] = latest[words[target]], chained
                latest[words[target]] = target
            chained += 1
        sentence, lowest = cells.first + row, starts[split + cells.low[row]]
        for entry in range(own_spans[sentence, 0], own_spans[sentence, 1]):
            own[own_pairs[entry]] = own_counts[entry]
        for source in range(starts[sentence], starts[sentence + 1]):
            for pair in range(rows[words[source]], rows[words[source] + 1]):
                target, previous, repeats = latest[partners[pair]], -1, 0
                for _ in range(MAX_REPEATS * (cells.high[row] - cells.low[row])):
                    if target < lowest:
                        break
                    column = column_of[target - base]
                    repeats = repeats + 1 if column == previous else 1
                    of_source = max(counts[pair, 0] - own[pair], 0.0) / (totals[target] * rates[source])
                    of_target = max(counts[pair, 1] - own[pair], 0.0) / (totals[source] * rates[target])
                    if of_source + of_target > 2 * MIN_RATIO and repeats <= MAX_REPEATS:
                        if count < len(cell_of):
                            cell_of[count] = cells.starts[row] + column - cells.low[row]
                            tokens[count, 0], tokens[count, 1] = source, target
                            ratios[count, 0], ratios[count, 1] = of_source, of_target
                        count += 1
                    previous, target = column, earlier[target - base]
        for entry in range(own_spans[sentence, 0], own_spans[sentence, 1]):
            own[own_pairs[entry]] = 0.0
    return count
