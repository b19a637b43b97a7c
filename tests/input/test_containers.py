"""A container is read by its type, whatever its columns and labels are called."""

import ast
import pickle
import pickletools
from pathlib import Path

import dask.array as da
import numpy as np
import pandas as pd
import pint
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from astropy import units
from astropy.uncertainty import Distribution
from astropy.utils.masked import Masked
from comparisons import assert_allclose, assert_array_equal
from scipy.interpolate import PchipInterpolator

import scipy_monotone
from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneCubicSpline,
    MonotoneGridInterpolator,
    fill_gaps,
    interpolate_batch,
    make_histospline,
    regrid,
    rv_quantiles,
)
from scipy_monotone._input.arrays import as_floats

X, Y = np.arange(4.0), np.array([[1.0, 10], [2, 20], [4, 30], [8, 50]])


def names_asked_for():
    """Every name that the source passes to `getattr` or `hasattr`, and some others."""
    names = {"magnitude", "unmasked", "dims", "data", "left", "array", "iloc", "unit"}
    names |= {"units", "mask", "_mask", "_meta", "columns", "data_vars", "asfreq"}
    for path in Path(scipy_monotone.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            called = isinstance(node, ast.Call) and getattr(node.func, "id", None)
            if called in ("getattr", "hasattr") and isinstance(
                node.args[1], ast.Constant
            ):
                names.add(node.args[1].value)
    return sorted(name for name in names if not name.startswith("__"))


@pytest.mark.parametrize("name", names_asked_for())
def test_a_label_is_not_mistaken_for_an_attribute(name):
    labels = [name, "b", "c", "d"]
    frame = pd.DataFrame(Y, columns=labels[:2])
    series = pd.Series(X, labels)
    array = xr.DataArray(X, {name: ("k", 5 * X)}, "k")
    # With under five knots, the adaptive spline is PCHIP.
    expected = PchipInterpolator(X, Y)
    for x in (X, series, array):
        assert_allclose(MonotoneAdaptiveSpline(x, frame)(1.5), expected(1.5))
        assert_array_equal(MonotoneAdaptiveSpline(X, Y)(x), Y)
        assert_array_equal(interpolate_batch(x, frame, x, axis=0), Y)
        assert_allclose(make_histospline(x, [1, 2, 3]).mean(X[:-1], X[1:]), [1, 2, 3])
        found = regrid(frame, x)
        assert_array_equal(found, Y)
        assert list(found.columns) == labels[:2]
    assert_array_equal(fill_gaps(frame.mask(frame == 20))[name], Y[:, 0])
    assert_array_equal(regrid(array.rename("v"), [1.5], "k"), [1.5])

    plane = MonotoneGridInterpolator(
        (series, array), pd.DataFrame(X[:, None] + 2 * X, columns=labels)
    )
    assert_allclose(plane(frame / 20), Y @ [1, 2] / 20)
    assert_allclose(plane((series, array)), 3 * X)


def test_zoned_knots_in_arrow_warn_of_a_query_with_no_zone():
    noons = pd.date_range("2024-03-01 12:00", periods=3, tz="Europe/Madrid")
    arrow = pa.array(noons)
    chunked, encoded = pa.chunked_array([arrow]), arrow.dictionary_encode()
    for knots in (arrow, chunked, encoded, pl.Series(arrow)):
        s = MonotoneCubicSpline(knots, [0, 24, 48])
        assert s(noons[1]) == 24
        with pytest.warns(UserWarning, match="no time zone"):
            s(noons[1].tz_localize(None))


def test_polars_columns_and_frames():
    table = pl.DataFrame({"x": X, "a": Y[:, 0], "b": [10, None, 30, 50]})
    expected = PchipInterpolator(X, Y[:, 0])([0.5, 2.5])
    found = MonotoneAdaptiveSpline(table["x"], table["a"])(pl.Series([0.5, 2.5]))
    assert_allclose(found, expected)
    found = interpolate_batch(
        table["x"], table["a", "b"], [0.5, 2.5], axis=0, nan_policy="omit"
    )
    assert_array_equal(
        found[:, 1], interpolate_batch([0, 2, 3], [10, 30, 50], [0.5, 2.5])
    )


def test_a_failed_read_keeps_its_own_error_and_traceback():
    def read_chunk(chunk):
        raise ValueError("bad checksum")

    class OnDisk:
        def __array__(self, dtype=None, copy=None):
            return read_chunk(None)

    lazy = da.zeros(4).map_blocks(read_chunk, meta=X[:0])
    for y in (lazy, xr.DataArray(lazy), [lazy, lazy], OnDisk()):
        with pytest.raises(ValueError, match=r"^bad checksum") as caught:
            MonotoneCubicSpline(X, y)
        assert caught.traceback[-1].name == "read_chunk"


@pytest.mark.parametrize("short", [X[:2], da.zeros(2), np.ma.masked_equal(X[:2], 0)])
def test_rows_of_different_lengths(short):
    with pytest.raises(ValueError, match="`y` is not a rectangular array"):
        MonotoneCubicSpline([0, 1], [X, short])


def test_a_logarithmic_unit_raises_no_warning():
    quantity = pint.UnitRegistry().Quantity
    s = MonotoneCubicSpline(quantity(np.array([0.0, 10, 20]), "dBm"), [0, 1, 2])
    assert_allclose(s(quantity(np.array([1.0, 10, 100]), "mW")), [0, 1, 2], atol=1e-12)
    assert_allclose(s(quantity(5.0, "dBm")), 0.5)


def test_integer_knots_beyond_float64_are_exact():
    x = 17 * 10**17 + np.array([0, 1000, 4000])
    s = MonotoneCubicSpline(x, [0, 10, 40])
    for twin in (s, pickle.loads(pickle.dumps(s))):
        assert_allclose(twin(x[0] + np.array([1, 100, 3999])), [0.01, 1, 39.99])
        assert_allclose(twin(int(x[0]) + 100), 1)
        assert_array_equal(twin(twin.x), [0, 10, 40])
    assert_allclose(interpolate_batch(x, [0, 10, 40], [x[0] + 100]), [1])
    grid = MonotoneGridInterpolator((x, [0, 1]), [[0, 0], [10, 10], [40, 40]])
    assert_allclose(grid((int(x[0]) + 100, 0)), 1)


@pytest.mark.parametrize("dtype", [np.float32, np.float16, np.longdouble, ">f4", "u1"])
def test_queries_of_any_real_dtype(dtype):
    q = np.array([[0, 1], [2, 3]], dtype)
    s = MonotoneCubicSpline(X, Y[:, 0])
    assert_array_equal(s(q), Y[:, 0].reshape(2, 2))
    assert_array_equal(s(q.T[0]), Y[::2, 0])


@pytest.mark.parametrize("make", [np.array, np.ma.array], ids=["plain", "masked"])
@pytest.mark.parametrize("dtype", [np.longdouble, np.dtype(float, metadata={"a": 1})])
def test_a_dtype_that_only_equals_float64_is_replaced(make, dtype):
    """On Windows that is long double. The dtype with metadata stands in elsewhere."""
    x = make(X.astype(dtype))
    assert as_floats(x).dtype is np.dtype(float)
    assert_allclose(MonotoneCubicSpline(x, x)(x), X)
    assert_allclose(interpolate_batch(x, x, x), X)


START, STEPS = 17 * 10**17, [0, 300, 600, 900, 1200]
LARGE = [START, START + 300, None, START + 900, START + 1200]


@pytest.mark.parametrize(
    "x",
    [
        pa.array(LARGE),
        pa.array(LARGE, pa.uint64()),
        pa.chunked_array([LARGE[:2], LARGE[2:]]),
        pa.array(LARGE).dictionary_encode(),
        list(pa.array(LARGE)),
        pl.Series(LARGE),
        LARGE,
    ],
    ids=["Arrow", "unsigned", "chunked", "encoded", "scalars", "Polars", "list"],
)
def test_large_integers_beside_a_null_are_exact(x):
    s = MonotoneAdaptiveSpline(x, STEPS, nan_policy="omit")
    assert_allclose([s(START + 600), s(pa.scalar(START + 601))], [600, 601])
    assert_allclose(s(x), [0, 300, np.nan, 900, 1200])
    assert_allclose(regrid(pd.Series(STEPS), [START + 600], x), 600)


@pytest.mark.parametrize("make", [pa.table, pa.RecordBatch.from_pydict, pl.DataFrame])
def test_a_table_of_large_integers_with_a_null_is_exact(make):
    x = make({"small": np.int32(STEPS), "large": LARGE})
    found = interpolate_batch(
        x, np.c_[STEPS], [[600, START + 600]], axis=0, nan_policy="omit"
    )
    assert_allclose(found, [[600, 600]])


@pytest.mark.parametrize(
    "kind",
    [
        pa.timestamp("ns", "Europe/Madrid"),
        pa.timestamp("s"),
        pa.duration("ns"),
        "date32",
    ],
    ids=str,
)
def test_arrow_time_scalars_are_queries(kind):
    x = pa.array([0, 1, 2, 3], kind)
    s, series = MonotoneCubicSpline(x, 2 * X), pd.Series(2 * X)
    assert_allclose([s(x[1]), s.mean(x[0], x[3])], [2, 3])
    assert_allclose(s([pa.scalar(None, x.type), x[2]]), [np.nan, 4])
    assert_allclose(regrid(series, x[1], x), [2])
    assert_allclose(regrid(series, list(x), x), 2 * X)


@pytest.mark.parametrize("unit", [1, units.m], ids=["plain", "quantity"])
def test_an_astropy_distribution_is_refused(unit):
    y = Distribution(Y * unit)
    for call in (
        lambda: MonotoneCubicSpline(X, y),
        lambda: MonotoneCubicSpline(X, X)(y[0]),
        lambda: regrid(xr.DataArray(y), [1]),
        lambda: regrid(xr.DataArray(X), [1], xr.DataArray(y)),
    ):
        with pytest.raises(TypeError, match=r"Distribution.*`\.distribution`"):
            call()
    assert_array_equal(MonotoneCubicSpline(X, y.distribution)(X), Y)


def test_an_astropy_mask_is_seen_inside_a_data_array():
    data = xr.DataArray(Masked([0.0, 99, 2], [False, True, False]))
    assert_allclose(regrid(data, [1]), 1)


def test_a_signalling_nan_raises_no_warning(uncompiled):
    q = np.array([0x7FA00000, 0], np.uint32).view(np.float32)
    for package in (scipy_monotone, uncompiled):
        assert_array_equal(package.MonotoneCubicSpline(X, X)(q), [np.nan, 0])


@pytest.mark.parametrize(
    "make_seed",
    [
        lambda: 7,
        lambda: np.random.RandomState(7),
        lambda: np.random.default_rng(7),
        lambda: np.random.Generator(np.random.Philox(7)),
    ],
    ids=["integer", "RandomState", "default_rng", "Philox"],
)
def test_a_seeded_distribution_is_pickled_without_numpys_insides(make_seed):
    seed = make_seed()
    pair = [rv_quantiles([0.1, 0.9], [1, high], seed=seed) for high in (2, 3)]
    pair[0].rvs(size=3)
    data = pickle.dumps(pair)
    words = " ".join(str(argument) for _, argument, _ in pickletools.genops(data))
    assert "numpy." not in words
    # Two distributions that shared a source still do.
    for twin, original in zip(pickle.loads(data), pair):
        assert_array_equal(twin.rvs(size=5), original.rvs(size=5))


@pytest.mark.parametrize(
    "values, attrs",
    [
        ([2, 4, -9999, 8, 10], {"missing_value": "-9999"}),
        (
            np.uint8([2, 4, 255, 8, 10]),
            {"_FillValue": np.int8(-1), "_Unsigned": "true"},
        ),
        ([2, 4, 6, 8, 10], {"missing_value": "none"}),
    ],
)
def test_a_fill_value_may_be_text_or_have_the_other_sign(values, attrs):
    data = pytest.importorskip("xarray").DataArray(values, {"x": range(5)}, attrs=attrs)
    assert_allclose(regrid(data, [1.5]), 5)
