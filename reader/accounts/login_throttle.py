"""Limits guesses at passwords.

The count is in the database, so it holds across web processes and restarts. A guess is written down before its
password is checked, so that many sent at the same moment get no further than the same number sent in turn.
"""

from datetime import timedelta
from ipaddress import ip_network
from math import ceil

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from reader.accounts.models import Guess
from reader.middleware.proxies import parse_address

WINDOW = timedelta(minutes=15)
# The tightest limit is on the pair, so that one stranger cannot lock someone else out.
MOST_FOR_PAIR = 5
MOST_FOR_ADDRESS = 30
MOST_FOR_ACCOUNT = 100
TOO_MANY = "too_many_guesses"


def count_guess(request: HttpRequest, username: str) -> None:
    """Raises a ValidationError when it is one too many. A refused guess is not counted, so the wait never grows."""
    guess = _guess(request, username)
    _require_room(guess)
    Guess.objects.filter(made_at__lte=timezone.now() - WINDOW).delete()
    guess.save()
    try:
        _require_room(guess)
    except ValidationError:
        guess.delete()
        raise


def forgive_guesses(request: HttpRequest, username: str) -> None:
    """Only this account's from this address: signing in to one's own must not buy guesses at another."""
    guess = _guess(request, username)
    Guess.objects.filter(account=guess.account, address=guess.address).delete()


def forgive_account(username: str) -> None:
    Guess.objects.filter(account=_digest(username)).delete()


def _require_room(guess: Guess) -> None:
    now = timezone.now()
    others = Guess.objects.filter(made_at__gt=now - WINDOW).exclude(pk=guess.pk).order_by("-made_at")
    account, address = Q(account=guess.account), Q(address=guess.address)
    limits = (account & address, MOST_FOR_PAIR), (address, MOST_FOR_ADDRESS), (account, MOST_FOR_ACCOUNT)
    blocking = [other.made_at for same, most in limits for other in others.filter(same)[most - 1 : most]]
    if blocking:
        seconds = ceil((max(blocking) + WINDOW - now).total_seconds())
        wait = "a minute" if seconds <= 60 else f"{ceil(seconds / 60)} minutes"
        raise ValidationError(f"Too many attempts. Try again in {wait}.", TOO_MANY, {"seconds": seconds})


def _guess(request: HttpRequest, username: str) -> Guess:
    address = parse_address(request.META.get("REMOTE_ADDR", ""))
    # One IPv6 subscriber has a whole /64.
    subscriber = ip_network((address.packed, 64), strict=False) if address and address.version == 6 else address
    return Guess(account=_digest(username), address=_digest(str(subscriber)))


def _digest(name: str) -> str:
    """People type their password into the name field too."""
    return salted_hmac("enface.guess", name.casefold(), algorithm="sha256").hexdigest()
