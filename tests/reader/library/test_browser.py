import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from reader.library.models import Book
from reader.library.sample import create_sample
from tests.browsing import PHONE
from tests.factories import ENGLISH, FRENCH, UNSURE_BYTES, make_story

pytestmark = pytest.mark.browser


def text_file(name, content):
    return {"name": name, "mimeType": "text/plain", "buffer": content.encode() if isinstance(content, str) else content}


def drop(page, selector, files):
    transfer = page.evaluate_handle(
        """(files) => {
            const transfer = new DataTransfer();
            for (const [name, text] of files) transfer.items.add(new File([text], name));
            return transfer;
        }""",
        [list(pair) for pair in files.items()],
    )
    page.dispatch_event(selector, "drop", {"dataTransfer": transfer})


def volume_names():
    return [[volume.name for volume in edition.volumes.all()] for edition in Book.objects.get().editions.all()]


def test_dropped_volumes_are_sorted_and_can_be_reordered_by_keyboard(open_page, owner):
    page = open_page(owner)
    page.goto(reverse("library:upload"))
    drop(page, "h1", {"bac.txt": FRENCH, "10.txt": ENGLISH})
    page.get_by_role("button", name="Swap sides").click()
    drop(page, "[data-side=translation]", {"t10.txt": FRENCH, "t2.txt": FRENCH, "stray.txt": "x"})
    names = page.locator("[data-side=translation] .volume-name")
    expect(names).to_have_text(["bac.txt", "stray.txt", "t2.txt", "t10.txt"])
    page.get_by_role("button", name="Remove: stray.txt").click()
    page.get_by_role("button", name="Move later: bac.txt").focus()
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Align").click()
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()
    assert volume_names() == [["10.txt"], ["t2.txt", "t10.txt", "bac.txt"]]


def test_a_refusal_and_an_encoding_question_lose_no_chosen_file(open_page, owner):
    page = open_page(owner, expected_errors=["422"])
    page.goto(reverse("library:upload"))
    page.set_input_files("[name=original]", text_file("ferry.txt", ENGLISH))
    page.get_by_role("button", name="Align").click()
    expect(page.get_by_role("alert")).to_contain_text("The translation. Choose a file")
    page.set_input_files("[name=translation]", text_file("short.txt", UNSURE_BYTES))
    page.get_by_role("button", name="Align").click()
    choice = page.get_by_role("radio").nth(1)
    choice.check()
    encoding = choice.get_attribute("value")
    page.get_by_role("button", name="Align").click()
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()
    assert volume_names() == [["ferry.txt"], ["short.txt"]]
    assert Book.objects.get().alignments.get().target.sentences.get().text == UNSURE_BYTES.decode(encoding)


def test_uploading_works_without_scripts(open_page, owner):
    page = open_page(owner, java_script_enabled=False)
    page.goto(reverse("library:upload"))
    page.set_input_files("[name=original]", text_file("ferry.txt", ENGLISH))
    page.set_input_files("[name=translation]", text_file("bac.txt", FRENCH))
    page.get_by_role("button", name="Align").click()
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()


def test_the_page_follows_a_job_to_its_failure_without_losing_what_is_typed(open_page, owner):
    sample = create_sample(owner)
    page = open_page(owner)
    page.goto(sample.get_absolute_url())
    sample.jobs.update(state="running", stage="Weighing words", progress=0.4)
    expect(page.locator(".job-progress")).to_contain_text("Weighing words 40%")
    page.get_by_label("Author").fill("Half a na")
    sample.jobs.update(state="failed", error="The disk is full.")
    expect(page.get_by_role("link", name="Continue")).to_be_visible()
    expect(page.get_by_label("Author")).to_have_value("Half a na")
    page.get_by_role("link", name="Continue").click()
    expect(page.get_by_text("The disk is full.")).to_be_visible()
    page.get_by_role("button", name="Try again").click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("The alignment was cancelled.")).to_be_visible()


def test_a_click_on_the_map_opens_that_place(open_page, owner, aligned):
    page = open_page(owner)
    page.goto(aligned.get_absolute_url())
    position = aligned.source.sentences.get(text="She had forgotten that.").position
    page.locator(".chart").scroll_into_view_if_needed()
    # A level line has no height, so Playwright would call it invisible.
    cut = page.locator(".chart .source-only").evaluate("(line) => line.getBoundingClientRect().toJSON()")
    with page.expect_request(re.compile(f"read.*source={position}$")):
        page.mouse.click(cut["x"] + cut["width"] / 2, cut["y"] + 12)
    expect(page.get_by_text("She had forgotten that.")).to_be_in_viewport()


def test_pages_fit_a_phone_and_remember_the_theme(open_page, owner):
    alignment = make_story(owner, title="Donaudampfschifffahrtsgesellschaftskapitän" * 3)
    page = open_page(owner, **PHONE)
    page.goto("/")
    page.locator(".masthead summary").tap()
    page.get_by_role("button", name="Dark").tap()
    for url in ("/", reverse("library:upload"), alignment.get_absolute_url()):
        page.goto(url)
        expect(page.locator("html")).to_have_css("color-scheme", "dark")
        assert page.evaluate("document.documentElement.scrollWidth") == 360, url
