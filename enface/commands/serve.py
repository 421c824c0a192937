"""`enface serve`: migrate, then run the web server and the workers until told to stop."""

import argparse
import errno
import ipaddress
import os
import socket

from django.conf import settings
from django.db import DatabaseError, connection

from enface.cli import Refusal
from enface.probe import ask_for_health
from enface.startup import migrate, start_django
from enface.supervisor import Child, Supervisor


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: this machine only)")
    parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
    parser.add_argument("--workers", type=int, default=1, help="books aligned at once; 0 runs the web server alone")


def run(arguments: argparse.Namespace) -> None:
    if arguments.workers < 0:
        raise Refusal("--workers must be 0 or more")
    with _listen(arguments.host, arguments.port) as listener:
        bound, port = listener.getsockname()[:2]
        host = _reachable_host(bound)
        _allow_hosts(bound)
        first_page = _prepare_site()
        with Supervisor() as supervisor:
            web = ["gunicorn", "--config", "python:enface.web_server", "--bind", f"fd://{listener.fileno()}"]
            supervisor.children.append(Child("web server", [*web, "enface.wsgi"], [listener.fileno()]))
            for _ in range(arguments.workers):
                supervisor.children.append(Child("worker", ["enface", "worker"]))
            announced = False
            while supervisor.keep_running():
                if not announced and ask_for_health(f"{host}:{port}", timeout=1):
                    announced = True
                    _announce(f"http://{host}:{port}", first_page)


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise Refusal("--port must be between 0 and 65535")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Refusal(f"port {port} is in use; choose another with --port") from error
        raise Refusal(f"cannot listen on {host}, port {port}: {error.strerror}") from error


def _reachable_host(bound: str) -> str:
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(bound, bound)
    return f"[{host}]" if ":" in host else host


def _allow_hosts(bound: str) -> None:
    """On loopback, allows only that host name, to stop DNS rebinding. Otherwise the names are unknown: allows any."""
    if not (os.environ.get("ENFACE_ALLOWED_HOSTS") or os.environ.get("ENFACE_URL")):
        os.environ["ENFACE_ALLOWED_HOSTS"] = _reachable_host(bound) if ipaddress.ip_address(bound).is_loopback else "*"


def _prepare_site() -> str:
    """Migrates, and returns the path that the user should open."""
    start_django()
    from reader.accounts import first_run
    from reader.library.services.files import sweep_files
    from reader.outages import disk_is_full

    try:
        migrate()
        sweep_files()
        return first_run.setup_path() if first_run.is_pending() else "/"
    except DatabaseError as error:
        raise Refusal(f"the database cannot be used: {'the disk is full' if disk_is_full() else error}") from error
    finally:
        # Closing SQLite's last connection deletes its WAL files. On a full disk, no reader could create them again.
        if connection.vendor != "sqlite":
            connection.close()


def _announce(listening_at: str, first_page: str) -> None:
    site, place = (settings.SITE_URL, f" on {listening_at}") if settings.SITE_URL else (listening_at, "")
    instruction = "Open" if first_page == "/" else "To create the admin account, open"
    print(f"Enface is running{place}. {instruction}\n\n    {site}{first_page}\n\nCtrl-C stops it.", flush=True)
