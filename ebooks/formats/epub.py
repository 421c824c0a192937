"""EPUB 2 and 3."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from urllib.parse import quote

from ebooks import limits
from ebooks.document import BlockKind
from ebooks.encoding.decoding import decode
from ebooks.errors import BookError, damaged, protected
from ebooks.formats.archive import Archive, resolve_link
from ebooks.formats.html_notes import roles_of
from ebooks.formats.html_styles import Styles
from ebooks.formats.html_text import PageReader
from ebooks.formats.markup import Element, attribute, child, descendants, first, name_of, parse_html, parse_xml, text_of
from ebooks.text.parsed_file import Bookmark, ParsedFile
from ebooks.translation import gettext

_FONT_OBFUSCATION = frozenset({"http://www.idpf.org/2008/embedding", "http://ns.adobe.com/pdf/enc#RC"})
_MAX_ASIDE_LENGTH = 3000
_MAX_FALLBACKS = 10
_IMPORT = re.compile(r"""@import\s++(?:url\()?["']?([^"')\s;]+)""")
_FONT_SUFFIXES = (".ttf", ".otf", ".woff", ".woff2")


@dataclass(frozen=True, slots=True)
class _Item:
    path: str
    media_type: str
    properties: list[str]
    fallback: str  # the id of an item to read in its place


def read_epub(archive: Archive) -> ParsedFile:
    _refuse_drm(archive)
    package_path = _package_path(archive)
    package = _read_xml(archive, package_path)
    items = {
        item.get("id", ""): _Item(
            _member_path(archive, package_path, item.get("href", "")),
            item.get("media-type", ""),
            item.get("properties", "").split(),
            item.get("fallback", ""),
        )
        for item in descendants(package, "item")
    }
    parsed = ParsedFile(
        "epub",
        title=text_of(first(package, "title")),
        author=_author(package),
        language=text_of(first(package, "language")),
    )
    spine = _spine(package, items)
    pages = _read_pages(archive, list(spine), parsed.warnings)

    @cache
    def load_sheet(path: str) -> str:
        return archive.read(path).decode("utf-8-sig", "replace") if path in archive else ""

    styles = Styles()
    for path, page in pages.items():
        links = [
            resolve_link(path, link.get("href", ""))
            for link in page.iter("link")
            if link.get("rel", "").lower() == "stylesheet"
        ]
        imported = [resolve_link(link, name) for link in links for name in _IMPORT.findall(load_sheet(link))]
        styles.add_page(page, list(map(load_sheet, dict.fromkeys([*imported, *links]))))

    @cache
    def load_member(path: str) -> str:
        return parsed.add_picture(archive.read_picture(path))

    def load_picture(page: str, address: str) -> str:
        if address.startswith("data:"):
            return parsed.add_base64_picture(address.partition(";base64,")[2])
        return load_member(resolve_link(page, address))

    reader = PageReader(parsed, pages, styles, load_picture, _bookmarks(archive, items))
    for path in pages:
        # Only short non-linear pages are set aside: publishers also mark whole prefaces as non-linear.
        is_aside = not spine[path] and len(text_of(pages[path], 2 * _MAX_ASIDE_LENGTH)) < _MAX_ASIDE_LENGTH
        reader.read(path, BlockKind.APPARATUS if is_aside else BlockKind.PARAGRAPH)
    if cover := _cover(package, items):
        parsed.cover = load_member(cover.path)
    return parsed


def _read_xml(archive: Archive, path: str) -> Element:
    return parse_xml(
        decode(archive.read(path)).text, gettext("its part %(name)s") % {"name": repr(path[:100])}, lenient=True
    )


def _member_path(archive: Archive, package_path: str, address: str) -> str:
    """Some packers write a fragment into the address, or leave "%20" and "#" in the file's own name."""
    readings = address, address.partition("#")[0], quote(address)
    paths = [resolve_link(package_path, reading) for reading in readings]
    return next((path for path in paths if path in archive), paths[0])


def _author(package: Element) -> str:
    """The first creator with the author's role, or else the first with no role."""
    roles = {
        meta.get("refines"): text_of(meta) for meta in descendants(package, "meta") if meta.get("property") == "role"
    }
    creators = [
        (attribute(creator, "role") or roles.get(f"#{creator.get('id')}", ""), text_of(creator))
        for creator in descendants(package, "creator")
    ]
    return next((name for wanted in ("aut", "") for role, name in creators if role.lower() == wanted), "")


def _refuse_drm(archive: Archive) -> None:
    """Refuse encrypted content. A licence file alone proves nothing, as it often remains in a book without DRM."""
    if "META-INF/encryption.xml" not in archive:
        return
    for encrypted in descendants(_read_xml(archive, "META-INF/encryption.xml"), "EncryptedData"):
        is_font = attribute(first(encrypted, "CipherReference"), "URI").lower().endswith(_FONT_SUFFIXES)
        if not is_font and attribute(first(encrypted, "EncryptionMethod"), "Algorithm") not in _FONT_OBFUSCATION:
            raise protected()


def _package_path(archive: Archive) -> str:
    candidates = [name for name in archive.names if name.endswith(".opf")]
    if "META-INF/container.xml" in archive:
        candidates.insert(0, attribute(first(_read_xml(archive, "META-INF/container.xml"), "rootfile"), "full-path"))
    for path in candidates:
        if path in archive:
            return path
    raise damaged(gettext("the EPUB has no package file"))


def _spine(package: Element, items: dict[str, _Item]) -> dict[str, bool]:
    """Map page paths, in reading order, to whether they are linear. Non-linear pages go last, outside any chapter."""
    spine: dict[str, bool] = {}
    references = sorted(descendants(package, "itemref"), key=lambda reference: reference.get("linear") == "no")
    for reference in references:
        item = items.get(reference.get("idref", ""))
        for _ in range(_MAX_FALLBACKS):
            if item and item.fallback in items and not item.media_type.endswith(("html", "html+xml")):
                item = items[item.fallback]
        if item and not item.media_type.startswith("image/"):
            spine.setdefault(item.path, reference.get("linear") != "no" or references[0].get("linear") == "no")
    if not references:
        raise damaged(gettext("the EPUB lists no pages"))
    return spine


def _read_pages(archive: Archive, paths: list[str], warnings: list[str]) -> dict[str, Element]:
    """A page that is missing or is not text is left out with a warning, unless every page is."""
    pages, problems = {}, []
    tags = 0
    for path in paths:
        if path not in archive:
            problems.append(gettext("its part %(name)s is missing") % {"name": repr(path[:100])})
            continue
        content = archive.read(path)
        tags += content.count(b"<")
        limits.check_limit(tags, limits.MAX_TAGS, "tags")
        try:
            text = decode(content).text
        except BookError:
            if any(name in archive for name in ("META-INF/rights.xml", "META-INF/sinf.xml", "rights.xml")):
                raise protected() from None
            problems.append(gettext("its part %(name)s is not text") % {"name": repr(path[:100])})
            continue
        pages[path] = parse_html(text)
    if problems and not pages:
        raise damaged(problems[0])
    if problems:
        warning = gettext("%(problem)s, so some of the book may be left out")
        if len(problems) > 1:
            warning = gettext("%(problem)s, and %(count)s more cannot be read, so some of the book may be left out")
        warnings.append(warning % {"problem": problems[0], "count": len(problems) - 1})
    return pages


def _bookmarks(archive: Archive, items: dict[str, _Item]) -> dict[str, Bookmark]:
    """Read the table of contents from the navigation page, or else the NCX. A broken one is ignored."""
    bookmarks: dict[str, Bookmark] = {}
    present = [item for item in items.values() if item.path in archive]
    navigation = next((item.path for item in present if "nav" in item.properties), "")
    ncx = next((item.path for item in present if item.path.endswith(".ncx")), "")
    with suppress(BookError):
        if navigation:
            tables = list(parse_html(decode(archive.read(navigation)).text).iter("nav"))
            for table in [table for table in tables if "toc" in roles_of(table)] or tables[:1]:
                for link in table.iter("a"):
                    level = max(1, sum(1 for _ in link.iterancestors("li")))
                    bookmarks[resolve_link(navigation, link.get("href", ""))] = Bookmark(text_of(link), level)
        if ncx and not bookmarks:
            for point in descendants(_read_xml(archive, ncx), "navPoint"):
                level = 1 + sum(name_of(parent) == "navPoint" for parent in point.iterancestors())
                address = resolve_link(ncx, attribute(child(point, "content"), "src"))
                bookmarks[address] = Bookmark(text_of(child(point, "navLabel")), level)
    return bookmarks


def _cover(package: Element, items: dict[str, _Item]) -> _Item | None:
    named = next(
        (meta.get("content", "") for meta in descendants(package, "meta") if meta.get("name") == "cover"), None
    )
    pictures = {key: item for key, item in items.items() if item.media_type.startswith("image/")}
    declared = [item for key, item in pictures.items() if "cover-image" in item.properties or key == named]
    return next(iter(declared or [item for item in pictures.values() if "cover" in item.path.lower()]), None)
