"""Results that are written to netCDF and Zarr, and then read back."""

import warnings

import dask
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal
from scipy.interpolate import PchipInterpolator

from scipy_monotone import fill_gaps, regrid

with warnings.catch_warnings():  # its wheels may be built against another NumPy
    warnings.filterwarnings("ignore", "numpy.ndarray size changed")
    import netCDF4

NAN = np.nan
WARMTH = [NAN, 270, 280, 290, 300, NAN]
PACKED = {
    "dtype": "i2",
    "scale_factor": 30 / 65532,
    "add_offset": 285.0,
    "_FillValue": -32767,
}


@pytest.fixture(params=["netcdf", "zarr"])
def reopen(request, tmp_path):
    """Write a Dataset to a new file, and open that."""
    opened = []

    def write_and_open(data, chunks=None, **encoding):
        path, options = tmp_path / str(len(opened)), {}
        if request.param == "zarr":
            options = {"engine": "zarr", "consolidated": False}
            data.to_zarr(path, encoding=encoding, consolidated=False)
        else:
            data.to_netcdf(path, encoding=encoding)
        opened.append(xr.open_dataset(path, chunks=chunks, **options))
        return opened[-1]

    yield write_and_open
    for each in opened:
        each.close()


def series(values, **attrs):
    x = np.arange(len(values), dtype=float)
    return xr.Dataset({"v": ("x", np.array(values, float), attrs)}, {"x": x})


def as_netcdf4_reads(data, path, name="v"):
    """Unlike xarray, netCDF4 masks what is outside the valid range."""
    data.to_netcdf(path)
    with netCDF4.Dataset(path) as file:
        return file[name][:].filled(NAN)


@pytest.mark.parametrize("chunks", [None, {}], ids=["loaded", "lazy"])
def test_values_beyond_the_packing(reopen, chunks):
    data = reopen(series(WARMTH), chunks, v=PACKED)
    for found in (
        fill_gaps(data, extrapolate="linear"),
        fill_gaps(data.v, extrapolate="linear").to_dataset(),
        regrid(data, data.x, extrapolate="linear"),
    ):
        assert_allclose(reopen(found).v, np.arange(260, 311, 10), atol=0.01)
    assert data.v.encoding["scale_factor"] == PACKED["scale_factor"]


@pytest.mark.parametrize("chunks", [None, {}], ids=["loaded", "lazy"])
@pytest.mark.parametrize(
    ("values", "encoding"),
    [
        ([0, NAN, 1], {"dtype": "i2", "_FillValue": -1}),
        ([-1, NAN, 1], {"dtype": "f4", "_FillValue": 0}),
        ([-1000, NAN, -998], {"_FillValue": -999.0}),
    ],
)
def test_a_filled_value_is_neither_rounded_nor_masked(reopen, chunks, values, encoding):
    filled = fill_gaps(reopen(series(values), chunks, v=encoding))
    assert reopen(filled).v[1] == np.nanmean(values)


def test_an_encoding_that_does_no_harm_is_kept(tmp_path):
    data = series([0, NAN, 1]).assign(whole=("x", [270.0, 280, 290]))
    encoding = {"v": {"dtype": "f4", "_FillValue": -999, "zlib": True}, "whole": PACKED}
    data.to_netcdf(tmp_path / "a.nc", encoding=encoding)
    data = xr.load_dataset(tmp_path / "a.nc")
    filled = fill_gaps(data)
    assert filled.v[1] == 0.5
    assert filled.v.encoding == data.v.encoding
    assert filled.whole.encoding == data.whole.encoding


def test_rounding_on_the_way_to_the_file_is_dropped(tmp_path):
    encoding = {"v": {"least_significant_digit": 0}}
    series([0, NAN, 1]).to_netcdf(tmp_path / "a.nc", encoding=encoding)
    filled = fill_gaps(xr.load_dataset(tmp_path / "a.nc"))
    assert as_netcdf4_reads(filled, tmp_path / "b.nc")[1] == 0.5


@pytest.mark.parametrize("decode", [True, False], ids=["decoded", "raw"])
@pytest.mark.parametrize(
    "attrs",
    [
        {"scale_factor": 0.5, "add_offset": 285.0, "valid_range": np.int16([-30, 30])},
        {"scale_factor": -0.5, "valid_min": np.int16(-30), "valid_max": np.int16(30)},
        {"scale_factor": 100.0, "valid_range": np.float32([-30, 30])},
        {"scale_factor": 0.01, "valid_range": np.float32([-0.3, 0.3])},
    ],
    ids=["offset", "negative", "packed floats", "unpacked floats"],
)
def test_the_range_of_packed_data_masks_no_result(tmp_path, attrs, decode):
    packed = ("x", np.int16([-30, -99, 30]), attrs | {"_FillValue": np.int16(-99)})
    xr.Dataset({"v": packed}).to_netcdf(tmp_path / "a.nc")
    data = xr.load_dataset(tmp_path / "a.nc", mask_and_scale=decode)
    given = set(data.v.attrs)
    expected = np.array([-30, 0, 30]) * attrs["scale_factor"]
    expected += attrs.get("add_offset", 0)
    for found in (fill_gaps(data), regrid(data, data.x, dtype="f4")):
        assert_allclose(as_netcdf4_reads(found, tmp_path / "b.nc"), expected, atol=1e-6)
    assert set(data.v.attrs) == given


def test_the_valid_range_of_signed_bytes(tmp_path):
    attrs = {"_Unsigned": "false", "_FillValue": np.uint8(99)}
    attrs["valid_range"] = np.int8([-10, 10]).view("u1")
    stored = np.int8([-4, 99, 6]).view("u1")
    xr.Dataset({"v": ("x", stored, attrs)}).to_netcdf(tmp_path / "a.nc")
    data = xr.load_dataset(tmp_path / "a.nc")
    for found in (fill_gaps(data), regrid(data, data.x)):
        assert_array_equal(as_netcdf4_reads(found, tmp_path / "b.nc"), [-4, 1, 6])


def test_a_limit_that_the_data_was_rounded_past(tmp_path):
    data = series([0, 0.1], valid_min=0.0, valid_max=0.1)
    for found in (regrid(data.astype("f4"), [1]), regrid(data, [1], dtype="f4")):
        assert found.v.attrs == {"valid_min": 0}
        assert as_netcdf4_reads(found, tmp_path / "a.nc") == np.float32(0.1)


def test_an_actual_range_is_not_left_stale():
    data = series([0, 1, 2], actual_range=[0, 2])
    data.x.attrs = {"actual_range": [0, 2]}
    found = regrid(data, [0.5, 1])
    assert found.v.attrs == found.x.attrs == {}


def test_the_valid_range_of_unsigned_bytes(tmp_path):
    attrs = {"_Unsigned": "true", "_FillValue": np.int8(-1)}
    attrs["valid_range"] = np.int8([0, -6])
    xr.Dataset({"v": ("x", np.int8([1, -1, -6]), attrs)}).to_netcdf(tmp_path / "a.nc")
    filled = fill_gaps(xr.load_dataset(tmp_path / "a.nc"))
    assert_array_equal(as_netcdf4_reads(filled, tmp_path / "b.nc"), [1, 125.5, 250])


@pytest.mark.parametrize("chunks", [None, {}], ids=["loaded", "lazy"])
@pytest.mark.parametrize(
    "unsigned, stored, expected",
    [
        ("true", np.int8([100, -1, -96]), [100, 130, 160]),
        ("false", np.uint8([252, 99, 6]), [-4, 1, 6]),
    ],
)
def test_undecoded_bytes_keep_their_sign(tmp_path, unsigned, stored, expected, chunks):
    attrs = {"_Unsigned": unsigned, "_FillValue": stored[1]}
    xr.Dataset({"v": ("x", stored, attrs)}).to_netcdf(tmp_path / "a.nc")
    with xr.open_dataset(tmp_path / "a.nc", decode_cf=False, chunks=chunks) as data:
        for found in (fill_gaps(data), regrid(data, data.x)):
            assert "_Unsigned" not in found.v.attrs
            assert_array_equal(as_netcdf4_reads(found, tmp_path / "b.nc"), expected)
        assert_array_equal(data.v, stored, strict=True)


def test_a_derivative_of_undecoded_numbers_has_no_offset(tmp_path):
    data = series([20, 40, 60], scale_factor=0.1, add_offset=100.0)
    assert_allclose(as_netcdf4_reads(regrid(data, [1.5], der=1), tmp_path / "a.nc"), 2)


def test_a_valid_range_masks_no_extrapolated_value(tmp_path):
    data = series(WARMTH, valid_range=[270.0, 300.0])
    for call in (fill_gaps, lambda data, **options: regrid(data, data.x, **options)):
        found = call(data, extrapolate="linear")
        assert_allclose(as_netcdf4_reads(found, tmp_path / "a.nc"), range(260, 311, 10))
        assert call(data, extrapolate="constant").v.attrs == data.v.attrs


@pytest.mark.parametrize("is_packed", [False, True])
def test_a_valid_range_masks_no_new_position(tmp_path, is_packed):
    data = series([0, 1, 0, -1]).assign_coords(x=[0.0, 90, 180, 270])
    data.x.attrs = {"valid_min": 0, "valid_max": 540}
    packing = {"dtype": "i2", "scale_factor": 0.5, "_FillValue": -1}
    data.to_netcdf(tmp_path / "a.nc", encoding={"x": packing if is_packed else {}})
    found = regrid(xr.load_dataset(tmp_path / "a.nc"), [-90, 0.25], period=360)
    assert found.x.attrs == {}
    assert_array_equal(as_netcdf4_reads(found, tmp_path / "b.nc", "x"), [-90, 0.25])


def test_lazy_new_positions_have_no_valid_range():
    data = series([0, 1, 2])
    data.x.attrs = {"valid_max": 2, "axis": "X"}
    with dask.config.set(scheduler=lambda *_, **__: pytest.fail("It was not lazy.")):
        found = regrid(data, xr.DataArray([0.5, 9], dims="level").chunk(), "x")
    assert found.x.attrs == {"axis": "X"}


def test_times_between_those_that_the_file_could_hold(reopen):
    days = pd.date_range("2024", periods=3)
    time = ("time", days, {"valid_range": [0, 2]})
    data = xr.Dataset({"v": ("time", [0, 24, 48.0])}, {"time": time})
    data = reopen(data, time={"units": "days since 2024-01-01", "dtype": "i2"})
    found = reopen(regrid(data, "6h"))
    assert_array_equal(found.time, pd.date_range(days[0], days[-1], freq="6h"))
    assert found.time.attrs == {}


def test_chunks_that_have_changed_can_be_written(reopen):
    z = np.arange(6.0) + np.zeros((20, 1))
    data = xr.Dataset({"v": (("a", "k"), np.where(z == 2, NAN, z))})
    data = reopen(data.chunk(a=10, k=2), {"a": 10, "k": 2})
    depth = xr.DataArray(z, dims=("a", "k"), name="z").chunk(a=7)
    for found in (
        fill_gaps(data, "k"),
        fill_gaps(data, depth, dim="k"),
        regrid(data, range(6), depth, dim="k"),
    ):
        assert_allclose(reopen(found).v, z)


def test_lazy_dates_beside_the_gaps_keep_their_encoding(reopen):
    days = xr.date_range("2001", periods=3, calendar="noleap").to_numpy()
    data = reopen(series([0, NAN, 2]).assign(day=("x", days)), {})
    filled = fill_gaps(data)
    assert filled.day.encoding == data.day.encoding
    assert_array_equal(reopen(filled).day, days)


def monthly(calendar="standard"):
    """Monthly means, as a climate model writes them."""
    edges = np.array([0.0, 31, 59, 90, 120])
    attrs = {"units": "days since 2001-01-01", "calendar": calendar, "bounds": "edges"}
    middles = (edges[:-1] + edges[1:]) / 2
    variables = {
        "v": ("time", middles, {"grid_mapping": "crs"}),
        "edges": (("time", "side"), np.c_[edges[:-1], edges[1:]]),
        "crs": ((), 0, {"grid_mapping_name": "latitude_longitude"}),
    }
    return xr.Dataset(variables, {"time": ("time", middles, attrs)})


@pytest.mark.parametrize("chunks", [None, {}], ids=["loaded", "lazy"])
@pytest.mark.parametrize("coords", [True, "all"])
@pytest.mark.parametrize("calendar", ["standard", "noleap"])
def test_times_and_their_bounds_share_a_unit(tmp_path, calendar, coords, chunks):
    monthly(calendar).to_netcdf(tmp_path / "a.nc")
    with xr.open_dataset(
        tmp_path / "a.nc", decode_coords=coords, chunks=chunks
    ) as data:
        regrid(data, "10D", "time").to_netcdf(tmp_path / "b.nc")
    with netCDF4.Dataset(tmp_path / "b.nc") as file:
        time, edges = file["time"], file["edges"]
        assert (time.bounds, file["v"].grid_mapping) == ("edges", "crs")
        assert getattr(edges, "units", time.units) == time.units
        assert time.units.startswith("days since")
        # Day 15 is before the data. With under five knots, the spline is PCHIP.
        pchip = PchipInterpolator(monthly().time, monthly().edges)
        assert_allclose(edges[1:] - time[0], pchip(range(25, 106, 10)) - 15)


@pytest.mark.parametrize("calendar", ["standard", "noleap"])
@pytest.mark.parametrize("coords", [True, "all"])
def test_the_bounds_of_a_climatology_keep_their_dates(tmp_path, calendar, coords):
    stored = monthly(calendar)
    stored.time.attrs["climatology"] = stored.time.attrs.pop("bounds")
    stored.to_netcdf(tmp_path / "a.nc")
    data = xr.load_dataset(tmp_path / "a.nc", decode_coords=coords)
    regrid(data, "12h", "time").to_netcdf(tmp_path / "b.nc")
    with netCDF4.Dataset(tmp_path / "b.nc") as file:
        time, edges = file["time"], file["edges"]
        assert (time.units, time.calendar) == ("days since 2001-01-01", calendar)
        assert_array_equal(np.diff(time[:]), 0.5)
        assert_allclose(edges[time[:] == stored.time[1].item()], stored.edges[[1]])


def test_times_with_bounds_are_read_back_exactly(reopen):
    data = reopen(monthly())
    found = regrid(data, "7h", "time")
    again = reopen(found)
    assert_array_equal(again.time, found.time)
    assert abs(again.edges - found.edges)[1:].max() < np.timedelta64(1, "us")
    assert again.edges[0].isnull().all()
    assert again.edges.encoding["units"] == again.time.encoding["units"]
    for new in ([], [pd.NaT], xr.DataArray(data.time.values, dims="k").chunk()):
        assert regrid(data, new, "time").edges.shape == (len(new), 2)


def test_links_in_the_encoding_are_followed_and_kept(tmp_path):
    data = series([0, 1, 0, -1], grid_mapping="crs").assign(crs=0)
    data["edges"] = data.x + xr.DataArray([-0.5, 0.5], dims="side")
    data.x.attrs["bounds"] = "edges"
    data.to_netcdf(tmp_path / "a.nc")
    data = xr.load_dataset(tmp_path / "a.nc", decode_coords="all")
    assert_allclose(regrid(data, [5], "x", period=4).edges, [[4.5, 5.5]])
    for found in (regrid(data.v, [0.5]), regrid(data.v, [0.5], der=1)):
        assert found.encoding == {"grid_mapping": "crs"}
    # xarray refuses to write a link that is both an attribute and in the encoding.
    new = xr.DataArray([0.5], dims="x", attrs={"bounds": "edges"})
    regrid(data, new, "x").to_netcdf(tmp_path / "b.nc")
