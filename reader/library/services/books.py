"""Adds, changes and deletes books and their translations."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PurePath

from django.db import transaction
from django.utils.translation import gettext as _

import ebooks
from alignment.types import Alignment as Result
from ebooks.document import BookFile, Document
from ebooks.structure.title_page import book_author, book_title
from reader.accounts.models import User
from reader.errors import Refused
from reader.library.folding import fold
from reader.library.models import Alignment, Book, Edition, Job
from reader.library.numbering import read_numberings
from reader.library.queries import latest_job
from reader.library.quotas import require_queue_room, require_storage
from reader.library.services.editions import PreparedEdition, as_name, delete_edition, prepare_edition, save_edition
from reader.library.services.files import all_or_no_files
from reader.library.services.jobs import DEFAULT_METHOD, cancel_job, realign
from reader.library.services.links import swap_links
from reader.library.services.locks import locked


@dataclass(frozen=True, slots=True)
class Upload:
    """An edition that has been read but not stored."""

    document: Document
    files: Sequence[BookFile] = ()


def read_upload(files: Sequence[BookFile], language: str = "") -> Upload:
    try:
        return Upload(ebooks.read_edition(files, language), files)
    except ebooks.BookError as error:
        raise Refused(error.code, str(error)) from error


def create_book(owner: User, original: Upload, translation: Upload, method: str = DEFAULT_METHOD) -> Alignment:
    """Stores a private book and queues its alignment, or stores nothing."""
    with all_or_no_files() as batch:
        editions = [prepare_edition(upload.document, upload.files, batch) for upload in (original, translation)]
        with transaction.atomic():
            alignment = _save_book(owner, original, translation, editions)
            realign(alignment, method)
    return alignment


def create_aligned_book(owner: User, original: Upload, translation: Upload, result: Result) -> Alignment:
    """Stores a private book whose links are already known."""
    with all_or_no_files() as batch:
        editions = [prepare_edition(upload.document, upload.files, batch) for upload in (original, translation)]
        with transaction.atomic():
            alignment = _save_book(owner, original, translation, editions)
            # Storing the links queues a job for the word links.
            require_queue_room(alignment)
            swap_links(alignment, result, read_numberings(alignment), method="")
    return alignment


def add_translation(book: Book, translation: Upload, method: str = DEFAULT_METHOD) -> Alignment:
    with all_or_no_files() as batch:
        prepared = prepare_edition(translation.document, translation.files, batch)
        with locked(book.pk):
            book.refresh_from_db()
            require_storage(book.owner_id, prepared.edition.size)
            alignment = _save_translation(book, book.editions.get(is_original=True), prepared)
            realign(alignment, method)
    return alignment


def update_book(
    book: Book, *, title: str | None = None, author: str | None = None, visibility: str | None = None
) -> None:
    if title is not None and not as_name(title):
        raise Refused("empty_title", _("A book needs a title."))
    if visibility is not None and visibility not in Book.Visibility.values:
        raise Refused(
            "unknown_visibility",
            _("Visibility is one of: %(choices)s.") % {"choices": ", ".join(Book.Visibility.values)},
        )
    with locked(book.pk):
        book.refresh_from_db()
        book.title = book.title if title is None else as_name(title)
        book.author = book.author if author is None else as_name(author)
        book.visibility = visibility or book.visibility
        _save_details(book)


def update_editions(book: Book, *, languages: Mapping[int, str], titles: Mapping[int, str]) -> None:
    """Both mappings are by edition id. The engine uses the languages, so changing one starts a new alignment."""
    with locked(book.pk):
        changed = set()
        for edition in book.editions.all():
            language = languages.get(edition.pk, edition.language)
            if language != edition.language:
                if language not in ebooks.LANGUAGES:
                    raise Refused("unknown_language", _("That language is not known. Give its two-letter code."))
                changed.add(edition.pk)
            edition.language, edition.title = language, as_name(titles.get(edition.pk, edition.title))
            edition.save(update_fields=["language", "title"])
        book.refresh_from_db()
        _save_details(book)
        for alignment in book.alignments.all():
            if changed & {alignment.source_id, alignment.target_id}:
                _restart(alignment)


def update_credits(edition: Edition, *, translator: str, year: int | None) -> None:
    edition.translator, edition.year = as_name(translator), year
    with locked(edition.book_id):
        edition.save(update_fields=["translator", "year"])


def delete_book(book: Book) -> None:
    with locked(book.pk):
        for edition in book.editions.all():
            delete_edition(edition)
        book.delete()


def delete_translation(alignment: Alignment) -> None:
    with locked(alignment.book_id):
        book = Book.objects.get(pk=alignment.book_id)
        if not book.alignments.exclude(pk=alignment.pk).exists():
            raise Refused("only_translation", _("This is the book's only translation. Delete the book instead."))
        for edition in book.editions.filter(pk=alignment.target_id):
            delete_edition(edition)
        book.refresh_from_db()
        _save_details(book)


def _save_book(owner: User, original: Upload, translation: Upload, editions: Sequence[PreparedEdition]) -> Alignment:
    require_storage(owner.pk, sum(prepared.edition.size for prepared in editions))
    titles = [book_title(original.document, translation.document), *(PurePath(f.name).stem for f in original.files)]
    book = Book.objects.create(
        owner=owner,
        title=next(filter(None, map(as_name, titles)), _("Untitled")),
        author=as_name(book_author(original.document, translation.document)),
    )
    source = save_edition(book, editions[0], is_original=True)
    book.cover = editions[0].cover
    return _save_translation(book, source, editions[1])


def _save_translation(book: Book, source: Edition, prepared: PreparedEdition) -> Alignment:
    target = save_edition(book, prepared, is_original=False)
    book.cover = book.cover or prepared.cover
    _save_details(book)
    return Alignment.objects.create(book=book, source=source, target=target)


def _save_details(book: Book) -> None:
    book.folded = fold(" ".join([book.title, book.author, *book.editions.values_list("title", flat=True)]))
    book.save()


def _restart(alignment: Alignment) -> None:
    job = latest_job(alignment)
    # An imported alignment keeps the links that came with it.
    if job is None or (alignment.is_imported and job.state == Job.State.CANCELLED):
        return
    with suppress(Refused):
        cancel_job(job)
    realign(alignment, job.method)
