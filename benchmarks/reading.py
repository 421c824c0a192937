"""Server time and query counts of the reading page and search, on The Count of Monte Cristo."""

import statistics
import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from django.db import connection, reset_queries
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.data import SHARED
from benchmarks.sites import run_queued_jobs, temporary_site
from ebooks.volumes import read_files

if TYPE_CHECKING:
    from reader.library.models import Alignment

# From a letter that is in nearly every sentence to a word that is in none.
QUERIES = ("e", "the", "Dantes", "chateau d'if", "wait and hope", "providence", "zeppelin")
PLACES = 100
REPEATS = 3
COLUMNS = ("Addresses", "Median ms", "Worst ms", "Median CPU", "Worst CPU", "Queries", "Largest kB")


def main() -> None:
    with temporary_site():
        from reader.accounts.models import User
        from reader.library.phrases import phrases_of
        from reader.library.services import books

        folder = SHARED / "books" / "monte-cristo"
        user = User.objects.create_user("reader")
        original, translation = (books.read_upload(read_files(folder / name)) for name in ("fr", "en.txt"))
        alignment = books.create_book(user, original, translation)
        # Aligning queues the word links and phrases, which make each link's row several times as long.
        run_queued_jobs()
        if alignment.links.filter(phrases__isnull=True).exists():
            raise RuntimeError("Some links have no phrases, so the pages would be timed without them")
        phrases = sum(len(phrases_of(link)) for link in alignment.links.defer("words"))
        alignment.refresh_from_db()
        client = Client()
        client.force_login(user)
        print(f"{alignment.links.count():,} links and {phrases:,} phrases on {connection.vendor}")
        print(f"Each address is its best of {REPEATS} requests")
        print(f"{'Request':<30}" + "".join(f"{column:>12}" for column in COLUMNS))
        for name, urls in _addresses(alignment).items():
            _report(name, client, urls)
        after_edit = _addresses(alignment)["Every chapter's opening"][::4]
        _report("A chapter, just after an edit", client, after_edit, partial(_edit, alignment))


def _addresses(alignment: "Alignment") -> dict[str, list[str]]:
    from reader.reading.outline import read_outline

    pages = [page.locations for page in read_outline(alignment).pages]
    length = alignment.target.length
    chunk, search = (reverse(f"reading:{name}", args=[alignment.pk]) for name in ("chunk", "search"))
    return {
        "Every chapter's opening": [f"{alignment.reading_url()}&at={page.start}" for page in pages],
        "A link to a sentence": [alignment.reading_url(length * n // PLACES, "target") for n in range(PLACES)],
        "A further chunk": [f"{chunk}?start={page.start}&stop={page.stop}&earlier" for page in pages[::4]],
        "Contents": [reverse("reading:contents", args=[alignment.pk])],
        "Search, first and last page": [f"{search}?q={query}&page={page}" for query in QUERIES for page in (1, 10**6)],
    }


def _edit(alignment: "Alignment") -> None:
    """A new revision makes the next request work out the book's outline again."""
    alignment.revision += 1
    alignment.save(update_fields=["revision"])


def _report(name: str, client: Client, urls: Iterable[str], prepare: Callable[[], None] = lambda: None) -> None:
    answers = [min(_request(client, url, prepare) for _ in range(REPEATS)) for url in urls]
    walls, cpus, counts, sizes = zip(*answers, strict=True)
    times = "".join(f"{summary(each):>12.0f}" for each in (walls, cpus) for summary in (statistics.median, max))
    print(f"{name:<30}{len(answers):>12}{times}{f'{min(counts)}–{max(counts)}':>12}{max(sizes) / 1000:>12.0f}")


def _request(client: Client, url: str, prepare: Callable[[], None]) -> tuple[float, float, int, int]:
    """Milliseconds on the clock and of this process's CPU, queries, and bytes."""
    prepare()
    # The log of queries has a limit, past which none would be counted.
    reset_queries()
    with CaptureQueriesContext(connection) as queries:
        wall, cpu = time.perf_counter(), time.process_time()
        response = client.get(url)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    if response.status_code != 200:
        raise RuntimeError(f"{url} answered {response.status_code}")
    return 1000 * wall, 1000 * cpu, len(queries), len(response.content)


if __name__ == "__main__":
    main()
