"""Finds the dictionaries for a pair of languages."""

import alignment as engine
from reader.dictionaries.models import Dictionary


def dictionary_for(source_language: str, target_language: str) -> engine.Dictionary | None:
    """Every dictionary of these two languages as one, whichever way round it was uploaded."""
    forward = Dictionary.objects.filter(source_language=source_language, target_language=target_language)
    backward = Dictionary.objects.filter(source_language=target_language, target_language=source_language)
    parts = [*(row.unpack() for row in forward), *(row.unpack().reversed() for row in backward)]
    entries = tuple(dict.fromkeys(entry for part in parts for entry in part.entries))
    return engine.Dictionary(entries) if entries else None
