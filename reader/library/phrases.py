"""Phrases as they are stored in `Link.phrases`, and read back as positions.

A stray is stored with the link that holds its source. In the link that holds its target, it is the part of the target
that no phrase covers. So links that share a stray are always stored, and cleared, together.
"""

from alignment.types import Phrase
from reader.library.areas import Area
from reader.library.models import Alignment, Link


def phrases_of(link: Link) -> list[Phrase]:
    """In the order of the source; none until they have been found. A stray's target is in the neighbouring link."""
    phrases = []
    for source, source_length, target, target_length, percent in link.phrases or ():
        source, target = link.source_start + source, link.target_start + target
        stray = (target >= link.target_end) - (target < link.target_start) if target_length else 0
        ranges = range(source, source + source_length), range(target, target + target_length)
        phrases.append(Phrase(*ranges, percent / 100, stray))
    return phrases


def stored_phrase(phrase: Phrase, link: Link) -> list[int]:
    """[source start, length, target start, length, per cent], from positions. Starts count from the link's."""
    source, target = phrase.source.start - link.source_start, phrase.target.start - link.target_start
    return [source, len(phrase.source), target, len(phrase.target), round(100 * phrase.confidence)]


def shares_stray(link: Link) -> bool:
    """Whether a clause is paired across one of the link's borders."""
    phrases = phrases_of(link)
    own_length = sum(len(phrase.target) for phrase in phrases if not phrase.stray)
    return link.phrases is not None and (own_length < len(link.target) or any(phrase.stray for phrase in phrases))


def clear_strays_around(alignment: Alignment, area: Area) -> None:
    """Clears the phrases that may reach into an area whose links have changed. The words job finds them again."""
    links = alignment.links.defer("words")
    # The condition on `source_start` follows from the others, and lets the database use its index.
    before = links.filter(
        source_start__lte=area.source_start, source_end__lte=area.source_start, target_end__lte=area.target_start
    )
    after = links.filter(source_start__gte=area.source_end, target_start__gte=area.target_end)
    for outwards in before.reverse(), after:
        stale: list[int] = []
        while (link := outwards.exclude(pk__in=stale).first()) and shares_stray(link):
            stale.append(link.pk)
        if stale:
            alignment.links.filter(pk__in=stale).update(phrases=None)
