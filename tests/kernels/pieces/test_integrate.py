"""Integrals between arrays of limits."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import MODES, knots, values
from scipy.interpolate import PPoly

from scipy_monotone import MonotoneCubicSpline, MonotoneLogSpline, interpolate_batch
from scipy_monotone._kernels import progress
from scipy_monotone._warnings import COMPILED


@pytest.mark.parametrize("extrapolate", [True, False, "periodic"])
@pytest.mark.parametrize("n", [2, 3, 40])
def test_equals_ppoly_pair_by_pair(rng, n, extrapolate):
    x = knots(rng, n)
    s = MonotoneCubicSpline(x, values(rng, "wiggly", n, 2), extrapolate=extrapolate)
    a, b = np.append(rng.uniform(-3, n + 3, (2, 300)), [x, x[::-1]], axis=1)
    plain = PPoly(s.c, s.x, extrapolate)
    assert_allclose(s.integrate(a, b), list(map(plain.integrate, a, b)), atol=1e-11)


@pytest.mark.parametrize("extrapolate", MODES)
def test_limits_broadcast_into_the_axis(rng, extrapolate):
    s = MonotoneCubicSpline(range(5), rng.normal(size=(2, 5, 3)), 1, extrapolate)
    a, b = np.array([[-1], [0.5], [2], [np.nan]]), np.array([0, 1.5, 3, 4, 6])
    found = s.integrate(a, b)
    assert found.shape == (2, 4, 5, 3) and np.isnan(found[:, 3]).all()
    for i, k in np.ndindex(3, 5):
        is_outside = not extrapolate and (a[i, 0] < 0 or b[k] > 4)
        alone = s.integrate(a[i, 0], b[k])
        assert_allclose(found[:, i, k], alone, atol=1e-14, may_be_nan=is_outside)
    assert s.integrate([], []).shape == (2, 0, 3)


def test_a_short_stretch_of_a_long_curve_keeps_its_digits():
    y = np.append(np.full(1000, 1e12), np.ones(10))
    found = MonotoneCubicSpline(range(1010), y).integrate([0, 1002.5], [999, 1007])
    assert_array_equal(found, [999e12, 4.5])


def test_limits_that_do_not_broadcast():
    with pytest.raises(ValueError, match=r"must broadcast.*edges\[:-1\]"):
        MonotoneCubicSpline([0, 1], [0, 1]).integrate([0, 1, 2], [1, 2])


def test_a_single_missing_limit_is_refused():
    with pytest.raises(ValueError, match="`a` or `b` is missing"):
        MonotoneCubicSpline([0, 1], [0, 1]).integrate(0.0, np.nan)


def many_limits(s):
    return s.integrate(np.full(600_000, 1.5), 2.5)


def far_limits(s):
    """Each of these integrals needs hundreds of panels."""
    return s.mean(np.full(1000, 1e-100), 1e100)


@pytest.mark.skipif(not COMPILED, reason="Python itself notices Ctrl-C")
@pytest.mark.parametrize(
    "call",
    [
        lambda: many_limits(MonotoneCubicSpline([1, 2, 3], [1, 2, 4])),
        lambda: far_limits(MonotoneLogSpline([1, 2, 3], [1, 2, 3])),
        lambda: MonotoneLogSpline(np.arange(1, 1e5), np.arange(1, 1e5)).integrate(
            1, 9e4
        ),
        lambda: interpolate_batch([1, 2], [1, 2], [1e100] * 1000, log="xy", der=-1),
    ],
    ids=["many limits", "many panels", "many pieces", "batch"],
)
def test_ctrl_c_stops_a_long_integral(monkeypatch, call):
    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr(progress, "checkpoint", interrupt)
    with pytest.raises(KeyboardInterrupt):
        call()
