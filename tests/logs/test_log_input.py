"""Untidy data, units, dates and errors on log axes, and `log` in the functions."""

import copy
import io
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from log_reference import LOGS, decades

from scipy_monotone import (
    MonotoneLogSpline,
    fill_gaps,
    interpolate_batch,
    monotone_interpolate,
    regrid,
)

X = np.array([1, 2, 5, 10, 20, 50, 100.0])
Q, NAN = np.array([1.5, 7, 64]), np.nan
DAYS = np.datetime64("2024-03-01", "ns") + np.arange(8) * np.timedelta64(1, "D")
SOUNDING = """pressure,height,vapour
1000,0,1
925,NA,0.855625
700,2853.3995515,NA
400,7330.3258550,0.16
250,11090.3548890,0.0625
"""


@pytest.mark.parametrize("log", ["xy", "auto"])
def test_untidy_points_are_tidied_in_the_users_units(log):
    y = X**2 + 1 / X
    expected = MonotoneLogSpline(X, y, log=log)(Q)
    assert_allclose(MonotoneLogSpline(X[::-1], y[::-1], log=log)(Q), expected)
    given_x, given_y = np.r_[5, X, -1, 0], np.r_[y[2] + 9, y, NAN, NAN]
    given_y[3] -= 9
    before = given_y.copy()
    s = MonotoneLogSpline(
        given_x, given_y, log=log, nan_policy="omit", sort=True, ties="mean"
    )
    assert_allclose(s(Q), expected)
    assert_array_equal(s.x, X)
    assert_array_equal(given_y, before)


@pytest.mark.parametrize("shape", [(2, 3), (0, 3)])
def test_the_knots_may_run_along_any_axis(shape):
    powers = np.arange(np.prod(shape)).reshape(shape[0], 1, 3)
    s = MonotoneLogSpline(X, X[:, None] ** powers, axis=-2)
    assert s.axis == 1
    assert_allclose(s(Q), Q[:, None] ** powers)
    assert_allclose(s.integrate(0, Q), Q[:, None] ** (powers + 1) / (powers + 1))
    assert s.mean(1, 2).shape == s.solve(3).shape == s(2).shape == shape


@pytest.mark.parametrize("log", LOGS)
@pytest.mark.parametrize("way", [1, -1])
def test_an_end_slope_is_in_the_users_units(log, way):
    x = np.linspace(0, 2, 9)[::way]
    ends = ((1, 0.9), (1, 7.0))[::way]
    s = MonotoneLogSpline(x, np.expm1(x), log=log, bc_type=ends, method="order")
    assert_allclose(s([0, 2], 1), [0.9, 7])


def test_units():
    s = MonotoneLogSpline(X * units.keV, 3 / X**2 * units.barn, extrapolate=False)
    for twin in (s, pickle.loads(pickle.dumps(s))):
        assert_allclose(twin([1000, 4000, 1e5] * units.eV), [3, 3 / 16, 3e-4])
        assert_allclose(twin.inverse([750, 3000] * units.mbarn), [2, 1])
        assert_allclose(twin.integrate(1 * units.keV, 0.003 * units.MeV), 2)


@pytest.mark.parametrize("log", ["y", "auto"])
def test_dates(log):
    s = MonotoneLogSpline(pd.DatetimeIndex(DAYS), 2.0 ** np.arange(8), log=log)
    noon = np.datetime64("2024-03-02T12")
    daily = pickle.loads(pickle.dumps(s.with_time_unit("D")))
    assert (s.log, s.time_unit, daily.time_unit) == ("y", "ns", "D")
    assert_allclose([s(noon), daily(noon)], 2**1.5)
    assert_allclose(daily(noon, 1), 2**1.5 * np.log(2))
    assert_allclose(daily.integrate(DAYS[0], DAYS[3]), 7 / np.log(2))
    assert_allclose(s.mean(DAYS[0], DAYS[3]), 7 / 3 / np.log(2))
    assert s.to_times(s.inverse(8)) == daily.to_times(daily.inverse(8)) == DAYS[3]


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
@pytest.mark.parametrize("log", ["", *LOGS])
def test_a_copy_is_whole_and_its_own(rng, clone, log):
    s = MonotoneLogSpline(*decades(rng, 8, "xy"), log=log)
    s.label = "mine"
    twin = clone(s)
    assert (twin.log, twin.label) == (log, "mine")
    assert_array_equal(twin(Q), s(Q))
    twin.extrapolate = False
    assert np.isnan(twin(s.x[-1] + 1)) and np.isfinite(s(s.x[-1] + 1))


@pytest.mark.parametrize(
    ("x", "y", "options", "message"),
    [
        (X, 3 - X, {}, r'y\[2\] is -2\.0\. Pass log="x".*log="auto"'),
        (X - 2, X, {"log": "x"}, r'x\[0\] is -1\.0\. Pass log="y"'),
        (DAYS[:7], X, {}, r'times have no logarithm\. Pass log="y"'),
        (DAYS[:7], 3 - X, {"log": "y"}, r'is -2\.0\. Pass log=""'),
        (X, DAYS[:7], {}, r'times have no logarithm\. Pass log="x"'),
        (1e15 + X / 8, X, {}, r"x\[1\] = .* same float64 logarithm"),
        (X, X * [1, NAN, 1, 1, 1, 1, 1], {"log": "auto"}, r"y\[1\] is nan"),
        (X[[0, 2, 1]], X[:3], {}, r"x\[2\] = 2\.0 follows x\[1\] = 5\.0"),
        (X, X, {"log": "yx"}, "`log` must be one of 'x', 'y', 'xy', '', 'auto'"),
        (X, X, {"extrapolate": "periodic"}, "cannot repeat"),
        (X, X, {"bc_type": "periodic"}, "cannot repeat"),
        (X, X, {"bc_type": ((2, 1.0), "natural")}, "second derivative"),
        (X, X, {"limiter": "hyman"}, "has no limiter"),
    ],
)
def test_bad_input_is_explained(x, y, options, message):
    with pytest.raises(ValueError, match=message):
        MonotoneLogSpline(x, y, **options)


def test_bad_calls_are_explained():
    s = MonotoneLogSpline(X, X)
    with pytest.raises(ValueError, match="`nu` must be from 0 to 2"):
        s(2.0, 3)
    with pytest.raises(ValueError, match="cannot repeat"):
        s(2.0, extrapolate="periodic")


def test_the_working_spline_is_a_copy():
    s = MonotoneLogSpline(X, X)
    s.spline.c[3] += 1
    assert_allclose([s(3.0), s(3.0), *s([3.0]), s.mean(2, 4)], 3)
    s.extrapolate = False
    assert s.spline.extrapolate is False


def test_ends_that_differ_on_a_logarithmic_axis_are_warned_of():
    with pytest.warns(UserWarning, match="values are 1e-18 and 1e-16"):
        regrid(pd.Series([1e-18, 1, 1e-16]), [3], log="y", extrapolate="periodic")


@pytest.mark.parametrize("log", LOGS)
def test_the_functions_give_the_class(rng, method, log):
    tables = [decades(rng, 9, zero) for zero in ("", "x", "y")]
    x, y = np.transpose(tables, (1, 0, 2))
    y[1, 4], x[2], y[2] = NAN, x[2, ::-1], y[2, ::-1]
    q = np.sort(x)[:, 1:] * 0.93
    options = {"log": log, "method": method, "nan_policy": "omit"}
    found = interpolate_batch(x, y, q, der=[-1, 0, 1, 2], **options)
    for row in range(3):
        s = MonotoneLogSpline(x[row], y[row], **options)
        expected = [s.integrate(s.x[0], q[row]), *(s(q[row], nu) for nu in range(3))]
        assert_array_equal([each[row] for each in found], expected)
        alone = monotone_interpolate(x[row], y[row], q[row], [-1, 0, 1, 2], **options)
        assert_array_equal(alone, expected)


def test_the_functions_refuse_what_has_no_logarithm():
    with pytest.raises(
        ValueError, match=r"In row 1: `yi` must not be negative.*yi\[0\]"
    ):
        interpolate_batch(X, [X, X - 2], Q, log="y")
    with pytest.raises(ValueError, match='cannot be "auto" here'):
        monotone_interpolate(X, X, Q, log="auto")
    with pytest.raises(ValueError, match="`der` must be from -1 to 2"):
        monotone_interpolate(X, X, Q, -2, log="x")
    options = {"log": "xy", "nan_policy": "omit"}
    assert np.isnan(interpolate_batch([[1], [2]], [1], Q, **options)).all()
    rows = interpolate_batch(X, [X, X * NAN], Q, der=[-1, 0], **options)
    assert_allclose(rows, [[(Q**2 - 1) / 2, Q * NAN], [Q, Q * NAN]])


def test_a_sounding_in_log_pressure():
    sounding = pd.read_csv(io.StringIO(SOUNDING))
    levels = np.array([850, 500])
    found = regrid(sounding, levels, "pressure", log="x")
    assert found.index.tolist() == [850, 500]
    assert_allclose(found.height, -8000 * np.log(levels / 1000))
    assert_allclose(
        regrid(sounding, levels, "pressure", log="x", der=1).height, -8000 / levels
    )
    filled = fill_gaps(sounding[["pressure", "vapour"]], "pressure", log="xy")
    assert_allclose(filled.vapour, (sounding.pressure / 1000) ** 2)
    long = pd.concat([sounding.assign(site=site) for site in "ab"])
    by_site = regrid(long, levels, "pressure", by="site", log="x", max_gap=300)
    assert_allclose(by_site.loc["b"].height, found.height)


@pytest.mark.parametrize("chunks", [None, {"site": 1}])
def test_other_coordinates_take_only_the_log_of_x(tmp_path, chunks):
    data = xr.Dataset(
        {"v": (("site", "p"), [X**2, 1 / X])}, {"p": X, "z": ("p", -np.log(X))}
    )
    data.to_netcdf(tmp_path / "profiles.nc", engine="scipy")
    with xr.open_dataset(tmp_path / "profiles.nc", chunks=chunks) as opened:
        found = regrid(opened, Q, "p", log="xy")
        assert_allclose(found.v, [Q**2, 1 / Q])
        assert_allclose(found.z, -np.log(Q))


@pytest.mark.parametrize(
    ("index", "options", "message"),
    [
        (X, {"log": "y"}, "column=v: `data` must not be negative"),
        (X, {"log": "auto"}, 'cannot be "auto"'),
        (X, {"log": "x", "period": 360}, "`period` has no logarithm"),
        (X, {"log": "y", "circular": 360}, "`circular` values have no logarithm"),
        (DAYS[:7], {"log": "x"}, "holds dates"),
    ],
)
def test_labelled_errors(index, options, message):
    with pytest.raises(ValueError, match=message):
        fill_gaps(pd.DataFrame({"v": [-1, 2, NAN, 4, 5, 6, 7]}, index), **options)
