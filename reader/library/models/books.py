"""A work, its language versions and their files."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

import ebooks

NAME_LENGTH = 300
COVER_COLOURS = 6


class Book(models.Model):
    class Visibility(models.TextChoices):
        PRIVATE = "private", _("Only me")
        SITE = "site", _("Everyone with an account here")
        PUBLIC = "public", _("Anyone who can reach this site")

    # Books hold years of corrections, so deleting an account must not delete its books by cascade.
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="books")
    title = models.CharField(max_length=NAME_LENGTH)
    author = models.CharField(max_length=NAME_LENGTH, blank=True)
    visibility = models.CharField(max_length=10, choices=Visibility, default=Visibility.PRIVATE)
    cover = models.ForeignKey("Picture", models.SET_NULL, null=True, blank=True, related_name="+")
    folded = models.TextField(editable=False, help_text="Titles and author, as search compares them.")
    created_at = models.DateTimeField(auto_now_add=True)
    share_code = models.CharField(max_length=40, editable=False, db_index=True, default="", db_default="")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("library:book", args=[self.pk])

    @property
    def cover_colour(self) -> int:
        """The number of the colour that a cover without a picture gets."""
        return self.pk % COVER_COLOURS


class Guest(models.Model):
    """An account that has opened a book's unlisted link. It may read the book until the link is withdrawn."""

    book = models.ForeignKey(Book, models.CASCADE, related_name="guests")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "book"], name="one_guest_a_book")]

    def __str__(self) -> str:
        return f"user {self.user_id} in book {self.book_id}"


class Edition(models.Model):
    book = models.ForeignKey(Book, models.CASCADE, related_name="editions")
    is_original = models.BooleanField()
    title = models.CharField(max_length=NAME_LENGTH, blank=True)
    language = models.CharField(max_length=12)
    length = models.PositiveIntegerField(help_text="The position after its last sentence.")
    size = models.PositiveBigIntegerField(default=0, help_text="The bytes that count against its owner's limit.")
    translator = models.CharField(max_length=NAME_LENGTH, blank=True, default="", db_default="")
    year = models.PositiveSmallIntegerField(null=True, blank=True)
    is_reordered = models.BooleanField(
        default=False, db_default=False, help_text="Its parts were put in the original's order."
    )
    warnings = models.JSONField(default=list, blank=True, help_text="What may have been read wrongly from its files.")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["book"], condition=models.Q(is_original=True), name="one_original_a_book")
        ]

    def __str__(self) -> str:
        return f"{self.title} ({self.language_name})" if self.title else self.language_name

    @property
    def label(self) -> str:
        """Tells two translations into one language apart."""
        credits = ", ".join(str(each) for each in (self.translator, self.year) if each)
        return f"{self.language_name}: {credits or self.title}" if credits or self.title else self.language_name

    @property
    def direction(self) -> str:
        return ebooks.direction_of(self.language)

    @property
    def language_name(self) -> str:
        return ebooks.language_name(self.language)


class Volume(models.Model):
    """An uploaded file, untouched."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="volumes")
    name = models.CharField(max_length=NAME_LENGTH)
    file = models.FileField()
    size = models.PositiveBigIntegerField()
    format = models.CharField(max_length=20, blank=True)
    encoding = models.CharField(max_length=40, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("library:volume", args=[self.pk])


class Picture(models.Model):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="pictures")
    key = models.TextField(blank=True, help_text="The key of the image blocks that show it; empty for a cover.")
    file = models.FileField()
    size = models.PositiveBigIntegerField()
    media_type = models.CharField(max_length=40)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()

    def __str__(self) -> str:
        return self.key or "cover"

    def get_absolute_url(self) -> str:
        return reverse("library:picture", args=[self.pk])


class LooseFile(models.Model):
    """A stored file that belongs to no book, because its upload or deletion is not finished."""

    name = models.CharField(max_length=100, db_index=True)
    since = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
