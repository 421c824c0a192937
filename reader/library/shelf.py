"""Reads for the library and a book's page: books with their translations and jobs."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Max, QuerySet
from django.http import Http404

import ebooks
from reader.library.folding import fold
from reader.library.models import Alignment, Book, Edition, Job

MAX_SEARCH_WORDS = 12


@dataclass(frozen=True, slots=True)
class Translation:
    alignment: Alignment
    job: Job | None  # its latest alignment job; an imported book has none


@dataclass(frozen=True, slots=True)
class ShelvedBook:
    book: Book
    translations: list[Translation]

    @property
    def is_ready(self) -> bool:
        return any(translation.alignment.is_ready for translation in self.translations)

    @property
    def job(self) -> Job | None:
        """The job to show: an active one, or else the last job of a translation that has no links."""
        active = (each.job for each in self.translations if each.job and each.job.is_active)
        stopped = (each.job for each in self.translations if not each.alignment.is_ready)
        return next(active, None) or next(stopped, None)

    @property
    def languages(self) -> str:
        targets = dict.fromkeys(each.alignment.target.language_name for each in self.translations)
        return f"{self.translations[0].alignment.source.language_name} · {', '.join(targets)}"


def search_books(books: QuerySet[Book], words: str = "", language: str = "") -> QuerySet[Book]:
    for word in fold(words).split()[:MAX_SEARCH_WORDS]:
        books = books.filter(folded__contains=word[:100])
    if language:
        books = books.filter(pk__in=Edition.objects.filter(language=fold(language)).values("book"))
    return books


def languages_of(books: QuerySet[Book]) -> list[tuple[str, str]]:
    codes = Edition.objects.filter(book__in=books).order_by().values_list("language", flat=True).distinct()
    return sorted(((code, ebooks.language_name(code)) for code in codes), key=lambda pair: pair[1])


def shelve(books: Iterable[Book]) -> list[ShelvedBook]:
    """Two queries, however many books."""
    shelved = {book.pk: ShelvedBook(book, []) for book in books}
    jobs = {job.alignment_id: job for job in _latest_align_jobs(list(shelved))}
    for alignment in Alignment.objects.filter(book__in=list(shelved)).select_related("source", "target"):
        entry = shelved[alignment.book_id]
        alignment.book = entry.book
        entry.translations.append(Translation(alignment, jobs.get(alignment.pk)))
    # A book without translations was deleted between the queries.
    return [entry for entry in shelved.values() if entry.translations]


def shelve_one(book: Book) -> ShelvedBook:
    for shelved in shelve([book]):
        return shelved
    raise Http404


def _latest_align_jobs(books: list[int]) -> QuerySet[Job]:
    jobs = Job.objects.filter(alignment__book__in=books, kind=Job.Kind.ALIGN)
    return Job.objects.filter(pk__in=jobs.order_by().values("alignment").annotate(latest=Max("pk")).values("latest"))
