"""Several translations at once, notes, and the display settings that go with them."""

import lxml.html
import pytest
from playwright.sync_api import expect

from reader.reading.views import comparison
from reader.words.link_queue import request_word_links
from tests.factories import STORY_SOURCE, STORY_TARGET, make_story, make_translation, run_jobs

GERMAN = [
    "# Die Fähre",
    ["Die Fähre fuhr um sechs.", "Niemand <b>winkte</b>, und die Möwen folgten ihr."],
    "# Die Insel",
    ["Die Insel roch nach Teer und Äpfeln.", "Das hatte sie vergessen.", "Ein Hund wartete auf den Stufen."],
]
SHAPES = [(1, 1), (1, 1), (2, 1), (1, 0), (1, 0), (1, 1), (1, 1), (1, 1), (1, 1)]


@pytest.fixture
def german(aligned):
    return make_translation(aligned.book, GERMAN, SHAPES)


def rows_of(page):
    rows = page.xpath("//*[@class='comparison-row']")
    return [[" ".join(cell.text_content().split()) for cell in row] for row in rows]


def sentences_of(text):
    return [each for block in text for each in ([block[2:]] if isinstance(block, str) else block)]


@pytest.mark.parametrize("page_length", [12_000, 40])
def test_every_sentence_is_shown_once(aligned, german, owner, client_for, monkeypatch, page_length):
    monkeypatch.setattr(comparison, "PAGE_LENGTH", page_length)
    addresses, rows = [f"{aligned.reading_url(0)}&compare={german.pk}"], []
    while addresses:
        page = lxml.html.fromstring(client_for(owner).get(addresses[0]).text)
        rows += rows_of(page)
        addresses = page.xpath("//a[@rel='next']/@href")
    for column, text in zip(zip(*rows, strict=True), (STORY_SOURCE, STORY_TARGET, GERMAN), strict=True):
        assert " ".join(each for each in column if each != "Not in this translation") == " ".join(sentences_of(text))
    assert ["The island", "L’île", "Die Insel"] in rows


def test_three_translations_are_compared_and_no_more(aligned, german, owner, client_for):
    third, fourth = (make_translation(aligned.book, GERMAN, SHAPES) for _ in range(2))
    address = f"{aligned.reading_url(0)}&compare={german.pk}&compare={third.pk}"
    rows = rows_of(lxml.html.fromstring(client_for(owner).get(address).text))
    assert ["The island", "L’île", "Die Insel", "Die Insel"] in rows
    assert "Up to 3 translations" in client_for(owner).get(f"{address}&compare={fourth.pk}").text


def test_only_the_books_own_translations_are_compared(aligned, owner, client_for):
    for other in make_story(owner).pk, "x":
        assert client_for(owner).get(f"{aligned.reading_url()}&compare={other}").status_code == 404


def test_a_words_page_shows_each_translator(aligned, german, owner, client_for):
    for each in aligned, german:
        request_word_links(each)
    run_jobs()
    page = client_for(owner).get(f"/translations/{aligned.pk}/words/?word=island").text
    assert f"/translations/{german.pk}/words/?side=source&amp;word=island" in page


@pytest.mark.browser
def test_a_sentence_lights_in_all_and_a_pair_lists_the_others(open_page, owner, aligned, german):
    page = open_page(owner)
    page.goto(aligned.reading_url(0))
    page.get_by_text("The gulls followed").click()
    page.get_by_role("button", name="In other translations").click()
    expect(page.locator("#others")).to_contain_text("Niemand <b>winkte</b>")
    page.get_by_role("link", name="Compare from here").click()
    page.get_by_text("Ein Hund").hover()
    lit = ["A dog was waiting on the steps.", "Un chien attendait sur les marches.", GERMAN[-1][-1]]
    expect(page.locator(".sentence.lit")).to_have_text(lit)


@pytest.mark.browser
def test_changing_translation_keeps_the_sentence_that_a_link_opened(open_page, owner, aligned, german):
    page = open_page(owner)
    page.goto(aligned.reading_url(aligned.target.sentences.get(text__startswith="Un chien").position, "target"))
    page.get_by_role("button", name="Display").click()
    page.get_by_role("link", name="2. German").click()
    expect(page.locator(".target .sentence.lit")).to_have_text(GERMAN[-1][-1])


@pytest.mark.browser
def test_a_note_is_kept_listed_and_exported(open_page, owner, aligned, client_for):
    page = open_page(owner, expected_errors=["400"])
    page.goto(aligned.reading_url(0))
    page.get_by_role("button", name="Note").click()
    page.get_by_label("Only you see it").fill("=1+1 <i>ask</i>")
    page.get_by_role("button", name="Save the note").click()
    expect(page.locator("#bookmark")).to_have_attribute("aria-pressed", "true")
    page.locator("#bookmark").click()
    expect(page.locator("#toast")).to_contain_text("Clear the note first")
    page.locator("#open-contents").click()
    expect(page.locator(".bookmark-note")).to_have_text("=1+1 <i>ask</i>")
    assert "\t'=1+1 <i>ask</i>\t" in client_for(owner).get(f"/read/{aligned.pk}/bookmarks.tsv").text
