"""A curve has the same bits alone, as a column, as a row, and uncompiled."""

import numpy as np
import pytest
from helpers import (
    MODES,
    SHAPES,
    assert_same_bits,
    knots,
    options,
    suited,
    tables,
    values,
)
from hypothesis import given
from hypothesis import strategies as st

from scipy_monotone import interpolate_batch, monotone_interpolate


@pytest.mark.parametrize("columns", [2, 16, 32, 40, 3000])
def test_slopes_on_the_edge_of_the_box(cls, columns):
    y = 0.1 * np.array([3, 6, 11, 13, 13, 17, 17])
    together = cls(range(7), np.tile(y, (columns, 1)), axis=1)
    assert_same_bits(together(0.5), np.full(columns, cls(range(7), y)(0.5)))


@pytest.mark.parametrize("bc_type", ["not-a-knot", "natural", "periodic"])
@pytest.mark.parametrize("n", [2, 3, 4, 11, 50, 700])
def test_alone_as_a_column_and_as_a_row(cls, method, rng, n, bc_type):
    x = knots(rng, n)
    y = np.vstack([values(rng, kind, 6, n).round(1) for kind in SHAPES])
    if bc_type == "periodic":
        y[:, -1] = y[:, 0]
    q = np.append(rng.uniform(-2, n + 2, 400), x)
    chosen = {"method": method, "bc_type": bc_type, "der": [0, 1]}
    alone = [monotone_interpolate(x, row, q, **chosen) for row in y]
    alone = np.swapaxes(alone, 0, 1)
    together = cls(x, y, axis=1, bc_type=bc_type)
    assert_same_bits(np.array([together(q), together(q, 1)]), alone)
    assert_same_bits(np.array(interpolate_batch(x, y, q, **chosen)), alone)
    few = interpolate_batch(x, y[::-5], q[:3], **chosen)
    assert_same_bits(np.array(few), alone[:, ::-5, :3])


@given(tables(), options)
def test_padding_changes_no_row(cls, method, table, chosen):
    chosen = suited(cls, chosen)
    del chosen["pin"]
    x, y = table
    q, padding = np.linspace(x[0], x[-1], 30), np.full(40, np.nan)
    xi = [np.append(padding, x), np.append(x, padding)]
    yi = [np.append(padding, y), np.append(y, padding)]
    rows = interpolate_batch(xi, yi, q, method=method, nan_policy="omit", **chosen)
    assert_same_bits(rows, np.tile(cls(x, y, **chosen)(q), (2, 1)))


@given(tables(), options, st.sampled_from(MODES), st.sampled_from(["knots", "free"]))
def test_uncompiled(cls, uncompiled, table, chosen, extrapolate, extrema):
    chosen = suited(cls, chosen) | {"extrapolate": extrapolate, "extrema": extrema}
    x, y = table
    if extrapolate == "periodic":
        y[-1], chosen["bc_type"] = y[0], "periodic"
    q = np.append(np.linspace(x[0] - 1, x[-1] + 1, 20), [np.nan, np.inf, *x])

    def results(build):
        s, rising = build(x, y, **chosen), build(x, np.sort(y))
        levels = np.append(y, y.mean())
        found = [s.c, s(q), s(q, 2), s.integrate(q[:-1], q[1:]), s.solve(y.mean())]
        return [*found, s.repaired, rising.inverse(levels)]

    for plain, compiled in zip(
        results(getattr(uncompiled, cls.__name__)), results(cls)
    ):
        assert_same_bits(plain, compiled)


def test_uncompiled_batch(method, uncompiled, rng):
    x, y = rng.integers(40, size=(4, 60)), values(rng, "stepped", 4, 60)
    y[rng.random(y.shape) < 0.2], y[2] = np.nan, np.nan
    data = x, y, rng.uniform(-1, 41, (4, 300))
    chosen = {"method": method, "nan_policy": "omit", "sort": True, "ties": "mean"}
    assert_same_bits(
        uncompiled.interpolate_batch(*data, **chosen),
        interpolate_batch(*data, **chosen),
    )


@pytest.mark.parametrize("bc_type", ["not-a-knot", ("natural", "secant")])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("n", [6, 40, 150])
def test_columns_that_are_cut_short(cls, method, uncompiled, rng, n, way, bc_type):
    """Their systems are halved side by side, but each as often as its length needs."""
    x, y = knots(rng, n), values(rng, "steep", 13, n)
    counts = np.r_[n, 0, 1, 2, 3, 4, 5, rng.integers(2, n, 6)]
    y[np.arange(n) >= counts[:, None]] = np.nan
    q = np.r_[x[0] - 1, x, x + 0.3]
    expected = np.full((2, len(y), q.size), np.nan)
    for row in np.flatnonzero(counts > 1):
        kept = x[: counts[row]][::way], y[row, : counts[row]][::way]
        s = cls(*kept, 0, "linear", bc_type=bc_type)
        expected[:, row] = s(q), s(q, 1)
    chosen = {"method": method, "bc_type": bc_type, "extrapolate": "linear"}
    chosen |= {"der": [0, 1], "nan_policy": "omit"}
    for batch in [interpolate_batch] + [uncompiled.interpolate_batch] * (n < 100):
        for own in x[::way], np.tile(x[::way], (len(y), 1)):
            found = batch(own, y[:, ::way], q, **chosen)
            assert_same_bits(np.array(found), expected)


@pytest.mark.parametrize("ties", ["raise", "jump"])
@pytest.mark.parametrize("axis", range(3))
def test_a_cube_in_many_groups(cls, method, rng, axis, ties):
    x, y = knots(rng, 30)[::-1], values(rng, "steep", 3, 2500, 30).astype("f4")
    x[9] = x[10] if ties == "jump" else x[9]
    cube, q = np.moveaxis(y, -1, axis).copy(), rng.uniform(0, 31, 7)
    s = cls(x, cube, axis, ties=ties)
    once = monotone_interpolate(x, cube, q, 0, axis, method=method, ties=ties)
    assert_same_bits(once, s(q))
    for i, j in (0, 0), (1, 2183), (1, 2184), (2, 2499):
        alone = cls(x, y[i, j], ties=ties)
        assert_same_bits(s.c[:, :, i, j], alone.c)
        assert_same_bits(np.moveaxis(s.repaired, axis, -1)[i, j], alone.repaired)
