"""Reads two languages out of a TMX translation memory."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ebooks.aligned.units import Unit, Units, read_confidence
from ebooks.errors import BookError
from ebooks.formats.markup import Element, attribute, child, descendants, first, name_of, parse_xml
from ebooks.language.names import language_code
from ebooks.translation import gettext

# These hold the formatting codes of the document that was translated, not its words.
_NATIVE_CODE = frozenset({"bpt", "ept", "it", "ph", "ut"})
# Those that stand for a line break or a tab part two words.
_BREAK_TYPES = frozenset({"lb", "pb", "cb", "x-lb", "x-br", "x-tab", "x-linebreak"})
_BREAK_CODE = re.compile(
    r"</?(?:w:|text:)?(?:br|cr|p|li|tab|line-?break)\b|\\(?:[nrt]|line|par|tab)\b|^\s+$|&nbsp;", re.IGNORECASE
)


def read_tmx(text: str, languages: tuple[str, str]) -> Units:
    root = parse_xml(text, gettext("it"))
    if name_of(root) != "tmx":
        raise BookError(
            "unknown_format", gettext("it is XML, but not TMX"), gettext("Import a TMX file or a two-column table")
        )
    header = first(root, "header")
    found = [(unit, variants) for unit in descendants(root, "tu") if (variants := _variants(unit))]
    tags = list(dict.fromkeys(tag for _, variants in found for tag, _ in variants))
    codes = list(dict.fromkeys(map(language_code, tags)))
    # Regional variants ("en-GB", "en-US") count as one language, unless the file has no other language.
    by_code = len(codes) > 1
    # A unit may name its own source language, and must if the header says "*all*".
    sources = [(attribute(unit, "srclang") or attribute(header, "srclang")).lower() for unit, _ in found]
    declared = next((tag for tag, _ in Counter(sources).most_common() if tag != "*all*"), "")
    wanted = _choose_languages(codes if by_code else tags, declared, languages, by_code=by_code)
    units = []
    for number, (unit, variants) in enumerate(found, 1):
        # Of two regional variants, the one that is named as the source comes first.
        variants.sort(key=lambda variant: variant[0] != sources[number - 1])
        keyed = [(language_code(tag) if by_code else tag, segment) for tag, segment in variants]
        source, target = (_pop_segment(keyed, key) for key in wanted)
        units.append(
            Unit(
                source,
                target,
                read_confidence(_property(unit, "x-confidence"), gettext("unit %(number)s") % {"number": number}),
            )
        )
    named = languages[0] or language_code(wanted[0]), languages[1] or language_code(wanted[1])
    return Units(units, named, _property(header, "x-title"), _property(header, "x-author"))


def _choose_languages(keys: Sequence[str], declared: str, given: tuple[str, str], *, by_code: bool) -> tuple[str, str]:
    """Choose which of the file's language keys are the original and the translation."""
    if len(keys) < 2:
        return (keys[0], keys[0]) if keys else ("", "")
    listed = ", ".join(key or "und" for key in keys[:20])
    source, target = (language if by_code and language in keys else None for language in given)
    if by_code and "" not in keys and (missing := [each for each in given if each and each not in keys]):
        raise BookError(
            "language",
            gettext("it has no text in %(language)s") % {"language": missing[0]},
            gettext("Choose among %(listed)s") % {"listed": listed},
        )
    if source is None:
        declared = language_code(declared) if by_code else declared
        free = [key for key in keys if key != target]
        source = declared if declared and declared in free else free[0]
    others = [key for key in keys if key != source]
    if target == source or (target is None and len(others) > 1):
        raise BookError(
            "language",
            gettext("it holds these languages: %(listed)s") % {"listed": listed},
            gettext("Choose the two to import"),
        )
    return source, others[0] if target is None else target


def _pop_segment(keyed: list[tuple[str, str]], key: str) -> str:
    """Remove and return the first segment in this language, so that no segment is used for both sides."""
    return next((keyed.pop(index)[1] for index, (each, _) in enumerate(keyed) if each == key), "")


def _variants(unit: Element) -> list[tuple[str, str]]:
    return [
        (attribute(variant, "lang").lower(), "".join(_segment_text(segment)))
        for variant in unit
        if name_of(variant) == "tuv" and (segment := child(variant, "seg")) is not None
    ]


def _segment_text(segment: Element) -> Iterator[str]:
    waiting: list[Element | str] = [segment]
    while waiting:
        part = waiting.pop()
        if isinstance(part, str):
            yield part
        elif name_of(part) in _NATIVE_CODE:
            is_break = part.get("type", "").lower() in _BREAK_TYPES or _BREAK_CODE.search(part.text or "")
            yield " " if is_break else ""
        else:
            yield part.text or ""
            for inner in reversed(part):
                waiting += [inner.tail or "", inner]


def _property(parent: Element | None, kind: str) -> str:
    properties = (each for each in (parent if parent is not None else ()) if name_of(each) == "prop")
    return next((each.text or "" for each in properties if each.get("type") == kind), "")
