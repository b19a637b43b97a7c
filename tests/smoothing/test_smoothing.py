"""`make_monotone_smoothing_spline`."""

import pickle

import numpy as np
import pytest
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from helpers import dense, peak_memory
from scipy.interpolate import BSpline, PchipInterpolator, make_smoothing_spline
from scipy.optimize import LinearConstraint, minimize
from scipy.special import expit
from smoothing_reference import isotonic

from scipy_monotone import PiecewiseCurve
from scipy_monotone import make_monotone_smoothing_spline as fit

Q = np.linspace(0.02, 0.98, 97)


def assert_c2(curve):
    """The value and two derivatives agree across each inner knot, but for rounding."""
    h, pieces = np.diff(curve.x), curve.c
    height = abs(curve.c[2] * h).sum() + abs(curve.c[1] * h**2).sum()
    for nu in range(3):
        left, right = np.polyval(pieces, h)[:-1], pieces[-1, 1:]
        size = np.polyval(abs(pieces), h)
        rounding = 1e-13 * height / np.minimum(h[:-1], h[1:]) ** nu
        assert (abs(left - right) <= 1e-12 * (size[:-1] + size[1:]) + rounding).all()
        pieces = pieces[:-1] * np.arange(3 - nu, 0, -1)[:, None]


@pytest.fixture
def noisy(rng):
    x = np.r_[0, 1, rng.random(198)]
    return x, np.tanh(8 * (x - 0.5)) + rng.normal(0, 0.1, 200)


@pytest.mark.parametrize(
    ("n", "tolerance"), [(5, 1e-9), (13, 1e-9), (40, 1e-9), (300, 3e-4)]
)
@pytest.mark.parametrize("lam", [1e-3, 1])
def test_is_scipys_curve_where_that_rises(rng, n, lam, tolerance):
    x, w = np.linspace(0, 1, n) ** 1.3, rng.uniform(0.5, 2, n)
    y = np.exp(x) + rng.normal(0, 0.02, n)
    curve = fit(x, y, w, lam)
    assert type(curve) is PiecewiseCurve and curve.lam == lam
    assert_allclose(curve(Q), make_smoothing_spline(x, y, w, lam)(Q), atol=tolerance)


# In SciPy 1.11 the optimiser warns if rounding takes one of its steps past a bound.
@pytest.mark.filterwarnings("ignore:Values in x were outside bounds")
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("lower", "upper"),
    [(None, None), (0.9, None), (None, 2.5), (0.9, 2.5), (-1e12, 2.5), (5, 6), (-1, 0)],
)
def test_equals_a_general_optimiser(rng, lower, upper, sign):
    x, w, lam = np.sort(rng.random(120)), rng.uniform(0.5, 2, 120), 1e-4
    y = np.sin(7 * x) + 3 * x + rng.normal(0, 0.1, 120)
    x, bounds = sign * x, {"lower": lower, "upper": upper}
    curve = fit(x, y, w, lam, increasing=sign > 0, **bounds)
    size = curve.x.size + 2
    basis = BSpline(np.pad(curve.x, 3, "edge"), np.eye(size), 3)
    h, second = np.diff(curve.x), basis(curve.x, 2)
    ends, middle = second[:-1], (second[:-1] + second[1:]) / 2
    simpson = [(ends, 1 / 6), (middle, 4 / 6), (second[1:], 1 / 6)]
    hessian = basis(x).T * w @ basis(x) + lam * sum(b.T * h * k @ b for b, k in simpson)
    pull = basis(x).T @ (w * y)
    best = minimize(
        lambda c: (c @ hessian @ c / 2 - pull @ c, hessian @ c - pull),
        np.full(size, upper or lower or 0.0),
        jac=True,
        method="SLSQP",
        bounds=[(None if lower == -1e12 else lower, upper)] * size,
        constraints=LinearConstraint(sign * np.diff(np.eye(size), axis=0), 0, np.inf),
        options={"ftol": 1e-13, "maxiter": 1000},
    )
    assert (abs(np.diff(best.x)) < 1e-9).sum() > 5  # the constraint is at work
    assert_allclose(curve(x), basis(x) @ best.x, atol=1e-5)


def test_lam_has_the_best_gcv_score(rng):
    x = np.linspace(0, 1, 30)
    y = np.exp(2 * x) + rng.normal(0, 0.1, 30)

    def score(lam):
        hat = np.array(
            [make_smoothing_spline(x, unit, lam=lam)(x) for unit in np.eye(30)]
        )
        return ((y - y @ hat) ** 2).sum() / (30 - 1.4 * hat.trace()) ** 2

    curve = fit(x, y)
    assert score(curve.lam) < min(score(curve.lam * k) for k in (0.1, 0.8, 1.25, 10))
    assert_allclose(fit(x, y, lam=curve.lam).c, curve.c)


@pytest.mark.parametrize(
    ("f", "least_gain"),
    [
        (lambda x: np.tanh(8 * (x - 0.5)), 1.6),
        (lambda x: np.exp(3 * x) / 10, 1.6),
        (lambda x: 2 * np.sqrt(x + 0.01), 1.6),
        (lambda x: 4 * np.clip(x - 0.3, 0, 0.4), 1.3),
    ],
    ids=["tanh", "exp", "root", "ramp"],
)
def test_is_nearer_than_isotonic_regression(f, least_gain):
    rng, squares = np.random.default_rng(0), np.zeros(2)
    for _ in range(30):
        x = np.sort(rng.random(200))
        y, q = f(x) + rng.normal(0, 0.1, 200), np.linspace(x[0], x[-1], 500)
        curves = PchipInterpolator(x, isotonic(y)), fit(x, y)
        squares += [np.mean((curve(q) - f(q)) ** 2) for curve in curves]
    theirs, ours = np.sqrt(squares)
    assert theirs >= least_gain * ours


def test_units_and_order_do_not_matter(noisy, rng):
    x, y = noisy
    expected, order = fit(x, y)(Q), rng.permutation(200)
    far = fit(1.7e9 + 3600 * x[order], 1e9 - 1e3 * y[order], np.full(200, 1e-7))
    assert_allclose((1e9 - far(1.7e9 + 3600 * Q)) / 1e3, expected, atol=1e-7)
    assert_allclose(fit(1e-20 * x, 1e-90 * y)(1e-20 * Q) * 1e90, expected, atol=1e-10)


def test_dates_tails_and_pickles(noisy):
    x, y = noisy
    start = np.datetime64("2024-03-01", "ns")
    curve = fit(start + (x * 1e14).astype("m8[ns]"), y, extrapolate="linear")
    twin = pickle.loads(pickle.dumps(curve))
    assert twin.lam == curve.lam and twin.time_unit == "ns"
    q = np.array([-1, 0.3, 0.5, 2])
    expected = fit(x, y, extrapolate="linear")(q)
    assert_allclose(twin(start + (q * 1e14).astype("m8[ns]")), expected, atol=1e-9)
    assert_allclose(twin(twin.to_times(twin.inverse(0.5))), 0.5)


def test_any_result_is_monotone_c2_and_has_an_inverse(rng):
    for _ in range(120):
        n = rng.choice([2, 3, 5, 12, 60, 300])
        x = np.r_[0, 1, rng.random(n - 2) ** rng.choice([1, 8])].round(
            rng.choice([1, 17])
        )
        y = rng.normal(size=n) + rng.choice([0, 3]) * (x > 0.4) + rng.choice([0, 1e9])
        lam = [None, None, 0, 1e-7, 1e30][rng.integers(5)]
        curve = fit(x + rng.choice([0, 1.7e9]), y, np.exp(3 * rng.normal(size=n)), lam)
        v = curve(dense(curve.x)).ravel()
        assert curve.x.size <= 40
        assert_c2(curve)
        assert (np.diff(v) >= 0).all() or (np.diff(v) <= 0).all()
        assert not np.isnan(curve.inverse(v)).any()


def test_the_check_of_c2_can_fail():
    with pytest.raises(AssertionError):
        assert_c2(PchipInterpolator([0, 1, 2, 3], [0, 1, 3, 9]))


def test_any_bounds_hold_even_by_rounding(rng):
    pairs = [(0, 1), (-1, 0), (0.1, 0.7), (-273.15, 1e-3), (1e9, 1e9 + 1)]
    for lower, upper in pairs * 10:
        x = np.r_[0, 1, rng.random(rng.choice([0, 3, 100]))]
        share = rng.choice([-9, 1, 9]) * (x - rng.random()) + rng.normal(size=x.size)
        y = lower + (upper - lower) * rng.choice([share, share > 0])
        given = [(lower, upper), (lower, None), (None, upper)][rng.integers(3)]
        lam = [None, 0, 1e-5, 1e30][rng.integers(4)]
        curve = fit(x, y, lam=lam, lower=given[0], upper=given[1], knots=15)
        q = np.sort(np.r_[-9, dense(curve.x).ravel(), curve.x - 1e-9, 9])
        v = curve(q)
        assert given[0] is None or v.min() >= lower
        assert given[1] is None or v.max() <= upper
        assert (np.diff(v) >= 0).all() or (np.diff(v) <= 0).all()
        assert not np.isnan(curve.inverse(v)).any()
        if lower < 1e9:  # there the values have too few digits to tell
            assert_c2(curve)


def test_outcomes_give_probabilities_and_not_by_a_clip(rng):
    x = rng.uniform(-6, 6, 500)
    y, q = rng.random(500) < expit(2 * x), np.linspace(-6, 6, 500)
    free, bounded = fit(x, y), fit(x, y, lower=0, upper=1)
    assert free(q).min() < 0 and free(q).max() > 1
    assert bounded(q).min() == 0 and bounded(q).max() == 1
    errors = [np.linalg.norm(curve(q) - expit(2 * q)) for curve in (bounded, free)]
    assert errors[0] < errors[1]
    assert abs(bounded(q) - free(q).clip(0, 1)).max() > 1e-3
    assert_c2(bounded)


def test_bounds_that_are_not_reached_change_only_the_tails(noisy):
    bounded, free = fit(*noisy, lower=-2, upper=1e308), fit(*noisy)
    assert_array_equal(bounded.c, free.c)
    assert_array_equal(bounded([-5, 5]), free([0, 1]))
    assert fit(*noisy, lower=-2, extrapolate=True)(1.1) == free(1.1)


def test_the_direction_is_the_best_within_the_bounds():
    x, y = [0, 1, 2, 3], [0.3, 0.2, 0.1, 50]
    fits = [fit(x, y, lam=0, upper=0.3, increasing=way) for way in (True, False)]
    best = min(fits, key=lambda curve: ((curve(x) - y) ** 2).sum())
    assert_array_equal(fit(x, y, lam=0, upper=0.3).c, best.c)
    assert best(0) < best(3) <= 0.3


def test_bounds_take_the_unit_of_y(noisy):
    x, y = noisy
    assert fit(x, y * units.m, upper=50 * units.cm)(1) == 0.5
    seconds = (3600 * y).astype("m8[s]")
    assert fit(x, seconds, upper=np.timedelta64(30, "m"))(1) == 1800


@pytest.mark.parametrize("lam", [None, 0, 1, 1e30])
@pytest.mark.parametrize(
    "x", [[0, 1], [0, 0.3, 1], [1, 0, 0, 1], np.linspace(0, 1, 500)]
)
def test_a_line_comes_back(x, lam):
    assert_allclose(fit(x, 3 - 2 * np.array(x), lam=lam)(Q), 3 - 2 * Q, rtol=1e-8)


def test_data_against_the_direction_gives_its_mean(rng):
    x, w = np.linspace(0, 1, 50), rng.random(50)
    for sign in (1, -1):
        curve = fit(x, sign * x**2, w, increasing=sign < 0)
        assert not curve.c[:3].any()
        assert_allclose(curve(Q), sign * np.average(x**2, weights=w))
    assert_array_equal(fit(x, np.full(50, 0.1))(Q), 0.1)


def test_missing_and_weightless_points_are_left_out(noisy):
    x, y = noisy
    more = (
        np.r_[x, np.nan, 5, 6, 7],
        np.r_[y, 0, np.nan, 0, 0],
        np.r_[np.ones(202), 0, np.nan],
    )
    assert_allclose(fit(*more, nan_policy="omit").c, fit(x, y).c)


def test_memory_is_linear(rng):
    x = rng.random(200_000)
    assert peak_memory(lambda: fit(x, x))[0] < 120 * x.size


@pytest.mark.parametrize(
    ("arguments", "chosen", "message"),
    [
        (([0, 1], [0, 1], [1, -1]), {}, r"w\[1\] is -1"),
        (([1, 1], [0, 1]), {}, "2 distinct values, but it has 1"),
        (([], []), {}, "2 distinct values, but it has 0"),
        (([0, 1], [0, 1], None, -1), {}, "`lam` cannot be negative"),
        (([0, 1], [0, 1], None, np.nan), {}, "`lam` must be one finite number"),
        (([0, 1], [0, np.nan]), {}, r'y\[1\] is nan.*nan_policy="omit"'),
        (([0, 1], [[0, 1]] * 2), {}, "`y` must be 1-dimensional"),
        (([0, 1], [0, 1]), {"increasing": "up"}, "`increasing` must be one of"),
        (([0, 1], [0, 1]), {"lower": 1, "upper": 0}, "`lower` must be below `upper`"),
        (([0, 1], [0, 1]), {"upper": np.nan}, "`upper` must be one finite number"),
        (([0, 1], [0, 1]), {"knots": 1}, "asks for 1 knots.*from 2 to 400"),
        (([0, 1], [0, 1]), {"knots": np.arange(401)}, "asks for 401 knots"),
        (([0, 1], [0, 1]), {"knots": 0.5}, "For a single position, put it in a list"),
        (([0, 1], [0, 1]), {"knots": [0, np.nan]}, r"knots\[1\] is nan"),
        (([0, 1], [0, 1]), {"knots": np.array([1], "M8[D]")}, "`knots` is datetime"),
        (([0, 1e200, 3e200], [0, 1, 2]), {}, "rescale"),
        (([0, 1e-200, 3e-200], [0, 1, 2]), {}, "rescale"),
    ],
)
def test_errors(arguments, chosen, message):
    with pytest.raises(ValueError, match=message):
        fit(*arguments, **chosen)
