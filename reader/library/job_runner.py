"""One attempt at a job, inside a worker: claim it, keep it alive, and end it exactly once."""

import faulthandler
import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from django.conf import settings
from django.db import Error, connection
from django.db.models import F
from django.db.models.functions import Now
from django.utils.translation import gettext_noop

from alignment.types import AlignmentError
from reader.errors import Refused
from reader.library.models import Job
from reader.library.models.jobs import TOO_SLOW, UNEXPECTED
from reader.library.services.locks import locked
from reader.outages import DATABASE_DOWN, as_outage

logger = logging.getLogger(__name__)

REPORT_SECONDS = 0.5
STDERR = 2
LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


class Superseded(Exception):
    """The job was cancelled, deleted or handed to another worker."""


class Attempt:
    """One run of a job. Stored times come from the database's clock, since the clocks of several hosts may differ."""

    def __init__(self, job: Job) -> None:
        self.job = job
        # Filtering by attempt number stops a worker from writing after its job was given to another.
        self._row = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)
        self._stage = ""
        self._started = self._reported = time.monotonic()

    def report(self, stage: str, progress: float) -> None:
        """Shows progress on the page, and raises when the work should stop."""
        now = time.monotonic()
        if stage == self._stage and now - self._reported < REPORT_SECONDS:
            return
        self._stage, self._reported = stage, now
        if not self._row.update(stage=stage, progress=progress, heartbeat_at=Now()):
            raise Superseded

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """The transaction for storing the result. It locks the book, and marks the job done in the same commit."""
        with locked(self.job.alignment.book_id):
            if not self._row.update(state=Job.State.DONE, stage="", progress=1, finished_at=Now()):
                raise Superseded
            yield

    def fail(self, cause: str) -> None:
        self._row.update(state=Job.State.FAILED, stage="", error=cause, finished_at=Now())

    def release(self) -> None:
        """Requeues the job without counting this attempt. The old heartbeat makes the next sweep send it at once."""
        self._row.update(
            state=Job.State.QUEUED, attempts=F("attempts") - 1, stage="", progress=0, heartbeat_at=LONG_AGO
        )

    @contextmanager
    def heartbeat(self) -> Iterator[None]:
        stop = threading.Event()
        threading.Thread(target=self._beat, args=[stop], daemon=True).start()
        # Work that never reports cannot be stopped from inside, so its worker logs where it hangs, and exits.
        # This timer does not need the GIL, which a hung extension may be holding.
        deadline_seconds = settings.JOB_TIME_LIMIT_SECONDS + settings.JOB_STALE_SECONDS
        faulthandler.dump_traceback_later(deadline_seconds, file=STDERR, exit=True)
        try:
            yield
        finally:
            faulthandler.cancel_dump_traceback_later()
            stop.set()

    def _beat(self, stop: threading.Event) -> None:
        while not stop.wait(min(settings.JOB_HEARTBEAT_SECONDS, settings.JOB_STALE_SECONDS / 4)):
            try:
                if time.monotonic() - self._started > settings.JOB_TIME_LIMIT_SECONDS:
                    self.fail(TOO_SLOW % f"{settings.JOB_TIME_LIMIT_SECONDS:g}")
                self._row.update(heartbeat_at=Now())
            except Error as error:
                logger.warning("Job %s missed a heartbeat: %s", self.job.pk, error)
            finally:
                connection.close()


Runner = Callable[[Attempt], None]
_runners: dict[str, Runner] = {}
_active_attempts: set[Attempt] = set()


def register_runner(kind: Job.Kind, runner: Runner) -> None:
    """Sets the function that runs a kind of job. It must store its result inside `attempt.finishing()`."""
    _runners[kind] = runner


def run_job(job_id: int) -> None:
    """Does nothing unless the job is waiting, so a message may safely arrive twice."""
    attempt = _claim(job_id)
    if attempt is None:
        return
    _active_attempts.add(attempt)
    try:
        with attempt.heartbeat():
            _runners[attempt.job.kind](attempt)
    except Superseded:
        logger.info("Job %s was stopped", job_id)
    except Exception as error:
        _record_failure(attempt, error)
    finally:
        _active_attempts.remove(attempt)


def release_jobs() -> None:
    """Requeues this process's running jobs. The process must exit straight afterwards."""
    for attempt in list(_active_attempts):
        attempt.release()


def _record_failure(attempt: Attempt, error: Exception) -> None:
    """Marks the job failed. If the database is down, the job's heartbeat just stops, and the sweep restarts it."""
    job, outage = attempt.job, as_outage(error)
    if not isinstance(error, AlignmentError | Refused):
        logger.error("Job %s failed", job.pk, exc_info=error)
    if outage and outage.code == DATABASE_DOWN and job.attempts < settings.JOB_MAX_ATTEMPTS:
        return
    try:
        if outage:
            connection.close_if_unusable_or_obsolete()
        attempt.fail(_cause_of(outage or error))
    except Error as second:
        logger.warning("Job %s could not record its failure: %s", job.pk, second)


def _cause_of(error: Exception) -> str:
    if isinstance(error, AlignmentError | Refused):
        return str(error)
    if isinstance(error, MemoryError):
        return gettext_noop("The server ran out of memory.")
    # An error may quote the book, and PostgreSQL stores neither NUL nor half a surrogate pair.
    quoted = str(error).replace("\0", "").encode(errors="replace").decode()
    return UNEXPECTED % f"{type(error).__name__}: {quoted}"


def _claim(job_id: int) -> Attempt | None:
    jobs = Job.objects.select_related("alignment__book", "alignment__source", "alignment__target")
    job = jobs.filter(pk=job_id, state=Job.State.QUEUED).first()
    if job is None:
        return None
    claimed = Job.objects.filter(pk=job_id, state=Job.State.QUEUED, attempts=job.attempts).update(
        state=Job.State.RUNNING,
        attempts=F("attempts") + 1,
        stage=gettext_noop("Starting"),
        started_at=Now(),
        heartbeat_at=Now(),
    )
    job.attempts += 1
    return Attempt(job) if claimed else None
