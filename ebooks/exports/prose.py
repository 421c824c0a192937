"""Render a range of one edition's sentences as XHTML paragraphs, with its pictures and notes."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import groupby

from ebooks.document import Block, BlockKind, Document, MarkKind, Picture
from ebooks.exports.escaping import as_xml
from ebooks.exports.inline import render_sentence, slice_sentence
from ebooks.exports.running_text import RunningText
from ebooks.language.names import direction_of

# Takes a sentence's number and its XHTML, and returns the XHTML to write in its place.
SentenceWrapper = Callable[[int, str], str]
# Takes a sentence's number, and returns its XHTML.
SentenceRenderer = Callable[[int], str]

_MAX_ORNAMENT_LENGTH = 40


def unwrapped(number: int, markup: str) -> str:
    return markup


class Prose:
    """Renders one edition. It tracks the note marks that it has written, so use a new object for each export."""

    def __init__(self, document: Document, side: str, address_of: Callable[[Picture], str], *, is_epub: bool) -> None:
        self.document, self.side = document, side
        self.sentences = list(document.sentences())
        self._address_of, self._is_epub = address_of, is_epub
        language = as_xml(document.language)
        self.attributes = f'lang="{language}" dir="{direction_of(document.language)}"'
        if is_epub:
            self.attributes += f' xml:lang="{language}"'

        marked = {mark.value for each in self.sentences for mark in each.marks if mark.kind == MarkKind.NOTE}
        self._notes: dict[str, Block] = {}
        self._asides: dict[int, list[Block]] = {}  # by the number of the sentence that follows
        self._blocks: list[
            tuple[int, Block]
        ] = []  # for each sentence: its block's first sentence number, and the block
        for block in document.blocks():
            if block.sentences:
                self._blocks += [(len(self._blocks), block)] * len(block.sentences)
            elif block.kind == BlockKind.NOTE and block.key in marked and block.key not in self._notes:
                self._notes[block.key] = block
            elif block.kind != BlockKind.APPARATUS or _is_ornament(block.text):
                self._asides.setdefault(len(self._blocks), []).append(block)
        self._mark_count = 0
        self._pending_notes: list[tuple[str, Block]] = []

    @cached_property
    def text(self) -> RunningText:
        return RunningText(self.document)

    def sentence_offsets(self, number: int) -> range:
        start = self.text.starts[number]
        return range(start, start + len(self.sentences[number].text))

    def opens_block(self, number: int) -> bool:
        return number == len(self._blocks) or self._blocks[number][0] == number

    def is_heading(self, number: int) -> bool:
        return number < len(self._blocks) and self._blocks[number][1].kind == BlockKind.HEADING

    def length(self, numbers: range) -> int:
        return sum(len(self.sentences[number].text) for number in numbers)

    def render(
        self, numbers: range, wrap: SentenceWrapper = unwrapped, sentence: SentenceRenderer | None = None
    ) -> str:
        sentence = sentence or self._render_sentence
        parts: list[str] = []
        for start, group in groupby(numbers, lambda number: self._blocks[number][0]):
            run = list(group)
            if run[0] == start:
                parts += self._render_asides(start)
            opening, closing = _tags(self._blocks[start][1], is_continued=run[0] != start)
            parts.append(opening)
            for number in run:
                parts += wrap(number, sentence(number)), as_xml(self.sentences[number].space_after)
            parts.append(closing)
        if numbers and numbers.stop == len(self.sentences):
            parts += self._render_asides(numbers.stop)
        return "".join(parts)

    def render_inline(self, offsets: range) -> str:
        """Part of the running text, with its emphasis and note marks but without paragraphs."""
        parts: list[str] = []
        for number in self.text.numbers(offsets):
            whole = self.sentence_offsets(number)
            part = slice_sentence(self.sentences[number], offsets.start - whole.start, offsets.stop - whole.start)
            space = range(max(whole.stop, offsets.start), min(self.text.starts[number + 1], offsets.stop))
            parts += render_sentence(part, self._note_mark), as_xml(self.text.text(space))
        return "".join(parts)

    def render_part(self, offsets: range) -> str:
        """Part of the running text as paragraphs, without the pictures between them."""
        parts: list[str] = []
        for (first, block), _ in groupby(self._blocks[number] for number in self.text.numbers(offsets)):
            whole = self.text.offsets(range(first, first + len(block.sentences)))
            inside = range(max(whole.start, offsets.start), min(whole.stop, offsets.stop))
            opening, closing = _tags(block, is_continued=inside.start != whole.start)
            parts += opening, self.render_inline(inside), closing
        return "".join(parts)

    def render_asides(self, offsets: range) -> str:
        """The pictures and ornaments that `render_part` leaves out."""
        numbers = [number for number in self.text.numbers(offsets) if self.text.starts[number] in offsets]
        if offsets and offsets.stop == self.text.starts[-1]:
            numbers.append(len(self.sentences))
        return "".join(aside for number in numbers for aside in self._render_asides(number))

    def take_notes(self) -> str:
        """The notes whose marks have been rendered since the last call."""
        pending, self._pending_notes = self._pending_notes, []
        kind = 'epub:type="footnote" ' if self._is_epub else ""
        notes = []
        for name, note in pending:
            label = f'<a href="#{name}-mark">{as_xml(note.label or "*")}</a> '
            opening = f'<aside {kind}role="doc-footnote" class="note" id="{name}" {self.attributes}>'
            notes.append(f"{opening}{_paragraphs(label, note)}</aside>\n")
        return "".join(notes)

    def _render_sentence(self, number: int) -> str:
        return render_sentence(self.sentences[number], self._note_mark)

    def _note_mark(self, key: str) -> str:
        if key not in self._notes:
            return ""
        # Each mark gets its own copy of the note, so that the backlink returns to that mark.
        self._mark_count += 1
        name, note = f"{self.side}-note-{self._mark_count}", self._notes[key]
        self._pending_notes.append((name, note))
        kind = 'epub:type="noteref" ' if self._is_epub else ""
        label = as_xml(note.label or "*")
        return f'<a {kind}role="doc-noteref" class="mark" id="{name}-mark" href="#{name}">{label}</a>'

    def _render_asides(self, number: int) -> Iterator[str]:
        for block in self._asides.get(number, ()):
            text = as_xml(block.text)
            if block.kind == BlockKind.NOTE:
                yield f'<div class="note">{_paragraphs(as_xml(block.label) + " ", block)}</div>'
            elif block.kind == BlockKind.APPARATUS:
                yield f'<p class="ornament">{text}</p>'
            elif picture := self.document.pictures.get(block.key):
                caption = f"<figcaption>{text}</figcaption>" if text else ""
                yield f'<figure><img src="{self._address_of(picture)}" alt=""/>{caption}</figure>'
            elif text:
                yield f'<p class="ornament">{text}</p>'


def _is_ornament(text: str) -> bool:
    return len(text) <= _MAX_ORNAMENT_LENGTH and not any(character.isalnum() for character in text)


def _tags(block: Block, *, is_continued: bool) -> tuple[str, str]:
    if block.kind == BlockKind.HEADING:
        level = min(max(block.level, 1) + 1, 6)
        return f"<h{level}>", f"</h{level}>"
    classes = [block.kind.value] * (block.kind != BlockKind.PARAGRAPH) + ["continued"] * is_continued
    return f'<p class="{" ".join(classes)}">' if classes else "<p>", "</p>"


def _paragraphs(label: str, note: Block) -> str:
    return "<p>" + label + "</p><p>".join(map(as_xml, note.text.split("\n"))) + "</p>"
