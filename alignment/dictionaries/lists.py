"""Word lists with an entry a line: two-column tables, and hunalign's `target @ source`."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from io import StringIO

from alignment.dictionaries.languages import known_code
from alignment.dictionaries.listing import Article, DictionaryError, RawDictionary, all_pairs, phrases_in

Row = tuple[int, list[str]]  # line number and cells

_HUNALIGN = " @ "
_DELIMITERS = "\t;,|"  # the first wins a tie; commas come late, since cells may list alternatives with them
_DECLARED_DELIMITER = re.compile(r"sep=(.)\n")
_ROLES = {"source": 0, "original": 0, "target": 1, "translation": 1}
_PLAIN_HEADS = ("word", "term", "headword")
_NUMBER = re.compile(r"(?:[-+\d.,% ]|(?<=\d)e)*")
_SAMPLE_LINES = 200  # lines
_MAX_HEADER_ROWS = 5


def read_list(name: str, text: str) -> RawDictionary:
    declared = _DECLARED_DELIMITER.match(text)
    lines = text.split("\n")
    lines = ["" if line.startswith("#") or (declared and not number) else line for number, line in enumerate(lines)]
    sample = [line for line in lines if line.strip()][:_SAMPLE_LINES]
    if 2 * sum(_HUNALIGN in line for line in sample) > len(sample):
        rows = [(number, line.split(_HUNALIGN)) for number, line in enumerate(lines, 1) if line.strip()]
        return _listing(name, rows, (1, 0), "“target @ source”")

    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda sign: _lines_with(sign, sample))
    rows = [row for row in _rows(name, lines, delimiter) if any(cell.strip() for cell in row[1])]
    first = next(
        (place for place, (_, cells) in enumerate(rows[:_MAX_HEADER_ROWS]) if len(_text_columns(cells)) > 1), 0
    )
    return _read_table(name, rows[first:]) if rows else RawDictionary([])


def _lines_with(delimiter: str, lines: list[str]) -> int:
    return sum(delimiter in (line if delimiter == "\t" else re.sub('"[^"]*"', "", line)) for line in lines)


def _rows(name: str, lines: list[str], delimiter: str) -> list[Row]:
    reader = csv.reader(StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows: list[Row] = []
    read = 0
    try:
        for cells in reader:
            rows.append((read + 1, cells))
            read = reader.line_num
    except csv.Error as error:
        if delimiter != "\t":
            raise DictionaryError(name, f"line {read + 1} has a stray quotation mark. Remove or double it.") from error
        # Tab-separated files are seldom quoted, so read the quotation marks as ordinary characters.
        return [(number, line.split("\t")) for number, line in enumerate(lines, 1)]
    return rows


def _text_columns(cells: list[str]) -> list[int]:
    """The columns that hold more than a number or a score."""
    return [column for column, cell in enumerate(cells) if not _NUMBER.fullmatch(cell)]


def _read_table(name: str, rows: list[Row]) -> RawDictionary:
    heads = [cell.strip().lower() for cell in rows[0][1]]
    roles = {_ROLES[head]: column for column, head in enumerate(heads) if head in _ROLES}
    wanted = "two columns with a tab, comma or semicolon between them"
    if len(roles) == 2:
        return replace(_listing(name, rows[1:], (roles[0], roles[1]), wanted), is_directed=True)
    used = sorted({column for _, cells in rows[1:_SAMPLE_LINES] or rows for column in _text_columns(cells)})
    first, second = used[:2] if len(used) > 1 else (0, 1)
    titles = [heads[column] if column < len(heads) else "" for column in (first, second)]
    languages = known_code(titles[0]), known_code(titles[1])
    if all(languages) and languages[0] != languages[1]:
        return replace(_listing(name, rows[1:], (first, second), wanted), languages=languages)
    has_header = titles[0] in _PLAIN_HEADS and titles[1] in _ROLES
    if not has_header and 2 * sum(len(_text_columns(cells)) > 2 for _, cells in rows) > len(rows):
        remedy = "Add a first line that names two of them “source” and “target”."
        raise DictionaryError(name, f"it has words in more than two columns. {remedy}")
    return _listing(name, rows[has_header:], (first, second), wanted)


def _listing(name: str, rows: list[Row], columns: tuple[int, int], wanted: str) -> RawDictionary:
    articles = (Article.of(phrases_in(cells[columns[0]]), cells[columns[1]].split("\n")) for _, cells in rows)
    return RawDictionary(list(_entries(name, rows, columns, wanted)), articles=articles)


def _entries(name: str, rows: list[Row], columns: tuple[int, int], wanted: str) -> Iterator[tuple[str, str]]:
    for number, cells in rows:
        if len(cells) <= max(columns):
            shown = "".join(filter(str.isprintable, " ".join(cells).strip()[:40]))
            raise DictionaryError(name, f"line {number} (“{shown}”) is not {wanted}. Mend or remove it.")
        yield from all_pairs(*(phrases_in(cells[column].replace("\n", ";")) for column in columns))
