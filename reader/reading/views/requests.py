"""What the reading views ask of a request, and how they refuse one."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate

from django.http import Http404, HttpRequest, HttpResponse, QueryDict

from reader.errors import Refused
from reader.library.access import readable_alignment
from reader.library.models import Alignment

# Fits every database's integers.
LONGEST_NUMBER = 15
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
    if not (value.isascii() and value.isdigit() and len(value) <= LONGEST_NUMBER):
        raise Refused("not_a_number", f"“{name}” must be a whole number of at most {LONGEST_NUMBER} digits.")
    return int(value)


def ready_alignment(request: HttpRequest, alignment_id: int) -> Alignment:
    alignment = readable_alignment(request.user, alignment_id)
    if not alignment.is_ready:
        raise Http404
    return alignment
