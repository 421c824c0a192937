"""Walk HTML pages and collect their paragraphs. HTML, EPUB and Markdown share this."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from lxml import etree

from ebooks import limits
from ebooks.document import BlockKind
from ebooks.formats import html_roles
from ebooks.formats.html_notes import find_notes, may_be_set_aside, roles_of
from ebooks.formats.html_styles import Style, Styles, emphasis_of, is_hidden, is_set_as_block
from ebooks.formats.line_breaks import split_at_line_breaks, with_kind
from ebooks.formats.markup import Element, attribute, name_of, text_of
from ebooks.formats.plain_text import read_plain
from ebooks.text import inline
from ebooks.text.inline import is_unspaced
from ebooks.text.parsed_file import Bookmark, Paragraph, ParsedFile
from ebooks.text.word_lists import word_set
from ebooks.translation import gettext

_BLOCKS = word_set(
    """address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure footer
    form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main nav ol p pre section summary table tr ul"""
)
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_SKIPPED_TAGS = word_set(
    """head title script style template noscript iframe object select button rp desc audio video"""
)
_APPARATUS_ROLES = word_set(
    """toc doc-toc loi landmarks page-list colophon doc-colophon imprint copyright-page pg-boilerplate transnote
    tnote bibliographical_information notation_notes caption"""
)
_VERSE_ROLE = re.compile(
    r"(?:z3998:)?(?:poem|poetry|verse|stanza|song|hymn|linegroup|lg|strophe|gedicht|po[eè]me).{0,9}"
)
_VERSE_LINE_CLASS = re.compile(r"i\d{1,2}|line")
_SOURCE_SPACE = re.compile(r"[ \t\n\r\f]{2,}|[\t\n\r\f]")
_MAX_HEADING_LENGTH = 400
_MAX_HIDDEN_UNSAID = 1000  # characters; with more hidden text, the user is told


@dataclass(frozen=True, slots=True)
class _Context:
    kind: BlockKind = BlockKind.PARAGRAPH
    level: int = 0
    emphasis: bool = False
    strong: bool = False
    preformatted: bool = False
    in_link: bool = False
    raised: bool = False
    own_line: bool = False  # of this element alone: it is inline, but set as a block
    note: Paragraph | None = None


class PageReader:
    """Appends the paragraphs of HTML pages to a `ParsedFile`.

    `load_picture` takes a page's path and an image's address, and returns the picture's name, or "" if it is missing.
    """

    def __init__(
        self,
        parsed: ParsedFile,
        pages: Mapping[str, Element],
        styles: Styles,
        load_picture: Callable[[str, str], str],
        bookmarks: Mapping[str, Bookmark] | None = None,
    ) -> None:
        self._parsed = parsed
        self._pages = pages
        self._styles = styles
        self._load_picture = load_picture
        self._bookmarks = bookmarks or {}
        self._notes = find_notes(pages, parsed)
        self._path = ""
        self._contexts = [_Context()]
        self._pieces: list[str] = []
        self._has_unlinked_text = self._has_link = False
        self._ruby_start = 0
        self._initial = ""  # a decorated initial, which waits for the rest of its word
        self._side_notes: list[Paragraph] = []  # of the paragraph being read
        self._hidden_length = 0
        self._gap = 0
        self._bookmark: Bookmark | None = None
        self._stanza: Element | None = None  # the parent element of the verse lines in the last paragraph

    def read(self, path: str, kind: BlockKind = BlockKind.PARAGRAPH) -> None:
        self._path = path
        self._contexts = [_Context(kind)]
        self._bookmark = self._bookmarks.get(path)
        walk = etree.iterwalk(self._pages[path], events=("start", "end"))
        for event, element in walk:
            name = "span" if element.tag == "o:p" else name_of(element)  # Word ends each paragraph with one
            if event == "start":
                if self._enter(element, name):
                    self._write(element.text)
                else:
                    walk.skip_subtree()
                    self._contexts[-1] = replace(self._contexts[-1], own_line=False)
            else:
                if name in _BLOCKS or self._contexts[-1].note is not self._contexts[-2].note:
                    self._flush(element)
                elif name in ("td", "th") and html_roles.is_speaker(roles_of(element)):
                    self._flush(None)
                if self._contexts.pop().own_line:
                    self._break_line()
                self._write(element.tail)
        self._pieces.append(self._take_initial(""))
        self._flush(None)

    def _enter(self, element: Element, name: str) -> bool:
        """Handle an opening tag, and return whether the element's content should be read."""
        roles = roles_of(element) if element.keys() else []
        if name in _BLOCKS or element in self._notes.bodies:
            self._flush(None)
        if self._bookmarks and (anchor := element.get("id") or element.get("name")):
            self._bookmark = self._bookmarks.get(f"{self._path}#{anchor}", self._bookmark)
        style = self._styles.of(element)
        context = self._context_for(element, name, roles, style)
        self._contexts.append(context)
        if name in _SKIPPED_TAGS or (context.note and element in self._notes.backlinks):
            return False
        if roles and html_roles.is_page_number(element, roles):
            return False
        if element in self._notes.marks:
            self._pieces.append(inline.note_mark(self._notes.marks[element]))
            return False
        if name not in _BLOCKS and (style or element.keys()) and not self._enter_inline(element, roles, style):
            return False
        match name:
            case "br":
                self._pieces.append("\n")
            case "td" | "th":
                self._pieces.append(" ")
            case "img" | "image":
                self._add_picture(element)
            case "ruby":
                self._ruby_start = len(self._pieces)
            case "rt":
                base = "".join(self._pieces[self._ruby_start :])
                self._pieces[self._ruby_start :] = [inline.ruby(base, text_of(element))]
                self._ruby_start = len(self._pieces)
                return False
            case "span" if context.kind == BlockKind.VERSE and any(map(_VERSE_LINE_CLASS.fullmatch, roles)):
                self._break_line()
        return True

    def _enter_inline(self, element: Element, roles: list[str], style: Style) -> bool:
        if not self._contexts[-1].note and html_roles.is_side_note(element, roles):
            text, key = text_of(element, html_roles.MAX_INLINE_LENGTH), self._parsed.new_note_key()
            self._side_notes.append(Paragraph(text, BlockKind.NOTE, key=key, label="*"))
            self._pieces.append(inline.note_mark(key))
            return False
        is_unseen = is_hidden(element, style) and not html_roles.is_initial_of_word(element)
        if (is_unseen or html_roles.is_furniture(element, roles)) and not self._is_in_note(element):
            length = len(text_of(element, 2 * html_roles.MAX_INLINE_LENGTH))
            if length < html_roles.MAX_INLINE_LENGTH:
                self._count_hidden(length * is_unseen)
                return False
        if self._contexts[-1].own_line:
            self._break_line()
        elif (
            style.get("position") in ("absolute", "fixed")
            and len(text_of(element, 10)) + len("".join(self._pieces[-1:])) > 2
        ):
            self._pieces.append(" ")  # words that are placed one by one; single letters are left to make a word
        return True

    def _is_in_note(self, element: Element) -> bool:
        """A note is often hidden until its mark is tapped."""
        return bool(self._contexts[-1].note) or element in self._notes.bodies

    def _count_hidden(self, length: int) -> None:
        if self._hidden_length <= _MAX_HIDDEN_UNSAID < self._hidden_length + length:
            self._parsed.warnings.append(gettext("it has text that is hidden from readers, which is not aligned"))
        self._hidden_length += length

    def _break_line(self) -> None:
        text = "".join(self._pieces[-3:]).rstrip(" ")
        if text and not text.endswith("\n"):
            self._pieces.append("\n")

    def _take_initial(self, following: str) -> str:
        """Nothing if the text has the letter too, for readers who see no pictures."""
        initial, self._initial = self._initial, ""
        opening = re.match(r"\W*([^\W\d_]*)", following)
        rest = opening[1] if opening else ""
        is_repeated = rest[:1].isupper() and rest[0] in initial and (len(rest) < 2 or rest[1] != rest[0])
        return "" if is_repeated else initial

    def _context_for(self, element: Element, name: str, roles: list[str], style: Style) -> _Context:
        context = self._contexts[-1]
        emphasis, strong = emphasis_of(style, name, context.emphasis, context.strong)
        own_line, raised = name not in _BLOCKS and is_set_as_block(style), context.raised or name == "sup"
        if (emphasis, strong, own_line, raised) != (context.emphasis, context.strong, context.own_line, context.raised):
            context = replace(context, emphasis=emphasis, strong=strong, own_line=own_line, raised=raised)
        if element in self._notes.bodies and (context.note is None or self._notes.bodies[element][1]):
            key, label = self._notes.bodies[element]
            note = Paragraph("", BlockKind.NOTE, key=key, label=label)
            self._add(note)
            context = replace(context, note=note)
        if name == "a" and (address := element.get("href")) is not None and ":" not in address:
            return replace(context, in_link=True)
        if name not in _BLOCKS or context.kind == BlockKind.APPARATUS:
            return context
        is_unseen = is_hidden(element, style) and not context.note
        is_aside = is_unseen or name in {"nav", "figcaption"} or html_roles.is_furniture(element, roles)
        if name != "body" and (is_aside or not _APPARATUS_ROLES.isdisjoint(roles)) and may_be_set_aside(element):
            if is_unseen and not any(inner in self._notes.bodies for inner in element.iter()):
                self._count_hidden(len(text_of(element, 2 * _MAX_HIDDEN_UNSAID)))
            return replace(context, kind=BlockKind.APPARATUS)
        if name in _HEADINGS:
            return replace(context, kind=BlockKind.HEADING, level=_HEADINGS[name])
        if name == "pre":
            return replace(context, preformatted=True)
        if any(map(_VERSE_ROLE.fullmatch, roles)) and context.kind != BlockKind.HEADING:
            return replace(context, kind=BlockKind.VERSE)
        if (name == "blockquote" or "blockquot" in roles) and context.kind == BlockKind.PARAGRAPH:
            return replace(context, kind=BlockKind.QUOTATION)
        return context

    def _write(self, source: str | None) -> None:
        if not source:
            return
        context = self._contexts[-1]
        text = inline.clean(source if context.preformatted else _SOURCE_SPACE.sub(_collapse, source))
        if self._initial:
            if text.isspace():
                return
            text = self._take_initial(text) + text.lstrip("\n")
        if context.raised:
            text = inline.raised(text)
        if context.in_link:
            self._has_link = True
        elif not self._has_unlinked_text:
            self._has_unlinked_text = any(map(str.isalpha, text))
        if (context.emphasis or context.strong) and not context.preformatted:
            text = inline.styled(text, emphasis=context.emphasis, strong=context.strong and not context.level)
        self._pieces.append(text)

    def _add_picture(self, element: Element) -> None:
        description = inline.clean(element.get("alt", "")).strip()
        if html_roles.INITIAL.fullmatch(description) and description.isupper() and not "".join(self._pieces).strip():
            self._initial = description
        elif len(description) == 1 and description.isalpha():
            self._write(description)  # a character that the encoding lacks
        elif not self._contexts[-1].note:
            name = self._load_picture(self._path, element.get("src") or attribute(element, "href"))
            if name:
                self._add(Paragraph(description, BlockKind.IMAGE, key=name))

    def _flush(self, closed: Element | None) -> None:
        """Turn the text collected so far into paragraphs. `closed` is the element that just ended, if any."""
        self._flush_text(closed)
        self._parsed.paragraphs += self._side_notes
        self._side_notes.clear()

    def _flush_text(self, closed: Element | None) -> None:
        text = "".join(self._pieces)
        linked = self._has_link and not self._has_unlinked_text
        self._pieces.clear()
        self._has_link = self._has_unlinked_text = False
        self._ruby_start = 0
        if not text or text.isspace():
            self._gap += closed is not None and closed.tag == "p"
            return
        context = self._contexts[-1]
        if context.note:
            context.note.text += "\n" + text if context.note.text else _without_label(text, context.note.label)
        elif context.kind == BlockKind.HEADING and len(text) <= _MAX_HEADING_LENGTH:
            self._add(Paragraph(text.strip(), BlockKind.HEADING, context.level))
        elif context.kind == BlockKind.VERSE and "\n" not in text.strip() and closed is not None:
            self._add_verse_line(text.strip(), closed.getparent())
        else:
            for paragraph in _paragraphs_of(text, context):
                paragraph.linked = linked and max(map(len, paragraph.text.split("\n"))) <= _MAX_HEADING_LENGTH
                self._add(paragraph)

    def _add_verse_line(self, text: str, parent: Element | None) -> None:
        last = (
            self._parsed.paragraphs[-1]
            if parent is not None and self._stanza is parent and not self._bookmark
            else None
        )
        if last and len(last.text) < limits.MAX_SENTENCE_LENGTH:
            last.text += "\n" + text
        else:
            self._add(Paragraph(text, BlockKind.VERSE))
            self._stanza = parent

    def _add(self, paragraph: Paragraph) -> None:
        paragraph.bookmark, self._bookmark, self._stanza = self._bookmark, None, None
        paragraph.gap, self._gap = paragraph.gap + self._gap, 0
        self._parsed.paragraphs.append(paragraph)
        limits.check_limit(len(self._parsed.paragraphs), limits.MAX_PARAGRAPHS, "paragraphs")


def _collapse(match: re.Match[str]) -> str:
    """Replace white space with one space, or with nothing at a line wrap in Chinese or Japanese."""
    source, start, end = match.string, match.start(), match.end()
    is_wrap = is_unspaced(source[start - 1 : start]) and is_unspaced(source[end : end + 1]) and "\n" in match[0]
    return "" if is_wrap else " "


def _without_label(text: str, label: str) -> str:
    """Strip a note's label from its start, or the empty brackets left where the label was a backlink."""
    name = re.escape(label)
    return re.sub(rf"^(?:[\[(](?:{name})?[\])]|{name}(?=[.:]?\s)|[⁰¹²³⁴-⁹]+)?(?:[.:]\s)?", "", inline.plain(text))


def _paragraphs_of(text: str, context: _Context) -> list[Paragraph]:
    kind = BlockKind.PARAGRAPH if context.kind == BlockKind.HEADING else context.kind
    return with_kind(read_plain(text), kind) if context.preformatted else split_at_line_breaks(text, kind)
