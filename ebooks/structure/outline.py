"""Where an edition's own text begins and ends, where its parts start, and what its headings are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from ebooks.text.labels import read_label, read_spelt_label

MAX_LINE = 80  # characters; a longer paragraph is prose
MAX_MATTER_SHARE = 0.1  # of the sentences
MAX_TITLE_PAGE = 40  # paragraphs
MAX_COLOPHON = 15  # paragraphs; an earlier "End of Part One" is followed by more of the story
MIN_VERSE_SHARE = 0.4  # of the paragraphs, which are short and end no sentence
_THE_END = re.compile(
    r"\W*(the end|end|finis?|fine|fim|ende|einde|slut|slutt|loppu|koniec|konec|vége|sfârșit|son|конец|кінець|край"
    r"|τέλος|סוף|النهاية|تمت|پایان|完|終|终|了|끝)\W*",
    re.IGNORECASE,
)
_END_OF_VOLUME = re.compile(r"\W*(end of|fin d[eu]l?|ende de[sr]|fine del|конец) [\w ]{3,30}\W*", re.IGNORECASE)
_EDITORS_NOTE = re.compile(
    r"\W*(transcriber['’]?s?['’]? notes?|notes? (du|de) transcript|notes? sur la transcription"
    r"|anmerkungen zur transkription|notas? del transcriptor|errata\b)",
    re.IGNORECASE,
)


class Paragraph(NamedTuple):
    sentences: Sequence[str]
    is_heading: bool


@dataclass(frozen=True, slots=True)
class Outline:
    """All numbers are sentence numbers."""

    paragraph_starts: list[int]
    part_starts: list[int]  # headings, and lines that look like a story's title
    labels: dict[int, str]  # a heading's number ("3" or "part 3"), "title" or "end"
    body: range  # the text between the front matter and the back matter


def read_outline(paragraphs: Sequence[Paragraph], title: str, language: str) -> Outline:
    *starts, count = accumulate((len(paragraph.sentences) for paragraph in paragraphs), initial=0)
    parts, labels = [], {}
    lines = [" ".join(paragraph.sentences) for paragraph in paragraphs]
    for number, (start, paragraph, line) in enumerate(zip(starts, paragraphs, lines, strict=True)):
        if paragraph.is_heading or _looks_like_title(line):
            parts.append(start)
        label = paragraph.is_heading and (
            read_label(paragraph.sentences[0]) or read_label(line) or read_spelt_label(line, language)
        )
        if label and label.number:
            labels[start] = f"part {label.number}" if label.rank == 1 else str(label.number)
        elif number < MAX_TITLE_PAGE and _letters(line) == _letters(title) != "":
            labels[start] = "title"
        elif _is_ending(line, count - start < MAX_MATTER_SHARE * count + 2, len(lines) - number <= MAX_COLOPHON):
            labels[start] = "end"

    prose = next((n for n, line in enumerate(lines) if _is_prose(line) and not paragraphs[n].is_heading), 0)
    if sum(map(_runs_on, lines)) > MIN_VERSE_SHARE * len(lines):
        while prose and not paragraphs[prose - 1].is_heading and _is_verse(lines[prose - 1]):
            prose -= 1
    first = starts[prose] if starts else 0
    # Prefaces come before the first chapter. "Volume 1" on a title page is followed by another number 1.
    for start, label_text in labels.items():
        if start > max(MAX_MATTER_SHARE * count, first) or (label_text in {"2", "part 2"} and start > first):
            break
        if label_text in {"1", "part 1"} and not _follows_long_text(start, first, count):
            first = start
    ends = [start for start, label_text in labels.items() if label_text == "end" and start > first][-1:]
    ends += [
        start
        for start, line in zip(starts, lines, strict=True)
        if start > (1 - MAX_MATTER_SHARE) * count and _EDITORS_NOTE.match(line)
    ]
    return Outline(starts, parts, labels, range(first, min(ends, default=count)))


def _is_ending(line: str, is_late: bool, is_last: bool) -> bool:
    return bool(
        (is_late and len(line) < 20 and _THE_END.fullmatch(line)) or (is_last and _END_OF_VOLUME.fullmatch(line))
    )


def _follows_long_text(start: int, first: int, count: int) -> bool:
    """A first story without numbered sections is no preface to a later story that has them."""
    return start - first > min(300, MAX_MATTER_SHARE * count)


def _is_prose(line: str) -> bool:
    is_wide = line[:1] >= "\u2e80"  # an East Asian character says as much as three letters
    is_speech = line[:1] in '“"«„—「『' and not line[-1:].isalnum() and not line.isupper()
    is_sentence = (
        len(line.split()) > 5 and line[-1] in ".!?,;" and 2 * sum(map(str.islower, line.split())) > len(line.split())
    )
    return is_speech or is_sentence or (len(line) * (3 if is_wide else 1) > MAX_LINE and not line.isupper())


def _runs_on(line: str) -> bool:
    return len(line) <= MAX_LINE and (line[-1:].isalpha() or line[-1:] in ",;:—，；、")


def _is_verse(line: str) -> bool:
    """In a poem, whether a short line is one of its own and not a title or a name."""
    words = line.split()
    return line[-1:] in ",;，；、" or (len(words) > 3 and 2 * sum(map(str.islower, words)) > len(words))


def _looks_like_title(line: str) -> bool:
    return 1 < len(line) <= MAX_LINE and line[0].isalnum() and not line[0].islower() and line[-1].isalnum()


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
