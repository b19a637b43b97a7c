"""What climate models and instruments write: bounds, padding, units and odd text."""

import io

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from astropy import units
from comparisons import assert_allclose, assert_array_equal

from scipy_monotone import fill_gaps, regrid

NAN = np.nan
MONTHS = xr.date_range("2000", periods=4, freq="MS", calendar="noleap").to_numpy()


@pytest.mark.parametrize("lazy", [False, True])
def test_cftime_bounds_can_be_written_again(tmp_path, lazy):
    data = xr.Dataset(
        {
            "v": ("time", [0, 31, 59.0]),
            "edges": (("time", "side"), np.c_[MONTHS[:-1], MONTHS[1:]]),
        },
        {"time": ("time", MONTHS[:-1], {"bounds": "edges"})},
    )
    found = regrid(data.chunk() if lazy else data, "ME", "time").compute()
    found.time.encoding["units"] = "hours since 2000-01-01"
    found.to_netcdf(tmp_path / "ends.nc", engine="scipy")
    with xr.open_dataset(tmp_path / "ends.nc") as opened:
        assert_allclose(opened.v, [30, 58, NAN])
        assert_array_equal(opened.edges[-1], MONTHS[2:])
    assert_allclose(regrid(data, ["20000213"], "time").v, 43)


def test_cftime_dates_beside_a_derivative_take_their_nearest():
    data = xr.Dataset({"v": ("k", [0, 2, 4.0]), "when": ("k", MONTHS[:3])})
    for found in (regrid(data, [0.9], der=1), regrid(data.to_pandas(), [0.9], der=1)):
        assert (found["v"].item(), found["when"].item()) == (2, MONTHS[1])


def test_bounds_go_round_with_their_longitudes():
    lon, new = np.arange(0.0, 360, 30), np.arange(-180, 180, 30)
    data = xr.Dataset(
        {"edges": (("lon", "side"), lon[:, None] + [-15, 15])},
        {"lon": ("lon", lon, {"bounds": "edges"})},
    )
    assert_allclose(
        regrid(data, new, "lon", period=360).edges, new[:, None] + [-15, 15]
    )


def test_padding_at_the_end_of_a_cast_is_only_warned_of():
    cast = xr.DataArray([5, 4, 3, NAN, NAN], {"z": ("k", [-5, 5, 15, 0, 0])}, "k")
    with pytest.warns(UserWarning, match="strictly increasing"):
        assert_allclose(regrid(cast, [10], "z"), 3.5)


def test_quantities_are_converted_to_a_units_attribute():
    data = xr.DataArray([0, NAN, 2], {"z": ("z", [0, 1000, 2000], {"units": "m"})})
    found = regrid(data, [1.5] * units.km)
    assert (found.item(), found.z.item(), found.z.units) == (1.5, 1500, "m")
    assert fill_gaps(data, max_gap=2 * units.km)[1] == 1
    assert fill_gaps(data, max_gap=1.9 * units.km)[1].isnull()
    data.z.attrs["units"] = "degrees_north"
    with pytest.warns(UserWarning, match="cannot be converted"):
        assert regrid(data, [500] * units.deg) == 0.5


def test_a_distance_in_degrees_celsius_is_a_difference():
    quantity = pint.UnitRegistry().Quantity
    data = xr.DataArray(
        [0, NAN, 2], {"t": ("k", quantity([280, 290, 300.0], "K"))}, "k"
    )
    assert fill_gaps(data, "t", max_gap=quantity(5, "degC")).isnull()[1]
    assert fill_gaps(data, "t", max_gap=quantity(21, "degC"))[1] == 1


@pytest.mark.parametrize("cells", ["05 #N/A! 10 15 20", "00 1,5 2,5 3 4"])
def test_a_leading_zero_does_not_hide_spoilt_numbers(cells):
    text = "\n".join(["v;w", *(f"{cell};1" for cell in cells.split())])
    with pytest.warns(UserWarning, match="`v` is mostly numbers"):
        fill_gaps(pd.read_csv(io.StringIO(text), sep=";"))


@pytest.mark.parametrize(
    "new",
    [["01/02/24", "13/02/24"], ["01.02.24 00:00", "13.02.24 00:00"], ["1 Feb 24"]],
)
def test_years_of_two_digits(new):
    days = pd.Series([0, 31, 60.0], pd.date_range("2024", periods=3, freq="MS"))
    assert_allclose(regrid(days, new), [31, 43][: len(new)])
