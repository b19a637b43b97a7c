"""End pieces of no width: every kind of end, against every tail and operation.

The reference is the spline through the inner run alone, which has no such piece.
"""

from itertools import product

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal

from scipy_monotone import MonotoneAdaptiveSpline, PiecewiseCurve

X = np.array([1.0, 2, 2.5, 3, 4, 5])
RUN = MonotoneAdaptiveSpline(X, X**3)
ENDS = ["plain", "repeated", "jump"]
RULES = [True, False, "linear", "constant"]
TAILS = [*RULES, ("constant", True), (False, "linear"), (True, "constant")]
#: The values beyond a jump at the first knot, and at the last.
BEYOND = -3.0, 200.0
Q = np.array([-1, 1, 1.5, 4.5, 5, 7])


@pytest.fixture(params=product(ENDS, ENDS), ids="-".join)
def ends(request):
    return request.param


def build(ends, extrapolate):
    first, last = (
        {"plain": [], "repeated": [end**3], "jump": [beyond]}[kind]
        for kind, end, beyond in zip(ends, X[[0, -1]], BEYOND)
    )
    x = np.r_[X[: len(first)], X, X[len(X) - len(last) :]]
    y = np.r_[first, X**3, last]
    return MonotoneAdaptiveSpline(x, y, 0, extrapolate, ties="jump")


def expected(ends, extrapolate, nu):
    """Derivative `nu` at `Q`. Beyond a jump the curve is level, unless it is NaN."""
    values = RUN(Q, nu, extrapolate)
    for kind, beyond, value in zip(ends, (Q < 1, Q >= 5), BEYOND):
        if kind == "jump":
            values[beyond & ~np.isnan(values)] = 0 if nu else value
    return values


@pytest.mark.parametrize("extrapolate", TAILS)
def test_a_derivative_agrees_with_the_call(ends, extrapolate):
    s = build(ends, extrapolate)
    for nu in range(4):
        derived = s.derivative(nu)
        copied = PiecewiseCurve(derived.c, derived.x, derived.extrapolate)
        for found in s(Q, nu), derived(Q), copied(Q), [derived(q) for q in Q]:
            assert_allclose(found, expected(ends, extrapolate, nu), atol=1e-10)
    assert_allclose(s.derivative().derivative()(Q), s(Q, 2), atol=1e-10)
    assert_allclose(s.antiderivative()(Q, 1), s(Q))
    assert_allclose(s.antiderivative()(Q), s.integrate(1, Q), atol=1e-10)


@pytest.mark.parametrize("extrapolate", TAILS)
def test_tails_that_are_stored_again_replace_the_old_ones(ends, extrapolate):
    slope = build(ends, extrapolate).derivative()
    slope.extrapolate = "constant"
    assert_allclose(slope.derivative()(Q), slope(Q, 1), atol=1e-10)


@pytest.mark.parametrize("extrapolate", TAILS)
def test_a_copy_of_the_arrays_solves_alike(ends, extrapolate):
    s = build(ends, extrapolate)
    same = s.derivative(0)  # which stores its straight tails
    for curve in s, same, *(PiecewiseCurve(each.c, each.x) for each in (s, same)):
        for kind, level, knot in zip(ends, (-1, 150), (1, 5)):
            inside = [knot] if kind == "jump" else []
            assert_array_equal(curve.solve(level, extrapolate=False), inside)
            assert_array_equal(curve.solve(level, False, extrapolate=False), [])
            assert_array_equal(
                curve.inverse(level, False), inside or np.nan, may_be_nan=True
            )
        assert_allclose(curve.solve(27, extrapolate=False), [3])
    for level in -3, -1, 1, 125, 150, 200, 300:
        assert_allclose(same.solve(level), s.solve(level))


@pytest.mark.parametrize("extrapolate", TAILS)
@pytest.mark.parametrize("kinds", list(product(ENDS[:2], repeat=2)))
def test_stored_tails_count_only_beyond_the_knots(kinds, extrapolate):
    s = build(kinds, extrapolate)
    slope, curvature = s.derivative(), s.derivative(2)
    assert_array_equal(slope.roots(extrapolate=False), [])
    assert_allclose(slope.inverse([1, 12, 75]), [np.nan, 2, 5])
    assert_allclose(curvature.inverse([3, 12, 27]), [np.nan, 2, 4.5])


def test_a_repeated_last_row_keeps_its_slope():
    s = MonotoneAdaptiveSpline([0, 1, 2, 2], [0, 1, 4, 4], 0, "constant", ties="jump")
    assert s(2, 1) == s.derivative()(2) == 4
