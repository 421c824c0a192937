"""Stored files, which a database transaction cannot roll back."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from uuid import uuid4

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from reader.errors import Refused


class FileBatch:
    def __init__(self) -> None:
        self.names: list[str] = []

    def save(self, content: bytes) -> str:
        """Stores under a random name, so that nothing a user typed becomes a path."""
        key = uuid4().hex
        self.names.append(f"{key[:2]}/{key}")
        try:
            self.names[-1] = default_storage.save(self.names[-1], ContentFile(content))
        except OSError as error:
            raise Refused("storage_failed", f"The server could not store the files: {error.strerror}.") from error
        return self.names[-1]


@contextmanager
def all_or_no_files() -> Iterator[FileBatch]:
    batch = FileBatch()
    try:
        yield batch
    except BaseException:
        delete_files(batch.names)
        raise


def delete_files(names: Iterable[str]) -> None:
    for name in names:
        with suppress(NotADirectoryError):
            default_storage.delete(name)
