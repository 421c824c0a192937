from datetime import timedelta

from django.contrib.sessions.models import Session
from django.core import signing
from django.utils import timezone


def test_an_expired_session_is_signed_out(owner, client_for):
    client = client_for(owner)
    assert client.get("/account/").status_code == 200
    Session.objects.update(expire_date=timezone.now())
    assert client.get("/account/").status_code == 302


def test_a_session_stored_by_the_first_release_stays_signed_in(owner, client):
    content = {
        "_auth_user_id": str(owner.pk),
        "_auth_user_backend": "reader.accounts.backends.LimitedBackend",
        "_auth_user_hash": owner.get_session_auth_hash(),
    }
    data = signing.dumps(content, salt="django.contrib.sessions.SessionStore", compress=True)
    Session.objects.create(session_key="k" * 32, session_data=data, expire_date=timezone.now() + timedelta(days=1))
    client.cookies["enface_session"] = "k" * 32
    assert client.get("/account/").status_code == 200
