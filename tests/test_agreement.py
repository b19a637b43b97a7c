"""The classes, both array functions, `regrid` and `fill_gaps` give one curve."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import xarray as xr
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from helpers import CLASSES, MODES, NAMED_ENDS, SHAPES, values

from scipy_monotone import (
    MonotoneCubicSpline,
    fill_gaps,
    interpolate_batch,
    monotone_interpolate,
    regrid,
)

START = np.datetime64("2024-03-01T00:00:00.123456789")
#: Each turns whole numbers into a kind of position.
KINDS = {
    "float64": lambda n: n / 7,
    "float32": lambda n: (n / 8).astype(np.float32),
    "int32": lambda n: n.astype(np.int32),
    "large integers": lambda n: 17 * 10**17 + 1001 * n,
    "nanoseconds": lambda n: START + (n * 1_000_003).astype("m8[ns]"),
    "seconds": lambda n: START.astype("M8[s]") + n.astype("m8[s]"),
    "durations": lambda n: n.astype("m8[ms]"),
}
CONTAINERS = [
    np.asarray,
    list,
    pd.Series,
    pd.Index,
    xr.DataArray,
    pa.array,
    np.ma.array,
]
TIES = ["raise", "mean", "first", "last", "jump"]


def draw(rng):
    """Positions, values with gaps, and options that suit them."""

    def one_of(choices):
        return choices[rng.integers(len(choices))]

    size = rng.integers(5, 14)
    options = {
        "extrapolate": one_of([mode for mode in MODES if mode != "periodic"]),
        "bc_type": one_of(NAMED_ENDS),
        "extrema": one_of(["knots", "free"]),
        "sort": one_of([False, True]),
        "ties": one_of(TIES),
    }
    steps = rng.integers(1, 50, size)
    if options["ties"] != "raise":
        steps[rng.integers(2, size - 1)] = 0
    n, y = steps.cumsum(), values(rng, one_of(SHAPES), size)
    new = rng.permutation(np.append(n, rng.integers(-20, n[-1] + 20, 12)))
    may_miss = (
        np.flatnonzero((n == n[:, None]).sum(axis=1) == 1)
        if options["ties"] == "jump"
        else size
    )
    y[rng.choice(may_miss, rng.integers(0, 3), replace=False)] = np.nan
    order = (
        rng.permutation(size) if options["sort"] else slice(None, None, one_of([1, -1]))
    )
    kind = KINDS[one_of(list(KINDS))]
    return kind(n[order]), y[order], kind(new), options, one_of


@pytest.mark.parametrize("seed", range(150))
def test_every_way_in_gives_one_curve(seed):
    x, y, new, options, one_of = draw(np.random.default_rng(seed))
    method = one_of(list(CLASSES))
    spline = CLASSES[method](x, y, nan_policy="omit", **options)
    expected = spline(new)

    def check(found, wanted=expected):
        assert_allclose(found, wanted, rtol=1e-9, atol=1e-9 * np.nanmax(abs(y)))

    xi, q = one_of(CONTAINERS)(x), one_of(CONTAINERS)(new)
    yi = one_of([*CONTAINERS[:-1], np.ma.masked_invalid])(y)
    check(CLASSES[method](xi, yi, nan_policy="omit", **options)(q))
    options["method"] = method
    known = ~np.isnan(y)
    check(monotone_interpolate(x[known], y[known], q, **options))
    check(monotone_interpolate(xi, yi, q, nan_policy="omit", **options))
    check(interpolate_batch(xi, yi, q, nan_policy="omit", **options))
    rows = np.stack([x, x]), np.stack([y, y])
    check(interpolate_batch(*rows, q, nan_policy="omit", **options)[1])

    filled = np.where(known, y, spline(x))
    long = pd.DataFrame(
        {"x": np.tile(x, 2), "y": np.tile(y, 2), "g": np.repeat([1, 2], x.size)}
    )
    for data in (pd.Series(y, x), xr.DataArray(y, {"x": x}, "x")):
        check(regrid(data, new, **options))
        check(fill_gaps(data, **options), filled)
    check(regrid(long, new, "x", by="g", **options).y[2])
    check(fill_gaps(long, "x", by="g", **options).y[: x.size], filled)


@pytest.mark.parametrize("seed", range(20))
def test_a_curves_own_x_gives_its_values_through_every_function(seed):
    rng = np.random.default_rng(seed)
    t = START + rng.integers(10**6, 10**13, 8).cumsum().astype("m8[ns]")
    y, ends = rng.random(8), {"extrapolate": False}
    numbers = MonotoneCubicSpline(t, y).x
    for part in (slice(None), slice(-1, None), slice(0, 1)):
        q = numbers[part]
        assert_array_equal(monotone_interpolate(t, y, q, **ends), y[part])
        assert_array_equal(
            monotone_interpolate(t, y, q, nan_policy="omit", **ends), y[part]
        )
        assert_array_equal(interpolate_batch([t, t], [y, y], q, **ends)[1], y[part])


@pytest.mark.parametrize("seed", range(20))
def test_positions_in_another_unit_reach_both_ends(seed):
    rng = np.random.default_rng(seed)
    x, y = rng.uniform(1, 9, 6).cumsum() * units.m, rng.random(6)
    new, ends = x.to(units.imperial.ft), {"extrapolate": False}
    array = xr.DataArray(y, {"x": ("x", x.value, {"units": "m"})}, "x")
    for found in (
        MonotoneCubicSpline(x, y, **ends)(new),
        monotone_interpolate(x, y, new, nan_policy="omit", **ends),
        interpolate_batch(x, y, new, **ends),
        regrid(array, new),
    ):
        assert_allclose(found, y, rtol=1e-10)
