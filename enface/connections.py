"""Checks the addresses of the database and the broker. A message never repeats one, since it may hold a password."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from kombu.transport import TRANSPORT_ALIASES

from enface.cli import Refusal


def read_database(data_dir: Path) -> dict[str, Any]:
    given = os.environ.get("DATABASE_URL")
    if not given:
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": data_dir / "enface.sqlite3"}
    problem = Refusal("DATABASE_URL must look like postgres://user:password@host/name, with signs percent-encoded")
    try:
        database: dict[str, Any] = dict(dj_database_url.parse(given))
    except ValueError:
        raise problem from None
    is_named = database.get("NAME") or database.get("OPTIONS", {}).get("service")
    if not is_named or not database.get("ENGINE", "").endswith((".postgresql", ".sqlite3")):
        raise problem
    return database


def read_broker_url() -> str:
    given = os.environ.get("CELERY_BROKER_URL") or "filesystem://localhost"
    # Semicolons separate the brokers to try in turn.
    if not all(map(_is_broker, filter(None, given.split(";")))):
        raise Refusal("CELERY_BROKER_URL must look like redis://host:6379/0")
    return given


def _is_broker(address: str) -> bool:
    try:
        url = urlsplit(address)
        port = url.port
    except ValueError:
        return False
    if url.scheme in {"redis", "rediss"} and not (url.path.strip("/") or "0").isdecimal():
        return False
    return (
        "://" in address and port != 0 and url.scheme.partition("+")[0] in {name.lower() for name in TRANSPORT_ALIASES}
    )
