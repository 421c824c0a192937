import subprocess
import sys

import pytest
from hypothesis import given, settings, strategies as st

from alignment.text.morphology import lemmas, reading
from alignment.text.tokens import word_spans

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("word", "language", "lemma"),
    [
        ("allaient", "fr", "aller"),
        ("Häusern", "de", "Haus"),
        ("шёл", "ru", "идти"),
        ("Went", "en", "go"),
        ("husene", "no", "hus"),
        ("威張って", "ja", "威張る"),
        ("高くない", "ja", "高い"),
        ("Wörter", "und", "Wörter"),
        ("走了", "zh", "走了"),
    ],
)
def test_a_word_has_its_dictionary_form(word, language, lemma):
    assert lemmas([word], language) == [lemma]


@pytest.mark.parametrize(
    ("word", "language", "read"),
    [("威張って", "ja", "いばって"), ("おやじ", "ja", ""), ("銀行", "zh", "yín háng"), ("chat", "fr", "")],
)
def test_only_words_with_han_characters_have_a_reading(word, language, read):
    assert reading(word, language) == read


def test_japanese_words_keep_their_endings_and_not_their_particles():
    sentence = "おやじは港でコーヒーを飲まないで、1日中威張っていた。"
    words = [sentence[start:stop] for start, stop in word_spans(sentence, "ja")]
    assert {"おやじ", "は", "港", "コーヒー", "を", "飲まないで", "1", "威張って", "いた"} <= set(words)


@settings(deadline=None, max_examples=60)
@given(st.text("あ漢ーッ々𠮷\u3099\0 a1\ud800", max_size=12), st.sampled_from(["ja", "zh"]))
def test_any_text_is_analysed(text, language):
    words = [text[start:stop] for start, stop in word_spans(text, language)]
    assert all(words) and all(lemmas(words, language))
    assert all(isinstance(reading(word, language), str) for word in words)


def test_no_language_data_is_loaded_for_other_languages():
    check = "from alignment.text.morphology import *; import sys; lemmas(['went'], 'en'); reading('went', 'en');"
    check += "print({'fugashi', 'pypinyin', 'rjieba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", check], text=True) == "set()\n"
