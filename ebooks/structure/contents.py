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
_LONGEST_ENTRY = 300
_LONGEST_UNNUMBERED_ENTRY = 140
_LEAST_UNTITLED_ENTRIES = 4
_OPENING_HEADINGS = 5  # at most this many paragraphs of real headings follow a table before the prose


def _key(text: str) -> str:
    return _NOT_LETTER.sub("", text).lower()


def set_contents_aside(paragraphs: list[Paragraph]) -> None:
    for is_linked, group in groupby(
        paragraphs, lambda paragraph: paragraph.linked and paragraph.kind != BlockKind.HEADING
    ):
        run = list(group)
        if is_linked and sum(paragraph.text.count("\n") + 1 for paragraph in run) >= 3:
            set_aside(run)
    finder = _Finder(paragraphs)
    index = 0
    while index < len(paragraphs):
        index = finder.take_table(index)


class _Finder:
    def __init__(self, paragraphs: list[Paragraph]) -> None:
        self.paragraphs = paragraphs
        self.lines = [
            [line.strip() for line in plain(paragraph.text).split("\n")] if paragraph.aligned else [""]
            for paragraph in paragraphs
        ]

    @cached_property
    def names(self) -> Counter[str]:
        return Counter(name for lines in self.lines for line in lines for name in _names(line))

    def take_table(self, start: int) -> int:
        """Set aside a table that starts here, if one does, and say where to look next."""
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
            own = Counter(name for line in entries for name in _names(line))
            repeated = sum(
                read_label(line) is not None and any(self.names[name] > own[name] for name in _names(line))
                for line in entries
            )
            is_table = repeated >= max(_LEAST_UNTITLED_ENTRIES, len(entries) / 3)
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
            return titled or len(line) < _LONGEST_ENTRY
        if titled and len(line) < _LONGEST_ENTRY and _PAGE.search(line):
            return True
        is_short = len(line) < _LONGEST_UNNUMBERED_ENTRY or line.isupper()
        return is_short and any(self.names[name] > 1 for name in _names(line))

    def _before_opening_headings(self, start: int, end: int) -> int:
        """The book's first headings follow the table and look like more of it, but they start over."""
        if start >= end:
            return end
        opening = [line for lines in self.lines[start : start + 3] for line in lines][:3]
        opening_names = {name for line in opening for name in _names(line)}
        first_number = next((label.number for line in opening if (label := read_label(line))), 1)
        cut = end
        for index in range(end - 1, max(start, end - _OPENING_HEADINGS - 1), -1):
            lines = self.lines[index]
            label = read_label(lines[0])
            if len(lines) > 3 or (label and label.number not in {1, first_number}):
                break
            if label or (opening_names.intersection(_names(lines[0])) and index > start + 1):
                cut = index
        return cut


def _names(line: str) -> list[str]:
    """What an entry has in common with its heading: the label, the title or both."""
    if not line or len(line) > _LONGEST_ENTRY or (line.startswith(_SPEECH) and not line.isupper()):
        return []
    label = read_label(line)
    title = line[label.end :] if label else line
    title = _key(_PAGE.sub("", title) if line[-1].isdigit() else title)
    names = [title] if len(title) > 2 else []
    if label and label.keyword:
        names.append(f"{label.keyword} {label.number}")
    return names
