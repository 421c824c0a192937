"""What a sentence's punctuation says, in any script and however it is spaced."""

import re
from enum import IntEnum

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
_WEAK_ENDS = tuple(":;,：；，、،؛—–―-")
_STRONG_PAUSE = regex.compile(r"[:;：；؛.。．!！?？؟…—―()（）]|--|\s[–-]\s")
_COMMA = regex.compile(f"[,，、،{_QUOTE_MARKS}]")
_QUOTE = re.compile(f"[{_QUOTE_MARKS}]")
_BRACKET = re.compile(r"[(\[（【]")
_NOISE = regex.compile(r"[\p{N}\p{S}/\\*#@]")
_ABBREVIATION = regex.compile(r"(?:\b\p{Lu}\p{Ll}?|\d) ?\.$")
_CONTINUATIONS = tuple(")],;:.!?”")
_PLAIN = re.compile(r"[A-Za-z ,.]+")  # taken out first, since testing Unicode properties is slow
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
    letter = _LETTER.search(sentence)
    weak = bare.endswith(_WEAK_ENDS)
    return (
        any(mark in ending for mark in "?？؟\u037e"),
        "!" in ending or "！" in ending,
        ending == "..." or "…" in ending,
        weak,
        not weak and not bare.endswith(_FULL_STOPS),
        sentence.startswith(_SPEECH_OPENERS),
        bool(sentence[len(bare) :].strip(")）]】_* ")),
        bool(letter and letter[0].islower()),
        min(len(_QUOTE.findall(sentence)), 4),
        bool(_BRACKET.search(sentence)),
        len(_NOISE.findall(_PLAIN.sub("", sentence))) / (len(sentence) + 1),
        starts_paragraph,
        bool(_ABBREVIATION.search(bare[-8:])) or sentence.count("(") > sentence.count(")"),
        sentence.startswith(_CONTINUATIONS) or sentence[:1].isdigit(),
        sentence.isupper() and len(sentence) > 1,
        bool(_BRACKET.match(sentence)),
    )
