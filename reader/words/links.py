"""Word links as they are stored in `Link.words`, and read back as positions."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import F

from alignment.links import Flag
from reader.library.models import Alignment, Link, Side

# The least probability at which readers see a link. It supposes that the sentences are rightly paired.
SURE = 0.9
SURE_IN_DOUBTFUL_PAIR = 0.97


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
    is_doubtful = link.status == Link.Status.AUTOMATIC and Flag.DOUBTFUL in link.flags
    least = SURE_IN_DOUBTFUL_PAIR if is_doubtful else SURE
    return [each for each in word_links_of(link) if each.probability >= least]


def links_from(alignment: Alignment, offsets: range) -> list[Link]:
    """The links that begin in a range of the reading page's offsets."""
    links = alignment.links.alias(offset=F("source_start") + F("target_start"))
    return list(links.filter(offset__gte=offsets.start, offset__lt=offsets.stop))
