"""Split delimited text into cells.

A quotation mark at the start of a cell may be spreadsheet quoting, or dialogue in a file that quotes nothing. Telling
them apart needs to know which cells were quoted. The `csv` module does not report that, so it is not used.
"""

import re
from dataclasses import dataclass

from ebooks.errors import BookError
from ebooks.translation import gettext

_NUMBER = re.compile(r"[-\d.,%]*")
_DECLARED_DELIMITER = re.compile(r"sep=(.)\n")


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    cells: list[str]


def read_cells(text: str, *, is_csv: bool) -> list[Line]:
    """Return the non-empty lines, split at whichever delimiter divides the most lines."""
    if declaration := _DECLARED_DELIMITER.match(text):
        delimiters, text = declaration[1], text[declaration.end() - 1 :]
    elif is_csv:
        delimiters = "\t;,"
    else:
        delimiters = "\t"
    readings = [lines for each in delimiters if (lines := _read(text, each)) is not None]
    if not readings:
        raise BookError(
            "bad_table", gettext("its quotation marks do not pair up"), gettext("Save it again from a spreadsheet")
        )
    return max(readings, key=lambda lines: sum(len(line.cells) > 1 for line in lines))


def _read(text: str, delimiter: str) -> list[Line] | None:
    unquoted = _non_empty([Line(number, line.split(delimiter)) for number, line in enumerate(text.split("\n"), 1)])
    quoted = _split_quoted(text, delimiter)
    if quoted is None:
        return unquoted if delimiter == "\t" else None
    if delimiter == "\t" and not _was_quoted_by_a_program(quoted, unquoted):
        return unquoted
    return _non_empty([Line(line.number, [_unquote(cell) for cell in line.cells]) for line in quoted])


def _split_quoted(text: str, delimiter: str) -> list[Line] | None:
    """Cells with their quotation marks, or None if the text breaks the rules of quoting."""
    escaped = re.escape(delimiter)
    cell = re.compile(f' *+("(?:[^"]++|"")*+") *({escaped}|\n|\\Z)|([^"{escaped}\n]*+)({escaped}|\n|\\Z)')
    lines = [Line(1, [])]
    offset, number = 0, 1
    while found := cell.match(text, offset):
        content, end = (found[1], found[2]) if found[1] else (found[3], found[4])
        lines[-1].cells.append(content)
        if not end:
            return lines
        offset, number = found.end(), number + found[0].count("\n")
        if end == "\n":
            lines.append(Line(number, []))
    return None


def _was_quoted_by_a_program(quoted: list[Line], unquoted: list[Line]) -> bool:
    """Whether the quotation marks are CSV quoting, and not part of the text."""
    cells = [cell for line in quoted for cell in line.cells if not _NUMBER.fullmatch(cell)]
    inside = [cell[1:-1] for cell in cells if cell.startswith('"')]
    outside = [cell for cell in cells if not cell.startswith('"')]
    if not outside or any('"' in cell for cell in inside):
        return True
    if any("\n" in cell or "\t" in cell for cell in inside):
        return len({len(line.cells) for line in unquoted}) > 1
    # Excel quotes exactly the cells that hold a comma.
    return all("," in cell for cell in inside) and not any("," in cell for cell in outside)


def _unquote(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if cell.startswith('"') else cell


def _non_empty(lines: list[Line]) -> list[Line]:
    return [line for line in lines if any(cell.strip() for cell in line.cells)]
