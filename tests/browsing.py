"""A real Chromium. A test fails if a page logs an error or asks anything of another site."""

import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.conf import settings
from playwright.sync_api import expect, sync_playwright

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
NO_CHROMIUM = (
    "The browser tests need Chromium. Put it on PATH (Debian: `sudo apt install chromium-headless-shell`), "
    "or run `.venv/bin/playwright install --with-deps chromium`."
)
TIMEOUT_MS = 30_000
# The headless shell comes first: it builds no browser window for each test.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
# No other host resolves. Intercepting requests instead would pass each through Python, and switch off the cache.
OFFLINE = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"]


def find_chromium(playwright):
    """The one on PATH, else Playwright's own, else None."""
    path = next(filter(None, map(shutil.which, PROGRAMS)), playwright.chromium.executable_path)
    return path if Path(path).exists() else None


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=TIMEOUT_MS)
    with sync_playwright() as playwright:
        path = find_chromium(playwright)
        if path is None:
            pytest.fail(NO_CHROMIUM, pytrace=False)
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic", *OFFLINE])
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser, live_server, transactional_db, client_for):
    """`open_page(user, **options)` gives a page whose addresses are relative to the site.

    `base_url` aims it at another server; `expected_errors` lists parts of console errors that the test provokes.
    """
    contexts, problems = [], []

    def open_(user=None, *, base_url=live_server.url, expected_errors=(), **options):
        context = browser.new_context(base_url=base_url, **options)
        context.set_default_timeout(TIMEOUT_MS)
        contexts.append(context)

        def note_foreign(request):
            address = urlsplit(request.url)
            if address.scheme in {"http", "https"} and address.netloc != urlsplit(base_url).netloc:
                problems.append(f"a request left the site: {request.url}")

        def note_error(message):
            if message.type == "error" and not any(part in message.text for part in expected_errors):
                problems.append(f"console error: {message.text} ({message.location['url']})")

        context.on("request", note_foreign)
        context.on("console", note_error)
        context.on("weberror", lambda error: problems.append(f"uncaught: {error.error}"))
        if user is not None and user.is_authenticated:
            name = settings.SESSION_COOKIE_NAME
            context.add_cookies([{"name": name, "value": client_for(user).cookies[name].value, "url": base_url}])
        return context.new_page()

    yield open_
    for context in contexts:
        context.close()
    assert not problems, "\n".join(problems)
