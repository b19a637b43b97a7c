"""`regrid` and `fill_gaps` on pandas objects."""

import io
import subprocess
import sys

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from astropy.table import Table
from comparisons import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal, assert_index_equal, assert_series_equal

from scipy_monotone import MonotoneAdaptiveSpline, fill_gaps, regrid

NAN = np.nan
HOURS = pd.date_range(
    "2024-03-31", periods=6, freq="h", tz="Europe/Madrid", name="when"
)


@pytest.fixture
def mixed():
    frame = pd.DataFrame(
        {
            "depth": [0, 10, 20, 30, 40, 50],
            "note": list("abcdef"),
            "warmth": [20, NAN, 18, NAN, NAN, 15],
            "salt": np.array([NAN, 1, NAN, 3, 4, NAN], "f4"),
            "count": pd.array([0, None, 1, 1, 1, 1], "Int64"),
            "serial": pd.array(2**60 + np.arange(6), "Int64"),
            "kind": pd.Categorical(["x", "x", None, "y", "y", "y"]),
            "good": [True, False] * 3,
            "logged": HOURS,
        },
        index=HOURS,
    )
    frame.attrs["ship"], frame.columns.name = "Beagle", "field"
    untouched = frame.copy()
    yield frame
    assert_frame_equal(frame, untouched)


def test_each_column_is_its_own_spline(cls, method, rng):
    x, y = np.sort(rng.random(30)), rng.normal(size=(30, 5))
    y[rng.random(y.shape) < 0.3] = NAN
    frame, q = pd.DataFrame(y, x, list("aabcd")), np.linspace(0, 1, 17)
    splines = [cls(x, column, extrapolate=False, nan_policy="omit") for column in y.T]
    assert_array_equal(regrid(frame, q, method=method).T, [s(q) for s in splines])
    assert_array_equal(fill_gaps(frame, method=method).T, [s(x) for s in splines])
    assert_frame_equal(regrid(frame.T, q, dim="columns"), regrid(frame, q).T)
    assert_frame_equal(fill_gaps(frame.T, dim=1), fill_gaps(frame).T)


@pytest.mark.parametrize("coord", [None, "when", "depth", "logged"])
def test_fill_changes_only_missing_numbers(mixed, coord):
    filled, expected = fill_gaps(mixed, coord), mixed.copy()
    expected["warmth"] = np.arange(20.0, 14, -1)
    expected["salt"] = np.array([NAN, 1, 2, 3, 4, NAN], "f4")
    half = MonotoneAdaptiveSpline([0, 2, 3, 4, 5], [0, 1, 1, 1, 1])(1)
    expected["count"] = pd.array([0, float(half), 1, 1, 1, 1], "Float64")
    assert_frame_equal(filled, expected)
    assert filled.attrs == mixed.attrs
    filled.iloc[0, 0] = 99


def test_regrid_along_a_column(mixed):
    found = regrid(mixed, [4, 25, 70], "depth")
    assert_index_equal(found.index, pd.Index([4, 25, 70], name="depth"))
    assert_index_equal(found.columns, mixed.columns[1:])
    assert found.attrs == mixed.attrs
    assert_allclose(found["warmth"], [19.6, 17.5, NAN])
    assert list(found["note"]) == ["a", "d", "f"] and found["good"].dtype == bool
    assert found["kind"].dtype == mixed["kind"].dtype
    assert found["logged"].dtype == HOURS.dtype and found["logged"].iloc[2] is pd.NaT
    assert found["logged"].iloc[1] == HOURS[2] + pd.Timedelta("30min")


def test_time_zone_and_frequency_are_kept(mixed):
    new = pd.date_range(HOURS[0], HOURS[-1], freq="30min")
    expected = pd.Series(np.linspace(20, 15, 11), new.rename("when"), name="warmth")
    assert_series_equal(regrid(mixed["warmth"], new), expected)
    in_utc = regrid(mixed["warmth"], new.tz_convert("UTC"))
    assert_series_equal(in_utc, expected, check_freq=False)
    for noon in (
        "2024-03-31 03:30",
        ["2024-03-31 03:30"],
        new[5],
        [new[5].to_pydatetime()],
    ):
        found = regrid(mixed["warmth"], noon)
        assert list(found.items()) == [(new[5], 17.5)]
    with pytest.raises(TypeError, match=r"has no time zone.*Europe/Madrid"):
        regrid(mixed, new.tz_localize(None))


@pytest.mark.parametrize(
    "max_gap",
    ["2h", pd.Timedelta("150min"), np.timedelta64(2, "h"), pd.offsets.Hour(2)],
)
def test_a_wider_gap_stays_wholly_empty(mixed, max_gap):
    expected = [20, 19, 18, NAN, NAN, 15]
    assert_allclose(fill_gaps(mixed, max_gap=max_gap)["warmth"], expected)
    assert_allclose(
        fill_gaps(mixed[::-1], "depth", max_gap=20)["warmth"], expected[::-1]
    )
    shuffled = fill_gaps(mixed.iloc[[3, 0, 5, 1, 4, 2]], max_gap=max_gap, sort=True)
    assert_allclose(shuffled["warmth"].sort_index(), expected)


def test_rounding_does_not_widen_a_gap():
    series = pd.Series(np.resize([1, NAN], 101), np.arange(101) / 10)
    assert (fill_gaps(series, max_gap=0.2) == 1).all()
    assert_series_equal(fill_gaps(series, max_gap=0.199), series)


@pytest.mark.parametrize("shape", [(0, 2), (1, 2), (3, 0), (3, 2)])
def test_nothing_to_go_on(shape):
    frame = pd.DataFrame(np.full(shape, NAN))
    assert_frame_equal(fill_gaps(frame, max_gap=1), frame)
    assert regrid(frame, [0.5]).shape == (1, shape[1])


def test_a_table_with_no_rows_says_so():
    empty = pd.read_csv(io.StringIO("t,v\n"), parse_dates=["t"])
    for call in (
        lambda: regrid(empty, "1D", "t"),
        lambda: regrid(empty, pd.date_range("2024-01-01", periods=4), "t"),
        lambda: regrid(empty, ["2024-01-01"], "t"),
        lambda: fill_gaps(empty, "t", max_gap="3h"),
    ):
        with pytest.raises(TypeError, match="`data` has no rows"):
            call()
    assert fill_gaps(empty, "t").empty


def test_options_reach_the_spline():
    series = pd.Series([4, 0, 1.5, 2.5, 6], [2, 0, 1, 1, 3])
    tidy = {"sort": True, "ties": "mean", "extrapolate": "linear"}
    assert_allclose(regrid(series, [0.5, 9], **tidy), [1, 18])
    assert_allclose(regrid(series, [0.5, 9], der=1, **tidy), 2)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda f: regrid(f, [1]), TypeError, "`when` holds dates"),
        (lambda f: regrid(f, ["soon"]), ValueError, "`new` is text"),
        (lambda f: regrid(f, [1], "deep"), ValueError, "names no single column"),
        (lambda f: regrid(f, [1], "note"), TypeError, "`note` must hold numbers"),
        (lambda f: regrid(f, [[1]], "depth"), ValueError, "1-dimensional"),
        (lambda f: regrid(f.to_numpy(), [1]), TypeError, "interpolate_batch"),
        (lambda f: fill_gaps(f, dim="depth"), ValueError, "name it as `coord`"),
        (lambda f: fill_gaps(f, max_gap=3), TypeError, "give a duration"),
        (lambda f: fill_gaps(f, "depth", max_gap="3h"), TypeError, "give a number"),
        (lambda f: fill_gaps(f, "depth", max_gap=-1), ValueError, "0 or more"),
        (lambda f: fill_gaps(f, der=1), TypeError, "unexpected keyword argument 'der'"),
        (lambda f: fill_gaps(f, limiter="hyman"), ValueError, "has no limiter"),
        (lambda f: fill_gaps(f["note"]), TypeError, "must be numeric"),
        (lambda f: fill_gaps(f, [0, 1]), ValueError, "one position for each row"),
        (lambda f: fill_gaps(f, f.depth[::-1]), ValueError, "the same index"),
        (
            lambda f: fill_gaps(f.set_index(["depth", "note"])),
            ValueError,
            "Name one as `coord`",
        ),
        (
            lambda f: regrid(f.warmth, "h", der=1, time_unit=3),
            TypeError,
            "`time_unit` must be a duration",
        ),
        (
            lambda f: regrid(f.warmth, "h", der=-1, circular=360),
            ValueError,
            "`circular` values have no integral",
        ),
        (
            lambda f: fill_gaps(f.iloc[[0, 1, 5, 2]], "depth"),
            ValueError,
            r"at field=warmth: `depth` must be strictly.*sort=True",
        ),
    ],
)
def test_errors(mixed, call, error, message):
    with pytest.raises(error, match=message):
        call(mixed)


def test_a_profile_that_turns_back_is_to_be_masked():
    theta = [303, 300.4, 300, 300.6, 302, 304, 306, 310]
    table = pd.DataFrame({"theta": theta, "z": [0, 100, 300, 600, 1e3, 1500, 2e3, 3e3]})
    with pytest.raises(ValueError, match=r"no particular order.*turns back.*mask `the"):
        regrid(table, [303.3], "theta")
    table["theta"] = table.theta.mask(table.z < 300)
    assert_allclose(regrid(table, [303.3], "theta").z, 1325, atol=5)


@pytest.mark.parametrize(
    ("cells", "quoted"),
    [
        ("0 1 #DIV/0! 3", "#DIV/0!"),
        ("m 0", "m"),
        ("00 05 10x", "10x"),
        ("TS 2024-01-01 2024-01-02", "TS"),
        ("2024-01-01 2024-01-32 2024-02-01", "2024-01-32"),
        ("01/02/2024 #REF! 03/02/2024", "#REF!"),
    ],
)
def test_the_cell_that_spoils_a_coordinate_is_quoted(cells, quoted):
    text = "\n".join(["x,v", *(f"{cell},1" for cell in cells.split())])
    table = pd.read_csv(io.StringIO(text))
    arrow = pd.read_csv(io.StringIO(text), dtype_backend="pyarrow")
    array = table.to_xarray().assign(x=("index", table.x.to_numpy(str)))
    for data in (table, arrow, table.astype({"x": object}), table.to_xarray(), array):
        with pytest.raises(TypeError, match=f"`x` must hold.*such as '{quoted}'"):
            fill_gaps(data, "x")


@pytest.mark.parametrize("period", [None, 360])
@pytest.mark.parametrize(
    "x", [[np.inf, 1, 2, 3], [-np.inf, 3, 2, 1], [0, np.inf, 2, 3]]
)
def test_an_infinite_position_is_named(x, period):
    series, at = pd.Series([1, 2, NAN, 4], x), np.isinf(x).argmax()
    for call in (fill_gaps, lambda data, **options: regrid(data, [2], **options)):
        with pytest.raises(ValueError, match=rf"only finite values, but index\[{at}\]"):
            call(series, period=period)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (pl.DataFrame, r"a Polars DataFrame. Convert it with \.to_pandas"),
        (pl.LazyFrame, r"a Polars LazyFrame.*collect"),
        (lambda columns: pl.Series(columns["v"]), "a Polars Series"),
        (pa.table, r"a pyarrow Table.*to_pandas"),
        (Table, r"an astropy Table.*to_pandas"),
        (lambda columns: dd.from_dict(columns, 1), r"a Dask DataFrame.*compute"),
    ],
)
def test_a_table_of_another_library(make, message):
    with pytest.raises(TypeError, match=message):
        fill_gaps(make({"v": [0.0, 1.0]}))


def test_a_big_endian_table():
    rows = np.array([[0, 0, 7, 0, 0], [NAN, 1, 7, 1, NAN], [4, 2, 7, 2, 6]], ">f8")
    table = pd.DataFrame(rows, columns=["a", "x", "key", "b", "c"])
    expected = pd.DataFrame([[2, 1, 7, 1, 3]], [1], table.columns, float)
    for options in ({}, {"coord": "x", "by": "key"}, {"coord": rows[:, 1]}):
        assert_frame_equal(fill_gaps(table, **options)[1:2], expected)
    found = regrid(table, rows[1:2, 1], "x", by="key")
    assert found.loc[7, 1].to_dict() == {"a": 2, "b": 1, "c": 3}
    series = pd.Series(rows[:, 0], pd.Index(rows[:, 1]))
    assert regrid(series, rows[1:2, 1]).loc[1] == fill_gaps(series).iloc[1] == 2
    assert (table.dtypes == ">f8").all()


def test_pandas_needs_no_xarray():
    script = (
        "import sys, pandas, scipy_monotone\n"
        "scipy_monotone.fill_gaps(pandas.Series([0, None, 2.0]))\n"
        "assert not {'xarray', 'dask'} & set(sys.modules)"
    )
    assert subprocess.call([sys.executable, "-c", script]) == 0


def test_rows_of_mixed_dtypes_as_curves():
    mixed = pd.DataFrame({0: [1.0, 2], 1: [NAN, 3], 4: [3.5, 6]}).convert_dtypes()
    found = regrid(mixed, [0.5, 2], dim="columns")
    assert_allclose(found.to_numpy(float), [[1.3125, 2.25], [2.5, 4]])
    mixed["id"] = ["a", "b"]
    expected = mixed.astype({1: "Float64"}).fillna({1: 1.625})
    assert_frame_equal(fill_gaps(mixed, dim="columns"), expected)
    with pytest.raises(TypeError, match="set_index"):
        regrid(mixed, [2], dim="columns")


@pytest.mark.parametrize(("ties", "row"), [("first", 1), ("last", 2)])
def test_a_label_comes_from_the_tied_row_that_is_kept(ties, row):
    frame = pd.DataFrame({"v": range(4), "label": list("abcd")}, [0, 1, 1, 2])
    found = regrid(frame, [0.9, 1, 1.1], ties=ties)
    assert found["v"][1] == row and set(found["label"]) == {"abcd"[row]}


def test_what_pandas_would_misread_is_refused():
    months = pd.Series([1, NAN, 3], pd.date_range("2020", periods=3, freq="MS"))
    for max_gap in ("3MS", 3 * months.index.freq):
        with pytest.raises(ValueError, match="no fixed length"):
            fill_gaps(months, max_gap=max_gap)
    with pytest.raises(ValueError, match="date_range"):
        regrid(months, ["6h"])
    with pytest.raises(TypeError, match="`der` needs numbers"):
        regrid(pd.DataFrame({"when": HOURS}), [0.5], der=1)
