"""Which elements are italic or bold. Converters and word processors say it in CSS rather than in tags."""

import re

from ebooks.formats.markup import Element

_EMPHASIS_TAGS = frozenset({"i", "em", "cite", "dfn"})
_STRONG_TAGS = frozenset({"b", "strong"})
_CLASS_SELECTOR = re.compile(r"\w*\.([\w-]+)")
_SLANT = re.compile(r"font-style\s*:\s*(\w+)")
_WEIGHT = re.compile(r"font-weight\s*:\s*(\w+)")


class Styles:
    def __init__(self) -> None:
        self._classes: dict[str, str] = {}

    def add_sheet(self, sheet: str) -> None:
        """Only rules for a single class are read."""
        for rule in sheet.split("}"):
            selectors, _, declarations = rule.rpartition("{")
            found = [match[0] for pattern in (_SLANT, _WEIGHT) if (match := pattern.search(declarations))]
            for selector in selectors.rpartition("*/")[2].split(",") if found else ():
                if match := _CLASS_SELECTOR.fullmatch(selector.strip()):
                    self._classes[match[1]] = ";".join(found)

    def add_page(self, root: Element) -> None:
        for sheet in root.iter("style"):
            self.add_sheet(sheet.text or "")

    def of(self, element: Element, name: str, emphasis: bool, strong: bool) -> tuple[bool, bool]:
        """Return (emphasis, strong) inside the element, given their values in its parent."""
        emphasis = emphasis or name in _EMPHASIS_TAGS
        strong = strong or name in _STRONG_TAGS
        if not element.keys():
            return emphasis, strong
        rules = [
            element.get("style", ""),
            *(self._classes.get(style, "") for style in element.get("class", "").split()),
        ]
        declarations = ";".join(rules)
        if slant := _SLANT.search(declarations):
            emphasis = slant[1] in {"italic", "oblique"} or name in _EMPHASIS_TAGS
        if weight := _WEIGHT.search(declarations):
            strong = weight[1] in {"bold", "bolder", "600", "700", "800", "900"}
        return emphasis, strong
