"""The C2 spline, as a short list of steps. It is not in the paper."""

from __future__ import annotations

from ..._types import Floats
from ..points import Points
from ..slopes.curves import Curves
from ..slopes.ends import Ends
from ..slopes.scheme import Scheme
from . import given, solver, thirds
from .derivatives import Derivatives


def fit_in_thirds(points: Points, end_values: Floats | None, scheme: Scheme) -> Points:
    """Return the points with two more in each interval, and with slopes that are C2.

    `end_values` has a column for each of the scheme's `ends`.
    """
    result = thirds.allocate(points)
    if not points.size:
        return result
    curves = Curves(points, scheme)
    knots, slopes = Derivatives(curves), Ends(points, scheme, end_values)
    if not slopes.are_all_not_a_knot:
        given.impose_slopes(knots, slopes)
        result.overridden = given.overridden(curves, slopes, knots.d)
    if len(scheme.ends) > 2:
        second = Ends(points, scheme, end_values, 2)
        given.impose_second_derivatives(knots, second)
        left, right = given.overridden(curves, second, knots.s)
        result.overridden = result.overridden[0] or left, result.overridden[1] or right
    solver.select_derivatives(knots, scheme.preserves_convexity)
    knots.make_monotone()
    if curves.has_jumps:
        curves.clear_lone_points()
    thirds.fill(result, knots)
    return result
