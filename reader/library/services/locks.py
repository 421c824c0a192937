"""The lock under which a book's links and sentences change."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.models import Alignment, Book

_callbacks: list[Callable[[Alignment], object]] = []


def after_each_edit(callback: Callable[[Alignment], object]) -> None:
    """Registers a function to run as the last step of every change to links, inside its transaction."""
    _callbacks.append(callback)


@contextmanager
def locked(book_id: int) -> Iterator[None]:
    """One transaction at a time for a whole book, since its translations share the original's sentences."""
    with transaction.atomic():
        if not Book.objects.select_for_update(no_key=True).filter(pk=book_id).values_list("pk"):
            raise Refused("deleted", _("This book has been deleted."))
        yield


@contextmanager
def editing(alignment: Alignment) -> Iterator[None]:
    """Locks the book, and gives the alignment its next revision."""
    with locked(alignment.book_id):
        if not Alignment.objects.filter(pk=alignment.pk).update(revision=F("revision") + 1):
            raise Refused("deleted", _("This translation has been deleted."))
        alignment.refresh_from_db(fields=["revision"])
        yield
        for callback in _callbacks:
            callback(alignment)
