"""The three EPUB layouts, by phrase."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ebooks.exports.aligned_book import Link, Phrase
from ebooks.exports.epub_layouts import (
    LayoutWriter,
    element,
    facing_table,
    note,
    note_mark,
    remark_element,
    remark_paragraph,
)
from ebooks.exports.options import Layout
from ebooks.exports.phrase_spans import PhraseSpans
from ebooks.exports.prose import Prose, SentenceRenderer
from ebooks.exports.rows import Row, paragraph_rows, remark_on_phrase

# A phrase with a source, and then the text that the translator added after it, each with the remark on it.
Group = list[tuple[Phrase, str]]


def _interleaved(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[str]:
    """The original's paragraphs, with each phrase followed by its counterpart in brackets."""
    for row in paragraph_rows(links, source, target):
        added, groups = _groups(row.links, source)
        asides = target.render_asides(target.text.offsets(row.target))
        if added:
            # Added text is contiguous, since a stray clause can only leave from one of its ends.
            asides += target.render_part(range(added[0][0].target.start, added[-1][0].target.stop))
        # Whole paragraphs without a counterpart get one remark above them, not one after each sentence.
        has_target = any(phrase.target for group in groups.values() for phrase, _ in group) or row.target
        remark = (added[0][1] if row.source else row.remark) if added else "" if has_target else row.remark
        glosses = {end: _gloss(group, target) for end, group in groups.items() if has_target}
        original = source.render(row.source, sentence=_inserting(glosses, source))
        texts = element("div", target, asides) + element("div", source, original)
        yield f'<div class="phrases">{remark_paragraph(remark)}{texts}</div>\n'


def _gloss(group: Group, target: Prose) -> str:
    parts, previous = [], ""
    for phrase, remark in group:
        if remark and remark != previous:
            words = remark.lower() + ":" * bool(phrase.target)
            parts.append(remark_element("span", words))
        if phrase.target:
            parts.append(target.render_inline(phrase.target).replace("<br/>", " ").strip())
        previous = remark
    return f' <span class="gloss" {target.attributes}>[{" ".join(parts)}]</span>'


def _side_by_side(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[str]:
    """An e-reader has no pointer, so every second phrase of a long pair is marked in both columns."""
    marked = {phrase for link in links for phrase in [each for each in link.phrases if each.is_pair][1::2]}

    def attributes(number: int, link: Link, phrase: Phrase) -> str:
        if link.is_pair and not phrase.is_pair:
            return f'class="alone" title="{remark_on_phrase(link, phrase)}"'
        return 'class="alternate"' if phrase in marked else ""

    links = [replace(link, words=()) for link in links]
    spans = [PhraseSpans(links, prose, attributes).render for prose in (source, target)]
    return facing_table(links, source, target, spans)


def _pop_up(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[str]:
    added, groups = _groups(links, source)
    marks = {end: note_mark(f"phrase-{end}") for end in groups}
    yield element("div", target, _translation(added, target))
    yield element("div", source, source.render(Row(links, "").source, sentence=_inserting(marks, source)))
    for end, group in groups.items():
        yield note(f"phrase-{end}", _translation(group, target), target)


def _translation(group: Group, target: Prose) -> str:
    parts: list[str] = []
    previous = ""
    for phrase, remark in group:
        parts += remark_paragraph(remark if remark != previous else ""), target.render_asides(phrase.target)
        parts.append(target.render_part(phrase.target))
        previous = remark
    return "".join(parts)


def _groups(links: Sequence[Link], source: Prose) -> tuple[Group, dict[int, Group]]:
    """The text added before the first phrase of the original, and each group by the offset where its source ends."""
    added: Group = []
    groups: dict[int, Group] = {}
    latest = added
    for link in links:
        for phrase in link.phrases:
            if offsets := source.text.trimmed(phrase.source):
                latest = groups.setdefault(offsets.stop, [])
            latest.append((phrase, remark_on_phrase(link, phrase)))
    return added, groups


def _inserting(insertions: Mapping[int, str], prose: Prose) -> SentenceRenderer:
    """Renders a sentence with markup inserted at some offsets."""
    places = sorted(insertions)

    def render(number: int) -> str:
        offsets = prose.sentence_offsets(number)
        parts: list[str] = []
        done = offsets.start
        for place in places[bisect_left(places, offsets.start + 1) : bisect_left(places, offsets.stop + 1)]:
            text = prose.render_inline(range(done, place))
            # A line of verse ends after its translation.
            parts += text.removesuffix("<br/>"), insertions[place], "<br/>" * text.endswith("<br/>")
            done = place
        return "".join(parts) + prose.render_inline(range(done, offsets.stop))

    return render


PHRASE_LAYOUTS: dict[Layout, LayoutWriter] = {
    Layout.INTERLEAVED: _interleaved,
    Layout.SIDE_BY_SIDE: _side_by_side,
    Layout.POP_UP: _pop_up,
}
