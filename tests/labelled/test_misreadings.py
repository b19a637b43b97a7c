"""Text, attributes and dtypes that could be taken for something else."""

import io

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from astropy import units
from numpy.testing import assert_allclose, assert_array_equal

from scipy_monotone import fill_gaps, regrid

DAILY = pd.Series([0.0, 1, np.nan, 3], pd.date_range("2024-01-01", periods=4))
ELAPSED = DAILY.set_axis(DAILY.index - DAILY.index[0])
DEPTH = xr.DataArray(
    [0.0, 2, 4, 6],
    {"x": ("x", [0.0, 1, 2, 3], {"units": "m"})},
    "x",
    attrs={"units": "K", "valid_range": (0, 400), "source": "probe"},
)
LARGE = 17 * 10**17


@pytest.mark.parametrize("text", ["1440X", "1000 Z", "2024A-XYZ", ["1440T"], ["3600s"]])
def test_a_frequency_is_never_read_as_a_year(text):
    with pytest.raises(ValueError, match=r"`new`.*frequency"):
        regrid(DAILY, text)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_an_old_spelling_of_a_frequency_works_or_is_refused():
    if int(pd.__version__.split(".")[0]) < 3:
        assert_array_equal(regrid(DAILY, "1440T").index, DAILY.index)
    else:
        with pytest.raises(ValueError, match=r"`new` is '1440T'.*15min"):
            regrid(DAILY, "1440T")


@pytest.mark.parametrize(
    "text",
    ["2024-01-02", "20240102", "20240102T00", "2 Jan 2024", "2024 Jan 2", "2JAN2024"],
)
def test_dates_are_still_read(text):
    assert regrid(DAILY, text).tolist() == [1]


@pytest.mark.parametrize(
    "text", ["P1M", "P1Y", "P1M2D", "1,5D", "1 5D", "1.5.2D", "1.5"]
)
def test_an_uncertain_duration_is_refused(text):
    for name in ("max_gap", "period", "time_unit"):
        with pytest.raises(ValueError, match=f"`{name}` cannot be read.*Give"):
            regrid(DAILY, DAILY.index, **{name: text})
    with pytest.raises(ValueError, match="`new` is text"):
        regrid(ELAPSED, [text])


@pytest.mark.parametrize(
    "text",
    ["P1.5D", "P1DT12H", "PT2160M", "1.5D", "1 days 12:00:00", "1D 12h", "36:00:00"],
)
def test_a_clear_duration_is_read(text):
    assert_allclose(regrid(ELAPSED, [text]), [1.5])
    assert_allclose(regrid(DAILY, DAILY.index[:1], der=1, time_unit=text), [1.5])


@pytest.mark.parametrize("spelling", ["km", "metres"])
def test_new_positions_with_another_units_attribute_warn(spelling):
    new = xr.DataArray([1.0], dims="x", attrs={"units": spelling})
    with pytest.warns(UserWarning, match=f"`new` has units='{spelling}'.*'m'"):
        found = regrid(DEPTH, new)
    assert found.item() == 2 and found.x.attrs == {"units": "m"}
    with pytest.warns(UserWarning, match="`max_gap` has units"):
        fill_gaps(DEPTH, max_gap=new[0])


def test_converted_positions_are_labelled_in_their_new_unit():
    found = regrid(
        DEPTH, xr.DataArray([100.0] * units.cm, dims="x", attrs={"units": "cm"})
    )
    assert (found.item(), found.x.item(), found.x.attrs) == (2, 1, {"units": "m"})


@pytest.mark.parametrize("der, unit", [(1, "K/m"), (2, "K/m^2"), (-1, "K*m")])
def test_a_derivative_has_its_own_units(der, unit):
    assert regrid(DEPTH, [1], der=der).attrs == {"units": unit, "source": "probe"}
    assert regrid(DEPTH.drop_vars("x"), [1], der=der).attrs == {"source": "probe"}
    assert regrid(DEPTH, [1]).attrs == DEPTH.attrs


def test_a_rate_is_per_its_time_unit():
    wind = xr.DataArray(DAILY.rename_axis("t"), attrs={"units": "m s-1"})
    assert regrid(wind, "1D", der=1, time_unit="h").attrs == {"units": "(m s-1)/hour"}
    series = DAILY.copy()
    series.attrs["units"] = "K"
    assert regrid(series, "1D", der=1).attrs == {} and series.attrs == {"units": "K"}


@pytest.mark.parametrize("dtype", ["int64", "uint64", "Int64"])
def test_large_integer_positions_are_exact(dtype):
    x = pd.Index(LARGE + np.array([0, 100, 400]), dtype)
    series = pd.Series([0, None, 4], x)
    assert_allclose(fill_gaps(series), [0, 1, 4])
    assert_allclose(regrid(series, [LARGE + 300]), [3])
    assert fill_gaps(series, max_gap=399).isna().sum() == 1
    long = pd.DataFrame(
        {"x": x.append(x[1:]), "y": [0, None, 4, 1, 2], "g": list("aaabb")}
    )
    assert_allclose(fill_gaps(long, "x", by="g").y, [0, 1, 4, 1, 2])
    assert_allclose(regrid(long, [LARGE + 250], "x", by="g").y, [2.5, 1.5])


@pytest.mark.parametrize("dtype", ["Int64", "int64[pyarrow]", object])
def test_a_known_integer_that_float64_changes_is_warned_of(dtype):
    series = pd.Series([2**53 + 1, None, 2**53 + 5], dtype=dtype)
    frame = pd.DataFrame({0: series, 1: [2**53] * 3})
    for call in (
        lambda: fill_gaps(series),
        lambda: fill_gaps(frame),
        lambda: fill_gaps(frame, dim="columns"),
        lambda: fill_gaps(xr.DataArray(series.to_numpy(object, na_value=None))),
    ):
        with pytest.warns(UserWarning, match=f"{2**53 + 1}, which becomes {2**53}"):
            call()
    assert fill_gaps(pd.Series([2**54, None, 2**55], dtype=dtype))[0] == 2**54


@pytest.mark.parametrize("chunks", [None, {"row": 1}])
def test_a_position_that_rounds_to_a_float32_end_is_on_it(chunks, tmp_path):
    x = np.float32([0.1, 0.3, 0.7])
    assert_array_equal(regrid(pd.Series([1, 2, 3], x), [0.1, 0.7]), [1, 3])
    array = xr.DataArray([[1, 2, 3], [np.nan, 5, 6]], {"x": x}, ["row", "x"], name="v")
    array.to_netcdf(tmp_path / "v.nc")
    with xr.open_dataset(tmp_path / "v.nc", chunks=chunks) as data:
        found = regrid(data, [0.1, 0.3, 0.7, 0.7000001], "x").v.values
    assert_array_equal(found[:, [0, 2, 3]], [[1, 3, np.nan], [np.nan, 6, np.nan]])
    assert found[1, 1] == 5


def test_equal_ties_on_a_cycle_keep_their_value():
    series = pd.Series([0.1, 0.1, 0.1, 1, 2], [0, 0, 0, 120, 240])
    assert regrid(series, [0, 360], period=360, ties="mean").tolist() == [0.1, 0.1]
    assert regrid(series.iloc[:3], [0], ties="mean").tolist() == [0.1]


def test_a_frequency_that_is_too_fine_is_refused():
    year = pd.Series([0, 1], pd.to_datetime(["2024-01-01", "2025-01-01"]))
    with pytest.raises(
        ValueError, match=r"3.16e\+16 positions.*1,000,000,000.*coarser"
    ):
        regrid(year, "1ns")


@pytest.mark.parametrize("dim", [["a", "b"], ("a", "b")])
def test_several_dimensions_are_refused(dim):
    array = xr.DataArray(np.ones((2, 2)), dims=["a", "b"])
    for call in (
        lambda: fill_gaps(array, dim=dim),
        lambda: regrid(array, [0], dim),
        lambda: fill_gaps(array.to_pandas(), dim=dim),
    ):
        with pytest.raises(ValueError, match="only one dimension"):
            call()


def test_a_table_with_no_rows_says_so():
    empty = pd.read_csv(io.StringIO("t,v\n"), parse_dates=["t"])
    for call in (
        lambda: regrid(empty, "1D", "t"),
        lambda: regrid(empty, DAILY.index, "t"),
        lambda: regrid(empty, ["2024-01-01"], "t"),
        lambda: fill_gaps(empty, "t", max_gap="3h"),
    ):
        with pytest.raises(TypeError, match="`data` has no rows"):
            call()
    assert fill_gaps(empty, "t").empty


def test_large_integers_held_as_objects_are_exact():
    table = pd.DataFrame({"x": [LARGE, LARGE + 100, LARGE + 400], "v": [0, np.nan, 4]})
    assert_allclose(fill_gaps(table.astype(object), "x").v, [0, 1, 4])
    series = pd.Series([0, 4], pd.Index([LARGE, LARGE + 400], object))
    assert_allclose(regrid(series, [LARGE + 100]), [1])


def test_other_large_integers_that_float64_changes_are_warned_of():
    series = pd.Series([0, 4], [LARGE, LARGE + 400])
    unsigned = np.uint64(2**63) + np.uint64([0, 1000, 4000])
    for call in (
        lambda: regrid(series, pd.Series([LARGE + 100, None], dtype="Int64")),
        lambda: fill_gaps(pd.Series([0, None, 4], unsigned)),
    ):
        with pytest.warns(UserWarning, match="which becomes .* in float64"):
            call()
    assert (
        fill_gaps(pd.DataFrame([[1, np.nan, 3]], dtype="f2"), dim="columns")[1][0] == 2
    )


def test_a_coarse_float32_coordinate_moves_no_position_that_has_a_value():
    days = pd.Series([0.0, 10], np.float32([2459000, 2459001]))
    assert_allclose(regrid(days, 2459000 + np.array([-0.1, 0.1, 0.9])), [0, 1, 9])
    assert_allclose(regrid(days, [2458999.9], extrapolate="linear"), [-1])


def test_the_order_of_the_coordinates():
    data = DEPTH.assign_coords(c=3, a=("x", [5, 6, 7, 8]), d=4)
    assert list(regrid(data, [0.5]).coords) == ["c", "d", "a", "x"]
