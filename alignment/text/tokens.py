"""Words in any script, and their normal forms and stems."""

import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import regex
import Stemmer

from alignment.text import japanese
from alignment.text.pieces import word_pieces

_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ー\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
# Apostrophes and hyphens always separate, so that "don't" and a corpus's "don 't" give the same words.
WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}]*")
UNSPACED = regex.compile(f"[{_UNSPACED}]")
_SCRIPT_RUN = regex.compile(
    rf"(?P<han>\p{{Han}}+)|[\p{{Katakana}}ー]+|(?P<pieces>\p{{Hiragana}}+|[\p{{Thai}}\p{{Lao}}\p{{Khmer}}\p{{Myanmar}}]+)|[^{_UNSPACED}]+"
)
_JAPANESE_RUN = regex.compile(
    r"(?P<japanese>[\p{Han}\p{Hiragana}\p{Katakana}ー]+)|[^\p{Han}\p{Hiragana}\p{Katakana}ー]+"
)
# Hebrew and Arabic vowel points, and the stretching stroke, are optional spelling.
_OPTIONAL_MARKS = regex.compile("[\u0591-\u05c7\u064b-\u065f\u0670\u0640]")
_INSIDE_SYLLABLE = regex.compile(r" (?=[ぁぃぅぇぉっゃゅょん\p{M}])|(?<=っ) ")
_PREFIX_STEM = 6


def word_spans(sentence: str, language: str) -> list[tuple[int, int]]:
    """Where each word stands; scripts without spaces are segmented."""
    if not UNSPACED.search(sentence):
        return [match.span() for match in WORD.finditer(sentence)]
    spans = []
    for match in WORD.finditer(sentence):
        for run in (_JAPANESE_RUN if language == "ja" else _SCRIPT_RUN).finditer(sentence, *match.span()):
            start = run.start()
            for length in _word_lengths(run[0], run.lastgroup):
                spans.append((start, start + length))
                start += length
    return spans


def _word_lengths(run: str, kind: str | None) -> list[int]:
    if kind == "japanese":
        words = [word.text for word in japanese.analyse(run)]
    elif kind == "han":
        import rjieba

        words = rjieba.cut("".join(map(_simplified, run)))
    elif kind == "pieces":
        pieces = " ".join(word_pieces().encode(run, out_type=str)).replace("▁", "")
        words = _INSIDE_SYLLABLE.sub("", pieces).split()
    else:
        words = [run]
    lengths = [len(word) for word in words if word]
    return lengths if sum(lengths) == len(run) else [len(run)]


@cache
def _simplifier() -> Any:
    from opencc import OpenCC

    return OpenCC("t2s")


@lru_cache(maxsize=1 << 16)
def _simplified(character: str) -> str:
    simple: str = _simplifier().convert(character)
    return simple if len(simple) == 1 else character


def normalise(word: str, language: str) -> str:
    """One spelling for a word: lower case, composed, and simplified characters for Chinese."""
    if word.isascii():
        return word.lower()
    word = unicodedata.normalize("NFKC", word).replace("İ", "i").lower()
    if language != "ja" and UNSPACED.search(word):
        return "".join(map(_simplified, word))
    return _OPTIONAL_MARKS.sub("", word)


def has_stemmer(language: str) -> bool:
    try:
        Stemmer.Stemmer(language, 0)
    except (KeyError, UnicodeError):
        return language == "ja"
    return True


def stems(words: Sequence[str], language: str) -> list[str]:
    """Snowball stems of normalised words, or their first letters for a language that Snowball lacks."""
    if language == "ja":
        return [japanese.lemma(word) for word in words]
    if not has_stemmer(language):
        return [word[:_PREFIX_STEM] for word in words]
    stemmed = Stemmer.Stemmer(language, 0).stemWords(words)
    return [stem or word for stem, word in zip(stemmed, words, strict=True)]
