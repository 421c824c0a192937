"""TSV and CSV for spreadsheets."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from ebooks.exports.bitext import Bitext
from ebooks.exports.escaping import as_cell, single_line
from ebooks.exports.streams import encoded

COLUMNS = ("source", "target", "confidence", "status", "flags")


def write_tsv(bitext: Bitext) -> Iterator[bytes]:
    return write_table(_rows(bitext), "\t")


def write_csv(bitext: Bitext) -> Iterator[bytes]:
    return write_table(_rows(bitext), ",")


def write_table(rows: Iterable[Sequence[str | float]], delimiter: str) -> Iterator[bytes]:
    """Every string stays text in a spreadsheet."""
    return encoded(_lines(rows, delimiter))


def _rows(bitext: Bitext) -> Iterator[Sequence[str | float]]:
    yield COLUMNS
    for link, source, target in bitext.lines():
        yield source, target, round(link.confidence, 4), link.status, " ".join(link.flags)


def _lines(rows: Iterable[Sequence[str | float]], delimiter: str) -> Iterator[str]:
    # Without a byte-order mark, Excel reads UTF-8 as the local code page.
    yield "\ufeff"
    line = io.StringIO()
    writer = csv.writer(line, delimiter=delimiter, lineterminator="\n")
    for row in rows:
        writer.writerow(as_cell(single_line(cell)) if isinstance(cell, str) else cell for cell in row)
        yield line.getvalue()
        line.seek(0)
        line.truncate()
