"""Reads an edition's sentences, notes and pictures in some ranges of positions, in a fixed number of queries."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.db.models import F, QuerySet

from ebooks.document import BlockKind, MarkKind
from reader.library.models import Block, Edition, Picture
from reader.library.sql import SentenceRow, sentence_rows
from reader.reading.locations import within

SET_ASIDE = (BlockKind.NOTE, BlockKind.IMAGE, BlockKind.APPARATUS)
POSITION = attrgetter("position")


@dataclass(frozen=True, slots=True)
class Text:
    edition: Edition
    sentences: list[SentenceRow]
    notes: dict[str, Block]  # those that the sentences refer to, by key
    pictures: dict[str, Picture]
    leading: dict[int, list[Block]]  # blocks without sentences, by the position of the sentence after them
    trailing: dict[int, list[Block]]  # such blocks at the end of a chapter, by the chapter's end position

    def sentences_in(self, positions: range) -> list[SentenceRow]:
        first = bisect_left(self.sentences, positions.start, key=POSITION)
        return self.sentences[first : bisect_left(self.sentences, positions.stop, lo=first, key=POSITION)]


def read_text(edition: Edition, ranges: Sequence[range]) -> Text:
    ranges = [each for each in ranges if each]
    sentences = sentence_rows(edition, ranges)
    keys = {value for sentence in sentences for kind, _, _, value in sentence.marks if kind == MarkKind.NOTE}
    cited = edition.blocks.filter(kind=BlockKind.NOTE, key__in=keys).order_by() if keys else ()
    notes = {note.key: note for note in cited}

    leading: dict[int, list[Block]] = defaultdict(list)
    trailing: dict[int, list[Block]] = defaultdict(list)
    picture_keys = set()
    for block in _set_aside(edition, [range(each.start, each.stop + 1) for each in ranges]):
        if block.kind == BlockKind.NOTE and block.key in notes:
            continue
        (trailing if 0 < block.position == block.chapter_end else leading)[block.position].append(block)
        if block.kind == BlockKind.IMAGE:
            picture_keys.add(block.key)
    shown = edition.pictures.filter(key__in=picture_keys) if picture_keys else ()
    return Text(edition, sentences, notes, {picture.key: picture for picture in shown}, dict(leading), dict(trailing))


def _set_aside(edition: Edition, ranges: list[range]) -> QuerySet[Block, Any]:
    blocks = Block.objects.filter(within(ranges, edition=edition.pk), kind__in=SET_ASIDE)
    return blocks.annotate(chapter_end=F("chapter__end"))
