"""Reads and saves each user's reading position in each book."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from reader.accounts.models import User, Visitor
from reader.library.access import readable_books
from reader.library.models import Alignment, Book, Sentence
from reader.reading.locations import link_of, locations_of
from reader.reading.models import Position
from reader.reading.outline import read_outline


def positions_for(user: Visitor) -> QuerySet[Position]:
    """The latest first, in books that the user may still read."""
    if not user.is_authenticated:
        return Position.objects.none()
    positions = Position.objects.filter(user=user, book__in=readable_books(user))
    return positions.select_related("book", "alignment", "sentence")


def position_in(user: Visitor, book: Book) -> Position | None:
    """The saved position, if any. The caller must have checked that the user may read the book."""
    if not user.is_authenticated:
        return None
    return Position.objects.filter(user=user.pk, book=book.pk).select_related("alignment", "sentence").first()


def save_position(user: User, alignment: Alignment, sentence: Sentence) -> Position:
    link = link_of(alignment, sentence)
    progress = read_outline(alignment).gaps.progress(locations_of(link).start)
    position = Position(user=user, book_id=alignment.book_id, alignment=alignment, sentence=sentence, progress=progress)
    changing = ["alignment", "sentence", "progress", "updated_at"]
    Position.objects.bulk_create(
        [position], update_conflicts=True, unique_fields=["user", "book"], update_fields=changing
    )
    return position


@transaction.atomic
def save_late_position(user: User, alignment: Alignment, sentence: Sentence, age: timedelta) -> Position:
    """For a place that was reached offline. It comes with its age, since the device's clock may be wrong."""
    reached_at = timezone.now() - age
    rows = Position.objects.filter(user=user, book=alignment.book_id)
    if newer := rows.filter(updated_at__gt=reached_at).select_for_update().first():
        return newer
    position = save_position(user, alignment, sentence)
    rows.update(updated_at=reached_at)
    return position
