import errno
from unittest.mock import Mock

import pytest
from django.test import Client
from rest_framework.throttling import SimpleRateThrottle

from reader.api.throttles import ThrottleCache
from reader.library import access
from tests.reader.api.world import ENGLISH, V1, refusal, upload


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "path", "body", "media_type", "expected"),
    [
        ("GET", "nothing/", "", "", (404, "not_found")),
        ("POST", "books", "", "", (404, "not_found")),
        ("GET", f"books/{10**30}/", "", "", (404, "not_found")),
        ("PUT", "books/", "", "", (405, "method_not_allowed")),
        ("GET", "books/?limit=501", "", "", (400, "invalid")),
        ("GET", "books/?offset=-1", "", "", (400, "invalid")),
        ("GET", "books/?q=%00", "", "", (400, "invalid")),
        ("GET", "alignments/{alignment}/exports/tmx/?min_confidence=nan", "", "", (400, "invalid")),
        ("PATCH", "books/{book}/", "{", "application/json", (400, "parse_error")),
        ("PATCH", "books/{book}/", "[" * 100_000, "application/json", (400, "parse_error")),
        ("PATCH", "books/{book}/", "[]", "application/json", (400, "invalid")),
        ("PATCH", "books/{book}/", '{"visibility": "\\ud800"}', "application/json", (400, "invalid")),
        ("PATCH", "books/{book}/", '{"title": "\\u0001"}', "application/json", (422, "empty_title")),
        ("PATCH", "books/{book}/", '{"title": 5}', "application/json", (400, "invalid")),
        ("PATCH", "books/{book}/", "title=x", "text/plain", (415, "unsupported_media_type")),
        ("POST", "books/", "x", "multipart/form-data", (400, "parse_error")),
    ],
    ids=lambda value: str(value)[:30],
)
def test_every_error_has_one_shape(method, path, body, media_type, expected, api, aligned):
    address = V1 + path.format(book=aligned.book_id, alignment=aligned.pk)
    assert refusal(api.generic(method, address, body, media_type)) == expected


def test_an_invalid_request_names_each_field(api, aligned):
    body = {"action": "set_links", "revision": -1, "links": [{"source_start": 0, "source_end": 1, "target_start": 0}]}
    error = api.post(f"{V1}alignments/{aligned.pk}/changes/", body).json()["error"]
    assert set(error["details"]) == {"revision", "links.0.target_end"}
    assert "links.0.target_end: This field is required." in error["message"]


def test_a_number_in_quotes_is_refused_at_any_depth(api, aligned):
    area = {"source_start": 0, "source_end": "10", "target_start": 0, "target_end": 7}
    response = api.post(f"{V1}alignments/{aligned.pk}/changes/", {"action": "set_links", "links": [area]})
    assert response.json()["error"]["details"] == {"links.0.source_end": "It must be a number."}


def test_too_much_is_refused_as_too_large(api, aligned, settings, monkeypatch):
    def books(count):
        files = [upload("a.txt", ENGLISH) for _ in range(count)]
        return api.post(V1 + "books/", {"original": files[1:], "translation": files[0]}, format="multipart")

    settings.DATA_UPLOAD_MAX_NUMBER_FILES, settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 3, 1000
    assert refusal(books(4)) == (413, "too_large")
    assert refusal(api.patch(f"{V1}books/{aligned.book_id}/", {"more": "x" * 1000})) == (413, "too_large")
    monkeypatch.setattr("ebooks.MAX_UPLOAD_BYTES", len(ENGLISH))
    assert (books(2).status_code, refusal(books(3))) == (201, (413, "too_large"))


def test_a_fault_is_logged_and_not_shown(api, monkeypatch, caplog):
    monkeypatch.setattr(access, "listed_books", lambda user: {}["inner detail"])
    response = api.get(V1 + "books/")
    assert refusal(response) == (500, "server_error")
    assert "inner detail" in caplog.text
    assert b"inner detail" not in response.content


def test_requests_are_throttled_for_each_user(api, api_for, colleague, monkeypatch):
    monkeypatch.setitem(SimpleRateThrottle.THROTTLE_RATES, "user", "2/minute")
    first, second, third = (api.get(V1 + "books/") for _ in range(3))
    assert (first.status_code, second.status_code, refusal(third)) == (200, 200, (429, "throttled"))
    assert 0 < int(third["Retry-After"]) <= 60
    assert api_for(colleague).get(V1 + "books/").status_code == 200


def test_another_web_process_sees_the_count(api, owner, settings):
    api.get(V1 + "books/")
    assert len(ThrottleCache(settings.DATA_DIR / "api-counts", {}).get(f"throttle_user_{owner.pk}")) == 1


def test_requests_are_answered_when_the_count_cannot_be_stored(api, monkeypatch):
    monkeypatch.setattr("tempfile.mkstemp", Mock(side_effect=OSError(errno.ENOSPC, "full")))
    assert api.get(V1 + "books/").status_code == 200


@pytest.mark.parametrize("damage", [lambda content: bytes(len(content)), lambda content: content[:-5]])
def test_a_count_that_a_power_cut_damaged_begins_again(api, settings, damage):
    api.get(V1 + "books/")
    [file] = (settings.DATA_DIR / "api-counts").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert api.get(V1 + "books/").status_code == 200


def test_a_stranger_cannot_dodge_the_throttle_with_a_header(api_for, outsider, monkeypatch):
    monkeypatch.setitem(SimpleRateThrottle.THROTTLE_RATES, "user", "1/minute")
    answers = [api_for(outsider).get(V1 + "books/", HTTP_X_FORWARDED_FOR=f"192.0.2.{n}") for n in (1, 2)]
    assert [answer.status_code for answer in answers] == [200, 429]


def test_exports_and_uploads_share_a_lower_limit_with_the_page(api, client_for, owner, aligned, monkeypatch):
    monkeypatch.setitem(SimpleRateThrottle.THROTTLE_RATES, "files", "1/minute")
    address = f"{V1}alignments/{aligned.pk}/exports/links/"
    assert api.get(address).status_code == 200
    assert refusal(api.get(address)) == refusal(api.post(V1 + "books/")) == (429, "throttled")
    assert api.get(V1 + "books/").status_code == 200
    page = client_for(owner).get(f"/translations/{aligned.pk}/export/?format=links", follow=True)
    assert "Try again in" in page.text


def test_a_session_may_read_but_needs_its_csrf_token_to_write(owner, aligned):
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner)
    address = f"{V1}books/{aligned.book_id}/"
    assert client.get(address).status_code == 200
    assert refusal(client.delete(address)) == (403, "permission_denied")
