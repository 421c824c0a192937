import pytest
from hypothesis import given, settings, strategies as st

from reader.library.folding import fold


@pytest.mark.parametrize(
    ("text", "typed"),
    [
        ("L’Été du Cœur", "l'ete du coeur"),
        ("Straße", "STRASSE"),
        ("ΟΔΌΣ", "οδος"),
        ("Ёлка", "елка"),
        ("שָׁלוֹם", "שלום"),
        ("كِتَاب", "كتاب"),
        ("紅樓夢裏說的話", "红楼梦里说的话"),
        ("ＡＢＣ\u00a0ﬁn", "abc fin"),
        ("wei\u00adter\0", "weiter"),
    ],
)
def test_what_a_reader_types_matches_what_is_printed(text, typed):
    assert fold(text) == fold(typed)


@pytest.mark.parametrize(("one", "other"), [("かき", "かぎ"), ("कल", "कुल"), ("하", "한")])
def test_marks_that_make_another_word_are_kept(one, other):
    assert fold(one) != fold(other)


@settings(derandomize=True, deadline=None)
@given(st.text())
def test_folding_goes_a_character_at_a_time(text):
    assert fold(text) == "".join(map(fold, text))
