"""Builds and calls that take long or need much memory, and Ctrl-C."""

import _thread
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from grid_reference import large

from scipy_monotone import MonotoneGridInterpolator, set_workers
from scipy_monotone._grid import interpolator
from scipy_monotone._kernels import progress


def test_a_long_build_warns_before_it_starts():
    # The tests turn warnings into errors, so the build does not begin.
    with pytest.raises(
        UserWarning, match=r"minutes.*1,000,000 entries on 6.*set_workers"
    ):
        MonotoneGridInterpolator([np.arange(10)] * 6, np.zeros((10,) * 6))


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
def test_a_build_that_cannot_get_its_memory_says_how_much_it_needs():
    script = """
import resource, numpy as np
from scipy_monotone import MonotoneGridInterpolator
resource.setrlimit(resource.RLIMIT_AS, (6 * 10**9, resource.RLIM_INFINITY))
MonotoneGridInterpolator([np.arange(400)] * 3, np.broadcast_to(0.0, (400,) * 3))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (
        "MemoryError: `values` of shape (400, 400, 400) needs at least 12.3 GB"
        in run.stderr
    )


@pytest.fixture
def ctrl_c():
    """A function that presses Ctrl-C, even in a background job, which ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield _thread.interrupt_main
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_a_call_and_its_threads(monkeypatch, ctrl_c, workers):
    surface = MonotoneGridInterpolator([[0, 1]] * 6, np.ones((2,) * 6 + (20,)))
    points = np.broadcast_to(0.5, (200_000, 6))
    parts, evaluate, is_over = [], interpolator.evaluate, threading.Event()

    def watched(surface, points, orders, out):
        out[:] = 0  # a result is 1, so the finished ones can be counted
        parts.append(out)
        return evaluate(surface, points, orders, out)

    def press_when_every_thread_has_begun():
        while not is_over.wait(0.001):
            if sum(part[0, 0] for part in parts) == workers:
                ctrl_c()
                return

    monkeypatch.setattr(interpolator, "evaluate", watched)
    threads = set(threading.enumerate())
    user = threading.Thread(target=press_when_every_thread_has_begun)
    user.start()
    try:
        with pytest.raises(KeyboardInterrupt), set_workers(workers):
            surface(points)
    finally:
        is_over.set()
        user.join()
    assert set(threading.enumerate()) <= threads
    assert len(parts) == workers
    for part in parts:
        assert 0 < np.count_nonzero(part[:, 0]) < len(part) / 2


@large
@pytest.mark.parametrize(
    ("shape", "has_holes", "kernel"),
    [((5,) * 6, False, "limits"), ((200_000,), True, "holes")],
    ids=["ordering", "filling holes"],
)
def test_ctrl_c_stops_a_build_at_once(rng, monkeypatch, shape, has_holes, kernel):
    calls = []

    def interrupt_the_second_check():
        calls.append(None)
        if len(calls) == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(progress, "checkpoint", interrupt_the_second_check)
    values = rng.random(shape)
    if has_holes:
        values[::2] = np.nan
    with pytest.raises(KeyboardInterrupt) as caught:
        MonotoneGridInterpolator(list(map(range, shape)), values, nan_policy="omit")
    assert len(calls) == 2
    assert kernel in {Path(entry.path).stem for entry in caught.traceback}
