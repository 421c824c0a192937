"""Whether two texts are translations of each other at all."""

from collections.abc import Sequence

from alignment.bitext import Bitext
from alignment.crf.habits import Habits
from alignment.links import Link

FEWEST_SENTENCES = 20  # below this there is too little to judge by
LEAST_PAIRED = 0.2  # of the shorter text's sentences
LEAST_GAIN = 0.02


def are_unrelated(bitext: Bitext, links: Sequence[Link], habits: Habits) -> bool:
    if min(bitext.shape) < FEWEST_SENTENCES:
        return False
    pairs = [link for link in links if link.is_pair]
    paired = sum(len(link.source) for link in pairs), sum(len(link.target) for link in pairs)
    return max(paired[0] / bitext.shape[0], paired[1] / bitext.shape[1]) < LEAST_PAIRED or habits.gain < LEAST_GAIN
