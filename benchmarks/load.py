"""Fifty readers of a hundred books while two novels align, on SQLite and on PostgreSQL; and what a book costs.

PostgreSQL is that of DATABASE_URL, or else the local one. The queue is that of CELERY_BROKER_URL, or else the folder.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
from django.db import connection

from benchmarks.load_visitors import Answer, Crowd, visit
from benchmarks.sites import temporary_site

# Seconds to run, and the mean pause before each request. The first is held to the target: each reader opens a new place
# in a book every six seconds or so. The second looks for the limit, and must only be free of errors.
PACES = ((60, 1.0), (10, 0.0))
MAX_P95_MS = 200
START_SECONDS = 120
LISTED_FAILURES = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mark-only", action="store_true", help="run only PostgreSQL at the 1 s pace")
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    postgresql = os.environ.get("DATABASE_URL") or "postgres:///enface_load"
    if options.mark_only:
        os.environ["DATABASE_URL"] = postgresql
        sys.exit(_measure(PACES[:1]))
    if options.child:
        sys.exit(_measure(PACES))
    # Django chooses its database once, so each takes a process.
    statuses = [_measure_apart("")]
    try:
        psycopg.connect(postgresql, dbname="postgres").close()
    except psycopg.Error as error:
        print(f"Skipped PostgreSQL: {error}")
    else:
        statuses.append(_measure_apart(postgresql))
    sys.exit(any(statuses))


def _measure_apart(url: str) -> int:
    command = [sys.executable, "-m", "benchmarks.load", "--child"]
    return subprocess.run(command, env=os.environ | {"DATABASE_URL": url}).returncode


def _measure(paces: Sequence[tuple[int, float]]) -> str | None:
    broker = os.environ.get("CELERY_BROKER_URL", "")
    with temporary_site():
        from benchmarks.load_library import count_running_jobs, list_job_errors, stock_library

        print(f"\n{connection.vendor}, {urlsplit(broker).scheme or 'folder'} queue, {os.cpu_count()} cores")
        library = stock_library()
        with _serving(broker) as (address, log):
            with visit(address, library) as crowd:
                percentile, *_ = [_watch(crowd, seconds, pause, count_running_jobs) for seconds, pause in paces]
            output = log.read_text()
        failures = [*crowd.problems, *list_job_errors(), *re.findall(r".* (?:ERROR|CRITICAL) .*", output)]
        print(f"Errors: {len(failures)}. Lock errors in the log: {output.count('database is locked')}.")
        if connection.vendor == "postgresql" and percentile >= MAX_P95_MS:
            failures.append(f"The 95th percentile is not under {MAX_P95_MS} ms.")
        return "\n".join(list(dict.fromkeys(failures))[:LISTED_FAILURES]) or None


@contextmanager
def _serving(broker: str) -> Iterator[tuple[str, Path]]:
    name = connection.settings_dict["NAME"]
    server = urlsplit(os.environ.get("DATABASE_URL", ""))
    url = f"sqlite:///{name}" if connection.vendor == "sqlite" else f"postgres://{server.netloc}/{name}?{server.query}"
    environment = os.environ | {"DATABASE_URL": url, "CELERY_BROKER_URL": broker}
    command = [sys.executable, "-m", "enface", "serve", "--port", "0", "--workers", "2"]
    with (
        tempfile.NamedTemporaryFile() as file,
        subprocess.Popen(command, env=environment, stdout=file, stderr=file) as site,
    ):
        log, deadline = Path(file.name), time.monotonic() + START_SECONDS
        try:
            while not (address := re.search(r"http://(127\.0\.0\.1:\d+)/", log.read_text())):
                if site.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The site did not start: {log.read_text()}")
                time.sleep(0.2)
            yield address[1], log
        finally:
            site.terminate()


def _watch(crowd: Crowd, seconds: int, pause: float, count_jobs: Callable[[], int]) -> float:
    """Lets the crowd read from when two jobs are running, and returns the 95th percentile of its requests."""
    deadline = time.monotonic() + START_SECONDS
    while count_jobs() < 2:
        if time.monotonic() > deadline:
            raise RuntimeError(f"Two jobs never ran at once. {' '.join(crowd.problems)}")
        time.sleep(0.2)
    counts = []
    with crowd.reading(pause) as answers:
        for _ in range(seconds):
            time.sleep(1)
            counts.append(count_jobs())
    percentile = _report(answers, f"{crowd.size} readers, {pause:g} s between requests")
    print(f"{len(answers) / seconds:.0f} requests a second, with {statistics.mean(counts):.1f} jobs running.")
    return percentile


def _report(answers: Sequence[Answer], title: str) -> float:
    times = defaultdict(list)
    for answer in answers:
        times[answer.kind].append(answer.milliseconds)
    times["All"] = [answer.milliseconds for answer in answers]
    print(f"\n{title:<40}{'Requests':>10}{'Median ms':>11}{'95% ms':>9}{'Worst ms':>10}")
    for kind, each in times.items():
        percentile = sorted(each)[int(0.95 * len(each))]
        print(f"{kind:<40}{len(each):>10}{statistics.median(each):>11.0f}{percentile:>9.0f}{max(each):>10.0f}")
    return percentile


if __name__ == "__main__":
    main()
