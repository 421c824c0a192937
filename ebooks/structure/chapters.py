"""Cut a volume's paragraphs into chapters."""

from dataclasses import dataclass, field

from ebooks.document import BlockKind
from ebooks.draft import Paragraph
from ebooks.inline import one_line, plain
from ebooks.structure.labels import read_label

_LONGEST_TITLE = 300
_LEAST_PROSE = 200  # characters in a paragraph, which no line of a title page reaches


@dataclass(slots=True)
class Section:
    title: str
    level: int
    paragraphs: list[Paragraph] = field(default_factory=list)
    numbered: bool = False


def cut_into_sections(paragraphs: list[Paragraph]) -> list[Section]:
    _move_bookmarks_to_text(paragraphs)
    headings = sum(paragraph.kind == BlockKind.HEADING for paragraph in paragraphs)
    bookmarks = sum(paragraph.bookmark is not None for paragraph in paragraphs)
    # Converters often leave a table with one entry, or with one for each file.
    follows_bookmarks = bookmarks >= max(2, headings / 3)
    sections = [Section("", 1)]
    for paragraph in paragraphs:
        bookmark = paragraph.bookmark if follows_bookmarks else None
        if paragraph.kind == BlockKind.HEADING:
            label = read_label(plain(paragraph.text))
            if bookmark or not follows_bookmarks or (label and label.keyword):
                level = bookmark.level if bookmark else sections[-1].level if follows_bookmarks else paragraph.level
                title = one_line(paragraph.text)
                if bookmark and label and label.end == len(plain(paragraph.text)):
                    title = max(title, bookmark.title, key=len)
                sections.append(Section(title[:_LONGEST_TITLE], level, numbered=label is not None))
        elif bookmark:
            sections.append(
                Section(bookmark.title[:_LONGEST_TITLE], bookmark.level, numbered=bool(read_label(bookmark.title)))
            )
        sections[-1].paragraphs.append(paragraph)
    sections = [section for section in _with_title_page_joined(sections) if section.paragraphs]
    levels = sorted({section.level for section in sections if section.title})
    for section in sections:
        section.level = levels.index(section.level) + 1 if section.title else 1
    return sections


def _move_bookmarks_to_text(paragraphs: list[Paragraph]) -> None:
    """A bookmark on a picture or a rule opens the heading after it; one on a licence or on notes opens nothing."""
    waiting = None
    for paragraph in paragraphs:
        if not paragraph.aligned:
            if paragraph.bookmark:
                is_ornament = paragraph.kind == BlockKind.IMAGE or not any(map(str.isalpha, paragraph.text))
                waiting = paragraph.bookmark if is_ornament else None
            paragraph.bookmark = None
            continue
        bookmark = paragraph.bookmark = paragraph.bookmark or waiting
        waiting = None
        if bookmark and paragraph.kind != BlockKind.HEADING and len(paragraph.text) < _LONGEST_TITLE:
            if one_line(paragraph.text).casefold().rstrip(".") == bookmark.title.casefold().rstrip("."):
                paragraph.kind, paragraph.level = BlockKind.HEADING, bookmark.level


def _with_title_page_joined(sections: list[Section]) -> list[Section]:
    """The title, the author and the publisher are set like headings, but open no chapter."""
    if not any(section.numbered for section in sections):
        count = next((index for index, section in enumerate(sections[1:]) if _has_text(section, 1, lines=1)), 0)
    else:
        count = next(
            index
            for index, section in enumerate(sections[1:])
            if section.numbered or _has_text(section, _LEAST_PROSE, lines=8)
        )
    for section in sections[1 : count + 1]:
        sections[0].paragraphs += section.paragraphs
    return [sections[0], *sections[count + 1 :]]


def _has_text(section: Section, length: int, lines: int) -> bool:
    body = [paragraph for paragraph in section.paragraphs if paragraph.aligned and paragraph.kind != BlockKind.HEADING]
    verse_lines = sum(paragraph.text.count("\n") for paragraph in body)
    return verse_lines >= lines or any(len(paragraph.text) >= length for paragraph in body)
