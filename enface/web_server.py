"""Gunicorn's configuration for `enface serve`."""

import gc
from contextlib import suppress

from django.db import DatabaseError, connection

from enface.environment import whole_number

workers = whole_number("ENFACE_WEB_PROCESSES", 2, minimum=1)
# Threads, because a browser's idle connection or a slow upload would block a whole process.
worker_class = "gthread"
threads = 4
preload_app = True
timeout = 120
graceful_timeout = 3
loglevel = "warning"
control_socket_disable = True
# Gunicorn would trust proxy headers from loopback. `reader.middleware.proxies` trusts only a configured proxy.
forwarded_allow_ips = forwarder_headers = ""
secure_scheme_headers: dict[str, str] = {}


def when_ready(server: object) -> None:
    """Gunicorn calls this before it forks, so the web processes share what is loaded here."""
    from reader.words.lookup import load_common_languages

    with suppress(DatabaseError):
        load_common_languages()
    connection.close()
    gc.freeze()
