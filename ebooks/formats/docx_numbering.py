"""Word's automatic numbers, which are in no paragraph's text."""

import re
from collections import defaultdict

from ebooks.formats.markup import Element, attribute, child, descendants

_ROMAN_VALUES = (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1)
_ROMAN_LETTERS = ("M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I")
_LEVELS = 9


def value_of(properties: Element | None, name: str) -> str:
    return attribute(child(properties, name), "val")


class Numbering:
    def __init__(self, root: Element | None) -> None:
        abstract = {attribute(each, "abstractNumId"): each for each in descendants(root, "abstractNum")}
        self._levels = {
            key: {attribute(level, "ilvl"): level for level in descendants(each, "lvl")}
            for key, each in abstract.items()
        }
        self._lists = {attribute(each, "numId"): each for each in descendants(root, "num")}
        # Lists that share a definition go on counting, unless one says where to start.
        self._counts: dict[str, dict[int, int]] = defaultdict(dict)
        self._begun: set[str] = set()

    def next_label(self, list_id: str, level_id: str) -> str:
        """Counts a paragraph, and returns its label, such as "Chapter 3". A bullet has none."""
        own = self._lists.get(list_id)
        key = value_of(own, "abstractNumId")
        levels, counts = self._levels.get(key, {}), self._counts[key]
        if (
            level_id not in levels
            or level_id not in set("012345678")
            or value_of(levels[level_id], "numFmt") == "bullet"
        ):
            return ""
        if list_id not in self._begun:
            self._begun.add(list_id)
            for override in descendants(own, "lvlOverride"):
                if start := value_of(override, "startOverride"):
                    counts[_number(attribute(override, "ilvl"))] = _number(start) - 1

        def first(level: int) -> int:
            return _number(value_of(levels.get(str(level)), "start") or "1")

        def written(match: re.Match[str]) -> str:
            level = int(match[1]) - 1
            return _format(counts.get(level, first(level)), value_of(levels.get(str(level)), "numFmt"))

        depth = int(level_id)
        counts[depth] = counts.get(depth, first(depth) - 1) + 1
        for deeper in range(depth + 1, _LEVELS):
            counts.pop(deeper, None)
        return re.sub("%([1-9])", written, value_of(levels[level_id], "lvlText")[:100]).strip()


def _number(text: str) -> int:
    return int(text) if re.fullmatch("[0-9]{1,4}", text) else 0


def _format(number: int, kind: str) -> str:
    """Numbers in words, and in other scripts, are given in digits."""
    text = str(number)
    if kind.endswith("Roman") and 0 < number < 4000:
        text = ""
        for value, letters in zip(_ROMAN_VALUES, _ROMAN_LETTERS, strict=True):
            count, number = divmod(number, value)
            text += letters * count
    elif kind.endswith("Letter") and 0 < number <= 26:
        text = chr(ord("A") + number - 1)
    return "" if kind == "none" else text.lower() if kind.startswith("lower") else text
