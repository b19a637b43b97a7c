"""The rounding in x and y must not choose the curve."""

import numpy as np
import pytest
from comparisons import assert_allclose
from helpers import REGIONS, assert_shape_kept, dense, suited

from scipy_monotone import MonotoneCubicSpline, MonotoneRegularSpline

K = np.arange(5)
#: Each is an offset and a factor.
X_SCALES = {
    "as is": (0, 1),
    "tenths": (0, 0.1),
    "months": (2020, 1 / 12),
    "Julian hours": (2460000.5, 1 / 24),
}
Y_SCALES = {"kelvin": (273.15, 1), "Fahrenheit": (32, 1.8), "far": (1e6, -1 / 3)}


def test_celsius_by_way_of_kelvin():
    y = np.array([20.8, 21.4, 22.1, 22.2, 22.4])
    for each in (y, y + 273.15 - 273.15):
        assert_allclose(MonotoneCubicSpline(K, each)(3.5), 22.242, atol=5e-4)
    assert_allclose(MonotoneCubicSpline(K, y + 273.15)(3.5) - 273.15, 22.242, atol=5e-4)


def test_months_as_fractions_of_a_year():
    y = [0, 0, 1, 4, 4]
    assert_allclose(MonotoneRegularSpline(K, y)(1.75), 27 / 64)
    assert_allclose(MonotoneRegularSpline(2020 + K / 12, y)(2020 + 1.75 / 12), 27 / 64)


@pytest.mark.parametrize("extrema", ["knots", "free"])
@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("bc_type", ["not-a-knot", "natural", "periodic"])
@pytest.mark.parametrize("shape", [(400, 4), (400, 5), (200, 8), (3, 300)])
def test_shift_and_scale_keep_the_curve(cls, rng, shape, bc_type, region, extrema):
    steps = rng.integers(rng.choice([0, -3], (shape[0], 1)), 5, shape)
    k, y = np.arange(shape[1]), 20 + steps.cumsum(axis=1) / 10
    if bc_type == "periodic":
        y[:, -1] = y[:, 0]
    chosen = suited(cls, {"region": region, "extrema": extrema, "bc_type": bc_type})
    q = dense(k, 5)[:, 1:-1]
    expected = cls(k, y, 1, **chosen)(q)
    for x0, x1 in X_SCALES.values():
        for y0, y1 in Y_SCALES.values():
            v = cls(x0 + x1 * k, y0 + y1 * y, 1, **chosen)(x0 + x1 * q)
            assert_allclose((v - y0) / y1, expected, rtol=0, atol=1e-5)


def test_ratios_too_large_to_multiply():
    x, y = np.arange(4.0), np.array([-1, 0, 1e-160, 1])
    assert_shape_kept(MonotoneCubicSpline(x, y, region="exact"), x, y)


@pytest.mark.parametrize("offset", [0, 273.15])
def test_float32_is_allowed_its_own_rounding(cls, rng, offset):
    y = 20 + rng.integers(0, 8, (200, 8)).cumsum(axis=1) / 10
    y[0, :5] = 20.8, 21.4, 22.1, 22.2, 22.4
    for count in (5, 8):
        k, q = np.arange(count), np.linspace(0, count - 1, 50)
        single = cls(k, np.float32(y[:, :count] + offset), 1)(q) - offset
        assert_allclose(single, cls(k, y[:, :count], 1)(q), rtol=0, atol=3e-4)


def test_exact_halves_are_not_taken_for_float32(paper_cls, rng):
    k, y = np.arange(20_000), rng.random(20_000).cumsum()
    assert_allclose(paper_cls(2460000.5 + k, y).slopes, paper_cls(k, y).slopes)
