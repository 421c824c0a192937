"""Saving a word, and reading saved words back with their sentence pairs."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import F, QuerySet
from django.db.models.functions import Substr
from django.utils.translation import gettext as _

from alignment.text.tokens import word_spans
from reader.accounts.models import User
from reader.errors import Refused
from reader.library.areas import SIDES, Area
from reader.library.models import Alignment, Sentence, Side
from reader.library.queries import sentence_at
from reader.library.services.locks import locked
from reader.reading.locations import side_of
from reader.words.buckets import key_of
from reader.words.examples import Example, examples_of
from reader.words.models import MAX_MEANING_LENGTH, MAX_WORD_LENGTH, SavedWord
from reader.words.texts import EditionText

MAX_MARKED_WORDS = 5000  # the latest saved


@dataclass(frozen=True, slots=True)
class Word:
    sentence: Sentence
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.sentence.text[self.start : self.end]

    @property
    def positions(self) -> range:
        return range(self.sentence.position + self.start, self.sentence.position + self.end)


def word_at(alignment: Alignment, side: Side, position: int) -> Word:
    edition = alignment.edition(side)
    if sentence := sentence_at(edition, position):
        for start, end in word_spans(sentence.text, edition.language):
            if start <= position - sentence.position < end:
                return Word(sentence, start, end)
    raise Refused("no_word", _("There is no word at that place in the text."))


def phrase_around(alignment: Alignment, side: Side, word: Word, phrase: range) -> Word:
    """The words of a phrase, as far as they lie in this word's sentence."""
    sentence = word.sentence
    spans = word_spans(sentence.text, alignment.edition(side).language)
    inside = [span for span in spans if sentence.position + span[0] in phrase] or [(word.start, word.end)]
    return Word(sentence, inside[0][0], inside[-1][1])


def saved_at(user: User, alignment: Alignment, word: Word) -> SavedWord | None:
    place = {"sentence": word.sentence, "start": word.start, "end": word.end}
    return SavedWord.objects.filter(user=user, alignment=alignment, **place).first()


def save_word(user: User, alignment: Alignment, side: Side, position: int, *, phrase: bool = False) -> SavedWord:
    """Saves the word, or the phrase, that holds a position. Saving it again changes nothing."""
    # Without the lock, a reviewer could join this sentence to another, which deletes it, before the row is saved.
    with locked(alignment.book_id):
        word = _chosen(alignment, side, position, phrase)
        return saved_at(user, alignment, word) or SavedWord.objects.create(
            user=user, alignment=alignment, sentence=word.sentence, start=word.start, end=word.end
        )


def forget_word(user: User, alignment: Alignment, side: Side, position: int, *, phrase: bool = False) -> None:
    if saved := saved_at(user, alignment, _chosen(alignment, side, position, phrase)):
        saved.delete()


def set_meaning(saved: SavedWord, meaning: str) -> None:
    meaning = " ".join(meaning.replace("\0", "").split())
    if len(meaning) > MAX_MEANING_LENGTH:
        raise Refused("too_long", _("A meaning may have %(limit)s characters at most.") % {"limit": MAX_MEANING_LENGTH})
    SavedWord.objects.filter(pk=saved.pk).update(meaning=meaning)


def _chosen(alignment: Alignment, side: Side, position: int, phrase: bool) -> Word:
    word = word_at(alignment, side, position)
    return (
        phrase_around(alignment, side, word, next(examples_of(alignment, side, [word.positions])).phrase)
        if phrase
        else word
    )


def saved_again(user: User, alignment: Alignment, area: Area) -> dict[Side, list[tuple[int, int]]]:
    """Where any form of the user's saved words, from any book in the same language, stands in an area."""
    saved = SavedWord.objects.filter(user=user, end__lte=F("start") + MAX_WORD_LENGTH)
    text = Substr("sentence__text", F("start") + 1, F("end") - F("start"))
    rows = list(saved.values_list("sentence__edition__language", text)[:MAX_MARKED_WORDS])
    found = {}
    for side in SIDES:
        language, positions = alignment.edition(side).language, area.side(side)
        if keys := {key_of(word, language) for own, word in rows if own == language}:
            content = EditionText(alignment.edition(side), [positions]).text(positions)
            spans = (span for span in word_spans(content, language) if key_of(content[slice(*span)], language) in keys)
            found[side] = [(positions.start + start, positions.start + stop) for start, stop in spans]
    return found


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
