import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

import ebooks
from ebooks import BookFile
from reader.library.models import Book, Job, Sentence
from reader.library.services import books
from tests.factories import ENGLISH, FRENCH, UNSURE_BYTES


def file(name, content):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


@pytest.fixture
def upload(owner, client_for, stored_files):
    def post(**fields):
        both = {"original": file("ferry.txt", ENGLISH), "translation": file("bac.txt", FRENCH)}
        return client_for(owner).post(reverse("library:upload"), both | fields)

    return post


def text_of(edition):
    return " ".join(edition.sentences.values_list("text", flat=True))


def test_two_files_make_a_private_book_that_waits_for_its_job(upload, owner):
    response = upload(translation=file("bac.txt", FRENCH.encode("utf-16")))
    alignment = Book.objects.get(owner=owner, visibility="private").alignments.get()
    assert response.url.startswith(alignment.get_absolute_url())
    assert (alignment.source.language, alignment.target.language) == ("en", "fr")
    assert text_of(alignment.target) == FRENCH
    assert (alignment.is_ready, Job.objects.get().state) == (False, "queued")


def test_the_files_come_back_untouched(upload, owner, client_for):
    content = FRENCH.encode("utf-16")
    upload(translation=file("l’été; x=1.txt", content))
    volume = Book.objects.get().alignments.get().target.volumes.get()
    response = client_for(owner).get(volume.get_absolute_url())
    assert response.getvalue() == content
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''l%E2%80%99%C3%A9t%C3%A9%3B%20x%3D1.txt"


def test_volumes_are_read_in_the_order_sent(upload):
    upload(original=[file("b.txt", ENGLISH), file("a.txt", "That was the end of it.")])
    assert text_of(Book.objects.get().alignments.get().source) == f"{ENGLISH} That was the end of it."


def test_pasted_text_stands_for_a_file(upload):
    upload(translation=[], translation_text=FRENCH)
    assert text_of(Book.objects.get().alignments.get().target) == FRENCH


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        (lambda: {"translation": []}, "Choose a file"),
        (lambda: {"translation": file("empty.txt", b"")}, "empty.txt"),
        (lambda: {"translation": file("<i>.epub", b"PK\x03\x04 cut short")}, "&lt;i&gt;.epub"),
        (lambda: {"translation_text": FRENCH}, "both a file and pasted text"),
        (lambda: {"translation_encoding_0": "no-such-encoding"}, "no-such-encoding"),
    ],
)
def test_a_refusal_names_the_cause_and_stores_nothing(upload, stored_files, fields, cause):
    response = upload(**fields())
    assert response.status_code == 422
    assert cause in response.text and "<strong>The translation." in response.text
    assert not Book.objects.exists() and not stored_files()


def test_a_refusal_keeps_pasted_text(upload):
    assert "Nobody waved" in upload(original=[], original_text=ENGLISH, translation=[]).text


def test_the_size_limit_counts_all_volumes_of_a_side(upload, monkeypatch):
    monkeypatch.setattr(ebooks, "MAX_UPLOAD_BYTES", 2 * len(ENGLISH))
    assert upload(original=[file("1.txt", ENGLISH), file("2.txt", ENGLISH)]).status_code == 302
    assert "larger than the limit" in upload(original=[file("1.txt", ENGLISH), file("2.txt", f"{ENGLISH} ")]).text


def test_an_unsure_encoding_is_asked_about_before_anything_is_stored(upload, stored_files):
    response = upload(translation=file("short.txt", UNSURE_BYTES))
    (question,) = response.context["sides"][1].questions
    assert not Book.objects.exists() and not stored_files()
    choice = question.choices[1]
    assert choice.preview in response.text
    upload(translation=file("short.txt", UNSURE_BYTES), **{question.field: choice.encoding})
    assert text_of(Book.objects.get().alignments.get().target) == UNSURE_BYTES.decode(choice.encoding)


def test_a_fault_while_saving_leaves_no_rows_and_no_files(upload, stored_files, monkeypatch):
    monkeypatch.setattr(books, "realign", lambda *arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        upload()
    assert not Book.objects.exists() and not Sentence.objects.exists() and not stored_files()


def test_storage_that_cannot_be_written_is_named_as_the_cause(upload, settings):
    settings.MEDIA_ROOT.write_text("a file where the folder should be")
    assert "could not store the files" in upload().text
    assert not Book.objects.exists()


def test_another_translation_shares_the_original(aligned, owner, client_for):
    client_for(owner).post(reverse("library:add_translation", args=[aligned.book_id]), {"translation_text": FRENCH})
    first, second = aligned.book.alignments.all()
    assert first.source == second.source and text_of(second.target) == FRENCH


def test_a_files_warnings_reach_the_books_page_and_the_api(owner, client_for):
    hidden = b"<html><p>It rained.</p><p hidden>" + b"Copied from our site. " * 60
    sides = [BookFile("<i>.html", hidden)], [BookFile("fr.txt", b"Il pleuvait.")]
    alignment, client = books.create_book(owner, *map(books.read_upload, sides)), client_for(owner)
    assert "&lt;i&gt;.html: it has text that is hidden" in client.get(alignment.get_absolute_url()).text
    [warning] = client.get(f"/api/v1/editions/{alignment.source_id}/").json()["warnings"]
    assert warning.startswith("<i>.html: it has text")
