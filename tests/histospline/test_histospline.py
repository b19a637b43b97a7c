"""`make_histospline`."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import NAMED_ENDS, dense, knots
from scipy.interpolate import CubicSpline, PchipInterpolator

from scipy_monotone import MonotoneCubicSpline, PiecewiseCurve, make_histospline


def means_of(curve, edges):
    return curve.integrate(edges[:-1], edges[1:]) / np.diff(edges)


def running_total(edges, means):
    return np.append(0, (means * np.diff(edges)).cumsum())


@pytest.mark.parametrize("bc_type", [*NAMED_ENDS, ((1, 0.5), (2, 0.1))])
@pytest.mark.parametrize("bins", [1, 2, 3, 20])
def test_is_the_derivative_of_the_running_total(rng, bins, bc_type):
    edges, means = knots(rng, bins + 1), np.exp(rng.normal(size=bins))
    means[[0, -1]], q = 0.6, dense(edges)
    total = running_total(edges, means)
    if isinstance(bc_type, str):
        curve = make_histospline(edges, means, bc_type=bc_type)
        expected = MonotoneCubicSpline(edges, total, bc_type=bc_type)(q, 1)
        assert type(curve) is PiecewiseCurve
        assert_allclose(curve(q), expected, atol=1e-12)
    if bc_type != "secant":
        signed = make_histospline(edges, means, lower=None, bc_type=bc_type)
        assert_allclose(
            signed(q), CubicSpline(edges, total, bc_type=bc_type)(q, 1), atol=1e-11
        )


@pytest.mark.parametrize("lower", [0, 0.1, -273.15, 1e9])
@pytest.mark.parametrize("bc_type", ["not-a-knot", "periodic"])
def test_keeps_the_means_and_the_bound(rng, lower, bc_type):
    for _ in range(100):
        n = rng.integers(1, 15)
        edges = knots(rng, n + 1) if rng.random() < 0.5 else np.arange(n + 1.0)
        above = rng.integers(0, 5, n) if rng.random() < 0.5 else rng.random(n) ** 9
        means = lower + above
        curve = make_histospline(edges, means, lower=lower, bc_type=bc_type)
        assert_allclose(means_of(curve, edges), means, rtol=1e-14, atol=1e-15)
        near = np.logspace(-16, -1, 30)
        shares = np.r_[0, near, 0.5 - near, 0.5 + near, 1 - near]
        q = edges[:-1, None] + np.diff(edges)[:, None] * shares
        v = curve(q.clip(max=edges[-1]))
        assert v.min() >= lower and (v[means == lower, :90] == lower).all()
        if lower == 0:
            fine = np.sort(q.clip(max=edges[-1]), axis=None)
            assert curve.integrate(fine[:-1], fine[1:]).min() >= 0


def test_celsius_and_kelvin_give_one_curve(rng):
    edges, means = knots(rng, 13), rng.normal(0, 10, 12)
    celsius, kelvin = (
        make_histospline(edges, means + k, lower=None) for k in (0, 273.15)
    )
    assert_allclose(kelvin(dense(edges)) - 273.15, celsius(dense(edges)), atol=1e-11)


def test_a_long_series_loses_no_digits(rng):
    edges, means = np.arange(200_001.0), 1e6 + rng.random(200_000)
    assert_allclose(means_of(make_histospline(edges, means), edges), means, rtol=1e-15)


def test_periodic_sine_is_20_times_nearer_than_pchips():
    edges, q = np.linspace(0, 2 * np.pi, 13), np.linspace(0, 2 * np.pi, 1000)
    means = 2 - np.diff(np.cos(edges)) / np.diff(edges)
    curve = make_histospline(edges, means, bc_type="periodic")
    theirs = PchipInterpolator(edges, running_total(edges, means))(q, 1)
    assert 20 * abs(curve(q) - 2 - np.sin(q)).max() < abs(theirs - 2 - np.sin(q)).max()
    for nu in (0, 1):
        assert_allclose(curve(edges[0], nu), curve(edges[-1], nu))
        assert_allclose(curve(q + 4 * np.pi, nu), curve(q, nu), atol=1e-12)


def test_months_to_days_conserves_each_month(rng):
    months, means = np.arange("2024-01", "2025-02", dtype="M8[M]"), rng.random(12)
    days = np.arange("2024-01-01", "2025-01-02", dtype="M8[D]")
    daily = make_histospline(months, means).integrate(days[:-1], days[1:])
    assert_allclose(daily[31:60].mean(), means[1])
    assert_allclose(daily.sum(), means @ np.diff(months.astype("M8[D]")).astype(float))


def test_columns_and_falling_edges(rng):
    edges, means = knots(rng, 8), rng.random((2, 7, 3))
    q, ends = np.linspace(edges[0], edges[-1], 20), ("natural", "clamped")
    together = make_histospline(edges, means, 1, bc_type=ends)(q)
    for i, k in np.ndindex(2, 3):
        alone = make_histospline(edges[::-1], means[i, ::-1, k], bc_type=ends[::-1])
        assert_array_equal(together[i, :, k], alone(q))
    assert make_histospline(edges, np.empty((7, 0)))(q).shape == (20, 0)


def test_end_values_are_the_curves_own():
    curve = make_histospline(range(4), [6, 7, 8], lower=5, bc_type=((1, 5.5), (2, 0.5)))
    assert_allclose([curve(0), curve(3, 1)], [5.5, 0.5])
    assert np.isnan(curve([-1, 4])).all()
    assert make_histospline(range(4), [6, 7, 8], lower=5, bc_type="clamped")(0) == 5


@pytest.mark.parametrize(
    ("edges", "means", "chosen", "message"),
    [
        ([0, 1, 2], [1, -1], {}, r"means\[1\] is -1.0.*`lower`=0.0.*lower=None"),
        ([0, 1, 2], [1, 3], {"upper": 2}, r"means\[1\] is 3.0.*above `upper`=2.0"),
        ([0, 1], [-3], {"upper": -2}, "`lower`=0.0 is above `upper`=-2.0.*lower=None"),
        ([0, 1], [1], {"upper": [2, 3]}, "`upper` must be one finite number"),
        ([0, 1], [1], {"method": "pchip"}, "`method` must be one of"),
        ([0, 1], [1, 2], {}, "one more edge"),
        ([0], [], {}, "at least one bin"),
        ([0, 1, 1], [1, 2], {}, r"edges\[2\] = 1 follows"),
        ([0, 1, 2], [1, np.nan], {}, r"means\[1\] is nan"),
        ([0, 1, 2], [1, 2], {"lower": np.nan}, "`lower` must be one finite number"),
        ([0, 1e-200, 3e-200, 4e-200], [1, 2, 1], {}, "rescale"),
        ([0, 1e200, 3e200, 4e200], [1, 2, 1], {}, "rescale"),
    ],
)
def test_errors(edges, means, chosen, message):
    with pytest.raises(ValueError, match=message):
        make_histospline(edges, means, **chosen)


@pytest.mark.parametrize("bins", [3, 50, 2000])
def test_the_running_total_inverts_the_whole(rng, bins):
    for _ in range(30):
        shares, edges = rng.dirichlet(np.ones(bins)), np.arange(bins + 1)
        cdf = make_histospline(edges, shares).antiderivative()
        assert_allclose(cdf.inverse([0, 1, 1 + 1e-9]), [0, bins, np.nan], atol=1e-3)


def test_the_warning_points_at_the_caller():
    with pytest.warns(UserWarning, match="overridden") as caught:
        make_histospline([0, 1, 2], [1, 1], bc_type=((1, 50), "natural"))
    assert caught[0].filename == __file__


def population(x):
    """A running total with a tall first year."""
    return 1e4 * (1 - np.exp(-x)) + 100 * x + 200 * np.exp(0.08 * x)


@pytest.mark.parametrize("bounds", [{}, {"lower": None}, {"upper": 1e4}])
def test_adaptive_does_not_ring_beside_a_tall_bin(bounds):
    edges, years = np.r_[0, 1, 5:41:5], np.arange(10, 41)
    means = np.diff(population(edges)) / np.diff(edges)
    curve = make_histospline(edges, means, method="adaptive", **bounds)
    assert_allclose(means_of(curve, years), np.diff(population(years)), rtol=0.05)
    assert_allclose(means_of(curve, edges), means)


@pytest.mark.parametrize("bc_type", NAMED_ENDS)
def test_method_names_the_spline_of_the_running_total(rng, method, cls, bc_type):
    edges, means = knots(rng, 21), np.exp(2 * rng.normal(size=20))
    expected = cls(edges, running_total(edges, means), bc_type=bc_type)(dense(edges), 1)
    curve = make_histospline(edges, 3 + means, lower=3, method=method, bc_type=bc_type)
    assert_allclose(curve(dense(edges)) - 3, expected, atol=1e-11)


@pytest.mark.parametrize("bc_type", ["not-a-knot", "periodic", "natural", "secant"])
@pytest.mark.parametrize("bins", [1, 3, 12])
def test_with_no_bound_it_follows_shifts_and_signs(rng, method, bc_type, bins):
    edges, means = knots(rng, bins + 1), rng.normal(0, 10, (bins, 2))
    plain, changed = (
        make_histospline(edges, m, lower=None, method=method, bc_type=bc_type)
        for m in (means, 273.15 - 2 * means)
    )
    assert_allclose(changed(dense(edges)), 273.15 - 2 * plain(dense(edges)), atol=1e-9)


def test_with_no_bound_a_parabola_comes_back_below_its_least_mean(method):
    edges = np.arange(-4.0, 5)
    curve = make_histospline(edges, np.diff(edges**3), lower=None, method=method)
    assert_allclose(curve(dense(edges)), 3 * dense(edges) ** 2, atol=1e-12)


@pytest.mark.parametrize("order", [1, -1])
def test_with_no_bound_any_end_value_is_met(method, order):
    chosen = {"lower": None, "method": method}
    edges, means = np.arange(7)[::order], [6, 7, 9, 6, 7, 8]
    curve = make_histospline(edges, means, bc_type=((1, -500), (2, 900)), **chosen)
    assert_allclose([curve(edges[0]), curve(edges[-1], 1)], [-500, 900])
    curve = make_histospline(edges, means, bc_type="clamped", **chosen)
    assert_allclose(curve([0, 6]), 0, atol=1e-14)


def test_a_clamped_end_far_from_the_only_bound_is_not_taken_for_an_error():
    """The end value of 0 is repaired after the solve, as any other value is."""
    curve = make_histospline(
        range(5),
        [9, 8, 8, 9],
        method="adaptive",
        bc_type="clamped",
        lower=None,
        upper=10,
    )
    assert_allclose(curve([0, 1]), [7, 10])
