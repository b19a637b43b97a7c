"""Missing values that a DataArray marks with ``_FillValue`` or ``missing_value``."""

import warnings

import dask
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal
from xarray.testing import assert_identical

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneGridInterpolator,
    fill_gaps,
    interpolate_batch,
    regrid,
)

with warnings.catch_warnings():  # its wheels may be built against another NumPy
    warnings.filterwarnings("ignore", "numpy.ndarray size changed")
    import netCDF4

NAN = np.nan
X, LINE = np.arange(5), [2, 4, 6, 8, 10]


def line(marker=-9999, dtype=float, **attrs):
    """`LINE`, with its middle value missing."""
    values = np.array([2, 4, marker, 8, 10], dtype)
    return xr.DataArray(values, dims="x", attrs=attrs or {"_FillValue": marker})


MARKED = {
    "float": line(),
    "integer": line(dtype="i2"),
    "unsigned": line(255, "u1"),
    "big-endian": line(dtype=">f4"),
    "rounded": line(1e20, "f4", missing_value=1e20),
    "several": line(missing_value=[-1, -9999], _FillValue=NAN),
    "lazy": line(dtype="i2").chunk(2),
}


@pytest.fixture(params=MARKED)
def marked(request):
    data = MARKED[request.param]
    untouched = data.copy(deep=True)
    yield data
    assert_identical(data, untouched)
    assert not data.encoding


def test_marked_data(marked):
    assert_allclose(regrid(marked, [1.5, 2]), [5, 6])
    assert_allclose(fill_gaps(marked), LINE)
    assert_allclose(fill_gaps(marked, max_gap=1), [2, 4, NAN, 8, 10])
    assert_allclose(fill_gaps(marked.to_dataset(name="v")).v, LINE)


def test_marked_coordinates(marked):
    data = xr.DataArray([2, 4, 99, 8, 10], {"z": marked}, "x")
    assert_allclose(regrid(data, [5], "z"), 5)
    assert_allclose(regrid(data.to_series(), [5], marked), 5)
    assert_allclose(regrid(data, [1.5], "x").z, 5)
    filled = fill_gaps(data.where(data != 4), "z")
    assert filled[1] == 4
    assert_identical(filled.z, data.z)


def test_marked_positions(marked):
    data = pd.Series([0.0, 1], pd.Index([0, 1], name="z"))
    for each in (data, data.to_xarray()):
        found = regrid(each, marked, extrapolate="linear")
        assert_allclose(found, [2, 4, NAN, 8, 10])


def test_the_array_functions_see_markers(marked):
    omit = {"nan_policy": "omit"}
    assert_allclose(MonotoneAdaptiveSpline(X, marked, **omit)(1.5), 5)
    assert_allclose(MonotoneAdaptiveSpline(marked.variable, X, **omit)(5), 1.5)
    assert_allclose(MonotoneAdaptiveSpline(LINE, X)(marked), [0, 1, NAN, 3, 4])
    assert_allclose(interpolate_batch(X, [marked, marked], [1.5], **omit), 5)
    assert_allclose(MonotoneGridInterpolator([X], marked, **omit)([0.5]), 3)
    with pytest.raises(ValueError, match=r'y\[2\] is masked.*nan_policy="omit"'):
        MonotoneAdaptiveSpline(X, marked)


def test_a_quantity_is_marked_in_its_own_unit():
    quantity = pint.UnitRegistry().Quantity
    marked = line().copy(data=quantity(line().values, "km"))
    assert regrid(marked, [1.5]).data == quantity(5, "km")
    s = MonotoneAdaptiveSpline(quantity(1000.0 * np.array(LINE), "m"), X)
    assert_allclose(s(marked), [0, 1, NAN, 3, 4])


@pytest.mark.parametrize("marker", [-9999, 260, 4.5, NAN, "none"])
def test_a_marker_that_the_dtype_cannot_hold_marks_nothing(marker):
    data = line(6, "u1", missing_value=marker)
    assert_identical(fill_gaps(data), data)
    assert_allclose(MonotoneAdaptiveSpline(X, data)(X), LINE)


def test_large_integers_are_not_rounded_in_silence():
    data = line(dtype="i8")
    data[-1] = 2**53 + 1
    with pytest.warns(UserWarning, match="holds the integer 9007199254740993"):
        fill_gaps(data)


@pytest.mark.parametrize("chunks", [None, {}], ids=["loaded", "lazy"])
def test_a_file_that_was_opened_unmasked(tmp_path, chunks):
    """The filled value equals the marker, and must not be masked in its turn."""
    stored = xr.Dataset({"v": ("x", np.int16([0, -1, 0, 1, 0, 4]), {"_FillValue": 0})})
    stored.assign_coords(x=[-2, -1, 0, 1, 2.5, 4]).to_netcdf(tmp_path / "a.nc")
    with xr.open_dataset(
        tmp_path / "a.nc", mask_and_scale=False, chunks=chunks
    ) as data:
        with dask.config.set(scheduler=lambda *_, **__: pytest.fail("Not lazy.")):
            results = fill_gaps(data), regrid(data, data.x)
        for found in results:
            found.to_netcdf(tmp_path / "b.nc")
            with netCDF4.Dataset(tmp_path / "b.nc") as file:
                assert_array_equal(file["v"][:].filled(NAN), [NAN, -1, 0, 1, 2.5, 4])


def test_the_integer_dtype_of_a_raster_is_dropped():
    data = line(dtype="i2")
    data.encoding = {"rasterio_dtype": "int16"}  # as rioxarray leaves it
    assert fill_gaps(data).encoding.keys() <= {"_FillValue"}


def test_a_marker_that_was_not_used_masks_no_filled_value():
    data = line(NAN, missing_value=6)
    assert_allclose(MonotoneAdaptiveSpline(X, fill_gaps(data))(X), LINE)
