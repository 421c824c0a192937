"""What a parser hands over: a flat list of paragraphs, before chapters and sentences are found."""

from dataclasses import dataclass, field

from ebooks.document import BlockKind, EncodingChoice, Picture

ALIGNED_KINDS = frozenset({BlockKind.HEADING, BlockKind.PARAGRAPH, BlockKind.VERSE, BlockKind.QUOTATION})


@dataclass(frozen=True, slots=True)
class Bookmark:
    """An entry of the file's own table of contents."""

    title: str
    level: int


@dataclass(slots=True)
class Paragraph:
    text: str  # with the signs of `ebooks.inline`; "\n" is a line break that the author meant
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


@dataclass(slots=True)
class Draft:
    format: str
    paragraphs: list[Paragraph] = field(default_factory=list)
    title: str = ""
    author: str = ""
    language: str = ""  # as declared, which is often wrong
    pictures: dict[str, Picture] = field(default_factory=dict)
    cover: Picture | None = None
    encoding: str = ""
    encoding_choices: tuple[EncodingChoice, ...] = ()
    note_count: int = 0

    def new_note_key(self) -> str:
        self.note_count += 1
        return str(self.note_count)
