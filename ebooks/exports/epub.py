"""A reflowable EPUB 3 with both texts."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from hashlib import sha256
from uuid import UUID

from ebooks.document import Picture
from ebooks.exports.aligned_book import AlignedBook, Link
from ebooks.exports.epub_layouts import LAYOUTS
from ebooks.exports.epub_phrase_layouts import PHRASE_LAYOUTS
from ebooks.exports.escaping import as_xml, single_line
from ebooks.exports.front_matter import Entry, label_language, read_asset, render_contents, render_title_page, title_of
from ebooks.exports.options import Layout
from ebooks.exports.prose import Prose
from ebooks.exports.rows import paragraph_rows, sections_of
from ebooks.exports.streams import zipped
from ebooks.language.names import direction_of
from ebooks.translation import gettext

# In characters of text. E-readers lay out a whole file before they show its first page.
MAX_FILE_LENGTH = 120_000

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_CONTAINER = f"""{_DECLARATION}<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles><rootfile full-path="book/package.opf" media-type="application/oebps-package+xml"/></rootfiles>
</container>
"""
_XHTML = "application/xhtml+xml"

Member = tuple[str, Iterable[bytes]]


def write_epub(book: AlignedBook, layout: Layout = Layout.INTERLEAVED) -> Iterator[bytes]:
    return zipped(_Package(book, layout).members())


class _Package:
    """Generates the EPUB's files. The manifest grows as they are written, so the package document comes last."""

    def __init__(self, book: AlignedBook, layout: Layout) -> None:
        self._book, self._layout = book, layout
        self._manifest: list[str] = []
        self._spine: list[str] = []
        self._picture_names: dict[bytes, str] = {}
        self._unwritten: list[Member] = []
        self._content_digest = sha256()

    def members(self) -> Iterator[Member]:
        book = self._book
        yield "mimetype", [b"application/epub+zip"]
        yield "META-INF/container.xml", [_CONTAINER.encode()]
        styles = ["prose.css", "epub.css"] + ["epub-phrases.css"] * book.has_phrases
        yield self._file("style.css", "text/css", "".join(map(read_asset, styles)).encode())
        cover = book.cover or _typographic_cover(book)
        cover_name = f"cover.{_extension(cover)}"
        yield self._file(cover_name, cover.media_type, cover.content, "cover-image")
        yield self._page("cover", f'<div class="cover"><img src="{cover_name}" alt="{title_of(book)}"/></div>')
        yield self._page("title", render_title_page(book))

        source, target = (Prose(document, side, self._add_picture, is_epub=True) for side, document in book.sides())
        write = (PHRASE_LAYOUTS if book.has_phrases else LAYOUTS)[self._layout]
        entries = []
        for number, section in enumerate(sections_of(book), 1):
            for part, links in enumerate(_split_into_files(section.links, source, target), 1):
                name = f"chapter-{number}" + (f"-{part}" if part > 1 else "")
                if part == 1 and (section.title or number == 1):
                    entries.append(Entry(section.title or _plain_title(book), section.level, f"{name}.xhtml"))
                body = "".join(write(links, source, target))
                yield self._page(name, body + source.take_notes() + target.take_notes(), section.title)
                yield from self._unwritten
                self._unwritten.clear()
        heading = f'<h1 lang="{label_language()}">{gettext("Contents")}</h1>'
        contents = f'<nav epub:type="toc" role="doc-toc">{heading}{render_contents(entries)}</nav>'
        yield self._file("contents.xhtml", _XHTML, self._xhtml(contents, ""), "nav")
        yield "book/package.opf", [self._package_document(cover_name).encode()]

    def _file(self, name: str, media_type: str, content: bytes, properties: str = "") -> Member:
        marked = f' properties="{properties}"' if properties else ""
        self._manifest.append(f'<item id="{name}" href="{name}" media-type="{media_type}"{marked}/>\n')
        return f"book/{name}", [content]

    def _page(self, name: str, body: str, title: str = "") -> Member:
        content = self._xhtml(body, title)
        self._content_digest.update(content)
        self._spine.append(f'<itemref idref="{name}.xhtml"/>\n')
        return self._file(f"{name}.xhtml", _XHTML, content)

    def _add_picture(self, picture: Picture) -> str:
        digest = sha256(picture.content).digest()
        if digest not in self._picture_names:
            name = self._picture_names[digest] = f"picture-{len(self._picture_names) + 1}.{_extension(picture)}"
            self._unwritten.append(self._file(name, picture.media_type, picture.content))
        return self._picture_names[digest]

    def _xhtml(self, body: str, title: str) -> bytes:
        language = as_xml(self._book.source.language)
        return (
            f'{_DECLARATION}<!DOCTYPE html>\n<html xmlns="http://www.w3.org/1999/xhtml"'
            f' xmlns:epub="http://www.idpf.org/2007/ops" lang="{language}" xml:lang="{language}"'
            f' dir="{direction_of(language)}">\n<head><title>{as_xml(title) or title_of(self._book)}</title>'
            f'<link rel="stylesheet" type="text/css" href="style.css"/></head>\n'
            f'<body class="{self._layout}">\n{body}\n</body>\n</html>\n'
        ).encode()

    def _package_document(self, cover_name: str) -> str:
        book = self._book
        author = as_xml(book.author).strip()
        languages = dict.fromkeys(as_xml(document.language) for _, document in book.sides())
        # Derived from the content, so that an e-reader treats two layouts of one book as different books.
        identifier = UUID(bytes=self._content_digest.digest()[:16], version=5)
        metadata = [
            f'<dc:identifier id="identifier">{identifier.urn}</dc:identifier>',
            f"<dc:title>{title_of(book)}</dc:title>",
            *([f"<dc:creator>{author}</dc:creator>"] if author else []),
            *(f"<dc:language>{language}</dc:language>" for language in languages),
            f'<meta property="dcterms:modified">{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}</meta>',
            f'<meta name="cover" content="{cover_name}"/>',
        ]
        return (
            f'{_DECLARATION}<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="identifier">'
            f'\n<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">{"".join(metadata)}</metadata>\n'
            f"<manifest>\n{''.join(self._manifest)}</manifest>\n"
            f'<spine page-progression-direction="{direction_of(book.source.language)}">\n'
            f"{''.join(self._spine)}</spine>\n</package>\n"
        )


def _split_into_files(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[list[Link]]:
    part: list[Link] = []
    length = 0
    for row in paragraph_rows(links, source, target):
        if length > MAX_FILE_LENGTH:
            yield part
            part, length = [], 0
        part += row.links
        length += source.length(row.source) + target.length(row.target)
    yield part


def _plain_title(book: AlignedBook) -> str:
    return single_line(book.title).strip() or gettext("Untitled")


def _extension(picture: Picture) -> str:
    return picture.media_type.removeprefix("image/").removesuffix("+xml")


def _typographic_cover(book: AlignedBook) -> Picture:
    def centred(text: str, top: int, size: int, max_lines: int) -> Iterator[str]:
        # A wide character takes a whole em, and a letter about half of one.
        width = 460 // size if any(character >= "\u2e80" for character in text) else 840 // size
        for number, line in enumerate(textwrap.wrap(text, width, max_lines=max_lines, placeholder="…")):
            yield f'<text x="300" y="{top + number * size * 5 // 4}" font-size="{size}">{as_xml(line)}</text>'

    lines = [*centred(_plain_title(book), 260, 52, 5), *centred(single_line(book.author), 700, 30, 3)]
    drawing = (
        f'{_DECLARATION}<svg xmlns="http://www.w3.org/2000/svg" width="600" height="900" viewBox="0 0 600 900">'
        '<rect width="600" height="900" fill="#6f2a22"/>'
        '<rect x="30" y="30" width="540" height="840" fill="none" stroke="#e8d3a3" stroke-width="2"/>'
        f'<g fill="#faf7f0" font-family="serif" text-anchor="middle">{"".join(lines)}</g></svg>'
    )
    return Picture(drawing.encode(), "image/svg+xml", 600, 900)
