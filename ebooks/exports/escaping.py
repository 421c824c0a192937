"""Keeps a book's text from breaking out of a line, an XML element or a spreadsheet cell."""

import re

_LINE_BREAKING = re.compile("[\t-\r\x1c-\x1e\x85\u2028\u2029]")
_FORBIDDEN = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")
# Text that a spreadsheet reads as a formula, number or date. Leading apostrophes match too, so that
# `from_cell` can undo `as_cell` exactly.
_NOT_TEXT = re.compile(r"['\s]*(?:[-=+@－＝＋＠]|[(.$€£]?\d[-\d\s.,:/%)eE+]*$)")


def single_line(text: str) -> str:
    """Replace line breaks and tabs with spaces, and drop control characters and those that XML forbids."""
    return text if text.isprintable() else _FORBIDDEN.sub("", _LINE_BREAKING.sub(" ", text))


def as_xml(text: str) -> str:
    """Safe in XML and HTML, as content or inside double quotes."""
    return single_line(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")


def as_cell(text: str) -> str:
    """Add a leading apostrophe if a spreadsheet would not read the cell as text."""
    return "'" + text if _NOT_TEXT.match(text) else text


def from_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _NOT_TEXT.match(cell, 1) else cell
