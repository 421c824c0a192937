"""What the published methods promise alike."""

from collections import Counter
from itertools import accumulate

import pytest
from hypothesis import given, settings, strategies as st

from alignment import METHODS, Dictionary, Flag, Link, Text, align
from alignment.training.corpora import find_gold
from alignment.training.scoring import Tally
from alignment.types import covers_in_order
from tests.alignment.invented import SOURCE_WORDS, TARGET_WORDS, as_gold, invent, only
from tests.shared import SHARED, needs_shared

pytestmark = pytest.mark.slow

PUBLISHED = [method for method in METHODS if method != "crf"]
published = pytest.mark.parametrize("method", PUBLISHED)
sentences = st.lists(st.text("ab é7.,!猫", max_size=30), max_size=12)
shapes = st.tuples(st.integers(0, 4), st.integers(0, 4), st.booleans()).filter(lambda shape: any(shape[:2]))


def aligned(gold, method, **options):
    links = align(gold.source, gold.target, method=method, vectors=False, **options).links
    assert covers_in_order(links, len(gold.source.sentences), len(gold.target.sentences))
    return links


def figures(gold, method, **options):
    decided = [link for link in aligned(gold, method, **options) if Flag.UNDECIDED not in link.flags]
    return Tally().add(gold.links, decided).figures()


@published
@settings(derandomize=True, deadline=None, max_examples=40)
@given(sentences, sentences, st.sets(st.integers(0, 11)))
def test_any_input_gives_links_in_order_that_cover_everything(method, source, target, starts):
    texts = [Text(side, "en", sorted(n for n in starts if n < len(side))) for side in (source, target)]
    links = align(*texts, method=method, vectors=False).links
    assert covers_in_order(links, len(source), len(target))
    assert all(0 <= link.confidence <= 1 for link in links)
    assert all(link.is_pair or len(link.source) + len(link.target) == 1 for link in links)


@published
@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.lists(shapes, min_size=1, max_size=10))
def test_any_fixed_links_are_kept(method, steps):
    rows, columns = (list(accumulate((step[side] for step in steps), initial=0)) for side in (0, 1))
    fixed = [Link(range(*rows[n : n + 2]), range(*columns[n : n + 2])) for n, step in enumerate(steps) if step[2]]
    book = as_gold(invent(45))
    source, target = book.source.sentences[: rows[-1]], book.target.sentences[: columns[-1]]
    links = align(Text(source, "qaa", [0, 3]), Text(target, "qab"), method=method, fixed=fixed, vectors=False).links
    assert covers_in_order(links, rows[-1], columns[-1])

    def places(some):
        return {(x.source.start, x.source.stop, x.target.start, x.target.stop, x.confidence) for x in some}

    assert places(fixed) <= places(links)


@published
@pytest.mark.parametrize(("source", "target"), [(["Yes."] * 150, ["Oui."] * 90), (["Yes."], ["Oui, oui."] * 200)])
def test_texts_without_any_landmark_are_covered(method, source, target):
    links = align(Text(source, "en"), Text(target, "fr"), method=method, vectors=False).links
    assert covers_in_order(links, len(source), len(target))


@published
def test_progress_only_rises_and_may_cancel(method):
    gold, shares = as_gold(invent(60)), []
    aligned(gold, method, progress=lambda stage, share: shares.append(share))
    assert len(shares) > 2
    assert shares == sorted(shares)
    assert 0 <= shares[0] < shares[-1] <= 1
    with pytest.raises(ZeroDivisionError):
        aligned(gold, method, progress=lambda stage, share: 1 / 0)


def test_moore_gives_only_sure_single_pairs_and_calls_the_rest_undecided():
    gold = as_gold(invent(300))
    links = aligned(gold, "moore")
    pairs = [link for link in links if link.is_pair]
    single = {link for link in gold.links if len(link[0]) == len(link[1]) == 1}
    assert len(pairs) > 0.9 * len(single)
    assert {(tuple(link.source), tuple(link.target)) for link in pairs} <= single
    assert min(link.confidence for link in pairs) >= 0.9
    assert {link.flags for link in links if not link.is_pair} == {(Flag.UNDECIDED,)}


@pytest.mark.parametrize("method", ["maxent", "crf-lbp", "paragraphs"])
def test_the_other_methods_find_what_moore_leaves(method):
    gold = as_gold(invent(300))
    assert figures(gold, method)["sentence_f"] > figures(gold, "moore")["sentence_f"] + 4


@pytest.mark.parametrize("method", ["maxent", "crf-lbp"])
def test_a_passage_that_one_side_lacks_is_called_untranslated(method):
    story = invent(300)
    gold = as_gold(story[:150] + only(0, invent(8, seed=1)) + story[150:])
    missing = {source[0] for source, target in gold.links if not target}
    assert len(missing & {x.source.start for x in aligned(gold, method) if Flag.SOURCE_ONLY in x.flags}) >= 6


def test_maxent_declines_where_it_has_nothing_to_learn_from():
    links = align(["Yes."], ["Oui."] * 9, method="maxent", vectors=False).links
    assert Counter(link.flags for link in links) == {(Flag.UNDECIDED,): 10}


@pytest.mark.parametrize("method", ["moore", "crf-lbp", "paragraphs"])
def test_a_dictionary_decides_what_lengths_cannot(method):
    lines = [[" ".join(words[n : n + 6]) for n in range(100, 220, 6)] for words in (SOURCE_WORDS, TARGET_WORDS)]
    gold = as_gold([([a], [] if n in (3, 14) else [b]) for n, (a, b) in enumerate(zip(*lines, strict=True))])
    dictionary = Dictionary(tuple(zip(SOURCE_WORDS, TARGET_WORDS, strict=True)))
    with_it, without = (figures(gold, method, dictionary=each)["sentence_f"] for each in (dictionary, None))
    assert with_it > max(without, 90)


@needs_shared
def test_maxent_beats_moore_on_a_real_novel():
    [gold] = find_gold([SHARED / "gold/sentences/novels-en-fr/AlicesAdventuresInWonderland"])
    assert figures(gold, "maxent")["sentence_f"] > figures(gold, "moore")["sentence_f"] + 10
