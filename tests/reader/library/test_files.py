"""Stored files and database rows stay consistent, at whatever point a process dies."""

from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import OperationalError, connection
from django.db.models import F

from reader.errors import Refused
from reader.library.models import Book, LooseFile, Volume
from reader.library.sample import create_sample
from reader.library.services import books, files

pytestmark = pytest.mark.django_db(transaction=True)


def sweep_later():
    LooseFile.objects.update(since=F("since") - files.ABANDONED_AFTER - timedelta(seconds=1))
    files.sweep_files()


def test_the_files_of_a_killed_upload_go_once_they_are_old_and_no_others_do(owner, stored_files):
    create_sample(owner)
    default_storage.save("of-another-database", ContentFile(b"x"))
    kept = set(stored_files())
    files.FileBatch().save([b"half an upload"])
    files.sweep_files()
    assert len(stored_files()) == len(kept) + 1
    sweep_later()
    assert set(stored_files()) == kept and not LooseFile.objects.exists()


def test_the_next_upload_clears_away_the_files_of_a_killed_deletion(owner, stored_files, monkeypatch):
    book = create_sample(owner).book
    with monkeypatch.context() as killed:
        killed.setattr(files, "_delete", lambda names: None)
        books.delete_book(book)
    left = set(stored_files())
    monkeypatch.setattr(files, "ABANDONED_AFTER", timedelta(seconds=-1))
    files.FileBatch().save([])
    assert len(left) == 2 and not stored_files()


@pytest.mark.parametrize("went_through", [True, False])
def test_a_commit_whose_answer_is_lost_keeps_the_files_if_it_went_through(
    owner, stored_files, monkeypatch, went_through
):
    commit = connection.commit

    def lose_the_answer():
        is_the_books = Book.objects.exists()
        if went_through or not is_the_books:
            commit()
        if is_the_books:
            raise OperationalError("the connection is lost")

    with monkeypatch.context() as patch, pytest.raises(OperationalError):
        patch.setattr(connection, "commit", lose_the_answer)
        create_sample(owner)
    sweep_later()
    assert len(stored_files()) == Volume.objects.count() == 2 * went_through


def test_an_upload_whose_files_were_swept_is_refused(owner, stored_files, monkeypatch):
    monkeypatch.setattr(files, "ABANDONED_AFTER", timedelta(seconds=-1))
    with pytest.raises(Refused, match="cleared away"):
        create_sample(owner)
    assert not Book.objects.exists() and not stored_files()
