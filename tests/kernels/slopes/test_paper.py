"""The paper's tables and third experiment, and a counterexample to each erratum."""

import numpy as np
import paper
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import LIMITERS, REGIONS, assert_shape_kept, c2_breaks, dense, knots
from numpy.testing import assert_array_less
from scipy.interpolate import CubicSpline, PchipInterpolator

from scipy_monotone import MonotoneCubicSpline, MonotoneRegularSpline


@pytest.mark.parametrize("table", paper.PRINTED)
@pytest.mark.parametrize("column", paper.PRINTED[1]["orders"])
def test_table(table, column):
    printed = paper.PRINTED[table]
    miss = np.subtract(paper.orders(table, column), printed["orders"][column])
    assert_array_less(abs(miss), printed["tolerance"])


@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("limiter", LIMITERS[:3])
def test_experiment_3(paper_cls, limiter, region):
    x, y = paper.FRONT_X, paper.FRONT_Y
    s = paper_cls(x, y, bc_type="secant", limiter=limiter, region=region)
    assert_array_equal(np.flatnonzero(s.repaired), [1, 5, 6, 7])
    assert_shape_kept(s, x, y)


def test_experiment_3_lies_between_the_spline_and_pchip():
    x, y = paper.FRONT_X, paper.FRONT_Y
    builds = CubicSpline, MonotoneRegularSpline, MonotoneCubicSpline, PchipInterpolator
    spline, regular, order, pchip = (c2_breaks(build(x, y)).sum() for build in builds)
    assert 0 == spline < regular < order < pchip == 7
    assert CubicSpline(x, y)(dense(x)).max() > y.max() + 0.1


@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize(
    ("y", "failing"),
    [
        pytest.param([0, 1, 2, 12], [1, 2], id="small slope of the wrong sign"),
        pytest.param([0, 2, 1], [1], id="small slope at a peak"),
        pytest.param([0, 10, 20, 21], [2], id="only the last inner knot fails"),
    ],
)
def test_slopes_that_the_printed_test_lets_through(paper_cls, y, failing, region):
    x, y = np.arange(len(y)), np.array(y)
    s = paper_cls(x, y, bc_type="secant", region=region)
    assert_array_equal(np.flatnonzero(s.repaired), failing)
    assert_shape_kept(s, x, y)


def test_exact_region_needs_both_ratios_positive(paper_cls):
    with pytest.warns(UserWarning, match="left end"):
        s = paper_cls([0, 1], [0, 1], bc_type=((1, -1), (1, 2)), region="exact")
    assert_array_equal(s.slopes, [1, 2])


def test_end_slopes_are_tested(cls):
    x = np.arange(4.0)
    y, ends = 1 - np.exp(-10 * x), ((1, 10), (1, 10 * np.exp(-30)))
    with pytest.warns(UserWarning, match="left end"):
        s = cls(x, y, bc_type=ends)
    assert s.repaired[0]
    assert_shape_kept(s, x, y)


def test_split_system_is_the_spline_on_each_side(rng):
    x = knots(rng, 11)
    y = x + 0.1 * x**2
    s = MonotoneRegularSpline(x, y, pin=[5], bc_type="natural")
    held = (1, s.slopes[5])
    assert_array_equal(np.flatnonzero(s.repaired), [5])
    left = CubicSpline(x[:6], y[:6], bc_type=("natural", held))
    right = CubicSpline(x[5:], y[5:], bc_type=(held, "natural"))
    assert_allclose(s.c, np.hstack([left.c, right.c]), atol=1e-12)


@pytest.mark.parametrize("limiter", LIMITERS)
def test_exact_region_is_tested_until_nothing_fails(paper_cls, limiter):
    x, y = np.arange(6), np.array([0, 1, 127, 146, 147, 187])
    assert_shape_kept(paper_cls(x, y, region="exact", limiter=limiter), x, y)


def test_brodlie_everywhere_is_pchip(paper_cls, rng):
    x, y = knots(rng, 40), rng.normal(size=40)
    s = paper_cls(x, y, limiter="brodlie", pin=np.ones(40, bool))
    assert_allclose(s.c, PchipInterpolator(x, y).c, atol=1e-13)


def test_fourth_order_on_smooth_data():
    def error(n):
        x = np.linspace(0, 2, n)
        q = dense(x)
        return abs(MonotoneCubicSpline(x, x**4 + np.sin(x))(q) - q**4 - np.sin(q)).max()

    assert np.log2(error(81) / error(161)) > 3.9
