"""One web page that needs no other file: facing columns, on the screen and on paper."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from hashlib import sha256

from ebooks.document import Picture
from ebooks.exports.aligned_book import AlignedBook, Link, Phrase
from ebooks.exports.escaping import as_xml
from ebooks.exports.front_matter import Entry, label_language, read_asset, render_contents, render_title_page, title_of
from ebooks.exports.phrase_spans import PhraseSpans
from ebooks.exports.prose import Prose, SentenceWrapper
from ebooks.exports.rows import paragraph_rows, remark_on, remark_on_phrase, sections_of
from ebooks.exports.streams import encoded
from ebooks.translation import gettext


def write_html(book: AlignedBook) -> Iterator[bytes]:
    return encoded(_parts(book))


def _parts(book: AlignedBook) -> Iterator[str]:
    source, target = (Prose(document, side, _data_address, is_epub=False) for side, document in book.sides())
    wrap_source, wrap_target = _link_wrapper(book, "source"), _link_wrapper(book, "target")
    in_source, in_target = (
        PhraseSpans(book.links, prose, _phrase_attributes).render if book.has_phrases else None
        for prose in (source, target)
    )
    sections = sections_of(book)
    style, script = read_asset("prose.css") + read_asset("page.css"), read_asset("page.js")
    if book.has_phrases:
        style, script = style + read_asset("page-phrases.css"), read_asset("page-phrases.js")
    policy = f"default-src 'none'; img-src data:; style-src {_digest(style)}; script-src {_digest(script)}"
    yield (
        f'<!doctype html>\n<html lang="{as_xml(book.source.language)}">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{title_of(book)}</title>\n<link rel="icon" href="data:,">\n'
        f'<style>{style}</style>\n<script type="module">{script}</script>\n</head>\n<body>\n{render_title_page(book)}'
    )
    entries = [Entry(each.title, each.level, f"#chapter-{n}") for n, each in enumerate(sections, 1) if each.title]
    if entries:
        summary = f'<summary lang="{label_language()}">{gettext("Contents")}</summary>'
        yield f"<nav><details>{summary}{render_contents(entries)}</details></nav>\n"
    yield "<main>\n"
    for number, section in enumerate(sections, 1):
        yield f'<section id="chapter-{number}">\n'
        for row in paragraph_rows(section.links, source, target):
            remark = f'<p class="remark" lang="{label_language()}" dir="ltr">{row.remark}</p>' if row.remark else ""
            texts = source.render(row.source, wrap_source, in_source), target.render(row.target, wrap_target, in_target)
            yield _columns("row", source, target, [text or remark for text in texts])
        if any(notes := [source.take_notes(), target.take_notes()]):
            yield _columns("row notes", source, target, notes)
        yield "</section>\n"
    yield "</main>\n</body>\n</html>\n"


def _columns(classes: str, source: Prose, target: Prose, texts: Sequence[str]) -> str:
    cells = (
        f'<div class="{prose.side}" {prose.attributes}>{text}</div>'
        for prose, text in zip((source, target), texts, strict=True)
    )
    return f'<div class="{classes}">{"".join(cells)}</div>\n'


def _link_wrapper(book: AlignedBook, side: str) -> SentenceWrapper:
    """Return a function that wraps each sentence of this side in a <span> that names its link."""
    tags = (_opening_tag(index, link, book.has_phrases) for index, link in enumerate(book.links))
    openings = [tag for tag, link in zip(tags, book.links, strict=True) for _ in getattr(link, side)]
    return lambda number, markup: f"{openings[number]}{markup}</span>"


def _opening_tag(index: int, link: Link, has_phrases: bool) -> str:
    # With phrases the remark is on them, since part of a one-sided link may be a stray clause.
    if (remark := remark_on(link)) and not has_phrases:
        return f'<span data-link="{index}" class="alone" title="{remark}">'
    if "doubtful" in link.flags and not remark:
        return f'<span data-link="{index}" class="doubtful" title="May be misaligned">'
    return f'<span data-link="{index}">'


def _phrase_attributes(number: int, link: Link, phrase: Phrase) -> str:
    remark = remark_on_phrase(link, phrase)
    return f'data-phrase="{number}"' + (f' class="alone" title="{remark}"' if remark else "")


def _data_address(picture: Picture) -> str:
    return f"data:{picture.media_type};base64,{b64encode(picture.content).decode()}"


def _digest(code: str) -> str:
    return f"'sha256-{b64encode(sha256(code.encode()).digest()).decode()}'"
