"""TEI dictionaries, as FreeDict writes them. No DTD or entity is loaded."""

from collections.abc import Iterator
from io import BytesIO

from lxml import etree

from alignment.dictionaries.languages import known_code, languages_in_name
from alignment.dictionaries.listing import DictionaryError, RawDictionary, all_pairs, phrases_in

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_TRANSLATION_TYPES = ("trans", "translation", "translationEquivalent")
_CONTAINERS = ("form", "sense", "hom", "trans")


def read_tei(name: str, content: bytes) -> RawDictionary:
    entries: list[tuple[str, str]] = []
    languages = languages_in_name(name)
    reader = etree.iterparse(BytesIO(content), tag="{*}entry", resolve_entities=False, no_network=True)
    try:
        for _, entry in reader:
            parts = list(_parts(entry))
            sides = [[part for is_translation, part in parts if is_translation == side] for side in (False, True)]
            entries += all_pairs(*([phrase for part in side for phrase in phrases_in(_text(part))] for side in sides))
            if all(sides) and not all(languages):
                languages = _language(sides[0][0]), _language(sides[1][0])
            # Large dictionaries would not fit in memory as a tree.
            entry.clear()
    except etree.XMLSyntaxError as error:
        raise DictionaryError(name, f"line {error.lineno} is not well-formed XML. Download it again.") from error
    # A translation without a language of its own inherits the headword's.
    return RawDictionary(entries, languages if languages[0] != languages[1] else ("", ""))


def _parts(element: etree._Element) -> Iterator[tuple[bool, etree._Element]]:
    """Yields (is a translation, element) for headwords and translations, skipping examples and related entries."""
    for child in element.iterchildren("{*}*"):
        tag = etree.QName(child).localname
        if tag in ("orth", "tr"):
            yield tag == "tr", child
        elif tag == "cit" and child.get("type") in _TRANSLATION_TYPES:
            yield from ((True, word) for word in (*child.iterchildren("{*}quote"), *child.findall("{*}form/{*}orth")))
        elif tag in _CONTAINERS:
            yield from _parts(child)


def _text(element: etree._Element) -> str:
    return etree.tostring(element, method="text", encoding="unicode", with_tail=False)


def _language(element: etree._Element) -> str:
    tags = (each.get(_LANGUAGE) for each in (element, *element.iterancestors()))
    return known_code(next(filter(None, tags), ""))
