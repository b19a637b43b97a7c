"""The limiter that makes the curve continuous in y."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import dense, knots, values
from scipy.interpolate import CubicSpline
from scipy.optimize import least_squares
from sweep import largest_step

from scipy_monotone import MonotoneCubicSpline, MonotoneRegularSpline


def test_continuous_where_the_default_jumps():
    for dt in (1e-2, 1e-3):
        assert largest_step(MonotoneCubicSpline, dt, limiter="hyman") < 2 * dt
        assert largest_step(MonotoneCubicSpline, dt, limiter="arandiga-yanez") > 0.3


def test_regular_spline_still_jumps():
    assert 0.08 < largest_step(MonotoneRegularSpline, 1e-3, limiter="hyman") < 0.09


@pytest.mark.parametrize("bc_type", ["not-a-knot", "natural", "periodic"])
def test_lipschitz_along_random_paths(rng, bc_type):
    x, t = knots(rng, 12), np.linspace(0, 1, 4001)
    for _ in range(5):
        start, stop = rng.normal(size=(2, 12, 1))
        y = start + (stop - start) * t
        y[-1] = y[0]
        v = MonotoneCubicSpline(x, y, bc_type=bc_type, limiter="hyman")(dense(x, 5))
        assert abs(np.diff(v)).max() < 10 * abs(np.diff(y)).max()


def test_slopes_are_the_splines_clipped(rng):
    x, y = knots(rng, 30), values(rng, "steep", 30)
    m = np.diff(y) / np.diff(x)
    edge = 3 * np.minimum(np.append(m[0], m), np.append(m, m[-1]))
    expected = np.clip(CubicSpline(x, y)(x, 1), 0, edge)
    assert_allclose(MonotoneCubicSpline(x, y, limiter="hyman").slopes, expected)


def test_pinned_knot_takes_the_default_limiter(paper_cls, rng):
    x, y, pin = knots(rng, 12), values(rng, "steep", 12), [0, 5, 11]
    slopes = paper_cls(x, y, limiter="hyman", pin=pin).slopes
    assert_array_equal(slopes[pin], paper_cls(x, y, pin=pin).slopes[pin])


def test_least_squares_recovers_knot_values():
    x, q = np.arange(7), np.linspace(0, 6, 80)
    true = np.cumsum([0, 1, 1, 9, 0.5, 0.1, 1])

    def curve(y):
        return MonotoneCubicSpline(x, y, limiter="hyman")(q)

    assert MonotoneCubicSpline(x, true, limiter="hyman").repaired.any()
    fit = least_squares(lambda y: curve(y) - curve(true), np.linspace(0, 10, 7))
    assert_allclose(fit.x, true, atol=1e-6)
