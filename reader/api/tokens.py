"""Creates and looks up API tokens."""

import secrets
from datetime import timedelta
from hashlib import sha256

from django.utils import timezone
from django.utils.translation import gettext as _

from reader.accounts.models import User
from reader.api.models import Token
from reader.errors import Refused
from reader.outages import optional_write

PREFIX = "enface_"
MAX_TOKENS = 50
# Recording every use would turn each read into a write.
USED_AT_UPDATE_INTERVAL = timedelta(minutes=10)


def create_token(user: User, name: str) -> str:
    """Returns the secret, which is not stored and cannot be shown again."""
    if Token.objects.filter(user=user).count() >= MAX_TOKENS:
        raise Refused("too_many_tokens", _("You have %(limit)s tokens. Revoke one first.") % {"limit": MAX_TOKENS})
    secret = PREFIX + secrets.token_hex(24)
    Token.objects.create(user=user, name=name, digest=_digest(secret), ending=secret[-4:])
    return secret


def use_token(secret: str) -> Token | None:
    token = Token.objects.select_related("user").filter(digest=_digest(secret), user__is_active=True).first()
    now = timezone.now()
    if token and (token.used_at is None or now - token.used_at > USED_AT_UPDATE_INTERVAL):
        with optional_write():
            Token.objects.filter(pk=token.pk).update(used_at=now)
    return token


def _digest(secret: str) -> str:
    # A secret of 192 random bits needs no salt and no slow hash.
    return sha256(secret.encode()).hexdigest()
