"""Exact knots, the range guarantee, the search, and edited coefficients."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import EPS, MODES, dense, knots, values
from scipy.interpolate import PPoly
from scipy.special import ndtr

from scipy_monotone import MonotoneCubicSpline

COUNTS = [1, 7, 1500, 40_000]  # within one block of queries, and across many


def plain(s):
    return PPoly.construct_fast(s.c.copy(), s.x.copy(), s.extrapolate, s.axis)


def assert_near_ppoly(s, q, nu):
    """PPoly adds the terms in another order, so allow four roundings of them."""
    terms = PPoly.construct_fast(abs(s.c), s.x)(q, nu)
    assert (
        abs(s(q, nu) - PPoly.construct_fast(s.c, s.x)(q, nu)) <= 4 * EPS * abs(terms)
    ).all()


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("extrapolate", MODES)
@pytest.mark.parametrize(("x", "y"), [([0, 1, 4], [0, 7, 0]), ([0, 1, 3], [0, 0.6, 1])])
def test_last_knot_is_exact(cls, x, y, extrapolate, count):
    s = cls(x, y, extrapolate=extrapolate)
    assert s(x[-1]) == s(float(x[-1])) == y[-1]
    assert_array_equal(s(np.tile(x, count)), np.tile(y, count))
    assert_array_equal(s(np.repeat(x, count)), np.repeat(y, count))


@pytest.mark.parametrize("columns", [(), (1,), (3,), (9,)])
def test_random_cdfs_stay_in_range(cls, rng, columns):
    for _ in range(30):
        x, y = knots(rng, 6), values(rng, "steep", *columns, 6).T
        y = (y - y[0]) / (y[-1] - y[0]) * rng.choice([1, -1], columns)
        s = cls(x, y)
        assert_array_equal(s(x), y)
        q = x[-1] - np.logspace(-16, -6, 40)
        for v in (s(q), s(q.repeat(50)), s(np.tile(q, 50)), [s(at) for at in q[:9]]):
            assert (y.min(axis=0) <= v).all() and (v <= y.max(axis=0)).all()


def test_derivatives_and_extrapolation_are_not_clipped(cls):
    s = cls([0, 0.1, 0.2, 0.3], [60, 62, 70, 71])
    q = np.linspace(-1e-13, 0.6, 50)
    assert_near_ppoly(s, q, 0)
    assert_near_ppoly(s, q, 1)
    rising = cls([0, 1], [60, 62])
    assert rising(-1e-13) < 60 and rising(1 + 1e-13) > 62


GRIDS = {
    "two": np.array([0.0, 1]),
    "even": np.linspace(-3, 3, 200),
    "log": np.logspace(-20, 20, 500),
    "clustered": np.concatenate([[-1e6], np.arange(3000) * 1e-9, [1, 1e6]]),
    "far": 1e15 + np.arange(50),
    "many": np.arange(60_000) / 7,
}


@pytest.mark.parametrize("extrapolate", [True, False, "periodic"])
@pytest.mark.parametrize("columns", [(), (2,), (6,)])
@pytest.mark.parametrize("x", GRIDS.values(), ids=GRIDS)
def test_equals_ppoly(rng, x, columns, extrapolate):
    y = rng.normal(size=(x.size, *columns))
    s = MonotoneCubicSpline(x, y, extrapolate=extrapolate)
    inner = np.interp(rng.uniform(0, x.size - 1.01, 20_000), np.arange(x.size), x)
    inner = np.concatenate([inner, x[:-1], np.nextafter(x[1:], -np.inf)])
    inner = inner[inner < x[-1]]
    odd = [np.nan, np.inf, -np.inf, x[0] - 0.25, x[-1] * 1.25]
    for nu in (0, 1, 3):
        for q in (inner, np.sort(inner), np.sort(inner)[::-1], inner[:50]):
            assert_near_ppoly(s, q, nu)
        with np.errstate(invalid="ignore"):
            expected = plain(s)(odd, nu)
            terms = abs(PPoly(abs(s.c), s.x, extrapolate)(odd, nu))
        alone = [s(float(q), nu) for q in odd]
        finite = np.isfinite(expected)
        allowed = (1e-12 * abs(expected) + 4 * EPS * np.nan_to_num(terms))[finite]
        for found in (s(odd, nu), s(np.append(odd, inner), nu)[:5], np.array(alone)):
            assert_array_equal(found[~finite], expected[~finite], may_be_nan=True)
            assert (abs(found[finite] - expected[finite]) <= allowed).all()


@pytest.mark.parametrize("extrapolate", MODES)
@pytest.mark.parametrize("n", [50, 20_000])
def test_a_query_gets_the_same_value_in_any_company(rng, n, extrapolate):
    x, y = knots(rng, n), values(rng, "stepped", n)
    s = MonotoneCubicSpline(x, y, extrapolate=extrapolate)
    q = np.sort(np.append(rng.uniform(-5, x[-1] + 5, 100_000), x))
    q[777] = np.nan
    v, order = s(q), rng.permutation(q.size)
    assert_array_equal(s(q[order]), v[order])
    assert_array_equal(s(q.repeat(2)[::2]), v)
    assert_array_equal(s(q[::-500]), v[::-500])
    assert_array_equal([s(at) for at in q[::-500].tolist()], v[::-500])


def test_sorted_queries_give_no_decrease(cls, rng):
    for x in (np.linspace(-6, 6, 32), np.sort(rng.uniform(-9, 9, 32))):
        assert (np.diff(cls(x, ndtr(x))(np.linspace(x[0], x[-1], 100_000))) >= 0).all()
    for kind in ("steep", "stepped") * 10:
        x, y = knots(rng, 12), values(rng, kind, 12) + rng.choice([0, -3, 1e6])
        q = dense(x, 10_001)[:, :-1].ravel()  # 1e-4 of a piece apart
        assert (np.diff(cls(x, y)(q)) >= 0).all()


def test_masked_query_gives_nan(cls):
    v = cls([0, 1], [0, 2])(np.ma.masked_equal([0.5, 9], 9))
    assert_array_equal(v, [1, np.nan])


def shift(s):
    s.c[3] += 10


def nudge(s):
    s.c[3] += 1e-12


def scale(s):
    s.c = s.c * -3


def freeze(s):
    s.c.flags.writeable = s.x.flags.writeable = False


def move_knots(s):
    s.x = s.x + 0.25


def lower_degree(s):
    s.c = s.c[2:].copy()


def raise_degree(s):
    s.extend(np.ones((6, 1, *s.c.shape[2:])), np.array([7.0]))


def extend_right(s):
    s.extend(np.full((4, 1, *s.c.shape[2:]), 2.0), np.array([7.0]))


def extend_left(s):
    s.extend(np.full((4, 1, *s.c.shape[2:]), -2.0), np.array([-1.0]))


def add_columns(s):
    s.c = np.stack([s.c, s.c + 1], axis=-1)


def make_complex(s):
    s.c = s.c * (1 + 2j)


EDITS = [shift, nudge, scale, freeze, move_knots, lower_degree, raise_degree]
EDITS += [extend_right, extend_left, add_columns, make_complex]


@pytest.mark.parametrize("columns", [1, 2])
@pytest.mark.parametrize("edit", EDITS)
def test_every_method_follows_an_edit(cls, rng, edit, columns):
    x, y = np.array([0, 1, 2.5, 4, 6]), np.array([0, 0.1, 0.5, 0.9, 1])
    s = cls(x, y if columns == 1 else np.column_stack([y, 1 - y]))
    queries = [6.0, 0.0, 1.7, x, np.append(rng.uniform(-2, 8, 3000), x)]
    for q in queries:
        s(q), s.inverse(q), s.solve(0.3)
    edit(s)
    expected = plain(s)
    for q in queries:
        assert_allclose(s(q), expected(q), rtol=1e-14, atol=1e-14)
        assert_allclose(s.derivative()(q), expected(q, 1), atol=1e-13)
        assert_allclose(s.antiderivative()(q), expected.antiderivative()(q))
    assert_allclose(s.integrate(-1, 7), expected.integrate(-1, 7))
    if edit is not make_complex:
        level = expected(1.7).flat[0]
        ours, theirs = (each.solve(level, False, False) for each in (s, expected))
        for found, wanted in zip(np.ravel(ours), np.ravel(theirs), strict=True):
            assert_allclose(found, wanted)


def test_tails_and_inverse_follow_an_edit(cls):
    s = cls([0, 1, 2], [0, 1, 2], extrapolate="linear")
    s.c *= 2
    s.c[3] += 10
    assert_allclose(s([-1, 2, 3]), [8, 14, 16])
    assert_allclose(s.inverse([8, 11, 14, 16]), [-1, 0.5, 2, 3])
