"""Which curve `MonotoneC2Spline` chooses, against closed forms and a general solver."""

import numpy as np
import pytest
from c2_reference import general_solution, wrong_bend
from comparisons import assert_allclose
from helpers import dense, knots, values
from scipy.interpolate import PchipInterpolator
from scipy.special import ndtr

from scipy_monotone import MonotoneC2Spline


@pytest.mark.parametrize("kind", ["rising", "falling", "wiggly", "wave", "convex"])
@pytest.mark.parametrize("ends", ["free", "periodic", "given", "dydx", "any bend"])
@pytest.mark.parametrize("n", [4, 7, 12])
def test_agrees_with_a_general_solver(rng, kind, ends, n):
    x = knots(rng, n)
    if kind == "convex":
        y = np.append(0, (values(rng, "steep", n - 1) * np.diff(x)).cumsum())
    else:
        y = values(rng, kind, n)
    bc_type, dydx, conditions = None, None, []
    if ends == "periodic":
        bc_type, y[-1] = ends, y[0]
    elif ends == "given":  # the second derivative goes against the data's bend
        secants = np.diff(y) / np.diff(x)
        d, s = secants[0], -0.3 * np.sign(secants[1] - secants[0]) * abs(secants[0])
        bc_type, conditions = ([(1, d), (2, s)], None), [(0, 1, d), (0, 2, s)]
    elif ends == "dydx":  # PCHIP's slopes are always safe this far apart
        dydx = np.where(np.arange(n) % 3, np.nan, PchipInterpolator(x, y)(x, 1) / 2)
        conditions = [(at, 1, dydx[at]) for at in range(0, n, 3)]
    convex = ends != "any bend"
    expected = general_solution(x, y, ends == "periodic", conditions, convex)
    q = dense(x, 7)
    found = MonotoneC2Spline(
        x, y, bc_type=bc_type, dydx=dydx, preserve_convexity=convex
    )
    assert_allclose(found(q), expected(q), rtol=0, atol=1e-4 * np.ptp(y))


@pytest.mark.parametrize(
    "x, y",
    [
        ([0, 5, 15, 25], [0, 114, 175, 184]),
        ([0, 2, 3, 13, 23], [0, 4, 6, 16, 17]),
        ([0, 2, 3, 5, 15, 25], [0, 3, 4, 16, 44, 49]),
    ],
)
def test_reaches_the_minimum_where_whole_steps_would_cycle(x, y):
    x, y = np.array(x, float), np.array(y, float)
    expected, q = general_solution(x, y), dense(x, 7)
    assert_allclose(MonotoneC2Spline(x, y)(q), expected(q), rtol=0, atol=1e-7 * y[-1])


@pytest.mark.parametrize(
    "n, degree", [(2, 1), (3, 2), (9, 1), (9, 2), (9, 3), (200, 3)]
)
def test_reproduces_polynomials(rng, n, degree):
    f = np.polynomial.Polynomial([2, 1, 0.3, 0.01][: degree + 1])
    x = knots(rng, n)
    q = dense(x, 5)
    assert_allclose(MonotoneC2Spline(x, f(x))(q), f(q), rtol=1e-12)


@pytest.mark.parametrize("f", [np.exp, lambda x: 2 * x + np.sin(6 * x) / 4])
def test_fourth_order_where_the_slope_is_not_zero(rng, f):
    errors = []
    for n in (40, 640):
        x = (np.arange(n + 1) + np.resize([0, 0.3, -0.2, 0.1], n + 1)) / n
        errors.append(abs(MonotoneC2Spline(x, f(x))(dense(x)) - f(dense(x))).max())
    assert np.log2(errors[0] / errors[1]) / 4 > 3.8


def call_price(strike):
    """Black-Scholes, for spot 100, volatility 0.2 and a quarter of a year."""
    d = np.log(100 / strike) / 0.1 + 0.05
    return 100 * ndtr(d) - strike * ndtr(d - 0.1)


def test_option_prices_stay_convex():
    x = np.array([60, 80, 90, 95, 100, 105, 110, 120, 140])
    s, q = MonotoneC2Spline(x, call_price(x)), dense(x)
    assert wrong_bend(s) < 1e-4
    assert abs(s(q) - call_price(q)).max() < 0.012
    assert wrong_bend(PchipInterpolator(x, call_price(x))) > 0.01


@pytest.mark.parametrize("f, sign", [(np.log, -1), (np.reciprocal, 1), (np.sqrt, -1)])
def test_coarse_tables_keep_their_bend(f, sign):
    x = np.array([1.0, 2, 5, 10, 20, 50, 100, 200, 500, 1000])
    assert wrong_bend(MonotoneC2Spline(x, f(x)), sign) < 1e-4


@pytest.mark.parametrize(
    "f, x, most",
    [
        (lambda x: np.exp(-x), np.arange(91.0), 0.03),
        (lambda x: -(x**-4) / 4, np.geomspace(0.001, 20, 48), 0.02),
    ],
)
def test_small_values_are_as_accurate_as_large_ones(f, x, most):
    q = dense(x)
    ours, pchip = (
        abs(cls(x, f(x))(q) / f(q) - 1).max()
        for cls in (MonotoneC2Spline, PchipInterpolator)
    )
    assert ours < most < pchip


def test_a_value_function_stays_concave_over_many_decades():
    x = np.geomspace(0.001, 20, 48)
    s = MonotoneC2Spline(x, -(x**-4) / 4)
    assert (s(s.x, 2) / (5 * s.x**-6) < 1e-3).all()


def test_without_convexity_the_peak_acceleration_is_lower():
    x, y = np.arange(7.0), np.array([0, 12, 14, 28, 47, 66, 90.0])
    rest = [(at, nu, 0) for at in (0, 6) for nu in (1, 2)]
    for convex, peak in (True, 149), (False, 95):
        s = MonotoneC2Spline(x, y, bc_type="rest", preserve_convexity=convex)
        expected = general_solution(x, y, False, rest, convex)(s.x, 2)
        assert round(abs(s(s.x, 2)).max()) == round(abs(expected).max()) == peak


def test_a_kink_disturbs_only_the_intervals_near_it():
    x = np.arange(13.0)
    y = np.maximum(x, 3 * x - 12)
    q = dense(x)[[0, 1, 2, 9, 10, 11]]
    assert_allclose(MonotoneC2Spline(x, y)(q), np.maximum(q, 3 * q - 12), atol=1e-4)
