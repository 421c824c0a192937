"""All that is known of the word at a place. The word card, the API and Anki cards are made from this."""

from dataclasses import dataclass
from urllib.parse import quote

from django.db.models import Count

from alignment.text.morphology import lemmas, reading
from reader.dictionaries.queries import Definition, definitions
from reader.library.areas import other_side
from reader.library.models import Alignment, Edition, Side
from reader.words.examples import Example, examples_of
from reader.words.glossary import Entry, entry_for
from reader.words.saved_words import Word, word_at

PRELOADED_LANGUAGES = 6


@dataclass(frozen=True, slots=True)
class Lookup:
    word: Word
    lemma: str
    reading: str  # kana or pinyin
    example: Example
    entry: Entry
    definitions: list[Definition]


def load_common_languages() -> None:
    """Loading a language's dictionary forms holds up a web process for half a second, so do it at the start."""
    counted = Edition.objects.values("language").annotate(count=Count("pk")).order_by("-count")
    for row in counted[:PRELOADED_LANGUAGES]:
        lemmas(["a"], row["language"])


def look_up(alignment: Alignment, side: Side, position: int) -> Lookup:
    word, language = word_at(alignment, side, position), alignment.edition(side).language
    [example], [lemma] = examples_of(alignment, side, [word.positions]), lemmas([word.text], language)
    entry = entry_for(alignment, side, word.text)
    return Lookup(word, lemma, reading(word.text, language), example, entry, definitions_of(alignment, side, word.text))


def definitions_of(alignment: Alignment, side: Side, word: str) -> list[Definition]:
    language, other_language = (alignment.edition(each).language for each in (side, other_side(side)))
    return definitions([*lemmas([word], language), word], language, other_language)


def wiktionary_url(word: str) -> str:
    return f"https://en.wiktionary.org/wiki/{quote(word, safe='')}"
