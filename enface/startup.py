"""Start-up steps of web servers and workers. They are safe to run in several processes at once."""

import fcntl
import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from enface.environment import PACKAGE, prepare_data_dir, prepare_for_django

logger = logging.getLogger(__name__)

MIGRATION_LOCK = int.from_bytes(b"enface")
RETRY_SECONDS = 1


def start_django() -> None:
    if not os.access(PACKAGE, os.W_OK):
        # Numba would try the home folder next, which a service often lacks, and then compile at every start.
        os.environ.setdefault("NUMBA_CACHE_DIR", str(prepare_data_dir() / "kernels"))
    prepare_for_django()
    django.setup()


def migrate() -> None:
    with _one_at_a_time():
        call_command("migrate", interactive=False, verbosity=0)


def wait_for_database() -> None:
    """Waits until the database answers and is migrated, since a job would fail on older tables."""
    logged = ""
    while problem := database_problem():
        if problem != logged:
            logger.warning("Waiting for the database: %s", logged := problem)
        time.sleep(RETRY_SECONDS)


def database_problem() -> str:
    """Why the database cannot be used yet, or "" if it can."""
    try:
        executor = MigrationExecutor(connection)
        pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    except DatabaseError as error:
        return str(error)
    finally:
        connection.close()
    return "`enface serve` or `enface manage migrate` has yet to migrate it" if pending else ""


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Both kinds of lock are released when their process ends, so a killed process blocks no other."""
    if connection.vendor == "postgresql":
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
            yield
        finally:
            connection.close()
    else:
        with (prepare_data_dir() / "migration.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
