"""Alignments, their links, and the passages to review."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy as _

from alignment.types import Caution
from reader.library.areas import Area, Side
from reader.library.models.books import Book, Edition
from reader.library.packing import PackedRowsField

# A link's place in both texts together: see `reader.reading.locations`.
LOCATION = models.F("source_start") + models.F("target_start")


class Alignment(models.Model):
    """A book's original with one of its translations. It has links from `aligned_at` on."""

    book = models.ForeignKey(Book, models.CASCADE, related_name="alignments")
    source = models.ForeignKey(Edition, models.CASCADE, related_name="alignments_as_source")
    target = models.OneToOneField(Edition, models.CASCADE, related_name="alignment_as_target")
    method = models.CharField(max_length=20, blank=True)
    signature = models.TextField(blank=True)
    cautions = models.JSONField(default=list, blank=True)
    revision = models.PositiveIntegerField(default=0, help_text="Rises with every change to the links.")
    aligned_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.book}: {self.source.language_name} and {self.target.language_name}"

    def get_absolute_url(self) -> str:
        return reverse("library:book", args=[self.book_id], query={"translation": self.pk})

    @property
    def is_imported(self) -> bool:
        """Whether its links came from an imported file. Aligning again would replace them for good."""
        return self.is_ready and not self.method

    @property
    def is_ready(self) -> bool:
        return self.aligned_at is not None

    @property
    def caution_messages(self) -> list[str]:
        return [gettext(Caution(caution).message) for caution in self.cautions]

    def edition(self, side: Side) -> Edition:
        return self.source if side == "source" else self.target

    def reading_url(self, position: int | None = None, side: Side = "source") -> str:
        place = {} if position is None else {side: position}
        return reverse("reading:read", args=[self.book_id], query={"translation": self.pk, **place})


class Memory(models.Model):
    """The engine's serialised `BookCache`. It is large, so it is kept out of the row that every page reads."""

    alignment = models.OneToOneField(Alignment, models.CASCADE, primary_key=True, related_name="memory")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"memory of alignment {self.pk}"


class AreaModel(models.Model):
    """The columns that store an `Area`."""

    source_start = models.PositiveIntegerField()
    source_end = models.PositiveIntegerField()
    target_start = models.PositiveIntegerField()
    target_end = models.PositiveIntegerField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.source_start}–{self.source_end} : {self.target_start}–{self.target_end}"

    @property
    def area(self) -> Area:
        return Area(self.source_start, self.source_end, self.target_start, self.target_end)

    @property
    def source(self) -> range:
        return range(self.source_start, self.source_end)

    @property
    def target(self) -> range:
        return range(self.target_start, self.target_end)

    @property
    def is_pair(self) -> bool:
        return bool(self.source) and bool(self.target)


class Link(AreaModel):
    """Links are in order, begin and end at sentences, and cover both editions exactly once.

    Re-aligning replaces the rows, so nothing may hold a foreign key to one.
    """

    class Status(models.TextChoices):
        AUTOMATIC = "automatic"
        CONFIRMED = "confirmed"
        CORRECTED = "corrected"

    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="links", db_index=False)
    confidence = models.FloatField()
    status = models.CharField(max_length=10, choices=Status, default=Status.AUTOMATIC)
    flags = models.JSONField(default=list, blank=True)
    # Each is None until the words job has found it.
    words = PackedRowsField(null=True, editable=False)
    phrases = PackedRowsField(null=True, editable=False)

    class Meta:
        ordering = ["source_start", "target_start"]
        constraints = [
            models.UniqueConstraint(fields=["alignment", "source_start", "target_start"], name="one_link_a_place")
        ]
        indexes = [
            models.Index(fields=["alignment", "target_start", "source_start"], name="link_by_target"),
            models.Index("alignment", LOCATION, name="link_by_offset"),
            # For finding the long passages with no counterpart without reading every link.
            models.Index(
                fields=["alignment", "target_start"],
                condition=models.Q(target_end=models.F("target_start")),
                name="link_source_only",
            ),
            models.Index(
                fields=["alignment", "source_start"],
                condition=models.Q(source_end=models.F("source_start")),
                name="link_target_only",
            ),
            models.Index(fields=["alignment"], condition=models.Q(phrases__isnull=True), name="link_without_phrases"),
        ]


class Passage(AreaModel):
    """Something to review: neighbouring flagged links, or a pair that a reader reported."""

    class Reason(models.TextChoices):
        DOUBTFUL = "doubtful", _("May be misaligned")
        SOURCE_ONLY = "source_only", _("Not in the translation")
        TARGET_ONLY = "target_only", _("Added by the translator")
        MOVED = "moved", _("Translated in another place")
        UNDECIDED = "undecided", _("Left undecided")
        REPORTED = "reported", _("Reported by a reader")

    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        SKIPPED = "skipped", _("Skipped")
        RESOLVED = "resolved", _("Resolved")

    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="passages", db_index=False)
    reason = models.CharField(max_length=12, choices=Reason)
    harm = models.FloatField(help_text="The expected number of wrongly aligned sentences.")
    is_only_stray = models.BooleanField(default=False, db_default=False, help_text="It ranks below the others.")
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    reporter = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    comment = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["source_start", "target_start", "id"]
        indexes = [
            models.Index(fields=["alignment", "source_start", "target_start"], name="passage_by_place"),
            models.Index(fields=["status", "is_only_stray", "-harm"], name="passage_by_rank"),
        ]
