"""The equations for the spline's slopes at a curve's pending knots."""

from __future__ import annotations

import math

from .curves import Curves
from .ends import Ends
from .tridiagonal import Tridiagonal


def write(curves: Curves, ends: Ends, system: Tridiagonal) -> None:
    """Write a row for each pending knot. The other knots keep their slopes."""
    first, last = curves.first, curves.last
    stop = first + curves.pending_counts[curves.curve]
    has_first, has_last = (
        curves.pending[first] == first,
        curves.pending[stop - 1] == last,
    )
    for row in range(first + has_first, stop - has_last):
        knot = curves.pending[row]
        system.lower[row], system.upper[row], system.rhs[row] = _continuity(
            curves.x[knot] - curves.x[knot - 1],
            curves.x[knot + 1] - curves.x[knot],
            curves.m[knot - 1],
            curves.m[knot],
        )
    if has_first:
        system.lower[first] = 0.0
        system.upper[first], system.rhs[first] = ends.equation(curves, 0)
    if has_last:
        system.upper[stop - 1] = 0.0
        system.lower[stop - 1], system.rhs[stop - 1] = ends.equation(curves, 1)
    if stop <= last:
        _move_known_slopes(curves, system, stop)


def _continuity(
    h_left: float, h_right: float, m_left: float, m_right: float
) -> tuple[float, float, float]:
    """The row that makes the second derivative continuous at a knot.

    It is half of the paper's ``λ d[i-1] + 2 d[i] + μ d[i+1] = 3 (λ m[i-1] + μ m[i])``.
    """
    span = 2 * (h_left + h_right)
    lower, upper = h_right / span, h_left / span
    return lower, upper, 3 * (lower * m_left + upper * m_right)


def _move_known_slopes(curves: Curves, system: Tridiagonal, stop: int) -> None:
    """Move each link to a knot that is not pending over to the right-hand side."""
    first, last = curves.first, curves.last
    for row in range(first, stop):
        knot = curves.pending[row]
        # Multiplying by a truth value avoids a branch that is hard to predict.
        lower = system.lower[row] * (curves.pending[max(row - 1, first)] != knot - 1)
        upper = system.upper[row] * (curves.pending[min(row + 1, stop - 1)] != knot + 1)
        system.lower[row] -= lower
        system.upper[row] -= upper
        system.rhs[row] -= (
            lower * curves.d[max(knot - 1, first)]
            + upper * curves.d[min(knot + 1, last)]
        )


def read(curves: Curves, system: Tridiagonal) -> bool:
    """Take the pending knots' slopes from the solution. False if one overflowed."""
    finite = True
    for row in range(curves.first, curves.first + curves.pending_counts[curves.curve]):
        # Adding 0 clears the sign of a zero, which the next curve's rows can change.
        curves.d[curves.pending[row]] = system.rhs[row] + 0.0
        finite &= math.isfinite(system.rhs[row]) != 0
    return finite


def has_open_seam(curves: Curves) -> bool:
    """Whether the slope at a periodic curve's twin knots is to be solved for."""
    return curves.periodic and curves.pending[curves.first] == curves.first


def write_response(curves: Curves, system: Tridiagonal, response: Tridiagonal) -> None:
    """Write the system for how the slopes respond to a slope of 1 at the seam."""
    stop = curves.first + curves.pending_counts[curves.curve]
    for row in range(curves.first, stop):
        response.lower[row], response.upper[row] = system.lower[row], system.upper[row]
        response.rhs[row] = 0.0
    response.rhs[curves.first] = response.rhs[stop - 1] = 1.0


def close_cycle(
    curves: Curves, response: Tridiagonal, weight: float, local_slope: float
) -> None:
    """Find the seam's slope from its own equation, and add the response to it.

    That equation is blended with ``d = local_slope`` by `weight`, as in `adaptive`.
    """
    first, last = curves.first, curves.last
    stop = first + curves.pending_counts[curves.curve]
    lower, upper, rhs = _continuity(
        curves.width(last - 1), curves.width(first), curves.m[last - 1], curves.m[first]
    )
    rhs -= lower * curves.d[last - 1] + upper * curves.d[first + 1]
    links = 0.0
    if curves.pending[stop - 2] == last - 1:
        links += lower * response.rhs[stop - 2]
    if curves.pending[first + 1] == first + 1:
        links += upper * response.rhs[first + 1]
    slope = ((1 - weight) * rhs + weight * local_slope) / (1 + (1 - weight) * links)
    for row in range(first, stop):
        curves.d[curves.pending[row]] += slope * response.rhs[row]
