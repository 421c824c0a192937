"""Who may see or change what. Other people's things answer 404, as if they did not exist."""

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from reader.accounts.models import Visitor
from reader.library.models import Alignment, Book, Job, Passage, Picture, Sentence, Volume


def listed_books(user: Visitor) -> QuerySet[Book]:
    """What stands in someone's library: an admin's does not fill up with other people's private books."""
    if not user.is_authenticated:
        return Book.objects.filter(visibility=Book.Visibility.PUBLIC)
    return Book.objects.filter(Q(owner=user) | ~Q(visibility=Book.Visibility.PRIVATE))


def readable_books(user: Visitor) -> QuerySet[Book]:
    return Book.objects.all() if user.is_staff else listed_books(user)


def editable_books(user: Visitor) -> QuerySet[Book]:
    """To edit is to review, change, re-align or delete."""
    if not user.is_authenticated:
        return Book.objects.none()
    return Book.objects.all() if user.is_staff else Book.objects.filter(owner=user)


def can_edit(user: Visitor, book: Book) -> bool:
    return user.is_staff or book.owner_id == user.pk


def readable_book(user: Visitor, book_id: int) -> Book:
    return get_object_or_404(readable_books(user), pk=book_id)


def editable_book(user: Visitor, book_id: int) -> Book:
    return get_object_or_404(editable_books(user), pk=book_id)


def readable_alignments(user: Visitor) -> QuerySet[Alignment]:
    return _alignments_of(readable_books(user))


def readable_alignment(user: Visitor, alignment_id: int) -> Alignment:
    return get_object_or_404(readable_alignments(user), pk=alignment_id)


def editable_alignment(user: Visitor, alignment_id: int) -> Alignment:
    return get_object_or_404(_alignments_of(editable_books(user)), pk=alignment_id)


def editable_passages(user: Visitor) -> QuerySet[Passage]:
    return Passage.objects.filter(alignment__book__in=editable_books(user))


def editable_passage(user: Visitor, passage_id: int) -> Passage:
    related = ("alignment__book", "alignment__source", "alignment__target")
    return get_object_or_404(editable_passages(user).select_related(*related), pk=passage_id)


def editable_job(user: Visitor, job_id: int) -> Job:
    jobs = Job.objects.select_related("alignment__book")
    return get_object_or_404(jobs, pk=job_id, alignment__book__in=editable_books(user))


def readable_sentence(user: Visitor, sentence_id: int) -> Sentence:
    sentences = Sentence.objects.select_related("edition")
    return get_object_or_404(sentences, pk=sentence_id, edition__book__in=readable_books(user))


def readable_picture(user: Visitor, picture_id: int) -> Picture:
    return get_object_or_404(Picture, pk=picture_id, edition__book__in=readable_books(user))


def downloadable_volume(user: Visitor, volume_id: int) -> Volume:
    """Sharing a book shares its text, not the files, which may carry a buyer's name."""
    return get_object_or_404(Volume, pk=volume_id, edition__book__in=editable_books(user))


def _alignments_of(books: QuerySet[Book]) -> QuerySet[Alignment]:
    return Alignment.objects.filter(book__in=books).select_related("book", "source", "target")
