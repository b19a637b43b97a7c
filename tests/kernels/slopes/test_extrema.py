"""``extrema="free"``."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import (
    LIMITERS,
    REGIONS,
    assert_shape_kept,
    dense,
    knots,
    non_monotone_pieces,
    options,
    suited,
    tables,
)
from hypothesis import given
from scipy.interpolate import CubicSpline


def worst_error(cls, rng, n, **chosen):
    errors = []
    for _ in range(6):
        x = (np.arange(n) + rng.uniform(-0.3, 0.3, n)) / (n - 1)
        phases, q = rng.uniform(0, 2 * np.pi, 100), dense(x, 7)
        s = cls(x, np.sin(6 * x[:, None] + phases), **chosen)
        errors.append(abs(s(q) - np.sin(6 * q[..., None] + phases)).max())
    return max(errors)


@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("limiter", LIMITERS[::3])
def test_fourth_order_through_peaks(cls, rng, limiter, region):
    sizes = np.array([33, 65, 129, 257])
    chosen = suited(cls, {"extrema": "free", "limiter": limiter, "region": region})
    errors = [worst_error(cls, rng, n, **chosen) for n in sizes]
    assert -np.polyfit(np.log(sizes - 1), np.log(errors), 1)[0] >= 3.7


@pytest.mark.parametrize("bc_type", ["not-a-knot", "periodic"])
def test_resolved_wave_is_the_plain_spline(cls, rng, bc_type):
    x = knots(rng, 40)
    for phase in np.linspace(0, np.pi, 30):
        y = np.sin(2 * np.pi * (x - x[0]) / (x[-1] - x[0]) + phase)
        y[-1] = y[0]
        s = cls(x, y, extrema="free", bc_type=bc_type)
        assert_allclose(s.c, CubicSpline(x, y, bc_type=bc_type).c, atol=1e-13)


@given(tables(monotone=True), options)
def test_monotone_data_is_unaffected(cls, table, chosen):
    chosen = suited(cls, chosen)
    assert_array_equal(cls(*table, extrema="free", **chosen).c, cls(*table, **chosen).c)


@pytest.mark.parametrize(
    "y",
    [
        [0, 0, 0, 0, 9, 0, 0, 0, 0],
        [0, 0, 0, 5, 5, 5, 0, 0, 0],
        [0, 0.1, 0.2, 0.3, 9, 0.3, 0.2, 0.1, 0],
        [0, 0, 0, 5, 5, 0, 0, 0, 0],
        [0, 1, 2, 3, 4, 3, 2, 1, 0],
        [0, 1, 0, 1, 0, 1, 0, 1, 0],
    ],
)
def test_spikes_steps_and_plateaus_do_not_overshoot(cls, rng, y):
    for x in (np.arange(9.0), knots(rng, 9)):
        assert_shape_kept(cls(x, y, extrema="free"), x, np.array(y))


@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("limiter", LIMITERS)
def test_overshoot_is_beside_an_extremum_and_bounded(cls, rng, limiter, region):
    seen = 0
    for _ in range(40):
        x = np.exp(0.7 * rng.normal(size=25)).cumsum()
        y = np.sin(x / rng.uniform(1, 4)) + 0.02 * rng.normal(size=25)
        s = cls(
            x, y, extrema="free", **suited(cls, {"limiter": limiter, "region": region})
        )
        h = np.diff(x)
        m = np.diff(y) / h
        turns = np.r_[True, m[:-1] * m[1:] <= 0, True]
        bend = np.pad(abs(np.diff(m)) / (h[:-1] + h[1:]), 1, "edge") * turns
        bound = np.maximum(bend[:-1], bend[1:]) * h**2 / 2
        loose = non_monotone_pieces(s, y)
        assert (bound[loose] > 0).all()
        v = s(dense(x, 101)).T
        beyond = np.maximum(
            v - np.maximum(y[:-1], y[1:]), np.minimum(y[:-1], y[1:]) - v
        )
        assert (beyond <= bound + 1e-14).all()
        seen += loose.size
    assert seen > 20


def test_peak_is_not_cut_off_and_has_two_roots(cls):
    x = np.arange(-3.5, 4)
    s = cls(x, -(x**2), extrema="free", extrapolate=False)
    for q in (0.0, [0.0], np.zeros(3000)):
        assert_allclose(s(q), 0, atol=1e-14)
    assert_allclose(s.solve(-0.04), [-0.2, 0.2])
    assert_array_equal(s.solve(-0.25), [-0.5, 0.5])


def test_pinned_peak_stays_at_its_knot(cls):
    x = np.arange(-3.3, 4)
    assert_shape_kept(cls(x, -(x**2), extrema="free", pin=[3]), x, -(x**2))
    assert cls(x, -(x**2), extrema="free")(0) > -(x[3] ** 2)


@pytest.mark.parametrize("step", [1, -1])
def test_two_equal_values_at_an_end_stay_flat(cls, step):
    s = cls(np.arange(6)[::step], [0, 0, 1, 3, 6, 5], extrema="free")
    assert not s(np.linspace(0, 1, 50) if step > 0 else np.linspace(4, 5, 50)).any()
