"""Groups links into spreads: rows of the side-by-side layout, in which both columns start at the same height."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ebooks.document import BlockKind
from reader.library.areas import SIDES
from reader.library.models import Block, Link, Side
from reader.library.sql import SentenceRow
from reader.reading.locations import locations_of, positions_of
from reader.reading.phrases import PhraseSide, read_phrases
from reader.reading.text import Text

# Drift estimates how far the columns may have moved apart: the characters of both sides since the spread began.
# Past the first limit, a new spread starts at a paragraph break in either edition. Past the second, at any pair.
MAX_DRIFT_AT_BREAK = 500
MAX_DRIFT_IN_PARAGRAPH = 4000
DRIFT_PER_PARAGRAPH = 60
# After about two lines of text that only one side has, the next pair starts a new spread.
MAX_UNMATCHED_CHARACTERS = 120


@dataclass(frozen=True, slots=True)
class Pair:
    link: Link
    sentences: Mapping[Side, list[SentenceRow]]
    phrases: Mapping[Side, list[PhraseSide]]


@dataclass(slots=True)
class Spread:
    starts_at_break: bool  # neither side begins inside a paragraph
    before: Mapping[Side, list[Block]]
    after: Mapping[Side, list[Block]] = field(default_factory=dict)
    pairs: list[Pair] = field(default_factory=list)

    @property
    def locations(self) -> range:
        return range(locations_of(self.pairs[0].link).start, locations_of(self.pairs[-1].link).stop)


def make_spreads(links: Sequence[Link], texts: Mapping[Side, Text]) -> list[Spread]:
    spreads: list[Spread] = []
    at_break = dict.fromkeys(SIDES, True)
    kinds: dict[Side, str] = {}
    drift = unmatched = 0
    for link in links:
        held = {side: texts[side].sentences_in(positions_of(link, side)) for side in SIDES}
        pair = Pair(link, held, read_phrases(link))
        present = {side: sentences for side, sentences in pair.sentences.items() if sentences}
        before, after = _blocks_around(pair, texts)
        opening = {side: sentences[0].kind for side, sentences in present.items() if sentences[0].opens_block}
        starts_at_break = all(side in opening if side in present else at_break[side] for side in SIDES)
        changes_kind = any(kind != kinds.get(side) or kind == BlockKind.HEADING for side, kind in opening.items())
        if (
            not spreads
            or starts_at_break
            or before
            or spreads[-1].after
            or (link.is_pair and changes_kind and _has_both_sides(spreads[-1]))
            or (link.is_pair and drift >= (MAX_DRIFT_AT_BREAK if opening else MAX_DRIFT_IN_PARAGRAPH))
            or (link.is_pair and unmatched >= MAX_UNMATCHED_CHARACTERS)
            or (opening and drift >= MAX_DRIFT_IN_PARAGRAPH)
        ):
            spreads.append(Spread(starts_at_break, before))
            drift = unmatched = 0
        spreads[-1].pairs.append(pair)
        spreads[-1].after = after
        drift += len(locations_of(link)) + DRIFT_PER_PARAGRAPH * len(opening)
        unmatched += 0 if link.is_pair else len(locations_of(link))
        for side, sentences in present.items():
            at_break[side] = sentences[-1].stop < positions_of(link, side).stop
            kinds[side] = sentences[-1].kind
    return spreads


def _has_both_sides(spread: Spread) -> bool:
    return all(any(pair.sentences[side] for pair in spread.pairs) for side in SIDES)


def _blocks_around(pair: Pair, texts: Mapping[Side, Text]) -> tuple[dict[Side, list[Block]], dict[Side, list[Block]]]:
    """The pictures, notes and apparatus to show before and after a pair. Those inside it are moved after it."""
    before: dict[Side, list[Block]] = {}
    after: dict[Side, list[Block]] = {}
    for side, sentences in pair.sentences.items():
        for sentence in sentences:
            if blocks := texts[side].leading.get(sentence.position):
                (before if sentence is sentences[0] else after).setdefault(side, []).extend(blocks)
            if sentence.stop < positions_of(pair.link, side).stop and (
                blocks := texts[side].trailing.get(sentence.stop + 1)
            ):
                after.setdefault(side, []).extend(blocks)
    return before, after
