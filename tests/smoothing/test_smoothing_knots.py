"""The knots of `make_monotone_smoothing_spline`, chosen or given."""

import numpy as np
import pandas as pd
import pytest
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from helpers import peak_memory
from scipy.interpolate import make_lsq_spline
from scipy.signal import lfilter
from scipy.special import expit
from smoothing_reference import knee

from scipy_monotone import make_monotone_smoothing_spline as fit

S = np.linspace(0, 1, 3000)


@pytest.mark.parametrize(("seed", "noise"), [(0, 1e-3), (1, 1e-3), (2, 1e-3), (0, 0)])
def test_a_knee_gets_knots(seed, noise):
    rng = np.random.default_rng(seed)
    y = knee(S) + rng.normal(0, noise, S.size)
    curve = fit(S, y)
    assert abs(curve(S) - knee(S)).max() < 0.005
    added = np.setdiff1d(curve.x, fit(S, y, knots=40).x)
    assert added.size == curve.x.size - 40 and (abs(added - 0.5) > 0.4).all()


def test_added_knots_depend_on_the_data_alone(rng):
    y, order = knee(S) + rng.normal(0, 0.001, S.size), rng.permutation(S.size)
    curve = fit(S, y)
    assert curve.x.size > 40
    assert_allclose(fit(S, y, lam=curve.lam).c, curve.c)
    assert_array_equal(fit(S, y, lam=1, lower=2.6).x, curve.x)
    far = fit(1.7e9 + 3600 * S[order], -1e3 * y[order], np.full(S.size, 1e-7))
    assert_allclose(far(1.7e9 + 3600 * S) / -1e3, curve(S), atol=1e-6)


def test_a_knee_among_ties_weights_and_a_glitch(rng):
    x = np.repeat(S[::3], 3)
    sigma = rng.choice([0.001, 0.003], x.size)
    y = knee(x) + rng.normal(0, sigma) - 0.02 * (abs(x - 0.5) < 0.004)
    assert abs(fit(x, y, sigma**-2)(x) - knee(x)).max() < 0.01


@pytest.mark.parametrize("place", [1 / 3, 0.503], ids=["on a knot", "in a piece"])
def test_a_step_gets_knots(rng, place):
    curve, away = fit(S, rng.normal(place < S, 0.01)), S[abs(S - place) > 0.005]
    assert_allclose(curve(away), away > place, atol=0.02)


def test_there_are_at_most_120_knots():
    assert 100 < fit(S, np.floor(17 * S)).x.size <= 120


SERVED = {
    "even noise": lambda x, rng: (x, np.tanh(8 * x - 4) + rng.normal(0, 0.1, x.size)),
    "no noise": lambda x, rng: (x, np.tanh(8 * x - 4)),
    "growing noise": lambda x, rng: (x, rng.normal(x, 0.003 * np.exp(5 * x))),
    "a loud end": lambda x, rng: (x, rng.normal(x, np.where(x > 0.9, 0.3, 0.003))),
    "outliers": lambda x, rng: (x, x + 0.05 * rng.standard_t(3, x.size)),
    "outcomes": lambda x, rng: (x, rng.random(x.size) < expit(30 * x - 15)),
    "counts": lambda x, rng: (x, rng.poisson(5 * x**3)),
    "ties": lambda x, rng: (x.round(3), rng.normal(x.round(3), 0.05)),
    "weights": lambda x, rng: (x, rng.normal(x, 0.05), rng.lognormal(0, 2, x.size)),
    "a wiggle": lambda x, rng: (x, rng.normal(x + np.sin(150 * x), 0.05)),
    "correlated noise": lambda x, rng: (
        x,
        x + lfilter([0.02], [1, -0.9], rng.normal(size=x.size)),
    ),
}


@pytest.mark.parametrize("n", [30, 300, 3000])
@pytest.mark.parametrize("draw", SERVED.values(), ids=SERVED)
def test_data_that_40_knots_serve_gets_no_more(rng, draw, n):
    assert fit(*draw(np.sort(rng.random(n)), rng), increasing=True).x.size <= 40


def test_memory_is_linear_while_knots_are_added():
    x = np.linspace(0, 1, 200_000)
    y = knee(x)
    peak, curve = peak_memory(lambda: fit(x, y))
    assert curve.x.size > 40 and peak < 120 * x.size


@pytest.mark.parametrize("count", [2, 3, np.int8(7), 60])
def test_a_count_gives_quantiles(count):
    x = S**2
    assert_allclose(fit(x, S, knots=count).x, np.quantile(x, np.linspace(0, 1, count)))


def test_given_places_give_scipys_least_squares_spline(rng):
    y = np.exp(S) + rng.normal(0, 0.01, S.size)
    curve = fit(S, y, lam=0, knots=[0.7, 0.2, 0.7])
    assert_array_equal(curve.x, [0, 0.2, 0.7, 1])
    expected = make_lsq_spline(S, y, np.pad(curve.x, 3, "edge"))
    assert_allclose(curve(S), expected(S), atol=1e-7)
    assert_array_equal(fit(S, y, knots=[]).x, [0, 1])


def test_places_beyond_the_data_widen_the_curve():
    curve = fit(S, 2 * S, knots=[-2, -1, 0.5, 3], extrapolate=False)
    assert_allclose(curve([-2, 0.3, 3]), [-4, 0.6, 6], rtol=1e-6)


def test_places_as_times_and_quantities():
    days = pd.date_range("2024-01-01", periods=50)
    y, places = np.arange(50.0) ** 2, np.array(["2024-02"], "M8[M]")
    curve = fit(days, y, knots=places)
    assert_array_equal(curve.to_times(curve.x), days[[0, 31, 49]])
    assert_allclose(fit(S * units.m, S, knots=[30] * units.cm).x, [0, 0.3, 1])
