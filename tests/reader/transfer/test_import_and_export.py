"""Exports from stored rows, and the export and import pages."""

import json
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from alignment import types as engine
from ebooks.exports import FORMATS
from reader.errors import Refused
from reader.library.models import Book
from reader.library.services import books
from reader.review import services
from reader.transfer import exporter
from tests import factories
from tests.ebooks.exports import books as samples
from tests.reader.api.world import TABLE, upload


def download(client, alignment, **query):
    return client.get(f"/translations/{alignment.pk}/export/", query)


@pytest.fixture
def illustrated(owner, monkeypatch):
    """The book as it was read from files, and its stored alignment."""
    monkeypatch.setattr(samples, "AWKWARD", samples.AWKWARD_CLEANED)
    book = samples.story()
    links = tuple(engine.Link(x.source, x.target, x.confidence, tuple(map(engine.Flag, x.flags))) for x in book.links)
    uploads = books.Upload(replace(book.source, cover=samples.picture())), books.Upload(book.target)
    stored = books.create_aligned_book(owner, *uploads, engine.Alignment(links, signature="test"))
    return replace(book, cover=samples.picture(), links=[replace(x, status="automatic") for x in book.links]), stored


def test_the_site_writes_what_the_command_line_would(illustrated, client_for, owner):
    book, stored = illustrated
    for name, format_ in FORMATS.items():
        response = download(client_for(owner), stored, format=name)
        assert response.streaming and response["Content-Type"].startswith(format_.media_type)
        found, expected = response.getvalue(), samples.written(book, name)
        if name == "epub":  # its package holds the time of writing
            found, expected = (samples.unzipped(each) | {"book/package.opf": ""} for each in (found, expected))
        assert found == expected, name


def test_a_picture_that_has_gone_from_the_disk_does_not_break_the_export(illustrated, client_for, owner):
    _, stored = illustrated
    for picture in stored.source.pictures.all():
        picture.file.storage.delete(picture.file.name)
    files = samples.unzipped(download(client_for(owner), stored, format="epub").getvalue())
    assert not any(name.endswith(".png") for name in files)
    assert b"A map" in files["book/chapter-3.xhtml"]


def test_an_edit_in_the_middle_of_an_export_is_wholly_in_it(aligned, owner, monkeypatch):
    load_edition, edits = exporter._load_edition, []

    def load_then_edit(edition):
        loaded = load_edition(edition)
        if not edits:
            editor, position = services.Editor(owner, aligned), aligned.source.sentences.all()[1].position
            edits.append(services.split_sentence(editor, "source", position, 10))
        return loaded

    monkeypatch.setattr(exporter, "_load_edition", load_then_edit)
    link = json.loads(samples.written(exporter.load_aligned_book(aligned), "json"))["links"][1]
    assert link["source"] == ["The ferry", "left at six.", "Nobody waved."]


def test_a_book_deleted_during_its_export_is_refused(aligned):
    books.delete_book(Book.objects.get())
    with pytest.raises(Refused, match="deleted"):
        exporter.load_aligned_book(aligned)


@pytest.mark.parametrize(
    ("title", "header"),
    [
        ('A "b"; c/../d', 'filename="a-b-cd.en-fr.tmx"'),
        ("Été", "filename*=utf-8''%C3%A9t%C3%A9.en-fr.tmx"),
        ("???", 'filename="book.en-fr.tmx"'),
    ],
)
def test_the_title_makes_a_harmless_file_name(title, header, client_for, owner):
    response = download(client_for(owner), factories.make_story(owner, title=title), format="tmx")
    assert response["Content-Disposition"] == f"attachment; {header}"


@pytest.mark.parametrize(
    ("visibility", "statuses"), [("private", [404, 404]), ("site", [200, 404]), ("public", [200, 200])]
)
def test_whoever_can_read_a_book_can_export_it(visibility, statuses, client_for, owner, colleague, outsider):
    alignment = factories.make_story(owner, visibility=visibility)
    assert [
        download(client_for(each), alignment, format="csv").status_code for each in (colleague, outsider)
    ] == statuses


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("format=pdf", "Format: Select a valid choice"),
        ("format=tmx&min_confidence=90", "Least confidence: Ensure"),
        ("format=ladder&reviewed_only=on", "holds the whole book"),
    ],
)
def test_a_bad_choice_is_explained_on_the_books_page(query, cause, client_for, owner, aligned):
    assert cause in client_for(owner).get(f"/translations/{aligned.pk}/export/?{query}", follow=True).text


def test_a_refused_import_says_why_and_stores_nothing(client_for, owner, outsider):
    response = client_for(owner).post("/books/import/", {"file": upload("pairs.tsv", TABLE + "Prose.\n")})
    assert (response.status_code, "line 4 has too few columns" in response.text) == (422, True)
    assert client_for(outsider).post("/books/import/", {"file": upload("pairs.tsv", TABLE)}).status_code == 302
    assert not Book.objects.exists()


@pytest.mark.browser
def test_a_book_is_exported_and_imported_again(open_page, owner, aligned, tmp_path):
    page = open_page(owner)
    page.goto(aligned.get_absolute_url())
    page.get_by_label("Layout of the EPUB").select_option("side-by-side")
    with page.expect_download() as epub:
        page.get_by_role("button", name="Download EPUB").click()
    assert b"<table" in samples.unzipped(epub.value.path().read_bytes())["book/chapter-1.xhtml"]

    page.get_by_text("For spreadsheets").click()
    page.get_by_label("Sentences with no counterpart").select_option("true")
    with page.expect_download() as tmx:
        page.get_by_role("button", name="Download data").click()
    tmx.value.save_as(path := tmp_path / tmx.value.suggested_filename)

    page.goto("/books/import/")
    page.get_by_label("File").set_input_files(path)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("The Ferry")
    imported = Book.objects.exclude(pk=aligned.book_id).get()
    assert factories.shapes_of(imported.alignments.get()) == factories.shapes_of(aligned)
