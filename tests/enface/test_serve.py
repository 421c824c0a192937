"""The whole product in real processes."""

import os
import signal
import socket
import stat
import subprocess
from urllib.parse import urlsplit
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

from tests.factories import PASSWORD
from tests.sites import ENFACE, TIMEOUT_SECONDS, Site, command_line, descendants, on_linux, wait_until

pytestmark = pytest.mark.processes


@pytest.mark.browser
def test_from_the_first_visit_to_reading_the_sample(start_site, open_page):
    site = start_site()
    page = open_page(base_url=site.url)
    page.goto(site.address)
    page.get_by_label("Username").fill("odile")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Read the sample story").click()
    page.wait_for_url("**/read/**", timeout=TIMEOUT_SECONDS * 1000)

    page.get_by_text("The island was small.").hover()
    expect(page.locator(".sentence.hovered")).to_have_text(
        [
            "The island was small.",
            "The sea went all the way round it.",
            "L’île était petite et la mer en faisait tout le tour.",
        ]
    )
    # Left open, it would go on saving its place and asking for word links, and log that the site is gone.
    page.close()
    assert site.stop() == 0
    assert "Traceback" not in site.output
    assert "shutdown" not in site.output


@on_linux
def test_it_listens_on_loopback_revives_its_worker_and_stops_everything_on_ctrl_c(start_site):
    site = start_site()
    assert urlsplit(site.url).hostname == "127.0.0.1"
    with urlopen(f"{site.url}/healthz") as response:
        assert response.read() == b"ok\n"
    assert stat.S_IMODE((site.data_dir / "secret-key").stat().st_mode) == 0o600

    [first] = site.workers
    ours = os.getpriority(os.PRIO_PROCESS, site.process.pid)
    wait_until(lambda: os.getpriority(os.PRIO_PROCESS, first) >= min(ours + 1, 19))
    os.kill(first, signal.SIGKILL)
    wait_until(lambda: "Starting it again" in site.output and site.workers)

    started = descendants(site.process.pid)
    site.process.send_signal(signal.SIGINT)
    assert site.process.wait(TIMEOUT_SECONDS) == 0
    # Nothing waits for the killed processes, so they take a moment to disappear.
    wait_until(lambda: not any(map(command_line, started)))


@on_linux
def test_killing_it_outright_leaves_no_orphans(start_site):
    site = start_site()
    started = descendants(site.process.pid)
    assert len(started) >= 3
    site.process.kill()
    wait_until(lambda: not any(map(command_line, started)))


def test_a_port_in_use_is_refused_in_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        ended = subprocess.run([*ENFACE, "serve", "--port", port], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (1, f"enface: port {port} is in use; choose another with --port\n")


def broken_worker(tmp_path, condition):
    """The environment of a site whose workers cannot start while a Python condition holds.

    They fail before any import, since on a busy machine a late failure would count as a worker that has run.
    """
    failure = "print('No luck', flush=True); os._exit(1)"
    (tmp_path / "sitecustomize.py").write_text(
        f"import os, sys\nif sys.orig_argv[-1] == 'worker' and {condition}: {failure}\n"
    )
    return {"PYTHONPATH": str(tmp_path)}


@on_linux
def test_it_gives_up_on_a_child_that_never_starts(tmp_path):
    site = Site(tmp_path, [], broken_worker(tmp_path, "True"))
    try:
        started = wait_until(lambda: descendants(site.process.pid))
        assert site.process.wait(TIMEOUT_SECONDS) == 1
    finally:
        site.stop()
    assert site.output.count("No luck") == 3
    assert site.output.endswith("enface: the worker cannot start (status 1); its messages above say why\n")
    assert not any(map(command_line, started))


@on_linux
def test_it_goes_on_serving_when_a_worker_that_has_run_cannot_start_again(start_site, tmp_path):
    site = start_site(**broken_worker(tmp_path, f"os.path.exists({str(tmp_path / 'fault')!r})"))
    (tmp_path / "fault").touch()
    os.kill(site.workers[0], signal.SIGKILL)
    wait_until(lambda: site.output.count("stopped (status 1)") >= 3 or site.process.poll())
    with urlopen(f"{site.url}/healthz") as response:
        assert response.read() == b"ok\n"
    assert site.stop() == 0


def test_a_broker_without_a_scheme_is_refused_in_one_line(tmp_path):
    site = Site(tmp_path, [], {"CELERY_BROKER_URL": "127.0.0.1"})
    try:
        assert site.process.wait(TIMEOUT_SECONDS) == 1
    finally:
        site.stop()
    assert site.output == "enface: CELERY_BROKER_URL must look like redis://host:6379/0\n"


def test_a_database_that_does_not_answer_is_refused_in_one_line(tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        site = Site(tmp_path, [], {"DATABASE_URL": f"postgres://127.0.0.1:{deaf.getsockname()[1]}/enface"})
        assert site.process.wait(TIMEOUT_SECONDS) == 1
    assert site.output.startswith("enface: the database cannot be used: ") and site.output.count("\n") == 1
