"""Text as search compares it: without case, accents or typographic variants, the same on every database."""

import re
import unicodedata
from functools import lru_cache

from alignment.text.tokens import normalise

# Latin, Greek and Cyrillic accents, Hebrew points and Arabic vowels. In other scripts, marks change the word.
OPTIONAL_MARKS = re.compile("[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0640\u064b-\u065f\u0670]")
HAN = re.compile("[\u3400-\u9fff\U00020000-\U0003ffff]")
PLAIN = str.maketrans(
    {"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ı": "i", "‐": "-"}
    | dict.fromkeys("’‘ʼ", "'")
    | dict.fromkeys("“”„", '"')
)


def fold(text: str) -> str:
    """Folds each character alone, so that a match can be traced back to its place in the text."""
    if text.isascii() and text.isprintable():
        return text.lower()
    return "".join(fold_each(text))


def fold_each(text: str) -> list[str]:
    """What each character folds to, which may be nothing or several."""
    return list(map(_fold_character, text))


@lru_cache(maxsize=32768)
def _fold_character(character: str) -> str:
    if character.isspace():
        return " "
    if unicodedata.category(character) in {"Cc", "Cf", "Cs"}:
        return ""
    bare = OPTIONAL_MARKS.sub("", unicodedata.normalize("NFKD", character).casefold())
    # Traditional characters become simplified ones, since several traditional ones can share a simplified form.
    bare = HAN.sub(lambda han: normalise(han[0], "zh"), bare)
    return unicodedata.normalize("NFC", bare).translate(PLAIN)
