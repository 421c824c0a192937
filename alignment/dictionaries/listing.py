"""What every format's reader gives back, and the clean-up that they share."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from alignment.types import AlignmentError

LONGEST_PHRASE = 4  # words; anything longer is a definition or an example
LONGEST_ENTRY = 80  # characters

_REMARK = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|\{[^{}]*\}|（[^（）]*）")
_DEEPEST_REMARK = 3
_ALTERNATIVES = re.compile(r"[;|，、；،؛]|,(?!\d)| / ")
_INVISIBLE = re.compile("[\x00-\x1f\x7f\xad\u200b\u200e\u200f\ufeff]")


class DictionaryError(AlignmentError):
    """The message names the file, the cause and what to do."""

    def __init__(self, name: str, problem: str) -> None:
        super().__init__(name, problem)

    def __str__(self) -> str:
        return ": ".join(self.args)


@dataclass(frozen=True)
class Listing:
    """A file's entries in its own direction."""

    entries: list[tuple[str, str]]
    languages: tuple[str, str] = ("", "")  # where the file names them
    is_directed: bool = False  # whether it says which column is the source


def phrases_in(text: str) -> list[str]:
    """The alternatives in a line such as "cat (animal), tomcat <masc>"."""
    for _ in range(_DEEPEST_REMARK):
        text, remarks = _REMARK.subn(" ", text)
        if not remarks:
            break
    text = unicodedata.normalize("NFC", _INVISIBLE.sub(lambda found: " " * found[0].isspace(), text))
    parts = (part.split() for part in _ALTERNATIVES.split(text))
    phrases = (" ".join(words) for words in parts if 0 < len(words) <= LONGEST_PHRASE)
    return [phrase for phrase in phrases if len(phrase) <= LONGEST_ENTRY and any(map(str.isalnum, phrase))]


def paired(headwords: Iterable[str], translations: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Bounded, so that one damaged entry cannot give millions of pairs."""
    most = 50
    others = list(translations)[:most]
    return ((word, other) for word in list(headwords)[:most] for other in others)
