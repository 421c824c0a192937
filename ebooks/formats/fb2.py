"""FictionBook 2."""

import re
from collections.abc import Iterator

from lxml import etree

from ebooks.document import BlockKind
from ebooks.errors import BookError, damaged
from ebooks.formats.markup import (
    Element,
    attribute,
    child,
    descendants,
    first,
    name_of,
    parse_tag_soup,
    parse_xml,
    text_of,
)
from ebooks.text import inline
from ebooks.text.parsed_file import Paragraph, ParsedFile
from ebooks.translation import gettext

_TEXT_TAGS = frozenset({"p", "v", "subtitle", "text-author", "date", "tr"})
_END = re.compile(r"</(?:\w+:)?(?:FictionBook|body)\s*>", re.IGNORECASE)


def read_fb2(text: str) -> ParsedFile:
    if not _END.search(text, max(text.rfind("<body"), 0)):
        raise damaged(gettext("the FB2 file stops before its end"))
    try:
        root = parse_xml(text, gettext("the FB2 file"))
    except BookError as error:
        if error.code != "damaged":
            raise
        root = parse_tag_soup(text)
    about = first(root, "title-info")
    names = (text_of(child(child(about, "author"), f"{part}-name")) for part in ("first", "middle", "last"))
    parsed = ParsedFile(
        "fb2",
        title=text_of(child(about, "book-title")),
        author=" ".join(filter(None, names)),
        language=text_of(child(about, "lang")),
    )
    reader = _Reader(root, parsed)
    parsed.cover = reader.picture(first(child(about, "coverpage"), "image"))
    reader.read()
    return parsed


class _Reader:
    def __init__(self, root: Element, parsed: ParsedFile) -> None:
        self._parsed = parsed
        self._binaries = {binary.get("id", ""): binary for binary in descendants(root, "binary")}
        self._picture_names: dict[str, str] = {}
        self._bodies = list(_outermost_bodies(root))
        linked = {attribute(link, "href").removeprefix("#") for link in descendants(root, "a")}
        self._note_keys = {
            section.get("id", ""): parsed.new_note_key()
            for body in self._bodies[1:]
            for section in descendants(body, "section")
            if section.get("id")
            and child(section, "section") is None
            and (section.get("id") in linked or body.get("name") in {"notes", "comments"})
        }

    def picture(self, image: Element | None) -> str:
        identifier = attribute(image, "href").removeprefix("#")
        if identifier in self._binaries:
            self._picture_names[identifier] = self._parsed.add_base64_picture(self._binaries.pop(identifier).text or "")
        return self._picture_names.get(identifier, "")

    def read(self) -> None:
        written: set[str] = set()  # two notes may claim one identifier
        for body in self._bodies:
            self._parsed.paragraphs += self._paragraphs(body, written, holds_notes=body is not self._bodies[0])

    def _paragraphs(self, body: Element, written: set[str], *, holds_notes: bool) -> Iterator[Paragraph]:
        depth = quoted = 0
        walk = etree.iterwalk(body, events=("start", "end"))
        for event, element in walk:
            name = name_of(element)
            step = 1 if event == "start" else -1
            depth += step * (name == "section")
            quoted += step * (name in {"epigraph", "cite", "annotation"})
            kind = BlockKind.QUOTATION if quoted else BlockKind.PARAGRAPH
            if event == "end":
                if element is not body and (element.tail or "").strip():
                    yield Paragraph(_clean_line(element.tail), kind)
                continue
            key = self._note_keys.get(element.get("id", "")) if holds_notes and name == "section" else None
            if key and key not in written:
                written.add(key)
                title = child(element, "title")
                text = "\n".join(self._lines(part) for part in element if part is not title)
                yield Paragraph(text, BlockKind.NOTE, key=key, label=text_of(title)[:10])
            elif name == "title":
                kind = BlockKind.APPARATUS if holds_notes and self._note_keys else BlockKind.HEADING
                yield Paragraph(self._lines(element), kind, level=max(1, depth))
            elif name == "stanza":
                yield Paragraph(self._lines(element), BlockKind.VERSE)
            elif name == "subtitle" and not quoted and any(map(str.isalnum, text_of(element))):
                yield Paragraph(self._inline(element), BlockKind.HEADING, level=depth + 1)
            elif name in _TEXT_TAGS:
                yield Paragraph(self._inline(element), kind)
            elif name != "image":
                if (element.text or "").strip():
                    yield Paragraph(_clean_line(element.text), kind)
                continue
            for image in descendants(element, "image"):
                if picture := self.picture(image):
                    yield Paragraph(inline.clean(image.get("title", "")), BlockKind.IMAGE, key=picture)
            walk.skip_subtree()

    def _lines(self, element: Element) -> str:
        return "\n".join(filter(None, (line.strip() for line in self._inline(element, line_end="\n").split("\n"))))

    def _inline(self, root: Element, line_end: str = " ") -> str:
        pieces = []
        emphasis = strong = 0
        walk = etree.iterwalk(root, events=("start", "end"))
        for event, element in walk:
            name = name_of(element)
            step = 1 if event == "start" else -1
            emphasis += step * (name == "emphasis")
            strong += step * (name == "strong")
            text = element.text if event == "start" else element.tail if element is not root else ""
            text = inline.raised(text or "") if (event, name) == ("start", "sup") else text
            if event == "end" and (name in _TEXT_TAGS or name in {"td", "th"}):
                pieces.append(line_end)
            elif event == "start" and name == "a" and (key := self._note_keys.get(attribute(element, "href")[1:])):
                # Keep the link's text if it is words. A bare label such as "[1]" is replaced by the note mark.
                words = text_of(element)
                pieces += [words if sum(map(str.isalpha, words)) > 2 else "", inline.note_mark(key)]
                walk.skip_subtree()
                continue
            pieces.append(inline.styled(_clean_line(text), emphasis=emphasis > 0, strong=strong > 0))
        return "".join(pieces).strip()


def _outermost_bodies(root: Element) -> Iterator[Element]:
    walk = etree.iterwalk(root, events=("start",))
    for _, element in walk:
        if name_of(element) == "body":
            yield element
            walk.skip_subtree()


def _clean_line(text: str | None) -> str:
    return inline.clean(text or "").replace("\n", " ")
