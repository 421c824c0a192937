"""Call a function in a child process, with limits on memory and time.

The limits on counts stop most oversized files early, but no count predicts how much memory a parser will need.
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
    """Call `function` in a child process if `size` is large. Small files need little memory, so skip that cost."""
    if size <= limits.ISOLATED_ABOVE_BYTES:
        return function(*arguments)
    result: Result = call_isolated(f"{function.__module__}:{function.__name__}", *arguments)
    return result


def call_isolated(function: str, *arguments: object) -> Any:
    """Call `function` in a child process, and return its result or raise its `BookError`.

    `function` is "module:name", so that the caller need not import it.
    """
    # -P keeps the working folder off `sys.path`, so this package's root must be passed in PYTHONPATH.
    roots = [str(Path(__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    program = f"from {__name__} import _run_child; _run_child({limits.MAX_READING_MEMORY})"
    try:
        finished = subprocess.run(
            [sys.executable, "-P", "-c", program],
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


def _run_child(memory: int) -> None:
    """The child's entry point: read a pickled call from stdin, and write its pickled outcome to stdout."""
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
