"""The forms in which `make_histospline` takes its bins."""

import io

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from astropy import units
from comparisons import assert_allclose, assert_array_equal

from scipy_monotone import make_histospline

EDGES, MEANS = np.array([0, 1, 5, 10, 20]), np.array([4.0, 2, 3, 1])
PAIRS = np.column_stack([EDGES[:-1], EDGES[1:]])
INTERVALS = pd.IntervalIndex.from_breaks(EDGES)
FORMS = {
    "pairs": PAIRS,
    "reversed pairs": PAIRS[:, ::-1],
    "unsigned": PAIRS.astype(np.uint8),
    "lists": PAIRS.tolist(),
    "masked": np.ma.array(PAIRS),
    "quantity": PAIRS * units.m,
    "csv": pd.read_csv(io.StringIO("left,right\n0,1\n1,5\n5,10\n10,20")),
    "IntervalIndex": INTERVALS,
    "closed on the left": INTERVALS.set_closed("left"),
    "IntervalArray": INTERVALS.array,
    "Series": pd.Series(INTERVALS),
    "list of intervals": list(INTERVALS),
    "CategoricalIndex": pd.CategoricalIndex(INTERVALS),
    "DataArray": xr.DataArray(np.asarray(INTERVALS)),
}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("bins", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_curve_of_its_edges(bins, order):
    curve = make_histospline(bins[::order], MEANS[::order])
    assert_array_equal(curve.x, EDGES)
    assert_array_equal(curve.c, make_histospline(EDGES, MEANS).c)


def test_one_bin_and_two():
    assert make_histospline([[3, 1]], [5])(2) == 5
    assert_allclose(make_histospline([[0, 1], [1, 2]], [1, 3])([0, 1, 2]), [0, 2, 4])


def test_means_by_pandas_cut_and_by_xarray(rng):
    x = pd.Series(rng.uniform(0, 20, 400), name="x")
    by_pandas = x.groupby(pd.cut(x, EDGES), observed=False).mean()
    array = xr.DataArray(x.to_numpy(), {"x": x.to_numpy()}, "x")
    by_xarray = array.groupby_bins("x", EDGES).mean()
    for bins, means in [(by_pandas.index, by_pandas), (by_xarray.x_bins, by_xarray)]:
        totals = make_histospline(bins, means).integrate(EDGES[:-1], EDGES[1:])
        assert_allclose(totals / np.diff(EDGES), by_pandas)


@pytest.mark.parametrize("zone", [None, "Europe/Oslo"])
def test_intervals_of_dates(zone):
    months = pd.date_range("2023-01-01", periods=5, freq="MS", tz=zone)
    intervals = pd.IntervalIndex.from_breaks(months)
    days = pd.date_range(months[0], months[-1])
    frame = pd.DataFrame({"start": months[:-1], "stop": months[1:]})
    for bins in (intervals, pd.CategoricalIndex(intervals), frame):
        expected = make_histospline(months, MEANS)(days)
        assert_allclose(make_histospline(bins, MEANS)(days), expected)


def test_time_bounds_from_a_file(tmp_path):
    months = np.arange("2023-01", "2023-06", dtype="M8[M]").astype("M8[ns]")
    bounds = np.column_stack([months[:-1], months[1:]])
    data = xr.Dataset({"ice": ("time", MEANS), "bounds": (("time", "nv"), bounds)})
    data.to_netcdf(tmp_path / "ice.nc", engine="scipy")
    with xr.open_dataset(tmp_path / "ice.nc", engine="scipy") as opened:
        curve = make_histospline(opened.bounds, opened.ice, upper=4)
    assert_allclose(curve(months), make_histospline(months, MEANS, upper=4)(months))


@pytest.mark.parametrize("container", [pd.PeriodIndex, pd.Series, pd.array])
def test_each_period_is_a_bin(container):
    months = pd.period_range("2024-01", periods=4, freq="M")
    curve = make_histospline(container(months), MEANS).with_time_unit("D")
    edges = pd.date_range("2024-01", periods=5, freq="MS")
    assert_allclose(curve.integrate(edges[:-1], edges[1:]), MEANS * [31, 29, 31, 30])
    with pytest.raises(TypeError, match=r"`x`.*to_timestamp\(\)"):
        curve(months)


def test_the_remedy_for_a_model_calendar_keeps_its_days(tmp_path):
    months = xr.date_range("2024-01", periods=5, freq="MS", calendar="noleap").values
    bounds = np.column_stack([months[:-1], months[1:]])
    data = xr.Dataset({"rain": ("time", MEANS), "bounds": (("time", "nv"), bounds)})
    data.to_netcdf(tmp_path / "rain.nc")
    opened = xr.load_dataset(tmp_path / "rain.nc")
    with pytest.raises(TypeError, match=r"`edges`.*decode_times=False"):
        make_histospline(opened.bounds, opened.rain)
    opened = xr.load_dataset(tmp_path / "rain.nc", decode_times=False)
    totals = make_histospline(opened.bounds, opened.rain).integrate(*opened.bounds.T)
    assert_allclose(totals, MEANS * [31, 28, 31, 30])


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_bounds_may_differ_by_rounding(dtype):
    centres = np.linspace(89.95, 80.05, 100).astype(dtype)
    pairs = centres[:, None] + np.array([-0.05, 0.05], dtype)
    assert (pairs[1:, 1] != pairs[:-1, 0]).any()
    assert_allclose(make_histospline(pairs, centres)([80, 85]), [80, 85], rtol=1e-5)


@pytest.mark.parametrize(
    ("bins", "message"),
    [
        ([[0, 4], [5, 9], [10, 14]], "bin 0 ends at 4 and bin 1 starts at 5"),
        ([[0, 2], [1, 3], [3, 4]], "must touch"),
        (INTERVALS[[0, 2, 1]], "Put them in order"),
        ([[0, 1], [1, 1], [1, 2]], "have no width"),
        ([[0, 1, 2], [1, 2, 3]], r"shape \(2, 3\).*shape \(3, 2\)"),
        (pd.IntervalIndex.from_breaks([0, 1, 2, np.inf]), r"edges\[2, 1\] is inf"),
        (pd.cut([0.5, 3, 99], EDGES), r"edges\[2, 0\] is nan"),
    ],
)
def test_errors(bins, message):
    with pytest.raises(ValueError, match=message):
        make_histospline(bins, [1, 2, 3])
