"""Invitations: links that create a stated number of accounts."""

import secrets
from datetime import timedelta
from hashlib import sha256

from django.db import IntegrityError, transaction
from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from reader.accounts.models import Invitation, User
from reader.errors import Refused

DEFAULT_DAYS, MAX_DAYS = 7, 90
MAX_PLACES = 500


def invite(inviter: User, note: str, places: int = 1, days: int = DEFAULT_DAYS) -> str:
    """Returns the link's path. Only its hash is stored, so it cannot be shown again."""
    now, code = timezone.now(), secrets.token_hex(20)
    Invitation.objects.filter(expires_at__lte=now).delete()
    Invitation.objects.create(
        inviter=inviter, note=note, digest=_digest(code), expires_at=now + timedelta(days=days), places=places
    )
    return reverse("accounts:join", args=[code])


def open_invitations() -> QuerySet[Invitation]:
    """Invitations that have not expired, and whose inviter is still an active admin."""
    return Invitation.objects.filter(expires_at__gt=timezone.now(), inviter__is_staff=True, inviter__is_active=True)


def find_invitation(code: str) -> Invitation | None:
    return open_invitations().filter(digest=_digest(code)).first()


def admit(new_user: User, invitation: Invitation | None) -> None:
    """Saves the account and takes one of the invitation's places, in one transaction."""
    try:
        with transaction.atomic():
            if invitation:
                _take_place(invitation)
            new_user.save()
    except IntegrityError as error:
        raise Refused("name_taken", _("Someone has just taken that name. Choose another.")) from error


def _take_place(invitation: Invitation) -> None:
    row = Invitation.objects.filter(pk=invitation.pk)
    if not row.filter(places__gt=0).update(places=F("places") - 1):
        raise Refused("invitation_used", _("This invitation has just been used or withdrawn."))
    row.filter(places=0).delete()


def _digest(code: str) -> str:
    return sha256(code.encode()).hexdigest()
