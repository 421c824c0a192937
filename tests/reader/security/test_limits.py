"""What one request may send, and what one account may store and queue."""

import io
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.cache import cache
from django.db import connection
from django.test import Client

from reader.accounts.models import User
from reader.errors import Refused
from reader.library.models import Alignment, Book, Edition, Job
from reader.library.quotas import MB, storage_of
from reader.library.services import books, jobs, passages
from reader.middleware.body_limits import MAX_FORM_BYTES, MAX_UPLOAD_BYTES
from reader.review import services as review
from tests.factories import make_document, make_story, run_jobs
from tests.reader.api.world import ENGLISH, FRENCH, TABLE, upload

pytestmark = pytest.mark.slow

UPLOADS = {
    "/books/new/": {"original": ENGLISH, "translation": FRENCH},
    "/books/{book}/translations/new/": {"translation": FRENCH},
    "/books/import/": {"file": TABLE},
    "/books/sample/": {},
    "/api/v1/books/": {"original": ENGLISH, "translation": FRENCH},
    "/api/v1/books/{book}/translations/": {"translation": FRENCH},
    "/api/v1/imports/": {"file": TABLE},
}
REQUEUES = [
    "/translations/{alignment}/align/",
    "/jobs/{job}/retry/",
    "/jobs/{words_job}/retry/",
    "/api/v1/alignments/{alignment}/jobs/",
    "/api/v1/jobs/{job}/retry/",
]
MULTIPART = "multipart/form-data; boundary=x"


@pytest.fixture(autouse=True)
def files(settings, tmp_path):
    cache.clear()
    settings.MEDIA_ROOT = tmp_path
    return tmp_path


@pytest.fixture
def names(aligned):
    """For a book with no active job."""
    aligned.jobs.update(state=Job.State.CANCELLED)
    words_job, job = aligned.jobs.get(), aligned.jobs.create(kind="align", method="crf", state="failed")
    return {"book": aligned.book_id, "alignment": aligned.pk, "job": job.pk, "words_job": words_job.pk}


def send(client, path, names):
    if path.startswith("/api/") and path not in UPLOADS:
        return client.post(path.format(**names), {}, content_type="application/json")
    files = {name: upload(f"{name}.txt", content) for name, content in UPLOADS.get(path, {}).items()}
    return client.post(path.format(**names), files, follow=True)


def stored(files):
    return Book.objects.count(), Edition.objects.count(), Job.objects.count(), len(list(files.glob("*/*")))


def add_book(owner):
    return books.create_book(owner, books.Upload(make_document(["Yes."])), books.Upload(make_document(["Oui."], "fr")))


@pytest.mark.parametrize("path", UPLOADS)
def test_a_full_account_stores_nothing_more_until_its_limit_is_raised(path, names, owner, client_for, settings, files):
    settings.STORAGE_MB_PER_USER = 1
    Edition.objects.update(size=MB // 2)
    before, client = stored(files), client_for(owner)
    response = send(client, path, names)
    assert "has used 1.0 of its 1 MB" in response.text and stored(files) == before
    assert not path.startswith("/api/") or (response.status_code, response.json()["error"]["code"]) == (
        413,
        "storage_limit",
    )
    User.objects.update(storage_limit=2)
    send(client, path, names)
    assert storage_of(owner).used > MB


@pytest.mark.parametrize("path", [*UPLOADS, *REQUEUES])
def test_a_full_queue_takes_nothing_more_until_a_job_ends(path, names, owner, client_for, settings, files):
    settings.JOBS_PER_USER = 1
    waiting = add_book(owner).jobs.get()
    before, client = stored(files), client_for(owner)
    response = send(client, path, names)
    assert "limit of 1 waiting or running job" in response.text and stored(files) == before
    assert not path.startswith("/api/") or (response.status_code, response.json()["error"]["code"]) == (
        409,
        "job_limit",
    )
    jobs.cancel_job(waiting)
    send(client, path, names)
    assert Job.objects.filter(state=Job.State.QUEUED).count() == 1


def test_a_change_of_language_is_refused_whole_when_it_cannot_be_aligned_again(names, aligned, owner, settings):
    settings.JOBS_PER_USER = 1
    add_book(owner)
    with pytest.raises(Refused, match="limit of 1"):
        books.update_editions(aligned.book, languages={aligned.target_id: "de"}, titles={})
    assert Edition.objects.get(pk=aligned.target_id).language == "fr"


def test_a_full_queue_stops_neither_corrections_nor_other_people(owner, colleague, aligned, settings):
    run_jobs()
    settings.JOBS_PER_USER = 1
    add_book(owner)
    assert review.merge_links(review.Editor(owner, aligned), "source", 0, "next")
    assert add_book(colleague).jobs.get().is_active


def test_storage_counts_files_and_text_and_is_freed_by_deleting(owner, colleague):
    make_story(colleague)
    content = (ENGLISH * 50).encode()
    text = books.read_upload([books.BookFile("ferry.txt", content)])
    alignment = books.create_book(owner, text, text)
    assert storage_of(owner).used == 2 * (len(content) + 10 * alignment.source.length)
    books.delete_book(alignment.book)
    assert storage_of(owner).used == 0


@pytest.mark.parametrize("spare", [0, -1])
def test_the_last_byte_of_the_limit_may_be_used(spare, owner, settings):
    settings.STORAGE_MB_PER_USER = 1
    add_book(owner)
    size = storage_of(owner).used
    Edition.objects.update(size=0)
    Edition.objects.filter(is_original=True).update(size=MB - size - spare)
    if spare < 0:
        with pytest.raises(Refused, match="of its 1 MB"):
            add_book(owner)
    else:
        assert add_book(owner)


@pytest.mark.parametrize("limit", ["storage_limit", "job_limit"])
def test_of_simultaneous_uploads_only_those_that_fit_are_stored(limit, transactional_db, owner):
    add_book(owner)
    size = storage_of(owner).used
    Edition.objects.update(size=MB - size)
    User.objects.update(**{limit: 2 if limit == "storage_limit" else 3})
    together = Barrier(6)

    def attempt(_):
        together.wait()
        try:
            add_book(owner)
        except Refused as refusal:
            return refusal.code
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(attempt, range(6))).count(limit) == 4
    assert Alignment.objects.count() == 3


def test_strangers_cannot_fill_a_public_books_review_queue(aligned, colleague, client, monkeypatch):
    monkeypatch.setattr(passages, "MAX_REPORTS", 2)
    Book.objects.update(visibility="public")
    sentences = list(aligned.target.sentences.all())
    answers = [client.post(f"/read/{aligned.pk}/reports/", {"sentence": sentences[n].pk}) for n in (0, 1, 2, 0)]
    assert [answer.status_code for answer in answers] == [204, 204, 400, 204]
    assert "2 reports are waiting" in answers[2].text
    assert aligned.passages.filter(reason="reported").count() == 2
    assert passages.report_link(colleague, aligned.links.last())


class Body(io.BytesIO):
    was_read = False

    def read(self, *size):
        self.was_read = True
        return b""


@pytest.mark.parametrize(
    ("signed_in", "path", "kind", "length", "status"),
    [
        (True, "/books/new/", MULTIPART, MAX_UPLOAD_BYTES, None),
        (True, "/books/new/", MULTIPART, MAX_UPLOAD_BYTES + 1, 413),
        (True, "/api/v1/books/", MULTIPART, MAX_UPLOAD_BYTES + 1, 413),
        (True, "/api/v1/alignments/1/changes/", "application/json", MAX_FORM_BYTES + 1, 413),
        (False, "/sign-in/", MULTIPART, MAX_FORM_BYTES, None),
        (False, "/sign-in/", MULTIPART, MAX_FORM_BYTES + 1, 403),
        (False, "/sign-in/", "application/x-www-form-urlencoded", MAX_FORM_BYTES + 1, 413),
        (False, "/api/v1/books/", MULTIPART, MAX_UPLOAD_BYTES, 401),
        (False, "/api/v1/alignments/{alignment}/reports/", MULTIPART, MAX_UPLOAD_BYTES, 415),
    ],
)
def test_too_large_a_body_is_refused_unread(signed_in, path, kind, length, status, owner):
    client, body = Client(enforce_csrf_checks=True), Body()
    path = path.format(alignment=make_story(owner, visibility="public").pk)
    client.cookies["enface_csrf"] = "x" * 32
    if signed_in:
        client.force_login(owner)
    sent = {"wsgi.input": body, "CONTENT_TYPE": kind, "CONTENT_LENGTH": str(length)}
    response = client.request(REQUEST_METHOD="POST", PATH_INFO=path, **sent)
    assert body.was_read == (status is None)
    assert status in {None, response.status_code}
    assert status != 413 or " MB" in (response.json()["error"]["message"] if "api" in path else response.text)


def test_a_body_of_unstated_length_is_told_so(owner, client_for):
    response = client_for(owner).generic("POST", "/api/v1/books/", HTTP_TRANSFER_ENCODING="chunked")
    assert (response.status_code, response.json()["error"]["code"]) == (411, "length_required")
