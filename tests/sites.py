"""The real `enface serve` and `enface worker`, on a data folder of their own."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

import pytest

TIMEOUT_SECONDS = 180
ENFACE = (sys.executable, "-m", "enface")

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads the process tree from /proc")


def wait_until(condition, describe=lambda: ""):
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting. {describe()}"
        time.sleep(0.1)
    return outcome


def command_line(process_id):
    """Empty once the process has ended."""
    try:
        return Path(f"/proc/{process_id}/cmdline").read_text().split("\0")[:-1]
    except OSError:
        return []


def children(process_id):
    try:
        return list(map(int, Path(f"/proc/{process_id}/task/{process_id}/children").read_text().split()))
    except OSError:
        return []


def descendants(process_id):
    return [each for child in children(process_id) for each in (child, *descendants(child))]


def site_environment(data_dir):
    """This process's environment, without the variables that only the tests' settings need."""
    for_tests = {"DJANGO_SETTINGS_MODULE", "DJANGO_ALLOW_ASYNC_UNSAFE", "DATABASE_URL", "CELERY_BROKER_URL"}
    inherited = {name: value for name, value in os.environ.items() if name not in for_tests}
    return inherited | {"ENFACE_DATA_DIR": str(data_dir)}


class Command:
    """A running `enface ARGUMENTS`."""

    def __init__(self, folder, arguments, environment):
        self._log = folder / f"{arguments[0]}-{uuid4().hex}.log"
        self.environment = site_environment(folder / "data") | environment
        self.data_dir = Path(self.environment["ENFACE_DATA_DIR"])
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*ENFACE, *arguments], env=self.environment, stdout=log, stderr=log, start_new_session=True
            )

    @property
    def output(self):
        return self._log.read_text()

    def stop(self):
        if self.process.poll() is None:
            self.process.terminate()
            try:
                self.process.wait(TIMEOUT_SECONDS)
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(self.process.pid, signal.SIGKILL)
        return self.process.returncode


class Site(Command):
    def __init__(self, folder, arguments, environment):
        super().__init__(folder, ["serve", "--port", "0", *arguments], environment)

    @property
    def workers(self):
        """The workers' process ids. Their children are left out: just after a fork they have the same command line."""
        return [each for each in children(self.process.pid) if "worker" in command_line(each)]

    def wait_for_address(self):
        """`address` is what the user is told to open, which on the first run carries the set-up code."""

        def printed():
            assert self.process.poll() is None, self.output
            return re.search(r"Enface is running(?: on (\S+))?\. .*\s+((https?://[^/\s]+)\S*)\n", self.output)

        behind_proxy, self.address, origin = wait_until(printed, lambda: self.output).groups()
        self.url = behind_proxy or origin

    def run_python(self, code):
        """Runs code in the site's Django shell, and returns what it prints."""
        command = [*ENFACE, "manage", "shell", "--no-imports", "-c", code]
        return subprocess.run(command, env=self.environment, check=True, stdout=subprocess.PIPE, text=True).stdout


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
