"""Detects a dictionary's format, reads it, and orders its entries as (source, target)."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from alignment.dictionaries.dictd import read_dictd
from alignment.dictionaries.files import Decode, check_size, decode_unicode, unpacked
from alignment.dictionaries.languages import is_reversed
from alignment.dictionaries.listing import Article, DictionaryError, RawDictionary
from alignment.dictionaries.lists import read_list
from alignment.dictionaries.stardict import read_stardict
from alignment.dictionaries.tei import read_tei
from alignment.types import Dictionary

_DICTD_SUFFIXES = (".index", ".dict.dz", ".dict")
_STARDICT_SUFFIXES = (".idx", ".idx.gz", ".dict", ".dict.dz", ".syn")
_FORMATS = "Use FreeDict's dictd or TEI files, StarDict, a two-column TSV or CSV file, or hunalign's format."


def read_dictionary(
    path: Path, source_language: str, target_language: str, *, decode: Decode = decode_unicode
) -> Dictionary:
    """Reads a dictionary. For dictd, `path` may be either of the two files, and for StarDict it is the .ifo file.

    `decode` turns bytes into text.
    """
    paths = [path]
    if suffix := next((suffix for suffix in _DICTD_SUFFIXES if path.name.endswith(suffix)), None):
        others = _DICTD_SUFFIXES[1:] if suffix == ".index" else _DICTD_SUFFIXES[:1]
        paths += [each for other in others if (each := path.with_name(path.name[: -len(suffix)] + other)).exists()][:1]
    elif path.suffix == ".ifo":
        paths += filter(Path.exists, (path.with_name(path.stem + other) for other in _STARDICT_SUFFIXES))
    files = {}
    for each in paths:
        try:
            check_size(each.name, each.stat().st_size)
            files[each.name] = each.read_bytes()
        except OSError as error:
            raise DictionaryError(str(each), f"{error.strerror}.") from error
    return parse_dictionary(files, source_language, target_language, decode=decode)


def parse_dictionary(
    files: Mapping[str, bytes], source_language: str, target_language: str, *, decode: Decode = decode_unicode
) -> Dictionary:
    """`files` holds, by name, the file or files of one dictionary. Raises `DictionaryError`."""
    name, listing = _read(unpacked(files), decode)
    if not listing.entries:
        raise DictionaryError(name, f"it holds no pair of words. {_FORMATS}")
    return _pairs(listing, is_reversed(listing, name, source_language, target_language))


def parse_with_articles(
    files: Mapping[str, bytes], source_language: str, target_language: str, decode: Decode
) -> tuple[Dictionary, Iterable[Article], bool]:
    """The word pairs, if the languages differ; the whole entries; and whether their headwords are the target's."""
    name, listing = _read(unpacked(files), decode)
    backwards = is_reversed(listing, name, source_language, target_language)
    return (
        Dictionary(()) if source_language == target_language else _pairs(listing, backwards),
        listing.articles,
        backwards,
    )


def _pairs(listing: RawDictionary, backwards: bool) -> Dictionary:
    dictionary = Dictionary(tuple(dict.fromkeys(listing.entries)))
    return dictionary.reversed() if backwards else dictionary


def _read(files: dict[str, bytes], decode: Decode) -> tuple[str, RawDictionary]:
    if len(descriptions := [name for name in files if name.endswith(".ifo")]) == 1:
        return descriptions[0], read_stardict(descriptions[0], files)
    if not descriptions and (index_name := next((name for name in files if name.endswith(".idx")), None)):
        raise DictionaryError(
            index_name, "it is part of a StarDict dictionary. Its .ifo and .dict.dz files must come with it."
        )
    for name, index in files.items():
        if name.endswith(".index"):
            body = name.removesuffix(".index") + ".dict"
            if body not in files:
                raise DictionaryError(name, f"it is only an index. {body}.dz must come with it.")
            if len(files) == 2:
                return name, read_dictd(name, index, files[body])
    if len(files) != 1:
        raise DictionaryError(", ".join(files) or "No file", "give one dictionary at a time.")
    [(name, content)] = files.items()
    if name.endswith(".dict") and b"00-database" in content[:2000]:
        raise DictionaryError(name, f"it cannot be read without its index. {name[:-5]}.index must come with it.")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise DictionaryError(name, f"it is a workbook, document or ZIP file. {_FORMATS}")
    if content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
        return name, read_tei(name, content)
    return name, read_list(name, decode(content, name))
