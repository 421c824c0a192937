"""Lighting pairs by pointer, keyboard and touch, and what can be done with one."""

import pytest
from playwright.sync_api import expect

from reader.library.models import Passage
from reader.reading.bookmarks import bookmarks_for
from tests.browsing import PHONE
from tests.reader.reading.books import make_rich_book, sentence_of
from tests.sites import wait_until

pytestmark = pytest.mark.browser

MERGED = ["The ferry left at six.", "Nobody waved.", "Le bac partit à six heures, et personne ne fit signe."]
# The test browser has no voices, so these stand in for the device's.
VOICES = """
  window.spoken = [];
  speechSynthesis.getVoices = () => [
    { name: "remote English", lang: "en-GB", localService: false, default: true },
    { name: "local Japanese", lang: "ja-JP", localService: true },
  ];
  window.SpeechSynthesisUtterance = class { constructor(text) { this.text = text; } };
  speechSynthesis.speak = ({ text, voice }) => spoken.push([text, voice.name]);
"""


@pytest.fixture
def page(open_page, owner, aligned):
    page = open_page(owner, permissions=["clipboard-read", "clipboard-write"], expected_errors=["ERR_FAILED"])
    page.goto(aligned.reading_url())
    return page


def test_the_pointer_lights_a_whole_pair_and_a_drag_copies_one_language(page):
    page.get_by_text("Nobody waved.").hover()
    expect(page.locator(".hovered")).to_have_text(MERGED)
    page.get_by_text("Le bac partit").click()
    expect(page.locator(".lit")).to_have_text(MERGED)
    page.get_by_role("button", name="Close", exact=True).click()
    expect(page.locator(".lit")).to_have_count(0)

    first, last = (page.get_by_text(words).bounding_box() for words in ("The ferry left", "Marthe counted"))
    page.mouse.move(first["x"] + 1, first["y"] + 8)
    page.mouse.down()
    page.mouse.move(last["x"] + last["width"] - 1, last["y"] + 8, steps=3)
    page.mouse.up()
    page.evaluate("navigator.clipboard.writeText('')")
    page.keyboard.press("Control+c")
    copied = wait_until(lambda: page.evaluate("navigator.clipboard.readText()"))
    english = "The ferry left at six. Nobody waved. The gulls followed it out. Marthe counted the lamps on the quay."
    assert " ".join(copied.split()) == english
    expect(page.locator(".lit")).to_have_count(0)


def test_keys_step_through_every_pair_and_marked_ones_explain_themselves(page):
    lit, explanation = page.locator(".sentence.lit"), page.locator("#pair-explanation")
    for key in ("j", "ArrowDown"):
        page.keyboard.press(key)
    expect(lit).to_have_text(MERGED)
    expect(page.get_by_text("The ferry left")).to_be_focused()
    for key in ("j", "ArrowRight", "j", "j", "k"):
        page.keyboard.press(key)
    expect(lit).to_have_text(["There were eleven.", "Il y en avait onze."])
    expect(explanation).to_contain_text("May be misaligned")
    for _ in range(3):
        page.keyboard.press("j")
    expect(lit).to_have_text(["She had forgotten that."])
    expect(explanation).to_have_text("Not in the translation.")
    for _ in range(3):
        page.keyboard.press("j")
    expect(lit).to_have_text(["C’était l’été."])
    page.keyboard.press("Escape")
    expect(lit).to_have_count(0)

    doubtful = page.get_by_text("There were eleven.")
    expect(doubtful).to_have_css("text-decoration-line", "none")
    doubtful.click()
    expect(doubtful).to_have_css("text-decoration-style", "dotted")
    page.keyboard.press("m")
    expect(doubtful).to_have_css("text-decoration-line", "none")
    expect(page.locator(".absence:visible")).to_have_count(0)
    page.keyboard.press("?")
    expect(page.get_by_role("dialog", name="Keys")).to_contain_text("Next phrase")


def test_tab_reaches_the_text_and_lights_the_focused_pair(page):
    page.get_by_role("button", name="Display").focus()
    page.keyboard.press("Tab")
    expect(page.locator(".lit")).to_have_text(["The ferry", "Le bac"])


def test_a_pair_is_bookmarked_and_linked_to(page, owner):
    page.get_by_text("Un chien").click()
    page.keyboard.press("b")
    expect(page.get_by_role("button", name="Bookmark")).to_have_attribute("aria-pressed", "true")
    page.keyboard.press("l")
    expect(page.get_by_text("Link copied.")).to_be_visible()
    page.goto(page.evaluate("navigator.clipboard.readText()"))
    expect(page.locator(".lit")).to_have_text(
        ["A dog was waiting on the steps.", "Un chien attendait sur les marches."]
    )
    page.keyboard.press("c")
    expect(page.locator(".bookmarks")).to_have_text("Un chien attendait sur les marches.")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Bookmark").click()
    expect(page.locator("[data-bookmarked]")).to_have_count(0)
    assert not bookmarks_for(owner)


def test_a_report_that_fails_keeps_its_words_and_can_be_sent_again(page, aligned):
    page.get_by_text("Nobody waved.").click()
    page.keyboard.press("r")
    page.keyboard.type("just wrong")
    # The route stays in place: removing it could race with the second request.
    failures = iter([True])
    page.route("**/reports/", lambda route: route.abort() if next(failures, False) else route.continue_())
    page.get_by_role("button", name="Send report").click()
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    page.get_by_role("button", name="Send report").click()
    expect(page.get_by_text("The pair will be reviewed.")).to_be_visible()
    report = aligned.passages.get(reason=Passage.Reason.REPORTED)
    assert (report.comment, sentence_of(aligned, "source", "Nobody").position in report.source) == ("just wrong", True)


def test_a_phone_interleaves_and_a_tap_lights_or_reveals(open_page, owner, aligned):
    page = open_page(owner, **PHONE)
    page.goto(aligned.reading_url())
    expect(page.locator(".couple").nth(1).locator(".sentence")).to_have_text(MERGED)
    page.get_by_text("Nobody waved.").tap()
    expect(page.locator(".lit")).to_have_text(MERGED)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("button", name="Close", exact=True).tap()
    sentence = page.get_by_text("Marthe counted").bounding_box()
    page.mouse.click(sentence["x"] + 30, sentence["y"] - 2)  # in the space above its line
    expect(page.locator(".lit").first).to_contain_text("Marthe counted")

    page.get_by_role("button", name="Display").tap()
    page.get_by_label("One language").tap()
    page.get_by_role("button", name="Display").tap()
    page.get_by_role("button", name="Close", exact=True).tap()
    expect(page.locator("#text [lang=fr]")).to_have_count(0)
    page.get_by_text("Marthe counted").tap()
    expect(page.locator(".gloss")).to_have_text("Marthe compta les réverbères du quai.")
    expect(page.locator(".gloss")).to_be_in_viewport(ratio=1)


def test_notes_open_in_place_in_every_layout_and_only_local_voices_speak(open_page, owner):
    page = open_page(owner)
    page.add_init_script(VOICES)
    page.goto(make_rich_book(owner).reading_url())
    for layout in "321":
        page.keyboard.press(layout)
        expect(page.get_by_role("note")).to_be_hidden()
        page.locator(".note-mark").click()
        expect(page.get_by_role("note")).to_have_text("1 It burnt coal.")
        expect(page.locator("figure img")).to_have_js_property("naturalWidth", 120)

    page.locator("em").click()
    page.keyboard.press("a")
    expect(page.get_by_text("no voice of its own")).to_be_visible()
    page.locator("ruby").click()
    page.get_by_role("button", name="Listen").click()
    assert page.evaluate("spoken") == [["古い船が出た。", "local Japanese"]]
