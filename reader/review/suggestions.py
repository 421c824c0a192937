"""Which of the engine's alignments of a passage are put to a reviewer, and how much of each."""

from collections.abc import Sequence

from reader.library.areas import Area

OFFER_COUNT = 5
MOST_STUDIED = 80  # sentences a side for which alternatives are still worth reading
# A wrong link has usually taken a sentence from its neighbours, so these many on each side may change with it.
MARGIN = 2


def trimmed(alternative: Sequence[Area], present: Sequence[Area], focus: Area) -> list[Area]:
    """Without the links at either end that lie outside the passage and stay as they are."""
    unchanged = set(present)
    telling = [index for index, link in enumerate(alternative) if link.meets(focus) or link not in unchanged]
    return list(alternative[telling[0] : telling[-1] + 1])


def agree(one: Sequence[Area], other: Sequence[Area]) -> bool:
    """Whether they pair the same sentences. How the unpaired ones are grouped and ordered says nothing."""
    return [link for link in one if link.source and link.target] == [x for x in other if x.source and x.target]
