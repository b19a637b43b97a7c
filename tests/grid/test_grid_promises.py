"""What the surface promises for any finite data."""

from itertools import product

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from grid_reference import large, random_points, reference, rough_table, uneven_axes
from scipy.interpolate import RegularGridInterpolator

from scipy_monotone import MonotoneGridInterpolator

pytestmark = large  # test_grid_state.py shows that uncompiled gives the same bits

SHAPES = [(9,), (8, 7), (2, 6), (5, 6, 4), (4, 3, 4, 4)]
OPTIONS = [
    {},
    {"monotone": (0,)},
    {"monotone": ()},
    {"monotone": (0,), "extrema": "free"},
]


def tables(rng, shape, repeats=1):
    """Tables that are monotone in all axes, in the first alone, and in none."""
    for rising in [range(len(shape)), [0], []] * repeats:
        yield uneven_axes(rng, shape), rough_table(rng, shape, rising)


def samples_by_cell(surface, nu=None):
    """The results on a mesh in each closed cell: the cells first, the mesh last."""
    count = len(surface.grid)
    size = 9 if count < 4 else 4
    meshes = [np.linspace(x[:-1], x[1:], size, axis=1) for x in surface.grid]
    result = surface(np.ix_(*(mesh.ravel() for mesh in meshes)), nu=nu)
    result = result.reshape([size for mesh in meshes for size in mesh.shape])
    result = result.transpose(*range(0, 2 * count, 2), *range(1, 2 * count, 2))
    return result.reshape(*result.shape[:count], -1)


def corners(array, axes):
    """For each cell along these `axes`, its corners, which come last."""
    ends = [
        [slice(None, -1), slice(1, None)] if axis in axes else [slice(None)]
        for axis in range(array.ndim)
    ]
    return np.stack([array[index] for index in product(*ends)], axis=-1)


def check_nodes_and_range(surface, keeps_range=True):
    values = surface.values
    assert_array_equal(surface(np.ix_(*surface.grid)), values)
    if keeps_range:
        inside, bounds = samples_by_cell(surface), corners(values, range(values.ndim))
        assert (inside.min(axis=-1) == bounds.min(axis=-1)).all()
        assert (inside.max(axis=-1) == bounds.max(axis=-1)).all()


def check_order(surface, monotone):
    values, ordered_cells = surface.values, 0
    for axis in monotone:
        others = set(range(values.ndim)) - {axis}
        edges = corners(np.diff(values, axis=axis), others)
        slopes = samples_by_cell(surface, np.eye(values.ndim, dtype=int)[axis])
        rounding = 1e-13 * abs(values).max() / np.diff(surface.grid[axis]).min()
        for sign in (1, -1):
            ordered = (sign * edges >= 0).all(axis=-1)
            assert (sign * slopes[ordered] >= -rounding).all()
            ordered_cells += ordered.sum()
    return ordered_cells


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_nodes_range_and_order(rng, shape, options):
    monotone, ordered_cells = options.get("monotone", range(len(shape))), 0
    for axes, values in tables(rng, shape, 6 if len(shape) < 3 else 2):
        surface = MonotoneGridInterpolator(
            axes, values * rng.choice([-1, 1]), **options
        )
        check_nodes_and_range(surface, "extrema" not in options)
        ordered_cells += check_order(surface, monotone)
    assert ordered_cells or not monotone


@pytest.mark.parametrize("shape", SHAPES[1:4], ids=str)
def test_the_range_does_not_rest_on_the_final_clip(rng, shape):
    """Values continued past the grid are not clipped, and agree with those inside."""
    for axes, values in tables(rng, shape, 3):
        surface = MonotoneGridInterpolator(
            [*axes, [0]], values[..., None], bounds_error=False, fill_value=None
        )
        points = random_points(rng, axes, 3000).T
        for along, x in zip(points, axes):  # some lie on faces and edges
            np.putmask(along, rng.random(3000) < 0.3, rng.choice(x, 3000))
        assert_allclose(surface((*points, 1)), surface((*points, 0)), 0, 1e-13)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("shape", [(7,), (6, 5), (2, 3), (4, 5, 3)], ids=str)
def test_agrees_with_the_reference(rng, shape, options):
    for axes, values in tables(rng, shape):
        check_against_reference(rng, axes, values, options)


def test_agrees_with_the_reference_on_four_axes(rng):
    for rising in ([], [0, 2]):
        axes = uneven_axes(rng, (3,) * 4)
        check_against_reference(rng, axes, rough_table(rng, (3,) * 4, rising), {})


def check_against_reference(rng, axes, values, options):
    surface = MonotoneGridInterpolator(
        axes, values, bounds_error=False, fill_value=None, **options
    )
    slow = reference(axes, values, **options)
    points = random_points(rng, [np.add(x[[0, -1]], [-0.05, 0.05]) for x in axes], 200)
    for nu in [[0] * len(axes), *rng.integers(0, 4, (4, len(axes)))]:
        expected = slow(points, nu)
        assert_allclose(
            surface(points, nu=nu), expected, 0, 1e-9 * (1 + abs(expected).max())
        )


def test_a_winding_plateau_shares_one_slope(rng):
    """No fixed number of sweeps can follow a path with this many turns."""
    wall = np.zeros((23, 3), bool)
    wall[1::4, :-1] = wall[3::4, 1:] = True
    values = np.arange(3.0)[:, None, None] + 50 * wall
    values[2, 0, 0] = 1.01
    axes = [np.arange(float(n)) for n in values.shape]
    surface = MonotoneGridInterpolator(axes, values)
    near, far = surface((1, [0, 22], 0), nu=(1, 0, 0))
    assert far == pytest.approx(near) and near < 0.04
    check_order(surface, range(3))
    check_against_reference(rng, axes, values, {})


@pytest.mark.parametrize("shape", SHAPES[1:], ids=str)
def test_first_derivatives_are_continuous(rng, shape):
    for axes, values in tables(rng, shape):
        surface = MonotoneGridInterpolator(axes, values)
        for axis, x in enumerate(axes):
            points = random_points(rng, axes, 100)
            points[:, axis] = rng.choice(x[1:], 100)
            below = points - 1e-10 * np.eye(len(axes))[axis]
            for nu in [None, *np.eye(len(axes), dtype=int)]:
                assert_allclose(surface(below, nu=nu), surface(points, nu=nu), 0, 1e-6)


@pytest.mark.parametrize(("count", "sizes"), [(2, (33, 65)), (3, (13, 25))])
def test_fourth_order(rng, count, sizes):
    def f(*x):
        return np.exp(sum(x) / 2 + x[0] * x[1] / 3)

    points, errors = rng.random((5000, count)), []
    for n in sizes:
        t = np.linspace(0, 1, n)
        axes = [(t + k * t**2 / 3) / (1 + k / 3) for k in range(count)]
        surface = MonotoneGridInterpolator(axes, f(*np.ix_(*axes)))
        errors.append(abs(surface(points) - f(*points.T)).max())
    assert np.log2(errors[0] / errors[1]) > 3.7


def test_a_monotone_cubic_is_reproduced(rng):
    p = np.polynomial.Polynomial([1, 2, 0.3, 0.01])
    x, y = np.linspace(1, 4, 9) ** 1.1, np.linspace(0, 2, 7)
    surface = MonotoneGridInterpolator((x, y), np.outer(p(x), p(y)))
    a, b = random_points(rng, (x, y), 50).T
    for i, j in product(range(5), repeat=2):
        expected = p.deriv(i)(a) * p.deriv(j)(b)
        assert_allclose(surface((a, b), nu=(i, j)), expected, 0, 1e-8)


@pytest.mark.parametrize("shape", SHAPES[1:4], ids=str)
def test_changes_continuously_with_the_data(rng, shape):
    for axes, values in tables(rng, shape, 3):
        points, nudge = random_points(rng, axes, 500), rng.normal(0, 1e-10, shape)
        before, after = (MonotoneGridInterpolator(axes, values + e) for e in (0, nudge))
        assert_allclose(after(points), before(points), 0, 1e-7)


@pytest.mark.parametrize("shape", SHAPES[1:], ids=str)
def test_order_direction_offset_and_scale_do_not_matter(rng, shape):
    for axes, values in tables(rng, shape):
        points, order = random_points(rng, axes, 300), rng.permutation(len(shape))
        scales = rng.choice([-1e-250, -3, 0.7, 1e250], len(shape))
        moved = [(x + 10) * scale for x, scale in zip(axes, scales)]
        surface = MonotoneGridInterpolator(
            [moved[k] for k in order], 5 - 2 * values.transpose(order)
        )
        expected = 5 - 2 * MonotoneGridInterpolator(axes, values)(points)
        assert_allclose(surface(((points + 10) * scales)[:, order]), expected, 0, 1e-10)


@pytest.mark.parametrize("power", [-900, 900, 1022])
def test_the_size_of_the_values_does_not_matter(rng, power):
    axes, values = uneven_axes(rng, (6, 5, 4)), rng.uniform(-3.9, 3.9, (6, 5, 4))
    points = random_points(rng, axes, 300)
    surface = MonotoneGridInterpolator(axes, np.ldexp(values, power))
    check_nodes_and_range(surface)
    expected = MonotoneGridInterpolator(axes, values)(points)
    assert_allclose(np.ldexp(surface(points), -power), expected, 0, 1e-13)


def test_values_and_steps_that_span_many_decades(rng):
    for _ in range(30):
        shape = rng.integers(2, 7, rng.integers(1, 4))
        axes = [np.sort(10 ** rng.uniform(-90, 90, n)) for n in shape]
        values = 10 ** rng.uniform(-323, 300, shape) * rng.integers(-1, 2, shape)
        check_nodes_and_range(MonotoneGridInterpolator(axes, values))


def test_a_shared_edge_is_in_the_range_of_both_cells(rng):
    for _ in range(30):
        values = rng.normal(size=(5, 4)) * 10 ** rng.uniform(-30, 30, (5, 4))
        check_nodes_and_range(
            MonotoneGridInterpolator(uneven_axes(rng, (5, 4)), values)
        )


def test_what_float64_cannot_hold_is_refused():
    with pytest.raises(ValueError, match="float64 cannot hold this surface"):
        MonotoneGridInterpolator([[0, 1, 2]], [5e-324, 1, 1e308])
    with pytest.raises(ValueError, match="float64 cannot hold this surface"):
        MonotoneGridInterpolator(
            [[0, 1e-90, 1, 2]] * 2, 1e300 * np.eye(4), monotone=(), extrema="free"
        )


def test_flat_is_exactly_flat(rng):
    x, y = uneven_axes(rng, (6, 7))
    values = np.add.outer([0, 0.1, 0.3, 0.3, 0.7, 1.9], np.sqrt(y))
    surface = MonotoneGridInterpolator((x, y), values)
    points = np.ix_(np.linspace(x[2], x[3], 20), rng.uniform(y[0], y[-1], 20))
    assert not np.ptp(surface(points), axis=0).any()
    assert not surface(points, nu=(1, 0)).any()


def test_stays_monotone_where_pchip_does_not():
    axes, values = (
        [np.arange(4)] * 2,
        [[0, 0, 0, 9], [0, 4, 5, 9], [0, 5, 5, 9], [9] * 4],
    )
    points = np.ix_(*[np.linspace(0, 3, 13)] * 2)
    theirs = RegularGridInterpolator(axes, np.array(values, float), method="pchip")(
        points
    )
    ours = MonotoneGridInterpolator(axes, values)(points)
    assert min(np.diff(theirs, axis=k).min() for k in (0, 1)) < -1e-3
    assert min(np.diff(ours, axis=k).min() for k in (0, 1)) >= -1e-14


def rms_error(rng, f, axes, **options):
    points = random_points(rng, axes, 4000)
    surface = MonotoneGridInterpolator(axes, f(*np.ix_(*axes)), **options)
    return np.sqrt(np.mean((surface(points) - f(*points.T)) ** 2))


def test_no_monotone_axes_removes_terraces(rng):
    axes = np.linspace(0, 1, 11), np.linspace(0, 1, 14)
    plain = rms_error(rng, np.minimum, axes, monotone=())
    assert rms_error(rng, np.minimum, axes) > 2 * plain


def test_a_free_axis_follows_a_wave(rng):
    def f(x, y):
        return np.exp(x) + np.sin(7 * y)

    axes = np.linspace(0, 1, 11), np.linspace(0, 1, 16)
    free = rms_error(rng, f, axes, monotone=0, extrema="free")
    assert rms_error(rng, f, axes) > 8 * free
