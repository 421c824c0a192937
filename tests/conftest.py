"""Fixtures for every test: people, books, a browser and a real site."""

import pytest
from django.contrib.auth.models import AnonymousUser
from django.test import Client
from django.utils import translation

from tests import factories
from tests.browsing import browser, open_page  # noqa: F401
from tests.sites import start_site  # noqa: F401


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Sorts by path: the short files of `reader/` then come last, so parallel test processes end together."""
    items.sort(key=lambda item: item.path)


@pytest.hookimpl(tryfirst=True)
def pytest_make_parametrize_id(val, argname):
    """Archives hold the time at which they were made, and all workers must give a test the same name."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(autouse=True)
def in_english():
    """A request leaves its language active in the thread."""
    translation.deactivate()


@pytest.fixture
def owner(django_user_model):
    return django_user_model.objects.create_user("owner", password=factories.PASSWORD)


@pytest.fixture
def colleague(django_user_model):
    """Has an account, and no rights to the owner's books."""
    return django_user_model.objects.create_user("colleague", password=factories.PASSWORD)


@pytest.fixture
def admin(django_user_model):
    return django_user_model.objects.create_superuser("admin", password=factories.PASSWORD)


@pytest.fixture
def outsider(db):
    """Has no account."""
    return AnonymousUser()


@pytest.fixture
def client_for(db):
    def make(user):
        client = Client()
        if user.is_authenticated:
            client.force_login(user)
        return client

    return make


@pytest.fixture
def aligned(owner):
    """The owner's small private book, with every shape of link."""
    return factories.make_story(owner)
