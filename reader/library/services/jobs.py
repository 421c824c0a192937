"""Queues, cancels and revives jobs."""

import logging
from datetime import timedelta
from functools import partial

from celery import current_app
from django.conf import settings
from django.db import transaction
from django.utils import timezone

import alignment as engine
from reader.errors import Refused
from reader.library.models import Alignment, Job
from reader.library.services.locks import locked

logger = logging.getLogger(__name__)

TASK_NAME = "enface.run_job"
DEFAULT_METHOD = "crf"
BROKER_DOWN = "Waiting for the job queue, which cannot be reached"


def queue_job(alignment: Alignment, kind: Job.Kind, method: str = "") -> Job:
    """A new job, or the one of this kind that is already waiting or running."""
    with locked(alignment.book_id):
        job = alignment.jobs.filter(kind=kind, state__in=Job.ACTIVE).first()
        if job is None:
            job = alignment.jobs.create(kind=kind, method=method)
            transaction.on_commit(partial(_send, job.pk))
    return job


def realign(alignment: Alignment, method: str = DEFAULT_METHOD) -> Job:
    if method != DEFAULT_METHOD and method not in engine.METHODS:
        raise Refused("unknown_method", f"There is no such method. Choose one of: {', '.join(engine.METHODS)}.")
    job = queue_job(alignment, Job.Kind.ALIGN, method)
    if job.method != method:
        raise Refused("already_running", "This translation is being aligned by another method. Cancel that first.")
    return job


def retry_job(job: Job) -> Job:
    if job.state not in (Job.State.FAILED, Job.State.CANCELLED):
        raise Refused("not_retriable", "Only a job that failed or was cancelled can be tried again.")
    return queue_job(job.alignment, Job.Kind(job.kind), job.method)


def cancel_job(job: Job) -> None:
    """A running worker stops at its next report, and can no longer store a result."""
    active = Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE)
    if not active.update(state=Job.State.CANCELLED, stage="", finished_at=timezone.now()):
        raise Refused("not_running", "This job has already ended.")
    job.refresh_from_db()


def sweep_jobs() -> None:
    """Revives jobs whose worker died, and sends again those whose message may have been lost."""
    now = timezone.now()
    stale = Job.objects.filter(heartbeat_at__lt=now - timedelta(seconds=settings.JOB_STALE_SECONDS))
    running = stale.filter(state=Job.State.RUNNING)
    running.filter(attempts__gte=settings.JOB_MAX_ATTEMPTS).update(
        state=Job.State.FAILED,
        stage="",
        error=f"The worker stopped {settings.JOB_MAX_ATTEMPTS} times during this job. It may be short of memory.",
        finished_at=now,
    )
    running.update(state=Job.State.QUEUED, stage="Starting again after an interruption", progress=0)
    waiting = stale.filter(state=Job.State.QUEUED)
    for job_id in list(waiting.order_by("id").values_list("pk", flat=True)):
        # Of several sweepers, only the one whose update lands sends it.
        if waiting.filter(pk=job_id).update(heartbeat_at=now) and not _send(job_id):
            break


def _send(job_id: int) -> bool:
    queued = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
    try:
        with current_app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
            current_app.send_task(TASK_NAME, args=[job_id], connection=broker, retry=False)
    except Exception as error:  # Each transport raises its own kinds. The row is safe, and the sweep sends it again.
        logger.warning("Job %s waits, because the broker cannot be reached: %s", job_id, error)
        queued.update(stage=BROKER_DOWN)
        return False
    queued.filter(stage=BROKER_DOWN).update(stage="")
    return True
