"""Ends the requests that wait for a PostgreSQL which has stopped answering.

A frozen server keeps its connections open, so no time-out of the network or of the server ever fires. A limit on each
query would cut off honest slow work. Instead, whenever a request is slow, a thread tries a new connection. Only web
processes do this: migrations, backups and jobs wait as long as it takes.
"""

import os
import socket
import threading
import time
from contextlib import suppress
from typing import Any

import psycopg
from django.core.exceptions import MiddlewareNotUsed
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.http import HttpRequest, HttpResponse

from reader.middleware import View
from reader.outages import DATABASE_DOWN, outage, show_outage

SLOW_SECONDS = 1.0
PROBE_SECONDS = 5


class DatabaseWatchdog:
    def __init__(self, get_response: View) -> None:
        if connection.vendor != "postgresql":
            raise MiddlewareNotUsed
        self._get_response = get_response
        self._lock = threading.Lock()
        self._requests: dict[Any, float] = {}  # each running request's connection, and when it began
        self._is_watching = self._is_down = False

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if self._is_down:
            return show_outage(request, outage(DATABASE_DOWN))
        database = connections[DEFAULT_DB_ALIAS]
        with self._lock:
            self._requests[database] = time.monotonic()
            # Started by a request, since a thread would not survive the web server's fork.
            if not self._is_watching:
                self._is_watching = True
                threading.Thread(target=self._watch, args=[database.get_connection_params()], daemon=True).start()
        try:
            return self._get_response(request)
        finally:
            with self._lock:
                self._requests.pop(database, None)

    def _watch(self, parameters: dict[str, Any]) -> None:
        while True:
            time.sleep(SLOW_SECONDS)
            with self._lock:
                if not self._requests and not self._is_down:
                    self._is_watching = False
                    return
                is_slow = any(time.monotonic() - began > SLOW_SECONDS for began in self._requests.values())
            if is_slow or self._is_down:
                self._is_down = _is_frozen(parameters)
            if self._is_down:
                with self._lock:
                    for database in self._requests:
                        _interrupt(database.connection)


def _is_frozen(parameters: dict[str, Any]) -> bool:
    probe: dict[str, Any] = parameters | {"connect_timeout": PROBE_SECONDS}
    try:
        psycopg.connect(**probe).close()
    except psycopg.Error as error:
        # A refusal is an answer, and reaches each request by itself.
        return isinstance(error, psycopg.errors.ConnectionTimeout)
    return False


def _interrupt(open_connection: psycopg.Connection[Any] | None) -> None:
    """The thread that waits on it then gets an `OperationalError`, and closes it."""
    if open_connection is not None:
        with suppress(psycopg.Error, OSError), socket.socket(fileno=os.dup(open_connection.fileno())) as shared:
            shared.shutdown(socket.SHUT_RDWR)
