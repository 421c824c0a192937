"""Groups links into spreads: stretches that begin level on both sides, however each edition breaks its paragraphs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ebooks.document import BlockKind
from reader.library.areas import SIDES
from reader.library.models import Block, Link, Side
from reader.library.sql import SentenceRow
from reader.reading.joint_positions import offsets_of, positions_of
from reader.reading.text import Text

# In characters of both sides together. Past the first, one edition's paragraph break levels both columns again;
# past the second, any pair does, since two long paragraphs drift apart too.
DRIFT_AT_A_BREAK = 500
DRIFT_IN_A_PARAGRAPH = 4000
PARAGRAPH_DRIFT = 60
# Text that one side lacks is all drift: after about two lines of it, the next pair starts level.
UNMATCHED_DRIFT = 120


@dataclass(frozen=True, slots=True)
class Pair:
    link: Link
    lines: Mapping[Side, list[SentenceRow]]


@dataclass(slots=True)
class Spread:
    is_clean: bool  # neither side begins inside a paragraph
    before: Mapping[Side, list[Block]]
    after: Mapping[Side, list[Block]] = field(default_factory=dict)
    pairs: list[Pair] = field(default_factory=list)

    @property
    def offsets(self) -> range:
        return range(offsets_of(self.pairs[0].link).start, offsets_of(self.pairs[-1].link).stop)


def make_spreads(links: Sequence[Link], texts: Mapping[Side, Text]) -> list[Spread]:
    spreads: list[Spread] = []
    at_break = dict.fromkeys(SIDES, True)
    kinds: dict[Side, str] = {}
    drift = unmatched = 0
    for link in links:
        pair = Pair(link, {side: texts[side].lines_in(positions_of(link, side)) for side in SIDES})
        present = {side: lines for side, lines in pair.lines.items() if lines}
        before, after = _blocks_around(pair, texts)
        opening = {side: lines[0].kind for side, lines in present.items() if lines[0].opens_block}
        is_clean = all(side in opening if side in present else at_break[side] for side in SIDES)
        changes_kind = any(kind != kinds.get(side) or kind == BlockKind.HEADING for side, kind in opening.items())
        if (
            not spreads
            or is_clean
            or before
            or spreads[-1].after
            or (link.is_pair and changes_kind and _has_both_sides(spreads[-1]))
            or (link.is_pair and drift >= (DRIFT_AT_A_BREAK if opening else DRIFT_IN_A_PARAGRAPH))
            or (link.is_pair and unmatched >= UNMATCHED_DRIFT)
            or (opening and drift >= DRIFT_IN_A_PARAGRAPH)
        ):
            spreads.append(Spread(is_clean, before))
            drift = unmatched = 0
        spreads[-1].pairs.append(pair)
        spreads[-1].after = after
        drift += len(offsets_of(link)) + PARAGRAPH_DRIFT * len(opening)
        unmatched += 0 if link.is_pair else len(offsets_of(link))
        for side, lines in present.items():
            at_break[side] = lines[-1].stop < positions_of(link, side).stop
            kinds[side] = lines[-1].kind
    return spreads


def _has_both_sides(spread: Spread) -> bool:
    return all(any(pair.lines[side] for pair in spread.pairs) for side in SIDES)


def _blocks_around(pair: Pair, texts: Mapping[Side, Text]) -> tuple[dict[Side, list[Block]], dict[Side, list[Block]]]:
    """Pictures and the like never part a pair: those inside it move to its nearer end."""
    before: dict[Side, list[Block]] = {}
    after: dict[Side, list[Block]] = {}
    for side, lines in pair.lines.items():
        for line in lines:
            if blocks := texts[side].leading.get(line.position):
                (before if line is lines[0] else after).setdefault(side, []).extend(blocks)
            if line.stop < positions_of(pair.link, side).stop and (blocks := texts[side].trailing.get(line.stop + 1)):
                after.setdefault(side, []).extend(blocks)
    return before, after
