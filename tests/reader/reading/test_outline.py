from django.urls import reverse

from reader.library.areas import Area
from reader.library.numbering import read_numberings
from reader.reading.gaps import find_gaps
from reader.reading.locations import link_of, locations_of
from reader.reading.outline import read_outline
from reader.review.services import Editor, set_links
from tests.factories import make_alignment, make_result
from tests.reader.reading.books import fetch, make_chaptered_book, make_long_book, numbered, own_text, sentence_of

TEXT = numbered("Text", range(10))


def test_contents_pair_the_titles_and_list_what_only_one_edition_has(client_for, owner):
    alignment, client = make_chaptered_book(owner, chapters=2, sequel=30), client_for(owner)
    links = fetch(client, reverse("reading:contents", args=[alignment.pk])).xpath("//ol//a")
    assert [link.xpath(".//text()[normalize-space()]") for link in links] == [
        ["Chapter 1", "Chapitre 1", "0%"],
        ["Chapter 2", "Chapitre 2", "50%"],
        ["La suite", "translation only"],
    ]
    opened = [own_text(fetch(client, link.get("href")).get_element_by_id("here")) for link in links]
    assert opened == ["Chapter 1", "Chapter 2", "La suite"]


def test_a_book_without_chapters_offers_its_tenths(client_for, owner):
    alignment, client = make_long_book(owner, 101), client_for(owner)
    halfway = fetch(client, reverse("reading:contents", args=[alignment.pk])).xpath("//a[.='50% of the way']/@href")
    assert own_text(fetch(client, halfway[0]).get_element_by_id("here")).startswith("Source 50 ")


def test_the_translations_chapters_serve_an_original_without_any(owner):
    alignment = make_alignment(owner, ["One", TEXT, "Two", TEXT], ["# Un", TEXT, "# Deux", TEXT])
    assert [page.titles for page in read_outline(alignment).pages] == [{"target": "Un"}, {"target": "Deux"}]


def test_a_parts_title_opens_the_page_of_its_first_chapter(owner):
    text = ["# Part", "# One", TEXT, "# Part", "# Two", TEXT]
    outline = read_outline(make_alignment(owner, text, text))
    assert [page.titles["source"] for page in outline.pages] == ["One", "Two"]
    assert outline.pages[1].locations.start == outline.entries[2].location


def test_the_beginning_lies_past_a_shared_title_page_and_a_preface(owner):
    body, preface = numbered("Body", range(50)), numbered("Preface", range(20))
    shapes = [(1, 1)] + [(1, 0)] * 20 + [(1, 1)] * 50
    alignment = make_alignment(owner, ["Title", preface, body], ["Titre", body], shapes)
    first = link_of(alignment, sentence_of(alignment, "source", "Body 0 "))
    assert find_gaps(alignment).beginning == locations_of(first).start


def test_a_cut_in_the_story_does_not_move_the_beginning(owner):
    shapes = [(1, 1)] * 10 + [(1, 0)] * 20 + [(1, 1)] * 10
    assert find_gaps(make_alignment(owner, [TEXT] * 4, [TEXT] * 2, shapes)).beginning == 0


def test_the_outline_follows_a_change_of_links(client_for, owner):
    alignment, client = make_alignment(owner, [TEXT] * 4, [TEXT] * 4), client_for(owner)
    assert not fetch(client, alignment.reading_url()).find_class("fold")
    shapes = [(1, 1)] * 20 + [(1, 0)] * 20 + [(0, 1)] * 20
    set_links(
        Editor(owner, alignment), [Area(**read_numberings(alignment).place(x)) for x in make_result(shapes).links]
    )
    assert fetch(client, alignment.reading_url()).find_class("fold")
