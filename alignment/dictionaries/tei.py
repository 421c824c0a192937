"""TEI dictionaries, as FreeDict writes them. No DTD or entity is loaded."""

from collections.abc import Iterator
from io import BytesIO

from lxml import etree

from alignment.dictionaries.languages import known_code, languages_in_name
from alignment.dictionaries.listing import Article, DictionaryError, RawDictionary, all_pairs, phrases_in

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_TRANSLATION_TYPES = ("trans", "translation", "translationEquivalent")
_CONTAINERS = ("form", "sense", "hom", "trans")


def read_tei(name: str, content: bytes) -> RawDictionary:
    entries: list[tuple[str, str]] = []
    languages = languages_in_name(name)
    for entry in _entries(name, content):
        parts = list(_parts(entry))
        sides = [[part for is_translation, part in parts if is_translation == side] for side in (False, True)]
        entries += all_pairs(*([phrase for part in side for phrase in phrases_in(_text(part))] for side in sides))
        if all(sides) and not all(languages):
            languages = _language(sides[0][0]), _language(sides[1][0])
    # A translation without a language of its own inherits the headword's.
    languages = languages if languages[0] != languages[1] else ("", "")
    return RawDictionary(entries, languages, articles=map(_article, _entries(name, content)))


def _entries(name: str, content: bytes) -> Iterator[etree._Element]:
    try:
        for _, entry in etree.iterparse(BytesIO(content), tag="{*}entry", resolve_entities=False, no_network=True):
            yield entry
            # Large dictionaries would not fit in memory as a tree.
            entry.clear()
    except etree.XMLSyntaxError as error:
        raise DictionaryError(name, f"line {error.lineno} is not well-formed XML. Download it again.") from error


def _article(entry: etree._Element) -> Article:
    senses = []
    for sense in [*entry.iterfind("{*}sense"), *entry.iterfind("{*}hom/{*}sense")] or [entry]:
        translations = ", ".join(_text(part) for is_translation, part in _parts(sense) if is_translation)
        senses.append(" — ".join(filter(None, [translations, *map(_text, sense.iterfind(".//{*}def"))])))
    headwords = (_text(part) for is_translation, part in _parts(entry) if not is_translation)
    pronunciation, part_of_speech = (entry.findtext(path) or "" for path in ("{*}form/{*}pron", ".//{*}pos"))
    return Article.of(headwords, senses, pronunciation.strip("/"), part_of_speech)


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
