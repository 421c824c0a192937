import io
from dataclasses import replace

import pytest
from django.urls import reverse
from PIL import Image

from ebooks.document import BookFile, Picture
from reader.library import urls
from reader.library.services import books, jobs
from tests.factories import make_document, make_result

OPEN_TO_ANY_ACCOUNT = {"index", "upload", "sample", "shared"}
FOR_READERS = {"book", "progress", "picture"}
POSTED = {"edit", "realign", "cancel", "retry", "share"}
ROUTES = [route for route in urls.urlpatterns if route.name not in OPEN_TO_ANY_ACCOUNT]


@pytest.fixture
def ids(owner):
    Image.new("RGB", (2, 3)).save(png := io.BytesIO(), "PNG")
    document = replace(make_document(["One."]), cover=Picture(png.getvalue(), "image/png", 2, 3))
    upload = books.Upload(document, [BookFile("one.txt", b"One.")])
    alignment = books.create_aligned_book(owner, upload, upload, make_result([(1, 1)]))
    return {
        "book_id": alignment.book_id,
        "alignment_id": alignment.pk,
        "job_id": jobs.realign(alignment).pk,
        "picture_id": alignment.book.cover_id,
        "volume_id": alignment.source.volumes.get().pk,
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("person", "visibility", "reads", "edits"),
    [
        ("owner", "private", True, True),
        ("admin", "private", True, True),
        ("colleague", "private", False, False),
        ("colleague", "site", True, False),
        ("colleague", "public", True, False),
        ("outsider", "private", False, False),
        ("outsider", "site", False, False),
        ("outsider", "public", True, False),
    ],
)
def test_every_address_obeys_the_books_visibility(request, ids, owner, client_for, person, visibility, reads, edits):
    books.update_book(owner.books.get(), visibility=visibility)
    client = client_for(request.getfixturevalue(person))
    for route in ROUTES:
        url = reverse(f"library:{route.name}", kwargs={name: ids[name] for name in route.pattern.converters})
        response = client.post(url) if route.name in POSTED else client.get(url)
        response.getvalue()
        turned_away = response.status_code == 404 or "sign-in" in response.get("Location", "")
        assert turned_away != (reads if route.name in FOR_READERS else edits), route.name
    if not edits:
        assert client.post(reverse("library:delete", args=[ids["book_id"]])).status_code == 404
        assert owner.books.exists()


def test_adding_a_book_needs_an_account(outsider, client_for):
    for name in ("library:upload", "library:sample"):
        assert client_for(outsider).post(reverse(name)).url.startswith(reverse("accounts:sign_in"))
