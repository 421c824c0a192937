"""What a sentence's punctuation says, in any script and however it is spaced."""

import re
from enum import IntEnum
from functools import lru_cache

import regex


class Trait(IntEnum):
    """Columns of `Bitext.traits`."""

    QUESTION = 0
    EXCLAMATION = 1
    TRAILS_OFF = 2
    WEAK_END = 3  # a colon, semicolon, comma or dash
    NO_END = 4
    OPENS_SPEECH = 5
    CLOSES_SPEECH = 6
    LOWER_START = 7
    QUOTES = 8
    BRACKETS = 9
    NOISE = 10  # the share of its characters that are digits or symbols
    PARAGRAPH = 11
    BROKEN_END = 12  # after an initial, an abbreviation or a number, or with a bracket still open
    BROKEN_START = 13  # with a closing mark or a digit
    CAPITALS = 14  # throughout, as in a heading
    ENCLOSED = 15  # in brackets, as a note is


class Pause(IntEnum):
    NONE = 0
    COMMA = 1
    STRONG = 2


_CLOSERS = "\"'’”“»«›‹」』)）]】_* \u00a0\u202f"
_QUOTE_MARKS = '"“”„«»‹›「」『』'
_SPEECH_OPENERS = (*_QUOTE_MARKS, *"'‘‚—–―-")
_FULL_STOPS = tuple(".。．।॥։۔።!！?？؟\u037e…")
_QUESTION_MARKS = frozenset("?？؟\u037e")
_WEAK_ENDS = tuple(":;,：；，、،؛—–―-")
_STRONG_PAUSE = regex.compile(r"[:;：；؛.。．!！?？؟…—―()（）]|--|\s[–-]\s")
_COMMA = regex.compile(f"[,，、،{_QUOTE_MARKS}]")
_QUOTE = re.compile(f"[{_QUOTE_MARKS}]")
_BRACKET = re.compile(r"[(\[（【]")
_NOISE = regex.compile(r"[\p{N}\p{S}/\\*#@]")
_ABBREVIATION = regex.compile(r"(?:\b\p{Lu}\p{Ll}?|\d) ?\.$")
_CONTINUATIONS = tuple(")],;:.!?”")
_PLAIN = re.compile(r"[A-Za-zÀ-ÖØ-öø-ɏА-я ,.]+")  # taken out first, since testing Unicode properties is slow
_LETTER = regex.compile(r"\p{L}")


def pause_in(gap: str) -> Pause:
    """How strongly the text between two words separates them."""
    if _STRONG_PAUSE.search(gap):
        return Pause.STRONG
    return Pause.COMMA if _COMMA.search(gap) else Pause.NONE


def traits_of(sentence: str, starts_paragraph: bool) -> tuple[float, ...]:
    """In the order of `Trait`."""
    sentence = sentence.strip()
    bare = sentence.rstrip(_CLOSERS)
    ending = bare[-8:].replace(" ", "")[-3:]
    first = sentence[:1]
    letter = first if first.isalpha() else (found := _LETTER.search(sentence)) and found[0]
    weak = bare.endswith(_WEAK_ENDS)
    marks = _PLAIN.sub("", sentence)
    quotes, has_bracket, noise = _count_marks(marks)
    return (
        not _QUESTION_MARKS.isdisjoint(ending),
        "!" in ending or "！" in ending,
        ending == "..." or "…" in ending,
        weak,
        not weak and not bare.endswith(_FULL_STOPS),
        sentence.startswith(_SPEECH_OPENERS),
        bool(sentence[len(bare) :].strip(")）]】_* ")),
        bool(letter and letter.islower()),
        quotes,
        has_bracket,
        noise / (len(sentence) + 1),
        starts_paragraph,
        bool(_ABBREVIATION.search(bare[-8:])) or marks.count("(") > marks.count(")"),
        sentence.startswith(_CONTINUATIONS) or first.isdigit(),
        sentence.isupper() and len(sentence) > 1,
        has_bracket and bool(_BRACKET.match(sentence)),
    )


@lru_cache(maxsize=4096)
def _count_marks(marks: str) -> tuple[int, bool, int]:
    """Quotation marks, whether there is a bracket, and digits or symbols. Most sentences have the same few marks."""
    return min(len(_QUOTE.findall(marks)), 4), bool(_BRACKET.search(marks)), len(_NOISE.findall(marks))
