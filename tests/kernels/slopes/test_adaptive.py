"""The adaptive spline: its rule, and what it must do better than the other two."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import SHAPES, assert_shape_kept, dense, knots, values
from reference import adaptive_slopes
from scipy.interpolate import CubicSpline, PchipInterpolator
from scipy.optimize import least_squares
from sweep import largest_step

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    interpolate_batch,
    monotone_interpolate,
)


def jittered(rng, n):
    return (np.arange(n) + rng.uniform(-0.3, 0.3, n)) / (n - 1)


def gain(x, f, q):
    """PCHIP's RMS error over ours."""
    theirs, ours = (
        np.sqrt(np.mean((build(x, f(x))(q) - f(q)) ** 2))
        for build in (PchipInterpolator, MonotoneAdaptiveSpline)
    )
    return theirs / ours


@pytest.mark.parametrize("kind", SHAPES)
def test_equals_reference(rng, kind):
    for n in rng.integers(5, 40, 40):
        x, y = np.exp(rng.normal(size=n)).cumsum(), values(rng, kind, n)
        slopes = MonotoneAdaptiveSpline(x, y).slopes
        assert_allclose(slopes, adaptive_slopes(x, y), rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("n", [2, 3, 4])
def test_is_pchip_under_five_knots(rng, n):
    x, y = knots(rng, n), values(rng, "wiggly", n, 50)
    expected = PchipInterpolator(x, y).c
    assert_allclose(MonotoneAdaptiveSpline(x, y).c, expected, atol=1e-13)


@pytest.mark.parametrize("bc_type", ["not-a-knot", "natural", ((1, 1.5), (2, 7))])
def test_is_cubic_spline_where_the_data_is_resolved(rng, bc_type):
    x = 2 * jittered(rng, 30)
    s = MonotoneAdaptiveSpline(x, np.exp(x), bc_type=bc_type)
    assert not s.repaired.any()
    assert_allclose(s.c, CubicSpline(x, np.exp(x), bc_type=bc_type).c, atol=1e-9)


def test_pinned_knot_takes_pchips_slope(rng):
    x = jittered(rng, 20)
    s = MonotoneAdaptiveSpline(x, np.exp(x), pin=[0, 7])
    assert_array_equal(np.flatnonzero(s.repaired), [0, 7])
    assert_allclose(s.slopes[[0, 7]], PchipInterpolator(x, np.exp(x))(x[[0, 7]], 1))


@pytest.mark.parametrize("bc_type", ["not-a-knot", "natural"])
def test_continuous_in_y(bc_type):
    coarse, fine = (
        largest_step(MonotoneAdaptiveSpline, dt, bc_type=bc_type)
        for dt in (0.01, 0.001)
    )
    assert fine < 0.12 * coarse


@pytest.mark.parametrize("kind", SHAPES)
def test_continuous_between_any_two_tables(rng, kind):
    for _ in range(10):
        x, (start, stop) = knots(rng, 9), values(rng, kind, 2, 9).round(1)
        coarse, fine = (
            abs(
                np.diff(
                    MonotoneAdaptiveSpline(x, np.linspace(start, stop, n), 1).slopes,
                    axis=0,
                )
            ).max()
            for n in (1001, 30_001)
        )
        assert fine < 0.25 * coarse  # the exact region's edge goes as a square root


def test_least_squares_finds_the_values(rng):
    x, q = np.arange(8.0), np.linspace(0, 7, 200)
    for kind in ("rising", "steep", "stepped") * 3:
        y = values(rng, kind, 8)
        target = MonotoneAdaptiveSpline(x, y)(q)
        fit = least_squares(
            lambda v, target=target: MonotoneAdaptiveSpline(x, v)(q) - target,
            np.linspace(y[0], y[-1], 8),
        )
        assert_allclose(fit.x, y, atol=1e-4 * np.ptp(y))


@pytest.mark.parametrize(
    "f",
    [
        lambda x: 16 * x**4 + np.sin(2 * x),
        lambda x: np.tanh(4 * (x - 0.5)),
        lambda x: (x - 0.437) ** 3 * np.exp(x),
    ],
    ids=["smooth", "inflection", "flat inflection"],
)
def test_fourth_order(rng, f):
    sizes, errors = np.array([33, 65, 129, 257, 513]), []
    for n in sizes:
        grids = [jittered(rng, n) for _ in range(20)]
        errors.append(
            [
                abs(MonotoneAdaptiveSpline(x, f(x))(dense(x)) - f(dense(x))).max()
                for x in grids
            ]
        )
    assert -np.polyfit(np.log(sizes - 1), np.log(errors).mean(axis=1), 1)[0] >= 3.8


def test_nearly_tied_knots_do_not_bend_the_rest():
    x, y = np.array([0, 1, 2, 2.01, 3, 4, 5]), np.array([0, 1, 2, 2.028, 3, 4, 5])
    s = MonotoneAdaptiveSpline(x, y)
    assert_allclose(s(0.5), 0.5)
    assert_shape_kept(s, x, y)


def test_no_false_shelf():
    x = np.array([0.2, 0.5, 1, 5, 10, 50])
    theirs = PchipInterpolator(x, -6 / x)(1, 1)
    assert abs(MonotoneAdaptiveSpline(x, -6 / x)(1, 1) - 6) <= abs(theirs - 6) + 1e-12


def test_log_spaced_knots():
    x = np.array([1, 2, 5, 10, 20, 50, 100, 200, 500, 1000.0])
    assert gain(x, np.log, dense(x)) >= 1
    assert gain(x, np.log, np.linspace(1, 1000, 5000)) >= 1


def test_beside_a_jump(rng):
    for n in (9, 17, 33, 65) * 5:
        x = jittered(rng, n)
        beside = dense(x)[(x[1:] < 0.503) | (x[:-1] > 0.503)]
        assert gain(x, lambda x: np.exp(x) + 2 * (x > 0.503), beside) >= 0.95


@pytest.mark.parametrize("function", [monotone_interpolate, interpolate_batch])
@pytest.mark.parametrize("option", [{"limiter": "arandiga-yanez"}, {"region": "box"}])
def test_has_no_limiter_or_region(function, option):
    with pytest.raises(ValueError, match='method="adaptive" has no'):
        function([0, 1], [0, 1], 0.5, method="adaptive", **option)
