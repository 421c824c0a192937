"""Other aligners, to measure beside ours."""

from collections.abc import Sequence

import galechurch

from alignment import Link


def gale_church(source: Sequence[str], target: Sequence[str]) -> list[Link]:
    """The source's lengths are rescaled to the target's total, without which it cannot align Chinese."""
    lengths = [[len("".join(line.split())) for line in text] for text in (source, target)]
    ratio = sum(lengths[1]) / sum(lengths[0])
    rescaled = ["x" * round(length * ratio) for length in lengths[0]]
    block = galechurch.align(rescaled, target, max_block_size=(len(source) + 1) * (len(target) + 1))
    return [
        Link(range(bead.source_start, bead.source_end), range(bead.target_start, bead.target_end))
        for bead in block.beads
    ]
