"""Helpers for the reading views: parsing parameters, and turning refusals into responses."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.access import readable_alignment
from reader.library.models import Alignment

# A number of this many digits fits a 64-bit integer, which every database accepts.
MAX_DIGITS = 15
STATUSES = {"alignment_changed": 409, "signed_out": 403}

View = Callable[Concatenate[HttpRequest, ...], HttpResponse]


def explains_refusals(view: View) -> View:
    """Answers a refusal with its cause as plain text, which the page's scripts show as it is."""

    @wraps(view)
    def explaining(request: HttpRequest, /, *arguments: object, **named: object) -> HttpResponse:
        try:
            return view(request, *arguments, **named)
        except Refused as refusal:
            status = STATUSES.get(refusal.code, 400)
            return HttpResponse(str(refusal), status=status, content_type="text/plain; charset=utf-8")

    return explaining


def number_in(fields: QueryDict, name: str) -> int:
    value = fields.get(name, "")
    if not (value.isascii() and value.isdigit() and len(value) <= MAX_DIGITS):
        raise Refused(
            "not_a_number",
            _("“%(name)s” must be a whole number of at most %(limit)s digits.") % {"name": name, "limit": MAX_DIGITS},
        )
    return int(value)


def ready_alignment(request: HttpRequest, alignment_id: int) -> Alignment:
    alignment = readable_alignment(request.user, alignment_id)
    if not alignment.is_ready:
        raise Http404
    return alignment
