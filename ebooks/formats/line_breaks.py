"""Decide whether the line breaks inside an HTML or DOCX block mean verse, new paragraphs or only wrapping."""

import re

from ebooks.document import BlockKind
from ebooks.text.inline import plain
from ebooks.text.layout import columns, read_layout
from ebooks.text.parsed_file import Paragraph
from ebooks.text.wrapping import starts_lowercase

_MAX_VERSE_LINE_WIDTH = 70
_MAX_STANZA_LINES = 40


def split_at_line_breaks(text: str, kind: BlockKind) -> list[Paragraph]:
    if "\n" not in text.strip():
        return [Paragraph(text.strip(), kind)]
    if kind in {BlockKind.VERSE, BlockKind.APPARATUS}:
        return [Paragraph(stanza.strip(), kind) for stanza in re.split(r"\n *\n", text) if stanza.strip()]
    lines = [line.strip(" ") for line in text.strip().split("\n")]
    if _is_stanza(lines):
        return [Paragraph("\n".join(lines), BlockKind.VERSE)]
    return with_kind(read_layout("\n".join(lines)), kind)


def with_kind(paragraphs: list[Paragraph], kind: BlockKind) -> list[Paragraph]:
    for paragraph in paragraphs:
        if paragraph.kind == BlockKind.PARAGRAPH or kind == BlockKind.APPARATUS:
            paragraph.kind = kind
    return paragraphs


def _is_stanza(lines: list[str]) -> bool:
    if len(lines) > _MAX_STANZA_LINES or not all(lines):
        return False
    longest = max(columns(plain(line)) for line in lines)
    is_wrapped = longest > 50 and sum(map(starts_lowercase, lines)) >= len(lines) / 2
    is_dialogue = any(line.startswith(("\u3000", "「", "—")) for line in lines[1:])
    return longest < _MAX_VERSE_LINE_WIDTH and not is_wrapped and not is_dialogue
