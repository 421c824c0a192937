"""TSV and CSV for spreadsheets."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from ebooks.exports.aligned_book import AlignedBook
from ebooks.exports.escaping import as_cell, single_line
from ebooks.exports.streams import encoded

COLUMNS = ("source", "target", "confidence", "status", "flags")


def write_tsv(book: AlignedBook) -> Iterator[bytes]:
    return write_table(_rows(book), "\t")


def write_csv(book: AlignedBook) -> Iterator[bytes]:
    return write_table(_rows(book), ",")


def write_table(rows: Iterable[Sequence[str | float]], delimiter: str) -> Iterator[bytes]:
    """Every string stays text in a spreadsheet."""
    return encoded(_lines(rows, delimiter))


def _rows(book: AlignedBook) -> Iterator[Sequence[str | float]]:
    yield COLUMNS
    for link, source, target in book.lines():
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
