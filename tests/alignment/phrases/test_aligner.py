from random import Random

import pytest
from hypothesis import given, settings, strategies as st

from alignment import AlignmentError, align_phrases
from tests.alignment.phrases.invented import book, clause, pair, sentence, texts_of

UNKNOWN = "xx", "yy"
A, B, C, D = (clause(Random(seed)) for seed in range(4))
CASES = {
    "plain": [pair([A, B, C])],
    "no commas": [pair([A, B, C], comma=False)],
    "short": [pair([clause(Random(9), 1), clause(Random(8), 1)])],
    "swapped": [(sentence([A, B, C], 0), sentence([A, C, B], 1))],
    "omitted": [(sentence([A, B, C], 0), sentence([A, C], 1))],
    "added": [(sentence([A, B], 0), sentence([A, B, D], 1))],
    "mingled": [(sentence([A, B], 0), " ".join(sum(zip(A[1].split(), B[1].split(), strict=True), ())))],
    "stray forward": [(sentence([A, B], 0), sentence([A], 1)), (sentence([C], 0), sentence([B, C], 1))],
    "stray back": [(sentence([A], 0), sentence([A, D], 1)), (sentence([D, C], 0), sentence([C], 1))],
    "stray sentence": [(sentence([C, D], 0), sentence([C], 1)), ("", sentence([D], 1))],
    "apart": [(sentence([A, B], 0), sentence([A], 1)), ("", ""), (sentence([C], 0), sentence([B, C], 1))],
}


@pytest.fixture(scope="module")
def found():
    pairs, lines = book(), {}
    for name, case in CASES.items():
        lines[name] = range(len(pairs) + 1, len(pairs) + 1 + len(case))
        pairs += [("", ""), *case]
    phrases = align_phrases(pairs, UNKNOWN)
    assert_every_character_once(pairs, phrases)
    return {
        name: [texts for line in numbers for texts in texts_of(pairs, phrases, line)] for name, numbers in lines.items()
    }


def bare(phrases):
    return [tuple(text.strip(" ,.").removeprefix("un ").removeprefix("и ") for text in phrase) for phrase in phrases]


def assert_every_character_once(pairs, phrases):
    held = [([], []) for _ in pairs]
    for line, found in enumerate(phrases):
        for phrase in found:
            assert (phrase.source or phrase.target) and 0 < phrase.confidence <= 1
            held[line][0].extend(phrase.source)
            held[line + phrase.stray][1].extend(phrase.target)
    for texts, (source, target) in zip(pairs, held, strict=True):
        assert (source, sorted(target)) == tuple(list(range(len(text))) for text in texts)


def test_a_long_pair_is_cut_after_its_commas(found):
    assert [source for source, _ in found["plain"]] == [f"{A[0]}, ", f"un {B[0]}, ", f"un {C[0]}."]
    assert bare(found["plain"]) == [A, B, C]


def test_without_commas_it_is_cut_before_words_that_open_clauses_elsewhere(found):
    assert bare(found["no commas"]) == [A, B, C]


def test_a_short_pair_stays_whole(found):
    assert len(found["short"]) == 1


def test_neighbouring_phrases_may_swap(found):
    assert bare(found["swapped"]) == [A, B, C]


def test_a_clause_that_only_one_text_has_gets_an_empty_side(found):
    assert bare(found["omitted"]) == [A, (B[0], ""), C]
    assert bare(found["added"]) == [A, B, ("", D[1])]


def test_a_pair_whose_clauses_are_mingled_is_not_cut(found):
    assert len(found["mingled"]) == 1


def test_a_stray_clause_is_paired_across_the_border(found):
    assert bare(found["stray forward"]) == [A, B, C]
    assert bare(found["stray back"]) == [A, D, C]
    assert bare(found["stray sentence"]) == [C, D]


def test_nothing_strays_across_an_empty_pair(found):
    assert B not in bare(found["apart"])


@pytest.mark.slow
def test_a_pair_of_thousands_of_words_is_cut_too():
    rng = Random(5)
    pairs = [*book(), pair([clause(rng) for _ in range(300)])]
    phrases = align_phrases(pairs, UNKNOWN)
    assert_every_character_once(pairs, phrases)
    assert len(phrases[-1]) > 200


@pytest.mark.slow
@settings(max_examples=60, deadline=None)
@given(st.lists(st.tuples(*[st.text(" \n,.«»\"'(—*abc語。1\u0301", max_size=60)] * 2), max_size=6))
def test_any_text_is_held_exactly_once(pairs):
    assert_every_character_once(pairs, align_phrases(pairs, UNKNOWN))


@pytest.mark.parametrize("pairs", [["ab"], [("a",)], [("a", None)], "ab"])
def test_anything_but_pairs_of_strings_is_refused(pairs):
    with pytest.raises(AlignmentError, match="two strings"):
        align_phrases(pairs)
