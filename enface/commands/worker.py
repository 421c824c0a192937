"""`enface worker`: a Celery worker that does one job at a time, and restarts the jobs of workers that died."""

import argparse
import logging
import os
import signal
import threading
import time
import warnings

from celery import signals
from celery.exceptions import SecurityWarning
from django.conf import settings
from django.db import Error, connection

from enface.celery import app
from enface.startup import start_django, wait_for_database

logger = logging.getLogger(__name__)

NICENESS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The worker has no options: its settings come from the environment."""


def run(arguments: argparse.Namespace) -> int:
    # Gives web requests priority. Threads inherit the niceness, so it is set before any thread starts.
    os.nice(NICENESS)
    start_django()
    from reader.library.alignment_job import warm_up

    # Celery would run Django's checks, which import every view that a worker never serves.
    os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
    # The warning is about pickled messages; ours are JSON.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    signals.setup_logging.connect(_keep_logging)
    signals.worker_shutting_down.connect(_interrupt)
    signals.worker_ready.connect(_stop_quietly)
    threading.Thread(target=warm_up, daemon=True).start()
    wait_for_database()
    threading.Thread(target=_sweep_for_ever, daemon=True).start()
    # The solo pool, because the engine's threads and a fork do not mix. More workers are more processes.
    worker = app.Worker(pool_cls="solo", quiet=True, without_gossip=True, without_mingle=True, without_heartbeat=True)
    worker.start()
    return int(worker.exitcode or 0)


def _keep_logging(**details: object) -> None:
    """Celery leaves Django's logging alone when this signal has a receiver."""


def _stop_quietly(**details: object) -> None:
    """Replaces Celery's signal handlers, which would announce a "warm shutdown" that does not happen."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: _interrupt())


def _interrupt(**details: object) -> None:
    """Requeues the running job and exits. Celery would finish the job first, which may take minutes."""
    # In a thread, because the signal may have arrived during a transaction of the main thread.
    threading.Thread(target=_requeue_and_exit).start()


def _requeue_and_exit() -> None:
    from reader.library.job_runner import release_jobs

    try:
        release_jobs()
    finally:
        # An orderly exit would wait for the engine's threads.
        os._exit(0)


def _sweep_for_ever() -> None:
    from reader.library.services.jobs import queue_missing_phrases, sweep_jobs

    while True:
        try:
            sweep_jobs()
            queue_missing_phrases()
        except Error as error:
            logger.warning("Could not look for stalled jobs: %s", error)
        finally:
            connection.close()
        time.sleep(settings.JOB_STALE_SECONDS / 4)
