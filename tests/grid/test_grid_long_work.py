"""Builds and calls that take long or need much memory, and Ctrl-C."""

import _thread
import subprocess
import sys
import threading

import numpy as np
import pytest

from scipy_monotone import MonotoneGridInterpolator, set_workers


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


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_a_call_and_its_threads(workers):
    surface = MonotoneGridInterpolator([[0, 1]] * 6, np.ones((2,) * 6 + (20,)))
    points = np.broadcast_to(0.5, (2_000_000, 6))  # which would take some minutes
    threads = threading.active_count()
    timer = threading.Timer(0.2, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt), set_workers(workers):
        timer.start()
        surface(points)
    timer.join()
    assert threading.active_count() == threads
