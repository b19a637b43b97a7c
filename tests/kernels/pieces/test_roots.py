import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import knots, options, suited, tables
from hypothesis import given
from numpy import nan
from scipy.interpolate import PPoly, splrep

from scipy_monotone import MonotoneCubicSpline


@pytest.mark.parametrize(
    ("y", "level", "expected"),
    [
        ([0, 0.7, 1], 0.7, [1]),
        ([0, 0.8, 1], 1, [2]),
        ([0, 0.4, 0.4, 1], 0.4, [1, nan]),
        ([0, 0.4, 0.4, 0.4], 0.4, [1, nan]),
        ([3, 3, 0, 3, 3, 5], 3, [0, nan, 3, nan]),
        ([0, 1, 0, 1, 0], 1, [1, 3]),
        ([0, 1, 0], 1 + 1e-15, []),
        ([0, 1, 0], nan, []),
        ([0, 1, 0], np.inf, []),
    ],
)
def test_roots_at_knots(cls, y, level, expected):
    s = cls(range(len(y)), y, extrapolate=False)
    assert_array_equal(s.solve(level), expected)


@given(tables(), options)
def test_one_root_for_each_crossing(cls, table, chosen):
    chosen = suited(cls, chosen)
    x, y = table
    s = cls(x, y, extrapolate=False, **chosen)
    for level in {y[0], y[1], y[-1], y.mean(), np.median(y)}:
        found = s.solve(level)
        side = np.sign(y - level)
        arrives = (side == 0) & np.append(True, side[:-1] != 0)
        crosses = side[:-1] * side[1:] < 0
        assert np.isnan(found).sum() == (arrives[:-1] & (side[1:] == 0)).sum()
        found = found[~np.isnan(found)]
        # The crossings on both sides of a sharp peak may round to its knot.
        twins = crosses[:-1] & crosses[1:] & np.isin(x[1:-1], found)
        assert 0 <= arrives.sum() + crosses.sum() - found.size <= twins.sum()
        assert np.isin(x[arrives], found).all() and (np.diff(found) > 0).all()
        allowed = 1e-14 * (abs(y).max() + abs(s(found, 1)) * abs(x).max())
        assert (abs(s(found) - level) <= allowed).all()


@pytest.mark.parametrize("extrapolate", [True, False, "periodic"])
def test_agrees_with_ppoly_away_from_knots(cls, rng, extrapolate):
    for _ in range(40):
        s = cls(knots(rng, 7), rng.normal(size=(7, 2)), extrapolate=extrapolate)
        level = rng.normal()
        # PPoly reads "periodic" as True here, though it documents False.
        expected = PPoly(s.c, s.x).solve(level, extrapolate=extrapolate is True)
        for found, wanted in zip(s.solve(level), expected):
            assert_allclose(found, np.sort(wanted), rtol=1e-9)


def test_roots_on_the_tails(paper_cls):
    assert_allclose(paper_cls([1, 2, 3], [1, 4, 9]).solve(16), [-4, 4])
    assert_allclose(paper_cls([1, 2, 3], [1, 4, 9]).solve(9), [-3, 3])
    assert_allclose(paper_cls([1, 2, 3], [1, 4, 9]).roots(), [0], atol=1e-15)
    assert_allclose(paper_cls([1, 2], [1, 2]).solve(1e100), [1e100])


def test_rounding_puts_no_far_roots_on_a_line(cls, rng):
    for n in range(2, 60):
        x = knots(rng, n)
        assert_allclose(cls(x, 0.7 * x + 1).roots(), [-1 / 0.7])


def test_jump_made_by_an_edit(cls):
    s = cls([0, 1, 2], [0, 1, 2])
    s.c[3, 1] += 5
    assert_array_equal(s.solve(3), [1])
    assert s.solve(3, discontinuity=False).size == 0
    assert s.inverse(3) == 1


@pytest.mark.parametrize(("count", "offset"), [(100_001, 0), (1001, 1e6)])
def test_tail_terms_near_rounding_still_count(cls, count, offset):
    x = np.linspace(1, 2, count)
    s = cls(x, offset + x**3)
    expected = PPoly(s.c, s.x).solve(offset + 27)
    assert expected.size
    assert_allclose(s.solve(offset + 27), np.sort(expected), rtol=1e-6)


def test_tails_of_end_pieces_without_width(cls):
    tck = splrep([0, 1, 2, 4, 5], [0, 1, 4, 5, 9])
    expected = np.sort(PPoly.from_spline(tck).solve(2))
    assert_allclose(cls.from_spline(tck).solve(2), expected)


def test_derivative_with_tails_has_each_root_once():
    s = MonotoneCubicSpline(range(5), [0, 1, 4, 9, 9.5], extrapolate="linear")
    roots = s.derivative().roots()
    assert np.count_nonzero(roots == 4) == 1
    assert_allclose(s(roots[~np.isnan(roots)], 1), 0, atol=1e-14)
