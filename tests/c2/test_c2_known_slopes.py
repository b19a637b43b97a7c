"""Slopes given in `dydx` are met, as far as monotonicity allows, and stay C2."""

import numpy as np
import pytest
from c2_reference import assert_promises_kept
from comparisons import assert_allclose, assert_array_equal
from helpers import dense, knots, tables
from hypothesis import given
from hypothesis import strategies as st

from scipy_monotone import MonotoneC2Spline

X, Y = np.array([0.0, 1, 3, 4, 6]), np.array([0.0, 2, 3, 7, 8])


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    "x, f, slope",
    [
        (np.arange(6.0), lambda x: x**3, lambda x: 3 * x**2),
        (np.arange(0, 12.0, 3), np.exp, np.exp),
        (np.array([1.0, 2, 5, 10, 20, 50]), np.log, np.reciprocal),
    ],
)
def test_the_true_slopes_of_coarse_tables_are_kept(x, f, slope, way):
    s = MonotoneC2Spline(x[::way], f(x)[::way], dydx=slope(x)[::way])
    assert_promises_kept(s, x, f(x))
    assert_array_equal(s.slopes[::3], slope(x))
    assert not s.repaired.any()


def test_a_cubic_is_reproduced_from_some_of_its_slopes(rng):
    f, x = np.polynomial.Polynomial([2, 1, 0.3, 0.01]), knots(rng, 9)
    dydx = np.where(np.arange(9) % 2, np.nan, f.deriv()(x))
    assert_allclose(MonotoneC2Spline(x, f(x), dydx=dydx)(dense(x)), f(dense(x)), 1e-12)


@pytest.mark.parametrize("wild", [1e4, 1e308, -3.0])
def test_a_wild_slope_is_repaired_and_its_neighbours_are_kept(wild):
    x = np.arange(1.0, 13)
    s = MonotoneC2Spline(x, x**2, dydx=np.where(x == 6, wild, 2 * x))
    assert_promises_kept(s, x, x**2)
    assert_array_equal(s.x[s.repaired], [6])
    assert_array_equal(s(x[x != 6], 1), 2 * x[x != 6])


def test_a_wild_slope_on_its_own_does_not_spoil_the_curve():
    x = np.arange(1.0, 13)
    s = MonotoneC2Spline(x, x**2, dydx=np.where(x == 6, 1e4, np.nan))
    assert_allclose(s(x, 1), 2 * x, atol=1.01)


def test_an_end_takes_a_known_slope_and_a_second_derivative():
    dydx = [1, np.nan, 0.25, np.nan, 0]
    s = MonotoneC2Spline(X, Y, dydx=dydx, bc_type=((2, 3), "rest"))
    assert_allclose([s(0, 1), s(0, 2), s(3, 1), s(6, 2)], [1, 3, 0.25, 0], atol=1e-13)
    with pytest.raises(ValueError, match="`dydx` gives the slope"):
        MonotoneC2Spline(X, Y, dydx=dydx, bc_type="rest")


def test_each_side_of_a_jump_has_its_own_slope():
    x, dydx = [0, 1, 2, 2, 3, 4, 4], [np.nan, np.nan, 2, 0.5, np.nan, 1.5, 7]
    s = MonotoneC2Spline(x, [0, 1, 2, 5, 6, 7, 9], ties="jump", dydx=dydx)
    assert_allclose(s([2 - 1e-12, 2, 4 - 1e-12, 5], 1), [2, 0.5, 1.5, 0], atol=1e-9)


multiples = st.just(np.nan) | st.sampled_from([0, 1, 3, 9]) | st.floats(-2, 5, width=16)


@given(
    tables(),
    st.lists(multiples, min_size=13, max_size=13),
    st.sampled_from([None, "natural", "periodic"]),
)
def test_any_slope_is_met_unless_it_is_marked(table, multiples, bc_type):
    x, y = table
    periodic = bc_type == "periodic"
    y[-1] = y[0] if periodic else y[-1]
    secants = np.diff(y) / np.diff(x)
    dydx = np.append(secants, np.nan if periodic else secants[-1]) * multiples[: x.size]
    s = MonotoneC2Spline(x, y, dydx=dydx, bc_type=bc_type)
    assert_promises_kept(s, x, y, periodic)
    kept = ~(np.isnan(dydx) | s.repaired[::3])
    assert_allclose(s.slopes[::3][kept], dydx[kept], rtol=1e-11)
