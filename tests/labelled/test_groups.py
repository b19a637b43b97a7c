"""Long tables, whose groups of rows are each a curve."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from comparisons import assert_allclose
from helpers import peak_memory
from pandas.testing import assert_frame_equal

from scipy_monotone import MonotoneAdaptiveSpline, fill_gaps, regrid

NAN = np.nan


@pytest.fixture
def long(rng):
    """Interleaved sites of very different lengths."""
    sites = rng.permutation(np.repeat(list("fedcba"), [1, 2, 5, 7, 9, 40]))
    table = pd.DataFrame({"site": sites, "x": np.arange(64) + rng.random(64)})
    for name in ("v", "w"):
        table[name] = np.where(rng.random(64) < 0.25, NAN, rng.uniform(0, 360, 64))
    table["note"] = rng.choice(["p", "q", "r"], 64)
    table["seen"] = pd.Timestamp("2024") + pd.to_timedelta(np.arange(64), "h")
    table.index = rng.integers(0, 9, 64)
    untouched = table.copy()
    yield table
    assert_frame_equal(table, untouched)


def test_each_group_is_its_own_spline(long):
    q = np.linspace(0, 64, 9)
    filled, found = fill_gaps(long, "x", by="site"), regrid(long, q, "x", by="site")
    assert list(found.index) == [(site, x) for site in "abcdef" for x in q]
    assert found.index.names == ["site", "x"] and list(found) == list(long)[2:]
    assert_frame_equal(filled.drop(columns=["v", "w"]), long.drop(columns=["v", "w"]))
    for site in "abc":
        rows = long[long.site == site]
        spline = MonotoneAdaptiveSpline(rows.x, rows.v, 0, False, nan_policy="omit")
        assert_allclose(filled.v[long.site == site], spline(rows.x))
        assert_allclose(found.v[site], spline(q))


@pytest.mark.parametrize(
    "options",
    [
        {"max_gap": 9, "extrapolate": "linear"},
        {"period": 70, "max_gap": 30},
        {"circular": {"w": 360}, "period": 70},
        {"circular": 360, "sort": True},
    ],
)
def test_groups_combine_with_the_other_options(long, options):
    q = [-5, 3, 20.5, 41, 66, long.x.iloc[7]]
    filled = fill_gaps(long, "x", by="site", **options)
    found = regrid(long, q, "x", by="site", **options)
    assert found.v.notna().any() and filled.v.count() > long.v.count()
    assert not found.equals(regrid(long, q, "x", by="site"))
    for site, rows in long.groupby("site"):
        assert_frame_equal(filled[long.site == site], fill_gaps(rows, "x", **options))
        alone = regrid(rows.drop(columns="site"), q, "x", **options)
        assert_frame_equal(found.loc[site], alone)


def test_keys_may_be_levels_several_or_missing():
    table = pd.DataFrame(
        {
            "site": pd.Categorical([*"bbbbbb", None, None, None], ["z", "b"]),
            "probe": [2, 1] * 3 + [1] * 3,
            "day": [0, 0, 1, 1, 2, 2, 0, 1, 2],
            "v": [0, 10, NAN, NAN, 2, 30, 5, NAN, 7],
        }
    )
    by, expected = ["site", "probe"], [0, 10, 1, 20, 2, 30, 5, NAN, 7]
    series = table.set_index([*by, "day"]).v
    assert_allclose(fill_gaps(table, "day", by=by).v, expected)
    assert_allclose(fill_gaps(table.set_index("site"), "day", by=by).v, expected)
    assert_allclose(fill_gaps(series, by=by), expected)
    assert_allclose(fill_gaps(series.to_frame().T, dim=1, by=by), [expected])
    assert regrid(series, 0.5, by=by).to_dict() == {
        ("b", 1, 0.5): 15,
        ("b", 2, 0.5): 0.5,
    }
    assert regrid(series[:0], [1], by=by).index.names == [*by, "day"]
    assert regrid(series, [], by=by).empty and fill_gaps(series[:0], by=by).empty


def test_keys_that_cannot_be_sorted():
    keys = [pd.Timestamp("2024")] * 3 + [7] * 3
    table = pd.DataFrame({"site": keys, "v": [0, NAN, 2, 10, NAN, 30]})
    assert_allclose(fill_gaps(table, by="site").v, [0, 1, 2, 10, 20, 30])


def test_a_level_that_forms_groups_is_warned_of():
    index = pd.MultiIndex.from_arrays([list("aaabbb"), range(6)], names=["site", "day"])
    series = pd.Series([1, 2, NAN, NAN, 50, 60], index)
    array = xr.DataArray(series, dims="row")
    for data, remedy in ((series, "by='site'"), (array, "unstack")):
        with pytest.warns(UserWarning, match=f"'site' forms groups.*{remedy}"):
            fill_gaps(data, "day")
        with pytest.warns(UserWarning, match=f"'site' forms groups.*{remedy}"):
            regrid(data, [2.5], "day")
    assert_allclose(fill_gaps(series, "day", by="site"), series)
    assert fill_gaps(series[:3], "day").size == 3  # one site is no grouping


@pytest.mark.parametrize("options", [{}, {"sort": True}])
def test_errors_name_by_first(options):
    table = pd.DataFrame(
        {"site": list("aaabbb"), "day": [0, 1, 2] * 2, "v": [1, NAN, 3, 4, 5, 6]}
    )
    for data in (table, table.set_index(["site", "day"])):
        with pytest.raises(ValueError, match=r"\d\. [^=]*`by`.*(sort=True|ties=)"):
            fill_gaps(data, "day", **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda t: fill_gaps(t, "x", by="place"), "`by` is 'place'"),
        (lambda t: fill_gaps(t, "x", by=t.site), "`by` is a Series"),
        (lambda t: fill_gaps(t, "x", by="x"), "both name 'x'"),
        (lambda t: regrid(t, [1], "w", by="site"), "at column=.*, site=.: `w` must"),
        (
            lambda t: regrid(
                t.assign(v=t.v.mask(t.site == "c", np.inf)), 1, "x", by="site"
            ),
            "at column=v, site=c: .* is inf",
        ),
    ],
)
def test_group_errors(long, call, message):
    with pytest.raises(ValueError, match=message):
        call(long)


def test_one_long_group_does_not_pad_the_others():
    sites = np.r_[np.zeros(1500), np.arange(1500) // 3 + 1]
    table = pd.DataFrame({"site": sites, "v": np.resize([1, NAN, 3], 3000)})
    fill_gaps(table[:3], by="site")
    peak, filled = peak_memory(lambda: fill_gaps(table, by="site"))
    assert filled.v.notna().all()
    assert peak < 501 * 1500 * 8 / 4  # a quarter of one array padded to the longest
