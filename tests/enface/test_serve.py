"""The whole product in real processes."""

import os
import signal
import socket
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

from tests.factories import PASSWORD
from tests.sites import PATIENCE_SECONDS, wait_until

pytestmark = pytest.mark.processes
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads the process tree from /proc")


def descendants(process_id):
    children = [int(child) for child in Path(f"/proc/{process_id}/task/{process_id}/children").read_text().split()]
    return [each for child in children for each in (child, *descendants(child))]


def is_running(process_id):
    try:
        return bool(Path(f"/proc/{process_id}/cmdline").read_bytes())
    except OSError:
        return False


def worker_of(site):
    workers = (
        each for each in descendants(site.process.pid) if b"\0worker\0" in Path(f"/proc/{each}/cmdline").read_bytes()
    )
    return next(workers, None)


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
    page.wait_for_url("**/read/**", timeout=PATIENCE_SECONDS * 1000)

    page.get_by_text("The island was small.").hover()
    expect(page.locator(".sentence.hovered")).to_have_text(
        [
            "The island was small.",
            "The sea went all the way round it.",
            "L’île était petite et la mer en faisait tout le tour.",
        ]
    )
    assert site.stop() == 0
    assert "Traceback" not in site.output


@on_linux
def test_it_listens_on_loopback_revives_its_worker_and_stops_everything_on_ctrl_c(start_site):
    site = start_site()
    assert urlsplit(site.url).hostname == "127.0.0.1"
    with urlopen(f"{site.url}/healthz") as response:
        assert response.read() == b"ok\n"
    assert stat.S_IMODE((site.data_dir / "secret-key").stat().st_mode) == 0o600

    first = worker_of(site)
    ours = os.getpriority(os.PRIO_PROCESS, site.process.pid)
    wait_until(lambda: os.getpriority(os.PRIO_PROCESS, first) >= min(ours + 1, 19))
    os.kill(first, signal.SIGKILL)
    wait_until(lambda: "Starting it again" in site.output and worker_of(site))

    started = descendants(site.process.pid)
    site.process.send_signal(signal.SIGINT)
    assert site.process.wait(PATIENCE_SECONDS) == 0
    assert not any(map(is_running, started))


def test_a_job_cut_short_by_a_stop_finishes_after_the_next_start(start_site, tmp_path):
    def job():
        with closing(sqlite3.connect(site.data_dir / "enface.sqlite3")) as database:
            return database.execute("SELECT state, attempts FROM library_job WHERE kind = 'align'").fetchone()

    # With every kernel still to compile, the job cannot finish before the stop.
    site = start_site(NUMBA_CACHE_DIR=str(tmp_path / "kernels"))
    site.run_python(
        "from reader.accounts.models import User; from reader.library.sample import create_sample;"
        "create_sample(User.objects.create_user('owner'))"
    )
    wait_until(lambda: job() == ("running", 1))
    assert site.stop() == 0
    assert job() == ("queued", 0)
    assert "Traceback" not in site.output

    site = start_site()
    assert "setup" not in site.address
    wait_until(lambda: job() == ("done", 1), job)


@on_linux
def test_killing_it_outright_leaves_no_orphans(start_site):
    site = start_site()
    started = descendants(site.process.pid)
    assert len(started) >= 3
    site.process.kill()
    wait_until(lambda: not any(map(is_running, started)))


def test_a_port_in_use_is_refused_in_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        ended = subprocess.run(
            [sys.executable, "-m", "enface", "serve", "--port", port], capture_output=True, text=True
        )
    assert (ended.returncode, ended.stderr) == (1, f"enface: port {port} is in use; choose another with --port\n")
