"""Moving through a book: chunks, folds, the contents, and the saved position."""

import pytest
from playwright.sync_api import expect

from reader.reading.positions import position_in, save_position
from tests.browsing import PHONE
from tests.reader.reading.books import make_chaptered_book, make_long_book, sentence_of

pytestmark = pytest.mark.browser

TO_THE_TOP = "sentence => scrollBy(0, sentence.getBoundingClientRect().top - 90)"


def read_to(page, words):
    page.mouse.wheel(0, 1)
    page.get_by_text(words).evaluate(TO_THE_TOP)


def saving(page, sentence):
    return page.expect_response(lambda response: response.request.post_data == f"sentence={sentence.pk}")


@pytest.mark.parametrize("device", [{}, PHONE], ids=["desktop", "phone"])
def test_chunks_arrive_above_and_below_without_moving_the_text(open_page, owner, device):
    alignment, page = make_long_book(owner, 700), open_page(owner, **device)
    held = []
    page.route("**/text/?*", lambda route: held.append(route))
    page.goto(alignment.reading_url(sentence_of(alignment, "source", "Source 300 ").position))
    for edge, arrives in (("first", "Source 100 "), ("last", "Source 699 ")):
        watched = getattr(page.locator(".source .sentence"), edge).element_handle()
        with page.expect_request("**/text/?*"):
            watched.evaluate("sentence => sentence.scrollIntoView({ block: 'center' })")
        expect(page.get_by_text("Loading…")).to_have_count(1)
        before = watched.bounding_box()["y"]
        held.pop().continue_()
        expect(page.get_by_text(arrives)).to_have_count(1)
        assert watched.bounding_box()["y"] == pytest.approx(before, abs=1)


def test_a_fold_opens_and_a_failed_load_can_be_tried_again(open_page, owner):
    page = open_page(owner, expected_errors=["ERR_FAILED"])
    page.goto(make_chaptered_book(owner, preface=40).reading_url())
    expect(page.get_by_role("heading", name="Chapitre 1")).to_be_in_viewport()
    page.route("**/text/?*", lambda route: route.abort(), times=1)
    page.get_by_text("Added by the translator").click()
    page.get_by_role("button", name="Try again").click()
    expect(page.get_by_text("Préface 39 ")).to_be_visible()
    expect(page.get_by_text("Préface 0 ").last).to_be_in_viewport()


def test_keys_turn_chapters_and_reach_the_contents_and_search(open_page, owner):
    page = open_page(owner)
    page.goto(make_chaptered_book(owner).reading_url())
    with page.expect_event("load"):
        page.keyboard.press("n")
    page.keyboard.press("c")
    expect(page.locator("[aria-current=location]")).to_contain_text("Chapter 2")
    with page.expect_event("load"):
        page.get_by_role("dialog").get_by_text("Chapitre 3").click()
    expect(page.locator("#percent")).to_have_text("67%")
    page.keyboard.press("/")
    page.get_by_role("searchbox").fill("CIBLE 112")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Chapitre 1").click()
    expect(page.locator(".lit").first).to_contain_text("Source 112")
    expect(page.locator(".lit").first).to_be_in_viewport()


def test_the_position_follows_the_reader_to_another_device_and_back(open_page, owner):
    alignment, desk = make_long_book(owner, 200), open_page(owner)
    desk.goto(alignment.reading_url())
    with saving(desk, sentence_of(alignment, "source", "Source 100 ")):
        read_to(desk, "Source 100 ")
    expect(desk.locator("#percent")).to_have_text("50%")

    phone = open_page(owner, **PHONE)
    phone.goto("/")
    phone.get_by_role("region", name="Continue reading").get_by_role("link").tap()
    expect(phone.get_by_text("Source 100 ")).to_be_in_viewport()
    with saving(phone, sentence_of(alignment, "source", "Source 160 ")):
        phone.get_by_text("Source 160 ").tap()

    desk.reload()
    expect(desk.get_by_text("Source 100 ")).to_be_in_viewport()
    desk.get_by_role("link", name="Go there").click()
    expect(desk.get_by_text("Source 160 ")).to_be_in_viewport()


def test_looking_at_a_linked_sentence_does_not_move_the_saved_position(open_page, owner):
    alignment, page = make_chaptered_book(owner), open_page(owner)
    saved = sentence_of(alignment, "source", "Source 110")
    save_position(owner, alignment, saved)
    page.clock.install()
    page.goto(alignment.reading_url(sentence_of(alignment, "source", "Source 310").position))
    page.clock.run_for(5000)
    page.get_by_role("link", name="Library", exact=True).click()
    expect(page.get_by_role("region", name="Continue reading")).to_contain_text("Source 110")
    assert position_in(owner, alignment.book).sentence == saved


def test_a_visitor_without_an_account_keeps_a_place_in_the_browser(open_page, owner):
    alignment, page = make_long_book(owner, 200, visibility="public"), open_page()
    page.goto(alignment.reading_url())
    read_to(page, "Source 100 ")
    expect(page.locator("#percent")).to_have_text("50%")
    page.goto("/")
    page.goto(alignment.reading_url())
    expect(page.get_by_text("Source 100 ")).to_be_in_viewport()
    expect(page.locator(".lit")).to_have_count(0)
