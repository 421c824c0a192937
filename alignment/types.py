"""What goes into an aligner and what comes out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

# Called with a stage in plain words and the share of the whole work that is done. It may raise to cancel.
Progress = Callable[[str, float], None]


class AlignmentError(ValueError):
    """The input cannot be aligned; the message names the cause."""


class Flag(StrEnum):
    DOUBTFUL = "doubtful"
    SOURCE_ONLY = "source_only"
    TARGET_ONLY = "target_only"
    MOVED = "moved"  # no counterpart here, but one elsewhere in the other text
    UNDECIDED = "undecided"  # the method declined to align it


class Caution(StrEnum):
    """A warning about the pair of texts as a whole."""

    UNRELATED = "unrelated"
    SAME_TEXT = "same_text"

    @property
    def message(self) -> str:
        if self is Caution.UNRELATED:
            return "These two texts do not seem to be translations of each other."
        return "These seem to be the same text twice, not a text and its translation."


@dataclass(frozen=True, slots=True)
class Text:
    sentences: Sequence[str]
    language: str = "und"
    paragraph_starts: Sequence[int] = ()  # sentence numbers; empty when unknown
    part_starts: Sequence[int] = ()  # where a story, a chapter or a preface may start
    # By sentence number: a heading's number ("3" or "part 3"), "title" or "end". Equal labels are evidence for a pair.
    labels: Mapping[int, str] = field(default_factory=dict, hash=False)
    body: range | None = None  # the sentences between the front matter and the back matter


@dataclass(frozen=True, slots=True)
class Link:
    """Half-open ranges of sentence numbers. An empty range still says where on its side the link stands."""

    source: range
    target: range
    confidence: float = 1.0
    flags: tuple[Flag, ...] = ()

    @property
    def is_pair(self) -> bool:
        return bool(self.source) and bool(self.target)


@dataclass(frozen=True, slots=True)
class Phrase:
    """A part of a link, as half-open ranges of the characters of its two texts. One of them may be empty."""

    source: range
    target: range
    confidence: float = 1.0  # supposing that the sentences are rightly paired
    stray: int = 0  # -1 or 1 where `target` lies in the text of the link before or after


@dataclass(frozen=True, slots=True)
class Passage:
    """Neighbouring flagged links."""

    source: range
    target: range
    reason: Flag
    harm: float  # the expected number of wrongly aligned sentences


@dataclass(frozen=True, slots=True)
class Alignment:
    links: tuple[Link, ...]
    passages: tuple[Passage, ...] = ()
    cautions: tuple[Caution, ...] = ()
    signature: str = ""  # version, method and weights
    memory: bytes = b""  # what was learnt about the book, for `study_passage`; a cache that may be dropped


def covers_in_order(links: Sequence[Link], source_count: int, target_count: int) -> bool:
    """The link invariant: links are in order and cover every sentence exactly once."""
    source = target = 0
    for link in links:
        if (link.source.start, link.target.start) != (source, target) or not (link.source or link.target):
            return False
        if link.source.stop < source or link.target.stop < target:
            return False
        source, target = link.source.stop, link.target.stop
    return (source, target) == (source_count, target_count)


@dataclass(frozen=True, slots=True)
class Dictionary:
    """A bilingual word list, as the aligners use it."""

    entries: tuple[tuple[str, str], ...]  # (source word, target word)

    def reversed(self) -> "Dictionary":
        return Dictionary(tuple((target, source) for source, target in self.entries))
