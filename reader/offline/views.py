"""What the service worker and its pages ask of the site."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from reader.offline.packing_list import packing_list, stamp_of
from reader.reading.positions import position_in
from reader.reading.views.requests import ready_alignment


@require_safe
@never_cache
def send_service_worker(request: HttpRequest) -> HttpResponse:
    """It is served from the root, since a worker controls only the addresses under its own."""
    script = settings.STATICFILES_DIRS[0] / "js/offline/worker.js"
    return HttpResponse(script.read_bytes(), content_type="text/javascript; charset=utf-8")


@require_safe
def show_shelf(request: HttpRequest) -> HttpResponse:
    return render(request, "offline/shelf.html")


@require_safe
@never_cache
def send_packing_list(request: HttpRequest, alignment_id: int) -> HttpResponse:
    """Answers 204 if the copy with this `stamp` is up to date."""
    alignment = ready_alignment(request, alignment_id)
    stamp = stamp_of(alignment, request.user)
    if stamp == request.GET.get("stamp"):
        return HttpResponse(status=204)
    position = position_in(request.user, alignment.book)
    place = position.get_absolute_url() if position and position.alignment_id == alignment.pk else None
    return JsonResponse({**packing_list(alignment), "book": alignment.book_id, "stamp": stamp, "place": place})
