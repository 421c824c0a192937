"""How hot loops are compiled, threaded and vectorised."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_THREADS = 4

_compiled_modules: set[str] = set()  # empty for all


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. Kernels release the GIL: OpenMP would not survive a worker's fork."""
    if _compiled_modules and function.__module__.rpartition(".")[2] not in _compiled_modules:
        return function
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:  # no writable cache folder
        return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


def compile_only(modules: Iterable[str]) -> None:
    """The kernels of other modules that are imported from now on stay plain Python."""
    _compiled_modules.update(modules)


def on_compiling(notify: Callable[[str], object]) -> None:
    """From now on, `notify` gets the module of each kernel that is not in the cache, on the thread that needs it."""

    class Listener(event.Listener):
        def on_start(self, started: event.Event) -> None:
            notify(started.data["dispatcher"].py_func.__module__)

        def on_end(self, ended: event.Event) -> None:
            pass

    event.register("numba:compile", Listener())


def cache_folder() -> Path:
    """Where files that are made once for an installation go."""
    return Path(os.environ.get("NUMBA_CACHE_DIR") or Path(__file__).with_name("__pycache__"))


def in_parallel(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Map over threads, in order. It pays where the work is in kernels or in numpy."""
    items = list(items)
    if len(items) < 2:
        return [function(item) for item in items]
    with ThreadPoolExecutor(min(os.cpu_count() or 1, MAX_THREADS)) as pool:
        return list(pool.map(function, items))


def ragged(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every number of every range, and which range it came from."""
    sizes = stops - starts
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return np.arange(len(owners)) + (starts - np.cumsum(sizes) + sizes)[owners], owners


def prefix_sums(values: NDArray[Any]) -> Floats:
    return np.concatenate([[0.0], np.cumsum(values, dtype=np.float64)])


def around(values: NDArray[Any], reach: int, hole: int) -> Floats:
    """Sums over the values up to `reach` places away, but at least `hole`."""
    sums, places = prefix_sums(values), np.arange(len(values))

    def within(distance: int) -> Floats:
        return sums[np.minimum(places + distance + 1, len(values))] - sums[np.maximum(places - distance, 0)]

    return (within(reach) - within(hole - 1)).clip(0)


def one_blas_thread() -> AbstractContextManager[Any]:
    """Limit BLAS to one thread: `in_parallel` already fills the cores, and sums then round alike on every machine."""
    limit: AbstractContextManager[Any] = _thread_pools().limit(limits=1, user_api="blas")
    return limit


@cache
def _thread_pools() -> Any:
    return ThreadpoolController()


def sums_by(groups: Ints, values: NDArray[Any], count: int = 0) -> Floats:
    """Like `np.bincount`, which gives integers when there is nothing to sum."""
    return np.bincount(groups, values, count).astype(np.float64, copy=False)


def counting_sort(keys: Ints, count: int) -> tuple[Ints, Ints]:
    """Sorts entries by their keys, which are below `count`. Returns each key's first row [key + 1], and the entries."""
    rows, order = np.zeros(count + 2, np.int32), np.empty(len(keys), np.int32)
    _count_and_place(keys, rows, order)
    return rows[:-1], order


@kernel
def _count_and_place(keys: Ints, rows: Ints, order: Ints) -> None:
    for key in keys:
        rows[key + 2] += 1
    for key in range(2, len(rows)):
        rows[key] += rows[key - 1]
    for entry in range(len(keys)):
        order[rows[keys[entry] + 1]] = entry
        rows[keys[entry] + 1] += 1
