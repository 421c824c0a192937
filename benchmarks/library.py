"""What the library costs on Monte-Cristo: storing it, swapping its links in, its pages, and deleting it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection
from django.test import Client

import alignment as engine
from benchmarks.data import SHARED
from benchmarks.sites import temporary_site
from ebooks.volumes import read_files

SHELF_SIZE = 100


@contextmanager
def timed(step: str) -> Iterator[None]:
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    print(f"{step:<44}{1000 * (time.perf_counter() - wall):>9.0f}{1000 * (time.process_time() - cpu):>9.0f}")


def measure() -> None:
    from reader.accounts.models import User
    from reader.library.numbering import read_numbered_texts
    from reader.library.sample import create_sample
    from reader.library.services import books
    from reader.library.services.links import swap_links

    owner, client = User.objects.create_user("owner"), Client()
    client.force_login(owner)
    folder = SHARED / "books" / "monte-cristo"
    print(f"{'Monte-Cristo on ' + connection.vendor:<44}{'wall ms':>9}{'CPU ms':>9}")
    with timed("read the files"):
        original, translation = (books.read_upload(read_files(folder / name)) for name in ("fr", "en.txt"))
    with timed("store both editions"):
        alignment = books.create_book(owner, original, translation)
    with timed("load both texts for the engine"):
        bitext = read_numbered_texts(alignment)
    result = engine.align(bitext.source, bitext.target)
    with timed(f"store {len(result.links):,} links"):
        swap_links(alignment, result, bitext.numberings, "crf")
    alignment.links.filter(pk__in=list(alignment.links.values_list("pk", flat=True)[::100])).update(status="confirmed")
    with timed("swap them, 1 in 100 confirmed"):
        swap_links(alignment, result, bitext.numberings, "crf")

    for _ in range(SHELF_SIZE - 1):
        sample = create_sample(owner)
    # The first request of a process compiles the templates.
    client.get(sample.get_absolute_url())
    client.get("/")
    pages = {
        "the book's page, drawing the map": alignment.get_absolute_url(),
        "the book's page again": alignment.get_absolute_url(),
        f"a library of {SHELF_SIZE} books": "/",
    }
    for step, url in pages.items():
        with timed(step):
            if client.get(url).status_code != 200:
                raise RuntimeError(f"{url} failed")
    with timed("delete the book"):
        books.delete_book(alignment.book)


def main() -> None:
    with temporary_site():
        measure()


if __name__ == "__main__":
    main()
