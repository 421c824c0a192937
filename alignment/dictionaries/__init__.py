"""Reads bilingual dictionaries: FreeDict (dictd and TEI), StarDict, two-column tables and hunalign's lists."""

from alignment.dictionaries.files import MAX_DICTIONARY_BYTES
from alignment.dictionaries.listing import DictionaryError
from alignment.dictionaries.reading import parse_dictionary, read_dictionary

__all__ = ["MAX_DICTIONARY_BYTES", "DictionaryError", "parse_dictionary", "read_dictionary"]
