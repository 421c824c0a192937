"""Requests from the reading page: save the position, set a bookmark, report a pair."""

from datetime import timedelta

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from reader.accounts.models import User
from reader.errors import Refused
from reader.library.models import Alignment, Sentence
from reader.library.services.passages import report_link
from reader.reading.bookmarks import add_bookmark, note_on, remove_bookmark, set_note
from reader.reading.locations import link_of
from reader.reading.positions import position_in, save_late_position, save_position
from reader.reading.views.requests import explains_refusals, number_in, ready_alignment

MAX_AGE_SECONDS = 10 * 365 * 24 * 3600


@require_http_methods(["GET", "POST"])
@never_cache
@explains_refusals
def reading_position(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment, user = ready_alignment(request, alignment_id), _signed_in(request)
    if request.method == "POST":
        sentence = _named_sentence(request, alignment)
        if "age" in request.POST:
            age = timedelta(seconds=min(number_in(request.POST, "age"), MAX_AGE_SECONDS))
            position = save_late_position(user, alignment, sentence, age)
        else:
            position = save_position(user, alignment, sentence)
        return JsonResponse({"sentence": position.sentence_id})
    kept = position_in(user, alignment.book)
    return JsonResponse({"sentence": kept and kept.sentence_id})


@require_http_methods(["GET", "POST"])
@never_cache
@explains_refusals
def set_bookmark(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment, user = ready_alignment(request, alignment_id), _signed_in(request)
    sentence = _named_sentence(request, alignment)
    if request.method == "GET":
        return JsonResponse({"note": note_on(user, sentence)})
    if "remove" in request.POST:
        remove_bookmark(user, sentence)
    elif "note" in request.POST:
        set_note(user, alignment, sentence, request.POST.get("note", ""))
    else:
        add_bookmark(user, alignment, sentence)
    return HttpResponse(status=204)


@require_POST
@explains_refusals
def report_pair(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment = ready_alignment(request, alignment_id)
    link = link_of(alignment, _named_sentence(request, alignment))
    report_link(request.user if request.user.is_authenticated else None, link, request.POST.get("comment", ""))
    return HttpResponse(status=204)


def _signed_in(request: HttpRequest) -> User:
    if not request.user.is_authenticated:
        raise Refused("signed_out", _("Sign in to keep your place and your bookmarks."))
    return request.user


def _named_sentence(request: HttpRequest, alignment: Alignment) -> Sentence:
    fields = request.POST if request.method == "POST" else request.GET
    editions = [alignment.source_id, alignment.target_id]
    for sentence in Sentence.objects.filter(edition__in=editions, pk=number_in(fields, "sentence")).order_by():
        return sentence
    raise Refused(
        "alignment_changed", _("That sentence is not in this book, or was joined to another. Reload the page.")
    )
