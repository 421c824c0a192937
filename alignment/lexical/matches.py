"""The tokens that may translate each other in each sentence pair of a band."""

from typing import NamedTuple

import numpy as np

from alignment.lexical.lexicon import MAX_REPEATS, Lexicon
from alignment.numeric.kernels import Floats, Ints, kernel
from alignment.search.band import Cells
from alignment.text.bitext import Bitext

MIN_RATIO = 2.5  # of a match's mean likelihood ratio; weaker ones would cost time and say little
# The lexicon's share in a mixture with plain word frequencies. The higher, the more a missing translation costs.
TRUST = 0.6


class Matches(NamedTuple):
    starts: Ints  # [cell + 1] first match
    tokens: Ints  # [match, side]
    ratios: Floats  # [match, side]: how much likelier that side's token is given the other than by chance


@kernel
def find_matches(bitext: Bitext, lexicon: Lexicon, cells: Cells) -> Matches:
    """Lists the matches of each cell, leaving out the counts that the source sentence's own link gave the lexicon."""
    starts, words, split = bitext.starts, bitext.words, bitext.split
    rows, partners, counts, totals, _, rates, own_spans, own_pairs, own_counts = lexicon
    # Each target token is chained to the one before it with the same word, as the band reaches it.
    base = starts[split + cells.low[0]]
    reach = starts[split + cells.high[-1]] - base
    latest, earlier, column_of = np.full(len(rows), -1, np.int32), np.empty(reach, np.int32), np.empty(reach, np.int32)
    own = np.zeros(len(partners), np.float32)
    cell_starts = np.zeros(cells.starts[-1] + 2, np.int64)
    room = 0
    for filling in range(2):  # the first pass only counts
        tokens, ratios = np.empty((room, 2), np.int32), np.empty((room, 2), np.float32)
        latest.fill(-1)
        chained = cells.low[0]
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
                            cell = cells.starts[row] + column - cells.low[row]
                            if filling:
                                slot = cell_starts[cell + 1]
                                tokens[slot, 0], tokens[slot, 1] = source, target
                                ratios[slot, 0], ratios[slot, 1] = of_source, of_target
                            cell_starts[cell + 2 - filling] += 1
                        previous, target = column, earlier[target - base]
            for entry in range(own_spans[sentence, 0], own_spans[sentence, 1]):
                own[own_pairs[entry]] = 0.0
        if not filling:
            for cell in range(1, len(cell_starts)):
                cell_starts[cell] += cell_starts[cell - 1]
            room = cell_starts[-1]
    return Matches(cell_starts[:-1], tokens, ratios)
