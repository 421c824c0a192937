"""Queues, cancels and restarts jobs."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from celery import current_app
from django.conf import settings
from django.db import transaction
from django.db.models import OuterRef, Subquery
from django.db.models.functions import Now
from django.utils.translation import gettext as _, gettext_noop

import alignment as engine
from reader.errors import Refused
from reader.library.models import Alignment, Job, Link
from reader.library.models.jobs import WORKER_STOPPED
from reader.library.quotas import require_queue_room
from reader.library.services.locks import locked

logger = logging.getLogger(__name__)

TASK_NAME = "enface.run_job"
DEFAULT_METHOD = "crf"
BROKER_DOWN = gettext_noop("Waiting for the job queue, which cannot be reached")


def queue_job(alignment: Alignment, kind: Job.Kind, method: str = "") -> Job:
    """A new job, or the one of this kind that is already waiting or running."""
    with locked(alignment.book_id):
        job = alignment.jobs.filter(kind=kind, state__in=Job.ACTIVE).first()
        if job is None:
            if kind == Job.Kind.ALIGN:
                require_queue_room(alignment)
            job = alignment.jobs.create(kind=kind, method=method)
            # `robust` only logs an error. Raising it would make the caller delete the files of a committed book.
            transaction.on_commit(lambda: _send(job.pk), robust=True)
    return job


def realign(alignment: Alignment, method: str = DEFAULT_METHOD) -> Job:
    if method != DEFAULT_METHOD and method not in engine.METHODS:
        raise Refused(
            "unknown_method",
            _("There is no such method. Choose one of: %(choices)s.") % {"choices": ", ".join(engine.METHODS)},
        )
    job = queue_job(alignment, Job.Kind.ALIGN, method)
    if job.method != method:
        raise Refused("already_running", _("This translation is being aligned by another method. Cancel that first."))
    return job


def retry_job(job: Job) -> Job:
    if job.state not in (Job.State.FAILED, Job.State.CANCELLED):
        raise Refused("not_retriable", _("Only a job that failed or was cancelled can be tried again."))
    with locked(job.alignment.book_id):
        require_queue_room(job.alignment)
        return queue_job(job.alignment, Job.Kind(job.kind), job.method)


def cancel_job(job: Job) -> None:
    """A running worker stops at its next report, and can no longer store a result."""
    active = Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE)
    if not active.update(state=Job.State.CANCELLED, stage="", finished_at=Now()):
        raise Refused("not_running", _("This job has already ended."))
    job.refresh_from_db()


def queue_missing_phrases() -> None:
    """While no job waits or runs, queues the words job of one book that was stored without phrases.

    One at a time, so that upgrading a large library never holds up a new upload for long.
    """
    if Job.objects.filter(state__in=Job.ACTIVE).exists():
        return
    latest = Job.objects.filter(alignment=OuterRef("pk"), kind=Job.Kind.WORDS).order_by("-pk").values("state")[:1]
    waiting = Alignment.objects.filter(pk__in=Link.objects.filter(phrases__isnull=True).values("alignment"))
    # A job that failed or was cancelled waits for a person to try it again.
    if alignment := waiting.annotate(latest=Subquery(latest)).filter(latest=Job.State.DONE).last():
        queue_job(alignment, Job.Kind.WORDS)


def sweep_jobs() -> None:
    """Restarts jobs whose worker died, and resends those whose message may have been lost."""
    stale = Job.objects.filter(heartbeat_at__lt=Now() - timedelta(seconds=settings.JOB_STALE_SECONDS))
    running = stale.filter(state=Job.State.RUNNING)
    running.filter(attempts__gte=settings.JOB_MAX_ATTEMPTS).update(
        state=Job.State.FAILED,
        stage="",
        error=WORKER_STOPPED % settings.JOB_MAX_ATTEMPTS,
        finished_at=Now(),
    )
    running.update(state=Job.State.QUEUED, stage=gettext_noop("Starting again after an interruption"), progress=0)
    waiting = stale.filter(state=Job.State.QUEUED)
    overdue = list(waiting.order_by("id").values_list("pk", flat=True))
    # Resend only if the broker has fewer messages than there are queued jobs, or every sweep would add duplicates.
    if not overdue or _count_messages() >= Job.objects.filter(state=Job.State.QUEUED).count():
        return
    for job_id in overdue:
        # If several workers sweep at once, only the one whose update matches the row sends the job.
        if waiting.filter(pk=job_id).update(heartbeat_at=Now()) and not _send(job_id):
            break


@contextmanager
def _broker() -> Iterator[Any]:
    with current_app.connection_for_write() as broker:
        yield broker.ensure_connection(max_retries=0)


def _count_messages() -> int:
    try:
        with _broker() as broker:
            queue = current_app.amqp.queues[current_app.conf.task_default_queue]
            return int(queue(broker.default_channel).queue_declare().message_count)
    except Exception:  # Sending meets the same error, and reports it.
        return 0


def _send(job_id: int) -> bool:
    queued = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
    try:
        with _broker() as broker:
            current_app.send_task(TASK_NAME, args=[job_id], connection=broker, retry=False)
    except Exception as error:  # Each transport has its own exception classes. The sweep resends the job.
        logger.warning("Job %s waits, because the broker cannot be reached: %s", job_id, error)
        queued.update(stage=BROKER_DOWN)
        return False
    queued.filter(stage=BROKER_DOWN).update(stage="")
    return True
