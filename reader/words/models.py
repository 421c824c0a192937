"""The index behind word cards and glossaries, and readers' saved words. Word links are kept in `Link.words`."""

from django.conf import settings
from django.db import models

from reader.library.models import Alignment, Sentence

MAX_WORD_LENGTH = 100
MAX_MEANING_LENGTH = 300


class IndexBucket(models.Model):
    """A part of the index of one text's words: see `buckets`. It is derived from the texts and the word links."""

    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="index_buckets", db_index=False)
    side = models.CharField(max_length=6)
    number = models.PositiveSmallIntegerField()
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["alignment", "side", "number"], name="one_bucket_a_number")]

    def __str__(self) -> str:
        return f"{self.side} words of alignment {self.alignment_id}, part {self.number}"


class SavedWord(models.Model):
    """A word or a phrase. It points into a sentence, so its pair and its counterpart follow every correction."""

    SENTENCE_OFFSETS = ("start", "end")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="saved_words", db_index=False)
    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="saved_words")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="saved_words")
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    meaning = models.CharField(max_length=MAX_MEANING_LENGTH, blank=True)  # in the reader's own words
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["user", "alignment", "sentence", "start", "end"], name="words_saved_once")
        ]

    def __str__(self) -> str:
        return self.sentence.text[self.start : self.end]
