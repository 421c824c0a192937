"""Times the workbench's whole requests on Monte-Cristo, and the lists on a large library. Needs a started site."""

import multiprocessing
import random
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from typing import Any, TypeVar

from django.db import connection

from benchmarks.data import SHARED
from benchmarks.review_stopwatch import Step, Stopwatch
from ebooks.volumes import read_files
from reader.accounts.models import User
from reader.library.job_runner import run_job
from reader.library.models import Alignment, Book, Edition, Job, Link, Passage
from reader.library.queries import reviewed_links
from reader.library.services import books
from reader.review.services import warm_up_engine

Result = TypeVar("Result")

EDIT_LIMIT_MS, SLOW_LIMIT_MS = 200, 1000  # for an edit, and for a request that is expected to be slow
PASSAGES = 20
LIBRARY_BOOKS, PASSAGES_PER_BOOK = 1000, 100
DRIFTS = (3, 30, 40, 50, 2000)  # sentences; from about 45, a job does the re-aligning
FRESH_PROCESSES = 3


def in_another_process(function: Callable[..., Result], *arguments: object) -> Result:
    """Calls the function in a forked process, like a site's workers, so that its imports stay out of this one."""
    connection.close()
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(function, *arguments).result()


def run_jobs(*kinds: Job.Kind) -> None:
    for kind in kinds:
        job = Job.objects.get(kind=kind, state=Job.State.QUEUED)
        in_another_process(run_job, job.pk)
        job.refresh_from_db()
        if job.state != Job.State.DONE:
            raise RuntimeError(f"{job} is {job.state}: {job.error}")


def add_monte_cristo(owner: User) -> Alignment:
    folder = SHARED / "books" / "monte-cristo"
    original, translation = (books.read_upload(read_files(folder / name)) for name in ("fr", "en.txt"))
    return books.create_book(owner, original, translation)


def area_text(passage: Passage) -> str:
    return ",".join(map(str, passage.area))


def address(view: str, passage: Passage) -> str:
    """The view's URL. It includes the area, since re-aligning replaces the passage."""
    return f"/review/{passage.alignment_id}/{view}/?passage={passage.pk}&area={area_text(passage)}"


def act(watch: Stopwatch, step: Step, passage: Passage, **fields: object) -> bool:
    """Returns whether the action succeeded. Deletes queued jobs first, so the time includes queueing a new one."""
    Job.objects.filter(state=Job.State.QUEUED).delete()
    revision = Alignment.objects.get(pk=passage.alignment_id).revision
    return "code" not in watch.request(step, address("act", passage), {"revision": revision, **fields})


def edit(watch: Stopwatch, step: Step, passage: Passage, *, apart: bool = False, **fields: object) -> None:
    """Times an edit, then undoes it. With `apart`, its undo and redo get their own row in the report."""
    if act(watch, step, passage, **fields):
        reverse(watch, passage, Step(f"{step.name}: undo, redo", step.limit) if apart else None)


def reverse(watch: Stopwatch, passage: Passage, step: Step | None) -> None:
    for action in ("undo", "redo", "undo"):
        if not act(watch, step or Step(action, EDIT_LIMIT_MS), passage, action=action):
            raise RuntimeError(f"An edit’s {action} was refused")


def pairing(passage: Passage, drift: int) -> dict[str, Any]:
    """Fields that pair the passage's first sentence with one `drift` sentences ahead (behind, near the end)."""
    sentences = passage.alignment.target.sentences
    ahead = sentences.filter(position__gte=passage.target_start)[drift : drift + 1].first()
    partner = ahead or sentences.filter(position__lte=passage.target_start).reverse()[drift]
    return {"action": "pair", "source": passage.source_start, "target": partner.position}


def first_request(user: User, step: Step, passage: Passage, fields: dict[str, Any]) -> list[tuple[float, float]]:
    watch = Stopwatch(user)
    if not fields:
        watch.request(step, address("study", passage))
    elif act(watch, step, passage, **fields):
        act(watch, Step("undo", EDIT_LIMIT_MS), passage, action="undo")
    return watch.times[step]


def review_in_fresh_processes(watch: Stopwatch, user: User, doubtful: list[Passage]) -> None:
    for passage in doubtful[:FRESH_PROCESSES]:
        merging = {"action": "merge", "side": "source", "position": passage.source_start, "towards": "next"}
        for step, fields in (
            (Step("first in a process: merge", EDIT_LIMIT_MS), merging),
            (Step("first in a process, loading the engine: next-best", SLOW_LIMIT_MS), {}),
            (Step("first in a process, loading the engine: pair", SLOW_LIMIT_MS), pairing(passage, DRIFTS[0])),
        ):
            watch.times[step] += in_another_process(first_request, user, step, passage, fields)


def review(watch: Stopwatch, alignment: Alignment, doubtful: list[Passage]) -> None:
    for passage in doubtful:
        watch.request(Step("open a passage", EDIT_LIMIT_MS), address("state", passage))
        if alternatives := watch.request(Step("next-best alignments", SLOW_LIMIT_MS), address("study", passage)).get(
            "alternatives"
        ):
            links = " ".join(",".join(map(str, link)) for link in alternatives[0]["links"])
            edit(watch, Step("take one, and go on", EDIT_LIMIT_MS), passage, action="choose", links=links)
        edit(watch, Step("accept, and go on", EDIT_LIMIT_MS), passage, action="accept")
        place: dict[str, Any] = {"side": "source", "position": passage.source_start, "towards": "next", "offset": 4}
        for action in ("merge", "split_link", "move", "unmatch", "split_sentence", "join_sentences"):
            edit(watch, Step(action.replace("_", " "), EDIT_LIMIT_MS), passage, action=action, **place)
        search = f"{address('search', passage)}&side=target&near=0&words=zanzibar"
        watch.request(Step("search for a partner", EDIT_LIMIT_MS), search)

    longest = max(alignment.passages.all(), key=lambda each: len(each.source) + len(each.target))
    edit(watch, Step("accept the longest passage", EDIT_LIMIT_MS), longest, apart=True, action="accept")
    for drift in DRIFTS:
        for passage in doubtful[:5]:
            edit(
                watch,
                Step(f"pair sentences {drift:,} apart", EDIT_LIMIT_MS),
                passage,
                apart=True,
                **pairing(passage, drift),
            )
    ends = {"action": "pair", "source": 0, "target": alignment.target.sentences.reverse()[0].position}
    edit(watch, Step("pair the book's first and last sentences", SLOW_LIMIT_MS), doubtful[0], apart=True, **ends)


def realign_damaged(watch: Stopwatch, alignment: Alignment, doubtful: list[Passage]) -> None:
    """Re-aligning is refused where it would change nothing, so each passage is first made wrong."""
    for passage in doubtful[-5:]:
        act(
            watch,
            Step("unmatch", EDIT_LIMIT_MS),
            passage,
            action="unmatch",
            side="source",
            position=passage.source_start,
        )
        reviewed_links(alignment).update(status=Link.Status.AUTOMATIC)
        edit(
            watch,
            Step("re-align a passage", EDIT_LIMIT_MS),
            passage,
            apart=True,
            action="realign",
            area=area_text(passage),
        )


def undo_after_a_job(watch: Stopwatch, passage: Passage) -> None:
    name = f"pair sentences {DRIFTS[-1]:,} apart"
    act(watch, Step(name, EDIT_LIMIT_MS), passage, **pairing(passage, DRIFTS[-1]))
    run_jobs(Job.Kind.ALIGN)
    reverse(watch, passage, Step(f"{name}: undo, redo after its job", EDIT_LIMIT_MS))


def fill_library(owner: User) -> None:
    """Rows without text: the lists read only a page's worth of it."""
    shelf = Book.objects.bulk_create(Book(owner=owner, title=f"Book {n}") for n in range(LIBRARY_BOOKS))
    sources, targets = (
        Edition.objects.bulk_create(Edition(book=book, is_original=flag, language="en", length=0) for book in shelf)
        for flag in (True, False)
    )
    alignments = Alignment.objects.bulk_create(
        Alignment(book=source.book, source=source, target=target)
        for source, target in zip(sources, targets, strict=True)
    )
    Job.objects.bulk_create(Job(alignment=each, kind="align", state="done") for each in alignments for _ in range(20))
    harm = random.Random(0).random
    place = {"source_start": 0, "source_end": 1, "target_start": 0, "target_end": 1}
    for each in alignments:
        Passage.objects.bulk_create(
            Passage(alignment=each, reason="doubtful", harm=harm(), **place) for _ in range(PASSAGES_PER_BOOK)
        )


def report() -> list[str]:
    """Returns the limits that were missed."""
    import_module("enface.wsgi")  # what a web process has done before its first request
    admin = User.objects.create_superuser("admin")
    alignment = in_another_process(add_monte_cristo, admin)
    run_jobs(Job.Kind.ALIGN, Job.Kind.WORDS)
    return measure(admin, Alignment.objects.get(pk=alignment.pk))


def measure(admin: User, alignment: Alignment) -> list[str]:
    watch = Stopwatch(admin)
    doubtful = [each for each in alignment.passages.order_by("-harm") if each.is_pair][:PASSAGES]
    review_in_fresh_processes(watch, admin, doubtful)
    warm_up_engine().join()
    review(watch, alignment, doubtful)
    realign_damaged(watch, alignment, doubtful)
    undo_after_a_job(watch, doubtful[0])

    fill_library(admin)
    worst = alignment.passages.order_by("-harm")[0]
    lists = {"the queue": "/review/", "admin, books": "/admin/library/book/", "admin, jobs": "/admin/library/job/"}
    for _ in range(5):
        edit(watch, Step(f"{LIBRARY_BOOKS:,} books: accept, and go on", EDIT_LIMIT_MS), worst, action="accept")
        for name, url in lists.items():
            watch.request(Step(f"{LIBRARY_BOOKS:,} books: {name}", SLOW_LIMIT_MS), url)

    print(f"Monte-Cristo on {connection.vendor}: {alignment.links.count():,} links; milliseconds a request")
    return watch.report()
