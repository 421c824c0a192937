"""The input of every export: two documents and the links between their sentences."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ebooks.document import Document, Picture
from ebooks.exports.running_text import RunningText

AUTOMATIC = "automatic"
ONE_SIDED_FLAGS = ("source_only", "target_only")


@dataclass(frozen=True, slots=True)
class Phrase:
    """Half-open ranges of offsets in each edition's `RunningText`, one of which may be empty."""

    source: range
    target: range
    confidence: float = 1.0  # supposing that the sentences are rightly paired
    stray: int = 0  # -1 or 1 where `target` lies in the link before or after

    @property
    def is_pair(self) -> bool:
        return bool(self.source) and bool(self.target)


@dataclass(frozen=True, slots=True)
class Link:
    """Half-open ranges of sentence numbers, one of which may be empty."""

    source: range
    target: range
    confidence: float = 1.0
    flags: Sequence[str] = ()
    status: str = AUTOMATIC
    phrases: Sequence[Phrase] = ()  # in the order of the source
    words: Sequence[tuple[range, range]] = ()  # sure word links, as offsets like a phrase's

    @property
    def is_pair(self) -> bool:
        return bool(self.source) and bool(self.target)

    def confidence_of(self, phrase: Phrase) -> float:
        """The probability that both the link and its phrase are right."""
        return self.confidence * phrase.confidence

    def flags_of(self, phrase: Phrase) -> list[str]:
        own = ["stray"] * bool(phrase.stray) if phrase.is_pair else [ONE_SIDED_FLAGS[not phrase.source]]
        return [*own, *(flag for flag in self.flags if flag not in ONE_SIDED_FLAGS)]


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
    has_phrases: bool = False
    is_reordered: bool = False  # the translation's parts were put in the original's order

    def sides(self) -> tuple[tuple[str, Document], ...]:
        return ("source", self.source), ("target", self.target)

    def lines(self) -> Iterator[tuple[Link, str, str]]:
        """Yield (link, source text, target text) for each link, or for each phrase, with each text on one line."""
        source, target = RunningText(self.source), RunningText(self.target)
        for link in self.links:
            if not self.has_phrases:
                yield link, source.line(source.offsets(link.source)), target.line(target.offsets(link.target))
                continue
            for phrase in link.phrases:
                unit = replace(link, confidence=link.confidence_of(phrase), flags=link.flags_of(phrase))
                yield unit, source.line(phrase.source), target.line(phrase.target)
