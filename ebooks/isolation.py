"""Calls a function in a process of its own, with caps on memory and time.

Limits on counts stop most outsized files early, but a parser's memory does not follow from any one count.
"""

import os
import pickle
import pkgutil
import resource
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from ebooks import limits
from ebooks.errors import BookError

Result = TypeVar("Result")


def call_by_size(size: int, function: Callable[..., Result], *arguments: object) -> Result:
    """Isolated only for a large file: a small one cannot need much, and a process takes time to start."""
    if size <= limits.ISOLATED_ABOVE_BYTES:
        return function(*arguments)
    result: Result = call_isolated(f"{function.__module__}:{function.__name__}", *arguments)
    return result


def call_isolated(function: str, *arguments: object) -> Any:
    """`function` is "module:name", so that the caller need not import it. Its `BookError` is raised here."""
    # -P keeps the working folder off the path, so the package's own root is named instead.
    roots = [str(Path(__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    try:
        finished = subprocess.run(
            [sys.executable, "-P", "-c", f"from {__name__} import _answer; _answer({limits.MAX_READING_MEMORY})"],
            input=pickle.dumps((function, arguments)),
            capture_output=True,
            timeout=limits.MAX_READING_SECONDS,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(roots), "OPENBLAS_NUM_THREADS": "1"},
            check=True,
        )
    except subprocess.SubprocessError as error:
        cause = "it is damaged, or needs more memory or time than is allowed"
        raise BookError("too_large", cause, "Split it, export it again, or use another edition") from error
    outcome = pickle.loads(finished.stdout)
    if isinstance(outcome, BookError):
        raise outcome
    return outcome


def _answer(memory: int) -> None:
    with suppress(ValueError):  # a lower cap is already in force
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    function, arguments = pickle.load(sys.stdin.buffer)
    try:
        outcome = pkgutil.resolve_name(function)(*arguments)
    except BookError as error:
        outcome = error
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        pickle.dump(outcome, output)
