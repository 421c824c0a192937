"""Every route, as owner, admin, other user and stranger, on a book of each visibility."""

import re
from dataclasses import dataclass, field

import pytest

from reader.api.v1.endpoint import Endpoint
from reader.api.v1.urls import urlpatterns
from reader.library.models import Book
from tests.reader.api.world import ENGLISH, FRENCH, TABLE, V1, make_world, refusal, undone_afterwards, upload

pytestmark = pytest.mark.slow

OK = "the route's own status"
# For a private book, a book shared with the site, and a public book. The owner and an admin may do everything.
RULES = {
    "anyone": {"colleague": (OK, OK, OK), "stranger": (OK, OK, OK)},
    "account": {"colleague": (OK, OK, OK), "stranger": (401, 401, 401)},
    "reader": {"colleague": (404, OK, OK), "stranger": (404, 404, OK)},
    "reader with an account": {"colleague": (404, OK, OK), "stranger": (401, 401, 401)},
    "editor": {"colleague": (404, 404, 404), "stranger": (401, 401, 401)},
}
START = {"side": "source", "position": 0}


@dataclass
class Route:
    method: str
    path: str
    rule: str
    status: int = 200
    data: dict = field(default_factory=dict)
    files: dict = field(default_factory=dict)

    def call(self, client, world):
        data = {name: world.get(value, value) for name, value in self.data.items()}
        data |= {name: upload(f"{name}.txt", content) for name, content in self.files.items()}
        options = {"format": "multipart"} if self.files else {}
        return getattr(client, self.method)(V1 + self.path.format(**world), data, **options)


ROUTES = [
    Route("get", "schema/", "anyone"),
    Route("get", "docs/", "anyone"),
    Route("get", "books/", "anyone"),
    Route("post", "books/", "account", 201, files={"original": ENGLISH, "translation": FRENCH}),
    Route("post", "imports/", "account", 201, files={"file": TABLE}),
    Route("get", "books/{book_id}/", "reader"),
    Route("patch", "books/{book_id}/", "editor", data={"title": "Mine"}),
    Route("delete", "books/{book_id}/", "editor", 204),
    Route("post", "books/{book_id}/translations/", "editor", 201, files={"translation": FRENCH}),
    Route("get", "books/{book_id}/position/", "reader with an account"),
    Route("put", "books/{book_id}/position/", "reader with an account", data={"alignment": "alignment_id", **START}),
    Route("get", "positions/", "account"),
    Route("get", "editions/{edition_id}/", "reader"),
    Route("patch", "editions/{edition_id}/", "editor", data={"title": "Mine"}),
    Route("get", "editions/{edition_id}/chapters/", "reader"),
    Route("get", "editions/{edition_id}/blocks/", "reader"),
    Route("get", "alignments/{alignment_id}/", "reader"),
    Route("delete", "alignments/{alignment_id}/", "editor", 204),
    Route("get", "alignments/{alignment_id}/jobs/", "editor"),
    Route("post", "alignments/{alignment_id}/jobs/", "editor", 202),
    Route("get", "alignments/{alignment_id}/links/", "reader"),
    Route("get", "alignments/{alignment_id}/words/", "reader"),
    Route("get", "alignments/{alignment_id}/phrases/", "reader"),
    Route("get", "alignments/{alignment_id}/lookup/", "reader", data={"position": 0}),
    Route("get", "alignments/{alignment_id}/search/", "reader", data={"q": "ferry"}),
    Route("get", "alignments/{alignment_id}/exports/{file_format}/", "reader"),
    Route("post", "alignments/{alignment_id}/reports/", "reader", 204, START),
    Route("get", "alignments/{alignment_id}/changes/", "editor"),
    Route("post", "alignments/{alignment_id}/changes/", "editor", 201, {"action": "merge", "towards": "next", **START}),
    Route("post", "changes/{change_id}/undo/", "editor", 201),
    Route("post", "changes/{undone_change_id}/redo/", "editor", 201),
    Route("get", "passages/", "account"),
    Route("get", "passages/{passage_id}/", "editor"),
    Route("get", "passages/{passage_id}/alternatives/", "editor"),
    Route("get", "jobs/{job_id}/", "editor"),
    Route("post", "jobs/{job_id}/cancel/", "editor"),
    Route("post", "jobs/{failed_job_id}/retry/", "editor", 202),
]


def test_every_route_has_a_row():
    served = {
        (method, re.sub("<.*?>", "*", str(pattern.pattern)))
        for pattern in urlpatterns[:-1]  # the last answers 404 to everything else
        for method in ("get", "post", "put", "patch", "delete")
        if hasattr(pattern.callback.view_class, method)
    }
    assert served == {(route.method, re.sub("{.*?}", "*", route.path)) for route in ROUTES}
    assert all(issubclass(pattern.callback.view_class, Endpoint) for pattern in urlpatterns[2:-1])


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: f"{route.method} {route.path}")
def test_who_may_use(route, api_for, owner, admin, colleague, outsider):
    world = make_world(owner, [admin, colleague])
    people = {"owner": owner, "admin": admin, "colleague": colleague, "stranger": outsider}
    found, expected = {}, {}
    for name, person in people.items():
        client = api_for(person)
        outcomes = RULES[route.rule].get(name, (OK,))
        for visibility, outcome in zip(("private", "site", "public"), outcomes, strict=False):
            with undone_afterwards():
                Book.objects.update(visibility=visibility)
                response = route.call(client, world)
            found[name, visibility] = response.status_code if response.status_code < 400 else refusal(response)[0]
            expected[name, visibility] = route.status if outcome == OK else outcome
    assert found == expected


@pytest.mark.parametrize(
    ("visibility", "books", "places"), [("private", (0, 0), 0), ("site", (1, 0), 1), ("public", (1, 1), 1)]
)
def test_lists_show_only_what_their_rows_would(visibility, books, places, api_for, owner, colleague, outsider):
    make_world(owner, [colleague])
    Book.objects.update(visibility=visibility)

    def count(person, path):
        return api_for(person).get(V1 + path).json()["count"]

    assert (count(colleague, "books/"), count(outsider, "books/")) == books
    assert count(colleague, "positions/") == places
    assert (count(owner, "passages/"), count(colleague, "passages/")) == (3 + 3, 0)


def test_an_id_in_a_body_cannot_reach_into_another_book(api_for, owner, colleague):
    theirs, own = make_world(owner), make_world(colleague)
    client = api_for(colleague)
    accept = {"action": "accept", "passage": theirs["passage_id"]}
    assert refusal(client.post(f"{V1}alignments/{own['alignment_id']}/changes/", accept)) == (404, "not_found")
    place = {"alignment": theirs["alignment_id"], **START}
    assert refusal(client.put(f"{V1}books/{own['book_id']}/position/", place)) == (404, "not_found")
