import pytest
from hypothesis import given, settings, strategies as st

from alignment.training.words.gold import error_rate
from alignment.types import AlignmentError, Dictionary
from alignment.words import SYMMETRISATIONS, align_words, token_spans
from alignment.words.chain import MAX_LENGTH
from alignment.words.corpus import windows_over
from alignment.words.symmetrise import refined
from tests.alignment.words.invented import invented_pairs


def cells(pairs, **options):
    lines = align_words([pair.source for pair in pairs], [pair.target for pair in pairs], **options)
    return [[link[:2] for link in links] for links in lines]


def tokens(sentence, language):
    return [sentence[start:end] for start, end in token_spans(sentence, language)]


def linked_words(source, target, languages, **options):
    left, right = tokens(source, languages[0]), tokens(target, languages[1])
    return {(left[i], right[j]) for i, j, _ in align_words([left], [right], languages, **options)[0]}


@pytest.mark.parametrize("symmetrisation", SYMMETRISATIONS)
@pytest.mark.parametrize("backwards", [False, True])
def test_an_unknown_pair_of_languages_is_learnt_from_the_text_alone(symmetrisation, backwards):
    pairs = invented_pairs(300, backwards=backwards)
    assert error_rate(pairs, cells(pairs, symmetrisation=symmetrisation)) < 5


@pytest.mark.parametrize(
    ("source", "target", "language", "expected"),
    [
        ("The black cat drinks milk.", "Le chat noir boit du lait.", "fr", {("black", "noir"), ("cat", "chat")}),
        (
            "My father bought a horse yesterday.",
            "昨天我父亲买了一匹马。",
            "zh",
            {("father", "父亲"), ("yesterday", "昨天")},
        ),
        (
            "The teacher read a book at school.",
            "先生は学校で本を読んだ。",
            "ja",
            {("teacher", "先生"), ("school", "学校")},
        ),
    ],
)
def test_vectors_link_the_words_of_a_single_sentence(source, target, language, expected):
    assert expected <= linked_words(source, target, ("en", language))
    assert not expected <= linked_words(source, target, ("en", language), vectors=False)


def test_a_dictionary_links_inflected_words_that_nothing_else_would():
    pair = "The farmer sold horses.", "Hevoset myi viljelijä.", ("en", "fi")
    expected = {("farmer", "viljelijä"), ("horses", "Hevoset")}
    dictionary = Dictionary((("farmer", "viljelijä"), ("horse", "hevoset"), ("sold", "myi"), ("cow", "lehmä")))
    assert expected <= linked_words(*pair, dictionary=dictionary)
    assert not expected & linked_words(*pair, dictionary=Dictionary(()))


def test_swapping_the_sides_swaps_the_links():
    pairs = invented_pairs(40)
    swapped = cells([pair.reversed() for pair in pairs])
    assert [sorted((j, i) for i, j in links) for links in swapped] == cells(pairs)


def test_a_very_long_pair_is_linked_from_end_to_end():
    [long] = invented_pairs(1, seed=5, shortest=1500, longest=1500)
    assert error_rate([long], cells([long, *invented_pairs(200)])[:1]) < 3


@settings(derandomize=True, deadline=None)
@given(st.integers(1, 5000), st.integers(1, 5000))
def test_windows_are_small_and_few_and_their_cores_never_overlap(source, target):
    windows = list(windows_over(0, source, target))
    assert 1 <= len(windows) <= max(source, target) / 80 + 1
    assert all(0 < len(side) <= MAX_LENGTH for window in windows for side in (window.source, window.target))
    cores = [word for window in windows for word in window.core]
    assert cores == sorted(set(cores))
    assert all(window.core[0] in window.source and window.core[-1] in window.source for window in windows)


LINES = st.lists(st.text(max_size=5) | st.sampled_from(["a", ".", "猫", "x" * 500]), max_size=6)


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(st.tuples(LINES, LINES), max_size=4), st.booleans(), st.sampled_from(SYMMETRISATIONS))
def test_any_tokens_give_links_within_their_lines(pairs, vectors, symmetrisation):
    sides = [left for left, _ in pairs], [right for _, right in pairs]
    lines = align_words(*sides, ("en", "zh"), vectors=vectors, symmetrisation=symmetrisation)
    for (left, right), links in zip(pairs, lines, strict=True):
        assert all(0 <= i < len(left) and 0 <= j < len(right) and 0 <= p <= 1 for i, j, p in links)


def test_progress_may_cancel_the_work():
    def cancel(stage, share):
        if share > 0.6:
            raise InterruptedError(stage)

    with pytest.raises(InterruptedError, match="Linking"):
        cells(invented_pairs(5), progress=cancel)


def test_bad_arguments_are_refused():
    with pytest.raises(AlignmentError, match="2 lines and the target has 1"):
        align_words([["a"], ["b"]], [["a"]])
    with pytest.raises(AlignmentError, match="unknown symmetrisation"):
        align_words([], [], symmetrisation="union")


def test_refining_adds_free_words_and_straight_runs_but_no_corners():
    both = {(0, 0), (2, 2)}
    assert refined(both | {(1, 0), (5, 5)}, both | {(0, 1), (2, 7)}) == both | {(0, 1), (5, 5)}


def test_tokens_keep_punctuation_but_not_the_marks_that_join_words():
    assert tokens("«L’arc-en-ciel...» - non!", "fr") == ["«", "L", "arc", "en", "ciel", "...", "»", "-", "non", "!"]
