"""Write an `AlignedBook` in one of the export formats."""

from ebooks.exports.aligned_book import AlignedBook, Link, Phrase
from ebooks.exports.formats import FORMATS, Format, check_options, export
from ebooks.exports.options import Layout, Options
from ebooks.exports.running_text import RunningText

__all__ = [
    "FORMATS",
    "AlignedBook",
    "Format",
    "Layout",
    "Link",
    "Options",
    "Phrase",
    "RunningText",
    "check_options",
    "export",
]
