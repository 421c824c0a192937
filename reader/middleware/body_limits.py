"""Refuses a request that is too large by its declared length, before any of its body is read or stored.

Django never reads beyond the declared length, so the declaration can be relied on.
"""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

import ebooks
from reader.middleware import View

MB = 2**20
MAX_FORM_BYTES = 2 * MB
# Two editions, and the form around them.
MAX_UPLOAD_BYTES = 2 * ebooks.MAX_UPLOAD_BYTES + MB


def limit_request_bodies(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        return _refusal(request) or get_response(request)

    return middleware


def _refusal(request: HttpRequest) -> HttpResponse | None:
    declared = request.headers.get("Content-Length", "")
    if not declared and "Transfer-Encoding" in request.headers:
        # Django would take the body for empty, and the answer would blame a missing field.
        return _refuse(request, 411, "length_required", _("The request must state its length in Content-Length."))
    try:
        length = int(declared)
    except ValueError:  # Django then reads nothing.
        return None
    if length <= MAX_FORM_BYTES:
        return None
    if request.content_type != "multipart/form-data":
        return _refuse(
            request,
            413,
            "too_large",
            _("A request without files is limited to %(limit)s MB.") % {"limit": MAX_FORM_BYTES // MB},
        )
    if length > MAX_UPLOAD_BYTES:
        limit = ebooks.MAX_UPLOAD_BYTES // MB
        return _refuse(
            request,
            413,
            "too_large",
            _("The upload is larger than the limit of %(limit)s MB an edition.") % {"limit": limit},
        )
    # The API checks its token before it reads a body. A page's CSRF check reads the body first.
    if not request.user.is_authenticated and not _is_for_api(request):
        return _refuse(request, 403, "signed_out", _("Sign in to upload files."))
    return None


def _refuse(request: HttpRequest, status: int, code: str, message: str) -> HttpResponse:
    if _is_for_api(request):
        return JsonResponse({"error": {"code": code, "message": message}}, status=status)
    return render(request, "refused.html", {"message": message}, status=status)


def _is_for_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")
