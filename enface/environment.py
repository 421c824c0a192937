"""Where a site keeps its data, and the start of Django for the commands that need it."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
IN_CHECKOUT = (PACKAGE.parent / "manage.py").is_file() and (PACKAGE.parent / "templates").is_dir()
# A wheel carries templates/ and static/ inside the package.
ASSETS = PACKAGE.parent if IN_CHECKOUT else PACKAGE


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
    """The site's key, generated on first use."""
    path = data_dir / "secret-key"
    if not path.exists():
        # Linking a finished file means that processes which start together all read the same whole key.
        with tempfile.NamedTemporaryFile("w", dir=data_dir) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()


def listed(variable: str) -> list[str]:
    return [item.strip() for item in os.environ.get(variable, "").split(",") if item.strip()]


def choose_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "enface.settings")
