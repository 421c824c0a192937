"""People who can sign in, those who are invited to, and recent guesses at their passwords."""

from django.contrib.auth.models import AbstractUser, AnonymousUser
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils import timezone

NOTE_LENGTH = 100
# SQLite would take more, and the site could then not move to PostgreSQL.
FITS_ANY_DATABASE = [MaxValueValidator(2**31 - 1)]


class User(AbstractUser):
    """`is_staff` makes an admin, who may read, review and manage every book."""

    storage_limit = models.PositiveIntegerField(
        null=True,
        blank=True,
        validators=FITS_ANY_DATABASE,
        help_text="In MB. Empty is the site's limit, and 0 is no limit.",
    )
    job_limit = models.PositiveIntegerField(
        null=True,
        blank=True,
        validators=FITS_ANY_DATABASE,
        help_text="Jobs waiting or running. Empty is the site's limit, and 0 is no limit.",
    )


Visitor = User | AnonymousUser


class Invitation(models.Model):
    """Its link is shown once. Only the digest is kept, so a copy of the database makes no account."""

    inviter = models.ForeignKey(User, models.CASCADE, related_name="+")
    note = models.CharField(max_length=NOTE_LENGTH)
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.note


class Guess(models.Model):
    """A try at a password that failed or is still being checked. Both names are keyed digests."""

    account = models.CharField(max_length=64, db_index=True)
    address = models.CharField(max_length=64, db_index=True)
    made_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return f"guess {self.pk}"
