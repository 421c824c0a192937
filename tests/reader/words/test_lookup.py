import pytest

from reader.dictionaries.services import add_dictionary
from tests.factories import make_alignment, run_jobs
from tests.reader.words.farm import ENGLISH, FRENCH, SHAPES, position_of


@pytest.fixture
def look_up(owner, client_for):
    def ask(alignment, word, side="source"):
        query = {"side": side, "position": position_of(alignment, side, word)}
        return client_for(owner).get(f"/api/v1/alignments/{alignment.pk}/lookup/", query).json()

    return ask


def test_a_word_has_its_form_its_counterpart_its_renderings_and_its_definitions(farm, look_up):
    add_dictionary({"list.tsv": b"horse\tcheval, monture\n"}, "en", "fr")
    definition = {"dictionary": "list.tsv", "headword": "cheval", "pronunciation": "", "part_of_speech": ""}
    assert look_up(farm, "hevaux", "target") == {
        "word": "chevaux",
        "lemma": "cheval",
        "reading": "",
        "counterpart": {"text": "Horses", "kind": "word"},
        "renderings": [{"text": "horse", "count": 2}, {"text": "Horses", "count": 1}],
        "definitions": [definition | {"senses": ["horse"]}],
    }
    assert look_up(farm, "Nobody")["counterpart"] is None


@pytest.mark.parametrize(
    ("words", "phrases", "text", "kind"),
    [
        ([[4, 5, 10, 4, 60]], None, "noir", "likely"),
        ([], [[0, 16, 0, 15, 99], [16, 14, 15, 15, 99]], "Le cheval noir", "phrase"),
        (None, None, "Le cheval noir boit de l’eau", "sentence"),
    ],
)
def test_without_a_sure_link_the_best_that_is_known_is_given(farm, look_up, words, phrases, text, kind):
    farm.links.filter(source_start=0).update(words=words, phrases=phrases)
    assert look_up(farm, "black")["counterpart"] == {"text": text, "kind": kind}


def test_a_stray_clause_answers_from_the_other_link_both_ways(farm, look_up):
    first, second = farm.links.all()[:2]
    farm.links.filter(pk=first.pk).update(words=[], phrases=[[0, 16, 0, 30, 99], [16, 14, 30, 11, 80]])
    farm.links.filter(pk=second.pk).update(words=[], phrases=[[0, len(second.source), 11, len(second.target) - 11, 99]])
    assert look_up(farm, "water")["counterpart"] == {"text": "Le fermier", "kind": "phrase"}
    assert look_up(farm, "fermier", "target")["counterpart"] == {"text": "drinks water", "kind": "phrase"}


def test_in_a_long_phrase_the_neighbouring_words_narrow_the_counterpart(owner, look_up):
    source, target = (" ".join(letter + str(n) for n in range(10, 40)) for letter in "ab")
    alignment = make_alignment(owner, [[source]], [[target]])
    alignment.links.update(words=[[4 * n, 3, 4 * n, 3, 99] for n in (9, 12)])
    assert look_up(alignment, "a20")["counterpart"] == {"text": "b19 b20 b21 b22", "kind": "nearby"}


def test_the_card_says_that_words_are_still_being_linked(owner, client_for):
    alignment = make_alignment(owner, ENGLISH, FRENCH, SHAPES)
    card = client_for(owner).get(f"/translations/{alignment.pk}/words/card/?position=5").text
    assert "still being linked" in card and "Not in the translation" not in card and "not found" not in card


def test_a_japanese_word_is_whole_and_has_its_reading(owner, look_up):
    alignment = make_alignment(
        owner, [["おやじは港で威張っていた。"]], [["Father boasted at the harbour."]], languages=("ja", "en")
    )
    run_jobs()
    found = look_up(alignment, "張")
    assert (found["word"], found["lemma"], found["reading"]) == ("威張って", "威張る", "いばって")


def test_the_api_lists_phrases_with_their_text(owner, farm, client_for):
    farm.links.filter(source_start=0).update(phrases=[[0, 16, 0, 30, 99], [16, 14, 30, 0, 70]])
    farm.links.filter(source_start=30).update(phrases=None)
    first, second, *_ = client_for(owner).get(f"/api/v1/alignments/{farm.pk}/phrases/").json()["results"]
    assert [(each["source"], each["target"], each["confidence"]) for each in first["phrases"]] == [
        ("The black horse", "Le cheval noir boit de l’eau.", 0.99),
        ("drinks water.", "", 0.7),
    ]
    assert second["phrases"] is None
