"""Where the gold data, books and scorers are."""

import os
from pathlib import Path

SHARED = Path(os.environ.get("ENFACE_SHARED_DIR", Path(__file__).resolve().parents[2] / "shared"))
