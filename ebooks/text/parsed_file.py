"""A parser's output: a flat list of paragraphs, before chapters and sentences are found."""

import base64
import hashlib
from dataclasses import dataclass, field

from ebooks.document import BlockKind, EncodingChoice

ALIGNED_KINDS = frozenset({BlockKind.HEADING, BlockKind.PARAGRAPH, BlockKind.VERSE, BlockKind.QUOTATION})


@dataclass(frozen=True, slots=True)
class Bookmark:
    """An entry of the file's own table of contents."""

    title: str
    level: int


@dataclass(slots=True)
class Paragraph:
    text: str  # with the markers of `ebooks.text.inline`; "\n" is a line break that the author meant
    kind: BlockKind = BlockKind.PARAGRAPH
    level: int = 0
    key: str = ""
    label: str = ""
    gap: int = 0  # empty lines above, where the format shows them
    indent: int = 0
    linked: bool = False  # all of it is a link to another place in the book
    bookmark: Bookmark | None = None

    @property
    def aligned(self) -> bool:
        return self.kind in ALIGNED_KINDS


def set_aside(paragraphs: list[Paragraph]) -> None:
    """Mark the paragraphs as apparatus, which is kept but not aligned."""
    for paragraph in paragraphs:
        if paragraph.aligned:
            paragraph.kind = BlockKind.APPARATUS


@dataclass(slots=True)
class ParsedFile:
    """One file's paragraphs, metadata and pictures. The passes in `ebooks.structure` change it in place."""

    format: str
    paragraphs: list[Paragraph] = field(default_factory=list)
    title: str = ""
    author: str = ""
    language: str = ""  # as declared, which is often wrong
    pictures: dict[str, bytes] = field(default_factory=dict)  # as found, not yet checked
    cover: str = ""
    encoding: str = ""
    encoding_choices: tuple[EncodingChoice, ...] = ()
    note_count: int = 0
    warnings: list[str] = field(default_factory=list)

    def new_note_key(self) -> str:
        self.note_count += 1
        return str(self.note_count)

    def add_picture(self, content: bytes) -> str:
        """Store a picture and return its name, a hash of its content. Empty content gives an empty name."""
        if not content:
            return ""
        name = hashlib.sha256(content).hexdigest()[:20]
        self.pictures[name] = content
        return name

    def add_base64_picture(self, encoded: str) -> str:
        try:
            return self.add_picture(base64.b64decode(encoded.encode("ascii", "ignore") + b"=="))
        except ValueError:
            return ""
