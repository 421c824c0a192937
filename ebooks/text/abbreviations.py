"""Tell a full stop from the dot of an abbreviation, an initial or an ordinal number."""

import re

from ebooks.text.book_usage import BookUsage
from ebooks.text.sentence_rules import Rules
from ebooks.text.word_lists import word_set

# Matched on the reversed text. Vowel signs and points are not `\w`.
_WORD_BEFORE = re.compile(
    r"""(?:[\w\u0300-\u036f\u0591-\u05f4\u064b-\u0670\u0900-\u0963\u0966-\u0dff°'’.]|"(?=[א-ת]))*"""
)
_NUMERAL = re.compile(r"\d{1,3}|[IVXLC]{1,7}")
_TWO_WORDS = re.compile(r"\s(\w+) (\w)")
_SMALL_LETTER_AND_DOT = re.compile(r"(?<!\w)(\w)\.\s$")
_CONSONANTS = re.compile("[BCDFGJ-NP-TV-XZ][bcdfgj-np-tv-xz]{1,3}")
# The Latin letters as Indian scripts and Urdu spell them in initials, and titles.
_SPELT_LETTERS = word_set(
    """ए बी सी डी ई एफ जी एच आई आय जे के एल एम एन ओ पी क्यू आर एस टी यू वी व्ही डब्ल्यू एक्स वाई वाय जेड
    बि सि डि जि पि टि वि यु डा डॉ प्रो पं श्री सौ कु स्व मो तिरु ڈاکٹر اے بی سی ڈی ایف ایچ جے ایل ایم این پی آر ایس ٹی"""
)


def word_before(text: str, stop: int) -> str:
    behind = _WORD_BEFORE.match(text[max(0, stop - 16) : stop][::-1])
    return behind[0][::-1].lstrip("'’.") if behind else ""


def is_spelt_letter(word: str) -> bool:
    """Whether the word is an initial such as ए or கே. Unicode lays out all the Indian scripts like Devanagari."""
    if "\u0900" <= word[:1] < "\u0d80":
        word = "".join(chr(0x900 + ord(letter) % 0x80) for letter in word)
        word = word.replace("ऎ", "ए").replace("ॆ", "े").replace("़", "").removesuffix("्")
        return word in _SPELT_LETTERS or (len(word) == 1 and word.isalpha())
    return word in _SPELT_LETTERS


def is_full_stop(text: str, stop: int, start: int, lead: str, following: str, rules: Rules, usage: BookUsage) -> bool:
    """Whether the dot at offset `stop` ends the sentence that began at `start`.

    `following` is the next word, or empty if that is an initial. `lead` is the space and punctuation before it.
    """
    word = word_before(text, stop)
    if word in rules.titles:
        return False
    if following[:1].isdigit() and word.lower() in rules.before_numbers:
        return False
    if len(word) > 7 and "." not in word:
        return True
    before = text[max(0, stop - len(word) - 12) : stop - len(word)]
    last = word.rpartition(".")[2]
    if last[:1] >= "\u0900" and last[0] < "\u0e00" and not last.isdigit():
        is_short = len(last) <= 3 and usage.has_own_stop
        return not (is_short or is_spelt_letter(last)) or (usage.ends_paragraph(word) and not usage.has_own_stop)

    def starts_sentence() -> bool:
        if following in rules.starters or lead.strip(" \xa0\u202f-"):
            return True
        # "P. S." and "B." open a sentence, and are too short to be one.
        return stop - start > 5 and usage.opens_sentences(following)

    def may_start_sentence() -> bool:
        if starts_sentence():
            return True
        words = _TWO_WORDS.match(text, stop + 1)
        is_long_name = words and words[2].isupper()
        return following[:1].isupper() and not is_long_name and not usage.is_name(following)

    if _NUMERAL.fullmatch(word):
        if stop - len(word) == start:
            return False
        if rules.ordinal_stop and (len(word) < 3 or not word.isdigit()):
            # Only names and German nouns have a capital after an ordinal.
            follows_name = "".join(before.split()[-1:]).istitle()  # "Karel IV."
            is_open = (
                (word.isdigit() or follows_name)
                and not rules.capital_nouns
                and not before.lower().endswith((" den ", " d. "))
            )
            return may_start_sentence() if is_open else starts_sentence()
    if word == "I" and "The" in rules.starters and following:
        # "said I." ends a sentence; "Mr. I. Newton" does not.
        return not text[max(0, stop - 4) : stop].endswith(". I") or starts_sentence()
    if last != word and word[-1:].isalpha() and len(last) <= 2 and ".." not in word:
        return may_start_sentence() if word.islower() and not word.isascii() else starts_sentence()
    if len(word) == 1 and word not in rules.one_letter_words and (word.lower() != word.upper() or "א" <= word <= "ي"):
        # A small letter closes a phrase if it follows a number ("1900 г.") or another one ("и т. д.").
        pair = _SMALL_LETTER_AND_DOT.search(before)
        closes_phrase = (pair and pair[1].islower() and f"{pair[1]}.{word}" not in rules.titles) or before.rstrip()[
            -1:
        ].isdigit()
        return (
            may_start_sentence() if word.islower() and closes_phrase and not rules.capital_nouns else starts_sentence()
        )
    if usage.is_abbreviation(word) or (_CONSONANTS.fullmatch(word) and stop - len(word) > start):
        return starts_sentence()
    return True
