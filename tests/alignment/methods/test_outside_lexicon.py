"""What word vectors add to `moore`, `maxent` and `crf-lbp`."""

from dataclasses import replace

import numpy as np
import pytest

from alignment import Link, Text, align
from alignment.methods.crf_lbp.weights import GridWeights, shipped_grid_weights
from alignment.methods.outside_lexicon import outside_lexicon
from alignment.methods.translation import adapt_translations
from alignment.search.lattice import Edges
from alignment.text.bitext import read_bitext
from alignment.text.encoder import load_encoder
from alignment.training.crf_lbp import train
from alignment.training.gold import Gold
from alignment.types import covers_in_order
from tests.alignment.invented import as_gold, invent

# All are five words long, so lengths cannot tell which sentence a translation leaves out.
PAIRS = [
    ("The dog eats red meat.", "Le chien mange la viande."),
    ("My mother sings a song.", "Ma mère chante une chanson."),
    ("The king lost his war.", "Le roi perdit sa guerre."),
    ("Snow covers the high mountain.", "La neige couvre la montagne."),
    ("The child drinks warm milk.", "Cet enfant boit du lait."),
    ("Ships sail on the sea.", "Les bateaux traversent la mer."),
    ("His brother reads a book.", "Son frère lit un livre."),
    ("The moon shines at night.", "La lune brille la nuit."),
    ("Flowers grow in the garden.", "Des fleurs poussent au jardin."),
    ("Marguerite opens the old window.", "Marguerite ouvre la vieille fenêtre."),
]
LEFT_OUT = 4
ENGLISH = Text([english for english, _ in PAIRS], "en")
FRENCH = Text([french for number, (_, french) in enumerate(PAIRS) if number != LEFT_OUT], "fr")
RIGHT = {(number, number - (number > LEFT_OUT)) for number in range(len(PAIRS)) if number != LEFT_OUT}
NO_ENTRIES = np.zeros((0, 2), int)
anchored = pytest.mark.parametrize("method", ["moore", "maxent", "crf-lbp"])


def cells(result):
    return {(i, j) for link in result.links for i in link.source for j in link.target}


def words():
    bitext, vocabulary = read_bitext(ENGLISH, FRENCH)
    return bitext, vocabulary, vocabulary.forms.index


def test_a_word_is_given_its_translation_in_both_directions():
    _, vocabulary, number = words()
    table = outside_lexicon(vocabulary, load_encoder(), NO_ENTRIES).toarray()
    for english, french in ("dog", "chien"), ("moon", "lune"), ("book", "livre"):
        assert table[number(english)].argmax() == number(french)
        assert table[number(french)].argmax() == number(english)
    assert table.sum(axis=1).max() < 1


def test_a_dictionary_adds_what_vectors_do_not_know():
    _, vocabulary, number = words()
    pair = number("milk"), number("guerre")
    without, with_it = (outside_lexicon(vocabulary, load_encoder(), each) for each in (NO_ENTRIES, np.array([pair])))
    assert with_it[pair] > 0.5 > without[pair]


def test_the_book_teaches_model_1_a_pair_that_recurs_but_not_one_seen_once():
    source = Text(["zib " + line for line in ENGLISH.sentences], "en")
    target = Text(["kwo " + french for _, french in PAIRS], "fr")
    bitext, vocabulary = read_bitext(source, target)
    starts = np.arange(len(PAIRS)).repeat(2).reshape(-1, 2)
    nothing_known = 0 * outside_lexicon(vocabulary, load_encoder(), NO_ENTRIES)
    model = adapt_translations(bitext, Edges(starts, np.ones_like(starts)), nothing_known)

    def translations(word):
        given = vocabulary.forms.index(word)
        return [vocabulary.forms[each] for each in model.produced[model.rows[given] : model.rows[given + 1]]]

    assert "kwo" in translations("zib")
    assert "zib" in translations("kwo")
    assert translations("dog") == []


@anchored
def test_vectors_decide_what_lengths_cannot(method):
    with_them, without = (align(ENGLISH, FRENCH, method=method, vectors=each) for each in (True, False))
    assert cells(with_them) == RIGHT != cells(without)
    assert with_them.signature.endswith("vectors:yes")
    assert without.signature.endswith("vectors:no")


@anchored
def test_vectors_are_not_used_for_a_language_that_the_encoder_lacks(method):
    texts = ENGLISH, replace(FRENCH, language="hu")
    assert align(*texts, method=method) == align(*texts, method=method, vectors=False)


@pytest.mark.slow
@anchored
@pytest.mark.parametrize("source", [["..."], ["Yes."], ["", "Yes.", "!"], ["word " * 400]])
@pytest.mark.parametrize("fixed", [[], [Link(range(1), range(1))]])
def test_texts_with_next_to_no_words_are_covered(method, source, fixed):
    links = align(Text(source, "en"), Text(["Oui.", "?"], "fr"), method=method, fixed=fixed).links
    assert covers_in_order(links, len(source), 2)


def test_weights_that_were_trained_without_vectors_are_used_without_them():
    weights = GridWeights(shipped_grid_weights().without_vectors)
    found = align(ENGLISH, FRENCH, method="crf-lbp", weights=weights)
    assert found.links == align(ENGLISH, FRENCH, method="crf-lbp", vectors=False).links


def test_weights_for_vectors_are_trained_only_on_languages_that_have_them(tmp_path):
    invented = as_gold(invent(500, seed=1))
    assert train([invented]).with_vectors is None
    # One sentence again and again gives no anchors, and so enough cells to train on.
    links = tuple(((number,), (number,)) for number in range(12))
    real = Gold("real", "dogs", Text([PAIRS[0][0]] * 12, "en"), Text([PAIRS[0][1]] * 12, "fr"), links)
    weights = train([invented, real])
    (path := tmp_path / "weights.json").write_text(weights.to_text())
    assert GridWeights.read(path).with_vectors == pytest.approx(weights.with_vectors, abs=1e-3)


def test_the_default_methods_small_budget_of_words_does_not_apply(monkeypatch):
    _, vocabulary = read_bitext(Text(["The dog sleeps in the garden."], "en"), Text(["Le chien dort au jardin."], "fr"))
    arguments = vocabulary, load_encoder(), np.zeros((0, 2), int)
    expected = outside_lexicon(*arguments).toarray()
    monkeypatch.setattr("alignment.lexical.vectors.MAX_WORDS_IN_LATIN", 2)
    assert outside_lexicon(*arguments).toarray() == pytest.approx(expected)
