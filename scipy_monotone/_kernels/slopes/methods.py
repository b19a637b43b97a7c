"""The three splines, each as a short list of steps.

The same functions handle one curve, the columns of a table and the rows of a batch. The
curves of a group share each call of ``solve_banded`` and nothing else, so a curve's
result is identical in any group. A list of knots is an array of their indices, in which
the knots of any one curve ascend.
"""

from __future__ import annotations

from ..._types import Floats
from ..points import Points
from . import adaptive, extrema, limiters, neighbours, regions
from .curves import Curves
from .ends import Ends
from .equations import Equations
from .scheme import Limiter, Method, Scheme

#: The number of passes of the paper's iteration, after which the knots around a failure
#: are fixed too, to stop failures from spreading slowly.
_PLAIN_PASSES = 16
_HYMAN = Limiter.HYMAN


def select_slopes(points: Points, end_values: Floats | None, scheme: Scheme) -> None:
    """Fill in the slopes of the `points`, and mark the repaired and overridden ones.

    `Ends` describes `end_values`. Raises OverflowError if float64 cannot hold a slope.
    """
    if not points.size:
        return
    curves = Curves(points, scheme)
    ends = Ends(points, scheme, end_values)
    if curves.free_extrema:
        extrema.widen_boxes(curves)
    _METHODS[scheme.method](curves, ends)
    if curves.has_jumps:
        curves.clear_lone_points()
    points.overridden = ends.overridden(curves)


def _unrepaired(curves: Curves, ends: Ends) -> None:
    """Solve for the ordinary C2 spline, whether or not it is monotonic."""
    equations = Equations(curves, ends)
    equations.fix_known()
    if curves.limiter == _HYMAN:
        equations.limit_given()
    equations.solve(curves.knot_ranges)


def _maximum_order(curves: Curves, ends: Ends) -> None:
    """The paper's O: solve once, replace the slopes that fail, and keep the rest."""
    _unrepaired(curves, ends)
    limiters.replace_pinned(curves)
    failing = regions.failing_among(
        curves, regions.outside_box(curves, curves.knot_ranges)
    )
    limiters.replace(curves, failing)
    if curves.exact_region:
        while len(failing):  # lowering a slope can break the next piece
            failing = regions.failing_among(curves, neighbours.near(curves, failing, 1))
            limiters.replace(curves, failing)
        regions.settle_on_exact_edge(curves)


def _maximum_regularity(curves: Curves, ends: Ends) -> None:
    """The paper's R: fix the slopes that fail, solve for the rest, and repeat.

    Done plainly, that takes quadratic time on data where each pass fails only the next
    few knots. So a pass solves only the stretches that can change and, unlike in the
    paper, late passes also fix the knots around a failure, in a radius that doubles.
    """
    equations = Equations(curves, ends)
    limiters.replace_pinned(curves)
    equations.fix(curves.pinned)
    equations.fix_known()
    if curves.limiter == _HYMAN:
        equations.limit_given()
    stretches, extra_passes = curves.knot_ranges, -_PLAIN_PASSES
    while len(stretches):
        equations.solve(stretches)
        extra_passes += 1
        failing = regions.failing_among(curves, regions.outside_box(curves, stretches))
        if extra_passes > 0:
            failing = neighbours.near(curves, failing, 1 << min(extra_passes, 30))
            failing = regions.unless_known_and_in_box(curves, failing)
        limiters.replace(curves, failing)
        equations.fix(failing)
        stretches = neighbours.stretches_changed_by(curves, failing)
    if curves.exact_region:
        regions.settle_on_exact_edge(curves)


def _adaptive(curves: Curves, ends: Ends) -> None:
    """Blend in PCHIP's slopes where the data is not resolved, and then clip.

    This method is not in the paper.
    """
    weights = adaptive.weigh(curves, ends)
    limiters.take_pchip_slopes(curves)
    equations = Equations(curves, ends)
    equations.blend_by(weights)
    equations.fix_known()
    equations.limit_given()
    equations.solve(curves.knot_ranges)
    adaptive.clip(curves, regions.outside_box(curves, curves.knot_ranges))


_METHODS = {
    Method.UNREPAIRED: _unrepaired,
    Method.ORDER: _maximum_order,
    Method.REGULARITY: _maximum_regularity,
    Method.ADAPTIVE: _adaptive,
}
