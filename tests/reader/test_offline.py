"""A kept book, in a browser whose server has gone."""

import re
from datetime import timedelta

import pytest
from django.core.servers.basehttp import WSGIRequestHandler
from playwright.sync_api import expect

from reader.reading.models import Bookmark, Position
from reader.reading.positions import save_late_position, save_position
from reader.review import services
from reader.words.link_queue import request_word_links
from tests.factories import make_alignment, run_jobs
from tests.reader.security.books import make_book_of
from tests.sites import wait_until

KEPT = "caches.keys()"


def hang_up(handler):
    """The browser's own offline mode lets a closing page's last request through."""
    handler.close_connection = True
    return False


def chapters(heading, sentence):
    paragraphs = [[[sentence.format(100 * chapter + line)] for line in range(40)] for chapter in (1, 2)]
    return [f"# {heading} 1", *paragraphs[0], f"# {heading} 2", *paragraphs[1]]


def keep(page, book):
    page.goto(book.get_absolute_url())
    page.get_by_role("button", name="Keep on this device").click()


@pytest.fixture
def book(owner):
    alignment = make_alignment(
        owner, chapters("Chapter", "Lamp {} was lit."), chapters("Chapitre", "La lampe {} brillait.")
    )
    request_word_links(alignment)
    run_jobs()
    return alignment


@pytest.fixture
def page(open_page, owner, book):
    page = open_page(owner, expected_errors=["net::ERR_", "404"])
    keep(page, book)
    expect(page.get_by_text("Available offline")).to_be_visible()
    return page


@pytest.mark.browser
def test_it_is_read_offline_and_what_was_done_is_sent_later(page, book, owner, monkeypatch):
    monkeypatch.setattr(WSGIRequestHandler, "parse_request", hang_up)
    page.goto("/")
    expect(page.get_by_role("heading", name="On this device")).to_be_visible()
    page.get_by_role("link", name="The Ferry").click()
    page.locator("[rel=next]").click()
    expect(page.get_by_text("La lampe 239")).to_be_attached()

    sentence = book.source.sentences.get(text="Lamp 230 was lit.")
    page.goto(book.reading_url(sentence.position))
    expect(page.locator(".sentence.lit")).to_have_text([sentence.text, "La lampe 230 brillait."])
    expect(page.get_by_text(sentence.text)).to_be_in_viewport()
    page.get_by_text(sentence.text).click(position={"x": 8, "y": 8})
    expect(page.locator("#picked-word")).to_contain_text("Lamp")
    page.get_by_role("button", name="Save this word").click()
    page.locator("#bookmark").click()
    wait_until(lambda: page.evaluate(f"JSON.parse(localStorage['enface.outbox.{owner.pk}']).length") == 3)
    page.goto(f"/books/{book.book_id}/read/")
    expect(page.get_by_text(sentence.text)).to_be_in_viewport()
    assert not Position.objects.exists()

    monkeypatch.undo()
    page.goto("/")
    wait_until(lambda: page.evaluate(f"localStorage['enface.outbox.{owner.pk}']") == "[]")
    assert Bookmark.objects.get().sentence == Position.objects.get().sentence == sentence
    assert owner.saved_words.count() == 1


@pytest.mark.browser
def test_it_follows_corrections_and_goes_at_sign_out(page, book, owner):
    [before] = page.evaluate(KEPT)
    services.merge_links(services.Editor(owner, book), side="source", position=0, towards="next")
    page.goto("/")
    wait_until(lambda: len(names := page.evaluate(KEPT)) == 1 and names != [before])
    page.locator(".menu summary").click()
    page.get_by_role("button", name="Sign out").click()
    page.wait_for_url("**/sign-in/")
    wait_until(lambda: page.evaluate(KEPT) == [])


@pytest.mark.browser
def test_it_goes_when_access_is_lost(page, book, colleague):
    book.book.owner = colleague
    book.book.save()
    page.goto("/")
    wait_until(lambda: page.evaluate(KEPT) == [])


@pytest.mark.browser
def test_pictures_and_notes_are_kept_too(open_page, owner, monkeypatch):
    book = make_book_of("Gulls", owner)
    page = open_page(owner, expected_errors=["net::ERR_"])
    keep(page, book)
    expect(page.get_by_text("Available offline")).to_be_visible()
    monkeypatch.setattr(WSGIRequestHandler, "parse_request", hang_up)
    page.goto(book.reading_url(book.source.sentences.last().position))
    page.locator(".note-mark").first.click()
    expect(page.locator(".note.open")).to_contain_text("Gulls")
    assert page.locator(".text img").first.evaluate(
        "async (img) => (img.loading = 'eager', await img.decode(), img.naturalWidth)"
    )


@pytest.mark.browser
def test_a_full_device_is_named_and_keeps_no_half_book(open_page, owner, book, live_server):
    page = open_page(owner)
    quota = {"origin": live_server.url, "quotaSize": 100_000}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    keep(page, book)
    expect(page.get_by_text("This device has no room for the book.")).to_be_visible()
    assert page.evaluate(KEPT) == []


@pytest.mark.browser
def test_plain_http_offers_the_one_file_export(open_page, owner, book):
    page = open_page(owner)
    # What a browser does on plain HTTP anywhere but on localhost, which is all that a test may use.
    page.add_init_script("delete Navigator.prototype.serviceWorker")
    page.goto(book.get_absolute_url())
    expect(page.get_by_role("button", name="Keep on this device")).to_be_hidden()
    with page.expect_download() as download:
        page.get_by_role("link", name="download the book as one web page").click()
    assert "La lampe" in re.sub("<[^>]*>", "", download.value.path().read_text())


def test_an_older_place_never_replaces_a_newer_one(aligned, owner):
    first, second, third = aligned.source.sentences.all()[:3]
    save_late_position(owner, aligned, first, timedelta(hours=3))
    assert save_late_position(owner, aligned, second, timedelta(hours=2)).sentence == second
    save_position(owner, aligned, third)
    save_late_position(owner, aligned, first, timedelta(hours=1))
    assert Position.objects.get().sentence == third
