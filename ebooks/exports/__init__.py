"""Write an `AlignedBook` in one of the export formats."""

from ebooks.exports.aligned_book import AlignedBook, Link
from ebooks.exports.formats import FORMATS, Format, check_options, export
from ebooks.exports.options import Layout, Options

__all__ = ["FORMATS", "AlignedBook", "Format", "Layout", "Link", "Options", "check_options", "export"]
