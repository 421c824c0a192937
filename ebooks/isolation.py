"""Call a function in a child process, with limits on memory and time.

The limits on counts stop most oversized files early, but no count predicts how much memory a parser will need.
"""

import logging
import os
import pickle
import pkgutil
import resource
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ebooks import limits
from ebooks.errors import BookError, damaged
from ebooks.translation import current_catalog, gettext, use_catalogs

Result = TypeVar("Result")
logger = logging.getLogger(__name__)

_MEMORY_ERROR = 3
# The child's exit statuses. PDFium's allocator aborts or traps, and the kernel kills.
_OUT_OF_MEMORY = (_MEMORY_ERROR, -signal.SIGABRT, -signal.SIGTRAP, -signal.SIGILL, -signal.SIGKILL)
_NO_CAP = "This system refuses a cap on a parser's memory, so only the limits on size and time apply"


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
            input=pickle.dumps((function, arguments, current_catalog())),
            capture_output=True,
            timeout=limits.MAX_READING_SECONDS,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(roots), "OPENBLAS_NUM_THREADS": "1"},
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise _too_large() from error
    if finished.returncode in _OUT_OF_MEMORY:
        raise _too_large()
    output = finished.stderr.decode(errors="replace").strip()
    if finished.returncode:
        logger.error("The parser %s ended with status %s: %s", function, finished.returncode, output[-4000:])
        raise damaged(gettext("reading it crashed the parser, so it may be damaged"))
    if _NO_CAP in output:
        logger.warning(_NO_CAP)
    outcome = pickle.loads(finished.stdout)
    if isinstance(outcome, BookError):
        raise outcome
    return outcome


def _too_large() -> BookError:
    cause = gettext("it needs more memory or time than is allowed")
    return BookError("too_large", cause, gettext("Split it, export it again, or use another edition"))


def _run_child(memory: int) -> None:
    """The child's entry point: read a pickled call from stdin, and write its pickled outcome to stdout."""
    _cap_memory(memory)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        function, arguments, catalog = pickle.load(sys.stdin.buffer)
        use_catalogs(lambda: catalog)
        try:
            outcome = pkgutil.resolve_name(function)(*arguments)
        except BookError as error:
            outcome = error
        with open(sys.stdout.fileno(), "wb", closefd=False) as output:
            pickle.dump(outcome, output)
    except MemoryError:
        os._exit(_MEMORY_ERROR)


def _cap_memory(memory: int) -> None:
    if 0 <= resource.getrlimit(resource.RLIMIT_AS)[0] <= memory:
        return  # a lower cap is already in force
    try:
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    except (ValueError, OSError):
        print(_NO_CAP, file=sys.stderr)
