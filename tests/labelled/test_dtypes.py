"""Numbers and times in every dtype that a table may hold them in."""

from decimal import Decimal

import astropy.units as u
import dask
import numpy as np
import pandas as pd
import pint
import pyarrow as pa
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

from scipy_monotone import fill_gaps, regrid

NAN = np.nan
LARGE = 17 * 10**17
REGISTRY = pint.UnitRegistry()
BACKENDS = {
    "numpy": lambda table: table,
    "nullable": lambda table: table.convert_dtypes(),
    "arrow": lambda table: table.convert_dtypes(dtype_backend="pyarrow"),
    "objects": lambda table: table.astype(object),
}
backends = pytest.mark.parametrize("convert", BACKENDS.values(), ids=BACKENDS)
TIMES = pd.date_range("2024-06-01", periods=4, freq="6h", tz="Europe/Madrid")


def floats(values):
    return pd.Series(values).astype("Float64").to_numpy(float, na_value=NAN)


def no_compute():
    return dask.config.set(scheduler=lambda *_, **__: pytest.fail("It was not lazy."))


@pytest.mark.parametrize(
    "cells",
    [
        [0.0, pd.NA, 20.0, 30.0],
        [0, None, Decimal(20), np.float32(30)],
        [0, pd.NaT, 20, 30],
    ],
)
def test_objects_that_are_numbers(cells):
    series = pd.Series(cells, dtype=object, name="v")
    array = xr.DataArray(series.to_numpy(), {"x": range(4)}, name="v")
    for data in (series, array, array.chunk()):
        assert_allclose(regrid(data, [0.4, 1]), [4, 10])
        assert_allclose(fill_gaps(data), [0, 10, 20, 30])
    for data in (series.to_frame(), array.to_dataset(), array.to_dataset().chunk()):
        assert_allclose(np.array(regrid(data, [0.4, 1])["v"], float), [4, 10])
        assert_allclose(np.array(fill_gaps(data)["v"], float), [0, 10, 20, 30])
    row = series.to_frame().T
    assert_allclose(regrid(row, [0.4], dim=1), [[4]])
    assert_allclose(fill_gaps(row, dim=1).astype(float), [[0, 10, 20, 30]])


def test_arrow_decimals_and_nan():
    decimals = pd.array([Decimal(1), None, Decimal(2)], pd.ArrowDtype(pa.decimal128(3)))
    hidden = pd.arrays.ArrowExtensionArray(pa.array([1, NAN, 2]))
    filled = fill_gaps(pd.DataFrame({"a": decimals, "b": hidden}))
    assert_allclose(filled.to_numpy(float)[1], 1.5)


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


def test_large_integers_held_as_objects_are_exact():
    table = pd.DataFrame({"x": [LARGE, LARGE + 100, LARGE + 400], "v": [0, np.nan, 4]})
    assert_allclose(fill_gaps(table.astype(object), "x").v, [0, 1, 4])
    series = pd.Series([0, 4], pd.Index([LARGE, LARGE + 400], object))
    assert_allclose(regrid(series, [LARGE + 100]), [1])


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


def test_other_large_integers_that_float64_changes_are_warned_of():
    series = pd.Series([0, 4], [LARGE, LARGE + 400])
    unsigned = np.uint64(2**63) + np.uint64([0, 1000, 4000])
    for call in (
        lambda: regrid(series, pd.Series([LARGE + 100, None], dtype="Int64")),
        lambda: fill_gaps(pd.Series([0, None, 4], unsigned)),
    ):
        with pytest.warns(UserWarning, match="which becomes .* in float64"):
            call()


def test_a_row_of_float16_is_filled_without_a_warning():
    row = pd.DataFrame([[1, NAN, 3]], dtype="f2")
    assert fill_gaps(row, dim="columns")[1][0] == 2


def test_a_column_of_float16_as_the_coordinate():
    table = pd.DataFrame({"x": np.float16([0, 1, 4]), "v": [0, NAN, 8]})
    assert_allclose(fill_gaps(table, "x").v, [0, 2, 8])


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


def test_a_coarse_float32_coordinate_moves_no_position_that_has_a_value():
    days = pd.Series([0.0, 10], np.float32([2459000, 2459001]))
    assert_allclose(regrid(days, 2459000 + np.array([-0.1, 0.1, 0.9])), [0, 1, 9])
    assert_allclose(regrid(days, [2458999.9], extrapolate="linear"), [-1])


@pytest.mark.parametrize("dtype", [object, "string", "string[pyarrow]"])
@pytest.mark.parametrize(
    ("cells", "shown"),
    [
        (["1", "2,5", None, "4,5"], "2,5"),
        (["900", "950", None, "1,200"], "1,200"),
        (["1.5", "#N/A!", None, "4.5"], "#N/A!"),
        (["1.5", "broken", None, "4.5"], "broken"),
    ],
)
def test_text_that_is_mostly_numbers_is_warned_of(cells, shown, dtype):
    frame = pd.DataFrame({"flow": pd.Series(cells, dtype=dtype)})
    dataset = xr.Dataset({"flow": ("x", np.array(cells, object))})
    for data in (frame, dataset):
        with pytest.warns(UserWarning, match=f"`flow` .*'{shown}'") as caught:
            assert fill_gaps(data).equals(data)
        assert caught[0].filename == __file__
        with pytest.warns(UserWarning, match=f"`flow` .*'{shown}'"):
            assert list(regrid(data, [0.1])["flow"]) == cells[:1]
    with pytest.raises(TypeError, match=f"must be numeric.*'{shown}'"):
        fill_gaps(frame["flow"])


def test_real_labels_stay_labels():
    frame = pd.DataFrame(
        {
            "postcode": ["01234", "20100", "30100"],
            "flag": [True, None, False],
            "grade": pd.Categorical(["1", None, "3"]),
            "version": ["1.2.3", "1.2.4", "1.3.0"],
            "room": ["a", "b", "3"],
            "whole": pd.Series([1, 2, 3], dtype=object),
        }
    )
    assert_frame_equal(fill_gaps(frame.assign(note=None)), frame.assign(note=None))
    flags = xr.Dataset({"quality": ("x", np.array([b"1", b"4"], object))})
    assert regrid(flags, [0.9]).quality == b"4"
    labels = frame.drop(columns="whole")
    assert_frame_equal(regrid(labels, [0.1, 1.1, 2.1]).reset_index(drop=True), labels)


@backends
def test_times_keep_their_zone(convert):
    table = convert(pd.DataFrame({"t": TIMES, "v": [0, NAN, 12, 18], "site": "a"}))
    indexed = table[["v", "site"]].set_axis(pd.Index(table["t"], table["t"].dtype))
    wanted = pd.Timestamp("2024-06-01 03:00", tz=TIMES.tz)
    for data, coord in ((table, "t"), (indexed, None)):
        for new in (["2024-06-01 03:00"], [wanted.tz_convert("UTC")]):
            found = regrid(data, new, coord)
            assert list(found.index) == [wanted] and found.index.tz == TIMES.tz
            assert_allclose(floats(found["v"]), 3)
        slopes = regrid(data, "9h", coord, by="site", der=1, time_unit="h")
        assert_allclose(floats(slopes["v"]), [1, 1, 1])
        filled = fill_gaps(data, coord, by="site", max_gap="12h")
        assert_allclose(floats(filled["v"]), [0, 6, 12, 18])
    assert_allclose(floats(regrid(table, table["t"], "t")["v"]), [0, 6, 12, 18])
    dataset = xr.Dataset({k: ("row", table[k].array) for k in ("t", "v")})
    assert_allclose(regrid(dataset, ["2024-06-01 03:00"], "t").v, 3)
    assert_allclose(regrid(dataset, dataset.t, "t").v, [0, 6, 12, 18])


@pytest.mark.parametrize("backend", ["numpy", "nullable", "arrow"])
def test_times_as_data(backend):
    table = pd.DataFrame({"t": TIMES, "naive": TIMES.tz_localize(None), "v": range(4)})
    table["since"] = TIMES - TIMES[0]
    table.iloc[1, [0, 1, 3]] = pd.NaT
    table = BACKENDS[backend](table)
    found, later = regrid(table, [0.5, 9]), pd.Timedelta("3h")
    dataset = xr.Dataset({k: ("row", column.array) for k, column in table.items()})
    for name in ("t", "naive", "since"):
        assert found[name].dtype == table[name].dtype and pd.isna(found[name].iloc[1])
        assert found[name].iloc[0] == table[name][0] + later
        assert regrid(dataset, [0.5])[name].to_index()[0] == table[name][0] + later
    assert_frame_equal(fill_gaps(table), table)


def test_arrow_dates():
    days = pd.Series(pd.date_range("2024", periods=3, freq="2D").date)
    table = pd.DataFrame({"day": days.astype("date32[pyarrow]"), "v": [0, 2, 4.0]})
    assert_allclose(regrid(table, "12h", "day")["v"], np.arange(9) / 2)
    assert regrid(table, [1], "v")["day"].tolist() == [
        pd.Timestamp("2024-01-02").date()
    ]


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize(
    "quantity", [u.Quantity, REGISTRY.Quantity], ids=["astropy", "pint"]
)
def test_units_are_kept(quantity, lazy):
    def check(array, expected, unit):
        found = array.compute().data.to(unit)
        assert_allclose(
            found.magnitude if hasattr(found, "m") else found.value, expected
        )

    data = xr.Dataset(
        {"v": ("s", quantity(np.array([0, NAN, 4, 6]), "kg"))},
        {
            "z": ("s", quantity(np.arange(4.0), "km")),
            "t": ("s", pd.date_range("2024", periods=4, freq="h")),
        },
    )
    new = xr.DataArray(quantity(np.array([500.0]), "m"), dims="level")
    data, new = (data.chunk(2), new.chunk()) if lazy else (data, new)
    half = ["2024-01-01 00:30"]
    with no_compute():
        results = [
            (fill_gaps(data, "z", max_gap=quantity(2000, "m")).v, [0, 2, 4, 6], "kg"),
            (regrid(data, new, "z").v, 1, "kg"),
            (regrid(data, new, "z").z, 0.5, "km"),
            (regrid(data, half, "t").z, 0.5, "km"),
            (regrid(data.v, new, "z", der=1), 0.002, "kg/m"),
            (regrid(data.v, half, "t", der=1), 2, "kg/hour"),
            (regrid(data.v, half, "t", der=1, time_unit="h"), 2, "kg/hour"),
            (regrid(data.v, half, "t", der=1, time_unit="15min"), 2, "kg/hour"),
        ]
    for result in results:
        check(*result)
    assert regrid(data, [1], "z").z.attrs["units"] in ("km", "kilometer")


def test_pint_around_dask_and_degrees_celsius():
    numbers = xr.DataArray([10, NAN, 14.0]).chunk().data
    days = pd.date_range("2024", periods=3)
    data = xr.DataArray(REGISTRY.Quantity(numbers, "degC"), {"day": days})
    with no_compute():
        filled = fill_gaps(data).data
        slope = regrid(data, days[:1], der=1, time_unit="D").data
    assert (
        filled.units == REGISTRY.degC
        and slope.units == REGISTRY("delta_degC/day").units
    )
    assert_allclose(filled.magnitude, [10, 12, 14])
    assert_allclose(slope.magnitude, 2)


def test_derivatives_of_and_along_units_with_an_offset():
    warmth = REGISTRY.Quantity(np.array([0, 1.0]), "degC")
    rod = xr.DataArray(REGISTRY.Quantity([1, 3.0], "mm"), {"t": ("s", warmth)}, "s")
    assert regrid(rod, 0.5, "t", der=1).data == REGISTRY("2 mm / delta_degC")
    star = xr.DataArray([1, 3] * u.ABmag, {"t": ("s", [0, 1] * u.day)}, "s")
    assert regrid(star, 0.5, "t", der=1).data == 2 * u.mag / u.day


def test_lazy_text_is_warned_of_when_it_is_computed():
    data = xr.Dataset({"flow": ("x", ["1,5", "2,5", "3"])}).chunk(1)
    with no_compute():
        results = fill_gaps(data), regrid(data, [0, 1, 2])
    for result in results:
        with pytest.warns(UserWarning, match="`flow` .*'1,5'"):
            assert list(result.compute(scheduler="synchronous").flow) == list(data.flow)


def test_a_converted_position_stays_on_each_curves_end():
    depths = np.arange(1, 40) / 10
    values = np.where(depths <= depths[1:, None], depths, NAN)
    data = xr.DataArray(values, {"z": ("k", depths * u.imperial.ft)}, ("cast", "k"))
    deepest = xr.DataArray((depths[1:] * u.imperial.ft).to(u.cm), dims="cast")
    assert_allclose(regrid(data, deepest, "z"), depths[1:], rtol=1e-14)


@pytest.mark.parametrize(
    ("dtype", "large"),
    [
        ("float16", 3e4),
        *((d, 1.5e38) for d in ("float32", "Float32", "float[pyarrow]", "Sparse[f4]")),
    ],
)
def test_a_filled_value_that_overflows_is_an_error(dtype, large):
    series = pd.Series([large, 2 * large, np.nan], dtype=dtype)
    row = pd.DataFrame({0: [large], 1: [2 * large], 2: series[2:].array})
    cases = [(series, None), (series.to_frame(), None), (row, "columns")]
    if dtype != "Sparse[f4]":
        cases.append((xr.DataArray(series.values), None))
    for data, dim in cases:
        with pytest.raises(ValueError, match=r"too large for .*float(16|32).*wider"):
            fill_gaps(data, dim=dim, extrapolate="linear")
    # A value that is not used does no harm.
    assert fill_gaps(series, extrapolate="linear", max_gap=0.5).isna().sum() == 1
    assert fill_gaps(series, extrapolate="constant").dtype == series.dtype
