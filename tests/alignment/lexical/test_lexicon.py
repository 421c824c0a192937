import numpy as np
import pytest

from alignment import Dictionary, Text
from alignment.lexical.lexicon import learn_lexicon
from alignment.lexical.matches import find_matches
from alignment.methods.crf.book import read_book
from alignment.methods.crf.weights import shipped_weights
from alignment.search.band import Band
from alignment.text.encoder import load_encoder
from alignment.text.tokens import normalise, word_spans
from alignment.training.crf.draft_model import gold_path
from tests.alignment.invented import SOURCE_WORDS, TARGET_WORDS, as_gold, invent


def book_of(source, target, encoder=None, dictionary=None):
    return read_book(source, target, encoder, dictionary, shipped_weights().words)


def likeliest(book, counts, form):
    forms, (words, values) = book.vocabulary.forms, (counts.pairs.words, counts.pairs.values)
    rows = np.flatnonzero(words[:, 0] == [each.lower() for each in forms].index(form))
    return forms[words[rows[values[rows, 1].argmax()], 1]].lower() if len(rows) else None


def test_the_book_teaches_its_own_translations():
    gold = as_gold(invent(400))
    book = book_of(gold.source, gold.target)
    _, counts = learn_lexicon(book.bitext, book.counts, gold_path(gold))
    learnt = [likeliest(book, counts, word) for word in SOURCE_WORDS[31:71]]
    assert sum(found == word for found, word in zip(learnt, TARGET_WORDS[31:71], strict=True)) >= 36


def test_a_link_is_no_evidence_for_itself():
    gold = as_gold([*invent(100), (["Hush hush hush oyez oyez."], ["Ψιτ ψιτ ψιτ χαχα χαχα."])])
    book, path = book_of(gold.source, gold.target), gold_path(gold)
    lexicon, _ = learn_lexicon(book.bitext, book.counts, path)
    matches = find_matches(book.bitext, lexicon, Band.around(path, book.bitext.shape, 2).cells(0, book.bitext.split))
    assert len(matches.tokens) > 100
    assert matches.tokens[:, 0].max() < book.bitext.starts[book.bitext.split - 1]


@pytest.mark.parametrize(
    ("source", "target", "word", "translation"),
    [
        ("They met Raskolnikov there.", "Они встретили Раскольников там.", "raskolnikov", "раскольников"),
        ("It was in 1815 at last.", "Οι μέρες του 1815.", "1815", "1815"),
        ("See chapter XXII here.", "Δες το κεφάλαιο 22.", "xxii", "22"),
        ("See chapter 104 here.", "Δες το κεφάλαιο CIV.", "104", "civ"),
        ("A general consternation spread.", "Une consternation sans bornes.", "consternation", "consternation"),
    ],
)
def test_names_numbers_and_cognates_match_across_scripts(source, target, word, translation):
    book = book_of(Text([source], "qaa"), Text([target], "qab"))
    assert likeliest(book, book.counts, word) == translation


def test_vectors_match_words_that_look_nothing_alike():
    source = Text(["The dog drank water under the tree while the horse slept at night."], "en")
    target = Text(["Le chien buvait de l'eau sous l'arbre pendant que le cheval dormait la nuit."], "fr")
    book = book_of(source, target, load_encoder())
    assert [likeliest(book, book.counts, word) for word in ("dog", "water", "horse")] == ["chien", "eau", "cheval"]


def test_a_dictionary_is_matched_by_stem():
    dictionary = Dictionary((("horse", "häst"), ("unused", "oanvänd")))
    book = book_of(Text(["Two horses ran."], "en"), Text(["Två hästar sprang."], "sv"), None, dictionary)
    assert likeliest(book, book.counts, "horses") == "hästar"


def words(sentence, language):
    return [normalise(sentence[start:stop], language) for start, stop in word_spans(sentence, language)]


def test_words_do_not_depend_on_tokenisation_or_script_variant():
    assert words("Don't, l’été!", "en") == words("Don 't , l' été !", "en") == ["don", "t", "l", "été"]
    assert words("我們說話。", "zh") == words("我们说话。", "zh") == ["我们", "说话"]
    assert not {"っ", "ぐ", "ゃ"} & set(words("ぐっすり眠っちゃった", "ja"))
    assert words("שָׁלוֹם", "he") == ["שלום"]
    assert words("हिन्दी भाषा", "hi") == ["हिन्दी", "भाषा"]
