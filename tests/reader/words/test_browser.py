import json

import pytest
from playwright.sync_api import expect

from ebooks.document import Block, BlockKind, Mark, MarkKind, Sentence
from tests.browsing import PHONE
from tests.factories import make_alignment, run_jobs
from tests.reader.words.farm import ENGLISH, FRENCH, SHAPES, make_farm

pytestmark = pytest.mark.browser

MIDDLE_OF_WORD = """word => {
  const walker = document.createTreeWalker(document.getElementById("text"), NodeFilter.SHOW_TEXT);
  while (!walker.nextNode().data.includes(word));
  const [range, node] = [new Range(), walker.currentNode];
  range.setStart(node, node.data.indexOf(word));
  range.setEnd(node, node.data.indexOf(word) + word.length);
  const { x, y, width, height } = range.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}"""


def middle_of(page, word):
    return page.evaluate(MIDDLE_OF_WORD, word)


def expect_lit(page, *words):
    wanted = json.dumps("|".join(words))
    page.wait_for_function(f"() => [...(CSS.highlights.get('word') ?? [])].join('|') === {wanted}")


def read(open_page, user, alignment, **options):
    page = open_page(user, **options)
    with page.expect_response("**/words/links/*"):
        page.goto(alignment.reading_url())
    return page


def test_a_word_lights_its_counterpart_in_every_layout(open_page, owner):
    page = read(open_page, owner, make_farm(owner))
    for layout in "12":
        page.keyboard.press(layout)
        page.mouse.move(*middle_of(page, "black"))
        expect_lit(page, "black", "noir")
        page.mouse.move(*middle_of(page, "jardin"))
        expect_lit(page, "jardin", "garden")
        page.mouse.move(*middle_of(page, "Nobody"))
        expect_lit(page)
    page.keyboard.press("3")
    page.mouse.click(*middle_of(page, "water"))
    expect_lit(page, "water", "eau")
    page.mouse.click(*middle_of(page, "noir"))
    expect_lit(page, "noir", "black")
    expect(page.locator("#picked-word bdi")).to_have_text(["noir", "black"])


def test_a_tapped_word_is_saved_from_its_card(open_page, owner):
    page = read(open_page, owner, make_farm(owner), **PHONE)
    page.touchscreen.tap(*middle_of(page, "horse"))
    expect_lit(page, "horse", "cheval")
    expect(page.get_by_role("link", name="cheval 2 times")).to_be_visible()
    page.get_by_role("button", name="Save this word").tap()
    expect(page.get_by_role("button", name="Save this word")).to_have_attribute("aria-pressed", "true")
    page.wait_for_function("() => [...CSS.highlights.get('saved-word')].join() === 'horse,horse,Horses'")
    page.get_by_label("Your own meaning").fill("my mount")
    with page.expect_response("**/words/card/*"):
        page.keyboard.press("Enter")
    page.get_by_role("link", name="Your saved words").tap()
    expect(page.get_by_label("Your own meaning")).to_have_value("my mount")
    expect(page.locator("mark")).to_have_text(["horse", "cheval"])
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]


@pytest.mark.parametrize("device", [{}, PHONE])
def test_the_card_covers_no_part_of_the_sentence(open_page, owner, device):
    source, target = ([[f"{text} {n}."] for n in range(40)] for text in ("The horse drinks", "Le cheval boit"))
    page = read(open_page, owner, make_alignment(owner, source, target), **device)
    lowest = "[...document.querySelectorAll('.sentence')]"
    lowest += ".findLast((each) => each.getBoundingClientRect().bottom < innerHeight - 80)"
    for sentence in "document.querySelector('.sentence')", lowest:
        page.keyboard.press("Escape")
        handle = page.evaluate_handle(sentence).as_element()
        handle.click(position={"x": 8, "y": 8})
        expect(page.locator(".counterpart")).to_be_visible()
        card, box = page.locator("#word-card").bounding_box(), handle.bounding_box()
        assert box["y"] + box["height"] <= card["y"] or card["y"] + card["height"] <= box["y"]
        assert card["y"] >= 0 and card["y"] + card["height"] <= page.viewport_size["height"]


def test_the_keyboard_reaches_words_and_their_cards(open_page, owner):
    page = read(open_page, owner, make_farm(owner))
    for key in "wwwW":
        page.keyboard.press(key)
    expect_lit(page, "black", "noir")
    expect(page.locator(".counterpart mark")).to_have_text("noir")
    page.keyboard.press("d")
    expect(page.get_by_role("button", name="Save this word")).to_be_focused()
    page.keyboard.press("Escape")
    page.keyboard.press("j")
    expect_lit(page)
    expect(page.locator("#picked-word")).to_be_hidden()


def test_words_light_up_without_a_reload_once_the_job_is_done(open_page, owner):
    page = read(open_page, owner, make_alignment(owner, ENGLISH, FRENCH, SHAPES))
    page.mouse.click(*middle_of(page, "black"))
    expect(page.locator("#picked-word bdi")).to_have_text(["black"])
    run_jobs()
    expect_lit(page, "black", "noir")


def test_readings_emphasis_and_rare_characters_do_not_shift_the_words(open_page, owner):
    marks = Mark(MarkKind.RUBY, 0, 1, "よし"), Mark(MarkKind.RUBY, 2, 3, "ねこ"), Mark(MarkKind.EMPHASIS, 4, 5)
    source = [Block(BlockKind.PARAGRAPH, (Sentence("𠮷の猫は学校にいる。", marks=marks),))]
    alignment = make_alignment(owner, source, [["His cat is at school."]], languages=("ja", "en"))
    alignment.links.update(words=[[2, 1, 4, 3, 99], [4, 2, 14, 6, 99]])
    page = read(open_page, owner, alignment)
    page.mouse.move(*middle_of(page, "猫"))
    expect_lit(page, "猫", "cat")
    page.mouse.move(*middle_of(page, "school"))
    expect_lit(page, "school", "学", "校")
