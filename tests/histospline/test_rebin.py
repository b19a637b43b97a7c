"""`rebin` conserves, makes no new extremum, and takes arrays as they come."""

import io

import numpy as np
import pytest
from bins_reference import rebin_row
from comparisons import assert_allclose, assert_array_equal
from helpers import SHAPES, assert_same_bits, knots, peak_memory, values
from numpy import inf, nan

from scipy_monotone import make_histospline, rebin, set_workers
from scipy_monotone._kernels.slopes import tridiagonal

BC_TYPES = ["secant", "not-a-knot", "periodic"]


def ocean(rng, rows, n=20):
    """Own edges in either direction, with a floor, gaps, land and empty layers."""
    widths = rng.uniform(0.2, 2, (rows, n)) * (rng.random((rows, n)) < 0.85)
    edges, means = (
        np.pad(widths.cumsum(axis=1), [(0, 0), (1, 0)]),
        values(rng, "wave", rows, n),
    )
    means[np.arange(n) >= rng.integers(0, n + 5, (rows, 1))] = nan
    means[rng.random(means.shape) < 0.05] = nan
    edges[rng.random(edges.shape) < 0.03] = nan
    edges[::2], means[::2] = edges[::2, ::-1], means[::2, ::-1]
    return edges, means


@pytest.mark.parametrize("bc_type", BC_TYPES)
@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize("n", [1, 2, 3, 15])
def test_gives_the_means_of_the_monotonic_histospline(rng, bc_type, kind, n):
    x, means = knots(rng, n + 1), values(rng, kind, 4, n)
    new = np.sort(rng.uniform(x[0], x[-1], 12))
    options = {"bc_type": bc_type, "lower": means.min() - 0.1, "upper": means.max()}
    curve = make_histospline(x, means, 1, monotone=True, **options)
    found, allowed = rebin(x, means, new, **options), 1e-11 * abs(means).max()
    assert_allclose(found, curve.mean(new[:-1], new[1:]), atol=allowed)
    assert_allclose(found[0], rebin_row(x, means[0], new, **options), atol=allowed)


@pytest.mark.parametrize("bc_type", ["secant", "not-a-knot"])
@pytest.mark.parametrize("totals", [False, True])
def test_each_row_of_several_groups_is_its_own_curve(rng, bc_type, totals):
    (edges, means), new = ocean(rng, 7000), knots(rng, 7000, 15) - 2
    new[::3], new[rng.random(new.shape) < 0.02] = new[::3, ::-1], nan
    if totals:
        means[np.diff(edges) == 0] = 0
    found = rebin(edges, means, new, totals=totals, bc_type=bc_type)
    rows = range(0, 7000, 29)
    expected = [
        rebin_row(edges[k], means[k], new[k], totals, bc_type=bc_type) for k in rows
    ]
    assert_allclose(found[rows], expected, rtol=1e-9, atol=1e-11)


@pytest.mark.parametrize("bc_type", BC_TYPES)
def test_totals_are_conserved(rng, bc_type):
    (edges, held), new = ocean(rng, 4000), np.linspace(-1, 41, 17)
    widths = abs(np.diff(edges))
    found = rebin(edges, held, new, totals=True, bc_type=bc_type)
    assert_allclose(np.nansum(found, 1), np.nansum(held + 0 * widths, 1), atol=1e-13)
    means = rebin(edges, held, new, bc_type=bc_type)
    covered = rebin(edges, widths + 0 * held, new, totals=True)
    assert_allclose(
        np.nansum(means * covered, 1), np.nansum(held * widths, 1), atol=1e-13
    )


@pytest.mark.parametrize("bc_type", ["secant", "periodic"])
def test_no_mean_leaves_its_rows_range_even_by_rounding(rng, bc_type):
    edges, new = knots(rng, 5000, 9), np.sort(rng.uniform(0, 10, (5000, 30)))
    means = rng.choice([0.1, 0.3, 0.7], (5000, 8)) + rng.random((5000, 1))
    found = rebin(edges, means, new, bc_type=bc_type)
    assert (np.nanmin(found, 1) >= means.min(1)).all()
    assert (np.nanmax(found, 1) <= means.max(1)).all()


@pytest.mark.parametrize("totals", [False, True])
def test_the_same_bins_give_the_same_numbers(rng, totals):
    edges, means = knots(rng, 50, 9), values(rng, "steep", 50, 8)
    assert_array_equal(rebin(edges, means, edges, totals=totals), means)


def test_free_ends_follow_the_trend_as_far_as_the_bounds_allow():
    args, free = ([0, 1, 2, 3], [1, 3, 5], [0, 0, 0.5, 3, 3]), {"bc_type": "not-a-knot"}
    assert_allclose(rebin(*args), [1, 1, 3.4, 5])
    assert_allclose(rebin(*args, **free), [0, 0.5, 3.5, 6], atol=1e-14)
    assert_allclose(rebin(*args, **free, lower=0.5, upper=5.25)[[0, 3]], [0.5, 5.25])
    full = rebin(
        [0, 0.1, 0.4], np.diff([0, 0.1, 0.4]) * 3, [0, 0.2], totals=True, upper=3
    )
    assert_allclose(full, [0.6])


def test_periodic_ends_are_joined_unless_one_is_missing():
    means = [[3, 4, 5, 3, 1, 2], [3, 4, nan, 0, 1, 2], [3, 4, 5, 3, 1, nan]]
    found = rebin(range(7), means, [-1, 0, 0, 6, 6], bc_type="periodic")
    assert np.isnan(found[:, 0]).all()
    assert 2 < found[0, 1] == found[0, 3] < 3
    assert_allclose(found[1:, [1, 3]], [[2.5, 2.5], [3, nan]])


def test_new_bins_of_no_width():
    edges, means = [0, 1, 2, 3, 4], [5, 9, nan, 2]
    at = np.repeat([-1, 0, 1, 2, 2.5, 3, 4, 5], 2)
    expected = np.array([nan, 5, 9, 9, nan, 2, 2, nan])
    assert_array_equal(rebin(edges, means, at)[::2], expected)
    assert_array_equal(rebin(edges, means, at, totals=True)[::2], 0 * expected)


@pytest.mark.parametrize("old_way", [1, -1])
@pytest.mark.parametrize("new_way", [1, -1])
def test_an_old_bin_of_no_width_gives_its_total_to_the_bin_around_it(old_way, new_way):
    edges = [0, 0, 1, 1, 2, 2, 4, 4, 5, 5, 6, 6][::old_way]
    counts = [10, 1, 20, 1, 40, 2, 0, nan, 80, nan, 160][::old_way]
    new = [0, 1.5, 2, 2, 4, 4.5, 6, 6][::new_way]
    found = rebin(edges, counts, new, totals=True)[::new_way]
    assert_array_equal(found, [31.5, 0.5, 0, 42, nan, 240, nan])


def test_a_thin_bin_keeps_its_digits():
    edges, totals = [-1e9, 0, 1e-9, 2e-9, 1e9], np.array([1e18, 3e-12, 3e-12, 1e18])
    found = rebin(edges, totals, [-1e9, 0, 5e-10, 2e-9, 1e9], totals=True)
    assert_allclose(found, [1e18, 1.5e-12, 4.5e-12, 1e18], rtol=1e-15)


@pytest.mark.parametrize("axis", [0, 1, -1])
def test_broadcasting_along_any_axis(rng, axis):
    edges, means = knots(rng, 3, 1, 9), values(rng, "rising", 3, 4, 8)
    for new in knots(rng, 6), knots(rng, 1, 4, 6):
        moved = (
            np.moveaxis(a, -1, axis) if a.ndim > 1 else a for a in (edges, means, new)
        )
        found = np.moveaxis(rebin(*moved, axis), axis, -1)
        own = new[0, 1] if new.ndim > 1 else new
        assert found.shape == (3, 4, 5)
        assert_allclose(found[2, 1], rebin_row(edges[2, 0], means[2, 1], own))
    assert rebin(edges[0, 0], means[:0], [0, 1, 2]).shape == (0, 4, 2)


def test_masks_float32_and_the_callers_arrays(rng):
    edges, means = (each.astype("f4") for each in ocean(rng, 40))
    masked = [
        np.ma.array(np.nan_to_num(a, nan=-9), mask=np.isnan(a)) for a in (edges, means)
    ]
    new = np.arange(20.0)
    new.flags.writeable = False
    expected = rebin(edges.astype(float), means.astype(float), new)
    assert_array_equal(rebin(*masked, new), expected)


def test_dates_periods_and_intervals_from_a_csv_file():
    pd = pytest.importorskip("pandas")
    text = "month,rain\n2024-01,62\n2024-02,58\n2024-03,\n2024-04,90\n2024-05,31\n"
    table = pd.read_csv(io.StringIO(text), parse_dates=["month"])
    weeks = pd.date_range("2024-01-01", "2024-06-10", freq="7D")
    days = [0, 31, 60, 91, 121, 152]
    expected = rebin_row(days, table.rain, 7 * np.arange(len(weeks)), totals=True)
    edges = [*table.month, pd.Timestamp("2024-06-01")]
    for old in edges, table.month.dt.to_period("M"), np.array([edges] * 2, "M8[D]"):
        for new in weeks, pd.IntervalIndex.from_breaks(weeks):
            found = rebin(old, table.rain, new, totals=True)
            assert_allclose(found, np.broadcast_to(expected, found.shape), rtol=1e-12)
    with pytest.raises(ValueError, match="`new_edges` is datetime64"):
        rebin(days, table.rain, weeks)


def test_the_counts_that_pd_cut_gives():
    pd = pytest.importorskip("pandas")
    counts = pd.Series(pd.cut([1, 2, 3, 5], [0, 2, 4, 6])).value_counts(sort=False)
    assert_array_equal(rebin(counts.index, counts, [0, 4, 6], totals=True), [3, 1])
    assert_array_equal(rebin([0, 6], [3], counts.index, totals=True), [1, 1, 1])


def test_new_edges_are_converted_to_the_unit_of_the_old():
    u = pytest.importorskip("astropy.units")
    found = rebin([0, 100, 300] * u.m, [1, 2], [0, 0.2, 0.3] * u.km)
    assert_allclose(found, [1.5, 2])


@pytest.mark.parametrize(
    "name, at, value, message",
    [
        ("edges", 3, 0.5, r"`edges` must not turn back, but edges\[3\] = 0.5 follows"),
        ("new_edges", 2, -1, r"`new_edges` must not turn back.*give NaN"),
        ("edges", 5, inf, r"edges\[5\] is inf. Remove or replace"),
        ("new_edges", 0, -inf, r"new_edges\[0\] is -inf"),
        ("means", 1, inf, r"means\[1\] is inf"),
        ("means", 2, -1, r"means\[2\] is -1.0, which is below `lower`=0"),
        ("means", 0, 1e308, "underflows float64. Please rescale"),
    ],
)
def test_a_bad_row_is_named(name, at, value, message):
    given = {"edges": range(6), "means": np.ones(5), "new_edges": range(5)}
    given = {
        key: np.tile(row, (3, 5000, 1)).astype(float) for key, row in given.items()
    }
    given[name][2, 4321, at] = value
    with pytest.raises(ValueError, match=rf"In row \(2, 4321\): .*{message}"):
        rebin(**given, lower=0)


@pytest.mark.parametrize(
    "arguments, options, message",
    [
        (([0, 1], [1, 2], [0, 1]), {}, "equally long, so `edges` may hold the centres"),
        (
            (range(4), np.ones((3, 5)), [0, 1]),
            {},
            "4 entries and `means` has 5.*`axis`",
        ),
        ((np.c_[0:3, 1:4], [1, 2, 3], [0, 1], 0), {}, "a pair of bounds for each"),
        ((np.array([0, 1], "m8[h]"), [1], [0, 1]), {}, "`new_edges` as times too"),
        (([0], [], [0, 1]), {}, "at least one bin"),
        (([-1e308, 0, 1e308], [1, 2], [0, 1]), {}, "overflows"),
        (([0, 1e200], [1e-200], [0, 1]), {"totals": True}, "underflows"),
        (([0, 1], [1], [0]), {}, "`new_edges` must contain at least 2"),
        (([0, 1], [1], 0.5), {}, "`new_edges`"),
        ((np.ones((2, 2)), np.ones((3, 1)), [0, 1]), {}, "must broadcast"),
        (([0, 1], [1], [0, 1], 1), {}, "`axis`=1 is out of bounds"),
        (([0, 1], [1], [0, 1]), {"bc_type": "natural"}, "`bc_type` must be one of"),
        (([0, 1], [1], [0, 1]), {"lower": 2, "upper": 0}, "Swap them"),
        (([0, 2], [5], [0, 1]), {"upper": 2, "totals": True}, "over its width is 2.5"),
    ],
)
def test_bad_arguments(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        rebin(*arguments, **options)


@pytest.mark.parametrize("bc_type", BC_TYPES)
@pytest.mark.parametrize("totals", [False, True])
def test_any_group_thread_or_compiler_gives_the_same_bits(
    uncompiled, started, rng, bc_type, totals
):
    (edges, means), new = ocean(rng, 7000, 8), np.linspace(-1, 12, 25)
    options = {"bc_type": bc_type, "totals": totals}
    with set_workers(2):
        found = rebin(edges, means, new, **options)
    assert started
    last = uncompiled.rebin(edges[-60:], means[-60:], new, **options)
    assert_same_bits(found[-60:], last)


def test_work_is_linear_and_memory_is_bounded(rng, monkeypatch):
    sizes, solve = [], tridiagonal.solve_banded

    def counted(widths, band, rhs, **options):
        sizes.append(rhs.size)
        return solve(widths, band, rhs, **options)

    monkeypatch.setattr(tridiagonal, "solve_banded", counted)
    edges, means = ocean(rng, 60_000)
    peak, found = peak_memory(lambda: rebin(edges, means, np.arange(20)))
    assert peak - found.nbytes < 12e6 and 0 < sum(sizes) <= edges.size
