"""Saving a word, and reading saved words back with their sentence pairs."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import QuerySet

from alignment.text.tokens import word_spans
from reader.accounts.models import User
from reader.errors import Refused
from reader.library.models import Alignment, Sentence, Side
from reader.library.queries import sentence_at
from reader.library.services.locks import locked
from reader.reading.locations import side_of
from reader.words.examples import Example, examples_of
from reader.words.models import SavedWord


@dataclass(frozen=True, slots=True)
class Word:
    sentence: Sentence
    start: int
    end: int

    @property
    def positions(self) -> range:
        return range(self.sentence.position + self.start, self.sentence.position + self.end)


def word_at(alignment: Alignment, side: Side, position: int) -> Word:
    edition = alignment.edition(side)
    if sentence := sentence_at(edition, position):
        for start, end in word_spans(sentence.text, edition.language):
            if start <= position - sentence.position < end:
                return Word(sentence, start, end)
    raise Refused("no_word", "There is no word at that place in the text.")


def saved_at(user: User, alignment: Alignment, word: Word) -> SavedWord | None:
    return SavedWord.objects.filter(user=user, alignment=alignment, sentence=word.sentence, start=word.start).first()


def save_word(user: User, alignment: Alignment, side: Side, position: int) -> SavedWord:
    """Saves the word that holds a position. Saving it again changes nothing."""
    # Without the lock, a reviewer could join this sentence to another, which deletes it, before the row is saved.
    with locked(alignment.book_id):
        word = word_at(alignment, side, position)
        return saved_at(user, alignment, word) or SavedWord.objects.create(
            user=user, alignment=alignment, sentence=word.sentence, start=word.start, end=word.end
        )


def forget_word(user: User, alignment: Alignment, side: Side, position: int) -> None:
    if saved := saved_at(user, alignment, word_at(alignment, side, position)):
        saved.delete()


def with_examples(saved: QuerySet[SavedWord]) -> list[tuple[SavedWord, Example]]:
    rows = list(saved.select_related("sentence", "alignment__book", "alignment__source", "alignment__target"))
    groups: dict[tuple[Alignment, Side], list[SavedWord]] = defaultdict(list)
    for row in rows:
        groups[row.alignment, side_of(row.alignment, row.sentence)].append(row)
    examples: dict[SavedWord, Example] = {}
    for (alignment, side), group in groups.items():
        words = [Word(row.sentence, row.start, row.end).positions for row in group]
        examples.update(zip(group, examples_of(alignment, side, words), strict=True))
    return [(row, examples[row]) for row in rows]
