"""The C2 spline's problem in B-splines, for a general solver; and its promises."""

import numpy as np
from comparisons import assert_array_equal
from helpers import EPS, dense
from scipy.interpolate import BSpline
from scipy.linalg import null_space
from scipy.optimize import nnls

REST = [(1, 0), (2, 0)]


def general_solution(x, y, periodic=False, conditions=(), convex=True):
    """The smoothest spline on the thirds, by SciPy's non-negative least squares.

    It needs four points. Each of the `conditions` is ``(knot, order, value)``.
    """
    h, m, count = np.diff(x), np.diff(y) / np.diff(x), len(x) - 1
    cuts = np.interp(np.arange(3 * count + 1) / 3, np.arange(count + 1), x)
    t = np.pad(cuts, 3, "edge")
    basis = BSpline(t, np.eye(cuts.size + 2), 3)

    equations = [*zip(basis(x), y)]
    equations += [(basis(x[at], nu), value) for at, nu, value in conditions]
    if periodic:
        equations += [(basis(x[0], nu) - basis(x[-1], nu), 0) for nu in (1, 2)]
        turn = np.pad(m - np.roll(m, 1), (1, 2), "wrap")
        wide_x = np.r_[x[0] - h[-1], x, x[-1] + h[0]]
        wide_y = np.r_[y[-2], y, y[1]]
    else:
        turn = np.pad(np.diff(m), 2, "edge")
    roughness = abs(turn[1:-2]) + abs(turn[2:-1]) + 0.1 * abs(m)
    apart = abs(np.subtract.outer(range(count), range(count)))
    apart = np.minimum(apart, count - apart) if periodic else apart
    floored = (roughness * 1e-3**apart).max(axis=1)
    weight = h.mean() / h / (floored / roughness.max()) ** 2

    cost, targets, constraints, limits = [], [], [], []
    for i in range(count):
        if periodic:
            four = wide_x[i : i + 4], wide_y[i : i + 4]
        else:
            start = np.clip(i - 1, 0, count - 3)
            four = x[start : start + 4], y[start : start + 4]
        jerk = 6 * np.polyfit(four[0] - x[i], four[1], 3)[0] * h[i] ** 2 / 3
        own, root = cuts[3 * i : 3 * i + 4], np.sqrt(weight[i])
        cost += [*root * basis(own[:-1] + h[i] / 6, 3) * h[i] ** 2 / 3]
        targets += [root * np.clip(jerk, -roughness[i] / 2, roughness[i] / 2)] * 3
        # A parabola's middle coefficient is where the tangents at its two ends meet.
        inner = basis(own[:-1], 1) + basis(own[:-1], 2) * h[i] / 6
        inner[1] -= 1e-3 * (basis(own[3]) - basis(own[0])) / h[i]
        controls = [*inner, *basis(own[[0, 3]], 1)]
        constraints += [np.sign(m[i]) * 1e5 * root * row for row in controls]
        limits += [0] * 5
        low, high = min(*turn[i : i + 4], 0), max(*turn[i : i + 4], 0)
        extra = 0
        for at, nu, value in conditions:
            if at in (i, i + 1):
                lag = (m[i] - value) * (1 if at == i else -1)
                bend = lag if nu == 1 else value * h[i]
                extra += abs(bend - np.clip(bend, 2 * nu * low, 2 * nu * high))
        for sign, limit in [(1, low - extra), (-1, high + extra)] * convex:
            constraints += [*sign * 100 * root * h[i] * basis(own, 2)]
            limits += [sign * 100 * root * 10 * limit] * 4

    rows, values = map(np.array, zip(*equations))
    particular, free = np.linalg.lstsq(rows, values, rcond=None)[0], null_space(rows)
    stacked = np.array(cost + constraints)
    matrix = stacked @ free
    wanted = np.r_[targets, limits] - stacked @ particular
    # Each constraint aims at a slack variable that may not be negative. Those are found
    # first, from the part of the residual that the spline cannot remove.
    slack, residual = np.eye(len(stacked))[:, len(cost) :], null_space(matrix.T).T
    amounts = nnls(residual @ slack, -residual @ wanted, maxiter=10_000)[0]
    best = np.linalg.lstsq(matrix, wanted + slack @ amounts, rcond=None)[0]
    return BSpline(t, particular + free @ best, 3)


def at_both_ends(s, nu):
    """Derivative `nu` at each end of each piece, and the size of its terms."""
    c, h = s.derivative(nu).c, np.diff(s.x)
    terms = c * h ** np.arange(len(c))[::-1, None]
    return c[-1], terms.sum(axis=0), abs(terms).sum(axis=0)


def assert_promises_kept(s, x, y, periodic=False):
    """Exact knots, the range, monotone pieces, and two continuous derivatives."""
    assert_array_equal(s.x[::3], x)
    assert_array_equal(s(x), y)
    v = s(np.column_stack([dense(s.x, 7), np.nextafter(s.x[1:], -np.inf)]))
    v = v.reshape(len(x) - 1, -1).T
    assert (np.minimum(y[:-1], y[1:]) <= v).all()
    assert (v <= np.maximum(y[:-1], y[1:])).all()

    rise, h = np.repeat(np.diff(y), 3), np.diff(s.x)
    a, b, c = s.c[0] * h**3, s.c[1] * h**2, s.c[2] * h
    vertex = np.clip(np.divide(-b, 3 * a, out=np.zeros(a.size), where=a != 0), 0, 1)
    for u in (0, vertex, 1):
        slope = (3 * a * u + 2 * b) * u + c
        assert (slope * np.sign(rise) >= -100 * EPS * abs(rise)).all()
    assert not s.c[:3, rise == 0].any()

    for nu in range(3):
        start, stop, size = at_both_ends(s, nu)
        if nu == 2:  # a Hermite cubic gets it from its slopes, on each side of a knot
            slopes = at_both_ends(s, 1)[2] / h
            size = size + slopes + np.roll(slopes, -1)
        size = np.repeat(size.reshape(-1, 3).max(axis=1), 3)
        joined = abs(stop - np.roll(start, -1)) <= 100 * EPS * size
        assert joined[:-1].all()
        assert joined[-1] or not periodic


def wrong_bend(s, sign=1):
    """The worst second derivative of the wrong sign, as a share of the largest."""
    bends = sign * s(s.x, 2)
    return max(-bends.min(), 0) / abs(bends).max()
