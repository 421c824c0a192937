"""Finding a dictionary's languages, and putting the source language in its first column."""

import re

from alignment.dictionaries.listing import DictionaryError, RawDictionary
from alignment.text.language import guess_language

# The languages of FreeDict, which names its files by three-letter codes.
_LANGUAGES = """
af afr afrikaans, ar ara arabic, br bre breton, bg bul bulgarian, ca cat catalan, cs ces czech, cy cym welsh,
da dan danish, de deu german, el ell greek, en eng english, eo epo esperanto, fi fin finnish, fr fra french,
gd gla gaelic, ga gle irish, he heb hebrew, hi hin hindi, hr hrv croatian, hu hun hungarian, id ind indonesian,
is isl icelandic, it ita italian, ja jpn japanese, ko kor korean, ku kur ckb kmr kurdish, la lat latin,
lt lit lithuanian, mk mkd macedonian, mg mlg malagasy, nl nld dutch, nn nno, no nb nob nor norwegian,
oc oci occitan, pl pol polish, pt por portuguese, ro rom ron romanian, ru rus russian, sa san sanskrit,
sk slk slovak, sl slv slovenian, es spa spanish, sr srp serbian, sv swe swedish, sw swh swahili, tr tur turkish,
uk ukr ukrainian, wo wol wolof, zh zho chinese
"""
_CODES = {name: names.split()[0] for names in _LANGUAGES.split(",") for name in names.split()}
_FREEDICT_NAME = re.compile(r"(?:freedict-)?([a-z]{3})-([a-z]{3})\b")
MIN_ENTRIES_TO_DETECT = 20  # entries


def known_code(name: str) -> str:
    """The two-letter code for "fr-CA", "fra" or "French". It is empty for an unknown language."""
    return _CODES.get(re.split("[-_]", name.strip().lower())[0], "")


def languages_in_name(file_name: str) -> tuple[str, str]:
    found = _FREEDICT_NAME.match(file_name.lower())
    first, second = map(known_code, found.groups()) if found else ("", "")
    return (first, second) if first and second else ("", "")


def is_reversed(listing: RawDictionary, name: str, source_language: str, target_language: str) -> bool:
    """Whether the target language comes first. Languages that the file does not name are guessed from its words."""
    wanted = tuple("" if tag == "und" else known_code(tag) or tag for tag in (source_language, target_language))
    if all(listing.languages):
        for backwards, languages in enumerate((listing.languages, listing.languages[::-1])):
            if all(asked in ("", language) for asked, language in zip(wanted, languages, strict=True)):
                return bool(backwards)
        has, needs = (" and ".join(code or "any" for code in pair) for pair in (listing.languages, wanted))
        raise DictionaryError(name, f"it is a dictionary of {has}, not of {needs}. Choose one for these languages.")
    entries = dict.fromkeys(listing.entries)
    if listing.is_directed or len(entries) < MIN_ENTRIES_TO_DETECT:
        return False
    first, second = (guess_language(column) for column in zip(*entries, strict=True))
    as_given, swapped = (first == wanted[0]) + (second == wanted[1]), (first == wanted[1]) + (second == wanted[0])
    return swapped > as_given
