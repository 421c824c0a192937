"""Japanese words, by MeCab with the IPA dictionary. It is loaded when the first Japanese text is seen."""

import threading
from functools import cache
from typing import Any, NamedTuple

# Columns of the IPA dictionary. A word that it lacks has only the first seven, and "*" for its dictionary form.
PART_OF_SPEECH, SUBCLASS, DICTIONARY_FORM, READING = 0, 1, 6, 7
VERB, ADJECTIVE, AUXILIARY, CONJUNCTIVE, SUFFIX = "動詞", "形容詞", "助動詞", "接続助詞", "接尾"
INFLECTING_PARTICLES = frozenset({"て", "で", "ば", "ちゃ", "じゃ"})
_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}

_lock = threading.Lock()  # a tagger reuses its results' memory, so two threads cannot share it


class JapaneseWord(NamedTuple):
    text: str
    lemma: str
    reading: str  # in hiragana


def analyse(text: str) -> list[JapaneseWord]:
    """The words of a run of letters. A verb or adjective keeps its endings: 威張って, 読まない."""
    with _lock:
        morphemes = [(node.surface, node.feature) for node in _tagger()(text)]
    words: list[JapaneseWord] = []
    inflects = False
    for surface, features in morphemes:
        reading = (features[READING] if len(features) > READING else surface).translate(_TO_HIRAGANA)
        part, subclass = features[PART_OF_SPEECH], features[SUBCLASS]
        is_particle = subclass == CONJUNCTIVE and surface in INFLECTING_PARTICLES
        if inflects and (is_particle or part == AUXILIARY or (part, subclass) == (VERB, SUFFIX)):
            words[-1] = JapaneseWord(words[-1].text + surface, words[-1].lemma, words[-1].reading + reading)
            inflects = not is_particle
        else:
            lemma = features[DICTIONARY_FORM]
            words.append(JapaneseWord(surface, surface if lemma == "*" else lemma, reading))
            inflects = part in (VERB, ADJECTIVE, AUXILIARY)
    return words


def lemma(word: str) -> str:
    """Out of its sentence a word may fall into parts, of which only the last is inflected."""
    parts = analyse(word)
    return "".join([*(part.text for part in parts[:-1]), parts[-1].lemma]) if parts else word


def reading(word: str) -> str:
    return "".join(part.reading for part in analyse(word))


@cache
def _tagger() -> Any:
    import fugashi
    import ipadic

    return fugashi.GenericTagger(ipadic.MECAB_ARGS)
