"""Splits and joins the text of sentences. Every character and mark keeps its position in the edition."""

import unicodedata
from typing import Any, TypedDict

from django.utils.translation import gettext as _

from ebooks.document import MarkKind
from reader.errors import Refused
from reader.library.models import Sentence

ZERO_WIDTH_JOINER = "\u200d"


class SentenceContent(TypedDict):
    text: str
    space_after: str
    marks: list[list[Any]]


def content_of(sentence: Sentence) -> SentenceContent:
    return SentenceContent(text=sentence.text, space_after=sentence.space_after, marks=sentence.marks)


def width(content: SentenceContent) -> int:
    return len(content["text"]) + len(content["space_after"])


def split(whole: SentenceContent, offset: int) -> tuple[SentenceContent, SentenceContent]:
    """Cuts before the character at `offset`. Space at the cut becomes the first part's `space_after`."""
    text = whole["text"]
    head, tail = text[:offset].rstrip(), text[offset:].lstrip()
    if offset < 0 or not head or not tail:
        raise Refused("bad_offset", _("A sentence can only be split where there is text on both sides."))
    gap = range(len(head), len(text) - len(tail))
    in_ruby = any(
        kind == MarkKind.RUBY and start < gap.stop and gap.start < end for kind, start, end, _ in whole["marks"]
    )
    if in_ruby or unicodedata.category(tail[0]).startswith("M") or ZERO_WIDTH_JOINER in (head[-1], tail[0]):
        raise Refused("bad_offset", _("That would part a character from its accent or its reading."))
    first, second = [], []
    for kind, start, end, value in whole["marks"]:
        # A note mark or line break at the cut belongs to the words before it.
        if start < gap.start or start == end <= gap.stop:
            first.append([kind, min(start, gap.start), min(end, gap.start), value])
        if end > gap.stop:
            second.append([kind, max(start - gap.stop, 0), end - gap.stop, value])
    return (
        SentenceContent(text=head, space_after=text[gap.start : gap.stop], marks=first),
        SentenceContent(text=tail, space_after=whole["space_after"], marks=second),
    )


def join(first: SentenceContent, second: SentenceContent) -> SentenceContent:
    shift = width(first)
    shifted = [[kind, start + shift, end + shift, value] for kind, start, end, value in second["marks"]]
    text = first["text"] + first["space_after"] + second["text"]
    return SentenceContent(text=text, space_after=second["space_after"], marks=[*first["marks"], *shifted])
