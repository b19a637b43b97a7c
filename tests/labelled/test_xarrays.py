"""`regrid` and `fill_gaps` on xarray objects, in memory and under Dask."""

import dask
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal
from dask.distributed import Client, LocalCluster
from helpers import knots
from xarray.testing import assert_identical

from scipy_monotone import MonotoneAdaptiveSpline, fill_gaps, regrid

NAN = np.nan


@pytest.fixture
def casts(rng):
    depth, warmth = 10 * knots(rng, 7, 12), rng.normal(size=(12, 7))
    depth[2, 8:] = warmth[rng.random(warmth.shape) < 0.2] = NAN
    data = xr.Dataset(
        {
            "warmth": (("sample", "cast"), warmth, {"units": "degC"}),
            "flag": (("cast", "sample"), rng.choice(["good", "bad"], (7, 12))),
            "wind": ("cast", rng.random(7)),
        },
        {
            "cast": list("abcdefg"),
            "latitude": ("cast", rng.random(7)),
            "depth": (("cast", "sample"), depth, {"units": "m"}),
        },
        {"ship": "Beagle"},
    )
    untouched = data.copy(deep=True)
    yield data
    assert_identical(data, untouched)


def spline(casts, k):
    one = casts.isel(cast=k)
    return MonotoneAdaptiveSpline(one.depth, one.warmth, 0, False, nan_policy="omit")


def test_casts_to_common_depths(casts):
    found = regrid(casts.warmth.T, [20, 50], "depth", dim="sample")
    expected = xr.DataArray(
        [spline(casts, k)([20, 50]) for k in range(7)],
        {
            "cast": casts.cast.values,
            "latitude": casts.latitude.variable,
            "depth": ("depth", [20, 50], {"units": "m"}),
        },
        ("cast", "depth"),
        "warmth",
        {"units": "degC"},
    )
    assert_identical(found, expected)
    assert found.sel(depth=50, cast="b") == expected[1, 1]
    levels = xr.DataArray([20, 50], {"depth": [20, 50]})
    for new in ([20, 50], levels):
        for data in (casts, casts.reset_coords("depth")):
            whole = regrid(data, new, "depth", dim="sample")
            assert_identical(whole.warmth, expected.T)
            assert_identical(whole.wind, casts.wind)
            assert whole.attrs == casts.attrs and list(whole) == list(casts)
    bare = casts.reset_coords("depth")
    assert_identical(regrid(bare.warmth, levels, bare.depth, dim="sample"), expected.T)


def test_new_positions_for_each_cast(casts, rng):
    new = xr.DataArray(rng.uniform(10, 70, (3, 7)), dims=("level", "cast"))
    found = regrid(casts, new, "depth", dim="sample")
    assert found.warmth.dims == ("level", "cast") and found.flag.dims == (
        "cast",
        "level",
    )
    assert_array_equal(found.depth, new)
    for k in range(7):
        assert_array_equal(found.warmth[:, k], spline(casts, k)(new[:, k]))
        nearest = abs(casts.depth[k] - new[:, k]).argmin("sample")
        assert_array_equal(found.flag[k], casts.flag[k][nearest])
    assert_identical(regrid(casts, new[0], "depth", dim="sample"), found.isel(level=0))
    assert regrid(casts, 20, "depth", dim="sample").warmth.dims == ("cast",)


def test_lines_and_other_variables_are_as_in_interp():
    x = np.array([0.0, 1, 3, 4])
    data = xr.Dataset(
        {
            "line": (("x", "k"), np.outer(x, [1, -2]), {"units": "m"}),
            "whole": ("x", [0, 2, 6, 8]),
            "word": ("x", list("abcd")),
            "thing": ("x", np.array([None, 1, "z", 2.5], object)),
            "good": ("x", [True, False, True, False]),
            "apart": ("k", ["p", "q"]),
        },
        {"x": x, "twice": ("x", 2 * x), "scalar": 3},
    )
    new = [-1, 0.4, 0.5, 2, 3.5, 4, 9]
    xr.testing.assert_allclose(regrid(data, new, "x"), data.interp(x=new))


def test_times_as_coordinate_and_as_values():
    hours = pd.date_range("2024-03-01", periods=4, freq="h", tz="Asia/Tokyo")
    data = xr.Dataset({"height": ("time", [0, NAN, 20, 30])}, {"time": hours})
    found = regrid(data, ["2024-03-01 00:30"])
    assert found.indexes["time"].tz == hours.tz and found.height.item() == 5
    assert_identical(fill_gaps(data, max_gap="2h").time, data.time)
    assert_array_equal(regrid(data, data.time).height, [0, 10, 20, 30])
    logged = data.assign(logged=("time", hours.tz_localize(None)))
    assert regrid(logged, [5], "height").logged == np.datetime64("2024-03-01T00:30")


def test_fill_changes_only_missing_values(casts):
    filled = fill_gaps(casts, "depth", dim="sample")
    expected = np.transpose([spline(casts, k)(casts.depth[k]) for k in range(7)])
    expected = np.where(casts.warmth.isnull(), expected, casts.warmth)
    assert_identical(filled, casts.assign(warmth=casts.warmth.copy(data=expected)))
    single = fill_gaps(casts.warmth.astype("f4"), "depth", dim="sample")
    assert single.dtype == "f4" and single.name == "warmth"
    assert_allclose(single, expected, atol=1e-5)


def test_max_gap_is_between_the_known_points(rng):
    x, y = rng.integers(1, 4, 40).cumsum(), rng.random((20, 40))
    y[rng.random(y.shape) < 0.5] = NAN
    filled = fill_gaps(xr.DataArray(y, {"x": x}, ("k", "x")), "x", max_gap=6)
    for row, found in zip(y, filled.values):
        known = np.r_[-np.inf, x[~np.isnan(row)], np.inf]
        gaps = known[known.searchsorted(x)] - known[known.searchsorted(x, "right") - 1]
        assert_array_equal(np.isnan(found), gaps > 6)


def both(data):
    new = xr.DataArray(np.linspace(10, 90, 35).reshape(7, 5), dims=("cast", "level"))
    return [
        regrid(data, [20, 50], "depth", dim="sample"),
        regrid(data, new.chunk(2) if data.chunks else new, "depth", dim="sample"),
        fill_gaps(data, "depth", dim="sample", max_gap=25),
    ]


def refuse_to_compute(*arguments, **keywords):
    raise AssertionError("It was not lazy.")


@pytest.mark.parametrize(
    "chunks", [{}, {"cast": 1}, {"sample": 5}, {"cast": 3, "sample": 1}]
)
def test_dask_stays_lazy_and_gives_the_same_bits(casts, chunks):
    with dask.config.set(scheduler=refuse_to_compute):
        lazy = both(casts.chunk(chunks))
    for found, expected in zip(lazy, both(casts)):
        assert found.warmth.chunks and found.flag.dtype == expected.flag.dtype
        assert expected.warmth.notnull().any()
        assert_identical(found.compute(scheduler="threads"), expected)


def test_local_cluster(casts):
    local = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs=local,
        ) as cluster,
        Client(cluster) as client,
    ):
        for found, expected in zip(both(casts.chunk(cast=2, sample=5)), both(casts)):
            assert expected.warmth.notnull().any()
            assert_identical(found.compute(), expected)
        s = spline(casts, 0)
        assert client.submit(s, 30).result() == s(30)


@pytest.mark.parametrize("lazy", [False, True])
def test_error_names_the_curve_in_the_whole_array(casts, lazy):
    bad = casts.warmth.fillna(0).expand_dims(run=3).copy()
    bad[2, 4, 5], bad[2, 6, 5] = np.inf, NAN
    bad = bad.chunk(cast=2, run=1) if lazy else bad
    with pytest.raises(
        ValueError, match=r"`warmth` at cast=f, run=2: .*warmth\[4\] is inf"
    ):
        regrid(bad, [20], "depth", dim="sample").compute()
    with pytest.raises(ValueError, match="at cast=5, run=2"):
        fill_gaps(bad.drop_vars("cast"), "depth", dim="sample").compute()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda c: regrid(c, [1]), "Say what to interpolate along"),
        (lambda c: regrid(c, [1], "depth"), "`dim` must name"),
        (lambda c: regrid(c, [1], "deep"), "'deep', but `data` has only"),
        (lambda c: regrid(c, [[1]], "depth", dim="sample"), "Give a DataArray"),
        (lambda c: regrid(c, c.wind[::-1], "depth", dim="sample"), "does not line up"),
        (lambda c: fill_gaps(c.chunk(), dim="sample", ties="max"), "`ties` must be"),
        (
            lambda c: fill_gaps(c.warmth[:, 0], c.depth, dim="sample"),
            "Broadcast `data` against it",
        ),
        (
            lambda c: regrid(c.assign(k=("depth", [0])), [1], c.depth, dim="sample"),
            "already has a dimension 'depth'",
        ),
    ],
)
def test_errors(casts, call, message):
    with pytest.raises(ValueError, match=message):
        call(casts)


@pytest.mark.parametrize("dim", [["a", "b"], ("a", "b")])
def test_several_dimensions_are_refused(dim):
    array = xr.DataArray(np.ones((2, 2)), dims=["a", "b"])
    for call in (
        lambda: fill_gaps(array, dim=dim),
        lambda: regrid(array, [0], dim),
        lambda: fill_gaps(array.to_pandas(), dim=dim),
    ):
        with pytest.raises(ValueError, match="only one dimension"):
            call()


def test_groups_text_and_boolean_positions_are_refused(casts):
    with pytest.raises(TypeError, match="`by` is for pandas tables"):
        fill_gaps(casts, "depth", dim="sample", by="cast")
    with pytest.raises(TypeError, match="must be numeric"):
        fill_gaps(casts.flag, "depth", dim="sample")
    with pytest.raises(TypeError, match="`depth` must hold numbers"):
        fill_gaps(casts.warmth, casts.depth > 20, dim="sample")


def test_other_coordinates_are_kept_and_never_differentiated():
    days = pd.date_range("2020", periods=3)
    coords = {"day": days, "z": ("day", [0, 10, 20]), "lat": ("day", [50, 51, 52])}
    data = xr.DataArray([1, 3, 1.0], coords, "day")
    for options in ({}, {"der": 1}, {"bc_type": "periodic"}):
        found = regrid(data, [5, 15], "z", **options)
        assert_allclose(found.lat, [50.5, 51.5])
        assert_array_equal(found.day, days[:2] + pd.Timedelta("12h"))
    with pytest.raises(TypeError, match="`der` needs numbers"):
        regrid(data.to_dataset(name="v").assign(seen=data.day), [5], "z", der=1)


def test_the_order_of_the_coordinates():
    data = xr.DataArray([0.0, 2, 4, 6], {"x": [0.0, 1, 2, 3]})
    data = data.assign_coords(c=3, a=("x", [5, 6, 7, 8]), d=4)
    assert list(regrid(data, [0.5]).coords) == ["c", "d", "a", "x"]


@pytest.mark.parametrize(
    ("rows", "chunks"), [(1000, (100, 25, 4)), (10, (1, 1, 4)), (1000, (1000, 7, 1))]
)
def test_making_curves_whole_does_not_grow_the_chunks(rows, chunks):
    data = xr.DataArray(np.zeros((rows, 50, 4)), dims=("a", "z", "b"))
    lazy = data.chunk(dict(zip(data.dims, chunks)))
    for found in (fill_gaps(lazy, "z"), regrid(lazy, np.arange(50), "z")):
        assert np.prod(found.data.chunksize) <= max(np.prod(chunks), 50)
    assert regrid(lazy, [], "z").compute().shape == (rows, 0, 4)


@pytest.mark.skipif(xr.__version__ < "2025", reason="it cannot copy nullable arrays")
def test_nullable_numbers_are_filled():
    a, b = pd.array([1.5, None, 3.5]), pd.array([1, None, 4])
    found = fill_gaps(xr.Dataset({"a": ("i", a), "b": ("i", b)}))
    assert found.a.dtype == found.b.dtype == "Float64"
    assert_allclose(found.a.to_numpy().astype(float), [1.5, 2.5, 3.5])
    assert_allclose(found.b.to_numpy().astype(float), [1, 2.5, 4])


def test_a_lazy_coordinate_keeps_its_unit():
    quantity = pint.UnitRegistry().Quantity
    z = quantity(np.array([0, 1, 2.0]), "km")
    data = xr.Dataset({"v": ("s", [0, 1, 2.0]), "z": ("s", z)})
    for each in (data, data.chunk()):
        assert_allclose(regrid(each, quantity([1500.0], "m"), "z").v, [1.5])
