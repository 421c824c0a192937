"""Tell from an element's names and text whether it is page furniture, a side note or a drop capital."""

import re

from ebooks.formats.markup import Element, text_of
from ebooks.text.word_lists import word_set

_NUMBERING = re.compile(r"page-?(?:num(?:ber)?|no)\d?|(?:doc-)?pagebreak|l(?:ine-?)?num(?:ber)?|x-ebookmaker-pageno")
_ROMAN = r"(?=[ivxlc])c{0,3}(?:x[cl]|l?x{0,3})(?:i[xv]|v?i{0,3})"
# "12", "[Pg xii]" and "第12页", but not "not", "I" or "in 1812 he".
_PAGE_LABEL = re.compile(
    rf"\W*(?:(?:[^\W\d]{{1,6}}\W{{0,2}})?\d[\d\W]*[^\W\d]?|(?i:(?:p|pg|page|s)\W{{1,2}}{_ROMAN})|{_ROMAN}|[IVXLC]{{2,7}})?\W*"
)
# What wikis and site generators put around a text.
_FURNITURE = word_set(
    """mw-editsection editsection mw-jump-link mw-navigation mw-head mw-panel mw-indicators noprint ws-noexport
    printfooter catlinks navbox sitesub contentsub headerlink vector-header-container vector-page-toolbar
    vector-main-menu mw-footer"""
)
_SIDE_NOTE = re.compile(r"(?:side|margin|marginal|foot|inline)[-_]?note|marginalia|doc-footnote")
_MIN_NOTE_LENGTH, MAX_INLINE_LENGTH = 6, 3000
_SPEAKERS = word_set("z3998:persona persona speaker character")
INITIAL = re.compile(r"[^\w\s]{0,2}\s?[^\W\d_][’']?")


def is_page_number(element: Element, roles: list[str]) -> bool:
    """Some converters wrap the first word of each page in the page's marker, so the text is checked too."""
    if not any(_NUMBERING.fullmatch(role) for role in roles):
        return False
    text = text_of(element, 200)
    return len(text) < 24 and (
        text in (element.get("title"), element.get("aria-label")) or bool(_PAGE_LABEL.fullmatch(text))
    )


def is_furniture(element: Element, roles: list[str]) -> bool:
    return not _FURNITURE.isdisjoint(roles) or element.get("id", "").lower() in _FURNITURE


def is_side_note(element: Element, roles: list[str]) -> bool:
    """A shorter one is only a note's mark."""
    return (
        any(map(_SIDE_NOTE.fullmatch, roles))
        and _MIN_NOTE_LENGTH < len(text_of(element, 2 * MAX_INLINE_LENGTH)) < MAX_INLINE_LENGTH
    )


def is_speaker(roles: list[str]) -> bool:
    return not _SPEAKERS.isdisjoint(roles)


def is_initial_of_word(element: Element) -> bool:
    """Whether it holds the first letter of the word that follows. A page hides that letter behind its picture."""
    return bool(INITIAL.fullmatch(text_of(element, 10))) and (element.tail or "")[:1].isalpha()
