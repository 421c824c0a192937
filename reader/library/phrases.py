"""Phrases as they are stored in `Link.phrases`, and read back as positions."""

from alignment.types import Phrase
from reader.library.models import Link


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
