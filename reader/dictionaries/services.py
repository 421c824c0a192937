"""Stores an uploaded dictionary."""

import hashlib
from collections.abc import Mapping

import ebooks
from alignment.dictionaries import DictionaryError, parse_dictionary
from reader.dictionaries.models import NAME_LENGTH, Dictionary
from reader.errors import Refused


def add_dictionary(files: Mapping[str, bytes], source_language: str, target_language: str) -> Dictionary:
    if source_language == target_language:
        raise Refused("same_language", "Choose two different languages.")
    try:
        words = parse_dictionary(files, source_language, target_language, decode=ebooks.decode_text)
    except (DictionaryError, ebooks.BookError) as error:
        raise Refused("bad_dictionary", str(error)) from error
    packed = Dictionary.pack(words)
    dictionary, is_new = Dictionary.objects.get_or_create(
        digest=hashlib.sha256(f"{source_language} {target_language} ".encode() + packed).hexdigest(),
        defaults={
            "name": min(files)[:NAME_LENGTH],
            "source_language": source_language,
            "target_language": target_language,
            "size": len(words.entries),
            "packed": packed,
        },
    )
    if not is_new:
        raise Refused("duplicate_dictionary", f"This dictionary is already here, as “{dictionary}”.")
    return dictionary
