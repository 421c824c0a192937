"""What pages, scripts and the API are told when the disk or the database fails."""

import errno
import sqlite3
from contextlib import closing

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.urls import reverse
from playwright.sync_api import expect
from psycopg import errors

from reader.api.tokens import create_token
from reader.library.services import books
from reader.outages import as_outage
from tests.factories import ENGLISH, FRENCH
from tests.reader.security import routes
from tests.reader.security.books import make_book_of


def wrapped(cause):
    """As Django raises it."""
    error = OperationalError(*cause.args)
    error.__cause__ = cause
    return error


def sqlite_error(script):
    with closing(sqlite3.connect(":memory:")) as database, pytest.raises(sqlite3.OperationalError) as raised:
        database.executescript(script)
    return wrapped(raised.value)


FULL = sqlite_error("PRAGMA max_page_count = 1; CREATE TABLE more (pages)")


@pytest.fixture
def fail_in(monkeypatch):
    def arrange(service, error):
        def fail(*arguments):
            raise error

        monkeypatch.setattr(books, service, fail)

    return arrange


@pytest.mark.parametrize(
    ("error", "code"),
    [
        (FULL, "storage_failed"),
        (wrapped(errors.DiskFull()), "storage_failed"),
        (OSError(errno.ENOSPC, "No space left on device"), "storage_failed"),
        (wrapped(errors.AdminShutdown()), "unavailable"),
        (wrapped(errors.DeadlockDetected()), "unavailable"),
        (wrapped(errors.ProgramLimitExceeded()), None),
        (sqlite_error("SELECT * FROM nowhere"), None),
        (OSError(errno.ENOENT, "No such file"), None),
    ],
)
def test_an_outage_is_told_from_a_fault_of_the_program(error, code):
    assert getattr(as_outage(error), "code", None) == code


@pytest.mark.parametrize(
    ("error", "status", "cause"), [(FULL, 507, "disk is full"), (KeyError(), 500, "its log has the details")]
)
def test_a_page_and_the_api_name_the_cause(aligned, owner, client_for, fail_in, error, status, cause):
    fail_in("delete_book", error)
    client = client_for(owner)
    client.raise_request_exception = False
    page = client.post(reverse("library:delete", args=[aligned.book_id]), headers={"Accept": "text/html"})
    assert page.status_code == status and cause in page.text and "<h1>" in page.text
    assert client.delete(f"/api/v1/books/{aligned.book_id}/").status_code == status


@pytest.mark.browser
def test_the_upload_form_names_a_full_disk(owner, open_page, fail_in):
    fail_in("create_book", FULL)
    page = open_page(owner, expected_errors=["507"])
    page.goto(reverse("library:upload"))
    for side, text in (("original", ENGLISH), ("translation", FRENCH)):
        page.set_input_files(f"[name={side}]", {"name": "a.txt", "mimeType": "text/plain", "buffer": text.encode()})
    page.get_by_role("button", name="Align").click()
    expect(page.get_by_role("alert")).to_contain_text("disk is full")


def fail_writes(execute, sql, *rest):
    if sql.startswith(("UPDATE", "INSERT", "DELETE")):
        raise FULL
    return execute(sql, *rest)


def test_reads_do_not_depend_on_bookkeeping(aligned, owner, client_for, transactional_db):
    token, signed_in = create_token(owner, "script"), client_for(owner)
    with connection.execute_wrapper(fail_writes):
        assert signed_in.get("/review/?status=skipped").status_code == 200
        assert Client().get("/api/v1/books/", headers={"Authorization": f"Bearer {token}"}).status_code == 200


@pytest.mark.slow
def test_every_route_is_read_on_a_full_disk(admin, client_for, transactional_db):
    names, client = routes.names_in(make_book_of("Gulls", admin), admin, "Gulls"), client_for(admin)
    fields = {"format": "json", "q": "ferry", "word": "ferry", "side": "source", "source": 0, "position": 0, "start": 0}

    def statuses():
        paths = [routes.address(route, names) for route in (*routes.OWNED, *routes.LISTS, *routes.FOR_ADMINS)]
        return {path: client.get(path, fields).status_code for path in paths}

    with connection.execute_wrapper(fail_writes):
        when_full = statuses()
    assert when_full == statuses()
    assert list(when_full.values()).count(200) > 40


def test_a_session_that_cannot_be_saved_names_the_full_disk(owner, client_for, settings, transactional_db):
    settings.SESSION_SAVE_EVERY_REQUEST = True
    client = client_for(owner)
    with connection.execute_wrapper(fail_writes):
        response = client.get("/")
    assert response.status_code == 507 and "disk is full" in response.text


def test_a_session_cookie_with_a_nul_is_a_visitor_without_a_session(owner, client):
    response = client.get("/account/", headers={"Cookie": r'enface_session="abcdefghij\000klm"'})
    assert response.status_code == 302
