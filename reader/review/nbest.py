"""Selects and trims the engine's n-best alignments of a passage, which a reviewer sees as alternatives."""

from collections.abc import Sequence

from reader.library.areas import Area

ALTERNATIVE_COUNT = 5
MAX_SENTENCES = 80  # on each side; alternatives of a longer passage are too long to read
# A wrong link has usually taken a sentence from its neighbours, so this many links on each side may change too.
MARGIN = 2


def trim_unchanged(alternative: Sequence[Area], present: Sequence[Area], focus: Area) -> list[Area]:
    """Drops the unchanged links outside the passage from both ends of an alternative."""
    unchanged = set(present)
    relevant = [index for index, link in enumerate(alternative) if link.meets(focus) or link not in unchanged]
    return list(alternative[relevant[0] : relevant[-1] + 1])


def same_pairs(one: Sequence[Area], other: Sequence[Area]) -> bool:
    """Whether two alignments pair the same sentences. Null links are ignored."""
    return [link for link in one if link.source and link.target] == [x for x in other if x.source and x.target]
