"""Threads for large calls: `set_workers`, and the one place that starts them."""

import operator
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from typing import SupportsIndex, TypeVar

_Part = TypeVar("_Part")
_Result = TypeVar("_Result")

#: Starting a thread pays off only if it has this many knots or results to work on.
_WORTH_A_THREAD = 100_000


class _Setting(threading.local):
    workers = 1
    #: In a thread started by `share`, an event that is set when the thread should stop.
    abandoned: threading.Event | None = None


_setting = _Setting()


@contextmanager
def set_workers(workers: SupportsIndex) -> Iterator[None]:
    """Let large calls use several threads, within a ``with`` block.

    This applies to builds of many columns, large evaluations, batches and grids. The
    results and errors are exactly the same as with one thread. Small calls never start
    a thread.

    Parameters
    ----------
    workers : int
        The greatest number of threads to use. Outside the block it is 1. A negative
        number counts back from the number of cores, so -1 means all of them.

    Notes
    -----
    As with ``scipy.fft.set_workers``, the setting applies only to the thread that makes
    it. So the threads of a Dask scheduler do not each start more threads.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy_monotone import MonotoneAdaptiveSpline, set_workers
    >>> y = np.random.default_rng(0).random((10, 1000)).cumsum(axis=0)
    >>> with set_workers(-1):
    ...     MonotoneAdaptiveSpline(range(10), y)([2.5, 7.5]).shape
    (2, 1000)
    """
    before, _setting.workers = _setting.workers, _read_workers(workers)
    try:
        yield
    finally:
        _setting.workers = before


def _read_workers(workers: SupportsIndex) -> int:
    try:
        count = operator.index(workers)
    except TypeError:
        raise TypeError(f"`workers` must be an integer, not {workers!r}.") from None
    cores = os.cpu_count() or 1
    if count == 0 or count < -cores:
        raise ValueError(
            f"`workers` is {count}, which leaves no thread on {cores} cores. Give 1 or "
            "more, or -1 for every core."
        )
    return count if count > 0 else cores + 1 + count


def checkpoint() -> None:
    """Give Ctrl-C a chance to stop a long computation at this point.

    Python raises KeyboardInterrupt in the main thread when any Python function is
    called. `share` then signals the worker threads, which raise CancelledError here.
    """
    if _setting.abandoned is not None and _setting.abandoned.is_set():
        raise CancelledError


def threads_for(size: int) -> int:
    """How many threads should share work on `size` knots or results."""
    return max(min(_setting.workers, size // _WORTH_A_THREAD), 1)


def _even_slices(count: int, parts: int) -> list[slice]:
    """Split `count` items into at most `parts` slices of nearly equal length."""
    parts = max(min(parts, count), 1)
    return [slice(k * count // parts, (k + 1) * count // parts) for k in range(parts)]


def share_range(
    work: Callable[[slice], _Result], count: int, size: int
) -> list[_Result]:
    """Split `count` items into one slice for each thread, and call `work` on each."""
    return share(work, _even_slices(count, threads_for(size)), size)


def share(
    work: Callable[[_Part], _Result], parts: Sequence[_Part], size: int
) -> list[_Result]:
    """Return ``[work(part) for part in parts]``, using threads if `size` is large.

    Each thread takes consecutive parts. If several parts fail, the error of the
    earliest is raised. `work` must not issue warnings: leave those to the calling
    thread.
    """
    threads = threads_for(size)
    if threads == 1 or len(parts) < 2:
        return [work(part) for part in parts]

    abandoned = threading.Event()

    def help_with(run: slice) -> list[_Result]:
        _setting.abandoned, results = abandoned, []
        for part in parts[run]:
            checkpoint()
            results.append(work(part))
        return results

    first, *others = _even_slices(len(parts), threads)
    with ThreadPoolExecutor(len(others)) as pool, set_workers(1):
        try:
            started = [pool.submit(help_with, run) for run in others]
            results = [work(part) for part in parts[first]]
            for future in started:
                results += future.result()
        finally:
            abandoned.set()
    return results
