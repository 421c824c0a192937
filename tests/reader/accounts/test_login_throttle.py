from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.contrib.admin.forms import AdminAuthenticationForm
from django.db import connection
from django.db.models import F
from django.test import Client

from reader.accounts import login_throttle
from reader.accounts.login_throttle import MAX_PER_ADDRESS, MAX_PER_CLIENT, WINDOW
from reader.accounts.models import Guess
from tests.factories import PASSWORD

pytestmark = pytest.mark.slow

SIGNED_IN, WRONG, TOO_MANY = 302, 200, 429


def sign_in(username="owner", password=PASSWORD, address="203.0.113.1", **headers):
    return Client().post("/sign-in/", {"username": username, "password": password}, REMOTE_ADDR=address, **headers)


def fail(times, username="owner", **options):
    assert [sign_in(username, "no", **options).status_code for _ in range(times)] == [WRONG] * times


@pytest.mark.parametrize("username", ["owner", "nobody"])
def test_after_five_failures_even_the_right_password_waits_whether_or_not_the_account_exists(username, owner):
    fail(MAX_PER_CLIENT, username)
    response = sign_in(username)
    assert response.status_code == TOO_MANY and "Try again in 15 minutes" in response.text
    assert 0 < int(response["Retry-After"]) <= WINDOW.total_seconds()


def test_the_wait_ends_and_refused_tries_do_not_lengthen_it(owner):
    fail(MAX_PER_CLIENT)
    Guess.objects.update(made_at=F("made_at") - WINDOW / 2)
    assert {sign_in().status_code for _ in range(MAX_PER_CLIENT)} == {TOO_MANY}
    Guess.objects.update(made_at=F("made_at") - WINDOW / 2)
    assert sign_in().status_code == SIGNED_IN
    assert not Guess.objects.exists()


def test_signing_in_starts_the_count_again(owner):
    for _ in range(2):
        fail(MAX_PER_CLIENT - 1)
        assert sign_in().status_code == SIGNED_IN


def test_a_stranger_does_not_lock_the_owner_out(owner):
    fail(MAX_PER_CLIENT)
    assert sign_in(address="203.0.113.2").status_code == SIGNED_IN
    assert sign_in().status_code == TOO_MANY


def test_another_spelling_header_or_address_of_the_same_subscriber_gains_nothing(owner):
    fail(MAX_PER_CLIENT, address="2001:db8::1")
    for username in ("OWNER", " owner ", "ｏwner"):
        assert sign_in(username, address="2001:db8::2", HTTP_X_FORWARDED_FOR="203.0.113.7").status_code == TOO_MANY
    assert sign_in(address="2001:db8:0:1::1").status_code == SIGNED_IN


def test_one_address_cannot_try_many_accounts_even_with_one_of_its_own(owner, colleague):
    for number in range(MAX_PER_ADDRESS):
        assert sign_in("colleague").status_code == SIGNED_IN
        fail(1, f"reader{number}")
    assert sign_in().status_code == TOO_MANY


def test_many_addresses_cannot_try_one_account(owner, monkeypatch):
    monkeypatch.setattr(login_throttle, "MAX_PER_ACCOUNT", 8)
    for number in range(8):
        fail(1, address=f"198.51.100.{number}")
    assert sign_in().status_code == TOO_MANY


def test_guesses_sent_at_once_get_no_further(transactional_db, owner):
    together = Barrier(12)

    def attempt(_):
        together.wait()
        try:
            return sign_in(password="no").status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(12) as pool:
        statuses = list(pool.map(attempt, range(12)))
    assert set(statuses) <= {WRONG, TOO_MANY} and statuses.count(WRONG) <= MAX_PER_CLIENT


def test_the_admin_site_is_no_way_round(admin, client, rf):
    fail(MAX_PER_CLIENT, "admin", address="127.0.0.1")
    fields = {"username": "admin", "password": PASSWORD}
    assert client.post("/admin/login/", fields).url.startswith("/sign-in/")
    assert "Too many attempts" in str(AdminAuthenticationForm(rf.post("/"), fields).errors)


def test_neither_names_nor_addresses_are_stored(owner):
    fail(1, "my password by mistake")
    [row] = map(str, Guess.objects.values())
    assert "mistake" not in row and "203.0" not in row
