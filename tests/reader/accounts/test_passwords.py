from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.test import Client

from reader.accounts.login_throttle import MAX_PER_CLIENT
from reader.accounts.models import User
from tests.factories import PASSWORD

NEW = "seven small notes"
NEW_TWICE = {"new_password1": NEW, "new_password2": NEW}


def has_password(user, password):
    return User.objects.get(pk=user.pk).check_password(password)


def is_signed_in(client):
    return client.get("/account/").status_code == 200


@pytest.fixture
def link(admin, owner, client_for):
    return client_for(admin).post(f"/people/{owner.pk}/reset/").context["link"]


def follow(link, client=None):
    client = client or Client()
    return client.post(client.get(link, follow=True).request["PATH_INFO"], NEW_TWICE)


def test_a_change_signs_out_every_other_browser(owner, client_for):
    here, there = client_for(owner), client_for(owner)
    here.post("/account/", {"old_password": PASSWORD, **NEW_TWICE})
    assert has_password(owner, NEW) and is_signed_in(here) and not is_signed_in(there)


def test_a_change_needs_the_present_password_which_cannot_be_guessed_freely(admin, client_for):
    client = client_for(admin)
    for _ in range(MAX_PER_CLIENT):
        assert "entered incorrectly" in client.post("/account/", {"old_password": "no", **NEW_TWICE}).text
    assert client.post("/account/", {"old_password": PASSWORD, **NEW_TWICE}).status_code == 429
    assert client.post("/admin/password_change/", {"old_password": PASSWORD, **NEW_TWICE}).url == "/account/"
    assert has_password(admin, PASSWORD)


def test_a_reset_link_works_once_and_signs_out_every_other_browser(owner, client_for, admin):
    here, there = Client(), client_for(owner)
    link = client_for(admin).post(f"/people/{owner.pk}/reset/").context["link"]
    assert has_password(owner, PASSWORD) and is_signed_in(there)
    follow(link, here)
    assert has_password(owner, NEW) and is_signed_in(here) and not is_signed_in(there)
    assert follow(link).status_code == 404


def test_a_reset_ends_the_wait_after_wrong_guesses(link, client):
    for _ in range(MAX_PER_CLIENT):
        client.post("/sign-in/", {"username": "owner", "password": "no"})
    follow(link)
    assert client.post("/sign-in/", {"username": "owner", "password": NEW}).status_code == 302


@pytest.mark.parametrize("lapse", ["a day old", "signed in since", "inactive", "altered"])
def test_a_lapsed_link_changes_nothing(lapse, link, owner, client_for, monkeypatch):
    if lapse == "a day old":
        monkeypatch.setattr(type(default_token_generator), "_now", lambda _: datetime.now() + timedelta(hours=24.1))
    elif lapse == "signed in since":
        client_for(owner)
    elif lapse == "inactive":
        User.objects.update(is_active=False)
    else:
        link = link[:-2] + "x/"
    assert "Ask an admin for a new one" in follow(link).text
    assert has_password(owner, PASSWORD)


def test_only_a_superuser_resets_an_admin(admin, owner, client_for):
    staff = User.objects.create_user("staff", is_staff=True)
    pairs = [(staff, owner), (staff, admin), (admin, staff), (admin, admin)]
    assert [client_for(by).post(f"/people/{of.pk}/reset/").status_code for by, of in pairs] == [200, 404, 200, 404]
