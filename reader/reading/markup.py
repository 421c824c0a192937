"""Renders spreads as HTML. It joins strings, because a template loop over every sentence is too slow."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from html import escape

from django.utils.safestring import SafeString
from django.utils.translation import get_language, gettext as _, gettext_lazy

from alignment.types import Flag
from ebooks.document import BlockKind
from reader.library.areas import SIDES, other_side
from reader.library.models import Block, Link, Side
from reader.library.sql import SentenceRow
from reader.library.strays import is_only_stray
from reader.reading.inline import render_after, render_note_text, render_sentence
from reader.reading.locations import locations_of
from reader.reading.phrases import shares_stray, spans_in
from reader.reading.spreads import Pair, Spread
from reader.reading.text import Text

ONLY_IN = {"source": gettext_lazy("Not in the translation"), "target": gettext_lazy("Added by the translator")}
# Before both texts begin, the words may be a publisher's or a transcriber's.
FRONT_MATTER_LABEL = gettext_lazy("Only in the other edition")
DOUBT_FLAGS = (Flag.MOVED, Flag.UNDECIDED, Flag.DOUBTFUL)
ABSENCE_LABELS = {
    Flag.MOVED: gettext_lazy("Translated in another place"),
    Flag.UNDECIDED: gettext_lazy("No counterpart found"),
}
# Publisher's matter shorter than this is usually image tags and page numbers, and is not shown.
MIN_APPARATUS_CHARACTERS = 200
MAX_HEADING_LEVEL = 4


def flag_of(link: Link) -> str:
    """The flag to show for a link, or "".

    A link that a person has reviewed is never shown as doubtful, nor is one that a stray clause explains.
    """
    if is_only_stray(link) or (not link.is_pair and shares_stray(link)):
        return ""
    doubt = (
        next((flag for flag in DOUBT_FLAGS if flag in link.flags), "") if link.status == Link.Status.AUTOMATIC else ""
    )
    if link.is_pair or doubt in ABSENCE_LABELS:
        return doubt
    return Flag.SOURCE_ONLY if link.source else Flag.TARGET_ONLY


@dataclass(frozen=True, slots=True)
class SpreadRenderer:
    texts: Mapping[Side, Text]
    bookmarked: Collection[int]
    focus: int | None
    beginning: int = 0  # the location where the front matter ends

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
            if not pair.sentences[side] and starts_run:
                (paragraphs[-1][1] if paragraphs else waiting).append(_absence(pair, side, flag, self.beginning))
            for sentence in pair.sentences[side]:
                if sentence.opens_block or not paragraphs:
                    paragraphs.append((sentence, waiting))
                    waiting = []
                paragraphs[-1][1].append(self._sentence(pair, sentence, side, flag, starts_run))
        if waiting:
            return f'<p class="absent">{"".join(waiting)}</p>'
        return "".join(_paragraph(first, "".join(content)) for first, content in paragraphs)

    def _sentence(self, pair: Pair, sentence: SentenceRow, side: Side, flag: str, starts_run: bool) -> str:
        locations, is_first = locations_of(pair.link), sentence is pair.sentences[side][0]
        attributes = f'data-sentence="{sentence.pk}" data-position="{sentence.position}" data-at="{locations.start}"'
        if flag:
            attributes += f' data-flag="{flag}"' + (" data-first" if starts_run and is_first else "")
        if sentence.pk in self.bookmarked:
            attributes += " data-bookmarked"
        if (
            self.focus is not None
            and self.focus in locations
            and is_first
            and (side == "source" or not pair.link.source)
        ):
            attributes += ' id="here"'
        notes = self.texts[side].notes
        content = render_sentence(sentence, notes, spans_in(sentence, pair.phrases[side]))
        return f'<span class="sentence" {attributes}>{content}</span>{render_after(sentence, notes)}'

    def _aside(self, blocks: Mapping[Side, list[Block]]) -> str:
        contents = {side: _set_aside(blocks[side], self.texts[side]) for side in SIDES if side in blocks}
        sides = "".join(self._side(side, content) for side, content in contents.items() if content)
        return sides and f'<div class="spread aside">{sides}</div>\n'


def _paragraph(first: SentenceRow, content: str) -> str:
    tag = f"h{min(max(first.level, 1) + 1, MAX_HEADING_LEVEL)}" if first.kind == BlockKind.HEADING else "p"
    return f'<{tag} class="{first.kind}{"" if first.opens_block else " continued"}">{content}</{tag}>'


def _absence(pair: Pair, side: Side, flag: str, beginning: int) -> str:
    words = ABSENCE_LABELS[Flag(flag)] if flag in ABSENCE_LABELS else ONLY_IN[other_side(side)]
    at = locations_of(pair.link).start
    if at < beginning and flag == Flag.TARGET_ONLY:
        words = FRONT_MATTER_LABEL
    attributes = f'lang="{get_language()}" dir="ltr" data-at="{at}" data-flag="{flag}"'
    return f'<span class="absence" {attributes} data-extra>{words}</span>'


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
        html.append(_disclosure(_("Notes"), notes))
    if sum(map(len, apparatus)) >= MIN_APPARATUS_CHARACTERS:
        html.append(_disclosure(_("Publisher’s matter"), apparatus))
    return "".join(html)


def _figure(block: Block, text: Text) -> str:
    caption = block.text and f"<figcaption>{escape(block.text)}</figcaption>"
    picture = text.pictures.get(block.key)
    if picture is None:
        return caption and f"<figure>{caption}</figure>"
    size = f'width="{picture.width}" height="{picture.height}"'
    return f'<figure><img src="{picture.get_absolute_url()}" {size} alt="" loading="lazy">{caption}</figure>'


def _disclosure(name: str, paragraphs: Sequence[str]) -> str:
    content = "".join(f"<p>{each}</p>" for each in paragraphs)
    return f'<details><summary lang="{get_language()}">{name}</summary>{content}</details>'
