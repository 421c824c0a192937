"""Split an alignment into chapters, and chapters into rows in which the two texts are shown side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ebooks.document import Document
from ebooks.exports.aligned_book import AlignedBook, Link, Phrase
from ebooks.exports.escaping import single_line
from ebooks.exports.prose import Prose
from ebooks.translation import gettext, gettext_noop

# Characters on both sides together. Past the soft limit, a new paragraph on either side starts a new row.
_SOFT_MAX_ROW_LENGTH, _MAX_ROW_LENGTH = 700, 2000
_REASONS = {"undecided": gettext_noop("Left undecided"), "moved": gettext_noop("Translated in another place")}


@dataclass(frozen=True, slots=True)
class Section:
    title: str  # empty for front matter and for a book without chapters
    level: int
    links: Sequence[Link]


@dataclass(frozen=True, slots=True)
class Row:
    links: Sequence[Link]
    remark: str  # why one side is empty; given only on the first of several such rows

    @property
    def source(self) -> range:
        return range(self.links[0].source.start, self.links[-1].source.stop)

    @property
    def target(self) -> range:
        return range(self.links[0].target.start, self.links[-1].target.stop)


def remark_on(link: Link) -> str:
    """Why a link has an empty side, in readers' words."""
    if link.is_pair:
        return ""
    return next((gettext(words) for flag, words in _REASONS.items() if flag in link.flags), _usual_remark(link.source))


def remark_on_phrase(link: Link, phrase: Phrase) -> str:
    return "" if phrase.is_pair else remark_on(link) or _usual_remark(phrase.source)


def _usual_remark(source: range) -> str:
    return gettext("Not in the translation") if source else gettext("Added by the translator")


def sections_of(book: AlignedBook) -> list[Section]:
    """Split the links at the original's chapters, or at the translation's if only the translation has chapters."""
    source, target = _chapter_starts(book.source), _chapter_starts(book.target)
    by_target = len(source) <= 1 < len(target)
    starts = target if by_target else source
    openings = {0: ("", 1)}
    for index, link in enumerate(book.links):
        numbers = link.target if by_target else link.source
        if found := [starts[number] for number in numbers if number in starts]:
            openings[index] = " · ".join(title for title, _ in found if title), found[0][1]
    return [Section(*openings[start], book.links[start:stop]) for start, stop in pairwise([*openings, len(book.links)])]


def paragraph_rows(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[Row]:
    """Start a row wherever both texts start a paragraph, or sooner if the row grows too long."""
    starts, length = [0], 0
    for index, link in enumerate(links):
        opens = source.opens_block(link.source.start), target.opens_block(link.target.start)
        one_opens = (opens[0] and link.source) or (opens[1] and link.target)
        if index and (all(opens) or length > (_SOFT_MAX_ROW_LENGTH if one_opens else _MAX_ROW_LENGTH)):
            starts.append(index)
            length = 0
        length += source.length(link.source) + target.length(link.target)
    return _rows(links, starts)


def sentence_rows(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[Row]:
    """Make a row of each link, but keep a heading together, and also a paragraph that has no counterpart."""
    starts = [0]
    for index, (before, link) in enumerate(pairwise(links), 1):
        prose, number = (source, link.source.start) if link.source else (target, link.target.start)
        stays_alone = not link.is_pair and remark_on(link) == remark_on(before)
        if prose.opens_block(number) or not (stays_alone or prose.is_heading(number)):
            starts.append(index)
    return _rows(links, starts)


def _rows(links: Sequence[Link], starts: Sequence[int]) -> Iterator[Row]:
    previous_remark = ""
    for start, stop in pairwise([*starts, len(links)]):
        row = links[start:stop]
        is_one_sided = not any(link.source for link in row) or not any(link.target for link in row)
        remark = remark_on(row[0]) if is_one_sided else ""
        yield Row(row, "" if remark == previous_remark else remark)
        previous_remark = remark


def _chapter_starts(document: Document) -> dict[int, tuple[str, int]]:
    starts, number = {}, 0
    for chapter in document.chapters:
        if count := sum(len(block.sentences) for block in chapter.blocks):
            starts[number] = single_line(chapter.title).strip(), chapter.level
            number += count
    return starts
