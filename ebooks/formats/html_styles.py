"""What a page's CSS says about its text: italic, bold, hidden, or set apart from its neighbours."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import cssselect2
import tinycss2

from ebooks.formats.markup import Element

Style = Mapping[str, str]  # the first word of each property that matters here

_PROPERTIES = frozenset({"font-style", "font-weight", "display", "visibility", "position", "float"})
_EMPHASIS_TAGS = frozenset({"i", "em", "cite", "dfn"})
_STRONG_TAGS = frozenset({"b", "strong"})
_BLOCK_DISPLAYS = frozenset({"block", "list-item", "flex", "grid", "table", "table-row"})
# Matching takes time for every element, and more for each part of a selector. Books need few, and simple ones.
_MAX_RULES, _MAX_SELECTOR_TOKENS, _MAX_SHEET_LENGTH = 2000, 12, 500_000


class Styles:
    def __init__(self) -> None:
        self._styles: dict[Element, Style] = {}
        self._matchers: dict[tuple[str, ...], Any] = {}

    def add_page(self, root: Element, linked_sheets: Sequence[str] = ()) -> None:
        sheets = (*linked_sheets, *(sheet.text or "" for sheet in root.iter("style")))
        if sheets not in self._matchers:
            self._matchers[sheets] = _matcher(sheets)
        if matcher := self._matchers[sheets]:
            for element in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
                # The matches come from the weakest to the strongest.
                if style := {name: value for *_, rule in matcher.match(element) for name, value in rule.items()}:
                    self._styles[element.etree_element] = style

    def of(self, element: Element) -> Style:
        style, own = self._styles.get(element, {}), element.get("style")
        return {**style, **_inline_style(own)} if own else style


def emphasis_of(style: Style, name: str, emphasis: bool, strong: bool) -> tuple[bool, bool]:
    """Return (emphasis, strong) inside an element, given their values in its parent."""
    if "font-style" in style:
        emphasis = style["font-style"] in {"italic", "oblique"}
    strong = strong or name in _STRONG_TAGS
    if "font-weight" in style:
        strong = style["font-weight"] in {"bold", "bolder", "600", "700", "800", "900"}
    return emphasis or name in _EMPHASIS_TAGS, strong


def is_hidden(element: Element, style: Style) -> bool:
    display = style.get("display", "" if element.get("hidden") is None else "none")
    return display == "none" or style.get("visibility") == "hidden"


def is_set_as_block(style: Style) -> bool:
    """A floating one is not, since that is how a drop capital is set."""
    return style.get("display") in _BLOCK_DISPLAYS and style.get("float", "none") == "none"


def _matcher(sheets: Iterable[str]) -> Any:
    matcher, count = cssselect2.Matcher(), 0
    for prelude, style in _rules("\n".join(sheets)[:_MAX_SHEET_LENGTH]):
        for selector in tinycss2.serialize(prelude).split(","):
            # Pseudo-classes and `~` can take time in proportion to the page, for each element.
            if (
                count < _MAX_RULES
                and not {*selector} & {*":~"}
                and len(tinycss2.parse_component_value_list(selector)) <= _MAX_SELECTOR_TOKENS
            ):
                with suppress(cssselect2.SelectorError):
                    matcher.add_selector(*cssselect2.compile_selector_list(selector), style)
                    count += 1
    return matcher if count else None


def _rules(sheet: str) -> Iterator[tuple[list[Any], Style]]:
    """Rules inside `@media` are left out: each holds for some readers only."""
    with suppress(RecursionError):
        for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule" and (style := _style(rule.content)):
                tinycss2.serialize(rule.prelude)  # fails here if its brackets are nested too deep
                yield rule.prelude, style


def _style(content: Any) -> Style:
    return {
        each.lower_name: next((t.serialize().lower() for t in each.value if t.type in ("ident", "number")), "")
        for each in tinycss2.parse_declaration_list(content, skip_comments=True, skip_whitespace=True)
        if each.type == "declaration" and each.lower_name in _PROPERTIES
    }


_inline_style = lru_cache(maxsize=4096)(_style)
