"""The workbench's page, and the requests that its script makes."""

from collections.abc import Callable
from dataclasses import asdict, replace
from functools import wraps

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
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
from reader.review.forms import ActionForm, LocationForm, QueueForm, SearchForm
from reader.review.services import Editor, study_area, warm_up_engine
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
    warm_up_engine()
    return response


def _json_view(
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
            # This process may not have served a review page yet. Done last, so as not to slow this request.
            warm_up_engine()

    return login_required(never_cache(wrapped))


@require_safe
@_json_view
def show_state(request: SignedInRequest, workbench: Workbench) -> JsonResponse:
    return JsonResponse({"state": workbench.describe(request.user)})


@require_POST
@_json_view
def act(request: SignedInRequest, workbench: Workbench) -> JsonResponse:
    arguments = ActionForm(request.POST).filled_values()
    editor = Editor(request.user, workbench.alignment, arguments["revision"], workbench.passage)
    try:
        outcome = perform(editor, workbench, arguments["action"], arguments)
    except Refused as refusal:
        return _refuse(refusal, state=workbench.describe(request.user))
    if outcome.workbench is None:
        messages.success(
            request, _("%(outcome)s That was the last passage in this list.") % {"outcome": outcome.message}
        )
        return JsonResponse({"redirect": reverse("review:queue", query=workbench.queue.parameters)})
    return JsonResponse({"state": outcome.workbench.describe(request.user), "message": outcome.message})


@require_safe
@_json_view
def study(request: SignedInRequest, workbench: Workbench) -> JsonResponse:
    try:
        return JsonResponse(asdict(study_area(workbench.alignment, workbench.area)))
    except Refused as refusal:
        # The page sends this request automatically, so a passage that is too long is not an error.
        return JsonResponse({"message": str(refusal)})


@require_safe
@_json_view
def search(request: SignedInRequest, workbench: Workbench) -> JsonResponse:
    values = SearchForm(request.GET).filled_values()
    found = find_sentences(workbench.alignment, values["side"], values.get("words", ""), values["near"])
    return JsonResponse({"sentences": found})


def _workbench(request: SignedInRequest, alignment: Alignment) -> Workbench:
    require_links(alignment)
    location, queue = LocationForm(request.GET).filled_values(), QueueForm(request.GET).queue()
    passage = alignment.passages.filter(pk=location["passage"]).first() if "passage" in location else None
    links = [link_at(alignment, side, location[side]) for side in SIDES if side in location]
    if row := next(filter(None, [*links, passage]), None):
        location.setdefault("area", row.area)
    if "area" not in location:
        raise Refused(
            "unknown_passage", _("That passage is no longer in the queue. The book may have been re-aligned.")
        )
    check_area(alignment, location["area"])
    workbench = Workbench(
        alignment, location["area"], queue, passage, queued=location["queued"] or "passage" in location
    )
    return replace(workbench, **{name: location[name] for name in ("context", "shown") if name in location})


def _refuse(refusal: Refused, **more: object) -> JsonResponse:
    status = 409 if refusal.code in CONFLICTS else 400
    return JsonResponse({"code": refusal.code, "message": str(refusal), **more}, status=status)
