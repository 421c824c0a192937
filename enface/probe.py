"""The Docker health checks: `python -m enface.probe web PORT`, and `python -m enface.probe worker`."""

import http.client
import sys
from contextlib import closing


def ask_for_health(address: str, timeout: float) -> int | None:
    """The status of /healthz, or None without an answer."""
    try:
        with closing(http.client.HTTPConnection(address, timeout=timeout)) as connection:
            connection.request("GET", "/healthz", headers={"Host": "localhost"})
            return connection.getresponse().status
    except (OSError, http.client.HTTPException):
        return None


def check_web(port: str) -> str | None:
    status = ask_for_health(f"127.0.0.1:{port}", timeout=10)
    return None if status == http.client.OK else f"/healthz answers {status or 'nothing'}"


def check_worker() -> str | None:
    """Checks the broker and database only: a busy worker cannot answer a ping, and one that hangs exits by itself."""
    from enface.celery import app
    from enface.startup import database_problem, start_django

    start_django()
    try:
        with app.connection_for_read() as broker:
            broker.ensure_connection(max_retries=0)
    except Exception as error:  # Each transport has its own exception classes.
        return f"The broker cannot be reached: {error}"
    return database_problem() or None


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["web", port]:
            sys.exit(check_web(port))
        case ["worker"]:
            sys.exit(check_worker())
        case _:
            sys.exit(__doc__)
