"""Rate limits for the API."""

from contextlib import suppress
from typing import Any

from django.core.cache.backends.filebased import FileBasedCache
from rest_framework.throttling import UserRateThrottle


class FilesThrottle(UserRateThrottle):
    """For requests that read or write a whole book."""

    scope = "files"


class ThrottleCache(FileBasedCache):
    """Request counts, in files that all web processes share. In SQLite, every request would need the write lock."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        # Django ends by creating the folder, which fails on a full disk. `set` tries that again.
        with suppress(OSError):
            super().__init__(*arguments, **options)

    def get(self, key: str, default: Any = None, version: int | None = None) -> Any:
        try:
            return super().get(key, default, version)
        except Exception:  # Unpickling a damaged file can raise any exception, and would at every request.
            return default

    def set(self, *arguments: Any, **options: Any) -> None:
        # A full disk must not stop people from reading or exporting their books.
        with suppress(OSError):
            super().set(*arguments, **options)
