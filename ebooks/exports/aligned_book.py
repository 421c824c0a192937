"""The input of every export: two documents and the links between their sentences."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ebooks.document import Document, Picture, Sentence
from ebooks.exports.escaping import single_line

AUTOMATIC = "automatic"


@dataclass(frozen=True, slots=True)
class Link:
    """Half-open ranges of sentence numbers, one of which may be empty."""

    source: range
    target: range
    confidence: float = 1.0
    flags: Sequence[str] = ()
    status: str = AUTOMATIC

    @property
    def is_pair(self) -> bool:
        return bool(self.source) and bool(self.target)


@dataclass(frozen=True, slots=True)
class AlignedBook:
    title: str
    author: str
    source: Document
    target: Document
    links: Sequence[Link]
    cover: Picture | None = None
    signature: str = ""
    cautions: Sequence[str] = ()

    def sides(self) -> tuple[tuple[str, Document], ...]:
        return ("source", self.source), ("target", self.target)

    def lines(self) -> Iterator[tuple[Link, str, str]]:
        """Yield (link, source text, target text), with each text on one line."""
        source, target = _sentences_with_spaces(self.source), _sentences_with_spaces(self.target)
        for link in self.links:
            yield link, _join(source, link.source), _join(target, link.target)


def _sentences_with_spaces(document: Document) -> list[Sentence]:
    """The sentences, with a space also between the end of one paragraph and the start of the next."""
    sentences: list[Sentence] = []
    for block in document.blocks():
        if block.sentences:
            sentences += [*block.sentences[:-1], Sentence(block.sentences[-1].text, space_after=" ")]
    return sentences


def _join(sentences: Sequence[Sentence], numbers: range) -> str:
    parts = (sentence.text + sentence.space_after for sentence in sentences[numbers.start : numbers.stop])
    return single_line("".join(parts)).strip()
