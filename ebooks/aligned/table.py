"""Reads a table with the original in one column and the translation in another."""

import re
from dataclasses import dataclass

from ebooks import limits
from ebooks.aligned.cells import Line, read_cells
from ebooks.aligned.units import Unit, Units, read_confidence
from ebooks.errors import BookError
from ebooks.exports.escaping import from_cell
from ebooks.language.names import LANGUAGES, language_code
from ebooks.translation import gettext

_ROLES = {"source": "source", "original": "source", "target": "target", "translation": "target"}
_MAX_LINES_ABOVE_HEADER = 4
_SCORE = re.compile(r"[-\d.,%e ]*")


@dataclass(frozen=True, slots=True)
class _Columns:
    source: int = 0
    target: int = 1
    confidence: int | None = None
    languages: tuple[str, str] = ("", "")
    width: int = 2  # the columns that the header accounts for


def read_table(text: str, languages: tuple[str, str], is_csv: bool) -> Units:
    limits.check_limit(text.count("\n"), limits.MAX_LINES, "lines")
    lines = read_cells(text, is_csv=is_csv)
    columns = _Columns()
    for index, line in enumerate(lines[: _MAX_LINES_ABOVE_HEADER + 1]):
        if header := _read_header(line):
            columns, lines = header, lines[index + 1 :]
            break
        if sum(bool(cell.strip()) for cell in line.cells) > 1:
            break
    named = languages[0] or columns.languages[0], languages[1] or columns.languages[1]
    return Units([_read_line(line, columns) for line in lines], named)


def _read_header(line: Line) -> _Columns | None:
    names = [_ROLES.get(name, name) for name in (cell.strip().lower() for cell in line.cells)]
    confidence = names.index("confidence") if "confidence" in names else None
    if "source" in names and "target" in names:
        return _Columns(names.index("source"), names.index("target"), confidence, width=len(names))
    if confidence is not None and ("source" in names or "target" in names):
        missing = "target" if "source" in names else "source"
        raise BookError(
            "bad_table",
            gettext('line %(number)s names no "%(missing)s" column') % {"number": line.number, "missing": missing},
            gettext("Add it"),
        )
    codes = [language_code(name) for name in names[:2]]
    if len(set(codes)) == 2 and all(code in LANGUAGES for code in codes):
        return _Columns(0, 1, confidence, (codes[0], codes[1]), len(names))
    return None


def _read_line(line: Line, columns: _Columns) -> Unit:
    cells, where = line.cells, gettext("line %(number)s") % {"number": line.number}
    if len(cells) <= max(columns.source, columns.target):
        remedy = gettext("Put a tab between the original and the translation, also where one of them is empty")
        raise BookError("bad_table", gettext("%(where)s has too few columns") % {"where": where}, remedy)
    if not all(map(_SCORE.fullmatch, cells[columns.width :])):
        remedy = gettext('Remove the others, or add a first line that names two columns "source" and "target"')
        raise BookError(
            "bad_table",
            gettext("%(where)s has text in more than %(width)s columns") % {"where": where, "width": columns.width},
            remedy,
        )
    confidence = cells[columns.confidence] if columns.confidence is not None and columns.confidence < len(cells) else ""
    return Unit(from_cell(cells[columns.source]), from_cell(cells[columns.target]), read_confidence(confidence, where))
