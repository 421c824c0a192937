"""What `make test` does first: find or install Chromium, and compile the kernels once for all test processes."""

import subprocess
import sys

from playwright.sync_api import sync_playwright

from alignment.warmup import warm_up, warm_up_phrases
from alignment.words import align_words
from tests.browsing import NO_CHROMIUM, find_chromium


def has_chromium():
    with sync_playwright() as playwright:
        return find_chromium(playwright) is not None


if not has_chromium():
    subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"])
    if not has_chromium():
        sys.exit(NO_CHROMIUM)
warm_up()
warm_up_phrases()
align_words([["a"]], [["a"]], symmetrisation="refined")
