"""`make_histospline` with an upper bound."""

import pickle

import numpy as np
import pytest
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from helpers import NAMED_ENDS, dense, knots

from scipy_monotone import make_histospline

ICE = np.array([100, 100, 100, 100, 95, 40, 0, 0, 0, 20, 100, 100])
NEAR = np.logspace(-16, -1, 6)
SHARES = np.sort(np.r_[NEAR, 1 - NEAR, np.linspace(0, 1, 13)])


def end_values(curve):
    """Each bin's first and last value."""
    a, b, c = curve.c
    h = np.diff(curve.x).reshape(-1, *[1] * (c.ndim - 1))
    return c, (a * h + b) * h + c


def extremes(start, mean, stop):
    """The least and greatest values of the parabolas with these ends and means."""
    a, b = 3 * (start + stop - 2 * mean), 6 * mean - 4 * start - 2 * stop
    u = np.divide(-b, 2 * a, out=np.zeros(a.shape), where=a != 0).clip(0, 1)
    values = np.array([start, (a * u + b) * u + start, stop])
    return values.min(axis=0), values.max(axis=0)


@pytest.mark.parametrize("bc_type", ["not-a-knot", "periodic"])
def test_ice_cover(method, bc_type):
    edges = np.arange(13)
    curve = make_histospline(edges, ICE, upper=100, method=method, bc_type=bc_type)
    v = pickle.loads(pickle.dumps(curve))(dense(edges))
    assert v.min() == 0 and v.max() == 100 and (v[ICE == 100] == 100).all()
    assert_allclose(curve.integrate(edges[:-1], edges[1:]), ICE)
    start, stop = end_values(curve)
    # A parabola that starts at 0 and has a mean of 20 can end at 60 at most.
    assert_allclose(start[1:] - stop[:-1], 40 * (edges[1:-1] == 10), atol=1e-12)


@pytest.mark.parametrize("bc_type", [*NAMED_ENDS, "periodic"])
def test_keeps_the_means_and_both_bounds(rng, method, bc_type):
    pairs = [(0, 100), (-1, 0), (0.1, 0.7), (-273.15, 1e-3), (1e9, 1e9 + 1), (2, 2)]
    for lower, upper in pairs:
        n = rng.integers(1, 9)
        edges = knots(rng, n + 1)[:: rng.choice([1, -1])]
        share = rng.random((n, 6)) ** np.array([0.01, 0.3, 1, 1, 3, 30])
        share = np.where(rng.random((n, 6)) < 0.3, rng.integers(0, 2, (n, 6)), share)
        means = (lower + (upper - lower) * share).clip(lower, upper)
        chosen = {"upper": upper, "method": method, "bc_type": bc_type}
        q = (edges[:-1, None] + np.diff(edges)[:, None] * SHARES).T
        q = np.sort(q.clip(edges.min(), edges.max()), axis=0)
        for least in (lower, -np.inf):
            given = lower if least == lower else None
            curve = make_histospline(edges, means, lower=given, **chosen)
            found = curve.integrate(edges[:-1], edges[1:]) / np.diff(edges)[:, None]
            assert_allclose(found, means, rtol=1e-14, atol=1e-14 * (upper - lower))
            v = curve(q)
            assert least <= v.min() and v.max() <= upper
            widths = np.diff(q, axis=0)[..., None]
            totals = curve.integrate(q[:-1], q[1:])
            assert (totals <= upper * widths).all()
            assert given is None or (totals >= lower * widths).all()


@pytest.mark.parametrize("bc_type", ["not-a-knot", "periodic"])
def test_it_jumps_only_where_the_parabolas_cannot_meet(rng, method, bc_type):
    means = rng.beta(0.6, 0.6, (6, 150))
    curve = make_histospline(range(7), means, upper=1, method=method, bc_type=bc_type)
    start, stop = end_values(curve)
    least, most = extremes(start, means, stop)
    assert least.min() > -1e-14 and most.max() < 1 + 1e-14
    next_start, next_mean, next_stop = np.roll([start, means, stop], -1, axis=1)
    jumps = abs(next_start - stop) > 1e-12
    jumps[-1] &= bc_type == "periodic"
    assert jumps.sum() > 20 and (abs(next_mean - means)[jumps] > 2 / 3).all()
    meeting = np.linspace(0, 1, 501)[:, None] + np.zeros(jumps.sum())
    sides = [(start, means), (next_stop, next_mean)]
    ranges = np.array(
        [extremes(0 * meeting + e[jumps], m[jumps], meeting) for e, m in sides]
    )
    assert not ((ranges >= 0) & (ranges <= 1)).all(axis=(0, 1)).any()


def test_a_bin_stretches_to_meet_a_full_one():
    start, stop = end_values(make_histospline(range(4), [100, 30, 25], upper=100))
    assert_allclose(start[1:], stop[:-1])
    assert_allclose([start[0], stop[0]], 100)


def test_a_far_upper_bound_changes_nothing(rng, method):
    edges, means = knots(rng, 31), np.exp(2 * rng.normal(size=(30, 5)))
    curve = make_histospline(edges, means, upper=1e9, method=method)
    assert_array_equal(curve.c, make_histospline(edges, means, method=method).c)


@pytest.mark.parametrize(
    ("lower", "upper"), [(None, 1e300), (-1e300, None), (-1e15, 1e15)]
)
def test_a_far_bound_costs_no_digits(method, lower, upper):
    edges = np.arange(-4.0, 5)
    bounds = {"lower": lower, "upper": upper}
    curve = make_histospline(edges, np.diff(edges**3), method=method, **bounds)
    assert_allclose(curve(dense(edges)), 3 * dense(edges) ** 2, atol=1e-10)


def test_an_upper_bound_alone_mirrors_a_lower_one(rng, method):
    edges, means = knots(rng, 13), rng.random(12) ** 5
    below = make_histospline(edges, -means, lower=None, upper=0, method=method)
    assert_allclose(-below.c, make_histospline(edges, means, method=method).c)


def test_columns_falling_edges_times_and_units(rng, method):
    months = np.arange("2023-01", "2024-02", dtype="M8[M]")
    days = np.arange("2023-01-01", "2024-01-01", 5, dtype="M8[D]")
    means = np.array([ICE, rng.uniform(0, 100, 12)])
    together = make_histospline(
        months[::-1], means[:, ::-1] * units.cm, 1, upper=1 * units.m, method=method
    )
    for row, found in zip(means, together(days)):
        alone = make_histospline(months, row, upper=100, method=method)
        assert_allclose(found, alone(days), atol=1e-12)
    sunshine = np.array([0, 600, 1440], "m8[m]")
    assert make_histospline(range(4), sunshine, upper=np.timedelta64(1, "D"))(3) == 1440


@pytest.mark.parametrize("lower", [0.1, None])
def test_an_end_condition_that_passes_the_bound_is_overridden(lower):
    def fit(end, edges=(0, 1, 2, 3)):
        ends = (end, "natural")
        return make_histospline(edges, [9, 8, 7], lower=lower, upper=10, bc_type=ends)

    assert_allclose([fit((1, 10))(0), fit((2, -1))(0, 1)], [10, -1])
    for end in [(1, 11), (2, -30)]:
        with pytest.warns(UserWarning, match="overridden at the left"):
            assert fit(end)(0) <= 10
    with pytest.warns(UserWarning, match="overridden at the right"):
        fit((1, 11), (3, 2, 1, 0))
