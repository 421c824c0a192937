"""Join paragraphs that a conversion or a picture cut in the middle of a sentence."""

from itertools import groupby

from ebooks.document import BlockKind
from ebooks.limits import MAX_SENTENCE_LENGTH
from ebooks.text.layout import read_layout
from ebooks.text.parsed_file import Paragraph
from ebooks.text.wrapping import join_lines, runs_on, starts_small

_WIDEST_LINE = 130
_SHORTEST_CUT = 40  # less is a line of a title page or of a signature


def unwrap_paragraphs(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """Wrapped text pasted into a word processor has a paragraph for every line."""
    lines = [paragraph.text for paragraph in paragraphs if _is_line(paragraph)]
    prose = sum(paragraph.kind == BlockKind.PARAGRAPH for paragraph in paragraphs)
    if len(lines) < max(3, 0.95 * prose) or sum(map(runs_on, lines, lines[1:])) < len(lines) / 4:
        return paragraphs
    unwrapped: list[Paragraph] = []
    for are_lines, group in groupby(paragraphs, _is_line):
        run = list(group)
        unwrapped += read_layout("\n".join("\n" * line.gap + line.text for line in run)) if are_lines else run
    return unwrapped


def _is_line(paragraph: Paragraph) -> bool:
    return paragraph.kind == BlockKind.PARAGRAPH and len(paragraph.text) <= _WIDEST_LINE and not paragraph.bookmark


def join_interrupted(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """What interrupted the sentence, such as a picture or a footnote, then follows the paragraph."""
    joined: list[Paragraph] = []
    open_paragraph: Paragraph | None = None
    for paragraph in paragraphs:
        is_prose = paragraph.kind == BlockKind.PARAGRAPH
        if open_paragraph and is_prose and starts_small(paragraph.text) and not paragraph.bookmark:
            open_paragraph.text = join_lines([open_paragraph.text, paragraph.text])
        else:
            joined.append(paragraph)
            if paragraph.aligned:
                open_paragraph = paragraph if is_prose and len(paragraph.text) >= _SHORTEST_CUT else None
        if open_paragraph and not _stops_short(open_paragraph.text):
            open_paragraph = None
    return joined


def _stops_short(text: str) -> bool:
    return len(text) < MAX_SENTENCE_LENGTH and (text[-1].isalpha() or (text[-1] == "-" and text[-2].isalpha()))
