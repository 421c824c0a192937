"""The type of a request that has passed `login_required`."""

from django.http import HttpRequest

from reader.accounts.models import User


class SignedInRequest(HttpRequest):
    user: User
