"""Renders a sentence and its marks as HTML. Added elements, such as notes, have the attribute `data-extra`."""

from collections.abc import Mapping, Sequence
from html import escape
from itertools import pairwise

from ebooks.document import MarkKind
from reader.library.models import Block
from reader.library.sql import SentenceRow
from reader.reading.phrases import PhraseSpan

TAGS = {MarkKind.EMPHASIS.value: "em", MarkKind.STRONG.value: "strong"}


def render_sentence(sentence: SentenceRow, notes: Mapping[str, Block], phrases: Sequence[PhraseSpan] = ()) -> str:
    """Marks may overlap, so the text is split wherever one starts or ends, and each part gets its own tags.

    A phrase holds whole rubies, and the note mark at its end.
    """
    if not sentence.marks:
        return _render_plain(sentence.text, phrases)
    length = len(sentence.text)
    marks = [(kind, min(start, length), min(end, length), value) for kind, start, end, value in sentence.marks]
    borders = {0, length, *(border for _, start, end, _ in marks for border in (start, end))}
    borders.update(border for phrase in phrases for border in (phrase.start, phrase.stop))
    html = []
    open_phrase = None
    ruby_end, reading = None, ""
    for start, stop in pairwise([*sorted(borders), length]):
        if start == ruby_end:
            html.append(f"<rt data-extra>{escape(reading)}</rt></ruby>")
            ruby_end = None
        here = [(kind, end, value) for kind, first, end, value in marks if first == start]
        html += [_note_mark(sentence, notes[key]) for kind, _, key in here if kind == MarkKind.NOTE and key in notes]
        breaks = ["<br>" for kind, _, _ in here if kind == MarkKind.LINE_BREAK and start < length]
        phrase = next((each for each in phrases if each.start <= start < each.stop), None)
        if ruby_end is None and phrase is not open_phrase:
            html += [open_phrase.closing if open_phrase else "", *breaks, phrase.opening if phrase else ""]
            open_phrase = phrase
        else:
            html += breaks
        for kind, end, value in here:
            if kind == MarkKind.RUBY and ruby_end is None and end > start:
                html.append("<ruby>")
                ruby_end, reading = end, value
        cut = escape(sentence.text[start:stop])
        for tag in sorted({TAGS[kind] for kind, first, end, _ in marks if kind in TAGS and first <= start < end}):
            cut = f"<{tag}>{cut}</{tag}>"
        html.append(cut)
    return "".join(html)


def render_after(sentence: SentenceRow, notes: Mapping[str, Block]) -> str:
    """The sentence's notes, closed, and the space or line break before the next sentence."""
    keys = dict.fromkeys(key for kind, _, _, key in sentence.marks if kind == MarkKind.NOTE and key in notes)
    ends_line = "\n" in sentence.space_after or any(
        kind == MarkKind.LINE_BREAK and start >= len(sentence.text) for kind, start, _, _ in sentence.marks
    )
    return ("<br>" if ends_line else escape(sentence.space_after)) + "".join(
        _note(sentence, notes[key]) for key in keys
    )


def render_note_text(note: Block) -> str:
    return f"<b>{_label(note)}</b> " + "<br>".join(map(escape, note.text.split("\n")))


def _render_plain(text: str, phrases: Sequence[PhraseSpan]) -> str:
    """Most sentences have no marks, and take this quicker way."""
    html, done = "", 0
    for start, stop, opening, closing in phrases:
        html += f"{escape(text[done:start])}{opening}{escape(text[start:stop])}{closing}"
        done = stop
    return html + escape(text[done:])


def _label(note: Block) -> str:
    return escape(note.label or "*")


def _note_mark(sentence: SentenceRow, note: Block) -> str:
    return f'<a class="note-mark" role="doc-noteref" href="#note-{sentence.pk}-{note.pk}" data-extra>{_label(note)}</a>'


def _note(sentence: SentenceRow, note: Block) -> str:
    return (
        f'<span class="note" role="note" id="note-{sentence.pk}-{note.pk}" data-extra>{render_note_text(note)}</span>'
    )
