"""Gunicorn's configuration for `enface serve`."""

import os

workers = int(os.environ.get("ENFACE_WEB_PROCESSES") or 2)
# Threads, because a browser's idle connection or a slow upload would hold a whole process.
worker_class = "gthread"
threads = 4
preload_app = True
timeout = 120
graceful_timeout = 3
loglevel = "warning"
control_socket_disable = True
