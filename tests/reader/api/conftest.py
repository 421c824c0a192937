import pytest
from django.core.cache import cache
from rest_framework.test import APIClient

from reader.api.tokens import create_token


@pytest.fixture(autouse=True)
def unthrottled():
    cache.clear()


@pytest.fixture
def api_for(db):
    """A client that knows only a token, as a program would."""

    def make(user):
        client = APIClient(enforce_csrf_checks=True)
        client.default_format = "json"
        if user.is_authenticated:
            client.credentials(HTTP_AUTHORIZATION=f"Bearer {create_token(user, 'test')}")
        return client

    return make


@pytest.fixture
def api(api_for, owner):
    return api_for(owner)
