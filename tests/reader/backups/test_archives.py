"""Backups of a site that changes meanwhile, and archives that are not as they were written."""

import json
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection

from reader.accounts.models import User
from reader.backups import dump, tables
from reader.backups.archive import opened
from reader.backups.dump import save_site
from reader.backups.restore import restore_site
from reader.errors import Refused
from reader.library.bulk import insert_rows
from reader.library.models import Book, Link, Picture
from reader.library.services import books
from reader.review.services import Editor, merge_links
from tests.reader.backups.site_checks import every_row
from tests.reader.reading.books import make_rich_book

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.slow]


@pytest.fixture(autouse=True)
def files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    return settings.MEDIA_ROOT


@pytest.fixture
def archive(tmp_path):
    (tmp_path / "backups").mkdir()
    return tmp_path / "backups" / "site.zip"


@pytest.fixture
def book(owner):
    return make_rich_book(owner)


def empty_the_site(*, keep_files=False):
    for picture in () if keep_files else Picture.objects.all():
        default_storage.delete(picture.file.name)
    call_command("flush", interactive=False)


def meanwhile(monkeypatch, module, name, change):
    """Has another connection make a change just before the backup's first call of that function."""
    original = getattr(module, name)

    def elsewhere():
        try:
            change()
        finally:
            connection.close()

    def after_the_change(*arguments):
        monkeypatch.setattr(module, name, original)
        with ThreadPoolExecutor(1) as pool:
            pool.submit(elsewhere).result()
        return original(*arguments)

    monkeypatch.setattr(module, name, after_the_change)


def rewrite(archive, name, change):
    """Rewrites the archive with valid checksums. A change that returns None removes the member."""
    with ZipFile(archive) as source:
        members = {each: source.read(each) for each in source.namelist()}
    with ZipFile(archive, "w") as output:
        for each, content in members.items():
            if (content := change(content) if each.startswith(name) else content) is not None:
                output.writestr(each, content)


def test_a_correction_during_a_backup_neither_waits_nor_shows_in_part(book, owner, archive, monkeypatch):
    before = every_row()
    meanwhile(monkeypatch, tables, "write_table", lambda: merge_links(Editor(owner, book), "source", 0, "next"))
    save_site(archive)
    assert every_row() != before
    empty_the_site()
    restore_site(archive)
    assert every_row() == before


def test_a_book_deleted_during_a_backup_is_not_restored_without_its_files(book, owner, archive, monkeypatch, files):
    kept = make_rich_book(owner)
    meanwhile(monkeypatch, dump, "_member", lambda: books.delete_book(kept.book))
    assert save_site(archive).missing_files == []
    empty_the_site()
    restore_site(archive)
    assert list(Book.objects.all()) == [book.book]
    assert [path.name for path in files.glob("*/*")] == [Picture.objects.get().file.name[3:]]


def test_a_file_that_was_lost_earlier_is_named_and_stops_nothing(book, archive):
    default_storage.delete(lost := Picture.objects.get().file.name)
    assert save_site(archive).missing_files == [lost]
    empty_the_site()
    assert restore_site(archive).missing_files == [lost]
    assert Book.objects.exists()


def test_a_backup_that_fails_leaves_the_last_one_as_it_was(book, archive, monkeypatch):
    save_site(archive)
    last = archive.read_bytes()
    meanwhile(monkeypatch, tables, "write_table", lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        save_site(archive)
    assert {path: path.read_bytes() for path in archive.parent.iterdir()} == {archive: last}


def test_only_a_backup_is_replaced(book, archive):
    archive.write_text("A novel.")
    for path, cause in [(archive, "not replaced"), (archive.parent, "not replaced"), (archive / "x", "folder")]:
        with pytest.raises(Refused, match=cause):
            save_site(path)
    assert archive.read_text() == "A novel."

    with ZipFile(archive, "w") as output:
        output.writestr("manifest.json", "{}")
        output.getinfo("manifest.json").flag_bits |= 1  # encrypted
    with pytest.raises(Refused, match="not replaced"):
        save_site(archive)


def test_memory_does_not_grow_with_a_table_or_a_file(book, archive):
    size = 40 * 2**20
    columns = ["alignment_id", "source_start", "source_end", "target_start", "target_end", "confidence", "status"]
    rows = ((book.pk, 10**6 + n, 0, 0, 0, 1, "", "[]", "x" * 2000) for n in range(size // 2000))
    insert_rows(Link, [*columns, "flags", "words"], rows)
    Picture.objects.update(file=default_storage.save("large", ContentFile(bytes(size))))

    def peak(work):
        tracemalloc.start()
        try:
            work(archive)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(save_site) < size / 2
    empty_the_site()
    assert peak(restore_site) < size / 2
    assert Picture.objects.get().file.size == size


def test_an_altered_or_missing_byte_is_noticed_or_does_not_matter(book, archive):
    def contents():
        with opened(archive) as (source, manifest):
            return manifest, {name: source.read(name) for name in source.namelist()}

    save_site(archive)
    whole, sound = archive.read_bytes(), contents()
    refused = 0
    for site in (places := range(0, len(whole), 23)):
        archive.write_bytes(whole[:site])
        with pytest.raises(Refused, match="damaged"):
            contents()
        archive.write_bytes(whole[:site] + bytes([whole[site] ^ 0x55]) + whole[site + 1 :])
        try:
            assert contents() == sound
        except Refused as refusal:
            assert "damaged" in str(refusal)
            refused += 1
    assert refused > len(places) / 2


def with_fields(**fields):
    return lambda content: json.dumps(json.loads(content) | fields)


@pytest.mark.parametrize(
    ("member", "change", "cause"),
    [
        ("manifest", lambda content: None, "not an Enface backup"),
        ("manifest", with_fields(format=2), "later Enface"),
        ("manifest", with_fields(tables=5), "damaged"),
        ("manifest", with_fields(tables={}), "damaged.*accounts.user"),
        ("manifest", lambda content: content.replace(b'"folded"', b'"x; DROP TABLE y"'), "other columns"),
        ("tables/library.link", lambda content: content.partition(b"\n")[2], "library.link has 2 rows instead of 3"),
        ("tables/library.link", lambda content: content[:-9], "damaged"),
        ("tables/library.link", lambda content: None, "damaged.*library.link"),
        ("tables/library.book", lambda content: b"[99" + content[1:], "damaged.*IntegrityError"),
        ("files/", lambda content: None, "damaged.*files/"),
    ],
)
def test_a_damaged_archive_leaves_the_site_empty_for_a_sound_one(member, change, cause, book, archive, files):
    save_site(archive)
    sound, before = archive.read_bytes(), every_row()
    empty_the_site()
    rewrite(archive, member, change)
    with pytest.raises(Refused, match=cause):
        restore_site(archive)
    assert not User.objects.exists() and not list(files.glob("*/*"))
    archive.write_bytes(sound)
    restore_site(archive)
    assert every_row() == before


def test_a_files_name_cannot_lead_out_of_the_storage(book, archive, files):
    save_site(archive)
    name = Picture.objects.get().file.name
    empty_the_site()
    rewrite(archive, "tables/library.picture", lambda content: content.replace(name.encode(), b"../escaped"))
    with ZipFile(archive, "a") as output:
        output.writestr("files/../escaped", b"x")
    with pytest.raises(Refused, match="damaged"):
        restore_site(archive)
    assert not (files.parent / "escaped").exists()


def test_files_that_are_in_place_stay_and_a_half_written_one_is_replaced(book, owner, archive, files):
    make_rich_book(owner)
    save_site(archive)
    empty_the_site(keep_files=True)
    whole, cut = files.glob("*/*")
    content, written_at = cut.read_bytes(), whole.stat().st_mtime_ns
    cut.write_bytes(content[:10])
    restore_site(archive)
    assert sorted(files.glob("*/*")) == sorted([whole, cut])
    assert (cut.read_bytes(), whole.stat().st_mtime_ns) == (content, written_at)
