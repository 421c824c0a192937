"""Files go through Django's storage API, so a storage that has no folder serves as well."""

import pytest
from django.core.files.storage import default_storage

from reader.library.sample import create_sample, sample_file
from reader.library.services import books
from tests.factories import run_jobs, shapes_of


@pytest.mark.django_db(transaction=True)
def test_a_book_is_stored_aligned_downloaded_and_deleted(owner, client_for, settings, stored_files):
    settings.STORAGES = settings.STORAGES | {"default": {"BACKEND": "django.core.files.storage.InMemoryStorage"}}
    alignment = create_sample(owner)
    run_jobs()
    assert shapes_of(alignment) and not stored_files()
    volume = alignment.source.volumes.get()
    assert client_for(owner).get(volume.get_absolute_url()).getvalue() == sample_file("en").content
    books.delete_book(alignment.book)
    assert not default_storage.exists(volume.file.name)
