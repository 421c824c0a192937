"""Whichever method aligned a book, it can be read and reviewed."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from alignment import METHODS
from reader.library.job_runner import run_job
from reader.library.models import Job
from tests.alignment.invented import invent, only
from tests.factories import make_alignment, shapes_of


@pytest.mark.browser
@pytest.mark.parametrize("method", [method for method in METHODS if method != "crf"])
def test_a_method_chosen_under_advanced_opens_in_the_reader_and_the_review_screen(open_page, owner, method):
    story = invent(20) + only(0, invent(3, seed=1)) + invent(20, seed=2)
    source, target = ([link[side] for link in story if link[side]] for side in (0, 1))
    alignment = make_alignment(owner, source, target, [(len(a), len(b)) for a, b in story], languages=("qaa", "qab"))
    page = open_page(owner)
    page.goto(alignment.book.get_absolute_url())
    page.get_by_text("Review and manage this book").click()
    page.get_by_text("Advanced").click()
    page.locator(f"input[name=method][value={method}]").check()
    with page.expect_navigation():
        page.get_by_role("button", name="Align again").click()
    page.goto("about:blank")
    run_job(alignment.jobs.get(kind=Job.Kind.ALIGN, state=Job.State.QUEUED).pk)

    alignment.refresh_from_db()
    assert f"method:{method}" in alignment.signature
    assert sum(all(shape) for shape in shapes_of(alignment)) > 25
    passage = alignment.passages.order_by("-harm").first()
    page.goto(alignment.reading_url(passage.source_start))
    expect(page.locator(".sentence[data-flag]").first).to_be_visible()
    if method == "moore":
        assert {"undecided"} == set(alignment.passages.values_list("reason", flat=True))
        expect(page.locator("#text")).not_to_contain_text("Not in the translation", ignore_case=True)
    page.goto(reverse("review:workbench", args=[alignment.pk], query={"source": passage.source_start}))
    expect(page.get_by_text(alignment.source.sentences.get(position=passage.source_start).text).first).to_be_visible()
