"""Whatever varies by column reaches the right column, in every group of curves."""

import warnings

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import CLASSES, knots, values

from scipy_monotone import (
    MonotoneC2Spline,
    MonotoneLogSpline,
    interpolate_batch,
    make_histospline,
    monotone_interpolate,
    set_workers,
)
from scipy_monotone._fit.grouping import GROUP_KNOTS

BUILDS = {**CLASSES, "c2": MonotoneC2Spline}
KNOTS, COLUMNS = 12, 3 * GROUP_KNOTS // 12 + 5
#: The first and last column, and some in each group between them.
SAMPLE = [*range(0, COLUMNS, 1500), COLUMNS - 1]


@pytest.fixture(params=[1, 2], autouse=True)
def workers(request):
    with set_workers(request.param):
        yield


@pytest.fixture
def table(rng):
    """Knots, and smooth columns that each have their own slope."""
    x, slopes = knots(rng, KNOTS), rng.uniform(1, 2, COLUMNS)
    return x, np.outer(x + 0.01 * x**2, slopes), slopes


@pytest.mark.parametrize("name", BUILDS)
@pytest.mark.parametrize("way", [1, -1])
def test_known_slopes(rng, table, name, way):
    x, y, slopes = table
    dydx = np.where(rng.random(y.shape) < 0.3, slopes, np.nan)
    s = BUILDS[name](x[::way], y[::way], dydx=dydx[::way])
    assert_array_equal(
        np.where(np.isnan(dydx), np.nan, s.slopes[np.isin(s.x, x)]), dydx
    )
    for k in SAMPLE:
        assert_array_equal(s.c[..., k], BUILDS[name](x, y[:, k], dydx=dydx[:, k]).c)


@pytest.mark.parametrize("name", BUILDS)
def test_end_values(table, name):
    x, y, slopes = table
    ends, expected = ((1, slopes), (2, slopes / 9)), [slopes, slopes / 9]
    s = BUILDS[name](x, y, bc_type=ends)
    assert_allclose([s(x[0], 1), s(x[-1], 2)], expected, rtol=1e-9)
    first, last = monotone_interpolate(
        x, y, x[[0, -1]], [1, 2], method=name, bc_type=ends
    )
    assert_allclose([first[0], last[1]], expected, rtol=1e-9)
    s = MonotoneLogSpline(x, y, log="x", method=name, bc_type=("natural", (1, slopes)))
    assert_allclose(s(x[-1], 1), slopes, rtol=1e-9)


def test_two_conditions_at_each_end_of_the_c2_spline(table):
    x, y, slopes = table
    given = np.outer([1, 0.1, 1.2, -0.1], slopes)
    ends = [(1, given[0]), (2, given[1])], [(1, given[2]), (2, given[3])]
    s = MonotoneC2Spline(x, y, bc_type=ends)
    assert_allclose([s(at, nu) for at in x[[0, -1]] for nu in (1, 2)], given, 1e-9)


@pytest.mark.parametrize("monotone", [False, True])
def test_end_values_of_bins(table, monotone):
    _, y, _ = table
    means = np.outer(np.arange(1, KNOTS + 1), y[0])
    ends = (1, 0.45 * y[0]), "not-a-knot"
    curve = make_histospline(range(KNOTS + 1), means, bc_type=ends, monotone=monotone)
    assert_allclose(curve(0), 0.45 * y[0], rtol=1e-12)


@pytest.mark.parametrize("name", BUILDS)
@pytest.mark.parametrize("column", [0, COLUMNS // 2, -1])
@pytest.mark.parametrize("side", ["left", "right"])
def test_one_overridden_end_in_any_group_is_warned_of(table, name, column, side):
    x, y, slopes = table
    wrong = slopes.copy()
    wrong[column] = -1
    ends = ((1, wrong), (1, slopes))[:: 1 if side == "left" else -1]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        BUILDS[name](x, y, bc_type=ends)
        monotone_interpolate(x, y, 3.0, method=name, bc_type=ends)
    assert len(caught) == 2
    assert all(f"at the {side} end (" in str(each.message) for each in caught)
    assert not any(" and " in str(each.message) for each in caught)


@pytest.mark.parametrize("row", [0, COLUMNS // 2, -1])
def test_one_descending_jump_in_any_group_is_warned_of(rng, row):
    x, y = knots(rng, COLUMNS, KNOTS), values(rng, "rising", COLUMNS, KNOTS)
    x[row] = [11, 10, 9, 8, 7, 6, 6, 5, 4, 3, 2, 1]
    with pytest.warns(UserWarning, match="already descends"):
        interpolate_batch(x, y, 3.0, sort=True, ties="jump")


@pytest.mark.parametrize("name", ["adaptive", "c2"])
def test_each_column_has_its_own_shift_on_a_log_axis(rng, table, name):
    x, y, _ = table
    y[0, rng.random(COLUMNS) < 0.5] = 0
    s, q = MonotoneLogSpline(x, y, log="y", method=name), x[:-1] + 0.3
    expected = [MonotoneLogSpline(x, y[:, k], log="y", method=name)(q) for k in SAMPLE]
    assert_allclose(s(q).T[SAMPLE], expected, rtol=1e-14)


@pytest.mark.parametrize("name", BUILDS)
def test_a_conflict_in_the_last_group_is_refused(table, name):
    x, y, _ = table
    dydx = np.full(y.shape, np.nan)
    dydx[0, -1] = 1.5
    with pytest.raises(ValueError, match=r"gives the slope 1\.5 at the least x"):
        BUILDS[name](x, y, dydx=dydx, bc_type="clamped")
