"""Who may see or change what. Other people's things answer 404, as if they did not exist."""

from functools import lru_cache

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from reader.accounts.models import Visitor
from reader.library.models import Alignment, Book, Guest, Job, Passage, Picture, Volume
from reader.library.sharing import LinkHolder

WITH_EDITIONS = ("book", "source", "target")
MAX_CACHED_USERS = 256


def listed_books(user: Visitor) -> QuerySet[Book]:
    """The books shown in a user's library. Even for an admin, other people's private books are left out."""
    return Book.objects.filter(_listed(user.pk))


def readable_books(user: Visitor) -> QuerySet[Book]:
    return Book.objects.filter(_readable(user.is_staff, user.pk, _codes_of(user)))


def editable_books(user: Visitor) -> QuerySet[Book]:
    """The books that a user may review, change, re-align or delete."""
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
    """With their book and both editions."""
    return _readable_alignments(user.is_staff, user.pk, _codes_of(user)).all()


def readable_alignment(user: Visitor, alignment_id: int) -> Alignment:
    return get_object_or_404(readable_alignments(user), pk=alignment_id)


def editable_alignment(user: Visitor, alignment_id: int) -> Alignment:
    alignments = Alignment.objects.select_related(*WITH_EDITIONS)
    return get_object_or_404(alignments, pk=alignment_id, book__in=editable_books(user))


def editable_passages(user: Visitor) -> QuerySet[Passage]:
    return Passage.objects.filter(alignment__book__in=editable_books(user))


def editable_passage(user: Visitor, passage_id: int) -> Passage:
    related = ("alignment__book", "alignment__source", "alignment__target")
    return get_object_or_404(editable_passages(user).select_related(*related), pk=passage_id)


def editable_job(user: Visitor, job_id: int) -> Job:
    jobs = Job.objects.select_related("alignment__book")
    return get_object_or_404(jobs, pk=job_id, alignment__book__in=editable_books(user))


def readable_picture(user: Visitor, picture_id: int) -> Picture:
    return get_object_or_404(Picture, pk=picture_id, edition__book__in=readable_books(user))


def downloadable_volume(user: Visitor, volume_id: int) -> Volume:
    """Sharing a book shares its text, not the files, which may carry a buyer's name."""
    return get_object_or_404(Volume, pk=volume_id, edition__book__in=editable_books(user))


def _listed(user_id: int | None, path: str = "") -> Q:
    """`path` is the look-up prefix from the filtered model to its book, such as "book__"."""
    if user_id is None:
        return Q((f"{path}visibility", Book.Visibility.PUBLIC))
    is_guest = Q((f"{path}pk__in", Guest.objects.filter(user=user_id).values("book")))
    return Q((f"{path}owner", user_id)) | ~Q((f"{path}visibility", Book.Visibility.PRIVATE)) | is_guest


def _codes_of(user: Visitor) -> tuple[str, ...]:
    return tuple(user.codes) if isinstance(user, LinkHolder) else ()


def _readable(is_admin: bool, user_id: int | None, codes: tuple[str, ...], path: str = "") -> Q:
    return Q() if is_admin else _listed(user_id, path) | Q((f"{path}share_code__in", codes))


@lru_cache(maxsize=MAX_CACHED_USERS)
def _readable_alignments(is_admin: bool, user_id: int | None, codes: tuple[str, ...]) -> QuerySet[Alignment]:
    """Caches the query, which is slow to build, and never its rows: callers must take a copy with `all()`."""
    return Alignment.objects.filter(_readable(is_admin, user_id, codes, "book__")).select_related(*WITH_EDITIONS)
