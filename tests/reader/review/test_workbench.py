"""The workbench in a real browser."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from reader.review import services
from tests.browsing import PHONE
from tests.factories import make_alignment
from tests.reader.review.helpers import at, drawn

pytestmark = pytest.mark.browser

SOURCE = ["The ferry left at six.", "Marthe counted the lamps.", "There were eleven.", "A dog was waiting."]
TARGET = ["Le bac partit à six heures.", "Marthe compta les lampes.", "Il y en avait onze.", "Un chien attendait."]


@pytest.fixture
def wrong(owner):
    """The second and third sentences of the original both went to the second of the translation."""
    return make_alignment(owner, [SOURCE], [TARGET], [(1, 1), (2, 1, 0.3), (1, 2)])


def open_workbench(open_page, alignment, **options):
    page = open_page(alignment.book.owner, **options)
    page.goto(f"/review/{alignment.pk}/?passage={alignment.passages.first().pk}")
    expect(page.locator(".sentence[aria-current]")).to_be_focused()
    return page


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    expect(page.locator("#links")).not_to_have_attribute("aria-busy", "true")


def tab_to(page, name):
    for _ in range(40):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.textContent.trim()") == name:
            return page.keyboard.press("Enter")
    pytest.fail(f"Tab never reached “{name}”")


def test_a_wrong_passage_is_repaired_by_keyboard_alone_and_the_reader_shows_it(open_page, owner, wrong):
    page = open_page(owner)
    page.goto("/")
    tab_to(page, "Review")
    page.wait_for_url("**/review/")
    tab_to(page, "Start reviewing")
    expect(page.locator(".sentence[aria-current]")).to_contain_text(SOURCE[1])

    press(page, "ArrowDown", "]", "ArrowDown", "x")
    assert drawn(wrong) == "1:1 1:1* 1:1* 1:1*"
    page.reload()
    press(page, "z")
    assert drawn(wrong) == "1:1 1:1* 2:2*"
    press(page, "y")
    expect(page.locator("#message")).to_have_text("You redid “split a link”.")

    tab_to(page, "Read from here")
    expect(page.locator("#text .lit")).to_have_text([SOURCE[1], TARGET[1]])
    # The reading page saves its place, which must not arrive while the test's database is being emptied.
    with page.expect_response(lambda response: response.request.method == "POST"):
        page.keyboard.press("j")
    expect(page.locator("#text .lit")).to_have_text([SOURCE[2], TARGET[2]])


def test_one_key_takes_another_alignment_after_a_look_at_it_and_at_the_heat_map(open_page, wrong):
    page = open_workbench(open_page, wrong)
    expect(page.locator(".alternative").first).to_have_text(re.compile(r"1(.+ goes with .+){3}\d+%"))
    page.keyboard.press("h")
    expect(page.locator("#heat-map tbody td")).to_have_count(16)
    expect(page.locator("#heat-map td.linked")).to_have_count(5)
    expect(page.locator("#heat-map td.likely")).to_have_count(4)
    press(page, "Escape")
    press(page, "v")
    expect(page.locator(".link.proposed")).to_have_count(3)
    assert drawn(wrong) == "1:1 2:1 1:2"

    page.keyboard.press("1")
    expect(page.locator(".notice.success")).to_contain_text("That was the last passage")
    assert drawn(wrong) == "1:1 1:1* 1:1* 1:1*"


def test_sentences_are_split_joined_and_paired_by_search_and_stay_text(open_page, owner):
    source = ["<img src=x> 🐕 Wait.Come here.", *SOURCE]
    alignment = make_alignment(owner, [source], [TARGET], [(1, 1, 0.3), (1, 1), (1, 1), (2, 1)])
    page = open_workbench(open_page, alignment)
    page.keyboard.press("/")
    expect(page.get_by_role("button", name="Split before Come")).to_be_focused()
    press(page, "Enter")
    expect(page.locator(".focus .source .sentence")).to_have_text(["1<img src=x> 🐕 Wait.", "2Come here."])
    press(page, "j")
    assert alignment.source.sentences.first().text == source[0]

    press(page, "ArrowDown", "ArrowDown", "ArrowDown")
    page.keyboard.press("t")
    page.get_by_role("searchbox").press_sequentially("ONZE")
    expect(page.locator("#partners button")).to_have_count(1)
    press(page, "Enter", "Enter")
    expect(page.locator(".link.corrected .sentence")).to_contain_text([SOURCE[2], TARGET[2]])


def test_the_second_editor_is_told_and_may_repeat_the_edit(open_page, admin, wrong):
    page = open_workbench(open_page, wrong, expected_errors=["409"])
    services.merge_links(services.Editor(admin, wrong), *at(wrong, "source", "Marthe"), "next")
    press(page, "n", "n")
    expect(page.get_by_role("alert")).to_contain_text("admin merged two links")
    expect(page.locator(".link.corrected .sentence")).to_have_count(6)
    assert drawn(wrong) == "1:1 3:3*"
    press(page, "Enter")
    assert drawn(wrong) == "1:1 1:0* 2:3*"


def test_mouse_edits_and_failures_that_name_their_cause(open_page, wrong):
    page = open_workbench(open_page, wrong, expected_errors=["507", "ERR_INTERNET_DISCONNECTED"])
    page.get_by_text(TARGET[2]).click(modifiers=["Shift"])
    page.get_by_text(SOURCE[2]).click()
    page.get_by_role("button", name="Belongs with").click()
    expect(page.locator("#message")).to_have_text("You paired two sentences.")
    assert drawn(wrong) == "1:1 1:1 1:1* 1:1"
    page.route("**/act/*", lambda route: route.fulfill(status=507, content_type="text/plain", body="The disk is full."))
    page.get_by_role("button", name="Merge link up").click()
    expect(page.get_by_role("alert")).to_have_text("The disk is full.")
    page.unroute("**/act/*")
    page.context.set_offline(True)
    page.get_by_role("button", name="Merge link up").click()
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")


def test_a_passage_that_the_whole_book_is_sure_of_gets_no_alternatives(open_page, aligned):
    def rule_out_the_present_links(route):
        route.fulfill(json=route.fetch().json() | {"present_probability": 0})

    page = open_workbench(open_page, aligned)
    expect(page.locator(".alternative").first).to_be_attached()
    page.route("**/study/*", rule_out_the_present_links)
    page.get_by_role("button", name="Accept").click()
    expect(page.locator("#alternatives-note")).to_have_text("No other way to align this is plausible.")


def test_it_works_by_touch_at_phone_width_and_axe_finds_nothing_serious(open_page, aligned):
    page = open_workbench(open_page, aligned, **PHONE)
    expect(page.locator(".alternative").first).to_be_attached()
    page.get_by_role("button", name="Accept").tap()
    expect(page.locator("#reason")).to_have_text("Not in the translation")
    expect(page.locator("#alternatives-note")).not_to_have_text("Working them out…")
    for address in [None, "/review/", "/review/history/"]:
        if address:
            page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        for theme in ["light", "sepia", "dark"]:
            page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
            found = Axe().run(page).response["violations"]
            assert [each for each in found if each["impact"] in {"serious", "critical"}] == []
