"""Times the workbench's whole requests on Monte-Cristo, and the lists on a large library. Needs a started site."""

import multiprocessing
import random
import statistics
import time
from collections import defaultdict
from typing import Any

from django.db import connection
from django.test import Client

from benchmarks.data import SHARED
from benchmarks.sites import book_files
from reader.accounts.models import User
from reader.library.models import Alignment, Book, Edition, Job, Passage
from reader.library.running import run_job
from reader.library.services import books

PASSAGES = 20
LIBRARY_BOOKS, PASSAGES_A_BOOK = 1000, 100
DRIFTS = (3, 40, 2000)  # sentences


class Stopwatch:
    def __init__(self, user: User) -> None:
        self.client = Client()
        self.client.force_login(user)
        self.times: dict[str, list[tuple[float, float]]] = defaultdict(list)

    def request(self, step: str, url: str, fields: dict[str, Any] | None = None) -> Any:
        """A refused edit does less work, so it is not counted."""
        wall, cpu = time.perf_counter(), time.process_time()
        response = self.client.post(url, fields) if fields else self.client.get(url)
        if response.status_code == 200:
            self.times[step].append((1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - cpu)))
        elif not fields or response.status_code != 400:
            raise RuntimeError(f"{url} answered {response.status_code}")
        return response.json() if response["Content-Type"] == "application/json" else None

    def edit_and_undo(self, step: str, passage: Passage, **fields: object) -> None:
        state = self.state_of(passage)
        answer = self.request(step, state["urls"]["act"], {"revision": state["revision"], **fields})
        if "code" not in answer:
            self.request("undo", state["urls"]["act"], {"revision": state["revision"], "action": "undo"})

    def state_of(self, passage: Passage) -> Any:
        area = f"{passage.source_start},{passage.source_end},{passage.target_start},{passage.target_end}"
        address = f"/review/{passage.alignment_id}/state/?passage={passage.pk}&area={area}"
        return self.request("open a passage", address)["state"]


def align_monte_cristo(owner: User) -> Alignment:
    folder = SHARED / "books" / "monte-cristo"
    original, translation = (books.read_upload(book_files(folder / name)) for name in ("fr", "en.txt"))
    alignment = books.create_book(owner, original, translation)
    # In another process, as on a site, so that this one has not loaded the engine when it is first asked.
    worker = multiprocessing.get_context("fork").Process(target=run_job, args=[alignment.jobs.get().pk])
    connection.close()
    worker.start()
    worker.join()
    return Alignment.objects.get(pk=alignment.pk)


def review(watch: Stopwatch, alignment: Alignment) -> None:
    doubtful = [each for each in alignment.passages.order_by("-harm") if each.is_pair][:PASSAGES]
    watch.request("next-best alignments, first in a process", watch.state_of(doubtful[0])["urls"]["study"])
    for passage in doubtful:
        state = watch.state_of(passage)
        offers = watch.request("next-best alignments", state["urls"]["study"]).get("offers")
        if offers:
            links = " ".join(",".join(map(str, link)) for link in offers[0]["links"])
            watch.edit_and_undo("take one, and go on", passage, action="choose", links=links)
        watch.edit_and_undo("accept, and go on", passage, action="accept")
        sentence = {"side": "source", "position": passage.source_start, "towards": "next", "offset": 4}
        for action in ("merge", "split_link", "move", "unmatch", "split_sentence", "join_sentences"):
            watch.edit_and_undo(action.replace("_", " "), passage, action=action, **sentence)
        watch.request("search for a partner", f"{state['urls']['search']}&side=target&near=0&words=zanzibar")

    longest = max(alignment.passages.all(), key=lambda each: len(each.source) + len(each.target))
    watch.edit_and_undo("accept the longest passage", longest, action="accept")
    for drift in DRIFTS:
        for passage in doubtful[:5]:
            partner = alignment.target.sentences.filter(position__gte=passage.target_start)[drift : drift + 1].first()
            if partner:
                pair = {"source": passage.source_start, "target": partner.position}
                watch.edit_and_undo(f"pair sentences {drift:,} apart", passage, action="pair", **pair)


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
            Passage(alignment=each, reason="doubtful", harm=harm(), **place) for _ in range(PASSAGES_A_BOOK)
        )


def report() -> None:
    admin = User.objects.create_superuser("admin")
    watch, alignment = Stopwatch(admin), align_monte_cristo(admin)
    review(watch, alignment)
    fill_library(admin)
    worst = alignment.passages.order_by("-harm")[0]
    lists = {"the queue": "/review/", "admin, books": "/admin/library/book/", "admin, jobs": "/admin/library/job/"}
    for _ in range(5):
        watch.edit_and_undo(f"{LIBRARY_BOOKS:,} books: accept, and go on", worst, action="accept")
        for name, url in lists.items():
            watch.request(f"{LIBRARY_BOOKS:,} books: {name}", url)

    print(f"Monte-Cristo on {connection.vendor}: {alignment.links.count():,} links; milliseconds a request")
    print(f"{'':<44}{'runs':>6}{'median':>9}{'most':>9}{'median CPU':>12}{'most CPU':>10}")
    for step, times in watch.times.items():
        wall, cpu = zip(*times, strict=True)
        figures = f"{statistics.median(wall):>9.0f}{max(wall):>9.0f}{statistics.median(cpu):>12.0f}{max(cpu):>10.0f}"
        print(f"{step:<44}{len(times):>6}{figures}")
