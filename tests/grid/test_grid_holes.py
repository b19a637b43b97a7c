"""Tables with holes: ``nan_policy="omit"`` on a grid."""

import itertools
import pickle

import numpy as np
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal
from scipy.interpolate import RegularGridInterpolator

from scipy_monotone import MonotoneGridInterpolator

X, Y = np.array([0.0, 1, 3, 4]), np.array([10.0, 20, 25])
PLANE = X[:, None] + 2 * Y


def holed(rng, shape, columns=()):
    """Uneven axes, and values that rise along all of them but have scattered holes."""
    axes = [rng.uniform(0.5, 1.5, n).cumsum() for n in shape]
    values = rng.random((*shape, *columns)) ** 6
    for axis in range(len(shape)):
        values = values.cumsum(axis)
    values[rng.random(values.shape) < 0.3 / len(shape)] = np.nan
    return axes, values


def corners_of(axes, values, point):
    """The values that a point depends on: those of its cell, face, edge or node."""
    near = [
        np.unique([nodes.searchsorted(x, "right") - 1, nodes.searchsorted(x)])
        for nodes, x in zip(axes, point)
    ]
    return np.array([values[corner] for corner in itertools.product(*near)])


def known_on_mesh(axes, values, mesh):
    """Whether SciPy's linear interpolation gives no weight to a hole, at each point."""
    return RegularGridInterpolator(axes, 1.0 * np.isnan(values))(mesh) == 0


@pytest.mark.parametrize("shape", [(9,), (6, 7), (5, 1, 6), (4, 5, 4), (3, 4, 3, 4)])
def test_the_result_is_missing_just_where_a_corner_is(rng, shape):
    axes, values = holed(rng, shape, (2,))
    surface = MonotoneGridInterpolator(axes, values, nan_policy="omit")
    assert_array_equal(surface.values, values)
    assert_array_equal(surface(np.ix_(*axes)), values)
    points = np.column_stack(
        [
            np.where(
                rng.random(200) < 0.4, rng.choice(x, 200), rng.uniform(x[0], x[-1], 200)
            )
            for x in axes
        ]
    )
    found, slopes = surface(points), surface(points, nu=(1,) + (0,) * (len(shape) - 1))
    for point, value, slope in zip(points, found, slopes):
        corners = corners_of(axes, values, point)
        known = ~np.isnan(corners).any(axis=0)
        assert_array_equal(~np.isnan([value, slope]), [known, known])
        assert (corners.min(axis=0) <= value)[known].all()
        assert (value <= corners.max(axis=0))[known].all()
        assert_array_equal(
            surface(tuple(point.tolist())), value, may_be_nan=not known.any()
        )
    twin = pickle.loads(pickle.dumps(surface))
    assert_array_equal(twin(points), found)
    assert_array_equal(twin.values, values)


@pytest.mark.parametrize("seed", range(10))
def test_the_known_cells_are_monotonic(seed):
    axes, values = holed(np.random.default_rng(seed), (8, 9))
    surface = MonotoneGridInterpolator(axes, values, nan_policy="omit")
    mesh = np.ix_(*(np.linspace(x[0], x[-1], 100)[1:-1] for x in axes))
    known = known_on_mesh(axes, values, mesh)
    for nu in ((1, 0), (0, 1)):
        slopes = surface(mesh, nu=nu)
        assert_array_equal(~np.isnan(slopes), known)
        assert slopes[known].min() > -1e-12


@pytest.mark.parametrize("seed", range(20))
def test_no_slope_on_a_grid_line_goes_against_the_data(seed):
    rng = np.random.default_rng(seed)
    axes, values = holed(rng, (5, 6, 4)[: 1 + seed % 3])
    values[rng.random(values.shape) < 0.2] = np.nan
    surface = MonotoneGridInterpolator(axes, values, nan_policy="omit")
    mesh = np.ix_(*(np.append(np.linspace(x[:-1], x[1:], 4), x) for x in axes))
    known = known_on_mesh(axes, values, mesh)
    for nu in np.eye(len(axes), dtype=int):
        slopes = surface(mesh, nu=nu)
        assert_array_equal(~np.isnan(slopes), known)
        assert slopes[known].min() >= -1e-12


@pytest.mark.parametrize(
    "cut",
    [lambda x, y: np.hypot(x - 0.5, y - 0.5) < 0.25, lambda x, y: x + y > 1.3],
    ids=["disc", "corner"],
)
def test_accuracy_beside_a_hole(cut):
    def truth(x, y):
        return np.exp(x + 0.5 * y) + np.sin(x * y)

    axes = [np.linspace(0, 1, 21), np.linspace(0, 1, 17)]
    values = np.where(cut(*np.ix_(*axes)), np.nan, truth(*np.ix_(*axes)))
    mesh = np.ix_(*[np.linspace(0.003, 0.997, 150)] * 2)
    ours = MonotoneGridInterpolator(axes, values, nan_policy="omit")(mesh) - truth(
        *mesh
    )
    linear = RegularGridInterpolator(axes, values)(mesh) - truth(*mesh)
    assert_array_equal(np.isnan(ours), np.isnan(linear))
    assert 15**2 * np.nanmean(ours**2) < np.nanmean(linear**2)


def test_holes_as_files_give_them(tmp_path, uncompiled):
    values = np.where([[0, 0, 0], [0, 0, 0], [0, 0, 1], [0, 1, 1]], np.nan, PLANE)
    array = xr.DataArray(values, {"x": X, "y": Y}, name="v")[::-1]
    array.to_netcdf(tmp_path / "v.nc", encoding={"v": {"_FillValue": -999.0}})
    with xr.open_dataset(tmp_path / "v.nc") as data:
        tables = [((data.x, data.y), data.v), ((X, Y), np.ma.masked_invalid(values))]
        classes = MonotoneGridInterpolator, uncompiled.MonotoneGridInterpolator
        for table, cls in itertools.product(tables, classes):
            found = cls(*table, nan_policy="omit")(
                [[2, 15], [3, 20], [2, 22], [3.5, 10]]
            )
            assert_allclose(found, [32, 43, np.nan, 23.5])
            with pytest.raises(ValueError, match='nan_policy="omit"'):
                cls(*table)


def test_a_hole_is_not_outside():
    values = np.stack([PLANE, PLANE * np.nan], axis=-1)
    values[-1, -1, 0] = np.nan
    surface = MonotoneGridInterpolator(
        (X, Y), values, None, False, -1, nan_policy="omit"
    )
    assert_array_equal(
        surface([[4, 25], [5, 25], [0, 10]]), [[np.nan] * 2, [-1, -1], [20, np.nan]]
    )
    # A second derivative on a grid line is that of the cell above, which is a hole.
    assert np.isnan(surface((3, 22), nu=(2, 0))).all()
    for surface.fill_value in ("nearest", "linear", None):
        assert np.isnan(surface([[5, 26]])).all()
        assert np.isnan(surface([[5, 26]], nu=(1, 0))).all()
    with pytest.raises(ValueError, match="is inf"):
        MonotoneGridInterpolator((X, Y), values * np.inf, nan_policy="omit")


@pytest.mark.parametrize("flip", [1, -1])
def test_linear_fill_is_missing_where_its_slope_is_not_known(flip):
    x = np.arange(4.0)
    values = np.stack([10 * x[:, None] + x] * 2, axis=-1)
    values[2, 1, 0] = np.nan
    surface = MonotoneGridInterpolator(
        (flip * x, x), values, None, False, "linear", nan_policy="omit"
    )
    points = np.array([[4, 1.999], [4, 1], [4, 2], [4, 0], [4, 4], [2, -1], [3, 1.5]])
    unknown = np.array([[1, 1, 0, 0, 0, 1, 0], [0] * 7], bool).T
    expected = np.where(unknown, np.nan, points @ [[10], [1]])
    points[:, 0] *= flip
    assert_allclose(surface(points), expected)
    assert_allclose(surface(tuple(points[0].tolist())), expected[0])
    for nu in ((1, 0), (0, 1), (1, 1)):
        assert_array_equal(np.isnan(surface(points, nu=nu)), unknown)


def test_a_hole_in_a_corner_does_not_bend_a_plane(uncompiled):
    values = [[0, 1, np.nan], [1, 2, 3], [2, np.nan, np.nan]]
    for cls in (MonotoneGridInterpolator, uncompiled.MonotoneGridInterpolator):
        surface = cls([range(3)] * 2, values, nan_policy="omit")
        assert_allclose(surface((0.5, 0.5)), 1, rtol=1e-14)


@pytest.mark.parametrize("shape", [(3, 3), (4, 5), (7, 7), (3, 4, 3)], ids=str)
def test_scattered_holes_do_not_bend_a_plane(rng, shape):
    def plane(axes):
        return sum(slope * x for slope, x in zip([1, -2, 3], np.ix_(*axes)))

    for _ in range(30):
        axes = [rng.uniform(0.5, 1.5, n).cumsum() for n in shape]
        holes = rng.random(shape) < 0.5
        holes[(slice(2),) * len(shape)] = False
        values = np.where(holes, np.nan, plane(axes))
        inside = [x[:-1] + 0.3 for x in axes]
        surface = MonotoneGridInterpolator(axes, values, nan_policy="omit")
        mesh = np.ix_(*inside)
        expected = np.where(known_on_mesh(axes, values, mesh), plane(inside), np.nan)
        assert_allclose(surface(mesh), expected, rtol=0, atol=1e-12)
