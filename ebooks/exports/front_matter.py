"""The title page and the table of contents, which the web page and the EPUB share."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files

from ebooks.exports.aligned_book import AlignedBook
from ebooks.exports.escaping import as_xml
from ebooks.language.names import language_name
from ebooks.translation import current_catalog, gettext


@dataclass(frozen=True, slots=True)
class Entry:
    title: str
    level: int
    address: str


def read_asset(name: str) -> str:
    return files("ebooks.exports").joinpath("assets", name).read_text(encoding="utf-8")


def label_language() -> str:
    """The language of the words that an export adds to the book."""
    return current_catalog().language


def title_of(book: AlignedBook) -> str:
    return as_xml(book.title).strip() or gettext("Untitled")


def render_title_page(book: AlignedBook) -> str:
    other_title = as_xml(book.target.title).strip()
    first, second = (as_xml(language_name(document.language)) for document in (book.source, book.target))
    languages = gettext("%(first)s and %(second)s") % {"first": first, "second": second}
    lines = [f'<h1 dir="auto">{title_of(book)}</h1>']
    if other_title and other_title != title_of(book):
        lines.append(f'<p class="other-title" dir="auto" lang="{as_xml(book.target.language)}">{other_title}</p>')
    if book.author:
        lines.append(f'<p class="author" dir="auto">{as_xml(book.author)}</p>')
    lines.append(f'<p class="languages" lang="{label_language()}" dir="ltr">{languages}</p>')
    return f'<header class="title-page">{"".join(lines)}</header>\n'


def render_contents(entries: Sequence[Entry]) -> str:
    """Nested lists. A level that is skipped nests only one deeper."""
    parts = []
    levels: list[int] = []
    for entry in entries:
        while len(levels) > 1 and entry.level <= levels[-2]:
            parts.append("</li></ol>")
            levels.pop()
        if levels and entry.level <= levels[-1]:
            parts.append("</li>\n")
            levels.pop()
        else:
            parts.append("<ol>")
        levels.append(entry.level)
        parts.append(f'<li><a dir="auto" href="{entry.address}">{as_xml(entry.title)}</a>')
    return "".join(parts) + "</li></ol>" * len(levels)
