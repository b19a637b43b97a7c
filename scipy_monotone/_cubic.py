"""Where a cubic turns, and where it takes a value, for many cubics at once.

A cubic is given on the unit interval and without its constant: its rise from
``u = 0`` is ``((A u + B) u + C) u``, and `shape` holds ``A, B, C`` along axis 0.
"""

import numpy as np

from ._arrays import EPS, Each, Floats

_NEWTON_STEPS = 3
#: From this step on, every other one is a bisection. 64 of those end any search.
_PATIENCE = 8


def unit_shape(c: Floats, h: Each) -> Floats:
    """The shape of the cubics with coefficients `c` on pieces of width `h`."""
    return np.array([c[0] * h * h * h, c[1] * h * h, c[2] * h])


def rise(shape: Floats, u: Each) -> Floats:
    return ((shape[0] * u + shape[1]) * u + shape[2]) * u


def monotone_parts(
    shape: Floats, start: Floats, stop: Floats, tolerance: Each
) -> tuple[Floats, Floats]:
    """Four points ``u`` from 0 to 1, and their values, with no turn between them.

    The values at 0 and 1 are `start` and `stop`. A turn that changes the value by no
    more than `tolerance` is ignored, and its point coincides with an end.
    """
    a, b, c = shape / np.abs(shape).max(axis=0)
    q = -(b + np.copysign(np.sqrt(b * b - 3 * a * c), b))
    turns = np.fmin(np.fmax([q / (3 * a), c / q], 0.0), 1.0)  # 0 if not real
    early, late = turns.min(axis=0), turns.max(axis=0)
    first, second = start + rise(shape, early), start + rise(shape, late)
    slight = np.abs(first - second) <= tolerance
    no_first = slight | (np.abs(first - start) <= tolerance)
    no_second = slight | (np.abs(second - stop) <= tolerance)
    u, values = np.empty((2, 4, *start.shape))
    u[0], u[3], values[0], values[3] = 0.0, 1.0, start, stop
    u[1], values[1] = np.where(no_first, 0.0, early), np.where(no_first, start, first)
    u[2], values[2] = np.where(no_second, 1.0, late), np.where(no_second, stop, second)
    return u, values


def solve_rising(shape: Floats, target: Floats, low: Floats, high: Floats) -> Floats:
    """The ``u`` from `low` to `high` at which a cubic that rises there is `target`.

    The answer's residual is one rounding of the terms, however small they are.
    """
    size = np.abs(shape).max(axis=0)
    shape, target = shape / size, target / size
    below, above = rise(shape, low), rise(shape, high)
    u = low + (high - low) * ((target - below) / (above - below))
    a3, b2, c = 3 * shape[0], 2 * shape[1], shape[2]
    for _ in range(_NEWTON_STEPS):  # unguarded, because most are nearly done by these
        u = np.fmin(np.fmax(u, low), high)
        u -= (rise(shape, u) - target) / ((a3 * u + b2) * u + c)
    u = np.fmin(np.fmax(u, low), high)

    root, active = u, np.arange(u.size)
    for step in range(_PATIENCE + 2 * 64):
        miss = rise(shape, u) - target
        low, high = np.where(miss < 0, u, low), np.where(miss > 0, u, high)
        # Halving the bits, and not the width, finds a root of any magnitude.
        gap = high.view(np.int64) - low.view(np.int64)
        going = (np.abs(miss) > EPS * rise(np.abs(shape), u)) & (gap > 1)
        left = going.nonzero()[0]
        if not left.size:
            break
        active, shape, target = active[left], shape[:, left], target[left]
        u, miss, low, high = u[left], miss[left], low[left], high[left]
        middle = (low.view(np.int64) + gap[left] // 2).view(np.float64)
        u = middle if step >= _PATIENCE and step % 2 else _next_guess(shape, u, miss)
        u = np.where((low < u) & (u < high), u, middle)
        root[active] = u
    return root


def _next_guess(shape: Floats, u: Floats, miss: Floats) -> Floats:
    """The osculating parabola's root. Unlike Newton's, it is good at a zero slope."""
    a, b, c = shape
    slope, bend = (3 * a * u + 2 * b) * u + c, 3 * a * u + b
    return u - 2 * miss / (slope + np.sqrt(np.fmax(slope**2 - 4 * bend * miss, 0.0)))
