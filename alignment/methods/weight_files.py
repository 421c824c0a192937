"""Reading and hashing the weights files of the sentence aligners."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from alignment.types import AlignmentError


@contextmanager
def reading_weights(path: Path, format_: int | str, kind: str) -> Iterator[Any]:
    """Yields the file's JSON. A missing key or bad value met inside the `with` block raises `AlignmentError`."""
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] != format_:
            raise ValueError(f"format {stored['format']}")
        yield stored
    except (ValueError, KeyError, TypeError) as error:
        raise AlignmentError(f"{path} is not {kind} ({error}).") from error


def digest_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]
