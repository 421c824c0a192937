"""Word links as they are stored in `Link.words`, and read back as positions."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import QuerySet

from alignment.types import Flag
from reader.library.models import Link, Side
from reader.prepared import prepared
from reader.reading.joint_positions import links_by_offset

# The least probability, in per cent, at which readers see a link. It supposes that the sentences are rightly paired.
SURE = 90
SURE_IN_DOUBTFUL_PAIR = 97


class WordLink(NamedTuple):
    source: range  # positions
    target: range
    probability: float

    def on(self, side: Side) -> range:
        return self.source if side == "source" else self.target

    def stored(self, link: Link) -> list[int]:
        """Counted from the link's start and in per cent, which halves the size."""
        source, target = self.source.start - link.source_start, self.target.start - link.target_start
        return [source, len(self.source), target, len(self.target), round(100 * self.probability)]


def word_links_of(link: Link) -> Iterator[WordLink]:
    """Nothing while the link's words wait to be worked out."""
    for source, source_length, target, target_length, percent in link.words or ():
        source, target = link.source_start + source, link.target_start + target
        yield WordLink(range(source, source + source_length), range(target, target + target_length), percent / 100)


def sure_word_links(link: Link) -> list[WordLink]:
    least = _least_percent(link) / 100
    return [each for each in word_links_of(link) if each.probability >= least]


def sure_bounds(link: Link) -> list[tuple[int, int, int, int]]:
    """The start and stop of each sure word link's two words. A page has thousands, so no objects are made."""
    left, right, least = link.source_start, link.target_start, _least_percent(link)
    return [
        (left + source, left + source + source_length, right + target, right + target + target_length)
        for source, source_length, target, target_length, percent in link.words or ()
        if percent >= least
    ]


@prepared
def links_from(*, alignment: int, offsets: range) -> QuerySet[Link]:
    """The links that begin in a range of the reading page's offsets."""
    return links_by_offset(alignment).filter(offset__gte=offsets.start, offset__lt=offsets.stop)


def _least_percent(link: Link) -> int:
    is_doubtful = link.status == Link.Status.AUTOMATIC and Flag.DOUBTFUL in link.flags
    return SURE_IN_DOUBTFUL_PAIR if is_doubtful else SURE
