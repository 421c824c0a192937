"""A throw-away site for benchmarks, on SQLite or, with DATABASE_URL, in a test database on PostgreSQL."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.db import connection
from django.test.utils import override_settings

from enface.environment import prepare_for_django


@contextmanager
def temporary_site() -> Iterator[None]:
    """Starts Django, so import models inside it. Jobs wait until the benchmark runs them."""
    with tempfile.TemporaryDirectory(prefix="enface-bench-") as folder:
        os.environ.update(ENFACE_DATA_DIR=folder, CELERY_BROKER_URL="memory://")
        os.environ.update(ENFACE_JOBS_PER_USER="0", ENFACE_STORAGE_MB_PER_USER="0")
        prepare_for_django()
        django.setup()
        name = connection.settings_dict["NAME"]
        if connection.vendor == "sqlite":
            connection.settings_dict["TEST"]["NAME"] = str(Path(folder) / "bench.sqlite3")
        connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
        try:
            with override_settings(ALLOWED_HOSTS=["testserver"], MEDIA_ROOT=Path(folder) / "files"):
                yield
        finally:
            connection.creation.destroy_test_db(name, verbosity=0)


def run_queued_jobs() -> None:
    """Runs the queued jobs, oldest first, and any jobs that they queue."""
    from reader.library.job_runner import run_job
    from reader.library.models import Job

    while job := Job.objects.filter(state=Job.State.QUEUED).last():
        run_job(job.pk)


def database_size() -> int:
    queries = {
        "postgresql": "SELECT pg_database_size(current_database())",
        "sqlite": "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size",
    }
    with connection.cursor() as cursor:
        cursor.execute(queries[connection.vendor])
        return int(cursor.fetchone()[0])
