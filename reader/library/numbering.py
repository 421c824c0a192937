"""Converts between the database's character positions and the engine's sentence numbers."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from alignment import types as engine
from ebooks.document import BlockKind
from ebooks.structure.outline import Paragraph
from reader.library.engine_text import text_of_paragraphs
from reader.library.models import Alignment, AreaModel, Edition, Link, Sentence


@dataclass(frozen=True, slots=True)
class Numbering:
    """The position of each of a run of sentences, and then the position after the last."""

    bounds: Sequence[int]

    def positions(self, numbers: range) -> range:
        return range(self.bounds[numbers.start], self.bounds[numbers.stop])

    def numbers(self, positions: range) -> range:
        return range(bisect_left(self.bounds, positions.start), bisect_left(self.bounds, positions.stop))


@dataclass(frozen=True, slots=True)
class Numberings:
    source: Numbering
    target: Numbering

    def to_engine(self, link: Link) -> engine.Link:
        flags = tuple(engine.Flag(flag) for flag in link.flags)
        return engine.Link(self.source.numbers(link.source), self.target.numbers(link.target), link.confidence, flags)

    def place(self, numbered: engine.Link | engine.Passage) -> dict[str, int]:
        """The fields of an `Area`."""
        source, target = self.source.positions(numbered.source), self.target.positions(numbered.target)
        return {
            "source_start": source.start,
            "source_end": source.stop,
            "target_start": target.start,
            "target_end": target.stop,
        }


@dataclass(frozen=True, slots=True)
class NumberedTexts:
    source: engine.Text
    target: engine.Text
    numberings: Numberings


def read_numbered_texts(alignment: Alignment, within: AreaModel | None = None) -> NumberedTexts:
    """Both texts as the engine takes them, whole or within an area, numbered from 0."""
    source, source_numbering = _read_text(alignment.source, within.source if within else None)
    target, target_numbering = _read_text(alignment.target, within.target if within else None)
    return NumberedTexts(source, target, Numberings(source_numbering, target_numbering))


def read_numberings(alignment: Alignment) -> Numberings:
    source, target = (
        Numbering([*edition.sentences.values_list("position", flat=True), edition.length])
        for edition in (alignment.source, alignment.target)
    )
    return Numberings(source, target)


def _read_text(edition: Edition, positions: range | None) -> tuple[engine.Text, Numbering]:
    if positions is None:
        positions = range(edition.length)
    sentences = Sentence.objects.filter(edition=edition, position__gte=positions.start, position__lt=positions.stop)
    rows = list(sentences.values_list("position", "text", "block__position", "block__kind"))
    starts = [number for number, (position, _, block_position, _) in enumerate(rows) if position == block_position]
    text = engine.Text([row[1] for row in rows], edition.language, starts)
    if positions == range(edition.length):
        blocks = groupby(rows, lambda row: row[2:])
        paragraphs = [Paragraph([row[1] for row in group], kind == BlockKind.HEADING) for (_, kind), group in blocks]
        text = text_of_paragraphs(paragraphs, edition.title, edition.language)
    return text, Numbering([*(row[0] for row in rows), positions.stop])
