"""The model of a book that every parser produces."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum


class MarkKind(StrEnum):
    EMPHASIS = "emphasis"
    STRONG = "strong"
    RUBY = "ruby"  # `value` is the reading
    NOTE = "note"  # an empty range at a note reference; `value` is the key of the note block
    LINE_BREAK = "line_break"  # an empty range where a line of verse ends


class BlockKind(StrEnum):
    HEADING = "heading"
    PARAGRAPH = "paragraph"
    VERSE = "verse"
    QUOTATION = "quotation"
    NOTE = "note"
    IMAGE = "image"
    APPARATUS = "apparatus"  # not the author's text: licences, tables of contents, picture tags


@dataclass(frozen=True, slots=True)
class Mark:
    """Inline formatting. `start` and `end` are a half-open range of offsets, in code points, in a sentence's text."""

    kind: MarkKind
    start: int
    end: int
    value: str = ""


@dataclass(frozen=True, slots=True)
class Sentence:
    text: str  # one line, without surrounding space, note marks or ruby readings
    marks: tuple[Mark, ...] = ()
    space_after: str = ""  # the white space between this sentence and the next of its block

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        # Books come from child processes, and a frozen dataclass's own pickling is several times slower.
        return Sentence, (self.text, self.marks, self.space_after)


@dataclass(frozen=True, slots=True)
class Block:
    """A paragraph-level unit. Notes, images and apparatus are not aligned: they have `text` and no sentences."""

    kind: BlockKind
    sentences: tuple[Sentence, ...] = ()
    text: str = ""  # a note's body, an image's caption or the apparatus; paragraphs are separated by "\n"
    key: str = ""  # a note's key, unique in the document, or an image's name in `Document.pictures`
    label: str = ""  # a note's mark as printed
    level: int = 0  # of a heading, from 1


@dataclass(frozen=True, slots=True)
class Chapter:
    title: str  # empty for front matter and for a book without chapters
    blocks: tuple[Block, ...]
    level: int = 1


@dataclass(frozen=True, slots=True)
class Picture:
    """A raster image, re-encoded so that none of the uploaded bytes reach a browser."""

    content: bytes
    media_type: str
    width: int
    height: int


@dataclass(frozen=True, slots=True)
class BookFile:
    """A file as the user gave it."""

    name: str
    content: bytes
    encoding: str = ""  # the user's choice; detected when empty


@dataclass(frozen=True, slots=True)
class EncodingChoice:
    """A candidate encoding, with a sample of the text decoded by it."""

    encoding: str
    preview: str


@dataclass(frozen=True, slots=True)
class Volume:
    """How one file was read."""

    name: str
    format: str
    encoding: str = ""
    encoding_choices: tuple[EncodingChoice, ...] = ()  # best first; given only where the guess is unsure
    warnings: tuple[str, ...] = ()  # what may have been read wrongly, in words for the user


@dataclass(frozen=True, slots=True)
class Document:
    """One edition of a book, read from one or more files."""

    title: str
    author: str
    language: str  # ISO 639-1 where there is one, "und" when unknown
    chapters: tuple[Chapter, ...]
    pictures: Mapping[str, Picture] = field(default_factory=dict)
    cover: Picture | None = None
    volumes: tuple[Volume, ...] = ()

    def blocks(self) -> Iterator[Block]:
        for chapter in self.chapters:
            yield from chapter.blocks

    def sentences(self) -> Iterator[Sentence]:
        """The sentences to align, in reading order."""
        for block in self.blocks():
            yield from block.sentences
