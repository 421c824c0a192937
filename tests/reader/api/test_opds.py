"""The catalogue, as a feed parser of others reads it."""

import base64
import io
import zipfile

import feedparser
import pytest
from django.test import Client

from reader.api.opds import views
from reader.api.tokens import create_token
from tests.factories import PASSWORD, make_story
from tests.reader.security.books import make_book_of


def e_reader(password):
    return Client(headers={"Authorization": "Basic " + base64.b64encode(f"owner:{password}".encode()).decode()})


def read_feed(client, address):
    parsed = feedparser.parse(client.get(address).content)
    assert not parsed.bozo and parsed.version == "atom10"
    return parsed.entries, {link.rel: link.href for link in parsed.feed.links}


@pytest.mark.parametrize("client", [Client(), e_reader(PASSWORD)])
def test_it_asks_for_a_token(owner, client):
    response = client.get("/opds/")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, 'Basic realm="Enface"')


def test_books_are_paged_searched_and_downloaded(owner, colleague, monkeypatch):
    monkeypatch.setattr(views, "PAGE_SIZE", 2)
    for user, title in (owner, "Tar & <apples>"), (owner, "Gulls"), (owner, "Lamps"), (colleague, "Private"):
        make_story(user, title=title)
    client = e_reader(create_token(owner, "e-reader"))
    first, links = read_feed(client, "/opds/")
    last, last_links = read_feed(client, links["next"])
    assert [entry.title.split(" (")[0] for entry in first + last] == ["Lamps", "Gulls", "Tar & <apples>"]
    assert "next" not in last_links

    assert "/opds/?q={searchTerms}" in client.get(links["search"]).text
    [entry], _ = read_feed(client, "/opds/?q=gulls")
    files = [client.get(link.href).getvalue() for link in entry.links if link.type == "application/epub+zip"]
    assert [zipfile.ZipFile(io.BytesIO(file)).read("mimetype") for file in files] == [b"application/epub+zip"] * 3


def test_a_cover_is_served_with_the_same_token(owner):
    book = make_book_of("Gulls", owner).book
    book.cover = book.editions.first().pictures.first()
    book.save()
    client = e_reader(create_token(owner, "e-reader"))
    [entry], _ = read_feed(client, "/opds/")
    cover = next(link for link in entry.links if link.rel == "http://opds-spec.org/image")
    assert client.get(cover.href).getvalue() == book.cover.file.read()
