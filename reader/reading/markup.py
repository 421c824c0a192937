"""Spreads as HTML. Built from strings, since a template loop over every sentence would take most of a page's time."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from html import escape

from django.utils.safestring import SafeString

from alignment.types import Flag
from ebooks.document import BlockKind
from reader.library.areas import SIDES, other_side
from reader.library.models import Block, Link, Side
from reader.library.sql import SentenceRow
from reader.reading.inline import render_after, render_line, render_note_text
from reader.reading.joint_positions import offsets_of
from reader.reading.spreads import Pair, Spread
from reader.reading.text import Text

ONLY_IN = {"source": "Not in the translation", "target": "Added by the translator"}
DOUBTS = (Flag.MOVED, Flag.UNDECIDED, Flag.DOUBTFUL)
ABSENCES = {Flag.MOVED: "Translated in another place", Flag.UNDECIDED: "No counterpart found"}
# Shorter apparatus is picture tags and page numbers.
SHORTEST_APPARATUS = 200
DEEPEST_HEADING = 4


def flag_of(link: Link) -> str:
    """What to tell the reader about a link. A person's decision leaves no doubt."""
    doubt = next((flag for flag in DOUBTS if flag in link.flags), "") if link.status == Link.Status.AUTOMATIC else ""
    if link.is_pair or doubt in ABSENCES:
        return doubt
    return Flag.SOURCE_ONLY if link.source else Flag.TARGET_ONLY


@dataclass(frozen=True, slots=True)
class Typesetter:
    texts: Mapping[Side, Text]
    bookmarked: Collection[int]
    focus: int | None

    def render(self, spreads: Sequence[Spread]) -> SafeString:
        html = []
        previous = None
        for spread in spreads:
            sides = "".join(self._side(side, self._paragraphs(spread.pairs, previous, side)) for side in SIDES)
            html += [self._aside(spread.before), f'<div class="spread">{sides}</div>\n', self._aside(spread.after)]
            previous = spread.pairs[-1]
        return SafeString("".join(html))

    def _side(self, side: Side, content: str) -> str:
        edition = self.texts[side].edition
        return f'<div class="side {side}" lang="{escape(edition.language)}" dir="{edition.direction}">{content}</div>'

    def _paragraphs(self, pairs: Sequence[Pair], previous: Pair | None, side: Side) -> str:
        paragraphs: list[tuple[SentenceRow, list[str]]] = []
        waiting: list[str] = []
        for pair in pairs:
            flag = flag_of(pair.link)
            starts_run = previous is None or flag != flag_of(previous.link)
            previous = pair
            if not pair.lines[side] and starts_run:
                (paragraphs[-1][1] if paragraphs else waiting).append(_absence(pair, side, flag))
            for line in pair.lines[side]:
                if line.opens_block or not paragraphs:
                    paragraphs.append((line, waiting))
                    waiting = []
                paragraphs[-1][1].append(self._sentence(pair, line, side, flag, starts_run))
        if waiting:
            return f'<p class="absent">{"".join(waiting)}</p>'
        return "".join(_paragraph(first, "".join(content)) for first, content in paragraphs)

    def _sentence(self, pair: Pair, line: SentenceRow, side: Side, flag: str, starts_run: bool) -> str:
        offsets, is_first = offsets_of(pair.link), line is pair.lines[side][0]
        attributes = f'data-sentence="{line.pk}" data-position="{line.position}" data-at="{offsets.start}"'
        if flag:
            attributes += f' data-flag="{flag}"' + (" data-first" if starts_run and is_first else "")
        if line.pk in self.bookmarked:
            attributes += " data-bookmarked"
        if self.focus is not None and self.focus in offsets and is_first and (side == "source" or not pair.link.source):
            attributes += ' id="here"'
        notes = self.texts[side].notes
        return f'<span class="sentence" {attributes}>{render_line(line, notes)}</span>{render_after(line, notes)}'

    def _aside(self, blocks: Mapping[Side, list[Block]]) -> str:
        contents = {side: _set_aside(blocks[side], self.texts[side]) for side in SIDES if side in blocks}
        sides = "".join(self._side(side, content) for side, content in contents.items() if content)
        return sides and f'<div class="spread aside">{sides}</div>\n'


def _paragraph(first: SentenceRow, content: str) -> str:
    tag = f"h{min(max(first.level, 1) + 1, DEEPEST_HEADING)}" if first.kind == BlockKind.HEADING else "p"
    return f'<{tag} class="{first.kind}{"" if first.opens_block else " continued"}">{content}</{tag}>'


def _absence(pair: Pair, side: Side, flag: str) -> str:
    words = ABSENCES[Flag(flag)] if flag in ABSENCES else ONLY_IN[other_side(side)]
    at = offsets_of(pair.link).start
    return f'<span class="absence" lang="en" dir="ltr" data-at="{at}" data-flag="{flag}" data-extra>{words}</span>'


def _set_aside(blocks: Sequence[Block], text: Text) -> str:
    html: list[str] = []
    notes: list[str] = []
    apparatus: list[str] = []
    for block in blocks:
        if block.kind == BlockKind.IMAGE:
            html.append(_figure(block, text))
        elif block.kind == BlockKind.NOTE:
            notes.append(render_note_text(block))
        elif any(map(str.isalnum, block.text)):
            apparatus += map(escape, block.text.split("\n"))
        elif "<hr>" not in html[-1:]:
            html.append("<hr>")
    if notes:
        html.append(_disclosure("Notes", notes))
    if sum(map(len, apparatus)) >= SHORTEST_APPARATUS:
        html.append(_disclosure("Publisher’s matter", apparatus))
    return "".join(html)


def _figure(block: Block, text: Text) -> str:
    caption = block.text and f"<figcaption>{escape(block.text)}</figcaption>"
    picture = text.pictures.get(block.key)
    if picture is None:
        return caption and f"<figure>{caption}</figure>"
    size = f'width="{picture.width}" height="{picture.height}"'
    return f'<figure><img src="{picture.get_absolute_url()}" {size} alt="" loading="lazy">{caption}</figure>'


def _disclosure(name: str, paragraphs: Sequence[str]) -> str:
    return f'<details><summary lang="en">{name}</summary>{"".join(f"<p>{each}</p>" for each in paragraphs)}</details>'
