"""Join paragraphs that a conversion or a picture cut in the middle of a sentence."""

from itertools import groupby

from ebooks.document import BlockKind
from ebooks.limits import MAX_SENTENCE_LENGTH
from ebooks.text.layout import read_layout
from ebooks.text.parsed_file import Paragraph
from ebooks.text.wrapping import join_lines, sentence_continues, starts_lowercase

_MAX_LINE_LENGTH = 130
_MIN_INTERRUPTED_LENGTH = 40  # a shorter paragraph is likely a line of a title page or a signature


def unwrap_paragraphs(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """Rebuild the paragraphs of a file that has one for every line, as when wrapped text is pasted into Word."""
    lines = [paragraph.text for paragraph in paragraphs if _is_line(paragraph)]
    prose = sum(paragraph.kind == BlockKind.PARAGRAPH for paragraph in paragraphs)
    if len(lines) < max(3, 0.95 * prose) or sum(map(sentence_continues, lines, lines[1:])) < len(lines) / 4:
        return paragraphs
    unwrapped: list[Paragraph] = []
    for are_lines, group in groupby(paragraphs, _is_line):
        run = list(group)
        unwrapped += read_layout("\n".join("\n" * line.gap + line.text for line in run)) if are_lines else run
    return unwrapped


def _is_line(paragraph: Paragraph) -> bool:
    return paragraph.kind == BlockKind.PARAGRAPH and len(paragraph.text) <= _MAX_LINE_LENGTH and not paragraph.bookmark


def join_interrupted(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """Rejoin paragraphs that break in mid-sentence. A picture or note between the parts moves after them."""
    joined: list[Paragraph] = []
    open_paragraph: Paragraph | None = None
    for paragraph in paragraphs:
        is_prose = paragraph.kind == BlockKind.PARAGRAPH
        if open_paragraph and is_prose and starts_lowercase(paragraph.text) and not paragraph.bookmark:
            open_paragraph.text = join_lines([open_paragraph.text, paragraph.text])
        else:
            joined.append(paragraph)
            if paragraph.aligned:
                open_paragraph = paragraph if is_prose and len(paragraph.text) >= _MIN_INTERRUPTED_LENGTH else None
        if open_paragraph and not _ends_mid_sentence(open_paragraph.text):
            open_paragraph = None
    return joined


def _ends_mid_sentence(text: str) -> bool:
    return len(text) < MAX_SENTENCE_LENGTH and (text[-1].isalpha() or (text[-1] == "-" and text[-2].isalpha()))
