"""Cut a volume's paragraphs into chapters."""

from dataclasses import dataclass, field

from ebooks.document import BlockKind
from ebooks.text.inline import is_unspaced, one_line, plain
from ebooks.text.labels import Label, read_label
from ebooks.text.parsed_file import Paragraph

_MAX_TITLE_LENGTH = 300
_MIN_CHAPTER_LENGTH = 1000  # characters
_MIN_PROSE_LENGTH = 200  # characters; a paragraph this long is prose, not a line of a title page


@dataclass(slots=True)
class Section:
    title: str
    level: int
    paragraphs: list[Paragraph] = field(default_factory=list)
    label: Label | None = None


def cut_into_sections(paragraphs: list[Paragraph]) -> list[Section]:
    _move_bookmarks_to_text(paragraphs)
    headings = sum(paragraph.kind == BlockKind.HEADING for paragraph in paragraphs)
    bookmarks = sum(paragraph.bookmark is not None for paragraph in paragraphs)
    # Ignore a table of contents with far fewer entries than there are headings, as converters often leave.
    follows_bookmarks = bookmarks >= max(2, headings / 3)
    sections = [Section("", 1)]
    for paragraph in paragraphs:
        bookmark = paragraph.bookmark if follows_bookmarks else None
        if paragraph.kind == BlockKind.HEADING:
            label = read_label(plain(paragraph.text))
            if bookmark or not follows_bookmarks or (label and label.keyword):
                level = bookmark.level if bookmark else sections[-1].level if follows_bookmarks else paragraph.level
                title = _title(plain(paragraph.text), label)
                if bookmark and label and label.end == len(plain(paragraph.text)):
                    title = max(title, bookmark.title, key=len)
                sections.append(Section(title[:_MAX_TITLE_LENGTH], level, label=label))
        elif bookmark:
            sections.append(
                Section(bookmark.title[:_MAX_TITLE_LENGTH], bookmark.level, label=read_label(bookmark.title))
            )
        sections[-1].paragraphs.append(paragraph)
    sections = [section for section in _with_minor_sections_joined(sections) if section.paragraphs]
    levels = sorted({section.level for section in sections if section.title})
    for section in sections:
        section.level = levels.index(section.level) + 1 if section.title else 1
    return sections


def _title(heading: str, label: Label | None) -> str:
    """The heading on one line. A full stop is added after the number if only a line break separated the title."""
    number, _, rest = heading.partition("\n")
    number = number.strip()
    is_bare = label and label.end >= len(number) and number[-1].isalnum() and not is_unspaced(number[-1])
    return one_line(f"{number}. {rest}" if is_bare and rest else heading)


def _move_bookmarks_to_text(paragraphs: list[Paragraph]) -> None:
    """Move a bookmark on a picture or a rule to the next aligned paragraph. Drop those on licences and notes."""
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
        if bookmark and paragraph.kind != BlockKind.HEADING and _matches_title(paragraph, bookmark.title):
            paragraph.kind, paragraph.level = BlockKind.HEADING, bookmark.level


def _matches_title(paragraph: Paragraph, title: str) -> bool:
    is_short = len(paragraph.text) < _MAX_TITLE_LENGTH
    return is_short and one_line(paragraph.text).casefold().rstrip(".") == title.casefold().rstrip(".")


def _with_minor_sections_joined(sections: list[Section]) -> list[Section]:
    """Merge false chapters into the section before: title-page lines and stanza numbers look like headings."""
    bare = [section for section in sections if section.label and not section.label.keyword]
    named = sum(bool(section.title) for section in sections) - len(bare)
    are_stanzas = named > 1 and bare and sorted(map(_length, bare))[len(bare) // 2] < _MIN_CHAPTER_LENGTH
    opening = next((index for index, section in enumerate(sections) if section.label), None)
    kept = sections[:1]
    for index, section in enumerate(sections[1:], 1):
        if section.label:
            is_minor = are_stanzas and not section.label.keyword and _length(section) < 3 * _MIN_CHAPTER_LENGTH
        elif opening is None:
            is_minor = len(kept) == 1 and not _has_text(section, 1, lines=1)
        else:
            is_minor = index < opening and not _has_text(section, _MIN_PROSE_LENGTH, lines=8)
        if is_minor:
            kept[-1].paragraphs += section.paragraphs
        else:
            kept.append(section)
    return kept


def _length(section: Section) -> int:
    return sum(len(paragraph.text) for paragraph in section.paragraphs)


def _has_text(section: Section, length: int, lines: int) -> bool:
    body = [paragraph for paragraph in section.paragraphs if paragraph.aligned and paragraph.kind != BlockKind.HEADING]
    verse_lines = sum(paragraph.text.count("\n") for paragraph in body)
    return verse_lines >= lines or any(_weighted_length(paragraph.text) >= length for paragraph in body)


def _weighted_length(text: str) -> int:
    """A Chinese or Japanese character says about as much as three letters."""
    return len(text) * (3 if is_unspaced(text[len(text) // 2 :][:1]) else 1)
