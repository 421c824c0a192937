import random

import numpy as np
import pytest

from alignment import Link, Text, align
from alignment.methods.crf import aligner
from alignment.text.bitext import read_bitext
from alignment.types import Caution
from tests.alignment.invented import TARGET_WORDS, as_gold, invent, only

pytestmark = pytest.mark.slow


def retold(count, seed):
    """A retelling with no word to learn: only lengths and closing marks agree, and those loosely."""
    rng, links = random.Random(seed), []
    for source, target in invent(count, seed):
        size = round(len(" ".join(target).split()) * rng.uniform(0.3, 3))
        parts = [size] if size < 8 else [size // 2, size - size // 2]
        lines = [" ".join(rng.choices(TARGET_WORDS, k=part)).capitalize() for part in parts]
        links.append((source, [f"{line}." for line in lines[:-1]] + [lines[-1] + target[-1][-1]]))
    return as_gold(links)


def strictly(gold, monkeypatch):
    monkeypatch.setattr(aligner, "lenient_draft", lambda *_: None)
    return align(gold.source, gold.target)


def test_fewer_sentences_of_a_retelling_are_left_unpaired(monkeypatch):
    gold = retold(100, 0)
    lenient, strict = align(gold.source, gold.target), strictly(gold, monkeypatch)
    assert lenient.cautions == ()
    assert sum(not link.is_pair for link in lenient.links) < sum(not link.is_pair for link in strict.links)


def test_real_cuts_in_a_short_text_are_not_taken_for_a_retelling(monkeypatch):
    links = invent(100)
    gold = as_gold([*links[:30], *only(0, links[30:45]), *links[45:80], *only(1, links[80:90]), *links[90:]])
    assert align(gold.source, gold.target).links == strictly(gold, monkeypatch).links


def test_a_confirmed_link_is_kept_in_a_retelling():
    gold, fixed = retold(100, 0), Link(range(2), range(1))
    assert align(gold.source, gold.target, fixed=[fixed]).links[0] == fixed


@pytest.mark.parametrize("seed", range(3))
def test_short_unrelated_texts_still_get_the_warning(seed):
    assert align(retold(60, seed).source, retold(60, seed + 10).target).cautions == (Caution.UNRELATED,)


def test_the_control_is_the_bitext_of_the_reversed_target():
    source, lines = Text(["One, two.", "Three?"], "en", [0]), ["Un, deux !", "Un.", "Un deux trois quatre ?"]
    control = read_bitext(source, Text(lines, "fr", [0, 2]))[0].with_target_reversed()
    expected, _ = read_bitext(source, Text(lines[::-1], "fr", [0, 1]))
    for found, wanted in zip(control, expected, strict=True):
        np.testing.assert_allclose(found, wanted)
