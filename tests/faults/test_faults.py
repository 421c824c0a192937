"""Whatever happens, a job finishes exactly once or fails with a visible cause, and the book stays readable."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psycopg
import pytest

from reader.library.services.jobs import BROKER_DOWN
from reader.middleware.database_watchdog import SLOW_SECONDS
from tests.client import FILES
from tests.sites import command_line, on_linux, wait_until

pytestmark = [pytest.mark.processes, on_linux]


@contextmanager
def storing(world, results):
    """Reads the book throughout the block, and checks that exactly `results` new results were stored."""
    before = world.revision(world.alignment)
    with world.being_read():
        yield
        world.settle(world.alignment)
    assert world.revision(world.alignment) == before + results


def finishes(world, job, attempts):
    ended = world.ended(job)
    assert (ended["state"], ended["attempts"], ended["error"]) == ("done", attempts, "")


def fails(world, job, cause):
    ended = world.ended(job)
    assert ended["state"] == "failed" and cause in ended["error"], ended


def test_a_worker_is_killed_in_mid_alignment(world):
    with storing(world, 1):
        world.orders.give("wait")
        job = world.realign()
        worker = world.worker_at(job)
        world.read()
        os.kill(worker, signal.SIGKILL)
        world.orders.withdraw()
        finishes(world, job, attempts=2)


def test_a_task_is_delivered_several_times(world):
    with storing(world, 1):
        world.orders.give("wait")
        with world.workers_paused():
            job = world.realign()
            for _ in range(3):
                world.send_again(job)
            assert world.broker.size() == 4
        world.worker_at(job)
        world.orders.withdraw()
        finishes(world, job, attempts=1)
        world.send_again(job)
        wait_until(lambda: world.broker.size() == 0)
    assert len(world.orders.workers_met(job["id"])) == 1


def test_the_broker_is_emptied(world):
    with storing(world, 1):
        with world.workers_paused():
            job = world.realign()
            assert world.broker.size() == 1
            world.broker.empty()
        finishes(world, job, attempts=1)


def test_the_broker_is_down_at_upload(world):
    with storing(world, 0):
        with world.broker.down():
            new = world.upload()
            assert world.job(new["job"])["stage"] == BROKER_DOWN
            world.read()
        finishes(world, new["job"], attempts=1)
    assert world.whole_links(new) and world.revision(new) == 1
    world.settle(new)


def test_a_job_is_cancelled_while_it_runs(world):
    with storing(world, 1):
        world.orders.give("wait")
        cancelled = world.realign()
        world.worker_at(cancelled)
        world.api("POST", f"jobs/{cancelled['id']}/cancel/")
        world.orders.withdraw()
        finishes(world, world.api("POST", f"jobs/{cancelled['id']}/retry/"), attempts=1)
    assert world.job(cancelled)["state"] == "cancelled"


def test_a_book_is_deleted_while_it_is_aligned(world):
    files, output = world.stored_files(), world.site.output
    with storing(world, 1):
        world.orders.give("wait")
        doomed = world.upload()
        worker = world.worker_at(doomed["job"])
        world.api("DELETE", f"books/{doomed['book']}/")
        world.orders.withdraw()
        finishes(world, world.realign(), attempts=1)
    assert world.send("GET", f"/api/v1/jobs/{doomed['job']['id']}/").status_code == 404
    assert world.stored_files() == files
    assert worker in world.site.workers and "Traceback" not in world.site.output.removeprefix(output)


def test_a_job_raises_an_error_while_saving(world):
    with storing(world, 0):
        world.orders.give("raise_error", at="saving")
        fails(world, world.realign(), "ZeroDivisionError: by order")
    assert "ZeroDivisionError: by order" in world.book_page()


def test_a_job_crashes_its_worker_every_time(world):
    with storing(world, 0):
        world.orders.give("crash", at="starting")
        fails(world, job := world.realign(), "The worker stopped 3 times")
    assert len(set(world.orders.workers_met(job["id"]))) == 3
    assert "The worker stopped 3 times" in world.book_page()


def test_a_job_overruns_and_its_worker_goes_on(world):
    world.orders.give("run_for_ever", at="starting", time_limit=0.5)
    with storing(world, 1):
        fails(world, job := world.realign(), "longer than the limit of 0.5 seconds")
        world.orders.withdraw()
        finishes(world, world.realign(), attempts=1)
    assert world.worker_at(job) in world.site.workers


def test_a_job_hangs_and_its_worker_is_replaced(world):
    with storing(world, 0):
        world.orders.give("hang", at="starting", time_limit=0.1)
        fails(world, job := world.realign(), "longer than the limit")
        wait_until(lambda: not command_line(world.worker_at(job)))
    assert " in hang\n" in world.site.output
    wait_until(lambda: len(world.site.workers) == world.worker_count)


@pytest.mark.only_on("sqlite-and-folder")
def test_the_only_worker_hangs_where_no_other_thread_can_run(world):
    with storing(world, 1):
        world.orders.give("hang_holding_the_gil", at="starting", time_limit=0.1)
        finishes(world, job := world.realign(), attempts=2)
        wait_until(lambda: not command_line(world.worker_at(job)))


def test_the_disk_is_full(world):
    if not world.disk.path.is_mount():
        pytest.skip("needs the right to mount a tmpfs")
    books, files = world.api("GET", "books/")["count"], world.stored_files()
    with storing(world, 1):
        world.orders.give("wait")
        world.worker_at(job := world.realign())
        logged = len(world.site.output)
        if not world.servers:
            # SQLite could go on writing in the space that its write-ahead log already has.
            with world.sqlite() as database:
                wait_until(lambda: database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0] == 0)
        with world.disk.full():
            world.orders.withdraw()
            wait_until(lambda: f"Job {job['id']} failed" in world.site.output[logged:], lambda: world.job(job))
            assert "disk is full" in world.book_page()
            refusal = world.send("POST", "/api/v1/books/", files=FILES)
            assert (refusal.status_code, refusal.json()["error"]["code"]) == (507, "storage_failed")
            world.read()
        # Whether there was room to record the failure depends on the pages that the database had to spare.
        if world.ended(job)["state"] != "done":
            fails(world, job, "disk is full")
            finishes(world, world.api("POST", f"jobs/{job['id']}/retry/"), attempts=1)
    assert (world.api("GET", "books/")["count"], world.stored_files()) == (books, files)


def test_the_server_is_stopped_and_started(world):
    before = world.revision(world.alignment)
    world.orders.give("wait")
    world.worker_at(job := world.realign())
    assert world.site.stop() == 0
    world.orders.withdraw()
    world.start()
    world.read()
    finishes(world, job, attempts=1)
    assert world.revision(world.alignment) == before + 1


def test_everything_is_killed_while_a_result_is_saved(world):
    before = world.revision(world.alignment)
    world.orders.give("wait", at="saving")
    world.worker_at(job := world.realign())
    world.cut_the_power()
    world.orders.withdraw()
    world.start()
    world.read()
    finishes(world, job, attempts=2)
    assert world.revision(world.alignment) == before + 1


@pytest.mark.only_on("postgresql-and-redis")
def test_the_database_server_is_restarted(world):
    before = world.revision(world.alignment)
    world.orders.give("wait")
    world.worker_at(job := world.realign())
    world.database.crash()
    try:
        world.orders.withdraw()
        wait_until(lambda: f"Job {job['id']} failed" in world.site.output)
        page = world.send("GET", f"/books/{world.alignment['book']}/read/", headers={"Accept": "text/html"})
        assert page.status_code == 503 and "The database does not answer" in page.text
        assert world.send("GET", "/api/v1/books/").json()["error"]["code"] == "unavailable"
        assert world.send("GET", "/healthz").status_code == 503
    finally:
        world.database.start()
    finishes(world, job, attempts=2)
    assert world.revision(world.alignment) == before + 1


@pytest.mark.only_on("postgresql-and-redis")
def test_the_database_server_is_frozen(world):
    paths = [f"/books/{world.alignment['book']}/read/", "/api/v1/books/", "/healthz"] * 4
    with ThreadPoolExecutor(len(paths)) as pool:

        def ask_all():
            return list(pool.map(lambda path: world.send("GET", path), paths))

        assert {answer.status_code for answer in ask_all()} == {200}
        with world.database.frozen():
            answers = ask_all()
    assert {answer.status_code for answer in answers} == {503}
    assert "The database does not answer" in answers[0].text and answers[1].json()["error"]["code"] == "unavailable"
    wait_until(lambda: all(world.send("GET", "/healthz").ok for _ in range(20)))
    time.sleep(2 * SLOW_SECONDS)  # each web process notices by itself
    finishes(world, world.realign(), attempts=1)


@pytest.mark.only_on("postgresql-and-redis")
def test_a_slow_query_is_not_taken_for_a_frozen_database(world):
    with ThreadPoolExecutor() as pool:
        with psycopg.connect(world.database.url) as other:
            other.execute("LOCK TABLE accounts_user")
            answer = pool.submit(world.send, "GET", "/healthz")
            time.sleep(3 * SLOW_SECONDS)
            assert not answer.done()
        assert answer.result().status_code == 200
