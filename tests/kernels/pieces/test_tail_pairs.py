"""A rule for each side. Each side must behave as the curve with that one rule does."""

import pickle
from itertools import product

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneLogSpline,
    PiecewiseCurve,
    fill_gaps,
    interpolate_batch,
    make_histospline,
    make_monotone_smoothing_spline,
    monotone_interpolate,
    regrid,
)

RULES = [True, False, "linear", "constant"]
PAIRS = [pair for pair in product(RULES, RULES) if pair[0] != pair[1]]
X, Y = np.array([1.0, 2, 3, 4.5, 5, 6]), np.array([1.0, 2, 4, 8, 9, 12])
LEFT, RIGHT = np.array([0.25, 0.75, 1, 2.5]), np.array([3.5, 6, 6.5, 9])
RATING = [0, 1, 2, 3], [0, 1, 4, 9]

CURVES = {
    "plain": lambda rule: MonotoneAdaptiveSpline(X, Y, 0, rule),
    "descending": lambda rule: MonotoneAdaptiveSpline(X[::-1], Y[::-1], 0, rule),
    "log": lambda rule: MonotoneLogSpline(X, Y, 0, rule),
    "log y": lambda rule: MonotoneLogSpline(X, Y, 0, rule, log="y"),
    "derivative": lambda rule: MonotoneAdaptiveSpline(X, Y**2, 0, rule).derivative(),
    "integral": lambda rule: MonotoneAdaptiveSpline(X, Y, 0, rule).antiderivative(),
    "bins": lambda rule: make_histospline(X, Y[1:], extrapolate=rule),
    "smooth": lambda rule: make_monotone_smoothing_spline(
        X, Y, lam=1, extrapolate=rule
    ),
    "pickled": lambda rule: pickle.loads(pickle.dumps(CURVES["plain"](rule))),
}


def test_a_rating_curve():
    s = MonotoneAdaptiveSpline(*RATING, extrapolate=["constant", "linear"])
    assert_allclose(s([-2, 5]), [0, 21])
    assert s.extrapolate == ("constant", "linear")
    assert_allclose(s([-2, 5], extrapolate=(np.False_, "constant")), [np.nan, 9])
    s.extrapolate = "constant", False
    assert_allclose(s([-2, 5]), [0, np.nan])
    assert MonotoneAdaptiveSpline(*RATING, 0, (False, False)).extrapolate is False


@pytest.mark.parametrize("pair", PAIRS)
@pytest.mark.parametrize("kind", CURVES)
def test_each_side_follows_its_rule(kind, pair):
    both = CURVES[kind](pair)
    for rule, q, sign in zip(pair, (LEFT, RIGHT), (-1, 1)):
        one = CURVES[kind](rule)
        for nu in range(3):
            assert_allclose(both(q, nu), one(q, nu), atol=1e-11)
            assert_allclose([both(at, nu) for at in q], one(q, nu), atol=1e-11)
        assert_allclose(both.integrate(3, q), one.integrate(3, q))
        assert_allclose(both.mean(3, q), one.mean(3, q))
        for level in CURVES[kind](True)(q[[0, -1]]):
            ours, theirs = (np.r_[s.solve(level), np.nan] for s in (both, one))
            assert_allclose(*(r[sign * (r - 3) > 0] for r in (ours, theirs)))


@pytest.mark.parametrize("pair", PAIRS)
@pytest.mark.parametrize("kind", ["plain", "log"])
def test_inverse_goes_beyond_only_a_linear_side(kind, pair):
    levels = CURVES[kind]("linear")([0.5, 8])
    expected = [q if rule == "linear" else np.nan for q, rule in zip([0.5, 8], pair)]
    assert_allclose(
        CURVES[kind](pair).inverse(levels), expected, may_be_nan="linear" not in pair
    )


@pytest.mark.parametrize("pair", PAIRS)
@pytest.mark.parametrize("log", [None, "xy"])
def test_the_functions(pair, log):
    q, orders = np.r_[LEFT, RIGHT], [0, 1, -1]
    chosen = {"method": "adaptive", "log": log}
    left, right = (
        np.array(monotone_interpolate(X, Y, q, orders, extrapolate=rule, **chosen))
        for rule in pair
    )
    expected = np.where(q < 3, left, right)
    chosen["extrapolate"] = pair
    assert_allclose(monotone_interpolate(X, Y, q, orders, **chosen), expected)
    rows = interpolate_batch([X, X[::-1]], [Y, Y[::-1]], q, der=orders, **chosen)
    assert_allclose(rows, np.stack([expected] * 2, axis=1))
    for data in pd.Series(Y, X), xr.DataArray(Y, {"x": X}).chunk():
        assert_allclose(regrid(data, q, **chosen), expected[0])
    gaps = pd.Series([np.nan, *Y, np.nan], [q[0], *X, q[-1]])
    assert_allclose(fill_gaps(gaps, **chosen).iloc[[0, -1]], expected[0, [0, -1]])


def test_a_float32_end_is_rounded_to_only_where_the_tail_is_nan():
    series = pd.Series([0.0, 3], np.float32([0.1, 0.7]))  # 0.10000000149, 0.69999999
    found = regrid(series, [0.1, 0.7], extrapolate=(False, "linear"))
    assert found.iloc[0] == 0 and found.iloc[1] > 3


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (("periodic", "linear"), "joins both ends"),
        ((0, 20), 'no fill values.*ties="jump"'),
        ((0, 1), "no fill values"),
        (np.array([np.nan, np.nan]), "no fill values"),
        (("linear", None), "must be a pair"),
        (("linear", "flat"), "must be a pair"),
        ((True, True, False), "one rule for each"),
        ({"left": True, "right": False}, "one rule for each"),
        ({"linear", "constant"}, "one rule for each"),
    ],
)
def test_what_has_no_clear_meaning_is_refused(given, message):
    s = MonotoneAdaptiveSpline(X, Y)
    s(0.0, extrapolate=(False, True))  # which equals (0, 1)
    for use in (
        lambda: MonotoneAdaptiveSpline(X, Y, 0, given),
        lambda: PiecewiseCurve(s.c, s.x, given),
        lambda: s(0.0, extrapolate=given),
        lambda: regrid(xr.DataArray(Y, {"x": X}).chunk(), [0], extrapolate=given),
    ):
        with pytest.raises(ValueError, match=message):
            use()


def test_none_is_the_straight_tail_on_logarithmic_axes():
    x = np.arange(1.0, 7)
    s = MonotoneLogSpline(x, Y, extrapolate=None)
    power_law = 12 * 10 ** s.spline.slopes[-1]
    chosen = {"log": "xy", "extrapolate": None, "method": "adaptive"}
    found = [s(60), monotone_interpolate(x, Y, 60, **chosen)]
    found.append(regrid(pd.Series(Y, x), [60], **chosen).item())
    s.extrapolate = None
    assert_allclose([*found, s(60)], power_law)
    assert_array_equal(round(power_law), 1347)
