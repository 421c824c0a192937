"""Places a link's phrases in its sentences, as the HTML elements that the page lights and interleaves."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import get_language, gettext_lazy as _

from reader.library.areas import SIDES
from reader.library.models import Link, Side
from reader.library.phrases import phrases_of
from reader.library.sql import SentenceRow

CLAUSE_NOTES = {"source": _("not in the translation"), "target": _("added by the translator")}
WORD = re.compile(r"\w")
# A phrase that reaches this little into another sentence has only a space and a dash or quotation mark there.
MAX_MARKS_LENGTH = 3


class PhraseSide(NamedTuple):
    """One side of a phrase, in positions. Both sides have the same name."""

    start: int
    stop: int
    name: str
    only_in: Side | None = None


class PhraseSpan(NamedTuple):
    """The part of a phrase that is in one sentence: its offsets, and the HTML around it."""

    start: int
    stop: int
    opening: str
    closing: str


def shares_stray(link: Link) -> bool:
    """Whether a clause is paired across one of the link's borders."""
    phrases = phrases_of(link)
    listed = sum(len(phrase.target) for phrase in phrases)
    return link.phrases is not None and (any(phrase.stray for phrase in phrases) or listed < len(link.target))


def read_phrases(link: Link) -> dict[Side, list[PhraseSide]]:
    """Each side's phrases in order. There are none if the link is one phrase, or if they are not found yet."""
    sides: dict[Side, list[PhraseSide]] = {side: [] for side in SIDES}
    phrases = phrases_of(link)
    if len(phrases) < 2 and not shares_stray(link):
        return sides
    for phrase in phrases:
        name = _target_name(phrase.target.start) if phrase.target else f"s{phrase.source.start}"
        for side in SIDES[:1] if phrase.stray else SIDES:
            if positions := phrase.source if side == "source" else phrase.target:
                only_in = None if phrase.source and phrase.target else side
                sides[side].append(PhraseSide(positions.start, positions.stop, name, only_in))
    own = sorted(sides["target"])
    sides["target"] = sorted([*own, *_lent_to_neighbours(link, own)])
    return sides


def spans_in(sentence: SentenceRow, phrases: list[PhraseSide]) -> list[PhraseSpan]:
    """Divides a sentence among the phrases that have words in it. The spaces between them are left outside."""
    if not phrases:
        return []
    text, position = sentence.text, sentence.position
    near = [each for each in phrases if each.start < position + len(text) and each.stop > position]
    # A dash or quotation mark belongs with the words of its own sentence, whichever phrase holds it.
    held = [each for each in near if WORD.search(text, each.start - position, each.stop - position)] or near[:1]
    borders = [0, *(each.start - position for each in held[1:]), len(text)]
    spans = []
    for phrase, (start, stop) in zip(held, pairwise(borders), strict=False):
        words = text[start:stop]
        attributes, note = f'data-phrase="{phrase.name}"', ""
        if phrase.only_in:
            attributes += f' data-only="{phrase.only_in}"'
            attributes += " data-resumed" if phrase.start < position - MAX_MARKS_LENGTH else ""
            note = _clause_note(phrase.only_in) if phrase.stop <= sentence.stop + MAX_MARKS_LENGTH else ""
        start, stop = stop - len(words.lstrip()), start + len(words.rstrip())
        spans.append(PhraseSpan(start, stop, f'<span class="phrase" {attributes}>', f"{note}</span>"))
    return spans


def _clause_note(side: Side) -> str:
    return f'<span class="clause-note" lang="{get_language()}" dir="ltr" data-extra>{CLAUSE_NOTES[side]}</span>'


def _target_name(position: int) -> str:
    return f"t{position}"


def _lent_to_neighbours(link: Link, own: list[PhraseSide]) -> Iterator[PhraseSide]:
    """A stray is listed by the link that holds its source, which may be in another chunk.

    Its target is what this link's own phrases leave over, and is named after its start, as the other link names it.
    """
    start, stop = (own[0].start, own[-1].stop) if own else (link.target_end, link.target_end)
    for lent in (range(link.target_start, start), range(stop, link.target_end)):
        if lent:
            yield PhraseSide(lent.start, lent.stop, _target_name(lent.start))
