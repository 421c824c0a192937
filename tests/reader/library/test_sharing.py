"""A book's unlisted link."""

import re

import pytest

from tests.factories import PASSWORD, make_story


@pytest.fixture
def link(aligned, owner, client_for):
    page = client_for(owner).post(f"/books/{aligned.book_id}/share/", follow=True)
    return re.search(r"/shared/\w+/", page.text)[0]


@pytest.mark.parametrize("visitor", ["outsider", "colleague"])
def test_it_opens_that_book_until_it_is_withdrawn(request, visitor, link, aligned, owner, client_for):
    client, other = client_for(request.getfixturevalue(visitor)), make_story(owner)
    assert client.get(aligned.reading_url()).status_code == 404
    assert "Nobody waved" in client.get(link, follow=True).text
    assert client.get(f"/translations/{aligned.pk}/words/links/?start=0").status_code == 200
    assert client.get(other.reading_url()).status_code == 404
    assert client.post(f"/books/{aligned.book_id}/share/", {"withdraw": ""}).status_code == 404
    assert link not in client.get(f"/books/{aligned.book_id}/").text

    client_for(owner).post(f"/books/{aligned.book_id}/share/", {"withdraw": ""})
    client_for(owner).post(f"/books/{aligned.book_id}/share/")
    assert client.get(link).status_code == client.get(aligned.reading_url()).status_code == 404


def test_the_book_stays_open_after_signing_in(link, aligned, colleague, admin, client, client_for):
    client.get(link)
    client.post("/sign-in/", {"username": colleague.username, "password": PASSWORD})
    assert "Shared with you" in client_for(colleague).get("/").text


def test_only_the_owners_shelf_lists_it(link, owner, colleague, client_for):
    assert "Shared by link" in client_for(owner).get("/").text
    assert "The Ferry" not in client_for(colleague).get("/").text


def test_an_invitation_admits_the_stated_number_of_people(admin, outsider, client_for):
    page = client_for(admin).post("/people/", {"note": "Class 4", "places": 2, "days": 30})
    assert "for 2 people, within 30 days" in page.text
    address, passwords = re.search(r"/join/\w+/", page.text)[0], {"password1": PASSWORD, "password2": PASSWORD}
    statuses = [client_for(outsider).post(address, {"username": name, **passwords}).status_code for name in "abc"]
    assert statuses == [302, 302, 404]
