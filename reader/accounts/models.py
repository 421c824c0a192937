"""Users, invitations and recent sign-in attempts."""

from django.contrib.auth.models import AbstractUser, AnonymousUser
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils import timezone

MAX_NOTE_LENGTH = 100
# PostgreSQL's largest integer. SQLite accepts more, but such data could not be moved to PostgreSQL.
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
    """Only a hash of the link's code is stored, so a copy of the database cannot be used to create an account."""

    inviter = models.ForeignKey(User, models.CASCADE, related_name="+")
    note = models.CharField(max_length=MAX_NOTE_LENGTH)
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    places = models.PositiveSmallIntegerField(default=1, db_default=1, help_text="The accounts that it can still make.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.note


class Guess(models.Model):
    """A sign-in attempt that failed or is still being checked. `account` and `address` are keyed hashes."""

    account = models.CharField(max_length=64, db_index=True)
    address = models.CharField(max_length=64, db_index=True)
    made_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return f"guess {self.pk}"
