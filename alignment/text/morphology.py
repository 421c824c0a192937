"""Words as a learner looks them up: their dictionary form, and how they are read. Each library loads on first use."""

from collections.abc import Sequence
from functools import cache

import regex

from alignment.text import japanese
from alignment.text.pieces import MAX_WORD_LENGTH
from alignment.text.tokens import normalise

_HAN = regex.compile(r"\p{Han}")
_SIMPLEMMA_CODES = {"no": "nb", "hr": "hbs", "sr": "hbs", "bs": "hbs", "sh": "hbs", "fil": "tl"}


def lemmas(words: Sequence[str], language: str) -> list[str]:
    """The dictionary form of each word, judged without its sentence. Where none is known, it is the word itself."""
    if language == "ja":
        return [japanese.lemma(word) for word in words]
    code = _SIMPLEMMA_CODES.get(language, language)
    if not _has_lemmas(code):
        return list(words)
    return [_lemmatise(word, code) if 0 < len(word) <= MAX_WORD_LENGTH else word for word in words]


def reading(word: str, language: str) -> str:
    """Hiragana for a Japanese word with kanji, pinyin for a Chinese word, and otherwise nothing."""
    if not _HAN.search(word):
        return ""
    if language == "ja":
        kana = japanese.reading(word)
        return "" if _HAN.search(kana) else kana
    if language == "zh":
        from pypinyin import Style, lazy_pinyin

        # Its table of phrases, which chooses between a character's readings, is in simplified characters.
        return " ".join(lazy_pinyin(normalise(word, language), style=Style.TONE))
    return ""


def _lemmatise(word: str, code: str) -> str:
    import simplemma

    # The usual table takes up to 190 MB a language in every process; this one takes 20.
    return simplemma.lemmatize(word, code, low_memory=True)


@cache
def _has_lemmas(code: str) -> bool:
    try:
        _lemmatise("a", code)
    except ValueError:
        return False
    return True
