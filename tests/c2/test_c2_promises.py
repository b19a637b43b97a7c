"""What `MonotoneC2Spline` promises for any data."""

import numpy as np
import pytest
from c2_reference import assert_promises_kept
from comparisons import assert_allclose, assert_array_equal
from helpers import SHAPES, assert_same_bits, dense, knots, peak_memory, tables, values
from hypothesis import given
from hypothesis import strategies as st

from scipy_monotone import MonotoneC2Spline, set_workers
from scipy_monotone._kernels.c2 import least_squares, solver

ENDS = [None, "clamped", "natural", "secant", "periodic", "rest"]


@given(tables(), st.sampled_from(ENDS))
def test_awkward_tables(table, bc_type):
    x, y = table
    periodic = bc_type == "periodic"
    y[-1] = y[0] if periodic else y[-1]
    assert_promises_kept(MonotoneC2Spline(x, y, bc_type=bc_type), x, y, periodic)


@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize("n", [2, 3, 4, 70, 300])
def test_every_shape_and_length(rng, kind, n):
    x, y = knots(rng, n), values(rng, kind, n)
    assert_promises_kept(MonotoneC2Spline(x, y), x, y)


def test_widths_and_steps_that_differ_by_many_orders(rng):
    for _ in range(40):
        x = np.sort(10 ** rng.uniform(-30, 30, 12))
        y = rng.choice([-1, 1]) * np.sort(10 ** rng.uniform(-60, 60, 12))
        y = rng.permutation(y) if rng.random() < 0.5 else y[:: rng.choice([-1, 1])]
        assert_promises_kept(MonotoneC2Spline(x, y), x, y)


def test_knots_whose_thirds_round_to_unequal_widths(rng):
    x = 2.0**52 + rng.integers(3, 9, 30).cumsum()
    y = values(rng, "steep", 30)
    assert_promises_kept(MonotoneC2Spline(x, y), x, y)


@pytest.mark.parametrize("bc_type", [*ENDS, ((2, 0.1), (1, 0.01))])
@pytest.mark.parametrize("noise", [1.0, 1e3, 1e9])
def test_the_shape_does_not_depend_on_the_solver(rng, monkeypatch, bc_type, noise):
    calls = []

    def nonsense(widths, band, rhs, **options):
        calls.append(None)
        return noise * rng.normal(size=rhs.size)

    monkeypatch.setattr(least_squares, "solve_banded", nonsense)
    monkeypatch.setattr(solver, "_MOST_PASSES", 1)
    for n in (3, 4, 5, 5, 5, 20):
        x, y = knots(rng, n), np.append(0, rng.choice([-1, 1, 1], n - 1)).cumsum()
        y[-2:] = y[-3] + np.array([1, 2])
        y[-1] = y[0] if bc_type == "periodic" else y[-1]
        known = np.where(rng.random(n) < 0.5, 3 * rng.normal(size=n), np.nan)
        known[[0, -1]] = np.nan
        for dydx in None, known:
            s = MonotoneC2Spline(x, y, bc_type=bc_type, dydx=dydx)
            assert_promises_kept(s, x, y, bc_type == "periodic")
    assert calls


@pytest.mark.parametrize("kind", SHAPES)
def test_units_offsets_and_mirrors_give_the_same_curve(rng, kind):
    x, y = knots(rng, 40), values(rng, kind, 40)
    q = dense(x, 5)
    expected = MonotoneC2Spline(x, y)(q)
    for a, b, c, d in [(1e-9, 0, 1e12, 0), (60, 1e3, 1.8, 32), (-1, 0, -1, 0)]:
        found = (MonotoneC2Spline(a * x + b, c * y + d)(a * q + b) - d) / c
        assert_allclose(found, expected, rtol=0, atol=1e-13 * np.ptp(y))


def test_the_penalties_do_not_magnify_rounding(rng):
    x, y = knots(rng, 10), values(rng, "steep", 100, 10).T
    q = dense(x, 5)
    apart = MonotoneC2Spline(-x, y)(-q) - MonotoneC2Spline(x, y)(q)
    assert (abs(apart) < 1e-13 * y[-1]).all()


@pytest.mark.parametrize("x0, y0", [(0.0, 273.15), (2_460_000.5, 0.0), (0.3, 1e6)])
def test_rounding_on_a_straight_run_does_not_choose_a_bend(x0, y0):
    x = np.arange(14.0)
    y = x + np.maximum(x - 8, 0) ** 2 - np.maximum(2 - x, 0) ** 2
    q = dense(x, 5)
    found = (MonotoneC2Spline(x0 + x / 10, y0 + y / 7)(x0 + q / 10) - y0) * 7
    assert_allclose(found, MonotoneC2Spline(x, y)(q), rtol=0, atol=1e-6)


def test_columns_are_fitted_alone_on_any_number_of_threads(rng, started):
    x, y = knots(rng, 50), values(rng, "stepped", 4200, 50)
    s = MonotoneC2Spline(x, y, axis=1)
    for column in (0, 1, 200, 4199):
        alone = MonotoneC2Spline(x, y[column])
        assert_same_bits(s.c[..., column], alone.c)
    with set_workers(2):
        assert_array_equal(MonotoneC2Spline(x, y, axis=1).c, s.c)
    assert started


@pytest.mark.parametrize("bc_type", ENDS)
def test_uncompiled_kernels_give_the_same_bits(uncompiled, rng, bc_type):
    x, y = knots(rng, 40), values(rng, "steep", 2, 40).T
    y[-1] = y[0]
    options = {"bc_type": bc_type, "dydx": np.full(y.shape, np.nan)}
    options["dydx"][10:14] = 0.5
    if bc_type != "periodic":
        x[[1, 7, 39]], options["ties"] = x[[0, 6, 38]], "jump"
    plain = uncompiled.MonotoneC2Spline(x, y, **options)
    assert_same_bits(plain.c, MonotoneC2Spline(x, y, **options).c)


@pytest.mark.parametrize("bc_type", [None, "periodic"])
def test_work_and_memory_are_linear(rng, monkeypatch, bc_type):
    sizes, solve = [], least_squares.solve_banded

    def counted(widths, band, rhs, **options):
        sizes.append(rhs.size)
        return solve(widths, band, rhs, **options)

    monkeypatch.setattr(least_squares, "solve_banded", counted)
    n = 20_000
    x, y = knots(rng, n), values(rng, "steep", n)
    y[-1] = y[0]
    peak, _ = peak_memory(lambda: MonotoneC2Spline(x, y, bc_type=bc_type))
    assert 1 < len(sizes) < 60 and sum(sizes) < 12 * 2 * n
    assert peak < 500 * n


def test_ctrl_c_is_looked_for_at_every_pass(rng, monkeypatch):
    calls = []

    def interrupt_the_third_pass():
        calls.append(None)
        if len(calls) == 3:
            raise KeyboardInterrupt

    monkeypatch.setattr(solver, "checkpoint", interrupt_the_third_pass)
    with pytest.raises(KeyboardInterrupt):
        MonotoneC2Spline(knots(rng, 500), values(rng, "steep", 500))
