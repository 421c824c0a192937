"""Nobody reaches another's private book, by any route and any method."""

import re
from contextlib import contextmanager
from urllib.parse import urlencode

import pytest
from django.core.cache import cache
from django.db import connection

from reader.api.tokens import create_token
from reader.dictionaries.models import Dictionary
from reader.library import sharing
from reader.library.models import Book
from reader.middleware.headers import POLICY
from tests.factories import make_story
from tests.reader.api.world import undone_afterwards
from tests.reader.security import routes
from tests.reader.security.books import make_book_of
from tests.reader.security.routes import address

pytestmark = pytest.mark.slow

SECRET = "Quillwort"
METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
NOBODYS = 987654
# Enough for each route to get past its form.
FIELDS = {"format": "json", "q": "ferry", "word": "ferry", "words": "ferry", "side": "source", "source": 0}
FIELDS |= {"position": 0, "start": 0, "stop": 999, "near": 0, "note": "x"}


@pytest.fixture
def names(owner, colleague, admin):
    """The colleague read the book, and kept places in it, while it was shared."""
    cache.clear()
    return routes.names_in(make_book_of(SECRET, owner, [colleague]), admin, SECRET)


@pytest.fixture(params=["colleague", "colleague's program", "outsider", "holder of another book's link"])
def stranger(request, names, colleague, outsider, admin, client_for):
    client = client_for(colleague if request.param == "colleague" else outsider)
    if request.param == "holder of another book's link":
        book = make_story(admin).book
        sharing.share(book)
        book.refresh_from_db()
        assert client.get(f"/shared/{book.share_code}/", follow=True).status_code == 200
    if request.param == "colleague's program":
        client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {create_token(colleague, 'test')}"
        client.get("/api/v1/books/")  # which notes the token's use
    return client


def ask(client, method, path, fields=FIELDS):
    """The status, headers and body, without what differs between any two requests."""
    if method != "GET" and path.startswith("/api/"):
        options = {"data": fields, "content_type": "application/json"}
    else:
        options = {"data": urlencode(fields), "content_type": "application/x-www-form-urlencoded"}
    with undone_afterwards():
        response = getattr(client, method.lower())(path, query_params=fields, **({} if method == "GET" else options))
        body = response.getvalue().decode(errors="replace")
    client.cookies.pop("messages", None)
    assert response.status_code < 500
    assert response["Content-Security-Policy"] == POLICY, path
    assert re.search("private|no-store", response["Cache-Control"]), path
    headers = {name: value for name, value in response.items() if name not in {"Content-Length", "Expires"}}
    return response.status_code, re.sub(r'"\w{64}"', "", f"{headers}\n{body}")


@contextmanager
def writing_at_most(*tables):
    def guard(execute, sql, *rest):
        written.update(re.findall(r'^(?:INSERT INTO|UPDATE|DELETE FROM) "(\w+)"', sql))
        return execute(sql, *rest)

    written = set()
    with connection.execute_wrapper(guard):
        yield
    assert written <= set(tables)


def answers(client, route, names):
    """The responses, by HTTP method. A response may repeat the address, so numbers are left out."""
    found = (ask(client, method, address(route, names)) for method in METHODS)
    return [(status, re.sub(r"\d+", "", text)) for status, text in found]


def of_nothing(names):
    return {name: NOBODYS if name.endswith("_id") else value for name, value in names.items()}


def test_every_route_is_classed():
    classed = [*routes.OWNED, *routes.LISTS, *routes.FOR_ADMINS, *routes.BOOKLESS, *routes.admin_site_routes()]
    assert sorted(set(routes.every_route())) == sorted(classed), "say in routes.py who may use it"
    assert not [route for route in (*routes.LISTS, *routes.BOOKLESS) if "_id>" in route]


def test_a_private_book_answers_exactly_as_one_that_does_not_exist(names, stranger):
    for route in routes.OWNED:
        with writing_at_most():
            assert answers(stranger, route, names) == answers(stranger, route, of_nothing(names)), route


def test_its_owner_gets_through_on_each_of_those_routes(names, owner, client_for):
    """Without this, the test above could pass because its requests are malformed."""
    client = client_for(owner)
    for route in routes.OWNED:
        assert answers(client, route, names) != answers(client, route, of_nothing(names)), route


def test_a_shared_book_is_changed_and_downloaded_only_by_its_owner(names, stranger):
    Book.objects.update(visibility="public")
    readers_tables = ("reading_position", "reading_bookmark", "words_savedword", "library_passage")
    assert ask(stranger, "GET", address("books/<book_id>/read/", names))[0] == 200
    assert ask(stranger, "GET", address("volumes/<volume_id>/", names))[0] == 404
    for route in routes.OWNED:
        with writing_at_most(*readers_tables):
            answers(stranger, route, names)


def test_no_list_or_search_shows_it(names, stranger, owner, client_for):
    filters = [{}, {"q": SECRET[:-1]}, {"language": "fr"}, {"status": "all"}, {"book": names["book_id"]}]
    filters += [{"alignment": names["alignment_id"]}]
    for route in routes.LISTS:
        status, own = ask(client_for(owner), "GET", f"/{route}", {})
        assert status == 200 and (SECRET in own or '"count":0' not in own), route
        for fields in filters:
            status, text = ask(stranger, "GET", f"/{route}", fields)
            assert SECRET not in text, (route, fields)
            assert status != 200 or not route.startswith("api/") or '"count":0' in text, (route, fields)
    for route in routes.BOOKLESS:
        assert SECRET not in ask(stranger, "GET", address(route, names))[1], route


def test_its_ids_reach_nothing_through_ones_own_book(names, colleague, admin, client_for):
    own = routes.names_in(make_book_of("Mine", colleague), admin, "Mine")
    client = client_for(colleague)
    Dictionary.objects.filter(pk=names["dictionary_id"]).delete()  # every reader may see a dictionary's name

    def pointing_at(names):
        fields = {name.removesuffix("_id"): value for name, value in names.items() if name.endswith("_id")}
        return FIELDS | fields | {"translation": names["alignment_id"], "action": "accept", "revision": 2}

    for route in routes.OWNED:
        for method in ("GET", "PUT" if route.startswith("api/") else "POST"):
            path = address(route, own)
            status, text = ask(client, method, path, pointing_at(names))
            assert SECRET not in text and status == ask(client, method, path, pointing_at(of_nothing(names)))[0], route


def test_only_admins_use_the_admins_routes(names, stranger, admin, client_for):
    names |= {"object_id": names["book_id"], "id": names["user_id"], "content_type_id": 1}
    names |= {"app_label": "library", "url": "library/book"}
    for route in (*routes.FOR_ADMINS, *routes.admin_site_routes()):
        for method in ("GET", "POST"):
            with writing_at_most():
                status, text = ask(stranger, method, address(route, names))
            assert status in {302, 404, 405} and SECRET not in text, route
    for route in routes.FOR_ADMINS:
        assert ask(client_for(admin), "POST", address(route, names))[0] not in {404, 405}, route


def test_stored_files_have_no_address(names, stranger, settings):
    name = Book.objects.get(pk=names["book_id"]).editions.first().volumes.get().file.name
    assert (settings.MEDIA_ROOT / name).exists()
    for prefix in ("/", "/files/", "/media/", "/static/", "/static/../data/files/"):
        assert stranger.get(prefix + name).status_code == 404


def test_the_policy_allows_nothing_inline_and_nothing_foreign():
    sources = {name: allowed for name, *allowed in map(str.split, POLICY.split(";"))}
    assert sources["default-src"] == sources["frame-ancestors"] == sources["base-uri"] == ["'none'"]
    assert sources["script-src"] == ["'self'"]
    assert {source for allowed in sources.values() for source in allowed} <= {"'none'", "'self'", "data:"}
