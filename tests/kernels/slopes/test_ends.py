"""End conditions with values, and periodic data."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import (
    SHAPES,
    assert_shape_kept,
    c2_breaks,
    knots,
    options,
    suited,
    tables,
    values,
)
from hypothesis import given
from scipy.interpolate import CubicSpline

from scipy_monotone import MonotoneRegularSpline

X = np.arange(6.0)
Y = X + 0.05 * X**2


@pytest.mark.parametrize("k", [3, 5, 4000])
def test_array_values_go_to_their_columns(cls, rng, k):
    y = Y[:, None] * rng.uniform(1, 1.2, (2, 1, k))
    ends = ((1, rng.uniform(0.5, 1, (2, k))), (2, rng.uniform(0, 0.2, (2, k))))
    expected = CubicSpline(X, y, axis=1, bc_type=ends).c
    assert_allclose(cls(X, y, axis=1, bc_type=ends).c, expected, atol=1e-13)
    backwards = cls(X[::-1], y[:, ::-1], axis=1, bc_type=ends[::-1])
    assert_allclose(backwards.c, expected, atol=1e-13)


def test_pair_refers_to_the_ends_as_passed(cls):
    s = cls(X[::-1], Y[::-1], bc_type=((1, 1.4), (2, 0.3)))
    assert_allclose([s(5, 1), s(0, 2)], [1.4, 0.3])


@pytest.mark.parametrize(
    ("bc_type", "which"),
    [
        (((1, -1), "natural"), r"at the left end \(least x\),"),
        (("natural", (1, 50)), r"at the right end \(greatest x\),"),
        (((2, 50), (1, 1.5)), r"at the left end \(least x\),"),
        (((1, -1), (2, -50)), "left end .* and the right end"),
    ],
)
@pytest.mark.parametrize("columns", [1, 9])
def test_overridden_number_warns_once(cls, bc_type, which, columns):
    with pytest.warns(UserWarning, match=which) as caught:
        s = cls(X, np.column_stack([Y] * columns), bc_type=bc_type)
    assert [warning.filename for warning in caught] == [__file__]
    assert s(np.linspace(0, 5, 200), 1).min() >= -1e-13


def test_overridden_number_warns_with_no_compiler(uncompiled):
    with pytest.warns(UserWarning, match="overridden at the left end") as caught:
        uncompiled.MonotoneCubicSpline(X, Y, bc_type=((1, -1), "natural"))
    assert len(caught) == 1


def test_overridden_name_is_silent(paper_cls):
    assert paper_cls(X, [0, 0.01, 5, 6, 7, 8], bc_type="natural").repaired[0]


@pytest.mark.parametrize("n", [2, 3, 4, 9])
def test_periodic_constant_stays_flat(cls, rng, n):
    assert not cls(knots(rng, n), np.full(n, 3.0), bc_type="periodic").c[:3].any()


def test_periodic_is_cubic_spline_where_nothing_fails(cls):
    x = np.linspace(0, 2 * np.pi, 13)
    s, expected = (c(x, np.sin(x), bc_type="periodic") for c in (cls, CubicSpline))
    assert s.extrapolate == "periodic"
    q = np.linspace(-20, 20, 101)
    assert_allclose(s(q), expected(q), atol=1e-13)
    assert cls(x, np.sin(x), 0, False, bc_type="periodic").extrapolate is False


@given(tables(min_size=3), options)
def test_periodic_seam_is_an_ordinary_knot(cls, table, chosen):
    chosen = suited(cls, chosen)
    x, y = table
    y[-1] = y[0]
    s = cls(x, y, **chosen | {"bc_type": "periodic"})
    assert_shape_kept(s, x, y)
    assert s.slopes[0] == s.slopes[-1] and s.repaired[0] == s.repaired[-1]


def test_periodic_seam_is_c2_unless_repaired():
    s = MonotoneRegularSpline(range(5), [1, 3, 2, 0, 1], bc_type="periodic")
    assert not s.repaired[0]
    assert_allclose(s(0, 2), s(4, 2))


@pytest.mark.parametrize("extrema", ["knots", "free"])
@pytest.mark.parametrize("region", ["box", "exact"])
@pytest.mark.parametrize("kind", SHAPES)
def test_rolling_the_data_rolls_the_curve(cls, rng, kind, region, extrema):
    h, y = rng.uniform(0.5, 1.5, 16), values(rng, kind, 16)

    def rolled(k):
        x, v = np.append(0, np.roll(h, k).cumsum()), np.resize(np.roll(y, k), 17)
        return cls(
            x, v, bc_type="periodic", extrema=extrema, **suited(cls, {"region": region})
        )

    for k in range(1, 16):
        assert_allclose(rolled(k).c, np.roll(rolled(0).c, k, axis=1), atol=1e-9)


def test_periodic_cascade_through_the_seam():
    rise = np.resize([4.6, 1.0], 3000)
    rise[2990] *= 100
    rise[1500] = rise[1500] - rise.sum()
    x, y = np.arange(3001.0), np.append(0, rise.cumsum())
    y[-1] = 0
    s = MonotoneRegularSpline(x, y, bc_type="periodic")
    assert_shape_kept(s, x, y)
    assert not (c2_breaks(s) & ~s.repaired[1:-1]).any()
    assert_array_equal(s.slopes[0], s.slopes[-1])


def test_periodic_ends_must_agree(cls):
    with pytest.raises(ValueError, match=r"must be identical.* 0\.0 and 6\.25"):
        cls(X, Y, bc_type="periodic")
