"""Passages that both texts have, in different places. Links keep their order, so these come out as two gaps."""

from dataclasses import replace

import numpy as np

from alignment.lexical.lexicon import Counts
from alignment.methods.crf.coarse import MAX_WINDOWS, WINDOW, Windows
from alignment.numeric.kernels import Ints
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.types import Flag, Link

MIN_SIMILARITY = 4.0  # standard deviations, on average over three windows in a row
MAX_SIMILARITY = MIN_SIMILARITY + 0.5  # so that one strong window cannot make up for two weak ones
MIN_GAP = 5  # sentences; a shorter gap is too short to compare
REACH = 4  # windows of the same gap that are flagged with a match
BACKGROUND = 150  # windows of paired text, which show what similarity is usual


def mark_moves(bitext: Bitext, counts: Counts, links: list[Link]) -> list[Link]:
    """Flags the null links whose text matches a gap on the other side."""
    edges, windows = Edges.of(links), Windows(bitext, counts)
    gaps = [_gap_windows(windows, edges, side) for side in (0, 1)]
    if min(map(len, gaps)) < 3:
        return links
    bags = []
    for side, spans in enumerate(gaps):
        cuts = windows.cut(side, 0, bitext.shape[side], WINDOW)
        background = np.stack([cuts[:-1], cuts[1:]], axis=1)[:: len(cuts) // BACKGROUND + 1]
        bags.append(windows.bags(side, *np.concatenate([spans, background]).T))
    scores = windows.similarities(*bags)[: len(gaps[0]), : len(gaps[1])].clip(max=MAX_SIMILARITY)
    # The windows of the two sides are cut independently, so the next match may be one step off the diagonal.
    onward = np.maximum(scores[1:, 1:], np.maximum(scores[1:, :-1], scores[:-1, 1:]) - 1)
    found = np.argwhere(onward[:-1, :-1] + onward[1:, 1:] + scores[:-2, :-2] > 3 * MIN_SIMILARITY)

    moved = [np.zeros(count + 1, dtype=bool) for count in bitext.shape]
    for side, spans in enumerate(gaps):
        run_of = np.cumsum(spans[:, 0] != np.roll(spans[:, 1], 1))
        for window in np.unique(found[:, side]):
            near = spans[(np.abs(np.arange(len(spans)) - window - 1) <= REACH) & (run_of == run_of[window + 1])]
            moved[side][near[0, 0] : near[-1, 1]] = True
    flagged = np.where(edges.sizes[:, 0] > 0, moved[0][edges.starts[:, 0]], moved[1][edges.starts[:, 1]])
    return [replace(link, flags=(Flag.MOVED,)) if flag else link for link, flag in zip(links, flagged, strict=True)]


def _gap_windows(windows: Windows, edges: Edges, side: int) -> Ints:
    """Cuts one side's runs of unpaired sentences into windows. Returns [window, (start, stop)]."""
    alone = np.repeat(~edges.is_pair, edges.sizes[:, side])
    runs = np.flatnonzero(np.diff(alone, prepend=False, append=False)).reshape(-1, 2)
    spans = [np.zeros((0, 2), np.int64)]
    for start, stop in runs[runs[:, 1] - runs[:, 0] >= MIN_GAP]:
        cuts = windows.cut(side, start, stop, WINDOW)
        spans.append(np.stack([cuts[:-1], cuts[1:]], axis=1))
    return np.concatenate(spans)[: 3 * MAX_WINDOWS]
