"""Positions, bookmarks and reports."""

import pytest
from django.urls import reverse

from reader.errors import Refused
from reader.library.models import Passage
from reader.library.numbering import read_numberings
from reader.library.services import books
from reader.library.services.links import swap_links
from reader.reading.bookmarks import add_bookmark, bookmarks_for
from reader.reading.positions import position_in, positions_for, save_position
from tests.factories import make_result, make_story, make_translation
from tests.reader.reading.books import fetch, make_chaptered_book, own_text, sentence_of, shown


def post(client, name, alignment, **fields):
    return client.post(reverse(f"reading:{name}", args=[alignment.pk]), fields)


def opens_at(client, url):
    return own_text(fetch(client, url).get_element_by_id("here"))


def test_each_user_comes_back_to_their_own_place(client_for, owner, colleague):
    alignment = make_chaptered_book(owner, visibility="site")
    for beginning in ("Cible 105", "Cible 210"):
        post(client_for(owner), "position", alignment, sentence=sentence_of(alignment, "target", beginning).pk)
    assert opens_at(client_for(owner), alignment.reading_url()).startswith("Source 210")
    assert opens_at(client_for(colleague), alignment.reading_url()) == "Chapter 1"


def test_progress_leaves_out_a_sequel(owner):
    alignment = make_chaptered_book(owner, sequel=300)
    assert save_position(owner, alignment, sentence_of(alignment, "source", "Source 210")).percent == 50


def test_the_place_carries_over_to_another_translation_which_is_then_remembered(client_for, owner, aligned):
    german = make_translation(aligned.book, [f"Satz {number}." for number in range(10)])
    client = client_for(owner)
    save_position(owner, german, sentence_of(german, "target", "Satz 4"))
    assert opens_at(client, aligned.reading_url()) == "Marthe counted the lamps on the quay."
    assert "Satz 4." in shown(fetch(client, reverse("reading:read", args=[aligned.book_id])), "target")


def test_places_survive_a_new_alignment(client_for, owner, aligned):
    sentence = sentence_of(aligned, "source", "A dog")
    save_position(owner, aligned, sentence)
    add_bookmark(owner, aligned, sentence)
    swap_links(aligned, make_result([(1, 1)] * 8 + [(1, 0), (1, 1)]), read_numberings(aligned), method="")
    here = fetch(client_for(owner), aligned.reading_url()).get_element_by_id("here")
    assert (own_text(here), "data-bookmarked" in here.attrib) == (sentence.text, True)


def test_a_book_made_private_leaves_other_peoples_places(client_for, owner, colleague):
    alignment = make_story(owner, visibility="site")
    sentence = sentence_of(alignment, "source", "Marthe")
    save_position(colleague, alignment, sentence)
    add_bookmark(colleague, alignment, sentence)
    assert sentence.text in client_for(colleague).get(reverse("library:index")).text
    books.update_book(alignment.book, visibility="private")
    assert sentence.text not in client_for(colleague).get(reverse("library:index")).text
    assert not positions_for(colleague)
    assert not bookmarks_for(colleague)


def test_a_bookmark_is_made_once_listed_and_removed(client_for, owner, colleague):
    alignment, client = make_story(owner, visibility="site"), client_for(owner)
    sentence = sentence_of(alignment, "target", "Un chien")
    contents = reverse("reading:contents", args=[alignment.pk])
    for _ in range(2):
        post(client, "bookmark", alignment, sentence=sentence.pk)
    post(client_for(colleague), "bookmark", alignment, sentence=sentence.pk, remove="")
    [link] = fetch(client, contents).xpath("//*[@class='bookmarks']//a")
    assert opens_at(client, link.get("href")).startswith("A dog")
    assert not fetch(client_for(colleague), contents).find_class("bookmarks")
    post(client, "bookmark", alignment, sentence=sentence.pk, remove="")
    assert not bookmarks_for(owner)


@pytest.mark.parametrize("name", ["position", "bookmark", "report"])
def test_a_sentence_of_another_book_is_refused(client_for, owner, aligned, name):
    response = post(client_for(owner), name, aligned, sentence=make_story(owner).source.sentences.first().pk)
    assert (response.status_code, "not in this book" in response.text) == (409, True)
    assert position_in(owner, aligned.book) is None


@pytest.mark.parametrize("service", [save_position, add_bookmark])
def test_the_services_refuse_a_foreign_sentence_too(owner, aligned, service):
    with pytest.raises(Refused, match="neither the original nor this translation"):
        service(owner, aligned, make_story(owner).source.sentences.first())


def test_a_visitor_may_report_a_pair_but_needs_an_account_for_bookmarks(client_for, owner, outsider):
    alignment, client = make_story(owner, visibility="public"), client_for(outsider)
    sentence = sentence_of(alignment, "source", "Nobody")
    assert post(client, "bookmark", alignment, sentence=sentence.pk).status_code == 403
    assert post(client, "report", alignment, sentence=sentence.pk, comment="Too long.").status_code == 204
    report = alignment.passages.get(reason=Passage.Reason.REPORTED)
    assert (report.source, report.comment) == (alignment.links.all()[1].source, "Too long.")
