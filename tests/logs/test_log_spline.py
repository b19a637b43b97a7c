"""`MonotoneLogSpline`: its values, its calculus and its choice of axes."""

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import CLASSES, assert_same_bits, dense
from log_reference import LOGS, by_hand, decades, integral, score
from scipy.integrate import quad
from scipy.interpolate import PPoly

import scipy_monotone
from scipy_monotone import MonotoneLogSpline, interpolate_batch, set_workers

X = np.array([1, 2, 5, 10, 20, 50, 100.0])
INF, NAN = np.inf, np.nan


@pytest.mark.parametrize("log", ["xy", "auto"])
def test_a_power_law_comes_back(method, log):
    s = MonotoneLogSpline(X, 3 / X**2, log=log, method=method)
    q = np.array([0.1, 1.5, 7, 64, 300])
    assert s.log == "xy" and type(s.spline) is CLASSES[method]
    assert not isinstance(s, PPoly)
    for nu, truth in enumerate([3 / q**2, -6 / q**3, 18 / q**4]):
        assert_allclose(s(q, nu), truth, rtol=1e-12)
    assert_allclose(s.inverse(3 / q**2), q, rtol=1e-13)
    assert_allclose(s.solve(3 / 49), [7], rtol=1e-13)
    assert_allclose(s.integrate(q[:, None], q), 3 / q[:, None] - 3 / q, rtol=1e-12)
    assert_allclose(s.mean(q, 7), 3 / (7 * q), rtol=1e-12)
    assert_allclose(s.spline(np.log(q)), np.log(3 / q**2), rtol=1e-13)


@pytest.mark.parametrize("zero", ["", *LOGS])
@pytest.mark.parametrize("log", LOGS)
@pytest.mark.parametrize("extrapolate", ["linear", "constant", True, False])
def test_is_the_spline_between_the_maps(rng, method, log, zero, extrapolate):
    x, y = decades(rng, 9, zero)
    s = MonotoneLogSpline(x, y, 0, extrapolate, log=log, method=method)
    q = np.append(dense(x, 6)[:, 1:-1], [x[0] - x[1] / 20, x[-1] * 1.01])
    expected = by_hand(x, y, log, method, extrapolate)
    assert_allclose(s(q), expected(q), rtol=1e-11, atol=1e-15)
    q, h = q[:-2], 1e-5 * q[:-2]
    for nu in (1, 2):
        change = (s(q + h, nu - 1) - s(q - h, nu - 1)) / (2 * h)
        assert_allclose(s(q, nu), change, rtol=1e-5, atol=1e-7 * abs(change).max())


@pytest.mark.parametrize("log", LOGS)
def test_knots_are_exact_and_pieces_keep_their_range(rng, method, log):
    for draw in range(60):
        x, y = decades(rng, 8, ["", "xy"][draw % 2])
        y = rng.choice(y * 10.0 ** rng.integers(-100, 100), 8)
        y[5] = np.nextafter(y[4], INF) if y[4] else 0  # one logarithm for two values
        s = MonotoneLogSpline(x, y, 0, "constant", log=log, method=method)
        assert_array_equal(s(x), y)
        assert_array_equal([s(float(knot)) for knot in x], y)
        assert s(2 * x[-1]) == y[-1]
        near = np.nextafter(x[:-1], INF), np.nextafter(x[1:], -INF)
        v = s(np.column_stack([dense(x), *near])).T
        assert (np.minimum(y[:-1], y[1:]) <= v).all()
        assert (v <= np.maximum(y[:-1], y[1:])).all()


@pytest.mark.parametrize("zero", ["", "xy"])
@pytest.mark.parametrize("log", LOGS)
def test_inverse_and_solve(rng, log, zero):
    x, y = decades(rng, 9, zero)
    columns = np.c_[y, 7 * y[::-1]]  # with a zero, their shifts differ
    s = MonotoneLogSpline(x, columns, log=log, extrapolate=False)
    for k, column in enumerate(columns.T):
        assert_array_equal(s.inverse(column)[:, k], x)
        assert_array_equal(s.solve(column[3])[k], [x[3]])
        q = dense(x, 5)[:, 1:-1].ravel()
        assert_allclose(s.inverse(s(q)[:, k])[:, k], q, rtol=1e-9)
        assert_allclose(s.solve(s(q[4])[k])[k], [q[4]], rtol=1e-9)
    assert np.isnan(s.inverse([-1e9, 1e9, NAN])).all()
    assert s.solve(-1e9)[0].size == 0


def test_a_turn_is_named_in_the_users_units():
    with pytest.raises(ValueError, match=r"turns at x = 5\.0 "):
        MonotoneLogSpline(X[:5], [1, 2, 9, 3, 1]).inverse(2)


@pytest.mark.parametrize("zero", ["", "xy"])
@pytest.mark.parametrize("log", LOGS)
@pytest.mark.parametrize("extrapolate", ["linear", "constant", True])
def test_integrals_match_quadrature(rng, log, zero, extrapolate):
    x, y = decades(rng, 7, zero)
    y = rng.permutation(y) ** 4
    s = MonotoneLogSpline(x, y, 0, extrapolate, log=log)
    limits = np.sort(rng.choice(dense(x, 4).ravel(), (4, 2), replace=False))
    limits = [*limits[limits[:, 0] < limits[:, 1]], (x[0] / 1.1, x[-1] * 1.02)]
    a, b = np.transpose(limits)
    expected = [integral(s, x, *pair) for pair in limits]
    assert_allclose(s.integrate(a, b), expected, rtol=1e-10)
    assert_array_equal(s.integrate(b, a), -s.integrate(a, b))


def test_integrals_keep_their_digits_over_short_stretches_and_many_decades():
    x = np.logspace(-100, 100, 5)
    s = MonotoneLogSpline(x, x**-2.0)
    a = np.array([1e-100, 3.0, 1e90, 1e120])
    for b in (a * (1 + 1e-13), a * 1e60):
        assert_allclose(s.integrate(a, b), (b - a) / a / b, rtol=1e-11)
    assert_allclose(
        MonotoneLogSpline(x, 1 / x).integrate(1e-300, 1e300), 600 * np.log(10)
    )


@pytest.mark.parametrize(
    ("y", "log", "a", "b", "expected"),
    [
        (3 / X**2, "xy", 2, INF, 1.5),
        (3 / X**2, "xy", 0, 1, INF),
        (1 / X, "xy", 1, INF, INF),
        (X**2, "xy", 0, 3, 9),
        (X**2, "xy", -1, 3, NAN),
        (np.exp(-X / 9), "y", 0, INF, 9),
        (np.exp(X / 9), "y", -INF, 0, 9),
        (np.exp(-X / 9), "y", 0, 1e300, 9),
        (np.exp(X / 9), "y", 0, 1e300, INF),
        (np.exp(X / 9), "y", -1e12, 0, 9),
        (np.exp(X / 9), "y", -1e300, 0, 9),
        (np.log(X), "x", 0, 1, -1),
        (-np.log(X), "x", 1, INF, -INF),
        (0 * X, "xy", 0, INF, 0),
    ],
)
def test_improper_integrals(y, log, a, b, expected):
    assert_allclose(
        MonotoneLogSpline(X, y, log=log).integrate(a, b),
        expected,
        1e-11,
        may_be_nan=True,
    )


def test_a_plateau_has_its_own_mean():
    s = MonotoneLogSpline(X, [0, 0, 0.3, 7.1, 7.1, 7.1, 7.1])
    assert s.mean(1, 2) == 0 and s.mean(3, 3) == s(3)
    means = s.mean(10, np.linspace(11, 100, 200))
    assert means.max() <= 7.1 and means.min() > 7.1 - 1e-13


def test_outside_the_domain_is_nan():
    s = MonotoneLogSpline(X, X**2)
    for nu in range(3):
        assert np.isnan(s([-1, -1e-300, -INF, NAN], nu)).all() and np.isnan(s(-1.0, nu))
    assert s(1e300) == s(INF) == INF
    assert_allclose(s([1e-170, 1e160], 2), 2, rtol=1e-11)
    closed = MonotoneLogSpline(X * 1e50, X, extrapolate=False)
    assert np.isnan(closed(np.nextafter(closed.x[[0, -1]], [0, INF]))).all()


def test_a_periodic_curve_of_positive_values():
    x = np.arange(13.0)
    y = np.exp(5 * np.sin(np.pi * (x % 12) / 6))
    s = MonotoneLogSpline(x, y, log="auto", bc_type="periodic")
    assert s.log == "y"
    assert_array_equal(s(x + 24), y)
    assert_allclose(s.integrate(-0.5, 35.5), 3 * integral(s, x, 0, 12), rtol=1e-11)
    straight = MonotoneLogSpline(x, y, 0, "linear", log="y", bc_type="periodic")
    assert straight(24) > y.max()
    with pytest.raises(ValueError, match="but they are 1e-18 and 1e-16"):
        MonotoneLogSpline([1, 2, 3], [1e-18, 2, 1e-16], log="y", bc_type="periodic")


def test_auto_takes_the_axes_with_the_least_misses(rng):
    chosen = set()
    for draw in range(60):
        x = decades(rng, rng.integers(7, 14), ["", "x"][draw % 2])[0]
        z = x / x[-1]
        shapes = [1 + z + z**3, np.log(x + x[1]) + 9, np.exp(9 * z), x**0.4 + x**2]
        y = shapes[draw // 2 % 4] * rng.uniform(0.99999, 1.00001, x.size)
        s = MonotoneLogSpline(x, y, log="auto")
        assert s.log == min(["", *LOGS], key=lambda log: score(x, y, log))
        assert_allclose(s(x[1:] * 0.9), by_hand(x, y, s.log)(x[1:] * 0.9), rtol=1e-10)
        chosen.add(s.log)
    assert chosen == {"", *LOGS}


@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [
        (X[:6], X[:6] ** 5, ""),
        (X - 3, np.exp(X / 9), "y"),
        (X, np.log(X) - 1, "x"),
        (X, 0 * X, ""),
        (X, np.c_[X**-2, X**0.5], "xy"),
        (X, np.c_[np.log(X), np.log(X) - 1], "x"),
        (X**75, X**-70, "xy"),  # plain axes overflow
    ],
)
def test_auto_takes_only_what_the_data_allows(x, y, expected):
    assert MonotoneLogSpline(x, y, log="auto").log == expected


@pytest.mark.parametrize("log", LOGS)
@pytest.mark.parametrize("nu", [0, 1, 2])
def test_one_curve_has_the_same_bits_everywhere(uncompiled, rng, log, nu):
    x, y = decades(rng, 9, "xy")
    q = np.append(rng.uniform(-0.1, 1.1, 30) ** 3 * x[-1], x)
    alone = MonotoneLogSpline(x, y, log=log)
    expected, table = alone(q, nu), np.outer(y, np.arange(1, 11))
    assert_same_bits(np.array([alone(float(each), nu) for each in q]), expected)
    assert_same_bits(MonotoneLogSpline(x, table, log=log)(q, nu)[:, 0], expected)
    for package in (scipy_monotone, uncompiled):
        rows = package.interpolate_batch(
            [x, 2 * x],
            table.T[:2],
            q,
            der=nu,
            log=log,
            method="adaptive",
            extrapolate="linear",
        )
        assert_same_bits(rows[0], expected)


def test_uncompiled_gives_the_same_answers(uncompiled):
    ours, plain = (
        package.MonotoneLogSpline(X, X**3 + 1)
        for package in (scipy_monotone, uncompiled)
    )
    q = np.array([0, 1e-300, 0.5, 3, 1e3, INF])
    for ask in (
        lambda s: s.integrate(q, 7),
        lambda s: s.inverse(q),
        lambda s: s.solve(50),
        lambda s: [s(each, nu) for each in [*q.tolist(), 1e300] for nu in range(3)],
    ):
        assert_array_equal(ask(plain), ask(ours))


def test_many_columns_and_threads(rng, started):
    x, y = decades(rng, 12, "y")
    table = np.outer(rng.uniform(1, 9, 20_000), y)
    q = dense(x, 3).ravel()
    expected = interpolate_batch(x, table, q, log="xy", method="adaptive")
    for workers in (1, 2):
        with set_workers(workers):
            assert_same_bits(MonotoneLogSpline(x, table, axis=1)(q), expected)
        assert bool(started) == (workers > 1)


@pytest.mark.parametrize("stop", [1e4, 1e120, 1e300, np.inf])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_cubic_tail_that_dies_away_is_integrated_to_any_limit(stop, sign):
    x = sign * np.array([1, 2, 5, 10, 20])
    s = MonotoneLogSpline(x, [1, 2, 3, 4, 5], log="y", extrapolate=True)
    area = quad(s, sign, sign * 300, points=x, epsabs=0, epsrel=1e-12)[0]
    assert_allclose(s.integrate(sign, sign * stop), area, rtol=1e-10)
    assert_allclose(abs(area), 136.0898, rtol=1e-6)


@pytest.mark.parametrize(
    ("y", "limits", "area"),
    [
        (lambda x: x**-2, (1, np.inf), 1),
        (lambda x: x**2, (0, 3), 9),
        (lambda x: np.exp(-(np.log(x) ** 2)), (0, np.inf), np.sqrt(np.pi) * np.e**0.25),
        (lambda x: x**2, (1, np.inf), np.inf),
        (lambda x: x**-1.001, (1, np.inf), np.nan),
    ],
)
def test_cubic_tails_to_the_ends_of_a_logarithmic_axis(y, limits, area):
    x = 2.0 ** np.arange(-3, 4)
    s = MonotoneLogSpline(x, y(x), extrapolate=True, method="order", extrema="free")
    assert_allclose(s.integrate(*limits), area, rtol=1e-9, may_be_nan=True)


@pytest.mark.parametrize("step", [2e-103, 2.2e-103, 3e-103, 1e-100])
def test_knots_that_are_very_close_are_integrated(step):
    x, y = np.arange(5.0), [1, 2, 5, 6, 20]
    s, scaled = (MonotoneLogSpline(x * unit, y, log="y") for unit in (1, step))
    assert_allclose(scaled.integrate(0, 4 * step) / step, s.integrate(0, 4))
