"""Gunicorn's configuration for `enface serve`."""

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
