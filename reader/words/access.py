"""A user sees only their own saved words, and only those from books that they may still read."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from reader.accounts.models import User
from reader.library.access import readable_books
from reader.words.models import SavedWord


def own_saved_words(user: User) -> QuerySet[SavedWord]:
    return SavedWord.objects.filter(user=user, alignment__book__in=readable_books(user))


def own_saved_word(user: User, saved_word_id: int) -> SavedWord:
    return get_object_or_404(own_saved_words(user), pk=saved_word_id)
