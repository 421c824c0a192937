"""Each user's bookmarks. A bookmark in the original is shown with every translation."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from reader.accounts.models import User, Visitor
from reader.errors import Refused
from reader.library.access import readable_books
from reader.library.models import Alignment, Sentence
from reader.reading.locations import link_of
from reader.reading.models import Bookmark

MAX_NOTE_LENGTH = 5000


def bookmarks_for(user: Visitor) -> QuerySet[Bookmark]:
    """The user's bookmarks, in books that they may still read."""
    if not user.is_authenticated:
        return Bookmark.objects.none()
    bookmarks = Bookmark.objects.filter(user=user, alignment__book__in=readable_books(user))
    return bookmarks.select_related("alignment", "sentence")


def bookmarks_in(user: Visitor, alignment: Alignment) -> QuerySet[Bookmark]:
    return bookmarks_for(user).filter(sentence__edition__in=[alignment.source_id, alignment.target_id])


def bookmarked_sentences(user: Visitor, alignment: Alignment) -> set[int]:
    if not user.is_authenticated:
        return set()
    bookmarks = Bookmark.objects.filter(user=user.pk, sentence__edition__in=[alignment.source_id, alignment.target_id])
    return set(bookmarks.order_by().values_list("sentence_id", flat=True))


def add_bookmark(user: User, alignment: Alignment, sentence: Sentence) -> Bookmark:
    link_of(alignment, sentence)
    existing = Bookmark.objects.filter(user=user, sentence=sentence).first()
    return existing or Bookmark.objects.create(user=user, alignment=alignment, sentence=sentence)


def note_on(user: User, sentence: Sentence) -> str:
    """A sentence that was joined from two may have two notes."""
    notes = Bookmark.objects.filter(user=user, sentence=sentence).values_list("note", flat=True)
    return "\n".join(filter(None, notes))


@transaction.atomic
def set_note(user: User, alignment: Alignment, sentence: Sentence, note: str) -> None:
    """Bookmarks the sentence, if it is not yet."""
    if len(note) > MAX_NOTE_LENGTH:
        raise Refused(
            "long_note", _("A note can have %(limit)s characters at most.") % {"limit": f"{MAX_NOTE_LENGTH:,}"}
        )
    kept = add_bookmark(user, alignment, sentence)
    Bookmark.objects.filter(user=user, sentence=sentence).exclude(pk=kept.pk).delete()
    Bookmark.objects.filter(pk=kept.pk).update(note=note.replace("\0", "").strip())


def remove_bookmark(user: User, sentence: Sentence) -> None:
    if note_on(user, sentence):
        raise Refused("has_note", _("This bookmark has a note. Clear the note first."))
    Bookmark.objects.filter(user=user, sentence=sentence).delete()
