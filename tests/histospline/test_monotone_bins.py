"""``make_histospline(..., monotone=True)`` makes no new extremum."""

import numpy as np
import pytest
from bins_reference import monotone_parabolas
from comparisons import assert_allclose, assert_array_equal
from helpers import NAMED_ENDS, SHAPES, dense, knots, values

from scipy_monotone import make_histospline


def test_a_step_stays_a_step(method):
    curve = make_histospline(
        range(9), [20] * 4 + [10] * 4, method=method, monotone=True
    )
    q = np.linspace(0, 8, 81)
    assert_array_equal(curve(q), np.where(q < 4, 20, 10))


@pytest.mark.parametrize("bc_type", ["secant", "not-a-knot", "periodic"])
@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize("n", [1, 2, 3, 12])
def test_agrees_with_the_reference(rng, bc_type, kind, n):
    x, means = knots(rng, n + 1), values(rng, kind, n)
    bounds = {"lower": means.min() - 0.1, "upper": means.max() + 0.2}
    expected, q = monotone_parabolas(x, means, bc_type, **bounds), dense(x)[:, :-1]
    for way in 1, -1:
        found = make_histospline(
            x[::way], means[::way], bc_type=bc_type, monotone=True, **bounds
        )
        assert_allclose(found(q), expected(q), rtol=0, atol=1e-11 * abs(means).max())


@pytest.mark.parametrize("bc_type", [*NAMED_ENDS, "periodic"])
@pytest.mark.parametrize("kind", SHAPES)
def test_the_promises_hold_with_every_option(rng, method, bc_type, kind):
    x, means = knots(rng, 13), abs(values(rng, kind, 30, 12)).T
    upper = means.max()
    curve = make_histospline(
        x, means, method=method, bc_type=bc_type, upper=upper, monotone=True
    )
    assert_allclose(curve.mean(x[:-1], x[1:]), means, atol=1e-13 * upper)
    found = curve(dense(x)[:, :-1])
    steps, rounding = np.diff(found, axis=1), 1e-14 * upper
    assert ((steps.min(axis=1) >= -rounding) | (steps.max(axis=1) <= rounding)).all()
    three = np.array([means[:-2], means[1:-1], means[2:]])
    assert (found[1:-1].min(axis=1) >= three.min(axis=0) - rounding).all()
    assert (found[1:-1].max(axis=1) <= three.max(axis=0) + rounding).all()
    assert found.min() >= 0 and found.max() <= upper
    if bc_type in ("secant", "periodic"):
        assert (means.min(axis=0) <= found).all() and (found <= means.max(axis=0)).all()


def test_a_monotonic_parabola_is_reproduced(rng):
    x, f = knots(rng, 9), np.polynomial.Polynomial([1, 2, 0.5])
    curve = make_histospline(x, np.diff(f.integ()(x)) / np.diff(x), monotone=True)
    assert_allclose(curve(dense(x)), f(dense(x)), rtol=1e-12)


def test_an_end_value_is_met_or_else_overridden_with_a_warning():
    def start(value):
        ends = ((1, value), "not-a-knot")
        return make_histospline(range(5), [3, 4, 5, 6], bc_type=ends, monotone=True)(0)

    assert start(2.25) == 2.25
    with pytest.warns(UserWarning, match="overridden at the left end"):
        assert start(3.5) == 3


def test_monotone_must_be_a_flag():
    with pytest.raises(ValueError, match="`monotone` must be one of False, True"):
        make_histospline(range(3), [1, 2], monotone="yes")
