"""The check of a name and password, for every form that asks for them."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest

from reader.accounts.login_throttle import count_guess, forgive_guesses
from reader.accounts.models import User


class LimitedBackend(ModelBackend):
    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **more: Any
    ) -> User | None:
        """One guess too many raises a ValidationError, which the form shows."""
        if request is None or username is None:
            return super().authenticate(request, username, password, **more)
        count_guess(request, username)
        user = super().authenticate(request, username, password, **more)
        if user is not None:
            forgive_guesses(request, username)
        return user
