"""The load benchmark's library, and the cost of its first novel. Import it after Django has started."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection
from django.db.models import OuterRef, Subquery
from django.test import Client

from alignment.types import Alignment as Result
from benchmarks.data import SHARED
from benchmarks.load_visitors import Library, Novel, Shelved
from benchmarks.sites import database_size, run_queued_jobs
from ebooks.volumes import read_files
from reader.accounts.models import User
from reader.api.tokens import create_token
from reader.library.job_runner import run_job
from reader.library.models import Alignment, Book, Job, Volume
from reader.library.numbering import read_numberings
from reader.library.sample import create_sample
from reader.library.services import books
from reader.words.index import all_occurrences
from reader.words.views.book import BATCH_LENGTH

BOOKS = 100
READERS = 50
MEASURED = ("madame-bovary", "fr.txt", "en.txt")
COPIED = (("candide", "fr.txt", "en.txt"), ("alice", "en.txt", "de.txt"), ("botchan", "ja.txt", "en.txt"))
ALIGNING = (MEASURED, ("monte-cristo", "fr", "en.txt"))
MB = 10**6


def stock_library() -> Library:
    owner = User.objects.create_user("owner")
    # So that loading the encoder and the kernels is not charged to the novel.
    sample = create_sample(owner)
    run_queued_jobs()
    books.delete_book(sample.book)
    novel = _measure_cost(owner)
    shelf = [_shelve(novel, novel)]
    models = []
    for name in COPIED:
        uploads = [books.read_upload(side) for side in _files(*name)]
        model = books.create_book(owner, uploads[0], uploads[1])
        run_queued_jobs()
        models.append((model, uploads))
        shelf.append(_shelve(model, model))
    while len(shelf) < BOOKS:
        model, uploads = models[len(shelf) % len(models)]
        shelf.append(_shelve(_copy(model, uploads), model))
    Book.objects.update(visibility=Book.Visibility.SITE)
    if connection.vendor == "postgresql":
        # Autovacuum has long since done this in a library that took more than a minute to fill.
        connection.cursor().execute("VACUUM ANALYZE")
    sessions = [_sign_in(User.objects.create_user(f"reader-{number}")) for number in range(READERS)]
    return Library(shelf, sessions, create_token(owner, "load"), [_files(*name) for name in ALIGNING], BATCH_LENGTH)


def count_running_jobs() -> int:
    return Job.objects.filter(state=Job.State.RUNNING).count()


def list_job_errors() -> list[str]:
    return list(Job.objects.filter(state=Job.State.FAILED).values_list("error", flat=True))


def _measure_cost(owner: User) -> Alignment:
    print(f"{'Madame Bovary and its translation':<40}{'Wall s':>10}{'CPU s':>11}{'Database MB':>14}")
    with _charged("Read and store"):
        original, translation = map(books.read_upload, _files(*MEASURED))
        alignment = books.create_book(owner, original, translation)
    for step in ("Align", "Link words, and index them"):
        with _charged(step):
            run_job(Job.objects.get(state=Job.State.QUEUED).pk)
    characters, size = alignment.source.length + alignment.target.length, sum(v.size for v in Volume.objects.all())
    print(f"{characters:,} characters, {alignment.links.count():,} links, {size / MB:.1f} MB of files.", flush=True)
    return alignment


@contextmanager
def _charged(step: str) -> Iterator[None]:
    """The CPU time is this process's: it has SQLite's in it, but not PostgreSQL's."""
    size, wall, cpu = database_size(), time.perf_counter(), time.process_time()
    yield
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(f"{step:<40}{wall:>10.1f}{cpu:>11.1f}{(database_size() - size) / MB:>14.1f}")


def _copy(model: Alignment, uploads: list[books.Upload]) -> Alignment:
    """With rows of its own for text, links, word links and phrases. The word index is left out."""
    numberings = read_numberings(model)
    result = Result(tuple(map(numberings.to_engine, model.links.defer("words"))))
    copy = books.create_aligned_book(model.book.owner, uploads[0], uploads[1], result)
    copy.jobs.all().delete()
    twin = model.links.filter(source_start=OuterRef("source_start"), target_start=OuterRef("target_start"))
    copy.links.update(words=Subquery(twin.values("words")), phrases=Subquery(twin.values("phrases")))
    return copy


def _shelve(alignment: Alignment, model: Alignment) -> Shelved:
    positions = sorted(each.position for each in all_occurrences(model, "source"))[:2000]
    length = alignment.source.length + alignment.target.length
    return Shelved(alignment.book_id, alignment.pk, length, model.pk, positions)


def _files(folder: str, original: str, translation: str) -> Novel:
    return read_files(SHARED / "books" / folder / original), read_files(SHARED / "books" / folder / translation)


def _sign_in(user: User) -> str:
    client = Client()
    client.force_login(user)
    return str(client.session.session_key)
