"""The limits on requests."""

from contextlib import suppress
from typing import Any

from django.core.cache.backends.filebased import FileBasedCache
from rest_framework.throttling import UserRateThrottle


class FilesThrottle(UserRateThrottle):
    """For requests that read or write a whole book."""

    scope = "files"


class SharedCounts(FileBasedCache):
    """In files, which every web process sees. In the database, each read would wait for SQLite's one writer."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        # Django ends by creating the folder, which fails on a full disk. `set` tries that again.
        with suppress(OSError):
            super().__init__(*arguments, **options)

    def get(self, key: str, default: Any = None, version: int | None = None) -> Any:
        try:
            return super().get(key, default, version)
        except Exception:  # A file that a power cut damaged raises any kind, and would do so at every request.
            return default

    def set(self, *arguments: Any, **options: Any) -> None:
        # A full disk must not stop people from reading or taking their books away.
        with suppress(OSError):
            super().set(*arguments, **options)
