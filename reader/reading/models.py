"""Reading positions and bookmarks. Both refer to sentences, so they survive re-alignment."""

from django.conf import settings
from django.db import models

from reader.library.models import Alignment, Book, Sentence, Side


class Place(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="+")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="%(class)ss")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"sentence {self.sentence_id} of alignment {self.alignment_id}"

    def get_absolute_url(self) -> str:
        return self.alignment.reading_url(self.sentence.position, self.side)

    @property
    def side(self) -> Side:
        return "source" if self.sentence.edition_id == self.alignment.source_id else "target"


class Position(Place):
    book = models.ForeignKey(Book, models.CASCADE, related_name="+")
    progress = models.FloatField(help_text="From 0 to 1, leaving out long passages that only one text has.")
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-updated_at"]
        constraints = [models.UniqueConstraint(fields=["user", "book"], name="one_position_a_book")]

    @property
    def percent(self) -> int:
        return round(100 * self.progress)


class Bookmark(Place):
    """Not unique by sentence: joining two bookmarked sentences in review must not fail."""

    note = models.TextField(blank=True, default="", db_default="")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
