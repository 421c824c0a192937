from dataclasses import replace

import pytest
from hypothesis import given, settings, strategies as st

from alignment import AlignmentError, Caution, Flag, Link, Text, align, find_passages, flag_link
from alignment.training.scoring import Tally
from alignment.types import covers_in_order
from tests.alignment.invented import as_gold, invent, only

ODD = st.one_of(
    st.text(max_size=40), st.sampled_from(["", " ", "...", "a " * 500, "你好。", "ー", "1815", "\x00", "é" * 300])
)


def figures(gold, **options):
    return Tally().add(gold.links, align(gold.source, gold.target, **options).links).figures()


@pytest.mark.slow
@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(ODD, max_size=12), st.lists(ODD, max_size=12), st.sampled_from(["en", "zh", "ja", "qaa"]))
def test_any_input_gives_links_in_order_that_cover_everything(source, target, language):
    links = align(Text(source, language), Text(target, "fr")).links
    assert covers_in_order(links, len(source), len(target))
    assert all(0 <= link.confidence <= 1 for link in links)


@pytest.mark.slow
@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.lists(st.tuples(*[st.integers(0, 90)] * 2, *[st.integers(0, 10)] * 2), max_size=3))
def test_any_fixed_links_are_kept(steps):
    gold, fixed, i, j = as_gold(invent(320)), [], 0, 0
    for skip_i, skip_j, a, b in steps:
        i, j = i + skip_i + a, j + skip_j + b
        fixed += [Link(range(i - a, i), range(j - b, j))] if a or b else []
    links = align(gold.source, gold.target, fixed=fixed).links
    assert covers_in_order(links, len(gold.source.sentences), len(gold.target.sentences))
    assert set(fixed) <= {replace(link, flags=()) for link in links}


@pytest.mark.slow
@pytest.mark.parametrize("line", ["", "…", "word " * 60])
def test_long_texts_of_one_repeated_line_are_aligned(line):
    assert covers_in_order(align(Text([line] * 260, "en"), Text([line] * 200, "qaa")).links, 260, 200)


def test_languages_that_share_nothing_are_aligned_from_the_book_alone():
    assert figures(as_gold(invent(600)))["link_f"] > 97


def test_a_preface_a_cut_chapter_and_a_sequel_are_left_alone():
    links = invent(900)
    parts = only(0, links[:60]), only(1, links[60:100]), links[100:400], only(0, links[400:480]), links[480:700]
    found = figures(as_gold([link for part in (*parts, only(1, links[700:])) for link in part]))
    assert found["link_f"] > 96
    assert found["null_f"] > 97


def test_one_side_may_be_five_times_the_other():
    links = invent(1500)
    assert figures(as_gold([*only(0, links[:700]), *links[700:1000], *only(0, links[1000:])]))["sentence_f"] > 95


def test_a_moved_chapter_is_flagged_and_the_rest_is_unharmed():
    links = invent(800)
    gold = as_gold([*links[:200], *only(0, links[200:270]), *links[270:600], *only(1, links[200:270]), *links[600:]])
    result = align(gold.source, gold.target)
    moved = [passage for passage in result.passages if passage.reason is Flag.MOVED]
    assert Tally().add(gold.links, result.links).figures()["sentence_f"] > 97
    assert sum(len(passage.source) for passage in moved) > 55
    assert sum(len(passage.target) for passage in moved) > 55


def test_different_prefaces_are_not_called_moved():
    links = invent(600)
    gold = as_gold([*only(0, links[:80]), *only(1, links[80:160]), *links[160:]])
    assert Flag.MOVED not in {passage.reason for passage in align(gold.source, gold.target).passages}


@pytest.mark.slow
def test_unrelated_texts_get_a_warning_and_no_confident_pair():
    result = align(as_gold(invent(300, 1)).source, as_gold(invent(300, 2)).target)
    assert result.cautions == (Caution.UNRELATED,)
    assert not any(link.is_pair and link.confidence > 0.5 for link in result.links)


def test_the_same_text_twice_gets_a_warning():
    gold = as_gold(invent(60))
    assert align(gold.source, gold.source).cautions == (Caution.SAME_TEXT,)
    assert align(gold.source, gold.target).cautions == ()


@pytest.mark.slow
def test_a_few_sentences_are_aligned_without_being_told_their_languages():
    english = ["The ferry left at dawn.", "Nobody waved.", "It was raining, and the gulls kept to the roof."]
    french = [
        "Le bac partit à l'aube.",
        "Personne ne fit signe.",
        "Il pleuvait.",
        "Les mouettes restaient sur le toit.",
    ]
    result = align(english, french)
    assert [(list(link.source), list(link.target)) for link in result.links] == [([0], [0]), ([1], [1]), ([2], [2, 3])]
    assert "vectors:yes" in result.signature


def test_the_result_is_the_same_again_and_with_the_sides_swapped():
    gold = as_gold(invent(250))
    first, again, swapped = (
        align(a, b).links for a, b in [(gold.source, gold.target)] * 2 + [(gold.target, gold.source)]
    )
    assert first == again
    assert {(link.source, link.target) for link in first} == {(link.target, link.source) for link in swapped}


def test_a_language_that_the_encoder_lacks_is_aligned_as_with_vectors_off():
    gold = as_gold(invent(80))
    source, target = replace(gold.source, language="en"), replace(gold.target, language="el")
    assert align(source, target) == align(source, target, vectors=False)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"source": "One string."}, "list of sentences"),
        ({"method": "guess"}, "no method 'guess'"),
        ({"fixed": [Link(range(1), range(5))]}, "within the texts"),
        ({"fixed": [Link(range(1, 2), range(1)), Link(range(1), range(1, 2))]}, "in order"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises(AlignmentError, match=cause):
        align(**{"source": ["A.", "B."], "target": ["C.", "D."], **arguments})


def test_progress_only_rises_and_may_cancel():
    gold, shares = as_gold(invent(30)), []
    align(gold.source, gold.target, progress=lambda stage, share: shares.append(share))
    assert len(shares) > 3
    assert shares == sorted(shares)
    with pytest.raises(ZeroDivisionError):
        align(gold.source, gold.target, progress=lambda stage, share: 1 / 0)


def test_neighbouring_flagged_links_form_one_passage_with_its_expected_harm():
    rows = [(1, 1, 0.99), (1, 2, 0.5), (1, 0, 0.5), (1, 1, 0.6), (1, 1, 1), (0, 1, 0.9), (0, 1, 1)]
    links, i, j = [], 0, 0
    for a, b, confidence in rows:
        links.append(flag_link(Link(range(i, i + a), range(j, j + b), confidence)))
        i, j = i + a, j + b
    doubtful, added = find_passages(links)
    assert (doubtful.reason, doubtful.source, doubtful.target) == (Flag.DOUBTFUL, range(1, 4), range(1, 4))
    assert (added.reason, added.target) == (Flag.TARGET_ONLY, range(5, 7))
    assert (doubtful.harm, added.harm) == pytest.approx((2.8, 0.1))
