"""Line breaks inside one marked-up block stand for verse, for paragraphs or for mere wrapping."""

import re

from ebooks.document import BlockKind
from ebooks.text.inline import plain
from ebooks.text.layout import columns, read_layout
from ebooks.text.parsed_file import Paragraph
from ebooks.text.wrapping import starts_small

_LONGEST_VERSE_LINE = 70
_LONGEST_STANZA = 40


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
    if len(lines) > _LONGEST_STANZA or not all(lines):
        return False
    longest = max(columns(plain(line)) for line in lines)
    is_wrapped = longest > 50 and sum(map(starts_small, lines)) >= len(lines) / 2
    is_dialogue = any(line.startswith(("\u3000", "「", "—")) for line in lines[1:])
    return longest < _LONGEST_VERSE_LINE and not is_wrapped and not is_dialogue
