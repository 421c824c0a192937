"""Reads what one edition shows in some ranges of positions, in a fixed number of queries."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import F, QuerySet

from ebooks.document import BlockKind, MarkKind
from reader.library.models import Block, Edition, Picture, Sentence
from reader.prepared import prepared
from reader.reading.joint_positions import within

SET_ASIDE = (BlockKind.NOTE, BlockKind.IMAGE, BlockKind.APPARATUS)
POSITION = attrgetter("position")


class Line(NamedTuple):
    """A sentence with what it needs of its block. A page has hundreds, and model instances would be its main cost."""

    pk: int
    position: int
    text: str
    space_after: str
    marks: list[tuple[str, int, int, str]]
    block_position: int
    kind: str
    level: int

    @property
    def opens_block(self) -> bool:
        return self.position == self.block_position

    @property
    def stop(self) -> int:
        return self.position + len(self.text) + len(self.space_after)


@dataclass(frozen=True, slots=True)
class Text:
    edition: Edition
    lines: list[Line]
    notes: dict[str, Block]  # those that the lines refer to, by key
    pictures: dict[str, Picture]
    leading: dict[int, list[Block]]  # blocks set aside, by the position of the sentence that they stand before
    trailing: dict[int, list[Block]]  # those that close a chapter, by the position where it ends

    def lines_in(self, positions: range) -> list[Line]:
        first = bisect_left(self.lines, positions.start, key=POSITION)
        return self.lines[first : bisect_left(self.lines, positions.stop, lo=first, key=POSITION)]


def read_text(edition: Edition, ranges: Sequence[range]) -> Text:
    ranges = [each for each in ranges if each]
    lines = list(map(Line._make, _lines(edition=edition.pk, ranges=ranges)))
    keys = {value for line in lines for kind, _, _, value in line.marks if kind == MarkKind.NOTE}
    cited = edition.blocks.filter(kind=BlockKind.NOTE, key__in=keys).order_by() if keys else ()
    notes = {note.key: note for note in cited}

    leading: dict[int, list[Block]] = defaultdict(list)
    trailing: dict[int, list[Block]] = defaultdict(list)
    picture_keys = set()
    for block in _set_aside(edition=edition.pk, ranges=[range(each.start, each.stop + 1) for each in ranges]):
        if block.kind == BlockKind.NOTE and block.key in notes:
            continue
        (trailing if 0 < block.position == block.chapter_end else leading)[block.position].append(block)
        if block.kind == BlockKind.IMAGE:
            picture_keys.add(block.key)
    shown = edition.pictures.filter(key__in=picture_keys) if picture_keys else ()
    return Text(edition, lines, notes, {picture.key: picture for picture in shown}, dict(leading), dict(trailing))


@prepared
def _lines(*, edition: int, ranges: list[range]) -> QuerySet[Sentence, tuple[Any, ...]]:
    columns = ("pk", "position", "text", "space_after", "marks", "block__position", "block__kind", "block__level")
    return Sentence.objects.filter(within(ranges, edition=edition)).values_list(*columns)


@prepared
def _set_aside(*, edition: int, ranges: list[range]) -> QuerySet[Block, Any]:
    blocks = Block.objects.filter(within(ranges, edition=edition), kind__in=SET_ASIDE)
    return blocks.annotate(chapter_end=F("chapter__end"))
