"""Recognises errors caused by a full disk or an unreachable database, and tells the user the cause."""

import errno
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _
from django.views.defaults import bad_request, server_error

from reader.errors import Refused

DISK_FULL = "storage_failed"
DATABASE_DOWN = "unavailable"
MESSAGES = {
    DISK_FULL: _("The server’s disk is full. Try again when its admin has made room."),
    DATABASE_DOWN: _("The database does not answer. Try again in a moment."),
}
STATUSES = {DISK_FULL: 507, DATABASE_DOWN: 503}
MIN_FREE_BYTES = 64 * 1024
POSTGRESQL_DISK_FULL = "53100"
# Classes of SQLSTATE: connection lost, deadlock, out of resources, shutting down.
POSTGRESQL_TRANSIENT = ("08", "40", "53", "57")
SQLITE_TRANSIENT = ("SQLITE_BUSY", "SQLITE_IOERR", "SQLITE_CANTOPEN")


def disk_is_full() -> bool:
    return shutil.disk_usage(settings.DATA_DIR).free < MIN_FREE_BYTES


def outage(code: str) -> Refused:
    return Refused(code, str(MESSAGES[code]))


def as_outage(error: BaseException | None) -> Refused | None:
    code = _code_of(error)
    return outage(code) if code else None


@contextmanager
def optional_write() -> Iterator[None]:
    """For bookkeeping during a read, such as when a token was last used. A full disk must not stop the read."""
    try:
        yield
    except Exception as error:
        if not _outage_behind(error):
            raise


def show_bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django's `handler400`. Django counts a session that could not be saved as a bad request."""
    cause = _outage_behind(exception)
    return show_outage(request, cause) if cause else bad_request(request, exception)


def show_server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`, which also handles errors raised in middleware."""
    cause = as_outage(sys.exception())
    return show_outage(request, cause) if cause else server_error(request)


def _outage_behind(error: BaseException | None) -> Refused | None:
    return (as_outage(error) or _outage_behind(error.__context__)) if error else None


def show_outage(request: HttpRequest, cause: Refused) -> HttpResponse:
    status = STATUSES[cause.code]
    if request.path.startswith("/api/"):
        return JsonResponse({"error": {"code": cause.code, "message": str(cause)}}, status=status)
    if "text/html" in request.headers.get("Accept", ""):
        return HttpResponse(render_to_string("500.html", {"cause": str(cause)}), status=status)
    # The pages' scripts show plain text as it is.
    return HttpResponse(str(cause), status=status, content_type="text/plain; charset=utf-8")


def _code_of(error: BaseException | None) -> str | None:
    if isinstance(error, OSError):
        return DISK_FULL if error.errno in (errno.ENOSPC, errno.EDQUOT) else None
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    if name := getattr(error.__cause__, "sqlite_errorname", ""):
        # SQLite reports some failed writes, such as to its shared-memory file, as generic I/O errors.
        if name == "SQLITE_FULL" or (name.startswith(SQLITE_TRANSIENT) and disk_is_full()):
            return DISK_FULL
        return DATABASE_DOWN if name.startswith(SQLITE_TRANSIENT) else None
    state = getattr(error.__cause__, "sqlstate", None)
    if state == POSTGRESQL_DISK_FULL:
        return DISK_FULL
    return DATABASE_DOWN if state is None or state.startswith(POSTGRESQL_TRANSIENT) else None
