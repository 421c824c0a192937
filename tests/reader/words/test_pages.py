import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from reader.library.services.books import delete_book, update_book
from reader.review import services as review
from reader.words.buckets import Occurrence, compress, number_of
from reader.words.examples import CONTEXT, examples_of
from reader.words.index import index_links
from reader.words.models import IndexBucket, SavedWord
from reader.words.saved_words import save_word
from reader.words.texts import EditionText
from tests.factories import make_alignment, run_jobs
from tests.reader.words.farm import ENGLISH, FRENCH, SHAPES, position_of


def url(name, alignment, **query):
    return reverse(f"words:{name}", args=[alignment.pk], query=query)


def card_url(alignment, word, side="source"):
    return url("card", alignment, side=side, position=position_of(alignment, side, word))


def texts(response, path):
    return [" ".join(each.text_content().split()) for each in html.fromstring(response.text).xpath(path)]


def save(user, alignment, word, side="source"):
    return save_word(user, alignment, side, position_of(alignment, side, word))


def anki_rows(client, **query):
    lines = client.get(reverse("words:anki", query=query)).text.split("\n")
    return list(csv.reader((line for line in lines if line and line[0] != "#"), delimiter="\t"))


@pytest.fixture
def client(client_for, owner):
    return client_for(owner)


def test_the_page_is_told_to_ask_again_until_the_words_are_linked(owner, client):
    alignment = make_alignment(owner, ENGLISH, FRENCH, SHAPES)
    assert client.get(url("links", alignment, start=0)).json() == {"words": [], "pending": True}
    run_jobs()
    answer = client.get(url("links", alignment, start=0)).json()
    assert [4, 9, 10, 14] in answer["words"]
    assert not answer["pending"]
    assert client.get(url("links", alignment, start=10**14)).json()["words"] == []


def test_the_page_is_told_to_ask_again_while_only_the_phrases_are_missing(owner, client):
    alignment = make_alignment(owner, ENGLISH, FRENCH, SHAPES)
    alignment.links.update(words=[])
    assert client.get(url("links", alignment, start=0)).json()["pending"]


def test_the_card_counts_renderings_and_each_leads_to_its_passages(farm, client):
    card = client.get(card_url(farm, "horse"))
    assert texts(card, "//mark | //li") == ["cheval", "cheval 2 times", "chevaux 1 time"]
    passages = client.get(html.fromstring(card.text).xpath("//li/a/@href")[0])
    assert texts(passages, "//mark") == ["horse", "cheval"] * 2
    assert "Le fermier vend le cheval." in texts(passages, "//li/p")
    assert client.get(html.fromstring(passages.text).xpath("//li/p/a/@href")[1]).status_code == 200


def test_choosing_a_rendering_shows_only_its_passages(farm, client):
    assert set(texts(client.get(url("word", farm, word="THE", **{"as": "la"})), "//li/p[3]/mark")) == {"La", "la"}


def test_forms_of_a_word_are_counted_together_but_words_with_one_stem_are_not(farm, client):
    assert texts(client.get(card_url(farm, "mer est", "target")), "//li") == ["sea 2 times"]
    card = client.get(card_url(farm, "chevaux", "target"))
    assert {"from cheval", "All 3 passages", "Its forms: cheval, chevaux"} <= set(texts(card, "//p"))


def test_the_concordance_has_the_occurrences_with_no_sure_counterpart_too(farm, client):
    assert texts(client.get(url("word", farm, word="nobody")), "//li/p/mark") == ["Nobody"]
    farm.links.filter(source_start=0).update(words=[])
    index_links(farm, list(farm.links.all()), {side: EditionText(farm.edition(side)) for side in ("source", "target")})
    page = client.get(url("word", farm, word="horses", **{"as": ""}))
    assert {"All 3 passages", "in other ways 1 time"} <= set(texts(page, "//a"))
    assert texts(page, "//mark") == ["horse", "Le cheval noir boit de l’eau"]


def test_a_phrase_and_a_meaning_are_saved_and_reach_anki(farm, client):
    farm.links.filter(source_start=0).update(phrases=[[0, 16, 0, 15, 99], [16, 14, 15, 15, 99]])
    client.post(card_url(farm, "The black"), {"meaning": " <b>mine "})
    client.post(card_url(farm, "black"), {"phrase": ""})
    client.post(card_url(farm, "Nobody"))
    assert texts(client.get("/words/"), "//h2") == ["Nobody", "The black horse Le cheval noir", "The Le"]
    phrase = SavedWord.objects.get(end=15)
    assert client.post(reverse("words:meaning", args=[phrase.pk]), {"meaning": "x" * 301}).status_code == 400
    client.post(reverse("words:meaning", args=[phrase.pk]), {"meaning": "a dark one"})
    backs = [back for _, back, _, _ in anki_rows(client)]
    assert ["&lt;b&gt;mine" in backs[0], "a dark one" in backs[1], "Wiktionary" in backs[2]] == [True] * 3


def test_saved_words_are_marked_in_any_form_for_their_owner_alone(owner, farm, client, admin, client_for):
    save(owner, farm, "horse")
    starts = [position_of(farm, "source", text) for text in ("horse drinks", "horse.", "Horses")]
    assert [start for start, _ in client.get(url("links", farm, start=0)).json()["saved"]["source"]] == starts
    assert "saved" not in client_for(admin).get(url("links", farm, start=0)).json()


def test_a_word_without_a_counterpart_has_a_card_and_can_be_saved(farm, client):
    assert "Not in the translation here" in client.get(card_url(farm, "Nobody")).text
    client.post(card_url(farm, "Nobody"))
    assert texts(client.get("/words/"), "//li/p") == ["Nobody translated this.", "Not in the translation"]


def test_the_glossary_lists_both_directions(farm, client):
    for side, row in ("source", ["horse", "cheval", "2", "1.0"]), ("target", ["mer", "sea", "2", "1.0"]):
        content = client.get(url("glossary", farm, side=side)).content.decode("utf-8-sig")
        rows = list(csv.reader(io.StringIO(content), delimiter="\t"))
        assert rows[0] == ["word", "rendering", "count", "share"]
        assert row in rows


def test_glossary_cells_stay_text_in_a_spreadsheet(farm, client):
    bucket = {"horse": [Occurrence(position, "horse", "=1+1") for position in (1, 9)]}
    farm.index_buckets.filter(side="source", number=number_of("horse")).update(content=compress(bucket))
    assert "horse\t'=1+1\t2" in client.get(url("glossary", farm)).text


def test_saving_twice_keeps_one_word_and_it_can_be_removed_either_way(farm, client):
    for word in "horse", "orse", "water":
        assert client.post(card_url(farm, word)).status_code == 204
    assert texts(client.get("/words/"), "//h2") == ["water eau", "horse cheval"]
    assert 'aria-pressed="true"' in client.get(card_url(farm, "horse")).text
    client.post(card_url(farm, "horse"), {"remove": ""})
    client.post(reverse("words:remove", args=[SavedWord.objects.get().pk]))
    assert "No saved words yet" in client.get("/words/").text


def test_a_saved_word_follows_its_sentence_through_a_join_and_back(owner, farm, client):
    save(owner, farm, "farmer")
    review.join_sentences(review.Editor(owner, farm), "source", 0)
    run_jobs()
    assert texts(client.get("/words/"), "//h2") == ["farmer fermier"]
    review.undo_last(owner)
    run_jobs()
    assert texts(client.get("/words/"), "//li/p") == ["The farmer sells the horse.", "Le fermier vend le cheval."]


def test_anki_notes_hold_the_pair_and_keep_their_identity(owner, farm, client):
    save(owner, farm, "chien", "target")
    [[front, back, tags, identity]] = anki_rows(client)
    assert "Le <b>chien</b> dort dans le jardin." in front
    assert "The <b>dog</b> sleeps in the garden." in back
    assert tags == "enface enface::fr"
    save(owner, farm, "water")
    first, second = (row[3] for row in anki_rows(client))
    assert first == identity != second
    assert anki_rows(client, book=farm.book_id + 1) == []


def test_a_books_text_stays_text_on_pages_and_in_anki(owner, client):
    text = '=A1 <img src=x> "horse"\t[sound:x.mp3]'
    alignment = make_alignment(owner, [[text]], [[text]], title="<i>Title")
    run_jobs()
    save(owner, alignment, "horse")
    for response in client.get("/words/"), client.get(url("word", alignment, word="<img src=x>")):
        assert "&lt;img src=x&gt;" in response.text
        assert "<img" not in response.text
    [row] = anki_rows(client)
    assert len(row) == 4
    assert not any(part in "".join(row) for part in ("<img", "<i>", "[sound", '"'))
    assert text.replace("\t", " ") in html.fromstring(row[0]).text_content()


def test_a_very_long_pair_is_quoted_only_around_the_word(owner):
    alignment = make_alignment(owner, [["on " * 900 + "horse" + " on" * 900]], [["et " * 900 + "fin"]])
    [example] = examples_of(alignment, "source", [range(2700, 2705)])
    assert ("horse", True) in example.own.runs
    for quotation in example.own, example.other:
        quoted = "".join(text for text, _ in quotation.runs)
        assert len(quoted) < 2 * CONTEXT + 10
        assert quoted.endswith("…")


def test_more_saved_words_cost_no_more_queries(owner, farm, client):
    counts = []
    for words in ["horse"], ["water", "sea", "dog", "apples"]:
        for word in words:
            save(owner, farm, word)
        with CaptureQueriesContext(connection) as queries:
            client.get("/words/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_only_those_who_may_read_a_book_see_its_words(farm, colleague, outsider, client_for):
    urls = [url("links", farm, start=0), card_url(farm, "horse"), url("word", farm), url("glossary", farm)]
    for user in colleague, outsider:
        assert {client_for(user).get(each).status_code for each in urls} == {404}
    assert client_for(colleague).post(urls[1]).status_code == 404
    update_book(farm.book, visibility="public")
    assert {client_for(outsider).get(each).status_code for each in urls} == {200}
    assert client_for(outsider).post(urls[1]).status_code == 403
    assert {client_for(outsider).get(each).status_code for each in ("/words/", "/words/anki/")} == {302}


def test_saved_words_are_private_and_wait_while_their_book_is_not_shared(farm, colleague, admin, client_for):
    update_book(farm.book, visibility="site")
    saved, client = save(colleague, farm, "horse"), client_for(colleague)
    assert anki_rows(client_for(admin)) == []
    assert client_for(admin).post(reverse("words:remove", args=[saved.pk])).status_code == 404
    update_book(farm.book, visibility="private")
    assert anki_rows(client) == []
    assert "horse" not in client.get("/words/").text
    update_book(farm.book, visibility="site")
    assert len(anki_rows(client)) == 1


def test_deleting_a_book_deletes_its_words(owner, farm):
    save(owner, farm, "horse")
    delete_book(farm.book)
    assert not SavedWord.objects.exists()
    assert not IndexBucket.objects.exists()


@pytest.mark.parametrize(
    ("name", "query", "cause"),
    [
        ("links", {"start": "-1"}, "whole number"),
        ("card", {"position": 3}, "no word at that place"),
        ("card", {"position": 10**14}, "no word at that place"),
        ("glossary", {"side": "left"}, "source or target"),
    ],
)
def test_a_bad_request_is_told_its_cause(farm, client, name, query, cause):
    response = client.get(url(name, farm, **query))
    assert response.status_code == 400
    assert cause in response.text


def test_looking_up_nonsense_finds_nothing(owner, farm, client):
    save(owner, farm, "horse")
    assert "no words from that book" in client.get("/words/?book=x").text
    assert "not found in the book" in client.get(url("word", farm, word="a\0%" * 500, page="x")).text
