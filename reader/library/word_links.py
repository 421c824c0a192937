"""Word links as they are stored in `Link.words`, and read back as positions."""

from collections.abc import Iterator
from typing import NamedTuple

from alignment.types import Flag
from alignment.word_limits import MIN_PERCENT, MIN_PERCENT_IN_DOUBTFUL_PAIR
from reader.library.models import Link, Side


class WordLink(NamedTuple):
    source: range  # positions
    target: range
    probability: float

    def on(self, side: Side) -> range:
        return self.source if side == "source" else self.target

    def stored(self, link: Link) -> list[int]:
        """[source start, length, target start, length, per cent]. Starts count from the link's, to save space."""
        source, target = self.source.start - link.source_start, self.target.start - link.target_start
        return [source, len(self.source), target, len(self.target), round(100 * self.probability)]


def word_links_of(link: Link) -> Iterator[WordLink]:
    """Yields nothing until the link's word links have been computed."""
    for source, source_length, target, target_length, percent in link.words or ():
        source, target = link.source_start + source, link.target_start + target
        yield WordLink(range(source, source + source_length), range(target, target + target_length), percent / 100)


def sure_word_links(link: Link) -> list[WordLink]:
    minimum = _min_percent(link) / 100
    return [each for each in word_links_of(link) if each.probability >= minimum]


def sure_bounds(link: Link) -> list[tuple[int, int, int, int]]:
    """The start and stop of each sure word link's two words. A page has thousands, so no objects are made."""
    left, right, minimum = link.source_start, link.target_start, _min_percent(link)
    return [
        (left + source, left + source + source_length, right + target, right + target + target_length)
        for source, source_length, target, target_length, percent in link.words or ()
        if percent >= minimum
    ]


def _min_percent(link: Link) -> int:
    is_doubtful = link.status == Link.Status.AUTOMATIC and Flag.DOUBTFUL in link.flags
    return MIN_PERCENT_IN_DOUBTFUL_PAIR if is_doubtful else MIN_PERCENT
