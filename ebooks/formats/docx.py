"""Word's DOCX."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree

from ebooks import limits
from ebooks.document import BlockKind
from ebooks.encoding.decoding import decode
from ebooks.errors import BookError
from ebooks.formats.archive import Archive, resolve_link
from ebooks.formats.docx_numbering import Numbering, value_of
from ebooks.formats.line_breaks import split_at_line_breaks
from ebooks.formats.markup import Element, attribute, child, descendants, first, name_of, parse_xml, text_of
from ebooks.text import inline
from ebooks.text.parsed_file import Paragraph, ParsedFile
from ebooks.translation import gettext

# Deleted revisions, fallback copies of drawings, formatting properties and ruby readings.
_SKIPPED_TAGS = frozenset({"del", "moveFrom", "Fallback", "pPr", "rPr", "rt"})
_CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_HEADING_STYLE = re.compile(r"heading (\d)")
_BUILT_IN_HEADINGS = {f"Heading{level}" for level in range(1, 10)}
_MAX_HEADING_LENGTH = 400
_MAX_STYLE_DEPTH = 10


@dataclass(frozen=True, slots=True)
class _Style:
    name: str = ""
    level: int = 0
    emphasis: bool = False
    strong: bool = False
    hidden: bool = False
    numbering: tuple[str, str] = ("", "0")  # the ids of its list and of its level in that


def read_docx(archive: Archive) -> ParsedFile:
    path = _relationships(archive, "").get("officeDocument", "word/document.xml")
    root = _part(archive, path) if path in archive else None
    body = child(root, "body")
    if body is None:
        raise BookError(
            "unsupported",
            gettext("it is an Office file, but not a Word document"),
            gettext("Use the book as DOCX or EPUB"),
        )
    about = _part(archive, "docProps/core.xml") if "docProps/core.xml" in archive else None
    parsed = ParsedFile("docx", title=text_of(first(about, "title")), author=text_of(first(about, "creator")))
    _Reader(archive, path, parsed).read(body)
    return parsed


def _part(archive: Archive, path: str) -> Element:
    return parse_xml(decode(archive.read(path)).text, gettext("its part %(name)s") % {"name": repr(path[:100])})


def _relationships(archive: Archive, path: str) -> dict[str, str]:
    """Map relationship ids, and the last segment of each relationship type, to the parts that `path` refers to."""
    folder, _, name = path.rpartition("/")
    listing = f"{folder}/_rels/{name}.rels".lstrip("/")
    return {
        key: resolve_link(path, link.get("Target", ""))
        for link in descendants(_part(archive, listing) if listing in archive else None, "Relationship")
        for key in (link.get("Id", ""), link.get("Type", "").rpartition("/")[2])
        if link.get("TargetMode") != "External"
    }


def _toggle(properties: Element | None, name: str, inherited: bool) -> bool:
    """The value of an on/off property such as italic, or the inherited value if it is not set."""
    setting = child(properties, name)
    return inherited if setting is None else attribute(setting, "val") not in {"0", "false", "off"}


def _outline_level(properties: Element | None, inherited: int) -> int:
    level = value_of(properties, "outlineLvl")
    return int(level) + 1 if level in set("012345678") else 0 if level else inherited


def _numbering(properties: Element | None, inherited: tuple[str, str]) -> tuple[str, str]:
    own = child(properties, "numPr")
    return value_of(own, "numId") or inherited[0], value_of(own, "ilvl") or inherited[1]


def _read_styles(root: Element | None) -> dict[str, _Style]:
    elements = {attribute(style, "styleId"): style for style in descendants(root, "style")}

    def read(identifier: str, depth: int = 0) -> _Style:
        element = elements.get(identifier)
        if element is None or depth > _MAX_STYLE_DEPTH:
            return _Style()
        base = read(value_of(element, "basedOn"), depth + 1)
        name, run = value_of(element, "name").lower(), child(element, "rPr")
        heading = _HEADING_STYLE.fullmatch(name)
        level = int(heading[1]) if heading else _outline_level(child(element, "pPr"), base.level)
        toggles = _toggle(run, "i", base.emphasis), _toggle(run, "b", base.strong), _toggle(run, "vanish", base.hidden)
        return _Style(name, level, *toggles, _numbering(child(element, "pPr"), base.numbering))

    return {identifier: read(identifier) for identifier in elements}


class _Reader:
    def __init__(self, archive: Archive, path: str, parsed: ParsedFile) -> None:
        self._archive = archive
        self._parsed = parsed
        self._links = _relationships(archive, path)
        self._styles = _read_styles(self._linked_part("styles"))
        self._numbering = Numbering(self._linked_part("numbering"))
        self._notes = {
            (f"{kind}Reference", attribute(note, "id")): note
            for kind in ("footnote", "endnote")
            for note in descendants(self._linked_part(f"{kind}s"), kind)
        }
        self._picture_names: dict[str, str] = {}
        self._attached: list[Paragraph] = []  # the notes and pictures of the paragraph being read

    def _linked_part(self, kind: str) -> Element | None:
        path = self._links.get(kind, f"word/{kind}.xml")
        return _part(self._archive, path) if path in self._archive else None

    def read(self, body: Element) -> None:
        gap, initial = 0, ""
        for element in _paragraph_elements(body):
            properties = child(element, "pPr")
            identifier = value_of(properties, "pStyle")
            style = self._styles.get(identifier) or _Style(
                level=int(identifier[-1]) if identifier in _BUILT_IN_HEADINGS else 0
            )
            level = _outline_level(properties, style.level)
            text = initial + self._text(element, _Style() if level else style)
            # Word keeps a drop capital in a paragraph of its own.
            initial = text if attribute(child(properties, "framePr"), "dropCap") in ("drop", "margin") else ""
            if initial:
                continue
            text, label = text.strip(), self._numbering.next_label(*_numbering(properties, style.numbering))
            # The numbers of an ordinary list are not words of the story, but "Chapter 3" is.
            if label and (level or not text or sum(map(str.isalpha, label)) > 3):
                text = f"{inline.clean(label)}\n{text}".strip()
            if not text:
                gap += 1
            elif level and len(text) <= _MAX_HEADING_LENGTH:
                self._parsed.paragraphs.append(Paragraph(text, BlockKind.HEADING, level))
            else:
                paragraphs = split_at_line_breaks(text, _kind_of(style))
                for paragraph in paragraphs[:1]:
                    paragraph.gap = gap
                self._parsed.paragraphs += paragraphs
            gap *= not text
            self._parsed.paragraphs += self._attached
            self._attached = []
            limits.check_limit(len(self._parsed.paragraphs), limits.MAX_PARAGRAPHS, "paragraphs")
        if initial.strip():
            self._parsed.paragraphs.append(Paragraph(initial.strip()))

    def _text(self, paragraph: Element, style: _Style, *, in_note: bool = False) -> str:
        pieces = []
        emphasis = strong = is_raised = False
        walk = etree.iterwalk(paragraph, events=("start", "end"))
        for event, element in walk:
            name = name_of(element)
            if event == "end":
                if name == "ruby":
                    pieces += [inline.READING, text_of(child(element, "rt")), inline.RUBY_OFF]
            elif name in _SKIPPED_TAGS or (name == "p" and element is not paragraph):
                walk.skip_subtree()
            elif name == "r":
                run = child(element, "rPr")
                own = self._styles.get(value_of(run, "rStyle"), style)
                emphasis, strong = _toggle(run, "i", own.emphasis), _toggle(run, "b", own.strong)
                is_raised = value_of(run, "vertAlign") == "superscript"
                if _toggle(run, "vanish", own.hidden):
                    walk.skip_subtree()
            elif name == "t":
                text = inline.clean(element.text or "").replace("\n", " ")
                pieces.append(
                    inline.styled(inline.raised(text) if is_raised else text, emphasis=emphasis, strong=strong)
                )
            elif name in _CHARACTERS:
                pieces.append(" " if attribute(element, "type") == "page" else _CHARACTERS[name])
            elif name == "ruby":
                pieces.append(inline.RUBY_ON)
            elif name in {"blip", "imagedata"} and not in_note:
                self._attach_picture(attribute(element, "embed") or attribute(element, "id"))
            elif name.endswith("noteReference") and not in_note:
                pieces.append(self._attach_note(self._notes.pop((name, attribute(element, "id")), None)))
        return "".join(pieces)

    def _attach_note(self, note: Element | None) -> str:
        if note is None:
            return ""
        key = self._parsed.new_note_key()
        text = "\n".join(self._text(part, _Style(), in_note=True) for part in _paragraph_elements(note))
        self._attached.append(Paragraph(text, BlockKind.NOTE, key=key, label=key))
        return inline.note_mark(key)

    def _attach_picture(self, identifier: str) -> None:
        path = self._links.get(identifier, "")
        if path not in self._picture_names:
            self._picture_names[path] = self._parsed.add_picture(self._archive.read_picture(path))
        if name := self._picture_names[path]:
            self._attached.append(Paragraph("", BlockKind.IMAGE, key=name))


def _paragraph_elements(root: Element) -> Iterator[Element]:
    """All paragraphs in reading order, including those in tables and text boxes."""
    walk = etree.iterwalk(root, events=("start",))
    for _, element in walk:
        name = name_of(element)
        if name in _SKIPPED_TAGS:
            walk.skip_subtree()
        elif name == "p":
            yield element


def _kind_of(style: _Style) -> BlockKind:
    if style.name.startswith(("toc ", "caption")):
        return BlockKind.APPARATUS
    if re.search("verse|poem|poetry", style.name):
        return BlockKind.VERSE
    return BlockKind.QUOTATION if re.search("quot|block text|epigraph", style.name) else BlockKind.PARAGRAPH
