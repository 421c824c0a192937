"""One sentence into two and two into one, with every character and mark kept at its position."""

import unicodedata
from typing import Any, TypedDict

from ebooks.document import MarkKind
from reader.errors import Refused
from reader.library.models import Sentence

ZERO_WIDTH_JOINER = "\u200d"


class Wording(TypedDict):
    text: str
    space_after: str
    marks: list[list[Any]]


def wording_of(sentence: Sentence) -> Wording:
    return Wording(text=sentence.text, space_after=sentence.space_after, marks=sentence.marks)


def width(wording: Wording) -> int:
    return len(wording["text"]) + len(wording["space_after"])


def split(whole: Wording, offset: int) -> tuple[Wording, Wording]:
    """Cuts before the character at `offset`. Space at the cut stands between the two."""
    text = whole["text"]
    head, tail = text[:offset].rstrip(), text[offset:].lstrip()
    if offset < 0 or not head or not tail:
        raise Refused("bad_offset", "A sentence can only be split where there is text on both sides.")
    gap = range(len(head), len(text) - len(tail))
    in_ruby = any(
        kind == MarkKind.RUBY and start < gap.stop and gap.start < end for kind, start, end, _ in whole["marks"]
    )
    if in_ruby or unicodedata.category(tail[0]).startswith("M") or ZERO_WIDTH_JOINER in (head[-1], tail[0]):
        raise Refused("bad_offset", "That would part a character from its accent or its reading.")
    first, second = [], []
    for kind, start, end, value in whole["marks"]:
        # A note mark or line break at the cut belongs to the words before it.
        if start < gap.start or start == end <= gap.stop:
            first.append([kind, min(start, gap.start), min(end, gap.start), value])
        if end > gap.stop:
            second.append([kind, max(start - gap.stop, 0), end - gap.stop, value])
    return (
        Wording(text=head, space_after=text[gap.start : gap.stop], marks=first),
        Wording(text=tail, space_after=whole["space_after"], marks=second),
    )


def join(first: Wording, second: Wording) -> Wording:
    shift = width(first)
    shifted = [[kind, start + shift, end + shift, value] for kind, start, end, value in second["marks"]]
    text = first["text"] + first["space_after"] + second["text"]
    return Wording(text=text, space_after=second["space_after"], marks=[*first["marks"], *shifted])
