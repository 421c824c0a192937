"""How hot loops are compiled, threaded and vectorised."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_THREADS = 4


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. Kernels release the GIL: OpenMP would not survive a worker's fork."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:  # no writable cache folder
        return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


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
