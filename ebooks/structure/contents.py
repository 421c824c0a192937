"""Set tables of contents aside, so that their entries are not taken for chapters."""

import re
from collections import Counter
from functools import cached_property
from itertools import groupby

from ebooks.document import BlockKind
from ebooks.text.inline import plain
from ebooks.text.labels import read_label
from ebooks.text.parsed_file import Paragraph, set_aside

_TITLES = """contents tableofcontents table tabledesmatières tabledesmatieres tabledeschapitres sommaire inhalt
inhaltsverzeichnis inhaltsverzeichniss índice indice índicegeneral contenido sumário sommario inhoud inhoudsopgave
innehåll indhold innhold sisällys sisältö spistreści spisrzeczy obsah tartalom cuprins içindekiler содержание
оглавление зміст съдържание περιεχόμενα περιεχομενα תוכןהעניינים תוכן الفهرس المحتويات فهرست 目录 目錄 目次 목차 차례
illustrations listofillustrations tabledesillustrations tabledesgravures"""
_TITLE_KEYS = frozenset(_TITLES.split())
_PAGE = re.compile(r"(?<=[\s.…])\d{1,4}$")
_NOT_LETTER = re.compile(r"[\W_]+")
_SPEECH = ("“", '"', "‘", "—", "-", "«", "»", "„")
_MAX_ENTRY_LENGTH = 300
_MAX_UNNUMBERED_ENTRY_LENGTH = 140
_MIN_UNTITLED_ENTRIES = 4
_MAX_OPENING_HEADINGS = 5  # real headings between the table and the first prose


def _key(text: str) -> str:
    return _NOT_LETTER.sub("", text).lower()


def set_contents_aside(paragraphs: list[Paragraph]) -> None:
    for is_linked, group in groupby(
        paragraphs, lambda paragraph: paragraph.linked and paragraph.kind != BlockKind.HEADING
    ):
        run = list(group)
        if is_linked and sum(paragraph.text.count("\n") + 1 for paragraph in run) >= 3:
            set_aside(run)
    finder = _ContentsFinder(paragraphs)
    index = 0
    while index < len(paragraphs):
        index = finder.take_table(index)


class _ContentsFinder:
    def __init__(self, paragraphs: list[Paragraph]) -> None:
        self.paragraphs = paragraphs
        self.lines = [
            [line.strip() for line in plain(paragraph.text).split("\n")] if paragraph.aligned else [""]
            for paragraph in paragraphs
        ]

    @cached_property
    def match_keys(self) -> Counter[str]:
        return Counter(key for lines in self.lines for line in lines for key in _match_keys(line))

    def take_table(self, start: int) -> int:
        """Set aside the table that starts at paragraph `start`, if any. Return the index at which to search next."""
        first = self.lines[start][0]
        titled = 0 < len(first) < 40 and _key(first) in _TITLE_KEYS
        if not titled and not (first and read_label(first)):
            return start + 1
        end = self._end_of_entries(start, titled=titled)
        entries = [line for lines in self.lines[start:end] for line in lines if line]
        if titled:
            is_table = len(entries) > 2 or (start + 1 < len(self.lines) and self.paragraphs[start + 1].linked)
            is_table = is_table or (
                start + 1 < len(self.lines) and self.paragraphs[start + 1].kind == BlockKind.APPARATUS
            )
        else:
            own = Counter(key for line in entries for key in _match_keys(line))
            repeated = sum(
                read_label(line) is not None and any(self.match_keys[key] > own[key] for key in _match_keys(line))
                for line in entries
            )
            is_table = repeated >= max(_MIN_UNTITLED_ENTRIES, len(entries) / 3)
        if is_table:
            set_aside(self.paragraphs[start:end])
        return max(end, start + 1)

    def _end_of_entries(self, start: int, *, titled: bool) -> int:
        end = start + 1
        misses = 0
        for index in range(start + 1, len(self.lines)):
            paragraph, lines = self.paragraphs[index], self.lines[index]
            if paragraph.kind == BlockKind.HEADING or (paragraph.bookmark and index > start + 1):
                return end
            if not paragraph.aligned:
                if paragraph.linked:
                    end = index + 1
                continue
            if sum(self._is_entry(line, titled=titled) for line in lines) >= len(lines) / 2:
                end, misses = index + 1, 0
            else:
                misses += 1
                if misses > int(titled) or len(paragraph.text) > 100:
                    return self._before_opening_headings(start + (titled and len(self.lines[start]) == 1), end)
        return end if misses == 0 else self._before_opening_headings(start + titled, end)

    def _is_entry(self, line: str, *, titled: bool) -> bool:
        label = read_label(line)
        if label and (label.keyword or label.end == len(line) or not line[label.end].islower()):
            return titled or len(line) < _MAX_ENTRY_LENGTH
        if titled and len(line) < _MAX_ENTRY_LENGTH and _PAGE.search(line):
            return True
        is_short = len(line) < _MAX_UNNUMBERED_ENTRY_LENGTH or line.isupper()
        return is_short and any(self.match_keys[key] > 1 for key in _match_keys(line))

    def _before_opening_headings(self, start: int, end: int) -> int:
        """Move `end` back to exclude the book's first real headings.

        They follow the table and look like more entries, but their numbers or titles repeat its first ones.
        """
        if start >= end:
            return end
        opening = [line for lines in self.lines[start : start + 3] for line in lines][:3]
        opening_keys = {key for line in opening for key in _match_keys(line)}
        first_number = next((label.number for line in opening if (label := read_label(line))), 1)
        cut = end
        for index in range(end - 1, max(start, end - _MAX_OPENING_HEADINGS - 1), -1):
            lines = self.lines[index]
            label = read_label(lines[0])
            if len(lines) > 3 or (label and label.number not in {1, first_number}):
                break
            if label or (opening_keys.intersection(_match_keys(lines[0])) and index > start + 1):
                cut = index
        return cut


def _match_keys(line: str) -> list[str]:
    """The normalised title and label of a line, by which an entry is matched to its heading."""
    if not line or len(line) > _MAX_ENTRY_LENGTH or (line.startswith(_SPEECH) and not line.isupper()):
        return []
    label = read_label(line)
    title = line[label.end :] if label else line
    title = _key(_PAGE.sub("", title) if line[-1].isdigit() else title)
    match_keys = [title] if len(title) > 2 else []
    if label and label.keyword:
        match_keys.append(f"{label.keyword} {label.number}")
    return match_keys
