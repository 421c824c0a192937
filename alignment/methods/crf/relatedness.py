"""Whether two texts are translations of each other at all."""

from collections.abc import Sequence

from alignment.types import Link

MIN_SENTENCES = 20  # below this there is too little to judge by
MIN_PAIRED = 0.35  # the share of a text's sentences that are expected to be in right pairs


def are_unrelated(shape: tuple[int, int], links: Sequence[Link]) -> bool:
    if min(shape) < MIN_SENTENCES:
        return False
    pairs = [link for link in links if link.is_pair]
    source = sum(len(link.source) * link.confidence for link in pairs)
    target = sum(len(link.target) * link.confidence for link in pairs)
    return max(source / shape[0], target / shape[1]) < MIN_PAIRED
