"""Each user's place in each book."""

from django.db.models import QuerySet

from reader.accounts.models import User, Visitor
from reader.library.access import readable_books
from reader.library.models import Alignment, Book, Sentence
from reader.reading.models import Position
from reader.reading.offsets import link_of, offsets_of
from reader.reading.outline import read_outline


def positions_for(user: Visitor) -> QuerySet[Position]:
    """The latest first, in books that the user may still read."""
    if not user.is_authenticated:
        return Position.objects.none()
    positions = Position.objects.filter(user=user, book__in=readable_books(user))
    return positions.select_related("book", "alignment", "sentence")


def position_in(user: Visitor, book: Book) -> Position | None:
    return positions_for(user).filter(book=book).first()


def save_position(user: User, alignment: Alignment, sentence: Sentence) -> Position:
    link = link_of(alignment, sentence)
    progress = read_outline(alignment).gaps.progress(offsets_of(link).start)
    place = {"alignment": alignment, "sentence": sentence, "progress": progress}
    return Position.objects.update_or_create(user=user, book_id=alignment.book_id, defaults=place)[0]
