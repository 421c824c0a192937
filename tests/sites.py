"""The real `enface serve`, with its web server and worker, on a data folder of its own."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

PATIENCE_SECONDS = 180


def wait_until(condition, describe=lambda: ""):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting. {describe()}"
        time.sleep(0.1)
    return outcome


class Site:
    def __init__(self, folder, arguments, environment):
        self.data_dir = folder / "data"
        self._log = folder / "output.log"
        for_tests = {"DJANGO_SETTINGS_MODULE", "DJANGO_ALLOW_ASYNC_UNSAFE", "DATABASE_URL", "CELERY_BROKER_URL"}
        inherited = {name: value for name, value in os.environ.items() if name not in for_tests}
        self.environment = inherited | {"ENFACE_DATA_DIR": str(self.data_dir)} | environment
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "enface", "serve", "--port", "0", *arguments],
                env=self.environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    @property
    def output(self):
        return self._log.read_text()

    def wait_for_address(self):
        """`address` is what the user is told to open, which on the first run carries the set-up code."""

        def printed():
            assert self.process.poll() is None, self.output
            return re.search(r"(http://[^/\s]+)\S*(?=\n)", self.output)

        self.address, self.url = wait_until(printed, lambda: self.output).group(0, 1)

    def run_python(self, code):
        """Runs code in the site's Django shell."""
        command = [sys.executable, "-m", "enface", "manage", "shell", "--no-imports", "-c", code]
        subprocess.run(command, env=self.environment, check=True)

    def stop(self):
        self.process.terminate()
        try:
            return self.process.wait(PATIENCE_SECONDS)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)


@pytest.fixture
def start_site(tmp_path):
    """`start_site(*arguments, **environment)`. A second call in one test starts on the same data."""
    sites = []

    def start(*arguments, **environment):
        sites.append(site := Site(tmp_path, arguments, environment))
        site.wait_for_address()
        return site

    yield start
    for site in sites:
        site.stop()
