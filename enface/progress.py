"""A command's progress, shown on a terminal only."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from alignment.types import Progress

CLEAR_LINE = "\r\x1b[K"
COMPILING = "Compiling the numeric kernels. This happens once after installing, and takes up to half a minute."


@cache
def announce_compiling() -> None:
    """Says on a terminal, once, why the first run is slow."""
    from alignment.numeric.kernels import on_compiling

    if sys.stderr.isatty():
        say = cache(lambda: print(f"{CLEAR_LINE}{COMPILING}", file=sys.stderr, flush=True))
        on_compiling(lambda module: say())


@contextmanager
def progress_line() -> Iterator[Progress]:
    on_terminal = sys.stderr.isatty()

    def show(stage: str, share: float) -> None:
        if on_terminal:
            print(f"{CLEAR_LINE}{share:4.0%} {stage}", end="", file=sys.stderr, flush=True)

    announce_compiling()
    try:
        yield show
    finally:
        if on_terminal:
            print(CLEAR_LINE, end="", file=sys.stderr, flush=True)
