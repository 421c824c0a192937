"""Verse, where each line arrives as a paragraph of its own although its sentence runs on."""

import numpy as np

from alignment.numeric.kernels import Bools, Floats, around
from alignment.text.punctuation import Trait

# A line is verse if this share of its neighbours, within the reach either way, continue the line before them too.
VERSE_REACH, MIN_CONTINUED_SHARE = 6, 0.3
MIN_VERSE_SHARE = 0.2  # of a text's sentences; a novel with a few songs is left as it is
LINE_FOR_LINE = 1.2  # the largest ratio of two poems' numbers of lines at which lines are taken to correspond


def continued_lines(traits: Floats) -> Bools:
    """Whether each sentence is a verse line that continues the one before. `traits` is one text's [sentence, Trait]."""
    continued = np.zeros(len(traits), dtype=bool)
    continued[1:] = (traits[1:, Trait.PARAGRAPH] > 0) & traits[:-1, [Trait.WEAK_END, Trait.NO_END]].any(axis=1)
    if continued.any():
        continued &= around(continued.astype(np.float64), VERSE_REACH, 1) >= MIN_CONTINUED_SHARE * 2 * VERSE_REACH
    return continued if continued.sum() >= MIN_VERSE_SHARE * len(continued) else np.zeros_like(continued)


def without_line_breaks(source: Floats, target: Floats) -> Floats:
    """Both texts' traits, with no paragraph start inside a sentence of verse. Returns [sentence, Trait].

    The models seldom let a link cross a paragraph start, so they would leave most lines unpaired. A translation that
    goes line for line keeps its starts, which are good evidence there.
    """
    traits, continued = np.concatenate([source, target]), [continued_lines(source), continued_lines(target)]
    fewer, more = sorted([len(source), len(target)])
    if not (all(side.any() for side in continued) and more <= LINE_FOR_LINE * fewer):
        traits[np.concatenate(continued), Trait.PARAGRAPH] = 0
    return traits
