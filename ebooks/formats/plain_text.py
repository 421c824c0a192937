"""Plain text."""

import re

from ebooks import limits
from ebooks.formats.aozora import is_aozora, read_aozora
from ebooks.formats.text_pages import join_pages
from ebooks.text.inline import EMPHASIS_OFF, EMPHASIS_ON, clean
from ebooks.text.layout import read_layout
from ebooks.text.parsed_file import Paragraph, ParsedFile

# One end must be at a word's edge, so that snake_case and blanks to fill in (____) stay.
_UNDERSCORED = re.compile(r"(?<!\w)_([^_\s][^_]{0,3000})_(?!_)|(?<=[^\W_])_([^_\s]{1,40})_(?!\w)")


def read_text(text: str) -> ParsedFile:
    for line_end in "\x0b\x85\u2028\u2029":
        text = text.replace(line_end, "\n")
    limits.check_limit(text.count("\n") + text.count("\f"), limits.MAX_LINES, "lines")
    text = clean(join_pages(text.replace("\xad\n", "-\n")))
    return read_aozora(text) if is_aozora(text) else ParsedFile("text", read_plain(text))


def read_plain(text: str) -> list[Paragraph]:
    limits.check_limit(text.count("_") // 2, limits.MAX_TYPED_MARKS, "marks of emphasis")
    paragraphs = read_layout(text)
    for paragraph in paragraphs:
        if "_" in paragraph.text:
            paragraph.text = _UNDERSCORED.sub(
                lambda match: EMPHASIS_ON + (match[1] or match[2]) + EMPHASIS_OFF, paragraph.text
            )
    return paragraphs
