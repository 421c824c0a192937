"""Turn a volume's finished paragraphs into the blocks and sentences of a document."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from ebooks import limits
from ebooks.document import Block, BlockKind, Mark, MarkKind, Sentence
from ebooks.text.book_usage import BookUsage
from ebooks.text.inline import one_line, plain, resolve
from ebooks.text.labels import read_label
from ebooks.text.parsed_file import Paragraph
from ebooks.text.sentences import sentence_spans
from ebooks.translation import gettext_noop


class BlockBuilder:
    """Numbers notes and counts sentences through all the volumes of an edition."""

    def __init__(self, language: str) -> None:
        self.language = language
        self.sentence_count = 0
        self._note_count = 0
        self._note_keys: Mapping[str, str] = {}
        self._usage: BookUsage | None = None

    def start_volume(self, paragraphs: Sequence[Paragraph]) -> None:
        self._usage = BookUsage([paragraph.text for paragraph in paragraphs if paragraph.aligned])
        keys = dict.fromkeys(paragraph.key for paragraph in paragraphs if paragraph.kind == BlockKind.NOTE)
        self._note_keys = {key: f"n{number}" for number, key in enumerate(keys, self._note_count + 1)}
        self._note_count += len(keys)

    def blocks(self, paragraphs: Iterable[Paragraph]) -> Iterator[Block]:
        apparatus: list[str] = []
        for paragraph in paragraphs:
            if paragraph.kind == BlockKind.APPARATUS:
                apparatus.append(_lines(paragraph.text))
                continue
            yield from _apparatus(apparatus)
            apparatus.clear()
            if paragraph.kind == BlockKind.NOTE:
                key = self._note_keys[paragraph.key]
                yield Block(BlockKind.NOTE, text=_lines(paragraph.text), key=key, label=paragraph.label or "*")
            elif paragraph.kind == BlockKind.IMAGE:
                yield Block(BlockKind.IMAGE, text=one_line(paragraph.text), key=paragraph.key)
            elif sentences := self._sentences(paragraph):
                level = max(1, paragraph.level) if paragraph.kind == BlockKind.HEADING else 0
                yield Block(paragraph.kind, sentences, level=level)
        yield from _apparatus(apparatus)

    def _sentences(self, paragraph: Paragraph) -> tuple[Sentence, ...]:
        text, marks = resolve(paragraph.text)
        if not text:
            return ()
        is_heading = paragraph.kind == BlockKind.HEADING
        found = _heading_spans(text, marks) if is_heading else sentence_spans(text, self.language, self._usage)
        spans = list(islice(found, limits.MAX_SENTENCES + 1))
        self.sentence_count += len(spans)
        limits.check_limit(self.sentence_count, limits.MAX_SENTENCES, "sentences")
        if len(text) > limits.MAX_SENTENCE_LENGTH:
            longest = max(end - start for start, end in spans)
            remedy = gettext_noop("Check that it is a book, with its punctuation")
            limits.check_limit(longest, limits.MAX_SENTENCE_LENGTH, "characters in one sentence", remedy)
        by_sentence = self._marks_by_sentence(marks, spans) if marks else {}
        return tuple(
            Sentence(text[start:end], tuple(by_sentence.get(start, ())), text[end:following])
            for (start, end), (following, _) in pairwise([*spans, (len(text), 0)])
        )

    def _marks_by_sentence(self, marks: list[Mark], spans: list[tuple[int, int]]) -> dict[int, list[Mark]]:
        """Split a paragraph's marks among its sentences, keyed by each sentence's start offset.

        The returned marks have offsets within their sentence. A mark between two sentences goes to the first.
        """
        starts = [start for start, _ in spans]
        by_sentence: dict[int, list[Mark]] = {}
        for mark in marks:
            if mark.kind == MarkKind.NOTE:
                if mark.value not in self._note_keys:
                    continue
                mark = replace(mark, value=self._note_keys[mark.value])
            is_point = mark.start == mark.end
            first = max(0, bisect_right(starts, mark.start - is_point) - 1)
            last = first if is_point or mark.kind == MarkKind.RUBY else bisect_right(starts, mark.end - 1) - 1
            for start, end in spans[first : last + 1]:
                inside = min(max(mark.start, start), end) - start, min(mark.end, end) - start
                if is_point or inside[0] < inside[1]:
                    by_sentence.setdefault(start, []).append(Mark(mark.kind, *inside, mark.value))
        return by_sentence


def _heading_spans(text: str, marks: list[Mark]) -> Iterator[tuple[int, int]]:
    """The label and the title are a sentence each, whether the file has them on one line or on two."""
    line_end = next((mark.start for mark in marks if mark.kind == MarkKind.LINE_BREAK), len(text))
    label = read_label(text[:line_end])
    number = text[: label.end].rstrip() if label else ""
    title = text[len(number) :].lstrip()
    if label and title and (label.keyword or number.endswith(".") or len(number) == line_end):
        yield 0, len(number)
        yield len(text) - len(title), len(text)
    else:
        yield 0, len(text)


def _lines(text: str) -> str:
    return "\n".join(filter(None, map(one_line, plain(text).split("\n"))))


def _apparatus(texts: list[str]) -> Iterator[Block]:
    if text := "\n".join(filter(None, texts)):
        yield Block(BlockKind.APPARATUS, text=text)
