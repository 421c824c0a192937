"""The time, memory and size of backing up and restoring a library of one novel, and of three."""

import shutil
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection

from benchmarks.data import SHARED
from benchmarks.sites import run_queued_jobs, temporary_site
from ebooks.volumes import read_files

LIBRARIES = (1, 3)


def cost(work: Callable[[], object], prepare: Callable[[], object] = lambda: None) -> str:
    """Runs the work once for time and once for memory, since tracing memory slows it."""
    prepare()
    wall, cpu = time.perf_counter(), time.process_time()
    work()
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    prepare()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{wall:>9.1f}{cpu:>9.1f}{peak / 1e6:>16.0f}"


def empty_the_site() -> None:
    call_command("flush", interactive=False)
    shutil.rmtree(settings.MEDIA_ROOT)


def measure(archive: Path) -> None:
    from reader.accounts.models import User
    from reader.backups.dump import save_site
    from reader.backups.restore import restore_site
    from reader.library.models import Book
    from reader.library.services import books

    owner, folder = User.objects.create_user("owner"), SHARED / "books" / "madame-bovary"
    original, translation = (books.read_upload(read_files(folder / name)) for name in ("fr.txt", "en.txt"))
    print(f"{'Madame Bovary on ' + connection.vendor:<52}{'wall s':>9}{'CPU s':>9}{'Python heap MB':>16}")
    for copies in LIBRARIES:
        while Book.objects.count() < copies:
            books.create_book(owner, original, translation)
        run_queued_jobs()
        rows = sum(table.rows for table in save_site(archive).tables.values())
        label = f"{copies} ({rows:,} rows, an archive of {archive.stat().st_size / 1e6:.0f} MB)"
        print(f"{'back up ' + label:<52}{cost(lambda: save_site(archive))}")
        print(f"{'restore it':<52}{cost(lambda: restore_site(archive), empty_the_site)}")


def main() -> None:
    with temporary_site(), tempfile.TemporaryDirectory() as folder:
        measure(Path(folder) / "site.zip")


if __name__ == "__main__":
    main()
