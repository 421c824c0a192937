"""The load benchmark's visitors: readers who do what the reading page does, and owners who upload novels."""

import html
import http.client
import json
import random
import re
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from ebooks import BookFile

Headers = Mapping[str, str]
Novel = tuple[Sequence[BookFile], Sequence[BookFile]]

TIMEOUT_SECONDS = 60
CHAPTERS_A_VISIT = 3
REQUESTS_A_VISIT = 3 + 5 * CHAPTERS_A_VISIT
CSRF_SECRET = "c" * 32
SEARCHES = ("the", "night", "never", "old man", "zeppelin")


@dataclass(frozen=True, slots=True)
class Shelved:
    book: int
    alignment: int
    length: int
    indexed: int  # the alignment of which it is a copy: only that one has a word index
    words: Sequence[int]  # positions of words in the original


@dataclass(frozen=True, slots=True)
class Library:
    books: Sequence[Shelved]
    sessions: Sequence[str]
    token: str
    novels: Sequence[Novel]
    stretch: int  # offsets in one request for word links


@dataclass(frozen=True, slots=True)
class Answer:
    kind: str
    milliseconds: float


@dataclass(slots=True)
class Crowd:
    address: str
    library: Library
    problems: list[str] = field(default_factory=list)

    @property
    def size(self) -> int:
        return len(self.library.sessions)

    def ask(self, path: str, headers: Headers, body: bytes | None = None) -> str:
        try:
            with closing(http.client.HTTPConnection(self.address, timeout=TIMEOUT_SECONDS)) as connection:
                connection.request("GET" if body is None else "POST", path, body, headers)
                response = connection.getresponse()
                text = response.read().decode()
        except (OSError, http.client.HTTPException) as error:
            self.problems.append(f"{path}: {error!r}")
            return ""
        if response.status >= 300:
            self.problems.append(f"{path}: status {response.status}")
            return ""
        return text

    @contextmanager
    def reading(self, pause: float) -> Iterator[list[Answer]]:
        answers: list[Answer] = []
        stop = threading.Event()
        readers = [
            Reader(self, session, pause, stop, answers, seed) for seed, session in enumerate(self.library.sessions)
        ]
        with ThreadPoolExecutor(self.size) as pool:
            work = [pool.submit(reader.read) for reader in readers]
            try:
                yield answers
            finally:
                stop.set()
        for each in work:
            each.result()

    def keep_aligning(self, novel: Novel, stop: threading.Event) -> None:
        """Uploads the novel, and aligns it again whenever its jobs have ended."""
        headers = {"Authorization": f"Bearer {self.library.token}"}
        original, translation = ([SimpleUploadedFile(file.name, file.content) for file in side] for side in novel)
        body = encode_multipart(BOUNDARY, {"original": original, "translation": translation})
        book = json.loads(self.ask("/api/v1/books/", headers | {"Content-Type": MULTIPART_CONTENT}, body))
        jobs = f"/api/v1/alignments/{book['alignments'][0]['id']}/jobs/"
        while not stop.wait(0.5):
            if not re.search('"state": ?"(queued|running)"', self.ask(jobs, headers)):
                self.ask(jobs, headers | {"Content-Type": "application/json"}, b"{}")


@contextmanager
def visit(address: str, library: Library) -> Iterator[Crowd]:
    crowd, stop = Crowd(address, library), threading.Event()
    with ThreadPoolExecutor() as pool:
        work = [pool.submit(crowd.keep_aligning, novel, stop) for novel in library.novels]
        try:
            yield crowd
        finally:
            stop.set()
    for each in work:
        each.result()


class Reader:
    def __init__(
        self, crowd: Crowd, session: str, pause: float, stop: threading.Event, answers: list[Answer], seed: int
    ) -> None:
        self._crowd, self._pause, self._stop, self._answers = crowd, pause, stop, answers
        self._chance = random.Random(seed)
        # Each begins somewhere in a visit, or all would ask for the same kind of page at the same time.
        self._already_made = self._chance.randrange(REQUESTS_A_VISIT)
        self._headers = {
            "Cookie": f"enface_session={session}; enface_csrf={CSRF_SECRET}",
            "X-CSRFToken": CSRF_SECRET,
            "Content-Type": "application/x-www-form-urlencoded",
        }

    def read(self) -> None:
        while not self._stop.is_set():
            book = self._chance.choice(self._crowd.library.books)
            self._ask("The library", "/")
            self._ask("A book's page", f"/books/{book.book}/")
            for _ in range(CHAPTERS_A_VISIT):
                self._read_chapter(book)
            self._ask("Search", f"/read/{book.alignment}/search/?{urlencode({'q': self._chance.choice(SEARCHES)})}")

    def _read_chapter(self, book: Shelved) -> None:
        at = self._chance.randrange(book.length)
        page = self._ask("The reading page", f"/books/{book.book}/read/?at={at}")
        start = at - at % self._crowd.library.stretch
        self._ask("Word links", f"/translations/{book.alignment}/words/links/?start={start}")
        if sentence := re.search(r'data-sentence="(\d+)"', page):
            self._ask("Saving the place", f"/read/{book.alignment}/position/", f"sentence={sentence[1]}".encode())
        if rest := re.search(r'class="rest"[^>]* data-url="([^"]+)"', page):
            self._ask("A further chunk", html.unescape(rest[1]))
        position = self._chance.choice(book.words)
        self._ask("A word card", f"/translations/{book.indexed}/words/card/?side=source&position={position}")

    def _ask(self, kind: str, path: str, body: bytes | None = None) -> str:
        self._already_made -= 1
        if self._already_made >= 0 or self._stop.wait(self._chance.uniform(0, 2 * self._pause)):
            return ""
        started = time.perf_counter()
        text = self._crowd.ask(path, self._headers, body)
        self._answers.append(Answer(kind, 1000 * (time.perf_counter() - started)))
        return text
