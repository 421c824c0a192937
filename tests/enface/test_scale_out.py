"""Web servers and workers that start separately, on the product's own settings and by the compose file's commands."""

import copy
import os
import signal
import subprocess
import sys
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from tests.client import Client
from tests.compose import SERVICES
from tests.servers import Redis, new_database
from tests.sites import Command, Site, wait_until

pytestmark = pytest.mark.processes


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


def start_together(stack, folder, environment):
    command, *options = SERVICES["web"]["command"]
    assert command == "serve"
    sites = [Site(folder, [*options, "--host", "127.0.0.1", "--port", "0"], environment) for _ in range(2)]
    for site in sites:
        stack.callback(site.stop)
    for site in sites:
        site.wait_for_address()
    return sites


def is_healthy(service, running):
    _, _, *arguments = SERVICES[service]["healthcheck"]["test"]
    arguments = [str(urlsplit(running.url).port) if word == "8000" else word for word in arguments]
    return subprocess.run([sys.executable, *arguments], env=running.environment).returncode == 0


def test_two_web_servers_and_two_workers_share_postgresql_and_redis(stack, tmp_path):
    broker = stack.enter_context(Redis())
    environment = {"DATABASE_URL": stack.enter_context(new_database()), "CELERY_BROKER_URL": broker.url}
    # As on hosts of their own, the workers see none of the site's files.
    apart = [environment | {"ENFACE_DATA_DIR": str(tmp_path / name)} for name in "ab"]
    workers = [Command(tmp_path, SERVICES["worker"]["command"], each) for each in apart]
    for worker in workers:
        stack.callback(worker.stop)
    wait_until(lambda: all("has yet to migrate" in worker.output for worker in workers), lambda: workers[0].output)
    sites = start_together(stack, tmp_path, environment)
    here = Client(sites[0])
    there = copy.copy(here)
    there.site = sites[1]

    # Each worker in turn is the only one not paused, so each is seen to align a book.
    for asleep in workers:
        wait_until(lambda: broker.ask("INFO")["blocked_clients"] == 2)
        os.kill(asleep.process.pid, signal.SIGSTOP)
        try:
            wait_until(lambda: broker.ask("INFO")["blocked_clients"] <= 1)
            alignment = here.upload()
            assert there.ended(alignment["job"])["state"] == "done"
            there.settle(alignment)
        finally:
            os.kill(asleep.process.pid, signal.SIGCONT)
        assert there.whole_links(alignment) and there.revision(alignment) == 1
        assert "Le jour 1, le bac" in there.send("GET", f"/books/{alignment['book']}/read/").text

    assert not list(tmp_path.rglob("*.sqlite3")) and not list(tmp_path.rglob("queue"))
    assert is_healthy("web", sites[0]) and is_healthy("worker", workers[0])
    for each in (*sites, workers[0]):
        assert each.stop() == 0 and "Traceback" not in each.output, each.output
    broker.crash()
    assert not is_healthy("web", sites[0]) and not is_healthy("worker", workers[1])
    assert workers[1].stop() == 0


def test_servers_that_start_together_on_sqlite_migrate_it_once(stack, tmp_path):
    sites = start_together(stack, tmp_path, {})
    assert sites[0].address.removeprefix(sites[0].url) == sites[1].address.removeprefix(sites[1].url) != "/"


def test_an_upload_does_not_wait_for_a_redis_that_has_stopped_answering(stack, start_site):
    broker = stack.enter_context(Redis())
    client = Client(start_site("--workers", "0", CELERY_BROKER_URL=broker.url))
    broker.process.send_signal(signal.SIGSTOP)
    assert "cannot be reached" in client.job(client.upload()["job"])["stage"]
