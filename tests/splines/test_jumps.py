"""``ties="jump"``: each run between jumps is the curve of its own rows."""

import copy
import pickle
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal
from helpers import (
    LIMITERS,
    NAMED_ENDS,
    REGIONS,
    SHAPES,
    knots,
    peak_memory,
    suited,
    values,
)
from scipy.interpolate import CubicHermiteSpline, PPoly

from scipy_monotone import (
    MonotoneCubicSpline,
    MonotoneLogSpline,
    fill_gaps,
    interpolate_batch,
    monotone_interpolate,
    regrid,
)

#: Lines of slope 1 and 2, with a jump from 2 to 10 between them.
X, Y = np.array([0.0, 1, 2, 2, 3, 4]), np.array([0.0, 1, 2, 10, 12, 14])


def table(rng):
    """x and y with jumps, and the slice of each run."""
    sizes = rng.integers(2, 12, rng.integers(2, 6))
    steps = rng.uniform(0.2, 2, sizes.sum())
    steps[sizes.cumsum()[:-1]] = 0
    y = np.concatenate([values(rng, rng.choice(SHAPES), size) for size in sizes])
    return steps.cumsum(), y, [slice(*ends) for ends in pairwise([0, *sizes.cumsum()])]


def within(x):
    """Queries from a run's least x up to the last float before its greatest."""
    return np.append(np.linspace(x.min(), x.max(), 40)[:-1], np.nextafter(x.max(), 0))


@pytest.mark.parametrize("seed", range(40))
def test_each_run_is_the_curve_of_its_own_rows(cls, seed):
    rng = np.random.default_rng(seed)
    x, y, runs = table(rng)
    x = x if seed % 2 else 100 - x
    chosen = {"limiter": rng.choice(LIMITERS), "region": rng.choice(REGIONS)}
    options = suited(cls, chosen | {"extrema": rng.choice(["knots", "free"])})
    ends, pin = rng.choice(NAMED_ENDS, 2), rng.random(x.size) < 0.1
    s = cls(x, y, bc_type=tuple(ends), pin=pin, ties="jump", **options)
    assert isinstance(s, CubicHermiteSpline) and s.x.size == x.size
    for run in runs:
        own_ends = np.where([run is runs[0], run is runs[-1]], ends, "not-a-knot")
        alone = cls(x[run], y[run], bc_type=tuple(own_ends), pin=pin[run], **options)
        q = within(x[run])
        for nu in range(3):
            assert_array_equal(s(q, nu), alone(q, nu))
        assert_allclose(s.integrate(q[0], q[-1]), alone.integrate(q[0], q[-1]))
        assert_allclose(PPoly(s.c, s.x)(q), alone(q), atol=1e-9 * abs(y).max())


@pytest.mark.parametrize("log", ["x", "y", "xy"])
@pytest.mark.parametrize("seed", range(8))
def test_each_run_on_logarithmic_axes(method, log, seed):
    x, y, runs = table(np.random.default_rng(seed))
    x, y = 1000 * x, abs(y) + 0.1
    y[runs[1]] *= seed % 2  # a run of zeros must not shift the others
    options = {"log": log, "method": method}
    s = MonotoneLogSpline(x, y, ties="jump", **options)
    for run in runs:
        alone, q = MonotoneLogSpline(x[run], y[run], **options), within(x[run])
        assert_allclose(s(q), alone(q), rtol=1e-12)
        assert_allclose([s(each) for each in q[-2:]], alone(q[-2:]), rtol=1e-12)
        assert_allclose(s.integrate(q[0], q[-1]), alone.integrate(q[0], q[-1]))
        for function in (monotone_interpolate, interpolate_batch):
            assert_allclose(function(x, y, q, ties="jump", **options), alone(q), 1e-12)


def test_auto_finds_two_power_laws():
    x = np.array([1, 2, 4, 7, 10, 10, 20, 40, 70, 100, 100])
    y = np.repeat([1, 8, 9], [5, 5, 1]) / x**3.0
    s = MonotoneLogSpline(x, y, log="auto", ties="jump")
    assert s.log == "xy"
    assert_allclose(s([3, 10, 30, 100]), [1 / 27, 8e-3, 8 / 27e3, 9e-6])


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_the_methods_of_a_curve(cls, order):
    s = cls(X[order], Y[order], extrapolate="linear", ties="jump")
    for twin in (s, copy.deepcopy(s), pickle.loads(pickle.dumps(s))):
        assert_allclose(twin([-1, 1.5, 2, 5]), [-1, 1.5, 10, 16])
    assert s(2) == 10 and s(2, 1) == 2 and s(np.nextafter(2, 0)) <= 2
    assert_allclose(s.derivative()([-1, 1.5, 2, 5]), [1, 1, 2, 2])
    assert_allclose(s.antiderivative()([2, 4]), [2, 26])
    assert_allclose([s.integrate(1, 3), s.mean(1, 3), s.mean(2, 2)], [12.5, 6.25, 10])
    assert_allclose(s.inverse([1.5, 2, 5, 10, 11]), [1.5, 2, 2, 2, 2.5])
    assert_array_equal(s.solve(5), [2])
    assert s.solve(5, discontinuity=False).size == 0


def test_a_jump_against_the_trend_has_no_inverse(cls):
    s = cls(X, [0, 1, 2, 0, 1, 2], extrapolate=False, ties="jump")
    assert_allclose(s.solve(0.5), [0.5, 2, 2.5])
    with pytest.raises(ValueError, match="turns at x = 2"):
        s.inverse(0.5)


def test_sorting_three_tied_rows_and_a_corner(cls):
    order = [5, 2, 0, 4, 3, 1]
    assert_allclose(
        cls(X[order], Y[order], sort=True, ties="jump")([1.5, 2]), [1.5, 10]
    )
    three = cls(np.insert(X, 3, 2), np.insert(Y, 3, 99), ties="jump")
    assert_array_equal(three.c, cls(X, Y, ties="jump").c)
    corner = cls(X, abs(X - 2), ties="jump")
    assert_allclose(corner([1.9, 2, 2.1], 1), [-1, 1, 1])


@pytest.mark.parametrize("extrapolate", [True, "linear", "constant", False])
@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_point_masses_at_both_ends(cls, extrapolate, order):
    x, p = np.array([0, 0, 1, 2, 2])[order], np.array([0, 0.2, 0.4, 0.6, 1])[order]
    cdf = cls(x, p, extrapolate=extrapolate, pin=[0, -1], ties="jump")
    q, beyond = [-1, 0, 1.5, 2, 3], 1 if extrapolate else np.nan
    expected = [0 * beyond, 0.2, 0.5, 1, beyond]
    assert_allclose(cdf(q), expected)
    assert_allclose([cdf(each) for each in q], expected)
    assert_allclose(cdf.derivative(0)(q), expected)
    assert_allclose(PPoly(cdf.c, cdf.x, bool(extrapolate))(q), expected)
    assert_allclose(
        interpolate_batch([x, x], p, q, extrapolate=extrapolate, ties="jump")[1],
        expected,
    )
    assert_allclose(cdf.antiderivative()([-1, 2, 3]), [0 * beyond, 0.8, 1.8 * beyond])
    assert_allclose(cdf.inverse([0, 0.1, 0.3, 0.8, 1]), [0, 0, 0.5, 2, 2])
    assert_allclose([cdf.solve(0.1), cdf.solve(0.8)], [[0], [2]])
    assert cdf.solve(0.8, discontinuity=False).size == 0


def test_a_slope_given_for_a_point_on_its_own_is_overridden(cls):
    with pytest.warns(UserWarning, match="overridden at the left end"):
        cls([0, 0, 1], [0, 1, 2], bc_type=((1, 3), (1, 1)), ties="jump")


@pytest.mark.parametrize("columns", [0, 3, 20_000])
@pytest.mark.parametrize("axis", [0, 1])
def test_columns(cls, columns, axis):
    scales = np.arange(1.0, columns + 1)
    x, y = np.append(X, 4), np.append(Y, 20)[:, None] * scales
    s = cls(x, np.moveaxis(y, 0, axis), axis, ties="jump")
    assert s.slopes.shape[axis] == s.x.size
    expected = np.array([1.5, 10, 13, 20])[:, None] * scales
    assert_allclose(s([1.5, 2, 3.5, 4]), np.moveaxis(expected, 0, axis))
    if columns:
        logged = MonotoneLogSpline(x + 1, y + 1, ties="jump")
        assert_array_equal(logged([3, 5]), y[[3, 6]] + 1)


def test_times(cls):
    days = np.datetime64("2024-03-01") + X.astype("m8[D]")
    s = cls(days, Y, ties="jump").with_time_unit("h")
    assert_allclose(s(days[2] + np.array([-12, 0], "m8[h]")), [1.5, 10])
    assert s.to_times(s.inverse(5)) == days[2]


def test_a_sawtooth_repeats(cls):
    s = cls([0, 1, 1, 2], [0, 1, -1, 0], extrapolate="periodic", ties="jump")
    assert_allclose(s([2.5, 3, -0.5]), [0.5, -1, -0.5])
    with pytest.raises(ValueError, match=r'"jump".*extrapolate="periodic"'):
        cls(X, Y, bc_type="periodic", ties="jump")
    with pytest.raises(ValueError, match=r'"jump".*extrapolate="periodic"'):
        regrid(pd.Series(Y, X), [1], period=9, ties="jump")


def test_missing_values_beside_a_jump(cls):
    options = {"nan_policy": "omit", "ties": "jump"}
    beside = np.where([0, 1, 0, 0, 1, 0], np.nan, Y)
    assert_allclose(cls(X, beside, **options)([1, 3]), [1, 12])
    assert_allclose(fill_gaps(pd.Series(beside, X), ties="jump"), Y)
    one_side = np.where(np.arange(6) < 3, np.nan, Y)
    assert_array_equal(cls(X, one_side, **options).x, [2, 3, 4])
    for lost in ([2], [3], [2, 3]):
        y = np.where(np.isin(np.arange(6), lost), np.nan, Y)
        match = f"missing at index {lost[0]}, which is one side of a jump"
        with pytest.raises(ValueError, match=match):
            cls(X, y, **options)
        with pytest.raises(ValueError, match=f"In row 1: .*{match}"):
            interpolate_batch(X, [Y, y], 1, **options)
        with pytest.raises(ValueError, match=match):
            fill_gaps(pd.Series(y, X), ties="jump")


def test_errors(cls):
    for build in (cls, MonotoneLogSpline, lambda x, y: regrid(pd.Series(y, x), [1])):
        with pytest.raises(
            ValueError, match=r'step.*"jump".*repeated readings.*"mean"'
        ):
            build(X, Y)
    with pytest.raises(ValueError, match="at least 2 elements"):
        cls([1, 1], [0, 1], ties="jump")
    with pytest.raises(ValueError, match=r"x\[3\] = 1 follows"):
        cls([1, 1, 2, 1, 3], range(5), ties="jump")


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_labels_and_angles_keep_to_their_own_side(order):
    layers = pd.DataFrame(
        {
            "depth": X,
            "speed": Y,
            "rock": list("aaabbb"),
            "dip": [340, 350, 0, 170, 190, 210],
        }
    )[order]
    new, options = [1.9, 2, 2.1], {"ties": "jump", "circular": {"dip": 360}}
    dataset = xr.Dataset({k: ("row", v.to_numpy()) for k, v in layers.items()})
    for data in (layers, dataset, dataset.chunk()):
        found = regrid(data, new, "depth", **options)
        assert_allclose(found.speed, [1.9, 10, 10.2])
        assert_allclose(found.dip, [359, 170, 172])
        assert list(found.rock.values) == list("abb")


def test_many_jumps_take_linear_memory_and_one_solve(rng, monkeypatch):
    from scipy_monotone._kernels.slopes import tridiagonal

    calls, solve = [], tridiagonal.solve_banded
    monkeypatch.setattr(
        tridiagonal, "solve_banded", lambda *a, **k: calls.append(1) or solve(*a, **k)
    )
    x = knots(rng, 20_000).repeat(2)
    peak, s = peak_memory(
        lambda: MonotoneCubicSpline(x, np.arange(x.size), ties="jump")
    )
    assert len(calls) == 1 and peak < 200 * x.size
    assert_array_equal(s(x[::2]), np.arange(1, x.size, 2))


def test_the_same_bits_with_no_compiler(uncompiled, cls, rng):
    x, y, _ = table(rng)
    x, y = np.r_[x[0], x, x[-1]], np.r_[0, y, 9]
    plain = getattr(uncompiled, cls.__name__)(x, y, ties="jump")
    assert_array_equal(plain.c, cls(x, y, ties="jump").c)


@pytest.mark.parametrize("extrapolate", [True, "linear"])
def test_an_end_row_that_is_listed_twice_changes_nothing(cls, rng, extrapolate):
    x, y, twice = knots(rng, 7), values(rng, "rising", 7), np.r_[0, 0:7, 6]
    s = cls(x[twice], y[twice], 0, extrapolate, ties="jump")
    alone, q = cls(x, y, 0, extrapolate), np.r_[x[0] - 1, x, x[-1] + 1]
    for nu in range(3):
        assert_allclose(s(q, nu), alone(q, nu), atol=1e-12)


def test_fill_gaps_does_not_take_a_value_from_across_a_jump():
    series = pd.Series([np.nan, 1, np.nan, 3, np.nan, np.nan], [0, 0, 1, 2, 2, 3])
    assert_allclose(fill_gaps(series, ties="jump"), [np.nan, 1, 2, 3, np.nan, np.nan])


@pytest.mark.parametrize(
    "interpolate",
    [
        lambda x, y, **options: MonotoneCubicSpline(x, y, **options)(1.5),
        lambda x, y, **options: interpolate_batch([x, x], y, 1.5, **options)[1],
        lambda x, y, **options: regrid(pd.Series(y, x), [1.5], **options).item(),
    ],
    ids=["class", "batch", "regrid"],
)
def test_sorting_a_descending_table_warns_that_its_jumps_change_sides(interpolate):
    x, y = [2, 1, 1, 0], [7, 6, 1, 0]
    assert interpolate(x, y, ties="jump") == 6.5
    with pytest.warns(UserWarning, match="already descends") as caught:
        assert interpolate(x, y, ties="jump", sort=True) == 4
    assert [each.filename for each in caught] == [__file__]
    # No warning is due for a corner, or for rows that ascend or are in no order.
    assert interpolate(x, [7, 6, 6, 0], ties="jump", sort=True) == 6.5
    assert interpolate(x[::-1], y[::-1], ties="jump", sort=True) == 6.5
    assert interpolate([1, 2, 1, 0], [1, 7, 6, 0], ties="jump", sort=True) == 6.5
