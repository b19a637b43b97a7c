"""Linear and constant tails, against their closed forms."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from scipy.integrate import quad

from scipy_monotone import PiecewiseCurve

X = np.array([1.0, 2, 2.5, 3, 4])
Q = np.array([-5, 0.75, 1, 2.5, 4, 4.5, 9])
#: x**2 on the knots, which the spline reproduces, and its tails.
CURVES = {
    "linear": lambda q: np.where(q < 1, 2 * q - 1, np.where(q > 4, 8 * q - 16, q * q)),
    "constant": lambda q: np.clip(q, 1, 4) ** 2,
}
SLOPES = {"linear": [2, 2, 2, 5, 8, 8, 8], "constant": [0, 0, 2, 5, 8, 0, 0]}

pytestmark = pytest.mark.parametrize("mode", CURVES)


def test_values_and_derivatives(cls, mode):
    s = cls(X, X**2, extrapolate=mode)
    assert s.c.shape == (4, 4) and s.extrapolate == mode
    assert_allclose(s(Q), CURVES[mode](Q))
    assert_allclose([s(q) for q in Q], CURVES[mode](Q))
    assert_allclose(s(np.tile(Q, 300)), np.tile(CURVES[mode](Q), 300))
    for nu, expected in ((1, SLOPES[mode]), (2, [0, 0, 2, 2, 2, 0, 0])):
        assert_allclose(s(Q, nu), expected)
        assert_allclose(s.derivative(nu)(Q), expected)
    assert type(s.derivative()) is type(s.antiderivative()) is PiecewiseCurve


def test_integrals(cls, mode):
    s = cls(X, [X**2, -(X**2)], axis=1, extrapolate=mode)
    primitive = s.antiderivative()
    assert_array_equal(primitive(1), 0)
    for a in Q:
        for b in Q:
            area = quad(CURVES[mode], a, b, points=[1, 4])[0]
            assert_allclose(s.integrate(a, b), [area, -area], atol=1e-12)
            assert_allclose(primitive(b) - primitive(a), [area, -area], atol=1e-12)


def test_given_in_a_call(cls, mode):
    s, own = cls(X, X**2), cls(X, X**2, extrapolate=mode)
    assert_array_equal(s(Q, extrapolate=mode), own(Q))
    assert s.integrate(-5, 9, mode) == own.integrate(-5, 9)
    assert_array_equal(s.solve(25, extrapolate=mode), own.solve(25))
    assert_allclose(own(Q, extrapolate=True), Q**2)
    assert np.isnan(own(Q, extrapolate=False)[[0, 1, 5, 6]]).all()


def test_solve_and_inverse(cls, mode):
    s = cls(X, X**2, extrapolate=mode)
    found = [s.solve(level) for level in (-3, 1, 16, 24)]
    if mode == "linear":
        assert_allclose(found, [[-1], [1], [4], [5]])
        assert_allclose(s.inverse([-3, 24, np.inf]), [-1, 5, np.inf])
    else:
        assert_array_equal(np.concatenate(found), [1, np.nan, 4, np.nan])
        assert_array_equal(s.inverse([-3, 1, 16, 24]), [np.nan, 1, 4, np.nan])


def test_infinity_and_nan(cls, mode):
    q = [-np.inf, np.inf, np.nan]
    expected = q if mode == "linear" else [1, 16, np.nan]
    assert_array_equal(cls(X, X**2, extrapolate=mode)(q), expected)
    level = cls([1, 2, 3, 4], [0, 0, 1, 1], extrapolate=mode)
    assert_array_equal(level(q), [0, 1, np.nan])
    assert_allclose(level.integrate(-np.inf, 3), 0.5)
