import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reader.library.models import Link
from reader.library.services import books
from tests.factories import make_alignment, make_document, make_story
from tests.reader.reading.books import (
    HEBREW,
    fetch,
    make_chaptered_book,
    make_long_book,
    own_text,
    sentence_of,
    shown,
)

ALIGNMENT_PAGES = ["chunk", "contents", "search", "position"]


def focused(page):
    return own_text(page.get_element_by_id("here"))


def test_the_page_holds_both_texts_in_order(client_for, owner, aligned):
    page = fetch(client_for(owner), aligned.reading_url())
    for side in ("source", "target"):
        assert shown(page, side) == [sentence.text for sentence in aligned.edition(side).sentences.all()]


def test_a_private_book_is_hidden_from_others(client_for, colleague, outsider, aligned):
    sentence = aligned.source.sentences.first()
    for client in (client_for(colleague), client_for(outsider)):
        urls = [reverse(f"reading:{name}", args=[aligned.pk]) for name in ALIGNMENT_PAGES]
        for url in [*urls, aligned.reading_url()]:
            assert client.get(url).status_code == 404
        for name in ("position", "bookmark", "report"):
            response = client.post(reverse(f"reading:{name}", args=[aligned.pk]), {"sentence": sentence.pk})
            assert response.status_code == 404


def test_a_public_book_is_readable_signed_out_but_not_correctable(client_for, owner, outsider):
    url = make_story(owner, visibility="public").reading_url()
    page = fetch(client_for(outsider), url)
    assert "Nobody waved." in shown(page, "source")
    assert not page.xpath("//*[@id='correct' or @id='bookmark']")
    assert fetch(client_for(owner), url).xpath("//*[@id='correct']")


def test_another_books_translation_is_not_found(client_for, owner, aligned):
    url = reverse("reading:read", args=[aligned.book_id], query={"translation": make_story(owner).pk})
    assert client_for(owner).get(url).status_code == 404


def test_a_translation_that_is_not_aligned_yet_leads_to_the_books_page(client_for, owner, aligned):
    waiting = books.add_translation(aligned.book, books.Upload(make_document(["Die Fähre."], "de")))
    client = client_for(owner)
    assert client.get(waiting.reading_url()).url == aligned.book.get_absolute_url()
    assert "Le bac" in shown(fetch(client, reverse("reading:read", args=[aligned.book_id])), "target")


@pytest.mark.parametrize("query", ["source=x", "target=-1", "at=²", "at=" + "9" * 30, "source=%00"])
def test_a_malformed_place_is_refused_by_name(client_for, owner, aligned, query):
    response = client_for(owner).get(f"{aligned.reading_url()}&{query}")
    assert response.status_code == 400
    assert f"“{query.split('=')[0]}” must be a whole number" in response.text


@pytest.mark.parametrize("name", ["source", "target", "at"])
def test_a_place_past_the_end_opens_the_last_page(client_for, owner, name):
    alignment = make_chaptered_book(owner)
    assert focused(fetch(client_for(owner), f"{alignment.reading_url()}&{name}=999999999999")).startswith("Source 319")


def test_a_link_to_a_sentence_opens_its_chapter_there(client_for, owner):
    alignment = make_chaptered_book(owner)
    client = client_for(owner)
    page = fetch(client, alignment.reading_url(sentence_of(alignment, "target", "Cible 207").position, "target"))
    assert shown(page, "source")[0] == "Chapter 2"
    assert focused(page).startswith("Source 207")


def test_next_and_previous_turn_by_chapter(client_for, owner):
    client = client_for(owner)
    page = fetch(client, make_chaptered_book(owner).reading_url())
    openings = [shown(page, "source")[0]]
    for way in ("next", "next", "prev"):
        page = fetch(client, page.xpath(f"//a[@rel='{way}']/@href")[0])
        openings.append(shown(page, "source")[0])
    assert openings == ["Chapter 1", "Chapter 2", "Chapter 3", "Chapter 2"]


def test_a_new_book_opens_where_the_texts_begin_together(client_for, owner):
    page = fetch(client_for(owner), make_chaptered_book(owner, preface=40).reading_url())
    assert focused(page) == "Chapter 1"
    assert shown(page, "target")[0] == "Chapitre 1"
    [fold] = page.find_class("fold")
    assert "Added by the translator · about 2 pages" in fold.text_content()
    assert "Préface 0" in fold.text_content()
    assert fold.get("open") is None


def test_a_link_into_a_fold_opens_it(client_for, owner):
    alignment = make_chaptered_book(owner, sequel=40)
    for beginning in ("La suite", "Suite 20 "):
        position = sentence_of(alignment, "target", beginning).position
        page = fetch(client_for(owner), alignment.reading_url(position, "target"))
        assert page.xpath("//details[@open]//*[@id='here']")
        assert focused(page).startswith(beginning)


def test_texts_with_nothing_in_common_can_still_be_read(client_for, owner):
    alignment = make_alignment(owner, ["One."] * 20, ["Un."] * 20, [(1, 0)] * 20 + [(0, 1)] * 20)
    client = client_for(owner)
    page = fetch(client, alignment.reading_url())
    assert "Different in each edition" in page.text_content()
    unfolded = fetch(client, page.xpath("//details//a/@href")[0])
    assert len(shown(unfolded, "source")) == len(shown(unfolded, "target")) == 20


def test_doubts_and_absences_are_marked_in_words(client_for, owner, aligned):
    page = fetch(client_for(owner), aligned.reading_url())
    flags = {own_text(each): each.get("data-flag") for each in page.xpath("//*[@class='sentence'][@data-flag]")}
    assert flags == {
        "There were eleven.": "doubtful",
        "Il y en avait onze.": "doubtful",
        "She had forgotten that.": "source_only",
        "C’était l’été.": "target_only",
    }
    assert page.xpath("//*[@class='side target']//*[@class='absence']/text()") == ["Not in the translation"]
    assert page.xpath("//*[@class='side source']//*[@class='absence']/text()") == ["Added by the translator"]


def test_a_confirmed_pair_is_no_longer_in_doubt(client_for, owner, aligned):
    aligned.links.update(status=Link.Status.CONFIRMED)
    flags = fetch(client_for(owner), aligned.reading_url()).xpath("//@data-flag")
    assert set(flags) == {"source_only", "target_only"}


def test_each_side_has_its_language_and_direction(client_for, owner):
    alignment = make_alignment(owner, ["# The ferry", ["It left.", "Nobody waved."]], HEBREW, languages=("en", "he"))
    sides = fetch(client_for(owner), alignment.reading_url()).find_class("side")
    assert [(side.get("lang"), side.get("dir")) for side in sides] == [("en", "ltr"), ("he", "rtl")] * 2


def test_queries_do_not_grow_with_the_book(client_for, owner):
    client = client_for(owner)

    def count(url):
        with CaptureQueriesContext(connection) as queries:
            fetch(client, url)
        return len(queries)

    small, large = make_long_book(owner, 8), make_long_book(owner, 900)
    assert count(small.reading_url(100)) == count(large.reading_url(30_000)) <= 20
    few, many = make_chaptered_book(owner, preface=20), make_chaptered_book(owner, preface=300, chapters=30)
    assert count(few.reading_url()) == count(many.reading_url()) <= 20
    for name, query in (("contents", {}), ("search", {"q": "Source 1"}), ("chunk", {"start": 0, "stop": 10**9})):
        assert len({count(reverse(f"reading:{name}", args=[each.pk], query=query)) for each in (few, many)}) == 1
