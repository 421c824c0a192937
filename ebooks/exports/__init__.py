"""An aligned book in, a file out."""

from ebooks.exports.bitext import Bitext, Link
from ebooks.exports.formats import FORMATS, Format, check_options, export
from ebooks.exports.options import Layout, Options

__all__ = ["FORMATS", "Bitext", "Format", "Layout", "Link", "Options", "check_options", "export"]
