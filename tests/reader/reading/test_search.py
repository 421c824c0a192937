from importlib import import_module

import pytest
from django.apps import apps
from django.urls import reverse

from reader.reading.search import find_sentences, pair_hits
from tests.factories import make_alignment
from tests.reader.reading.books import fetch, make_long_book


def search(client, alignment, query, **more):
    return fetch(client, reverse("reading:search", args=[alignment.pk], query={"q": query, **more}))


def rows_of(page):
    return [[side.text_content().strip() for side in row[1:]] for row in page.xpath("//*[@class='concordance']/li")]


@pytest.mark.parametrize(
    ("text", "query", "marked"),
    [
        ("C’était l’ÉTÉ, un bel été.", "ete", ["ÉTÉ", "été"]),
        ("C’était l’été.", "  c'etait   L'e\u0301te ", ["C’était l’été"]),
        ("Un cœur à la Straße.", "coeur a la strasse", ["cœur à la Straße"]),
        ("Un cafe\u0301 noir.", "café", ["cafe\u0301"]),
        ("Ёлка стоит.", "елка", ["Ёлка"]),
        ("渡し船が出た。", "船か\u3099", ["船が"]),
        ("渡船六点开走了。", "船", ["船"]),
        ("שָׁלוֹם לך.", "שלום", ["שָׁלוֹם"]),
        ("It is 100% so_so.", "0% so_", ["0% so_"]),
    ],
)
def test_a_phrase_is_found_and_marked_whatever_its_case_accents_or_script(owner, text, query, marked):
    alignment = make_alignment(owner, [text, "It is 1000 so-so."], ["Oui.", "Non."])
    [hit] = pair_hits(alignment, "source", find_sentences(alignment.source, query), query)
    assert [text[start:stop] for start, stop in hit.spans] == marked
    assert [sentence.text for sentence in hit.target] == ["Oui."]


def test_text_that_was_stored_in_traditional_characters_is_found_by_simplified_ones(owner):
    alignment = make_alignment(owner, [["誰說的？"]], [["Who said so?"]], languages=("zh", "en"))
    assert find_sentences(alignment.source, "谁说")
    alignment.source.sentences.update(folded="誰說的?")
    import_module("reader.library.migrations.0003_fold_chinese").fold_again(apps, None)
    assert find_sentences(alignment.source, "谁说")


def test_a_hit_stands_beside_its_whole_counterpart_in_the_language_that_has_it(client_for, owner, aligned):
    page = search(client_for(owner), aligned, "PERSONNE")
    assert rows_of(page) == [
        ["The ferry left at six. Nobody waved.", "Le bac partit à six heures, et personne ne fit signe."]
    ]
    assert page.xpath("//mark/text()") == ["personne"]
    assert page.xpath("//nav[@aria-label='Language']/a/text()") == ["0 in English", "1 in French"]


def test_a_hit_without_a_counterpart_says_so(client_for, owner, aligned):
    rows = rows_of(search(client_for(owner), aligned, "forgotten"))
    assert rows == [["She had forgotten that.", "Not in the translation"]]


def test_hits_come_in_pages_in_book_order(client_for, owner):
    alignment, client = make_long_book(owner, 40), client_for(owner)
    first = search(client, alignment, "novels", **{"in": "target"})
    second = fetch(client, reverse("reading:search", args=[alignment.pk]) + first.xpath("//a[@rel='next']/@href")[0])
    assert [int(row[0].split()[1]) for row in rows_of(first) + rows_of(second)] == list(range(40))
    assert set(second.xpath("//mark/../@lang")) == {"fr"}


def test_no_hit_is_said_in_words(client_for, owner, aligned):
    assert "No sentence here has “zeppelin”" in search(client_for(owner), aligned, "zeppelin").text_content()


@pytest.mark.parametrize(("query", "cause"), [("x" * 201, "at most 200 characters"), ("\0\u0301", "Give a word")])
def test_a_query_that_cannot_be_searched_is_refused_with_its_cause(client_for, owner, aligned, query, cause):
    response = client_for(owner).get(reverse("reading:search", args=[aligned.pk]), {"q": query})
    assert (response.status_code, cause in response.text) == (400, True)
