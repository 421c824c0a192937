"""The three layouts, the display settings, and the page without scripts and on paper."""

import pypdfium2
import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE
from tests.factories import make_alignment
from tests.reader.reading.books import HEBREW, make_long_book, numbered, sentence_of

pytestmark = pytest.mark.browser

TOPS = "sentences => sentences.map((sentence) => sentence.getBoundingClientRect().top)"


def test_columns_stay_level_where_paragraphs_break_differently(open_page, owner):
    page = open_page(owner)
    page.goto(make_long_book(owner, 120).reading_url())
    source, target = (page.locator(f".{side} .sentence").evaluate_all(TOPS) for side in ("source", "target"))
    line = page.locator(".side").first.evaluate("side => parseFloat(getComputedStyle(side).lineHeight)")
    assert len(source) == 120
    assert max(abs(left - right) for left, right in zip(source, target, strict=True)) < 2.5 * line


def test_one_language_has_its_own_paragraphs_whole(open_page, owner):
    page = open_page(owner)
    page.goto(make_long_book(owner, 24).reading_url())
    page.keyboard.press("3")
    sizes = "paragraphs => paragraphs.map((paragraph) => paragraph.children.length)"
    assert page.locator(".side p").evaluate_all(sizes) == [4] * 6
    page.keyboard.press("x")
    assert page.locator(".side p").evaluate_all(sizes) == [6] * 4


def test_settings_keep_the_place_and_are_remembered(open_page, owner):
    alignment, page = make_long_book(owner, 200), open_page(owner)
    page.goto(alignment.reading_url(sentence_of(alignment, "source", "Source 101 ").position))
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Display").click()
    place = page.locator(".sentence").filter(has_text=" 101 ").first
    changes = [
        page.get_by_label("Interleaved").check,
        page.get_by_label("One language").check,
        page.get_by_label("French").check,
        lambda: page.get_by_label("Type size").fill("24"),
        lambda: page.get_by_label("Line spacing").fill("2"),
        page.get_by_label("Side by side").check,
    ]
    place.evaluate("sentence => scrollBy(0, sentence.getBoundingClientRect().top - 90)")
    for change in changes:
        change()
        assert abs(place.bounding_box()["y"] - 90) < 100
    page.get_by_role("button", name="Sepia").click()

    page.reload()
    expect(page.locator(".side").first).to_have_css("line-height", "48px")
    expect(page.locator("html")).to_have_attribute("data-theme", "sepia")
    assert page.locator(".target").first.bounding_box()["x"] < page.locator(".source").first.bounding_box()["x"]


def test_right_to_left_text_starts_at_its_right_edge_in_every_layout(open_page, owner):
    alignment = make_alignment(owner, ["# The ferry", ["It left.", "Nobody waved."]], HEBREW, languages=("en", "he"))
    page = open_page(owner)
    page.goto(alignment.reading_url())
    page.get_by_text("It left.").click()
    for layout in "123":
        page.keyboard.press(layout)
        column = page.locator("#text").bounding_box()
        english, hebrew = (page.get_by_text(words).bounding_box() for words in ("It left.", HEBREW[1][0]))
        assert english["x"] - column["x"] < 30
        assert abs(column["x"] + column["width"] - hebrew["x"] - hebrew["width"]) < 30


def test_the_text_is_readable_without_scripts(open_page, owner):
    page = open_page(owner, java_script_enabled=False)
    page.goto(make_long_book(owner, 400).reading_url())
    expect(page.get_by_text("Cible et traduction 0 ")).to_be_in_viewport()
    page.get_by_role("link", name="Read on").click()
    expect(page.locator("#here")).to_be_in_viewport()
    expect(page.get_by_text("Source 399 ")).to_be_visible()


def test_printing_gives_the_whole_chapter_and_no_controls(open_page, owner):
    page = open_page(owner)
    page.add_init_script("window.print = () => document.body.classList.add('printed')")
    page.goto(make_long_book(owner, 300).reading_url(0))
    expect(page.locator(".rest")).to_have_count(1)
    page.keyboard.press("Control+p")
    expect(page.locator(".printed")).to_have_count(1)
    paper = " ".join(
        " ".join(sheet.get_textpage().get_text_range().split()) for sheet in pypdfium2.PdfDocument(page.pdf())
    )
    assert numbered("Source", [299])[0] in paper
    assert not any(control in paper for control in ("Copy link", "Display", "Back to the library"))


def test_turning_a_phone_keeps_the_place(open_page, owner):
    alignment, page = make_long_book(owner, 200), open_page(owner, **PHONE)
    page.goto(alignment.reading_url(sentence_of(alignment, "source", "Source 101 ").position))
    page.set_viewport_size({"width": 740, "height": 360})
    page.wait_for_function("() => innerWidth === 740")
    expect(page.get_by_text("Source 101 ")).to_be_in_viewport()


def test_one_language_can_still_show_all_that_only_the_other_has(open_page, owner):
    target = ["Un.", ["Ajout.", "Encore."], "Deux.", numbered("Suite", range(20))]
    alignment = make_alignment(owner, ["One.", "Two."], target, [(1, 1), (0, 1), (0, 1), (1, 1)] + [(0, 1)] * 20)
    page = open_page(owner)
    page.goto(alignment.reading_url())
    page.keyboard.press("3")
    page.locator(".fold summary").click()
    expect(page.get_by_text("Suite 19 ")).to_be_visible()
    page.locator(".absence").first.click()
    expect(page.locator(".gloss")).to_have_text("Ajout. Encore.")
