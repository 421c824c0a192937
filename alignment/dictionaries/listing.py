"""The result of every format's reader, and the text clean-up that the readers share."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from alignment.types import AlignmentError

MAX_PHRASE_WORDS = 4  # words; anything longer is a definition or an example
MAX_PHRASE_CHARACTERS = 80
MAX_ALTERNATIVES = 50  # on each side of an entry
MAX_SENSES, MAX_SENSE_CHARACTERS = 30, 500

_REMARK = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|\{[^{}]*\}|（[^（）]*）")
_MAX_BRACKET_DEPTH = 3
_ALTERNATIVES = re.compile(r"[;|，、；،؛]|,(?!\d)| / ")
_INVISIBLE = re.compile("[\x00-\x1f\x7f\xad\u200b\u200e\u200f\ufeff]")


class DictionaryError(AlignmentError):
    """The message names the file, the cause and what to do."""

    def __init__(self, name: str, problem: str) -> None:
        super().__init__(name, problem)

    def __str__(self) -> str:
        return ": ".join(self.args)


class Article(NamedTuple):
    """A whole entry, as plain text for a reader."""

    headwords: list[str]  # the first is shown
    senses: list[str]
    pronunciation: str = ""
    part_of_speech: str = ""

    @classmethod
    def of(
        cls, headwords: Iterable[str], senses: Iterable[str], pronunciation: str = "", part_of_speech: str = ""
    ) -> "Article":
        def lines(texts: Iterable[str], count: int) -> list[str]:
            return list(dict.fromkeys(islice(filter(None, map(_one_line, texts)), count)))

        words = lines(headwords, MAX_ALTERNATIVES)
        return cls(words, lines(senses, MAX_SENSES), _one_line(pronunciation), _one_line(part_of_speech))


@dataclass(frozen=True)
class RawDictionary:
    """A file's entries, in the file's column order."""

    entries: list[tuple[str, str]]
    languages: tuple[str, str] = ("", "")  # where the file names them
    is_directed: bool = False  # whether it says which column is the source
    articles: Iterable[Article] = ()  # may be read only once, and only when they are wanted


def phrases_in(text: str) -> list[str]:
    """The alternatives in a line such as "cat (animal), tomcat <masc>"."""
    for _ in range(_MAX_BRACKET_DEPTH):
        text, remarks = _REMARK.subn(" ", text)
        if not remarks:
            break
    parts = (part.split() for part in _ALTERNATIVES.split(_visible(text)))
    phrases = (" ".join(words) for words in parts if 0 < len(words) <= MAX_PHRASE_WORDS)
    return [phrase for phrase in phrases if len(phrase) <= MAX_PHRASE_CHARACTERS and any(map(str.isalnum, phrase))]


def all_pairs(headwords: Iterable[str], translations: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each headword with each translation. Both are limited, so a damaged entry cannot give millions of pairs."""
    others = list(translations)[:MAX_ALTERNATIVES]
    return ((word, other) for word in list(headwords)[:MAX_ALTERNATIVES] for other in others)


def articles_of_pairs(pairs: Iterable[tuple[str, str]]) -> Iterator[Article]:
    """An entry for each first word, with all its translations."""
    translations = defaultdict(list)
    for word, translation in pairs:
        translations[word].append(translation)
    return (Article([word], [", ".join(found[:MAX_SENSES])]) for word, found in translations.items())


def _visible(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub(lambda found: " " * found[0].isspace(), text))


def _one_line(text: str) -> str:
    line = " ".join(_visible(text).split())
    return line if len(line) <= MAX_SENSE_CHARACTERS else line[:MAX_SENSE_CHARACTERS] + "…"
