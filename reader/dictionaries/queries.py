"""Finds the dictionaries for a pair of languages, and what they say of a word."""

from collections.abc import Sequence
from dataclasses import dataclass

import alignment as engine
from alignment.text.tokens import normalise
from reader.dictionaries.models import Dictionary, Shard
from reader.dictionaries.shards import articles_in, number_of

MAX_DEFINITIONS = 12


@dataclass(frozen=True, slots=True)
class Definition:
    dictionary: str
    language: str  # of the senses
    headword: str
    senses: list[str]
    pronunciation: str
    part_of_speech: str


def definitions(words: Sequence[str], language: str, preferred: str) -> list[Definition]:
    """The entries for any of these forms of a word. Senses in the `preferred` language come first, then its own."""
    keys = list(dict.fromkeys(normalise(word, language) for word in words))
    shards = Shard.objects.filter(language=language, number__in=list(map(number_of, keys))).order_by("dictionary")
    found = []
    for shard in shards.select_related("dictionary").defer("dictionary__packed"):
        dictionary = shard.dictionary
        other = dictionary.target_language if dictionary.source_language == language else dictionary.source_language
        for place, key in enumerate(keys):
            for [headword], *rest in articles_in(shard.content, key) if number_of(key) == shard.number else ():
                # In German, "Essen" and "essen" are different words.
                rank = (
                    other != preferred,
                    other != language,
                    dictionary.headword_language != language,
                    headword not in words,
                    place,
                )
                found.append((rank, Definition(dictionary.name, other, headword, *rest)))  # type: ignore[arg-type]
    return [definition for _, definition in sorted(found, key=lambda each: each[0])[:MAX_DEFINITIONS]]


def dictionary_for(source_language: str, target_language: str) -> engine.Dictionary | None:
    """Every dictionary of these two languages as one, whichever way round it was uploaded."""
    forward = Dictionary.objects.filter(source_language=source_language, target_language=target_language)
    backward = Dictionary.objects.filter(source_language=target_language, target_language=source_language)
    parts = [*(row.unpack() for row in forward), *(row.unpack().reversed() for row in backward)]
    entries = tuple(dict.fromkeys(entry for part in parts for entry in part.entries))
    return engine.Dictionary(entries) if entries else None
