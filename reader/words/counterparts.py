"""The best that is known of what stands for a word, or a run of words, in the other text."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _

from alignment.text.tokens import word_spans
from alignment.types import Phrase
from reader.library.areas import other_side
from reader.library.models import Link, Side
from reader.library.phrases import phrases_of
from reader.library.word_links import WordLink, sure_word_links, word_links_of
from reader.words.texts import EditionText

MAX_WORDS = 12  # in a counterpart that can be taken in at a glance
REACH = 4  # words shown on each side of a neighbour's counterpart


class Kind(models.TextChoices):
    """From the most exact to the least."""

    WORD = "word", _("the translator’s word")
    LIKELY = "likely", _("a likely word")
    PHRASE = "phrase", _("the phrase that holds it")
    NEARBY = "nearby", _("somewhere in these words")
    SENTENCE = "sentence", _("the sentence that holds it")


@dataclass(frozen=True, slots=True)
class Counterpart:
    kind: Kind
    ranges: list[range]  # positions, in order


def side_of_phrase(phrase: Phrase, side: Side) -> range:
    return phrase.source if side == "source" else phrase.target


def phrase_at(links: Sequence[Link], side: Side, position: int) -> Phrase | None:
    """Give the neighbouring links too, since a stray's target is listed there."""
    return next((each for link in links for each in phrases_of(link) if position in side_of_phrase(each, side)), None)


def counterpart_of(
    words: range, side: Side, link: Link, phrase: Phrase | None, text: EditionText
) -> Counterpart | None:
    """`text` is the other side's. None means that the words were not translated, and is never said while waiting."""
    other, links = other_side(side), list(word_links_of(link))
    is_one_word = not any(each.on(side).start in words[1:] and each.on(side).stop <= words.stop for each in links)
    if is_one_word or not phrase:
        for kind, among in (Kind.WORD, sure_word_links(link)), (Kind.LIKELY, links):
            own = (each for each in among if each.on(side).start < words.stop and words.start < each.on(side).stop)
            if found := {each.on(other) for each in own}:
                return Counterpart(kind, sorted(found, key=lambda each: each.start))
    whole = side_of_phrase(phrase, other) if phrase else link.area.side(other)
    spans = [whole[start:stop] for start, stop in word_spans(text.text(whole), text.language)]
    if not spans:
        return None
    if len(spans) > MAX_WORDS and is_one_word and (near := _between_neighbours(words, side, links, spans)):
        return Counterpart(Kind.NEARBY, [range(near[0].start, near[-1].stop)])
    is_cut = phrase and whole != link.area.side(other)
    return Counterpart(Kind.PHRASE if is_cut else Kind.SENTENCE, [range(spans[0].start, spans[-1].stop)])


def _between_neighbours(word: range, side: Side, links: list[WordLink], spans: list[range]) -> list[range]:
    """Of these words, those from the counterpart of the linked word before to that of the linked word after."""
    number_of = {span.start: number for number, span in enumerate(spans)}
    anchors = [
        (x.on(side).start, number_of[start]) for x in links if (start := x.on(other_side(side)).start) in number_of
    ]
    if not anchors:
        return []
    first = max((each for each in anchors if each[0] < word.start), default=(0, 0))[1]
    last = min((each for each in anchors if each[0] > word.start), default=(0, len(spans) - 1))[1]
    if 2 <= last - first < MAX_WORDS:
        return spans[first : last + 1]
    nearest = min(anchors, key=lambda each: abs(each[0] - word.start))[1]
    return spans[max(nearest - REACH, 0) : nearest + REACH + 1]
