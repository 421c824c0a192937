"""Reads the environment: the data folder, the secret key, and typed values. An error names its variable."""

import contextlib
import fcntl
import gc
import math
import os
import secrets
import sys
import tempfile
from pathlib import Path

from enface.cli import Refusal

PACKAGE = Path(__file__).resolve().parent
IN_CHECKOUT = (PACKAGE.parent / "manage.py").is_file() and (PACKAGE.parent / "templates").is_dir()
# A wheel carries locale/, static/ and templates/ inside the package.
ASSETS = PACKAGE.parent if IN_CHECKOUT else PACKAGE
MIN_KEY_LENGTH = 50


def prepare_data_dir() -> Path:
    if chosen := os.environ.get("ENFACE_DATA_DIR"):
        folder = Path(chosen).expanduser().resolve()
    elif IN_CHECKOUT:
        folder = PACKAGE.parent / "data"
    else:
        folder = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "enface"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def read_secret_key(data_dir: Path) -> str:
    """The key that the host gave, or else one that is generated on first use."""
    if given := os.environ.get("ENFACE_SECRET_KEY"):
        if len(given) < MIN_KEY_LENGTH:
            print(f"enface: ENFACE_SECRET_KEY should have {MIN_KEY_LENGTH} characters or more", file=sys.stderr)
        return given
    path = data_dir / "secret-key"
    if not path.exists():
        _write_secret_key(path)
    return path.read_text().strip()


def _write_secret_key(path: Path) -> None:
    """Processes that start together take turns, and the rename shows each of them one complete key."""
    with path.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as temporary:
                temporary.write(secrets.token_urlsafe(50))
                temporary.flush()
                os.fsync(temporary.fileno())
            Path(temporary.name).replace(path)


def listed(variable: str) -> list[str]:
    return [item.strip() for item in os.environ.get(variable, "").split(",") if item.strip()]


def whole_number(variable: str, default: int, *, minimum: int = 0) -> int:
    given = os.environ.get(variable, "").strip() or str(default)
    if not given.isdecimal() or int(given) < minimum:
        raise Refusal(f"{variable} must be a whole number, {minimum} or more, not “{given}”")
    return int(given)


def seconds(variable: str, default: float) -> float:
    given = os.environ.get(variable, "").strip() or str(default)
    with contextlib.suppress(ValueError):
        if 0 < float(given) < math.inf:
            return float(given)
    raise Refusal(f"{variable} must be a number of seconds above 0, not “{given}”")


def switch(variable: str) -> bool:
    given = os.environ.get(variable, "").strip().lower()
    if given not in {"", "0", "false", "no", "1", "true", "yes"}:
        raise Refusal(f"{variable} must be 1 or 0, not “{given}”")
    return given in {"1", "true", "yes"}


def prepare_for_django() -> None:
    # Starting, migrating and each request make thousands of short-lived objects, and frequent collections slow them.
    gc.set_threshold(20_000)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "enface.settings")
