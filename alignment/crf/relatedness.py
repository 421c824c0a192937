"""Whether two texts are translations of each other at all."""

from collections.abc import Sequence

from alignment.links import Link

FEWEST_SENTENCES = 20  # below this there is too little to judge by
LEAST_PAIRED = 0.25  # of the shorter text's sentences


def are_unrelated(shape: tuple[int, int], links: Sequence[Link]) -> bool:
    if min(shape) < FEWEST_SENTENCES:
        return False
    pairs = [link for link in links if link.is_pair]
    paired = sum(len(link.source) for link in pairs), sum(len(link.target) for link in pairs)
    return max(paired[0] / shape[0], paired[1] / shape[1]) < LEAST_PAIRED
