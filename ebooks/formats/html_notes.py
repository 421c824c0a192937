"""Pair the note marks of HTML pages with their bodies, whether or not the markup calls them notes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import islice

from ebooks import limits
from ebooks.formats.archive import resolve_link
from ebooks.formats.markup import Element, text_of
from ebooks.text.note_labels import NOTE_WORD, SIGN_LABEL
from ebooks.text.parsed_file import ParsedFile
from ebooks.text.word_lists import word_set

_NOTE_ROLES = word_set("footnote endnote rearnote note doc-footnote doc-endnote")
_NOTE_CLASS = re.compile(r"(?:foot|end)note(?:text)?\d*|sdfootnote|(?:\w+-)?footnote-item|fn|(?:side|margin)-?note")
_MARK_ROLES = frozenset(["noteref", "doc-noteref", "fnanchor", "footnote-ref", "sdfootnoteanc"])
_MARK_TEXT = re.compile(
    rf"[\[({{（［〔【]?(?:(?:{NOTE_WORD})\.? ?|[*※＊](?=\d))?"
    rf"(\d{{1,4}}|[a-zA-Z]|[ivx]{{1,5}}|[*†‡§※＊]{{1,3}}|{SIGN_LABEL}|[注註])[\])}}）］〕】]?"
)
_BODY_TAGS = frozenset({"p", "li", "div", "aside", "dd", "td", "blockquote", "section"})
_MAX_ASIDE_LENGTH = 30_000
_MAX_UNMARKED_BODY_LENGTH = 6000


@dataclass(slots=True)
class Notes:
    marks: dict[Element, str] = field(default_factory=dict)  # to the note's key
    bodies: dict[Element, tuple[str, str]] = field(default_factory=dict)  # to its key and label
    backlinks: set[Element] = field(default_factory=set)


def roles_of(element: Element) -> list[str]:
    return f"{element.get('epub:type', '')} {element.get('role', '')} {element.get('class', '')}".lower().split()


def may_be_set_aside(element: Element) -> bool:
    """Whether the element is short enough to leave unaligned. An unclosed tag can hold the rest of the book."""
    return len(text_of(element, 2 * _MAX_ASIDE_LENGTH)) < _MAX_ASIDE_LENGTH


def find_notes(pages: Mapping[str, Element], parsed: ParsedFile) -> Notes:
    targets: dict[str, tuple[int, Element]] = {}
    links: list[tuple[int, Element, str]] = []
    notes = Notes()
    order = 0
    for path, root in pages.items():
        for element in root.iter():
            order += 1
            if not element.keys():
                continue
            for anchor in filter(None, (element.get("id"), element.get("name"))):
                targets.setdefault(f"{path}#{anchor}", (order, element))
            if element.tag == "a" and "#" in element.get("href", ""):
                links.append((order, element, resolve_link(path, element.get("href", ""))))
                limits.check_limit(len(links), limits.MAX_LINKS, "links inside the book")
            elif element.tag in _BODY_TAGS and _is_declared_note(element) and may_be_set_aside(element):
                notes.bodies[element] = (parsed.new_note_key(), "")
    body_around = cache(_body_around)
    for order, link, address in links:
        if address not in targets:
            continue
        target_order, target = targets[address]
        is_declared = not _MARK_ROLES.isdisjoint(roles_of(link))
        text = text_of(link, 100)
        label_match = _MARK_TEXT.fullmatch(text)
        # A mark may be only an icon. A picture that links onwards is told from it by its class, or by what it leads to.
        if not text and target_order > order and link.find(".//img") is not None:
            is_declared = is_declared or "note" in " ".join(roles_of(link)) or target in notes.bodies
        if not is_declared and target_order < order:
            if label_match or len(text) < 3 or "backlink" in " ".join(roles_of(link)):
                notes.backlinks.add(link)
            continue
        body = next((element for element in _self_and_ancestors(target) if element in notes.bodies), None)
        if body is None and (is_declared or (label_match and _looks_like_mark(link, text))):
            body = body_around(target)
            body = None if body in _self_and_ancestors(link) else body
        if body is not None and (is_declared or label_match):
            key, label = notes.bodies.get(body) or (parsed.new_note_key(), "")
            notes.bodies[body] = (key, label or (label_match[1] if label_match else text[:10] or "*"))
            notes.marks[link] = key
    return notes


def _self_and_ancestors(element: Element) -> list[Element]:
    """The element and its nearest ancestors: the candidates for a note's body."""
    return [element, *islice(element.iterancestors(), 8)]


def _is_declared_note(element: Element) -> bool:
    # The class "note" is not enough: it often marks a letter that a character writes.
    roles = f"{element.get('epub:type', '')} {element.get('role', '')}".split()
    return not _NOTE_ROLES.isdisjoint(roles) or (
        any(_NOTE_CLASS.fullmatch(name) for name in element.get("class", "").lower().split())
        and sum(1 for link in islice(element.iter("a"), 10) if link.get("href")) <= 2
    )


def _looks_like_mark(link: Element, text: str) -> bool:
    """Whether the link is superscript, bracketed or attached to a word, unlike a number in a table of contents."""
    parent, previous = link.getparent(), link.getprevious()
    if parent is None:
        return False
    before = (parent.text if previous is None else previous.tail) or ""
    is_raised = parent.tag == "sup" or link.find(".//sup") is not None
    return is_raised or not text[0].isalnum() or bool(before[-1:].strip())


def _body_around(target: Element) -> Element | None:
    body = next((element for element in _self_and_ancestors(target) if element.tag in _BODY_TAGS), None)
    if body is not None and not text_of(body).strip("[]().0123456789 "):
        body = body.getnext()  # the label has its own block, and the body is the next
    if body is None or len(text_of(body, 2 * _MAX_UNMARKED_BODY_LENGTH)) > _MAX_UNMARKED_BODY_LENGTH:
        return None
    return None if next(body.iter("h1", "h2", "h3"), None) is not None else body
