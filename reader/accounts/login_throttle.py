"""Limits failed sign-in attempts.

The count is in the database, so it holds across web processes and restarts. An attempt is recorded before its
password is checked, so parallel requests cannot get past the limit.
"""

from datetime import timedelta
from ipaddress import ip_network
from math import ceil

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import ngettext

from reader.accounts.models import Guess
from reader.middleware.proxies import parse_address

WINDOW = timedelta(minutes=15)
# A client is one account at one address. Its limit is the lowest, so one attacker cannot lock the owner out.
MAX_PER_CLIENT = 5
MAX_PER_ADDRESS = 30
MAX_PER_ACCOUNT = 100
TOO_MANY = "too_many_guesses"


def record_attempt(request: HttpRequest, username: str) -> None:
    """Raises a ValidationError over the limit. A refused attempt is not recorded, so it does not extend the wait."""
    guess = _make_guess(request, username)
    _check_limits(guess)
    Guess.objects.filter(made_at__lte=timezone.now() - WINDOW).delete()
    guess.save()
    try:
        _check_limits(guess)
    except ValidationError:
        guess.delete()
        raise


def clear_attempts(request: HttpRequest, username: str) -> None:
    """Clears only this account's attempts from this address, so that signing in does not reset the other limits."""
    guess = _make_guess(request, username)
    Guess.objects.filter(account=guess.account, address=guess.address).delete()


def clear_account_attempts(username: str) -> None:
    Guess.objects.filter(account=_digest(username)).delete()


def _check_limits(guess: Guess) -> None:
    now = timezone.now()
    others = Guess.objects.filter(made_at__gt=now - WINDOW).exclude(pk=guess.pk).order_by("-made_at")
    account, address = Q(account=guess.account), Q(address=guess.address)
    limits = (account & address, MAX_PER_CLIENT), (address, MAX_PER_ADDRESS), (account, MAX_PER_ACCOUNT)
    blocking = [other.made_at for same, limit in limits for other in others.filter(same)[limit - 1 : limit]]
    if blocking:
        seconds = ceil((max(blocking) + WINDOW - now).total_seconds())
        minutes = ceil(seconds / 60)
        message = ngettext(
            "Too many attempts. Try again in a minute.", "Too many attempts. Try again in %(minutes)s minutes.", minutes
        )
        raise ValidationError(message, TOO_MANY, {"seconds": seconds, "minutes": minutes})


def _make_guess(request: HttpRequest, username: str) -> Guess:
    address = parse_address(request.META.get("REMOTE_ADDR", ""))
    # One IPv6 subscriber has a whole /64.
    subscriber = ip_network((address.packed, 64), strict=False) if address and address.version == 6 else address
    return Guess(account=_digest(username), address=_digest(str(subscriber)))


def _digest(name: str) -> str:
    """Names are stored hashed, because people sometimes type their password into the name field."""
    return salted_hmac("enface.guess", name.casefold(), algorithm="sha256").hexdigest()
