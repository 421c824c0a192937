import errno
import os

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path


def test_a_saved_file_and_its_folders_are_flushed(tmp_path, monkeypatch):
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: flushed.append(os.fstat(descriptor).st_ino))
    default_storage.save("books/tide.txt", ContentFile(b"The tide rose."))
    assert flushed == [(tmp_path / name).stat().st_ino for name in ("books/tide.txt", "books", "")]


def test_a_file_that_the_disk_refuses_late_is_not_left_behind(tmp_path, monkeypatch):
    def refuse(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", refuse)
    with pytest.raises(OSError, match="No space"):
        default_storage.save("tide.txt", ContentFile(b"The tide rose."))
    assert not list(tmp_path.iterdir())
