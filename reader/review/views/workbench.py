"""The workbench's page, and the requests that its script makes."""

from collections.abc import Callable
from dataclasses import asdict, replace
from functools import wraps

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from reader.accounts.requests import SignedInRequest
from reader.errors import Refused
from reader.library.access import editable_alignment
from reader.library.areas import SIDES
from reader.library.models import Alignment
from reader.library.queries import link_at
from reader.library.services.links import require_links
from reader.review.actions import perform
from reader.review.forms import ActionForm, PlaceForm, QueueForm, SearchForm
from reader.review.services import Editor, get_ready, study_area
from reader.review.services.editor import check_area
from reader.review.workbench import Workbench, find_sentences

CONFLICTS = {"conflict", "superseded", "crosses_reviewed"}


@login_required
@require_safe
@never_cache
def show_workbench(request: SignedInRequest, alignment_id: int) -> HttpResponse:
    alignment = editable_alignment(request.user, alignment_id)
    try:
        state = _workbench(request, alignment).describe(request.user)
    except Refused as refusal:
        messages.warning(request, str(refusal))
        return redirect("review:queue")
    response = render(request, "review/workbench.html", {"state": state})
    get_ready()
    return response


def _for_script(
    view: Callable[[SignedInRequest, Workbench], JsonResponse],
) -> Callable[[SignedInRequest, int], HttpResponse]:
    @wraps(view)
    def wrapped(request: SignedInRequest, alignment_id: int) -> HttpResponse:
        alignment = editable_alignment(request.user, alignment_id)
        try:
            return view(request, _workbench(request, alignment))
        except Refused as refusal:
            return _refuse(refusal)
        finally:
            # The queue may have been served by another process. Afterwards, so as not to slow this request.
            get_ready()

    return login_required(never_cache(wrapped))


@require_safe
@_for_script
def show_state(request: SignedInRequest, workbench: Workbench) -> JsonResponse:
    return JsonResponse({"state": workbench.describe(request.user)})


@require_POST
@_for_script
def act(request: SignedInRequest, workbench: Workbench) -> JsonResponse:
    arguments = ActionForm(request.POST).given()
    editor = Editor(request.user, workbench.alignment, arguments["revision"], workbench.passage)
    try:
        outcome = perform(editor, workbench, arguments["action"], arguments)
    except Refused as refusal:
        return _refuse(refusal, state=workbench.describe(request.user))
    if outcome.workbench is None:
        messages.success(request, f"{outcome.message} That was the last passage in this list.")
        return JsonResponse({"redirect": reverse("review:queue", query=workbench.queue.parameters)})
    return JsonResponse({"state": outcome.workbench.describe(request.user), "message": outcome.message})


@require_safe
@_for_script
def study(request: SignedInRequest, workbench: Workbench) -> JsonResponse:
    try:
        return JsonResponse(asdict(study_area(workbench.alignment, workbench.area)))
    except Refused as refusal:
        # The page asks unbidden, so a passage too long to study is an answer and not an error.
        return JsonResponse({"message": str(refusal)})


@require_safe
@_for_script
def search(request: SignedInRequest, workbench: Workbench) -> JsonResponse:
    given = SearchForm(request.GET).given()
    found = find_sentences(workbench.alignment, given["side"], given.get("words", ""), given["near"])
    return JsonResponse({"sentences": found})


def _workbench(request: SignedInRequest, alignment: Alignment) -> Workbench:
    require_links(alignment)
    place, queue = PlaceForm(request.GET).given(), QueueForm(request.GET).queue()
    passage = alignment.passages.filter(pk=place["passage"]).first() if "passage" in place else None
    links = [link_at(alignment, side, place[side]) for side in SIDES if side in place]
    if stretch := next(filter(None, [*links, passage]), None):
        place.setdefault("area", stretch.area)
    if "area" not in place:
        raise Refused("unknown_passage", "That passage is no longer in the queue. The book may have been re-aligned.")
    check_area(alignment, place["area"])
    workbench = Workbench(alignment, place["area"], queue, passage, queued=place["queued"] or "passage" in place)
    return replace(workbench, **{name: place[name] for name in ("context", "shown") if name in place})


def _refuse(refusal: Refused, **more: object) -> JsonResponse:
    status = 409 if refusal.code in CONFLICTS else 400
    return JsonResponse({"code": refusal.code, "message": str(refusal), **more}, status=status)
