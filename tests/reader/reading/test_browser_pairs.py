import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

def test_smoke(open_page, owner, aligned):
    page = open_page(owner)
    page.goto(aligned.reading_url())
    page.get_by_text("Nobody waved.").click()
    expect(page.locator(".lit")).to_have_count(3)
    for k in "23x1jk": page.keyboard.press(k)
    page.screenshot(path="/tmp/reader/s.png")
