"""Stored files, which a database transaction cannot roll back.

A file is listed as a `LooseFile` before it is written, and whenever it belongs to no book. So if a process dies at any
point, a sweep finds its leftovers. A file with no row at all is never deleted: the site may be on the wrong database.
"""

import logging
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import partial
from uuid import uuid4

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import Error, transaction
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.models import LooseFile
from reader.outages import DATABASE_DOWN, as_outage

logger = logging.getLogger(__name__)

ABANDONED_AFTER = timedelta(hours=1)


class FileBatch:
    def __init__(self) -> None:
        self.names: list[str] = []

    def save(self, contents: Sequence[bytes]) -> list[str]:
        """Stores under random names, so that nothing a user typed becomes a path. Call it outside a transaction."""
        sweep_files()
        names = [f"{key[:2]}/{key}" for key in (uuid4().hex for _ in contents)]
        _list_as_loose(names)
        self.names += names
        try:
            for name, content in zip(names, contents, strict=True):
                if (saved := default_storage.save(name, ContentFile(content))) != name:
                    default_storage.delete(saved)
                    raise Refused("storage_failed", _("The server’s storage does not keep the names that it is given."))
        except OSError as error:
            raise Refused(
                "storage_failed", _("The server could not store the files: %(cause)s.") % {"cause": error.strerror}
            ) from error
        return names


@contextmanager
def all_or_no_files() -> Iterator[FileBatch]:
    batch = FileBatch()
    try:
        yield batch
    except BaseException as error:
        outage = as_outage(error)
        # If the connection was lost, the commit may have succeeded, so the files stay. If it failed, a sweep gets them.
        if not (outage and outage.code == DATABASE_DOWN):
            _delete(batch.names)
        raise


def keep_files(names: Collection[str]) -> None:
    """Takes files off the loose list. Call it in the transaction that stores the rows which name them."""
    if LooseFile.objects.filter(name__in=names).delete()[0] < len(names):
        raise Refused("storage_failed", _("Storing the files took so long that they were cleared away. Try again."))


def release_files(names: Collection[str]) -> None:
    """Deletes files after the commit. Call it in the transaction that deletes the rows which name them."""
    _list_as_loose(names)
    transaction.on_commit(partial(_delete, names), robust=True)


def sweep_files() -> None:
    """Deletes what an interrupted upload or deletion left. Web servers do it, since a worker may not see the files."""
    abandoned = LooseFile.objects.filter(since__lt=Now() - ABANDONED_AFTER)
    try:
        if abandoned.exists():
            with transaction.atomic():
                _delete(list(abandoned.select_for_update().values_list("name", flat=True)))
    except (Error, OSError) as error:
        logger.warning("Could not clear away abandoned files: %s", error)


def _list_as_loose(names: Iterable[str]) -> None:
    LooseFile.objects.bulk_create(LooseFile(name=name, since=Now()) for name in names)


def _delete(names: Collection[str]) -> None:
    for name in names:
        with suppress(NotADirectoryError):
            default_storage.delete(name)
    # If this fails, a later sweep deletes the rows.
    with suppress(Error), transaction.atomic():
        LooseFile.objects.filter(name__in=names).delete()
