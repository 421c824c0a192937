"""The result of every format's reader, and the text clean-up that the readers share."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from alignment.types import AlignmentError

MAX_PHRASE_WORDS = 4  # words; anything longer is a definition or an example
MAX_PHRASE_CHARACTERS = 80
MAX_ALTERNATIVES = 50  # on each side of an entry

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


@dataclass(frozen=True)
class RawDictionary:
    """A file's entries, in the file's column order."""

    entries: list[tuple[str, str]]
    languages: tuple[str, str] = ("", "")  # where the file names them
    is_directed: bool = False  # whether it says which column is the source


def phrases_in(text: str) -> list[str]:
    """The alternatives in a line such as "cat (animal), tomcat <masc>"."""
    for _ in range(_MAX_BRACKET_DEPTH):
        text, remarks = _REMARK.subn(" ", text)
        if not remarks:
            break
    text = unicodedata.normalize("NFC", _INVISIBLE.sub(lambda found: " " * found[0].isspace(), text))
    parts = (part.split() for part in _ALTERNATIVES.split(text))
    phrases = (" ".join(words) for words in parts if 0 < len(words) <= MAX_PHRASE_WORDS)
    return [phrase for phrase in phrases if len(phrase) <= MAX_PHRASE_CHARACTERS and any(map(str.isalnum, phrase))]


def all_pairs(headwords: Iterable[str], translations: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each headword with each translation. Both are limited, so a damaged entry cannot give millions of pairs."""
    others = list(translations)[:MAX_ALTERNATIVES]
    return ((word, other) for word in list(headwords)[:MAX_ALTERNATIVES] for other in others)
