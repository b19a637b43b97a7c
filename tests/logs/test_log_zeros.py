"""Tables that reach zero on a logarithmic axis, and queries at x = 0."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from scipy.integrate import quad

from scipy_monotone import MonotoneLogSpline, interpolate_batch, monotone_interpolate

ENERGY = np.array([13.6, 15, 20, 30, 50, 100, 200])
CROSS_SECTION = np.log(ENERGY / 13.6) / ENERGY
#: With the shift of 1, y + 1 is exactly 2**-x times 64, and falls to 1 at x = 6.
HALVING = [0, 1, 2, 5, 6], [63, 31, 15, 1, 0]
#: y + 1 is 2**x or 2**(8 - x) on each side of an inner zero. The tails reach 0 at x = 0
#: and x = 8.
TWO_PEAKS = [1, 2, 3, 4, 5, 6, 7], [1, 3, 7, 0, 7, 3, 1]


def test_a_tail_below_a_threshold_is_zero():
    s = MonotoneLogSpline(ENERGY, CROSS_SECTION)
    for nu in range(3):
        assert s(10, nu) == 0
        assert_array_equal(s([0, 1, 10, 13.5], nu), 0)
        assert interpolate_batch(ENERGY, CROSS_SECTION, 10, log="xy", der=nu) == 0
    assert s.integrate(0, 13.6) == s.integrate(5, 10) == 0
    assert_allclose(s.integrate(1, 20), quad(s, 13.6, 20, points=[15])[0])
    assert_array_equal(s.solve(0)[:2], [13.6, np.nan])
    assert s.solve(-0.001).size == 0


def test_a_spectrum_that_ends_in_zero_has_a_finite_integral():
    s = MonotoneLogSpline(*HALVING, log="y")
    assert_allclose(s.integrate(0, np.inf), 63 / np.log(2) - 6)
    assert_array_equal(s.inverse([0, -0.5]), [6, np.nan])
    assert_array_equal(s.solve(0), [6, np.nan])
    assert_array_equal(s.solve(0, extrapolate=False), [6])


@pytest.mark.parametrize("extrapolate", ["linear", True])
def test_a_tail_stops_where_it_reaches_zero(extrapolate):
    s = MonotoneLogSpline(*TWO_PEAKS, 0, extrapolate, log="y")
    assert_allclose(s([-1, 0.5, 7.5, 9]), [0, 2**0.5 - 1, 2**0.5 - 1, 0])
    assert_allclose(s([-1, 0.5, 9], 1), [0, 2**0.5 * np.log(2), 0])
    area = 1 / np.log(2) - 1
    assert_allclose(s.integrate([-5, 7, 9], [1, 30, 30]), [area, area, 0], rtol=1e-10)
    assert_allclose(s.solve(0), [0, np.nan, 4, 8, np.nan], atol=1e-9)
    assert s.solve(-0.5).size == 0
    if extrapolate == "linear":
        assert_allclose(s.integrate([-np.inf, 7], [1, np.inf]), area, rtol=1e-10)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("extrapolate", ["linear", True])
def test_integrals_of_tails_agree_with_their_values(seed, extrapolate):
    rng = np.random.default_rng(seed)
    x, y = 1 + rng.uniform(0.1, 0.3, 6).cumsum(), rng.uniform(1, 2, 6)
    y[rng.integers(6)] = 0
    s = MonotoneLogSpline(x, y, 0, extrapolate)
    for a, b in ((0.9, x[0]), (x[-1], x[-1] + 0.3)):
        assert s(np.linspace(a, b, 99)).min() >= 0
        kinks = [root for root in s.solve(0) if a < root < b]
        expected = quad(s, a, b, points=kinks or None, epsabs=1e-13, epsrel=1e-11)[0]
        assert_allclose(s.integrate(a, b), expected, rtol=1e-9, atol=1e-12)


def test_no_negative_x_is_found():
    s = MonotoneLogSpline([0, 0.01, 0.1, 1, 10], [100, 90, 60, 20, 5], log="x")
    assert_array_equal(s.inverse([101, 100]), [np.nan, 0])
    assert np.isnan(s.inverse(101)) and s.solve(101).size == 0
    assert_array_equal(s.solve(100), [0])


@pytest.mark.parametrize(
    "power, limits",
    [
        (2, [0, 0, 6]),
        (1, [0, 3, 0]),
        (0.5, [0, np.inf, -np.inf]),
        (0, [3, 0, 0]),
        (-1, [np.inf, -np.inf, np.inf]),
    ],
)
def test_zero_gives_the_limit_of_the_tail(power, limits):
    x = np.array([0.3, 2, 7])
    s = MonotoneLogSpline(x, 3 * x**power)
    assert_allclose([s(0, nu) for nu in range(3)], limits)
    assert_allclose([s([0.0], nu)[0] for nu in range(3)], limits)
    assert_allclose(interpolate_batch(x, s(x), 0, log="xy", der=range(3)), limits)
    assert s(0, extrapolate="constant") == s(x[0]) and s(0, 1, "constant") == 0
    assert power != 2 or s(0, extrapolate=True) == 0
    assert np.isnan(s(0, extrapolate=False)) and np.isnan(s(-1))


@pytest.mark.parametrize("function", [monotone_interpolate, interpolate_batch])
def test_the_functions_take_straight_tails(function, rng):
    x, q = np.geomspace(1, 9, 7), [0.01, 900]
    y = x**-3 * rng.uniform(1, 2, 7)
    s = MonotoneLogSpline(x, y, method="order")
    assert_array_equal(function(x, y, q, log="xy"), s(q))
    assert_array_equal(function(x, y, q, log="xy", extrapolate=True), s(q, 0, True))


def test_a_negative_order_points_to_a_method_that_exists():
    with pytest.raises(ValueError, match=r"use `integrate`\.$"):
        MonotoneLogSpline([1, 2], [1, 2])(1.5, -1)
