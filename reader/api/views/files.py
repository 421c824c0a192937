"""The pages that export a book and import an aligned one."""

from math import ceil
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from reader.accounts.requests import SignedInRequest
from reader.api.forms import ExportForm, ImportForm
from reader.api.throttles import FilesThrottle
from reader.errors import Refused
from reader.library import access
from reader.library.views.refusals import showing_refusal
from reader.transfer import exporter, importer


@require_safe
def export_book(request: HttpRequest, alignment_id: int) -> HttpResponseBase:
    alignment = access.readable_alignment(request.user, alignment_id)
    form = ExportForm(request.GET)
    for name, errors in form.errors.items():
        messages.error(request, f"{form[name].label}: {errors[0]}")
    if form.is_valid():
        with showing_refusal(request):
            _throttle(request)
            return exporter.download(alignment, form.cleaned_data["format"], form.options())
    return redirect(alignment)


@login_required
def import_book(request: SignedInRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        try:
            return redirect(importer.import_book(request.user, **form.cleaned_data))
        except Refused as refusal:
            form.add_error(None, str(refusal))
    return render(request, "api/import.html", {"form": form}, status=422 if form.errors else 200)


def _throttle(request: HttpRequest) -> None:
    """A public book can be exported without an account, so the page shares the API's limit."""
    throttle: Any = FilesThrottle()  # it needs nothing of a REST framework request that Django's lacks
    if not throttle.allow_request(request, None):
        raise Refused(
            "throttled",
            _("That is many downloads at once. Try again in %(seconds)s s.") % {"seconds": ceil(throttle.wait() or 60)},
        )
