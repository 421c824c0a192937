"""Turns every exception into the API's error response."""

import logging
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import RequestDataTooBig, SuspiciousOperation, TooManyFieldsSent, TooManyFilesSent
from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from reader import outages
from reader.errors import Refused

logger = logging.getLogger(__name__)

NOT_FOUND = "There is no such thing, or it is not yours to see."
# Any other refusal is 422: the request was understood, and its content cannot be used.
REFUSAL_STATUSES = {
    "deleted": 404,
    "no_position": 404,
    "already_running": 409,
    "conflict": 409,
    "crosses_reviewed": 409,
    "superseded": 409,
    "unchanged": 409,
    "not_ready": 409,
    "not_retriable": 409,
    "not_running": 409,
    "only_translation": 409,
    "job_limit": 409,
    "storage_limit": 413,
    "too_large": 413,
    **outages.STATUSES,
}


class ProblemSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="Stable; for programs.")
    message = serializers.CharField(help_text="Names the cause; for people.")
    details = serializers.DictField(
        child=serializers.CharField(), required=False, help_text="With the code `invalid`: what is wrong, by field."
    )


class ErrorSerializer(serializers.Serializer[Any]):
    error = ProblemSerializer()


def handle_exception(error: Exception, context: dict[str, Any]) -> Response:
    if outage := outages.as_outage(error):
        logger.error("The API failed on %r: %s", context["request"].path, error)
        error = outage
    if isinstance(error, Refused):
        return Response(_body(error.code, str(error)), REFUSAL_STATUSES.get(error.code, 422))
    if isinstance(error, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return Response(_body("too_large", "The request is too large, or has too many fields or files."), 413)
    if isinstance(error, Http404):
        error = exceptions.NotFound(NOT_FOUND)
    elif isinstance(error, RecursionError | SuspiciousOperation):
        error = exceptions.ParseError()
    response = exception_handler(error, context)
    if response is None or not isinstance(error, exceptions.APIException):
        logger.error("The API failed on %r", context["request"].path, exc_info=error)
        return Response(_body("server_error", "The server failed. Its log has the cause."), 500)
    if isinstance(error, exceptions.ValidationError):
        details = dict(_flatten(error.detail, ""))
        message = " ".join(f"{name}: {problem}" if name else problem for name, problem in details.items())
        response.data = _body("invalid", message, details=details)
    else:
        response.data = _body(error.default_code, str(error.detail))
    return response


@csrf_exempt
def unknown_route(request: HttpRequest) -> JsonResponse:
    message = "There is no such route. Every route ends with a slash; /api/v1/docs/ lists them."
    return JsonResponse(_body("not_found", message), status=404)


def _body(code: str, message: str, **more: object) -> dict[str, object]:
    return {"error": {"code": code, "message": _encodable(message), **more}}


def _flatten(detail: object, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _flatten(inner, path if name == "non_field_errors" else f"{path}.{name}".lstrip("."))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else f"{path}.{index}")
    else:
        yield path, _encodable(str(detail))


def _encodable(text: str) -> str:
    """Messages quote what was sent, and JSON can carry half a surrogate pair."""
    return text.encode(errors="replace").decode()
