"""Debian's Firefox and WebKitGTK. Playwright drives only its own builds of these, so they get WebDriver clients."""

import os
import shutil
import subprocess
from contextlib import contextmanager

from marionette_driver.marionette import Marionette
from selenium import webdriver

from tests.servers import free_port, skip_without
from tests.sites import wait_until

CSS = "css selector"


class Page:
    """The few commands that both clients have, under one name each."""

    def __init__(self, client, goto, screenshot):
        self._client, self.goto, self.screenshot = client, goto, screenshot

    def run(self, script):
        return self._client.execute_script(script)

    def find(self, selector):
        return wait_until(lambda: self._client.find_elements(CSS, selector), lambda: f"No {selector}")[0]

    def text_of(self, selector):
        return self.run(f"return [...document.querySelectorAll({selector!r})].map((each) => each.textContent)")

    def wait_for_text(self, selector, text):
        wait_until(lambda: text in " ".join(self.text_of(selector)), lambda: f"{text!r}: {self.text_of(selector)}")


def require(*programs):
    if not all(map(shutil.which, programs)):
        skip_without(" and ".join(programs))


@contextmanager
def firefox(folder):
    require("firefox-esr")
    client = Marionette(
        bin=shutil.which("firefox-esr"),
        port=free_port(),
        headless=True,
        workspace=str(folder),
        gecko_log=str(folder / "firefox.log"),
        prefs={"network.dns.disabled": True, "network.proxy.type": 0},
    )
    try:
        client.start_session()
        client.set_window_rect(width=1200, height=900)
        yield Page(client, client.navigate, lambda: client.screenshot(format="binary", full=False))
    finally:
        client.cleanup()


@contextmanager
def webkit(folder):
    """WebKitGTK has no headless mode, so it gets a virtual screen."""
    require("WebKitWebDriver", "Xvfb")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1280x960x24"], stdout=subprocess.PIPE) as screen:
        try:
            display = f":{int(screen.stdout.readline())}"
            environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "DISPLAY": display, "LANG": "C.UTF-8"}
            service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=environment)
            with webdriver.WebKitGTK(service=service) as client:
                client.set_window_size(1200, 900)
                yield Page(client, client.get, client.get_screenshot_as_png)
        finally:
            screen.terminate()
