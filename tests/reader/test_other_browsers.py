"""The main path in Firefox and in WebKit, which is all that an iPhone has."""

from pathlib import Path

import pytest

from reader.library import sample
from reader.library.models import Job, Link
from tests import other_browsers
from tests.factories import PASSWORD, run_jobs
from tests.sites import wait_until

pytestmark = pytest.mark.browser
SAMPLE = Path(sample.__file__).parent


@pytest.fixture(params=["firefox", "webkit"])
def page(request, tmp_path, live_server, transactional_db):
    with getattr(other_browsers, request.param)(tmp_path) as page:
        yield page


def test_upload_read_tap_change_the_layout_and_review(page, owner, live_server):
    page.goto(live_server.url.replace("localhost", "127.0.0.1") + "/books/new/")
    page.find("[name=username]").send_keys(owner.username)
    page.find("[name=password]").send_keys(PASSWORD)
    page.find("main .primary").click()
    page.find(".upload.scripted")
    for side, name in ("original", "en.html"), ("translation", "fr.html"):
        page.find(f"[name={side}]").send_keys(str(SAMPLE / name))
        page.wait_for_text(".volume-name", name)
    page.find("[data-submit]").click()
    wait_until(Job.objects.exists)
    run_jobs()

    page.find(".source .phrase")
    wait_until(lambda: page.run("return document.querySelector('#pair > #word-card')"))
    page.find(".source .phrase").click()
    wait_until(lambda: len(page.text_of(".lit-phrase")) == 2)
    page.find("body").send_keys("w")
    wait_until(lambda: len(page.text_of("#picked-word bdi")) == 2)
    page.find("[data-save=word]").click()
    wait_until(owner.saved_words.exists)

    page.find("[popovertarget=settings]").click()
    page.find("label:has([value=interleaved])").click()
    page.find(".woven .echo")
    page.find("[popovertarget=settings]").click()

    page.find("#correct").click()
    page.find(".link.focus")
    page.find("[data-command=mergeDown]").click()
    page.wait_for_text("#message", "You merged two links.")
    assert Link.objects.filter(status="corrected").count() == 1
