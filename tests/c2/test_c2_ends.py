"""End conditions are met exactly, or else overridden with a warning."""

import warnings

import numpy as np
import pytest
from c2_reference import REST, assert_promises_kept
from comparisons import assert_allclose, assert_array_equal
from helpers import dense, knots, tables, values
from hypothesis import given
from hypothesis import strategies as st

from scipy_monotone import MonotoneC2Spline

X, Y = np.array([0.0, 1, 3, 4, 6]), np.array([0.0, 2, 3, 7, 8])
USABLE = 1 - 1e-3 / 3


@pytest.mark.parametrize(
    "bc_type, start, stop",
    [
        ("clamped", {1: 0}, {1: 0}),
        ("natural", {2: 0}, {2: 0}),
        ("secant", {1: 2}, {1: 0.5}),
        ("rest", {1: 0, 2: 0}, {1: 0, 2: 0}),
        (("rest", (1, 1)), {1: 0, 2: 0}, {1: 1}),
        ((None, ["rest"]), {}, {1: 0, 2: 0}),
        ((REST, REST), {1: 0, 2: 0}, {1: 0, 2: 0}),
        ((["clamped", "natural"], None), {1: 0, 2: 0}, {}),
        (REST, {1: 0}, {2: 0}),
        (([(2, -3), (1, 4)], [(2, 1)]), {1: 4, 2: -3}, {2: 1}),
        (((2, -20), (1, 4)), {2: -20}, {1: 4}),
    ],
)
@pytest.mark.parametrize("way", [1, -1])
def test_conditions_are_met_at_the_ends_as_passed(bc_type, start, stop, way):
    x = way * X
    s = MonotoneC2Spline(x, Y, bc_type=bc_type if way == 1 else mirrored(bc_type))
    assert_promises_kept(s, x[::way], Y[::way])
    for end, wanted in ((x[0], start), (x[-1], stop)):
        for nu, value in wanted.items():
            assert_allclose(s(end, nu), way**nu * value, rtol=1e-14, atol=1e-14)


def mirrored(condition):
    """The same conditions, for x with its sign changed."""
    if condition is None or isinstance(condition, str):
        return condition
    if isinstance(condition[0], int):
        return condition[0], (-1) ** condition[0] * condition[1]
    return [mirrored(item) for item in condition]


@pytest.mark.parametrize("free", ["not-a-knot", (None, None), ([], "not-a-knot")])
def test_ways_to_leave_the_ends_free(free):
    assert_array_equal(MonotoneC2Spline(X, Y, bc_type=free).c, MonotoneC2Spline(X, Y).c)


def test_with_sort_the_pair_is_for_the_least_and_greatest_x():
    s = MonotoneC2Spline(X[::-1], Y[::-1], bc_type=((1, 1), (1, 0.25)), sort=True)
    assert_allclose(s([0, 6], 1), [1, 0.25])


def test_a_value_for_each_column():
    y = np.column_stack([Y, 2 * Y, -Y])
    s = MonotoneC2Spline(X, y, bc_type=([(1, [1, 2, -3]), (2, 0.5)], None))
    assert_array_equal(s(0, 1), [1, 2, -3])
    assert_allclose(s(0, 2), 0.5, rtol=1e-13)


def test_one_move_from_rest_to_rest():
    """The speed is the quadratic B-spline on the thirds, whose area is 1."""
    s = MonotoneC2Spline([0, 3], [0, 1], bc_type=(REST, REST))
    assert_allclose(s([1, 1.5, 2]), [1 / 6, 1 / 2, 5 / 6])
    assert_allclose(s([0, 1, 2, 3], 2), [0, 1, -1, 0], atol=1e-15)


def test_two_points_and_one_slope_give_a_parabola():
    s, q = MonotoneC2Spline([0, 2], [0, 4], bc_type=("clamped", None)), dense(X[:2])
    assert_allclose(s(q), q**2, atol=1e-12)


@pytest.mark.parametrize(
    "condition, kept",
    [
        ((1, -1), {1: 0}),
        # The first interval is 1 wide and rises by 2, of which a knot may use most.
        ((1, 19), {1: 18 * USABLE}),
        ((2, -200), {1: 18 * USABLE, 2: -108 * USABLE}),
        ((2, 200), {1: 0, 2: 54 * USABLE}),
        # One that is far beyond that falls back to zero.
        ((2, -1000), {2: 0}),
        ((2, 1e308), {2: 0}),
        ([(1, 0), (2, -1)], {1: 0, 2: 0}),
        ([(1, 1), (2, 100)], {1: 1, 2: 54 * USABLE - 9}),
        ([(1, -1), (2, 1)], {1: 0, 2: 1}),
    ],
)
@pytest.mark.parametrize("way, end", [(1, "left"), (-1, "right")])
def test_what_would_overshoot_is_overridden(condition, kept, way, end):
    bc_type = (condition if way == 1 else mirrored(condition), "clamped")
    with pytest.warns(UserWarning, match=rf"at the {end} end \(\w+ x\), bec") as caught:
        s = MonotoneC2Spline(way * X, Y, bc_type=bc_type)
    assert caught[0].filename == __file__
    assert_promises_kept(s, (way * X)[::way], Y[::way])
    for nu, value in kept.items():
        assert_allclose(s(0, nu), way**nu * value, atol=1e-12)


@pytest.mark.parametrize("wild", [1e4, -1e4])
def test_a_wild_second_derivative_does_not_spoil_the_curve(wild):
    x, q = np.arange(1.0, 13), np.linspace(1, 12, 100)
    with pytest.warns(UserWarning, match="overridden at the left end"):
        s = MonotoneC2Spline(x, x**2, bc_type=((2, wild), None))
    assert_allclose(s(q), q**2, rtol=0, atol=0.1)


def test_two_ends_that_share_an_interval():
    assert_allclose(MonotoneC2Spline([0, 1], [0, 1], bc_type=((1, 6), None))(0, 1), 6)
    with pytest.warns(UserWarning, match="left end .* and the right end"):
        s = MonotoneC2Spline([0, 1], [0, 1], bc_type=((1, 6), (1, 6)))
    assert_promises_kept(s, [0, 1], np.array([0, 1]))


multiples = st.none() | st.sampled_from([0, 1, 3, 9]) | st.floats(-12, 12, width=16)


@given(tables(), st.tuples(*[multiples] * 4))
def test_any_condition_is_met_unless_there_is_a_warning(table, multiples):
    x, y = table
    h, ends = np.diff(x), []
    for end, pair in ((0, multiples[:2]), (-1, multiples[2:])):
        given = [(nu, k) for nu, k in enumerate(pair, 1) if k is not None]
        ends.append([(nu, k * np.diff(y)[end] / h[end] ** nu) for nu, k in given])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        s = MonotoneC2Spline(x, y, bc_type=ends)
    assert_promises_kept(s, x, y)
    message = "".join(str(each.message) for each in caught)
    for end, name in ((0, "left"), (-1, "right")):
        for nu, value in ends[end] * (name not in message):
            size = abs(np.diff(y)[end]) / h[end] ** nu
            assert abs(s(x[end], nu) - value) <= 1e-12 * size


@pytest.mark.parametrize("n", [3, 4, 9, 80])
def test_a_periodic_curve_does_not_depend_on_where_it_starts(rng, n):
    x, y = knots(rng, n), values(rng, "wiggly", n)
    y[-1] = y[0]
    s = MonotoneC2Spline(x, y, bc_type="periodic")
    assert_promises_kept(s, x, y, periodic=True)
    later = np.append(x[1:], x[-1] + x[1] - x[0]), np.append(y[1:], y[1])
    q = dense(x, 5)
    assert_allclose(MonotoneC2Spline(*later, bc_type="periodic")(q), s(q), atol=1e-9)


@pytest.mark.parametrize(
    "bc_type, message",
    [
        ("free", "`bc_type` must be one of"),
        (3, "must be a name or contain 2 elements"),
        ((1, 0), "Each end in `bc_type` must be"),
        ((REST,), "must be a name or contain 2 elements"),
        (("periodic", None), "cannot be one of a pair"),
        (([(3, 0)], None), "must be 1 or 2"),
        (
            (None, [(1, 0), "clamped"]),
            r"derivative 1 twice, in \[\(1, 0\), 'clamped'\]",
        ),
        ((["rest", (2, 1)], None), "derivative 2 twice"),
        (([(1, 0), 2], None), r"the form \(order, value\), not 2"),
        (([*REST, (1, 0)], None), "is given 3 conditions"),
        (([(1, 0), (2, np.nan)], None), "must be finite"),
        (([(1, [0, 1])], None), r"has shape \(2,\)"),
        ("periodic", "first and last `y` point must be identical"),
    ],
)
def test_bad_conditions(bc_type, message):
    with pytest.raises(ValueError, match=message):
        MonotoneC2Spline(X, Y, bc_type=bc_type)
