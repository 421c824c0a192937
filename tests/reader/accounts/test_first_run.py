from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.urls import reverse

from reader.accounts import first_run
from reader.accounts.models import User
from reader.errors import Refused
from tests.factories import PASSWORD

pytestmark = pytest.mark.django_db


def set_up(client, code, password=PASSWORD, **headers):
    fields = {"code": code, "username": "odile", "password1": password, "password2": password}
    return client.post(reverse("accounts:setup"), fields, **headers)


def test_the_first_visit_leads_to_set_up_and_does_not_give_the_code_away(client):
    response = client.get("/", follow=True)
    assert response.redirect_chain[-1][0] == reverse("accounts:setup")
    assert "Set-up code" in response.text
    assert first_run.setup_code() not in response.text


def test_the_printed_address_asks_only_for_a_name_and_password(client):
    assert "Set-up code" not in client.get(first_run.setup_path()).text


def test_the_code_makes_a_signed_in_admin(client):
    set_up(client, first_run.setup_code())
    user = User.objects.get()
    assert user.is_staff and user.check_password(PASSWORD)
    assert "Your library is empty" in client.get("/").text


@pytest.mark.parametrize("code", ["", "0" * 20, "é"])
def test_a_request_that_looks_local_still_needs_the_code(client, code):
    response = set_up(client, code, REMOTE_ADDR="127.0.0.1", HTTP_HOST="localhost")
    assert "code" in response.context["form"].errors
    assert not User.objects.exists()


def test_the_code_differs_from_site_to_site(settings):
    code = first_run.setup_code()
    settings.SECRET_KEY = "another site's key"
    assert not first_run.accepts(code)


def test_a_rebound_host_name_is_refused(client):
    response = set_up(client, first_run.setup_code(), HTTP_HOST="rebound.example")
    assert response.status_code == 400
    assert not User.objects.exists()


def test_a_weak_password_is_refused_with_the_reason(client):
    assert "too common" in set_up(client, first_run.setup_code(), "password").text
    assert not User.objects.exists()


def test_the_code_is_useless_once_there_is_an_account(client, owner):
    assert set_up(client, first_run.setup_code()).status_code == 302
    assert list(User.objects.all()) == [owner]


@pytest.mark.django_db(transaction=True)
def test_of_simultaneous_set_ups_one_wins():
    together = Barrier(4)

    def attempt(number):
        together.wait()
        try:
            first_run.create_first_admin(f"admin{number}", PASSWORD)
        except Refused as refusal:
            return refusal.code
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(attempt, range(4))).count("already_set_up") == 3
    assert User.objects.count() == 1


def test_signing_in_and_out(client, owner):
    sign_in = reverse("accounts:sign_in")
    assert "correct username and password" in client.post(sign_in, {"username": "owner", "password": "no"}).text
    response = client.post(sign_in, {"username": "owner", "password": PASSWORD, "next": "https://elsewhere.example/"})
    assert response.url == "/"
    assert client.get("/").status_code == 200
    client.post(reverse("accounts:sign_out"))
    assert client.get("/").url.startswith(sign_in)
