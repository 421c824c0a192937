"""Folds, the typeface and the first hint."""

import pytest
from playwright.sync_api import expect

from tests.factories import make_alignment

pytestmark = pytest.mark.browser


@pytest.fixture
def page(open_page, owner):
    cut = [f"Gull {number} flew past." for number in range(20)]
    source, target = [["The ferry left."], cut, ["It came back."]], [["Le bac partit."], ["Il revint."]]
    page = open_page(owner)
    page.goto(make_alignment(owner, source, target, [(1, 1), *[(1, 0)] * 20, (1, 1)]).reading_url())
    return page


def test_the_language_being_read_is_never_folded_and_all_can_be_unfolded(page):
    cut = page.locator(".sentence", has_text="Gull 19")
    expect(cut).to_be_hidden()
    page.keyboard.press("3")
    expect(cut).to_be_visible()
    page.keyboard.press("1")
    expect(cut).to_be_hidden()
    page.get_by_role("button", name="Display").click()
    page.get_by_label("Unfold all").check()
    expect(cut).to_be_visible()


def test_the_typeface_is_kept_and_the_hint_goes_after_the_first_tap(page):
    expect(page.get_by_text("Tap a word")).to_be_visible()
    page.get_by_text("The ferry left.").click()
    page.get_by_role("button", name="Display").click()
    page.get_by_label("Sans").check()
    page.reload()
    assert "sans" in page.locator(".side").first.evaluate("side => getComputedStyle(side).fontFamily")
    expect(page.get_by_text("Tap a word")).to_be_hidden()
