"""The index behind word cards and glossaries, and readers' saved words. Word links are kept in `Link.words`."""

from django.conf import settings
from django.db import models

from reader.library.models import Alignment, Sentence

MAX_WORD_LENGTH = 100


class Rendering(models.Model):
    """One occurrence of a word, and its counterpart in the other text. Derived from the sure word links."""

    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="renderings", db_index=False)
    side = models.CharField(max_length=6)
    position = models.PositiveIntegerField()
    word = models.TextField()
    stem = models.TextField()
    counterpart = models.TextField()

    class Meta:
        indexes = [
            models.Index(fields=["alignment", "side", "stem"], name="rendering_by_stem"),
            models.Index(fields=["alignment", "side", "position"], name="rendering_by_position"),
        ]

    def __str__(self) -> str:
        return f"{self.word}: {self.counterpart}"

    @property
    def positions(self) -> range:
        return range(self.position, self.position + len(self.word))


class SavedWord(models.Model):
    """Points into a sentence, so its pair and its counterpart follow every correction."""

    SENTENCE_OFFSETS = ("start", "end")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="saved_words", db_index=False)
    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="saved_words")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="saved_words")
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["user", "alignment", "sentence", "start"], name="word_saved_once")
        ]

    def __str__(self) -> str:
        return self.sentence.text[self.start : self.end]
