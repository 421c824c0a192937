import re

import pytest
from django.test import Client
from playwright.sync_api import expect

from reader.api import tokens
from reader.api.models import Token
from tests.reader.api.world import V1, refusal


def ask(secret, path=V1 + "positions/"):
    return Client().get(path, headers={"Authorization": f"Bearer {secret}"})


@pytest.mark.browser
def test_a_token_is_made_used_and_revoked(open_page, owner):
    page = open_page(owner)
    page.goto("/tokens/")
    page.get_by_label("What is it for?").fill("<b>Laptop</b>")
    page.get_by_role("button", name="Make a token").click()
    secret = page.get_by_label("Your new token").input_value()
    assert ask(secret).status_code == 200

    page.goto("/tokens/")
    assert secret not in page.content()
    expect(page.get_by_role("row", name="<b>Laptop</b>")).not_to_contain_text("Never")
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_text("no longer works")).to_be_visible()
    assert refusal(ask(secret)) == (401, "authentication_failed")


def test_the_secret_is_neither_stored_nor_cached(client_for, owner):
    response = client_for(owner).post("/tokens/", {"name": "Laptop"})
    secret = re.search(r"enface_[0-9a-f]{48}", response.text)[0]
    assert "no-store" in response["Cache-Control"]
    assert secret[7:-4] not in str(Token.objects.values().get())
    assert ask(Token.objects.get().digest).status_code == 401


@pytest.mark.parametrize("secret", ["", "enface_unknown", "two words", "é"])
def test_a_bad_token_is_refused_even_where_none_is_needed(secret, db):
    response = ask(secret, V1 + "books/")
    assert refusal(response) == (401, "authentication_failed")
    assert response["WWW-Authenticate"] == "Bearer"


def test_a_deactivated_account_has_no_working_token(owner):
    secret = tokens.create_token(owner, "Laptop")
    owner.is_active = False
    owner.save()
    assert ask(secret).status_code == 401


def test_a_token_opens_no_page(owner):
    assert ask(tokens.create_token(owner, "Laptop"), "/tokens/").status_code == 302


def test_tokens_are_seen_and_revoked_only_by_their_user(client_for, owner, colleague, admin):
    secret = tokens.create_token(owner, "Laptop")
    for other in (colleague, admin):
        assert "Laptop" not in client_for(other).get("/tokens/").text
        assert client_for(other).post(f"/tokens/{Token.objects.get().pk}/revoke/").status_code == 404
    assert ask(secret).status_code == 200


def test_the_number_of_tokens_is_limited(client_for, owner, monkeypatch):
    monkeypatch.setattr(tokens, "MAX_TOKENS", 1)
    first, second = (client_for(owner).post("/tokens/", {"name": "Laptop"}) for _ in range(2))
    assert (first.status_code, second.status_code, Token.objects.count()) == (200, 422, 1)
    assert "Revoke one first" in second.text
