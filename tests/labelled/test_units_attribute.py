"""The ``units`` attribute of the data, of its coordinate and of the new positions."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from astropy import units

from scipy_monotone import fill_gaps, regrid

DAILY = pd.Series([0.0, 1, np.nan, 3], pd.date_range("2024-01-01", periods=4))
DEPTH = xr.DataArray(
    [0.0, 2, 4, 6],
    {"x": ("x", [0.0, 1, 2, 3], {"units": "m"})},
    "x",
    attrs={"units": "K", "valid_range": (0, 400), "source": "probe"},
)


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
