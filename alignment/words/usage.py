"""What one text alone says of its words: how common they are, and which neighbours they belong with."""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, sums_by
from alignment.words.corpus import CorpusSide

SHORT_TEXT = 3000  # added to a text's length, so that not every word of a short one counts as common


@dataclass(frozen=True, slots=True)
class Usage:
    frequency_log: Floats  # [word]
    length_log: Floats  # [word] against the text's mean
    leans_forward: Floats  # [word] positive for an article or preposition, negative for an ending or postposition
    cohesion: Floats  # [token + 1] the Dice coefficient of each token and the one before it


def usage_of(side: CorpusSide) -> Usage:
    words, starts = side.text.words, side.text.starts
    lengths = np.array([len(form) for form in side.forms], np.float32)
    is_mark = side.is_mark[words].astype(bool)
    after_pause, before_pause = np.roll(is_mark, 1), np.roll(is_mark, -1)
    after_pause[starts[:-1]], before_pause[starts[1:] - 1] = True, True
    opens, closes = (sums_by(words, pauses, len(lengths)) for pauses in (after_pause, before_pause))

    previous = np.roll(words, 1)
    _, bigram, counts = np.unique(previous.astype(np.int64) << 32 | words, return_inverse=True, return_counts=True)
    cohesion = np.append(2 * (counts[bigram] - 1) / (side.counts[previous] + side.counts[words]), 0)
    cohesion[starts] = 0
    return Usage(
        frequency_log=np.log((side.counts - 1) / (len(words) + SHORT_TEXT) + 1e-4),
        length_log=np.log((lengths + 1) / (lengths[words].mean() + 1)).clip(-2, 2),
        leans_forward=np.log((opens + 2) / (closes + 2)).clip(-3, 3),
        cohesion=cohesion,
    )
