"""The life of a job, with a scripted runner in the engine's place."""

import socket
from datetime import timedelta

import pytest
from celery import current_app
from django.db import OperationalError
from django.urls import reverse
from django.utils import timezone

from alignment.types import AlignmentError
from reader.errors import Refused
from reader.library import job_runner
from reader.library.job_runner import run_job
from reader.library.models import Job
from reader.library.sample import create_sample
from reader.library.services import books, jobs
from tests.sites import wait_until


@pytest.fixture
def job(aligned):
    return jobs.realign(aligned)


@pytest.fixture
def run_with(monkeypatch, job):
    """Runs the job with a runner that calls `work` and then finishes. Returns whether a result was stored."""

    def run(work=lambda attempt: None):
        stored = []

        def runner(attempt):
            work(attempt)
            with attempt.finishing():
                stored.append(True)

        monkeypatch.setitem(job_runner._runners, Job.Kind.ALIGN, runner)
        run_job(job.pk)
        return bool(stored)

    return run


@pytest.fixture
def sent():
    """The ids of the jobs sent to the broker since the last call."""

    def drain():
        with current_app.connection_for_write() as broker, broker.SimpleQueue("celery") as queue:
            return [queue.get_nowait().payload[0][0] for _ in range(queue.qsize())]

    drain()
    return drain


def fresh(job):
    return Job.objects.get(pk=job.pk)


def fall_silent(job):
    Job.objects.filter(pk=job.pk).update(heartbeat_at=timezone.now() - timedelta(hours=1))


def raising(error):
    def work(attempt):
        raise error

    return work


def test_a_message_delivered_twice_runs_once(job, run_with):
    assert run_with(lambda attempt: run_job(job.pk))
    assert not run_with()
    assert (fresh(job).state, fresh(job).attempts) == ("done", 1)


def test_asking_twice_makes_one_job(aligned, job):
    assert jobs.realign(aligned) == job


def test_an_unknown_method_is_refused(aligned):
    with pytest.raises(Refused, match="crf"):
        jobs.realign(aligned, "guesswork")


def test_the_page_shows_the_stage_that_the_worker_reports(aligned, run_with, owner, client_for):
    seen = []

    def work(attempt):
        attempt.report("Weighing words", 0.42)
        seen.append(client_for(owner).get(reverse("library:progress", args=[aligned.pk])).json())

    run_with(work)
    assert seen == [{"active": True, "state": "running", "doing": "Weighing words", "percent": 42}]


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (AlignmentError("The original is empty."), "The original is empty."),
        (MemoryError(), "out of memory"),
        (ZeroDivisionError("<b>oops"), "ZeroDivisionError: &lt;b&gt;oops"),
    ],
)
def test_a_failure_shows_its_cause_and_can_be_retried(aligned, job, run_with, owner, client_for, error, cause):
    assert not run_with(raising(error))
    client = client_for(owner)
    page = client.get(aligned.get_absolute_url()).text
    assert cause in page and "Try again" in page and "The earlier one is unchanged" in page
    client.post(reverse("library:retry", args=[job.pk]))
    assert [each.state for each in aligned.jobs.filter(kind="align")] == ["queued", "failed"]


def test_a_failure_while_storing_does_not_count_as_done(job, monkeypatch):
    def runner(attempt):
        with attempt.finishing():
            attempt.job.alignment.links.all().delete()
            raise OSError("No space left on device")

    monkeypatch.setitem(job_runner._runners, Job.Kind.ALIGN, runner)
    run_job(job.pk)
    assert fresh(job).state == "failed"
    assert job.alignment.links.exists()


def test_a_cancelled_job_stops_at_its_next_report(job, run_with):
    def work(attempt):
        jobs.cancel_job(job)
        attempt.report("Going on", 0.5)
        pytest.fail("It went on.")

    run_with(work)
    assert fresh(job).state == "cancelled"


def test_a_job_cancelled_after_its_last_report_stores_nothing(job, run_with):
    assert not run_with(lambda attempt: jobs.cancel_job(job))


def test_a_job_whose_book_is_deleted_stores_nothing(aligned, run_with):
    assert not run_with(lambda attempt: books.delete_book(aligned.book))
    assert not Job.objects.exists()


def test_a_worker_given_up_for_dead_cannot_store_over_its_successor(job, run_with):
    def work(attempt):
        fall_silent(job)
        jobs.sweep_jobs()
        assert job_runner._claim(job.pk)

    assert not run_with(work)
    assert (fresh(job).state, fresh(job).attempts) == ("running", 2)


def test_a_job_that_kills_its_worker_every_time_fails_at_the_cap(job, settings, sent):
    for _ in range(settings.JOB_MAX_ATTEMPTS):
        assert job_runner._claim(job.pk)
        jobs.sweep_jobs()
        assert fresh(job).state == "running"
        fall_silent(job)
        jobs.sweep_jobs()
    assert fresh(job).state == "failed" and "stopped 3 times" in fresh(job).error
    assert sent() == [job.pk] * (settings.JOB_MAX_ATTEMPTS - 1)


def test_a_worker_that_is_told_to_stop_hands_its_job_back_uncounted(job, run_with, sent):
    assert not run_with(lambda attempt: job_runner.release_jobs())
    assert (fresh(job).state, fresh(job).attempts) == ("queued", 0)
    jobs.sweep_jobs()
    assert sent() == [job.pk]


def test_a_job_made_while_the_broker_is_down_is_sent_later(
    aligned, monkeypatch, django_capture_on_commit_callbacks, sent
):
    with socket.socket() as deaf, monkeypatch.context() as patch:
        deaf.bind(("127.0.0.1", 0))
        patch.setenv("CELERY_BROKER_WRITE_URL", f"redis://127.0.0.1:{deaf.getsockname()[1]}")
        with django_capture_on_commit_callbacks(execute=True):
            job = jobs.realign(aligned)
    assert (fresh(job).state, fresh(job).stage) == ("queued", jobs.BROKER_DOWN)
    assert sent() == []
    fall_silent(job)
    jobs.sweep_jobs()
    assert sent() == [job.pk]
    assert fresh(job).stage == ""


def test_a_long_queue_is_not_sent_again_until_a_message_is_missing(job, sent):
    Job.objects.exclude(pk=job.pk).delete()
    for _ in range(3):
        fall_silent(job)
        jobs.sweep_jobs()
    assert sent() == [job.pk]
    jobs.sweep_jobs()
    assert sent() == [job.pk]


@pytest.mark.django_db(transaction=True)
def test_an_error_after_the_commit_leaves_the_book_its_files(owner, monkeypatch, stored_files):
    monkeypatch.setattr(jobs, "_send", raising(OperationalError("the connection is lost")))
    assert create_sample(owner).jobs.get().state == "queued"
    assert len(stored_files()) == 2


@pytest.mark.django_db(transaction=True)
def test_a_job_that_loses_the_database_is_tried_again_up_to_the_cap(job, run_with, settings):
    for _ in range(settings.JOB_MAX_ATTEMPTS):
        assert fresh(job).state == "queued"
        run_with(raising(OperationalError("the connection is lost")))
        fall_silent(job)
        jobs.sweep_jobs()
    assert fresh(job).state == "failed" and "The database does not answer" in fresh(job).error


@pytest.mark.django_db(transaction=True)
def test_the_heart_beats_while_the_work_is_silent(job, run_with, settings):
    settings.JOB_HEARTBEAT_SECONDS = 0.02

    def work(attempt):
        claimed = fresh(job).heartbeat_at
        wait_until(lambda: fresh(job).heartbeat_at > claimed)

    assert run_with(work)


@pytest.mark.django_db(transaction=True)
def test_a_job_that_overruns_fails_with_that_cause(job, run_with, settings):
    settings.JOB_HEARTBEAT_SECONDS = settings.JOB_TIME_LIMIT_SECONDS = 0.02
    assert not run_with(lambda attempt: wait_until(lambda: not fresh(job).is_active))
    assert "longer than the limit" in fresh(job).error
