"""A sentence and its marks as XHTML."""

from collections.abc import Callable
from itertools import pairwise

from ebooks.document import Mark, MarkKind, Sentence
from ebooks.exports.escaping import as_xml

_TAGS = {MarkKind.EMPHASIS: "em", MarkKind.STRONG: "strong"}


def slice_sentence(sentence: Sentence, start: int, stop: int) -> Sentence:
    """A part of a sentence. Parts that follow each other hold every character and note mark once."""
    length = len(sentence.text)
    for mark in sentence.marks:
        if mark.kind == MarkKind.RUBY:  # a reading cannot be divided, so a cut moves to its end
            start, stop = (mark.end if mark.start < cut < mark.end else cut for cut in (start, stop))
    start, stop = max(start, 0), min(stop, length)
    if start >= stop:
        return Sentence("")
    marks = []
    for mark in sentence.marks:
        first, last = min(mark.start, length), min(mark.end, length)
        # A note mark or line break at a cut belongs to the words before it.
        if (start < first <= stop or start == first == 0) if first == last else (first < stop and start < last):
            marks.append(Mark(mark.kind, max(first, start) - start, min(last, stop) - start, mark.value))
    return Sentence(sentence.text[start:stop], tuple(marks))


def render_sentence(sentence: Sentence, note_mark: Callable[[str], str]) -> str:
    """Marks may overlap and elements may not, so the text is cut at every mark's ends."""
    text, marks = sentence.text, sentence.marks
    if not marks:
        return as_xml(text)
    cuts = sorted({0, len(text), *(min(end, len(text)) for mark in marks for end in (mark.start, mark.end))})
    starting: dict[int, list[Mark]] = {}
    for mark in marks:
        starting.setdefault(min(mark.start, len(text)), []).append(mark)
    parts = []
    styled_until = dict.fromkeys(_TAGS, 0)
    ruby: Mark | None = None
    for start, end in pairwise([*cuts, len(text)]):
        if ruby and start >= min(ruby.end, len(text)):
            parts.append(f"<rp>(</rp><rt>{as_xml(ruby.value)}</rt><rp>)</rp></ruby>")
            ruby = None
        here = starting.get(start, ())
        parts += [note_mark(mark.value) for mark in here if mark.kind == MarkKind.NOTE]
        parts += ["<br/>" for mark in here if mark.kind == MarkKind.LINE_BREAK]
        if start == end:
            break
        for mark in here:
            if mark.kind in _TAGS:
                styled_until[mark.kind] = max(styled_until[mark.kind], mark.end)
            elif mark.kind == MarkKind.RUBY and mark.end > start and not ruby:
                parts.append("<ruby>")
                ruby = mark
        piece = as_xml(text[start:end])
        for kind, tag in _TAGS.items():
            if start < styled_until[kind]:
                piece = f"<{tag}>{piece}</{tag}>"
        parts.append(piece)
    return "".join(parts)
