"""A command's progress, shown on a terminal only."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from alignment.types import Progress

CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_line() -> Iterator[Progress]:
    on_terminal = sys.stderr.isatty()

    def show(stage: str, share: float) -> None:
        if on_terminal:
            print(f"{CLEAR_LINE}{share:4.0%} {stage}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if on_terminal:
            print(CLEAR_LINE, end="", file=sys.stderr, flush=True)
