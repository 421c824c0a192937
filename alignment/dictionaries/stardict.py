"""StarDict dictionaries, as KOReader and GoldenDict use them. The libraries that read them are under the GPL."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from lxml import etree, html

from alignment.dictionaries.files import check_size
from alignment.dictionaries.languages import languages_in_name
from alignment.dictionaries.listing import Article, DictionaryError, RawDictionary, all_pairs, phrases_in

_MAGIC = "StarDict's dict ifo file"
# An entry is a run of fields, each with a letter for its type. Capitals are sounds and pictures.
_PLAIN_TYPES, _MARKUP_TYPES, _PRONUNCIATION_TYPES = "mlw", "ghxk", "ty"
_LINE_TAGS = ("br", "p", "div", "li", "dd", "dt", "def", "blockquote", "table", "h1", "h2", "h3", "h4")
_UNWANTED_TAGS = ("script", "style", "k", "rref")  # XDXF's `k` repeats the headword
_SENSE_NUMBER = re.compile(r"^\s*\d{1,2}[.)]\s+")
_TRANSLATED_SENSES = 4  # later lines are mostly examples


def read_stardict(name: str, files: Mapping[str, bytes]) -> RawDictionary:
    stem = name.removesuffix(".ifo")
    if missing := [stem + suffix for suffix in (".idx", ".dict") if stem + suffix not in files]:
        raise DictionaryError(name, f"{' and '.join(missing)} must come with it, compressed or not.")
    first, *lines = files[name].decode("utf-8-sig", errors="replace").splitlines() or [""]
    if first.strip() != _MAGIC:
        raise DictionaryError(name, "it is not a StarDict .ifo file. Download the dictionary again.")
    options = {key.strip(): value.strip() for key, _, value in (line.partition("=") for line in lines)}
    offset_bytes = 8 if options.get("idxoffsetbits") == "64" else 4
    index, body = list(_records(name, files[stem + ".idx"], offset_bytes + 4)), files[stem + ".dict"]
    synonyms = defaultdict(list)
    for word, number in _records(name, files.get(stem + ".syn", b""), 4):
        synonyms[number].append(word)

    # The last four bytes of a record are the entry's size, and those before them its start.
    check_size(name, sum(place & 0xFFFFFFFF for _, place in index))
    articles = []
    for number, (word, place) in enumerate(index):
        start, size = divmod(place, 1 << 32)
        if start + size > len(body):
            raise DictionaryError(name, "the index points past the end of the .dict file. Use files of one edition.")
        fields = _fields(body[start : start + size], options.get("sametypesequence", ""))
        articles.append(_article([word, *synonyms.get(number, ())], fields))
    entries = [
        pair
        for article in articles
        for sense in article.senses[:_TRANSLATED_SENSES]
        for pair in all_pairs(phrases_in("".join(article.headwords[:1])), phrases_in(sense))
    ]
    return RawDictionary(entries, languages_in_name(name), articles=articles)


def _records(name: str, content: bytes, width: int) -> Iterator[tuple[str, int]]:
    """Each is a word, a NUL, and a number of `width` bytes."""
    start = 0
    while start < len(content):
        end = content.find(b"\0", start)
        if end < 0 or end + width >= len(content):
            raise DictionaryError(name, "its index is damaged or cut short. Download it again.")
        yield content[start:end].decode(errors="replace"), int.from_bytes(content[end + 1 : end + 1 + width])
        start = end + 1 + width


def _fields(entry: bytes, types: str) -> Iterator[tuple[str, str]]:
    """If the .ifo lists the types, an entry does not, and its last field simply runs to its end."""
    start, remaining = 0, list(types)
    while start < len(entry) and (remaining or not types):
        kind, start = (remaining.pop(0), start) if types else (chr(entry[start]), start + 1)
        if kind.isupper():
            start += 4 + int.from_bytes(entry[start : start + 4])
        else:
            end = entry.find(b"\0", start)
            end = len(entry) if end < 0 else end
            yield kind, entry[start:end].decode(errors="replace")
            start = end + 1


def _article(headwords: list[str], fields: Iterator[tuple[str, str]]) -> Article:
    pronunciation, lines = "", []
    for kind, text in fields:
        if kind in _PRONUNCIATION_TYPES:
            pronunciation = text
        elif kind in _PLAIN_TYPES:
            lines += text.splitlines()
        elif kind in _MARKUP_TYPES:
            # Line breaks count in Pango and XDXF, but not in HTML.
            lines += _plain_text(text.replace("\n", " ") if kind == "h" else text).splitlines()
    return Article.of(headwords, (_SENSE_NUMBER.sub("", line) for line in lines), pronunciation)


def _plain_text(markup: str) -> str:
    if "<" not in markup and "&" not in markup:
        return markup
    root = html.document_fromstring(f"<div>{markup}</div>".encode(), html.HTMLParser(encoding="utf-8"))
    etree.strip_elements(root, *_UNWANTED_TAGS, etree.Comment, with_tail=False)
    events = etree.iterwalk(root, events=("start", "end"))
    return "".join(
        "\n" * (element.tag in _LINE_TAGS) + ((element.text if event == "start" else element.tail) or "")
        for event, element in events
    )
