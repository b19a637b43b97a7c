"""The slopes against the plain reference, and the properties that always hold."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import (
    LIMITERS,
    NAMED_ENDS,
    REGIONS,
    SHAPES,
    assert_shape_kept,
    c2_breaks,
    cascade,
    knots,
    options,
    suited,
    tables,
    values,
)
from hypothesis import given
from hypothesis import strategies as st
from reference import Reference
from scipy.interpolate import CubicSpline

from scipy_monotone import MonotoneRegularSpline


def assert_as_reference(cls, x, y, **chosen):
    s = cls(x, y, **chosen)
    expected = Reference(x, y, cls is MonotoneRegularSpline, **chosen)
    assert expected.passes <= 16
    assert_allclose(s.slopes, expected.slopes, rtol=1e-9, atol=1e-12)
    # On a plateau, rounding decides whether a zero slope was replaced by zero.
    moving = expected.slopes != 0
    assert_array_equal(s.repaired[moving], expected.repaired[moving])


@pytest.mark.parametrize("bc_type", [*NAMED_ENDS, "periodic", ("natural", "secant")])
@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("limiter", LIMITERS)
def test_equals_reference(paper_cls, rng, limiter, region, bc_type):
    for kind in SHAPES * 2:
        n = rng.integers(4, 30)
        x, y = np.exp(rng.normal(size=n)).cumsum(), values(rng, kind, n)
        if bc_type == "periodic":
            y[-1] = y[0]
        pin = rng.integers(n, size=rng.integers(3))
        assert_as_reference(
            paper_cls, x, y, bc_type=bc_type, limiter=limiter, region=region, pin=pin
        )


@pytest.mark.parametrize("bc_type", ["not-a-knot", "periodic"])
@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("jumps", [1, 30])
def test_solving_stretches_again_equals_solving_all(rng, bc_type, region, jumps):
    x, steps = knots(rng, 1300), rng.uniform(0.3, 1, 1300)
    steps[rng.integers(1300, size=jumps)] = 40
    y = steps.cumsum()
    if bc_type == "periodic":
        y = np.roll(y, 100)[np.r_[:1299, 0]]
    assert_as_reference(MonotoneRegularSpline, x, y, bc_type=bc_type, region=region)


def test_cascade_is_plain_for_16_passes_and_monotone_beyond():
    passes = set()
    for n in range(20, 100, 2):
        x, y = cascade(n)
        s, expected = MonotoneRegularSpline(x, y), Reference(x, y, True)
        passes.add(expected.passes)
        assert_shape_kept(s, x, y)
        assert not (c2_breaks(s) & ~s.repaired[1:-1]).any()
        if expected.passes <= 16:
            assert_allclose(s.slopes, expected.slopes, rtol=1e-10)
    assert {16, 17} <= passes


@given(tables(), options)
def test_every_piece_is_monotone(cls, table, chosen):
    chosen = suited(cls, chosen)
    assert_shape_kept(cls(*table, **chosen), *table)


@given(tables(min_size=3), options)
def test_c2_is_lost_only_by_repair(cls, table, chosen):
    chosen = suited(cls, chosen)
    s = cls(*table, **chosen)
    excused = s.repaired[1:-1]
    if cls is not MonotoneRegularSpline:
        excused = excused | s.repaired[:-2] | s.repaired[2:]
    assert not (c2_breaks(s) & ~excused).any()


@given(tables(), options)
def test_mirrored_data_gives_the_mirrored_curve(cls, table, chosen):
    chosen = suited(cls, chosen)
    x, y = table
    s = cls(x, y, **chosen)
    assert_array_equal(cls(x, -y, **chosen).slopes, -s.slopes)
    size = abs(np.diff(y) / np.diff(x)).max()
    assert_allclose(cls(-x, y, **chosen).slopes, -s.slopes[::-1], atol=1e-8 * size)


@given(tables(), options, st.sampled_from([1, 2]))
def test_each_column_gives_what_it_gives_alone(cls, table, chosen, copies):
    chosen = suited(cls, chosen)
    x, y = table
    columns = [y, 1e20 * y[::-1], np.sort(y), 0 * y]
    together = cls(x, columns * copies, axis=1, **chosen)
    for k, column in enumerate(columns):
        alone = cls(x, column, **chosen)
        assert_array_equal(together.slopes[k], alone.slopes)
        assert_array_equal(together.repaired[k], alone.repaired)


@pytest.mark.parametrize("bc_type", ["not-a-knot", "periodic"])
@pytest.mark.parametrize("shape", [(900, 50), (200, 150), (3, 20_000)])
def test_columns_in_several_blocks(cls, rng, shape, bc_type):
    x, y = knots(rng, shape[1]), values(rng, "steep", *shape)
    y[:, -1] = y[:, 0]
    together = cls(x, y, axis=1, bc_type=bc_type)
    for k in np.linspace(0, len(y) - 1, 8).astype(int):
        alone = cls(x, y[k], bc_type=bc_type)
        assert_array_equal(together.c[..., k], alone.c)
        assert_shape_kept(alone, x, y[k])


@pytest.mark.parametrize("n", [2, 3, 4, 5, 60])
@pytest.mark.parametrize(
    "bc_type",
    [
        "not-a-knot",
        "natural",
        "clamped",
        ((1, 1.2), (2, 0.1)),
        ((2, -0.1), "not-a-knot"),
        ("not-a-knot", (1, 0.8)),
    ],
)
def test_is_cubic_spline_where_nothing_fails(paper_cls, rng, n, bc_type):
    x = knots(rng, n)
    y = x + 0.2 * np.sin(x)
    s = paper_cls(x, y, bc_type=bc_type)
    assert not s.repaired.any()
    assert_allclose(s.c, CubicSpline(x, y, bc_type=bc_type).c, atol=1e-12)


@pytest.mark.parametrize("n", [5000, 5001, 10_002, 32_768, 32_769, 70_001])
@pytest.mark.parametrize("unevenness", [0.3, 2])
def test_long_curve_is_cubic_spline(paper_cls, rng, n, unevenness):
    x = np.exp(unevenness * rng.uniform(-1, 1, n)).cumsum()
    y = x + np.sin(x / 4)
    assert_allclose(paper_cls(x, y).slopes, CubicSpline(x, y)(x, 1), rtol=1e-11)


@pytest.mark.parametrize("kind", ["rising", "stepped", "wiggly"])
def test_long_curve_is_c2_unless_repaired(rng, kind):
    x, y = knots(rng, 70_000), values(rng, kind, 70_000)
    s = MonotoneRegularSpline(x, y)
    assert_shape_kept(s, x, y)
    assert not (c2_breaks(s) & ~s.repaired[1:-1]).any()


def test_two_points_give_the_line_and_three_the_parabola(paper_cls):
    q = np.linspace(-1, 5, 13)
    assert_allclose(paper_cls([1, 3], [5, 1])(q), 7 - 2 * q, atol=1e-14)
    assert_allclose(paper_cls([1, 2, 4], [1, 4, 16])(q), q**2, atol=1e-13)


def test_slope_on_the_edge_of_the_box_passes(paper_cls):
    for n in range(4, 30):
        x = np.linspace(0, 0.7, n)
        assert not paper_cls(x, x**2).repaired.any()


def test_pin_by_index_or_mask_as_passed(cls):
    x = np.arange(8.0)
    y = x + 0.01 * x**2
    expected = np.isin(x, [2, 7])
    for pin in ([2, 7], [-1, 2, 2], (2, 7), {2, 7}, expected, expected.tolist()):
        assert_array_equal(cls(x, y, pin=pin).repaired, expected)
    assert_array_equal(cls(x[::-1], y[::-1], pin=[0, 5]).repaired, expected)
    assert not cls(x, y, pin=[]).repaired.any()


def test_slopes_and_repaired_are_shaped_like_y(cls, rng):
    x, y = knots(rng, 6), rng.normal(size=(2, 6, 3))
    s = cls(x, y, axis=1)
    assert s.repaired.shape == y.shape and s.repaired.dtype == bool
    assert_allclose(s.slopes, s(x, 1), atol=1e-12)
