"""Coordinates that wrap (`period`) and values that wrap (`circular`)."""

import dask
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal

from scipy_monotone import MonotoneAdaptiveSpline, fill_gaps, regrid

NAN = np.nan
LON = np.arange(0.0, 360, 30)


@pytest.fixture(params=["pandas", "xarray", "dask"])
def curve(request):
    def make(y, x=None):
        x = np.arange(len(y)) if x is None else x
        if request.param == "pandas":
            return pd.Series(y, pd.Index(x, name="x"), name="v")
        array = xr.DataArray(np.array(y), {"x": x}, name="v")
        return array.chunk(3) if request.param == "dask" else array

    with dask.config.set(scheduler="synchronous"):
        yield make


def wave(x):
    return np.sin(np.radians(x) + 0.3)


@pytest.mark.parametrize(
    "x",
    [
        LON,
        np.r_[LON, 360],
        LON[::-1],
        LON - 180,
        np.roll(LON, 5),
        np.r_[LON[6:], LON[:7]],
    ],
)
def test_a_period_gives_the_periodic_spline(curve, x):
    q = np.array([-400, -15, 0, 10, 345, 360, 725])
    closed = np.r_[LON, 360]
    spline = MonotoneAdaptiveSpline(closed, wave(closed % 360), bc_type="periodic")
    for der in (0, 1):
        found = regrid(curve(wave(x), x), q, period=360, der=der)
        assert_allclose(found, spline(q, der), atol=1e-13)


def test_gaps_at_the_seam(curve, cls, method):
    y = np.where((LON == 0) | (LON == 330), NAN, wave(LON))
    known = np.r_[LON[1:-1], 390]
    expected = cls(known, wave(known % 360), bc_type="periodic")(LON)
    data, options = curve(y, LON), {"period": 360, "method": method}
    assert_allclose(fill_gaps(data, max_gap=90, **options), expected)
    assert_array_equal(fill_gaps(data, max_gap=89, **options), y)
    found = regrid(data, [-60, -59, 29, 390], max_gap=89, **options)
    assert_allclose(found, [wave(300), NAN, NAN, wave(30)])


def test_a_repeated_point(curve):
    x = np.linspace(0.1, 360.1, 5, dtype="f4")
    assert_allclose(fill_gaps(curve([NAN, 2, 3, 2, 1], x), period=360), [1, 2, 3, 2, 1])
    data = curve([1, 2, 3, 2, 2.0], x)
    with pytest.raises(ValueError, match=r"1 at 0.1.* and 2 at 360.1.*ties="):
        np.array(regrid(data, [5], period=360))
    for ties, value in (("first", 1), ("mean", 1.5), ("last", 2)):
        assert_allclose(regrid(data, x[[0, -1]], period=360, ties=ties), value)


def test_equal_ties_on_a_cycle_keep_their_value():
    series = pd.Series([0.1, 0.1, 0.1, 1, 2], [0, 0, 0, 120, 240])
    assert regrid(series, [0, 360], period=360, ties="mean").tolist() == [0.1, 0.1]
    assert regrid(series.iloc[:3], [0], ties="mean").tolist() == [0.1]


def test_more_than_one_turn_or_disorder_needs_sort(curve):
    for x, message in (
        ([0, 4, 8, 14], "more than one"),
        ([0, 8, 4, 2.5, 9], "follows"),
    ):
        data = curve(np.array(x) % 12.0, x)
        with pytest.raises(ValueError, match=f"{message}.*sort=True"):
            np.array(regrid(data, [1], period=12))
        assert_allclose(regrid(data, x, period=12, sort=True), np.array(x) % 12)


def test_a_duration_as_period(curve):
    hours = pd.date_range("2024-01-01", periods=12, freq="2h")
    found = regrid(curve(wave(LON), hours), ["2024-03-05 23:00"], period="D")
    assert_allclose(found, regrid(curve(wave(LON), LON), [345], period=360))


def test_labels_and_other_coordinates_under_a_period():
    data = xr.Dataset(
        {"v": ("lon", wave(LON)), "zone": ("lon", list("abcdefghijkl"))},
        {"lon": LON, "radians": ("lon", np.radians(LON))},
    )
    found = regrid(data, [340, 350, 370], period=360)
    assert list(found.zone) == ["l", "a", "a"]
    assert_allclose(found.radians, [NAN, NAN, np.radians(10)])
    found = regrid(data, [340], period=360, circular={"radians": 2 * np.pi})
    assert_allclose(found.radians, np.radians(340))


def test_a_false_period_is_warned_of(curve):
    data = curve(wave(LON), LON)
    with pytest.warns(UserWarning, match="`period`") as caught:
        np.array(regrid(data, [345], extrapolate="periodic"))
    assert getattr(data, "chunks", None) or caught[0].filename == __file__
    with pytest.raises(ValueError, match="`period`"):
        np.array(regrid(curve(wave(LON), LON), [345], bc_type="periodic"))
    x = np.r_[LON, 360]
    assert_allclose(regrid(curve(wave(x), x), [390], extrapolate="periodic"), wave(30))


def test_ends_that_are_a_turn_apart_are_not_warned_of(curve):
    data = curve([0.0, 120, 240, 360])
    assert_allclose(regrid(data, [3.5], circular=360, extrapolate="periodic"), 60)


def test_periodic_angles_that_go_once_round(curve):
    options = {"circular": 360, "bc_type": "periodic", "extrapolate": "periodic"}
    data = curve([10.0, 82, 154, 226, 298, 10])
    assert_allclose(regrid(data, [0.5, 4.5, 5.5], **options), [46, 334, 46])
    assert_allclose(fill_gaps(data.where(data != 298), **options), data)
    with pytest.raises(ValueError, match=r"must be identical.*`period`"):
        np.array(regrid(curve([10.0, 82, 154, 226, 298, 11]), [1], **options))


@pytest.mark.parametrize("turns", [0, 1, -2])
def test_periodic_angles_follow_the_repeated_spline(cls, method, turns):
    q, tiled = np.array([5, 200, 345]), np.arange(-3600.0, 3601, 30)
    spline = cls(tiled, turns * tiled + 20 * wave(tiled))
    x = np.r_[LON, 360]
    data = pd.Series((turns * x + 20 * wave(x)) % 360, x)
    options = {"circular": 360, "bc_type": "periodic", "method": method}
    assert_allclose(regrid(data, q, **options), spline(q) % 360)
    assert_allclose(regrid(data, [0, 360], der=1, **options), spline(0, 1))


@pytest.mark.parametrize(
    ("angles", "middle"),
    [([355, 7], 1), ([7, 355], 1), ([350, 10], 0), ([170, -160], -175), ([-5, 3], -1)],
)
def test_angles_go_the_short_way(curve, angles, middle):
    y = [angles[0], NAN, angles[1]]
    assert_allclose(fill_gaps(curve(y), circular=360), [y[0], middle, y[2]])
    assert_allclose(regrid(curve(y), [1], circular={"v": 360}), middle)


def test_angles_follow_the_unwrapped_spline(curve, rng):
    x, turning = np.arange(30.0), rng.uniform(-40, 80, 30).cumsum()
    turning[[4, 17]] = NAN
    spline, q = MonotoneAdaptiveSpline(x, turning, nan_policy="omit"), x[1:] - 0.4
    order = rng.permutation(30)
    data = curve(turning[order] % 360, x[order])
    assert_allclose(regrid(data, q, circular=360, sort=True), spline(q) % 360)
    assert_allclose(regrid(data, q, circular=360, sort=True, der=1), spline(q, 1))


def test_tied_angles_and_rounding(curve):
    data = curve([350, 20, 15.0], [0, 0, 1])
    assert_allclose(regrid(data, [0, 0.5], circular=360, ties="mean"), [5, 10])
    single = curve(np.array([359.99997, NAN, 0], "f4"), [0, 0.9, 1])
    assert np.array(fill_gaps(single, circular=360))[1] == 0


@pytest.mark.parametrize("turns", [0, 1, -2])
def test_angles_along_a_period(curve, turns):
    q = np.array([-10, 5, 200, 345])
    tiled = np.arange(-3600.0, 3601, 30)
    spline = MonotoneAdaptiveSpline(tiled, turns * tiled + 20 * wave(tiled))
    data = curve((turns * LON + 20 * wave(LON)) % 360, LON)
    assert_allclose(regrid(data, q, period=360, circular=360), spline(q) % 360)


def test_the_range_is_that_of_the_whole_variable():
    data = xr.DataArray([[160, 175, NAN], [-10, -5, NAN]], dims=("k", "x"))
    for each in (data, data.chunk(k=1)):
        found = fill_gaps(each, "x", circular=360, extrapolate="linear")
        assert_allclose(found[:, 2], [-170, 0])


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"period": 0}, ValueError, "`period` must be one finite length"),
        ({"period": "1D"}, TypeError, "`period` .* give a number"),
        ({"period": 9, "bc_type": "natural"}, ValueError, "has no ends"),
        ({"circular": True}, ValueError, "`circular` must be one finite length"),
        ({"circular": ["v"]}, ValueError, "`circular` must"),
        ({"circular": {"wind": 360}}, ValueError, "names 'wind'"),
        ({"circular": {"x": 360}}, ValueError, "give `period`"),
    ],
)
def test_cycle_errors(curve, options, error, message):
    with pytest.raises(error, match=message):
        fill_gaps(curve([1, NAN, 3]), **options)


def test_cell_bounds_follow_their_coordinate():
    data = xr.Dataset(
        {"v": ("lon", LON), "edges": (("lon", "side"), np.c_[LON - 15, LON + 15])},
        {"lon": ("lon", LON, {"bounds": "edges"})},
    )
    found = regrid(data, [10, 345], "lon", period=360, circular=360, der=1)
    assert_allclose(found.edges, [[-5, 25], [NAN, NAN]])
    assert_allclose(found.v, 1)


@pytest.mark.parametrize(
    ("y", "x", "message"),
    [
        ([1, NAN, -3, 4], [180, 270, 0, 90], r"v\[2\] is -3"),
        ([1, 1, NAN, -3, 4], [180, 180, 270, 0, 90], r"v\[3\] is -3"),
        ([1, 2, 3, np.inf], [180, 270, 0, 90], r"v\[3\] is inf"),
        ([1, 2, 3, 4, NAN], [180, 270, 0, 90, 45], r"x\[4\] = 45 follows x\[3\] = 90"),
        ([1, 2, 3, 4, 5, NAN], [90, 0, 270, 200, 210, 180], r"x\[4\] = 210 follows"),
    ],
)
def test_an_error_on_a_cycle_names_the_entry_as_given(curve, y, x, message):
    for call in (fill_gaps, lambda data, **options: regrid(data, [5], **options)):
        with pytest.raises(ValueError, match=message):
            np.array(call(curve([*y, NAN], [*x, x[-1]]), period=360, log="y"))


def test_an_error_on_a_cycle_names_the_column_with_infinity():
    table = pd.DataFrame({"a": [1.0, 2, 3], "b": [1, 2, np.inf]}, [240, 0, 120])
    with pytest.raises(ValueError, match=r"column=b.*data\[2\] is inf"):
        regrid(table, [5], period=360)
