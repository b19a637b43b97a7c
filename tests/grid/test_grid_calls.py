"""The class is built and called as `RegularGridInterpolator` is."""

import io
import pickle
import re

import dask.array as da
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from grid_reference import large
from scipy.interpolate import RegularGridInterpolator

from scipy_monotone import MonotoneGridInterpolator

X, Y = np.array([0, 1, 2.5, 4, 7]), np.array([1.0, 2, 4])


def plane(x, y):
    """Bilinear, so that SciPy's linear method and ours both reproduce it."""
    return 1 + 2 * x + 3 * y + x * y


TABLE = plane(X[:, None], Y)


def check_same(ours, theirs):
    assert type(ours) is np.ndarray and ours.dtype == np.float64
    assert ours.shape == theirs.shape
    assert_allclose(ours, theirs, 1e-12, 1e-12)


@pytest.mark.parametrize("shape", [(), (1,), (2, 3), (0,)], ids=str)
@pytest.mark.parametrize(
    "xi",
    [
        (0.5, 3),
        (np.float32(0.5), np.int8(3)),
        [0.5, 3],
        [[0.5, 3]],
        [(0.5, 3)],
        [[[0.5, 3]]],
        [0.5, 3, 7, 4],
        ([0.5, 3], [1, 2]),
        ([[0.5, 3]],),
        ([[0.5], [3]], [1, 2, 4]),
        np.array([0.5, 3]),
        np.array([[0.5, 3]], ">f4"),
        np.array([1, 3]),
        np.full((2, 4, 3), 2.0).T,
        np.empty((0, 2)),
        pd.DataFrame({"x": [0.5, 6], "y": [1, 3]}),
    ],
)
def test_shapes_are_scipys(xi, shape):
    values = np.multiply.outer(TABLE, np.arange(np.prod(shape)).reshape(shape) + 1)
    theirs = RegularGridInterpolator((X, Y), values)(xi)
    check_same(MonotoneGridInterpolator((X, Y), values)(xi), theirs)


@pytest.mark.parametrize(
    "xi", [[2.0], [[2.0]], [1, 2], ([1, 2],), [[1], [2]], np.array([2.0])]
)
def test_one_axis(xi):
    surface = MonotoneGridInterpolator((X,), 2 * X)
    check_same(surface(xi), RegularGridInterpolator((X,), 2 * X)(xi))
    for number in (2, (2.0,), (np.float32(2),)):
        check_same(surface(number, nu=1), np.array(2.0))


def test_scipys_arguments():
    for method in ("pchip", "cubic", None):
        surface = MonotoneGridInterpolator((X, Y), TABLE, method, False, 0)
        assert_allclose(surface([[2, 3], [9, 9]], method), [plane(2, 3), 0])
    match = "always a monotone cubic. Drop the argument"
    with pytest.raises(ValueError, match=match):
        MonotoneGridInterpolator((X, Y), TABLE, method="linear")
    with pytest.raises(ValueError, match=match):
        surface((2, 3), method="nearest")


@pytest.mark.parametrize("fill", [np.nan, -1, None, [7, 8]])
@pytest.mark.parametrize("steps", [(1, 1), (-1, 1), (-1, -1), (4, -2)], ids=str)
def test_descending_and_short_axes_fills_and_nan(rng, steps, fill):
    x, y = X[:: steps[0]], Y[:: steps[1]]
    values = plane(x[:, None], y)[..., None] * [1, -1]
    options = {"bounds_error": False, "fill_value": fill}
    ours = MonotoneGridInterpolator((x, y), values, **options)
    theirs = RegularGridInterpolator((x, y), values, **options)
    points = np.r_[rng.uniform(-1, 8, (50, 2)), [[np.nan, 2], [99, np.nan], [7, 4]]]
    check_same(ours(points), theirs(points))
    assert_array_equal([ours(tuple(point)) for point in points], ours(points))
    assert_array_equal(ours.values, theirs.values)
    for own, other in zip(ours.grid, theirs.grid):
        assert_array_equal(own, other)


def test_axes_of_one_node():
    surface = MonotoneGridInterpolator((X, [5], Y), TABLE[:, None])
    assert surface((0.5, 5, 3)) == pytest.approx(plane(0.5, 3))
    assert surface((0.5, 5, 3), nu=(0, 1, 0)) == 0
    assert surface((0.5, 5, 3), nu=(0, 0, 1)) == pytest.approx(3.5)
    with pytest.raises(ValueError, match="dimension 1"):
        surface((0.5, 5.1, 3))
    surface.bounds_error = False
    assert np.isnan(surface((0.5, 5.1, 3)))
    surface.fill_value = None
    assert surface((0.5, -9, 3)) == pytest.approx(plane(0.5, 3))
    assert MonotoneGridInterpolator(([1], [2]), [[3]])((1, 2)) == 3


def test_monotone_counts_axes_of_one_node(rng):
    values, points = rng.random((5, 3)), (rng.uniform(0, 7, 20), rng.uniform(1, 4, 20))
    flat = MonotoneGridInterpolator((X, Y), values, monotone=[0])
    deep = MonotoneGridInterpolator(([0], X, Y), values[None], monotone=-2)
    assert_array_equal(deep((0, *points)), flat(points))
    assert (flat(points) != MonotoneGridInterpolator((X, Y), values)(points)).any()


@large
def test_six_axes(rng):
    axes = [np.arange(2.0 + k % 2) for k in range(6)]
    surface = MonotoneGridInterpolator(
        axes, sum(k * x for k, x in enumerate(np.ix_(*axes)))
    )
    points = rng.random((20, 6))
    assert_allclose(surface(points), points @ np.arange(6))
    assert_allclose(surface(points[0], nu=[0] * 5 + [1]), 5)


def test_nearest_holds_the_boundary():
    surface = MonotoneGridInterpolator(
        (X, Y), TABLE, bounds_error=False, fill_value="nearest"
    )
    points = [[-1, 3], [np.inf, 3], [9, -np.inf], [7, 3], [np.nan, 9]]
    assert_allclose(surface(points), [10, 45, 25, 45, np.nan])
    assert_allclose(surface(points, nu=(1, 0)), [0, 0, 0, 5, np.nan])
    assert_allclose(surface(points, nu=(0, 1)), [3, 10, 0, 10, np.nan])


def test_linear_fill_continues_with_the_gradient():
    x, y = np.linspace(1, 2, 6), np.linspace(1, 3, 7)
    surface = MonotoneGridInterpolator(
        (x, y), x[:, None] ** 2 * y, None, False, "linear"
    )
    # Beyond x = 2 it is 4y + 4y(x - 2).
    # Beyond the corner it is 12 + 12(x - 2) + 4(y - 3).
    points = [[1.5, 2], [5, 2], [5, 7], [0, 1], [np.nan, 9]]
    for nu, expected in {
        (0, 0): [4.5, 32, 64, -1],
        (1, 0): [6, 8, 12, 2],
        (0, 1): [2.25, 16, 4, -1],
        (1, 1): [3, 4, 0, 2],
        (2, 0): [4, 0, 0, 0],
    }.items():
        for twin in (surface, pickle.loads(pickle.dumps(surface))):
            assert_allclose(twin(points, nu=nu), [*expected, np.nan], atol=1e-10)
        assert_allclose(
            [surface(tuple(p), nu=nu) for p in points[:4]], expected, atol=1e-10
        )
    level = MonotoneGridInterpolator((x, [0]), np.ones((6, 1)), None, False, "linear")
    assert level((np.inf, 5)) == 1


def test_fill_values():
    for one in ([7], np.array([7.0]), [[7]]):
        assert MonotoneGridInterpolator((X, Y), TABLE, None, False, one)((9, 9)) == 7
    for rules in (("nearest", "linear"), (0, None), ["nearest", 0]):
        with pytest.raises(ValueError, match="One rule serves all the axes"):
            MonotoneGridInterpolator((X, Y), TABLE, fill_value=rules)


def test_derivatives_are_filled_too_and_vanish_beyond_the_third():
    surface = MonotoneGridInterpolator(
        (X, Y), TABLE**3, bounds_error=False, fill_value=-1
    )
    assert_array_equal(surface([[9, 2], [1, 2]], nu=(10**30, 0)), [-1, 0])


@pytest.mark.parametrize(
    ("xi", "message"),
    [
        ((8, 2), "dimension 0: point [0] has 8.0, above the axis from 0.0 to 7.0"),
        (([[1], [2]], [2, 0]), "dimension 1: point [0, 1] has 0.0, below"),
        ([[1, 2], [1, np.nan]], "dimension 1: point [1] is missing"),
        (np.ma.array([1, 2], mask=[1, 0]), "dimension 0: point [0] is missing"),
        ([1, 2, 3], "its shape is (3,)"),
        (np.ones((2, 3)), "its shape is (2, 3)"),
        (np.ones((2, 1)), "its shape is (2, 1)"),
        (1.0, "its shape is ()"),
        ((1, 2, 3), "each of the 2 axes, but it has 3"),
        (([1, 2], [1, 2, 3]), "np.ix_"),
        ([1j, 2], "complex"),
        (np.zeros((1, 2), "M8[s]"), "the axes are plain numbers"),
    ],
)
def test_bad_queries(xi, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        MonotoneGridInterpolator((X, Y), TABLE)(xi)


@pytest.mark.parametrize("nu", [1, (1,), (0, 0, 1), (-1, 0), (0.5, 0), "10"])
def test_bad_orders(nu):
    with pytest.raises((ValueError, TypeError), match="`nu` must"):
        MonotoneGridInterpolator((X, Y), TABLE)((1, 2), nu=nu)


HOLE = np.arange(15).reshape(5, 3) == 7
LONG = np.arange(1000)


@pytest.mark.parametrize(
    ("points", "values", "message"),
    [
        ((X, Y), np.where(HOLE, np.nan, TABLE), "values[2, 1] is nan"),
        ((X[::-1], Y), np.where(HOLE[:, ::-1], np.inf, TABLE), "values[2, 1] is inf"),
        ((X, Y), np.ma.array(TABLE, mask=HOLE), "values[2, 1] is masked"),
        ((X, Y), TABLE * 1j, "complex"),
        ((X, Y), TABLE.astype("m8[s]"), "must be real numbers"),
        ((X, Y), TABLE.T, 'indexing="ij"'),
        ((X, Y), TABLE[:, :2], "3 nodes in `points[1]`, but `values` has 2"),
        ((X, Y), TABLE.ravel(), "must begin with (5, 3)"),
        ((X, [1, 4, 2]), TABLE, "points[1][2] = 2 follows points[1][1] = 4. Sort"),
        ((X, [2, 1, 1]), TABLE, "Remove the repeated node"),
        ((X, 2**60 + np.arange(3)), TABLE, "subtract an offset"),
        ((X, [1, np.nan, 2]), TABLE, "points[1][1] is nan"),
        ((X, [0, 1e-250, 1]), TABLE, "use its logarithm"),
        (([-1e308, 1e308],), [0, 1], "must be finite"),
        ((X, []), TABLE, "`points[1]` must be 1-dimensional and not empty"),
        (np.meshgrid(X, Y), TABLE, "not a mesh"),
        (X, X, "pass (x,)"),
        ((), 1, "from 1 to 6 axes"),
        ([[0, 1]] * 7, np.zeros((2,) * 7), "from 1 to 6 axes"),
        ([LONG] * 3, np.broadcast_to(0, (1000,) * 3), "the limit is 536,870,912"),
        ([LONG] * 3, da.zeros((1000,) * 3, chunks=-1), "the limit is"),
    ],
)
def test_bad_tables(points, values, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        MonotoneGridInterpolator(points, values)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("points", {"x": X, "y": Y}),
        ("points", 3),
        ("monotone", True),
        ("monotone", [True, False]),
        ("monotone", "x"),
        ("monotone", [2]),
        ("monotone", [0.5]),
        ("extrema", "none"),
        ("bounds_error", "False"),
        ("fill_value", "extrapolate"),
        ("fill_value", [1, 2]),
        ("fill_value", 1j),
    ],
)
def test_bad_options(name, value):
    with pytest.raises((ValueError, TypeError), match=f"`{name}`"):
        MonotoneGridInterpolator(**{"points": (X, Y), "values": TABLE, name: value})


@pytest.mark.parametrize("dtype", ["u1", "i8", "f4", ">f8", "f8"])
def test_input_is_read_as_float64_and_neither_changed_nor_kept(rng, dtype):
    given = [np.array([9, 4, 1, 0]), np.arange(3), rng.integers(0, 200, (4, 3))]
    x, y, values = (array.astype(dtype) for array in given)
    surface = MonotoneGridInterpolator((x, y), values)
    for array, original in zip((x, y, values), given):
        assert_array_equal(array, original)
        array[...] = 0
    clean = MonotoneGridInterpolator([1.0 * each for each in given[:2]], 1.0 * given[2])
    assert_array_equal(surface(([0.5, 7], 1.5)), clean(([0.5, 7], 1.5)))
    assert_array_equal(surface.values, given[2][::-1])
    assert surface.values.dtype == surface.grid[1].dtype == np.float64


def test_the_table_cannot_be_edited():
    values = TABLE[..., None] * [1, 2]
    surface = MonotoneGridInterpolator((X, Y), values, fill_value=[0, 0])
    for array in (surface.values, *surface.grid, surface.fill_value):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 5
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True
    for name in ("values", "grid"):
        with pytest.raises(AttributeError, match="Build a new"):
            setattr(surface, name, getattr(surface, name))
    with pytest.raises(ValueError, match="`fill_value`"):
        surface.fill_value = [1, 2, 3]
    surface.bounds_error = False
    assert_array_equal(surface((9, 9)), [0, 0])


def test_fields_of_a_packed_record_array():
    rows = np.array([(1, 0.5, 3), (2, 6, 1)], "i1, f8, f8")
    surface = MonotoneGridInterpolator((X, Y), TABLE)
    assert_allclose(surface((rows["f1"], rows["f2"])), plane(rows["f1"], rows["f2"]))


def test_a_pivoted_csv():
    lines = [f"{x},{y},{plane(x, y)}" for x in X for y in Y]
    long = pd.read_csv(io.StringIO("\n".join(["x,y,z", *lines])))
    table = long.pivot(index="x", columns="y", values="z")
    wide = pd.read_csv(io.StringIO(table.to_csv()), index_col=0)  # its columns are text
    for frame in (table, wide, wide.convert_dtypes()):
        surface = MonotoneGridInterpolator((frame.index, frame.columns), frame)
        assert_array_equal(surface(long[["x", "y"]]), long.z)
    square = table.iloc[:3]
    with pytest.raises(ValueError, match="transpose `values`"):
        MonotoneGridInterpolator((square.columns, square.index), square)
    holed = long.drop(4).pivot(index="x", columns="y", values="z")
    with pytest.raises(ValueError, match=r"values\[1, 1\] is nan"):
        MonotoneGridInterpolator((holed.index, holed.columns), holed)


@pytest.mark.parametrize("named_by", ["points", "values", "a pickle"])
def test_labels_that_contradict_the_order_of_queries_are_refused(named_by):
    table = xr.DataArray(plane(X[:, None], Y), {"x": X, "y": Y})
    given = (
        ((X, Y), table) if named_by == "values" else ((table.x, table.y), table.data)
    )
    surface = MonotoneGridInterpolator(*given)
    if named_by == "a pickle":
        surface = pickle.loads(pickle.dumps(surface))
    right = pd.read_csv(io.StringIO("x,y\n1,2\n3,4"))
    wrong, expected = right[["y", "x"]], plane(right.x, right.y)
    for xi in (wrong, wrong.iloc[0], xr.DataArray(wrong), (right.y, right.x)):
        with pytest.raises(ValueError, match="Coordinate 0 of `xi` is 'y'"):
            surface(xi)
    for xi in (right, xr.DataArray(right), right.set_axis(["u", "v"], axis=1)):
        assert_allclose(surface(xi), expected)
    assert_allclose(surface((right.x, right.x)), plane(right.x, right.x))
    assert_allclose(surface(wrong.to_numpy()), plane(right.y, right.x))


def test_queries_along_different_dimensions_are_not_paired():
    surface = MonotoneGridInterpolator((X, Y), plane(X[:, None], Y))
    a, b = xr.DataArray([1.0, 5], dims="a"), xr.DataArray([2.0, 3], dims="b")
    wide_a, wide_b = xr.broadcast(a, b)
    for xi in [(a, b), (a, wide_b), (wide_a, wide_b.T)]:
        with pytest.raises(ValueError, match=r"xr\.broadcast"):
            surface(xi)
    for xi in [(wide_a, wide_b), (wide_a, b)]:
        assert_allclose(surface(xi), plane(a, b))
    assert_allclose(surface((a, b[0])), plane(a, 2))


@pytest.mark.parametrize("chunks", [None, {"time": 2}])
def test_a_dataset_with_times(tmp_path, chunks):
    start, hour = np.datetime64("2024-03-01", "ns"), np.timedelta64(1, "h")
    coords = {"time": start + 2 * X.astype(int) * hour, "lat": Y[::-1].astype("f4")}
    values = plane(2 * X.astype(int)[:, None], Y[::-1]).astype("f4")
    data = xr.Dataset({"t": (("time", "lat"), values)}, coords)
    data.to_netcdf(tmp_path / "t.nc", engine="scipy")
    with xr.open_dataset(tmp_path / "t.nc", engine="scipy", chunks=chunks) as ds:
        surface = MonotoneGridInterpolator((ds.time, ds.lat), ds.t)
        with pytest.raises(ValueError, match=r"`points\[0\]` is 'lat'"):
            MonotoneGridInterpolator((ds.lat, ds.time), ds.t[:3])
        with pytest.raises(TypeError, match=r"`values` must be an array.*Dataset"):
            MonotoneGridInterpolator((ds.time, ds.lat), ds)
        assert_array_equal(surface.grid[0], ds.time)
        assert_array_equal(surface((ds.time, 1)), ds.t.sel(lat=1))
    for when in (
        np.datetime64("2024-03-01T03"),
        pd.Timestamp("2024-03-01 04:00+01:00"),
    ):
        assert surface((when, 3)) == pytest.approx(plane(3, 3))
    tick = np.timedelta64(1, np.datetime_data(surface.grid[0].dtype)[0])
    assert surface((when, 3), nu=(1, 0)) * (hour / tick) == pytest.approx(5)
    for xi, message in [
        ((3.0, 3.0), "Give times"),
        ([3.0, 3.0], "Pass a tuple"),
        ((start - hour, 3), "is below the axis from 2024-03-01"),
        ((np.datetime64("NaT", "s"), 3), "is missing"),
        ((when, when), "plain numbers"),
    ]:
        with pytest.raises(ValueError, match=message):
            surface(xi)


def test_times_lose_no_tick():
    ticks = np.datetime64("2024-03-01", "ns") + np.array([0, 3, 4]).astype("m8[ns]")
    surface = MonotoneGridInterpolator([ticks], [0, 3, 4])
    assert surface([ticks[0] + np.timedelta64(1, "ns")]) == pytest.approx(1)


def test_nan_is_a_missing_time():
    days = np.array([0, 1], "M8[D]")
    surface = MonotoneGridInterpolator((days, Y), TABLE[:2], None, False, -1)
    assert surface.bounds_error is False
    assert surface((days[1], 2)) == plane(1, 2) and np.isnan(surface((np.nan, 2)))


@pytest.mark.parametrize("u", [units, pint.UnitRegistry()], ids=["astropy", "pint"])
def test_units(u):
    surface = MonotoneGridInterpolator(
        (X * u.m, Y * u.s), TABLE * u.kg, bounds_error=False, fill_value=500 * u.g
    )
    assert_allclose(surface(([50, 900] * u.cm, 3000 * u.ms)), [plane(0.5, 3), 0.5])
    assert_allclose(surface([0.5, 3]), plane(0.5, 3))
    with pytest.raises(ValueError, match="cannot be converted"):
        surface((1 * u.s, 2 * u.s))
    with pytest.raises(ValueError, match="Pass a tuple"):
        surface([1, 2] * u.m)
    square = MonotoneGridInterpolator((X * u.m, Y * u.m), TABLE)
    assert_allclose(square([50, 300] * u.cm), plane(0.5, 3))


def test_a_converted_query_stays_on_the_edge_of_the_grid():
    feet, inches = units.imperial.ft, units.imperial.inch
    for end in np.arange(1, 40) / 10:
        axis = [0, end] * feet
        square = MonotoneGridInterpolator((axis, axis), [[0, 1], [2, 3]])
        corner = ([end, end] * feet).to(inches)
        assert square(corner) == 3 and square(tuple(corner)) == 3


@pytest.mark.parametrize("ends", [(0.1, 0.7), (0.7, 1.1)])
def test_a_query_that_rounds_to_a_float32_end_is_on_it(ends):
    surface = MonotoneGridInterpolator((np.float32(ends), [0, 1]), [[1, 1], [2, 2]])
    for twin in (surface, pickle.loads(pickle.dumps(surface))):
        assert_array_equal(twin((ends, 0)), [1, 2])
        assert [twin((end, 0.0)) for end in ends] == [1, 2]
        assert twin.grid[0].dtype == float
        with pytest.raises(ValueError, match="out of bounds"):
            twin((ends[1] + 1e-6, 0))


def test_a_coarse_float32_axis_moves_no_point_that_has_a_value():
    days, q = np.float32([2459000, 2459001]), 2459000 + np.array([-0.1, 0.1, 0.9])
    surface = MonotoneGridInterpolator([days], [0, 10])
    assert_allclose(surface(q), [0, 1, 9])
    surface.bounds_error, surface.fill_value = False, None
    assert_allclose(surface(q), [-1, 1, 9])


def test_a_time_without_a_zone_is_warned_of_on_an_axis_that_has_one():
    hours = pd.date_range("2024-06-01", periods=3, freq="h", tz="Europe/Madrid")
    surface = MonotoneGridInterpolator((hours,), [0, 1, 2])
    with pytest.warns(UserWarning, match="no time zone"):
        assert surface((pd.Timestamp("2024-05-31 23:00"),)) == 1
