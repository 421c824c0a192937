"""What it costs to download Monte-Cristo in each format through the API, and to import it again."""

import time
import tracemalloc

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client

from benchmarks.data import SHARED
from benchmarks.sites import temporary_site
from ebooks.exports import FORMATS, Layout
from ebooks.volumes import read_files


def report(step: str, wall: float, cpu: float, size: int) -> None:
    print(f"{step:<36}{time.perf_counter() - wall:>8.2f}{time.process_time() - cpu:>8.2f}{size / 2**20:>8.1f}")


def download(client: Client, address: str) -> bytes:
    response = client.get(address)
    if response.status_code != 200:
        raise RuntimeError(f"{address} failed")
    return response.getvalue()


def measure() -> None:
    from reader.accounts.models import User
    from reader.library.job_runner import run_job
    from reader.library.services import books

    owner, client = User.objects.create_user("owner"), Client()
    client.force_login(owner)
    folder = SHARED / "books" / "monte-cristo"
    original, translation = (books.read_upload(read_files(folder / name)) for name in ("fr", "en.txt"))
    alignment = books.create_book(owner, original, translation)
    run_job(alignment.jobs.get().pk)
    exports = f"/api/v1/alignments/{alignment.pk}/exports/"

    print(f"Monte-Cristo, {alignment.links.count():,} links, on {connection.vendor}")
    print(f"{'':<36}{'wall s':>8}{'CPU s':>8}{'MB':>8}")
    steps = [*(f"epub/?layout={layout}" for layout in Layout), *(f"{name}/" for name in FORMATS if name != "epub")]
    files = {}
    for step in steps:
        started = time.perf_counter(), time.process_time()
        files[step] = download(client, exports + step)
        report(step.replace("/?layout=", ", ").rstrip("/"), *started, len(files[step]))
    for name in ("tmx", "tsv"):
        content = files[f"{name}/"]
        started = time.perf_counter(), time.process_time()
        if client.post("/api/v1/imports/", {"file": SimpleUploadedFile(f"book.{name}", content)}).status_code != 201:
            raise RuntimeError(f"the {name} import failed")
        report(f"import {name}", *started, len(content))

    tracemalloc.start()
    download(client, exports + "epub/")
    print(f"Peak of Python's allocations for the EPUB: {tracemalloc.get_traced_memory()[1] / 2**20:.0f} MB")
    tracemalloc.stop()


def main() -> None:
    with temporary_site():
        measure()


if __name__ == "__main__":
    main()
