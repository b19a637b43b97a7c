"""Threads change no bit and no error, and many may share one curve."""

import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from helpers import assert_same_bits, knots, values

from scipy_monotone import (
    MonotoneCubicSpline,
    _warnings,
    _workers,
    interpolate_batch,
    set_workers,
)

large = pytest.mark.skipif(not _warnings.COMPILED, reason="too slow uncompiled")


@large
def test_large_calls_share_their_work_and_keep_their_bits(cls, method, rng, started):
    x, y = knots(rng, 6000, 40), values(rng, "stepped", 6000, 40)
    q, table, one = rng.uniform(0, 42, 300_000), cls(x[0], y, 1), cls(x[0], y[0])
    for work in [
        lambda: cls(x[0], y, 1).c,
        lambda: table(q[:50]),
        lambda: one(q),
        lambda: one(q.astype("f4"), 1),
        lambda: one.inverse(q),
        lambda: interpolate_batch(x, y, q[:9], method=method),
    ]:
        started.clear()
        alone = work()
        assert not started
        with set_workers(3):
            assert_same_bits(work(), alone)
        assert 1 <= len(started) <= 2


@large
def test_errors_and_warnings_are_those_of_one_worker(rng, started):
    x, y = knots(rng, 9000, 40), values(rng, "rising", 9000, 40)
    with set_workers(3), pytest.warns(UserWarning, match="overridden") as caught:
        MonotoneCubicSpline(x[0], y, 1, bc_type=((1, -1), "natural"))
    assert [warning.filename for warning in caught] == [__file__]
    assert started
    y[[4000, 8000], 7] = np.inf
    with set_workers(3):
        started.clear()
        with pytest.raises(ValueError, match="In row 4000"):
            interpolate_batch(x, y, 1.0)
        assert started
        with pytest.raises(ValueError, match=r"y\[4000, 7\] is inf"):
            MonotoneCubicSpline(x[0], y, 1)


def test_small_calls_start_no_thread(rng, started):
    x, y = knots(rng, 20), values(rng, "rising", 30, 20)
    with set_workers(-1):
        MonotoneCubicSpline(x, y, 1)(x), interpolate_batch(x, y, x)
    assert not started


@large
def test_the_setting_ends_with_its_block(started):
    s, q = MonotoneCubicSpline([0, 1], [0, 1]), np.zeros(300_000)
    with pytest.raises(KeyError), set_workers(2):
        s(q)
        raise KeyError
    assert len(started) == 1
    s(q)
    assert len(started) == 1


def test_a_thread_begins_no_further_part_after_ctrl_c():
    begun, is_busy = [], threading.Event()

    def work(part):
        begun.append(part)
        if part == 0:
            is_busy.wait(60)
            raise KeyboardInterrupt
        is_busy.set()
        _workers._setting.abandoned.wait(60)

    with pytest.raises(KeyboardInterrupt), set_workers(2):
        _workers.share(work, range(6), 10**6)
    assert sorted(begun) == [0, 3]


@pytest.mark.parametrize("workers", [0, -10_000, 1.5, None])
def test_a_bad_count(workers):
    with (
        pytest.raises((ValueError, TypeError), match="`workers`"),
        set_workers(workers),
    ):
        pass


@large
def test_many_threads_on_one_curve(cls, rng):
    x, y, q = knots(rng, 200), values(rng, "stepped", 200), rng.uniform(-5, 205, 2000)
    barrier = threading.Barrier(8)

    def results(s):
        return np.r_[
            [s(each) for each in q[:40].tolist()],
            s(q),
            s(q, 1, "constant"),
            s.integrate(3.0, 90.0),
            s.inverse(q / 4),
            s.inverse(20.0),
            s.solve(20.0),
            s.antiderivative()(q),
            cls(x, y).slopes,
        ]

    def together(s):
        barrier.wait()
        s.extrapolate = True  # which drops the view that the others are using
        return results(s)

    expected = results(cls(x, y))
    assert np.isnan(expected).sum() < q.size  # only some of the inverses are NaN
    with ThreadPoolExecutor(8) as pool:
        for _ in range(15):
            for found in pool.map(together, [cls(x, y)] * 8):
                assert_same_bits(found, expected)


@pytest.mark.skipif(
    not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="needs free-threaded Python"
)
def test_the_import_leaves_the_gil_off():
    script = "import sys, scipy_monotone; assert not sys._is_gil_enabled()"
    assert subprocess.run([sys.executable, "-Werror", "-c", script]).returncode == 0
