import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import EPS, knots, options, suited, tables, values
from hypothesis import given


def test_closed_form(cls):
    x, v = np.linspace(0, 2, 5), np.logspace(-40, np.log10(8), 60)[:-1]
    square = cls(x, x**2, bc_type=((1, 0), (1, 4)))  # a slope of exactly 0 at 0
    assert_allclose(square.inverse(v / 2), np.sqrt(v / 2), rtol=1e-14)
    assert_allclose(cls(x + 1, -((x + 1) ** 3)).inverse(-1 - v), np.cbrt(1 + v))


@given(tables(monotone=True), options)
def test_round_trip(cls, table, chosen):
    chosen = suited(cls, chosen)
    x, y = table
    s = cls(x, y, **chosen)
    assert_array_equal(s.inverse(y), [x[y == level][0] for level in y])
    near = np.array([1e-15, 1e-9, 1e-4, 0.3, 0.5])
    v = y[:-1, None] + np.diff(y)[:, None] * np.append(near, 1 - near)
    v = np.clip(v, y.min(), y.max())
    found = s.inverse(v)
    # One rounding of the position moves the value by this much.
    step = abs(s(found, 1)) * np.maximum(abs(x[:-1]), abs(x[1:]))[:, None]
    size = np.maximum(abs(y[:-1]), abs(y[1:]))[:, None]
    assert (abs(s(found) - v) <= EPS * (16 * size + 2 * step)).all()


def test_zero_slope_inside_a_piece(cls):
    s = cls([0, 1], [-1, 1], bc_type=((1, 6), (1, 6)))  # (2 x - 1)**3
    assert s(0.5, 1) == 0
    v = np.append(0, np.logspace(-18, -1, 50))
    assert_allclose(s(s.inverse([v, -v])), [v, -v], rtol=0, atol=8 * EPS)


def test_outside_the_range_is_nan(cls):
    s = cls([0, 1, 2], [5, 3, 0])
    assert np.isnan(s.inverse([-1e-300, 5 + 1e-15, np.nan, np.inf, -np.inf])).all()
    assert_array_equal(cls([1, 2], [7, 7]).inverse([6, 7, 8]), [np.nan, 1, np.nan])


@pytest.mark.parametrize("shape", [(), (0,), (4,), (2, 5), (30_000,)])
def test_columns_and_shapes(cls, rng, shape):
    x, y = knots(rng, 8), values(rng, "stepped", 2, 3, 8).transpose(0, 2, 1)
    y[1] = 3 - y[1]
    s, v = cls(x, y, axis=1), rng.uniform(0, 3, shape)
    found = s.inverse(v)
    assert type(found) is np.ndarray and found.shape == s(v).shape
    for i, k in np.ndindex(2, 3):
        assert_allclose(found[i, ..., k], cls(x, y[i, :, k]).inverse(v))
    assert cls(x, np.empty((8, 0))).inverse(v).shape == (*shape, 0)


def test_says_where_the_data_turns(cls):
    with pytest.raises(ValueError, match=r"not monotone: it turns at x = 30\.0"):
        cls([0, 10, 20, 30, 40], [0, 1, 2, 2, 1]).inverse(0.5)
    with pytest.raises(ValueError, match=r"column 1 is not monotone.* x = 1\.0"):
        cls([0, 1, 2], [[0, 5], [1, 4], [2, 6]]).inverse(0.5)


def test_after_an_offset_is_taken_out(cls, rng):
    for _ in range(30):
        rises = rng.random(9) ** 4 * (rng.random(9) < 0.8)
        s = cls(range(10), 273.15 + np.append(0, rises.cumsum()))
        s.c[3] -= 273.15
        v = s(rng.uniform(0, 8, 20)).clip(s.c[3, 0], s.c[3, -1])
        assert_allclose(s(s.inverse(v)), v, atol=1e-12)


def test_extrapolate_is_taken_for_one_call(cls):
    s = cls([0, 1, 2], [1, 3, 5], extrapolate=False)
    assert_allclose(s.inverse([-1, 2, 9], extrapolate="linear"), [-1, 0.5, 4])
    assert np.isnan(s.inverse(9.0))
    s.extrapolate = "linear"
    assert s.inverse(9.0) == 4 and np.isnan(s.inverse(9.0, extrapolate=False))
