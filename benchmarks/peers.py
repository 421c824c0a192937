"""Other aligners, to measure beside ours."""

from collections.abc import Sequence

import galechurch

from alignment import Link


def gale_church(source: Sequence[str], target: Sequence[str]) -> list[Link]:
    """With the ratio of the two texts' lengths as its expected ratio."""
    ratio = sum(map(len, target)) / sum(map(len, source))
    cells = (len(source) + 1) * (len(target) + 1)
    block = galechurch.align(source, target, mean_xy=ratio, max_block_size=cells)
    return [
        Link(range(bead.source_start, bead.source_end), range(bead.target_start, bead.target_end))
        for bead in block.beads
    ]
