"""The authentication backend: Django's own, with a limit on failed attempts."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest

from reader.accounts.login_throttle import clear_attempts, record_attempt
from reader.accounts.models import User


class LimitedBackend(ModelBackend):
    """Stored sessions hold this class's dotted path. Renaming or moving it would sign everyone out."""

    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **more: Any
    ) -> User | None:
        """Raises a ValidationError, which the form shows, after too many failed attempts."""
        if request is None or username is None:
            return super().authenticate(request, username, password, **more)
        record_attempt(request, username)
        user = super().authenticate(request, username, password, **more)
        if user is not None:
            clear_attempts(request, username)
        return user
