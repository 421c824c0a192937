"""Unlisted links, each of which opens one book for reading."""

import re
import secrets
from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from django.http import HttpRequest, HttpResponse

from reader.accounts.models import User
from reader.library.models import Book, Guest
from reader.middleware import View

COOKIE = "enface_shared"
CODE = re.compile("[0-9a-f]{40}")
MAX_CODES = 50  # which fit in one cookie


class LinkHolder(AnonymousUser):
    """A visitor without an account, whose browser keeps the codes of the links that it has opened."""

    def __init__(self, codes: Sequence[str]) -> None:
        self.codes = codes


def share(book: Book) -> None:
    """A book that has a link keeps it."""
    Book.objects.filter(pk=book.pk, share_code="").update(share_code=secrets.token_hex(20))


@transaction.atomic
def withdraw(book: Book) -> None:
    Book.objects.filter(pk=book.pk).update(share_code="")
    book.guests.all().delete()


@transaction.atomic
def admit(user: User, codes: Sequence[str]) -> None:
    # The lock keeps a withdrawal from coming between finding the book and adding its guest.
    books = Book.objects.filter(share_code__in=codes).exclude(owner=user).select_for_update()
    Guest.objects.bulk_create([Guest(book=book, user=user) for book in books], ignore_conflicts=True)


def remember_code(request: HttpRequest, response: HttpResponse, code: str) -> None:
    codes = list(dict.fromkeys([code, *_codes_in(request)]))[:MAX_CODES]
    response.set_cookie(
        COOKIE,
        ".".join(codes),
        max_age=settings.SESSION_COOKIE_AGE,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


def admit_at_sign_in(request: HttpRequest, user: User, **_: Any) -> None:
    """Someone who signs in to save a word must still be able to read the book."""
    if codes := _codes_in(request):
        admit(user, codes)


def recognise_link_holders(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        if (codes := _codes_in(request)) and not request.user.is_authenticated:
            request.user = LinkHolder(codes)
        return get_response(request)

    return middleware


def _codes_in(request: HttpRequest) -> list[str]:
    return CODE.findall(request.COOKIES.get(COOKIE, ""))[:MAX_CODES]
