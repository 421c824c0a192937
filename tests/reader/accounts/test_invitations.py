from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone
from playwright.sync_api import expect

from reader.accounts import login_throttle
from reader.accounts.invitations import admit, invite
from reader.accounts.models import Invitation, User
from reader.errors import Refused
from tests.factories import PASSWORD


def join(path, username="basile", password=PASSWORD, **more):
    return Client().post(path, {"username": username, "password1": password, "password2": password, **more})


def test_sign_up_is_closed_by_default(admin):
    assert "by invitation" in join("/join/").text
    assert join("/join/0123abc/").status_code == 404
    assert User.objects.count() == 1


def test_open_sign_up_waits_for_the_admin_and_is_limited(db, settings):
    settings.OPEN_SIGN_UP = True
    assert join("/join/").status_code == 404
    User.objects.create_superuser("admin")
    assert 'href="/join/"' in Client().get("/sign-in/").text
    statuses = [join("/join/", f"reader{number}").status_code for number in range(login_throttle.MAX_PER_CLIENT + 1)]
    assert statuses == [302] * login_throttle.MAX_PER_CLIENT + [429]
    assert User.objects.filter(is_staff=False).count() == login_throttle.MAX_PER_CLIENT


def test_an_invitation_makes_one_ordinary_account(admin):
    path = invite(admin, "Basile")
    assert path.split("/")[2] not in str(list(Invitation.objects.values()))
    assert join(path, is_staff="on", is_superuser="on").status_code == 302
    assert join(path, "anselme").status_code == 404
    assert list(User.objects.exclude(pk=admin.pk).values_list("username", "is_staff", "is_superuser")) == [
        ("basile", False, False)
    ]


@pytest.mark.parametrize(
    ("username", "password", "cause"), [("ADMIN", PASSWORD, "already exists"), ("basile", "password", "too common")]
)
def test_a_mistake_does_not_use_the_invitation_up(username, password, cause, admin):
    path = invite(admin, "Basile")
    assert cause in join(path, username, password).text
    assert join(path).status_code == 302


def test_a_name_taken_at_the_last_moment_does_not_use_it_up(admin):
    invite(admin, "Basile")
    with pytest.raises(Refused, match="taken that name"):
        admit(User(username="admin"), Invitation.objects.get())
    assert Invitation.objects.exists()


@pytest.mark.parametrize("lapse", ["expired", "withdrawn", "inviter demoted", "inviter inactive"])
def test_a_lapsed_invitation_makes_no_account(lapse, admin, client_for):
    path = invite(admin, "Basile")
    {
        "expired": lambda: Invitation.objects.update(expires_at=timezone.now()),
        "withdrawn": lambda: client_for(admin).post(f"/invitations/{Invitation.objects.get().pk}/withdraw/"),
        "inviter demoted": lambda: User.objects.update(is_staff=False),
        "inviter inactive": lambda: User.objects.update(is_active=False),
    }[lapse]()
    assert "Ask an admin for a new one" in join(path).text
    assert User.objects.count() == 1


def test_of_simultaneous_uses_one_makes_an_account(transactional_db, admin):
    path, together = invite(admin, "Basile"), Barrier(4)

    def attempt(number):
        together.wait()
        try:
            return join(path, f"reader{number}").status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(attempt, range(4))).count(302) == 1
    assert User.objects.count() == 2


def test_a_link_names_the_public_address(admin, client_for, settings):
    settings.SITE_URL = "https://books.example"
    assert 'value="https://books.example/join/' in client_for(admin).post("/people/", {"note": "Basile"}).text


@pytest.mark.browser
def test_from_the_invitation_to_a_forgotten_password(open_page, admin):
    def choose_password(page, label, password):
        page.get_by_label(label, exact=True).fill(password)
        page.get_by_label(f"{label} again").fill(password)
        page.keyboard.press("Enter")

    host, guest = open_page(admin), open_page()
    host.goto("/")
    host.locator("summary").click()
    host.get_by_role("link", name="People").click()
    host.get_by_label("Who is it for?").fill("Basile, the goatherd")
    host.keyboard.press("Enter")
    guest.goto(host.locator("#link").input_value())
    guest.get_by_label("Username").fill("basile")
    choose_password(guest, "Password", PASSWORD)
    expect(guest.get_by_text("Your library is empty")).to_be_visible()

    host.goto("/people/")
    host.get_by_role("button", name="Reset password of basile").click()
    forgetful = open_page()
    forgetful.goto(host.locator("#link").input_value())
    choose_password(forgetful, "New password", "seven small notes")
    expect(forgetful.get_by_role("status")).to_contain_text("Your password is changed")
    guest.reload()
    expect(guest.get_by_role("heading", name="Sign in")).to_be_visible()
