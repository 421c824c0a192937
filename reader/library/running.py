"""One attempt at a job, inside a worker: claim it, keep it alive, and end it exactly once."""

import logging
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from django.conf import settings
from django.db import DatabaseError, connection
from django.db.models import F
from django.utils import timezone

from alignment.links import AlignmentError
from reader.errors import Refused
from reader.library.models import Job
from reader.library.services.locks import locked

logger = logging.getLogger(__name__)

REPORT_SECONDS = 0.5
LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


class Superseded(Exception):
    """The job was cancelled, deleted or handed to another worker."""


class Attempt:
    def __init__(self, job: Job) -> None:
        self.job = job
        # Matching the attempt's number shuts out a worker that was given up for dead and then woke.
        self._row = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)
        self._stage = ""
        self._started = self._reported = time.monotonic()

    def report(self, stage: str, progress: float) -> None:
        """Shows progress on the page, and raises when the work should stop."""
        now = time.monotonic()
        if stage == self._stage and now - self._reported < REPORT_SECONDS:
            return
        self._stage, self._reported = stage, now
        if not self._row.update(stage=stage, progress=progress, heartbeat_at=timezone.now()):
            raise Superseded

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """The transaction in which to store the result: it and the job's end commit together, under the book's lock."""
        with locked(self.job.alignment.book_id):
            if not self._row.update(state=Job.State.DONE, stage="", progress=1, finished_at=timezone.now()):
                raise Superseded
            yield

    def fail(self, cause: str) -> None:
        self._row.update(state=Job.State.FAILED, stage="", error=cause, finished_at=timezone.now())

    def release(self) -> None:
        """Hands the job back, uncounted and long overdue, so that the next sweep sends it at once."""
        self._row.update(
            state=Job.State.QUEUED, attempts=F("attempts") - 1, stage="", progress=0, heartbeat_at=LONG_AGO
        )

    @contextmanager
    def heartbeat(self) -> Iterator[None]:
        stop = threading.Event()
        threading.Thread(target=self._beat, args=[stop], daemon=True).start()
        try:
            yield
        finally:
            stop.set()

    def _beat(self, stop: threading.Event) -> None:
        while not stop.wait(min(settings.JOB_HEARTBEAT_SECONDS, settings.JOB_STALE_SECONDS / 4)):
            overrun = time.monotonic() - self._started - settings.JOB_TIME_LIMIT_SECONDS
            if overrun > settings.JOB_STALE_SECONDS:
                # Work that never reports cannot be stopped from inside; the supervisor starts a fresh worker.
                logger.critical("Job %s does not stop, so its worker exits", self.job.pk)
                os._exit(1)
            try:
                if overrun > 0:
                    self.fail(f"It took longer than the limit of {settings.JOB_TIME_LIMIT_SECONDS:g} seconds.")
                self._row.update(heartbeat_at=timezone.now())
            except DatabaseError as error:
                logger.warning("Job %s missed a heartbeat: %s", self.job.pk, error)
            finally:
                connection.close()


Runner = Callable[[Attempt], None]
_runners: dict[str, Runner] = {}
_under_way: set[Attempt] = set()


def register_runner(kind: Job.Kind, runner: Runner) -> None:
    """A runner ends inside `attempt.finishing()`."""
    _runners[kind] = runner


def run_job(job_id: int) -> None:
    """Does nothing unless the job is waiting, so a message may safely arrive twice."""
    attempt = _claim(job_id)
    if attempt is None:
        return
    _under_way.add(attempt)
    try:
        with attempt.heartbeat():
            _runners[attempt.job.kind](attempt)
    except Superseded:
        logger.info("Job %s was stopped", job_id)
    except (AlignmentError, Refused) as error:
        attempt.fail(str(error))
    except MemoryError:
        attempt.fail("The server ran out of memory.")
    except Exception as error:
        logger.exception("Job %s failed", job_id)
        attempt.fail(f"Something unexpected went wrong ({type(error).__name__}: {error}).")
    finally:
        _under_way.remove(attempt)


def release_jobs() -> None:
    """Hands back what this process is working on. It must exit next."""
    for attempt in list(_under_way):
        attempt.release()


def _claim(job_id: int) -> Attempt | None:
    jobs = Job.objects.select_related("alignment__book", "alignment__source", "alignment__target")
    job = jobs.filter(pk=job_id, state=Job.State.QUEUED).first()
    if job is None:
        return None
    now = timezone.now()
    claimed = Job.objects.filter(pk=job_id, state=Job.State.QUEUED, attempts=job.attempts).update(
        state=Job.State.RUNNING, attempts=F("attempts") + 1, stage="Starting", started_at=now, heartbeat_at=now
    )
    job.attempts += 1
    return Attempt(job) if claimed else None
