"""The order of a curve's points, its lone points and its gaps."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal

from scipy_monotone import fill_gaps, regrid

NAN = np.nan


def both(values, x):
    return pd.Series(values, x), xr.DataArray(np.array(values), {"x": x})


def test_one_position_and_a_variable():
    data = xr.DataArray([0.0, 2, 4], {"z": [0, 1, 2]})
    found = regrid(data, 1.5)
    assert found.dims == () and found == 3 and found.z == 1.5
    assert regrid(data.chunk(), xr.DataArray(1.5)) == 3
    found = regrid(data, xr.Variable("level", [0.5, 1.5]))
    assert found.dims == found.z.dims == ("level",)
    assert_allclose(found, [1, 3])


def test_disorder_in_the_gaps_is_refused():
    for data in both([0, 10, 20, NAN, 40], [0, 2, 3, 1, 4]):
        for call in (fill_gaps, lambda data: regrid(data, [1])):
            with pytest.raises(ValueError, match=r"\[3\] = 1 follows .*\[2\] = 3"):
                call(data)
        assert 0 < np.array(fill_gaps(data, sort=True))[3] < 10


def test_padding_and_ties_without_a_value_still_work():
    for data in both([0, 10, 20, NAN], [0, 1, 2, -999]):
        with pytest.warns(UserWarning, match="-999 follows"):
            assert_allclose(regrid(data, [0.5]), 5)
    for data in both([0, NAN, 10, 20], [0, 1, 1, 2]):
        assert_allclose(fill_gaps(data), [0, 10, 10, 20])


@pytest.mark.parametrize(
    "options", [{}, {"period": 9}, {"max_gap": 0}, {"circular": 9}]
)
def test_a_lone_point_has_its_value(options):
    for data in both([NAN, 5, NAN], [0, 1, 2]):
        assert_array_equal(regrid(data, [0, 1, 1.5], **options), [NAN, 5, NAN])
        assert_array_equal(regrid(data, [1], der=1, **options), NAN, may_be_nan=True)
        assert_array_equal(fill_gaps(data, **options), data)
    for data in both([4, 6.0], [1, 1]):
        for ties, value in (("first", 4), ("mean", 5), ("last", 6)):
            assert_array_equal(regrid(data, [1, 2], ties=ties, **options), [value, NAN])


@pytest.mark.parametrize("way", [1, -1])
def test_regrid_leaves_wide_gaps_empty(rng, way):
    x, y = rng.integers(1, 4, (8, 20)).cumsum(axis=1), rng.random((8, 20))
    y[rng.random(y.shape) < 0.4] = NAN
    data = xr.DataArray(y, {"x": (("k", "i"), x)}, ("k", "i"))[:, ::way]
    q, options = np.arange(-8, 60, 0.5), {"dim": "i", "extrapolate": "linear"}
    found = regrid(data, q, "x", max_gap=4, **options)
    whole = regrid(data, q, "x", **options).values
    for k, known in enumerate(row[~np.isnan(values)] for row, values in zip(x, y)):
        widths = [
            min(known[known >= at], default=at) - max(known[known <= at], default=at)
            for at in q
        ]
        assert_array_equal(found[k], np.where(np.array(widths) > 4, NAN, whole[k]))


def test_rounding_does_not_move_a_position_into_a_gap():
    for data in both([1, 2, 3.0], [0.2, 0.3, 9]):
        assert_allclose(regrid(data, [0.1 + 0.2, 0.31], max_gap=1), [2, NAN])
