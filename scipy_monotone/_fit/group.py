"""The fit of a group of curves: from points to slopes, and then to cubics.

The spline classes, the batches, the grid's lines and the histospline are fitted through
this module. `rebin` packs its own points, and the smoothing spline has its own solver.
The curves are the columns of `y`. `x` has one column for all of them, or one for each.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._input.checks import lost_jumps
from .._input.options import Options
from .._kernels.c2.spline import fit_in_thirds
from .._kernels.constants import ANCHORS
from .._kernels.logs.maps import Given, LogMap
from .._kernels.logs.packing import extend_log_map, take_logs
from .._kernels.pieces.coefficients import hermite
from .._kernels.points import BadPointsError, Points, Ties, pack
from .._kernels.slopes.methods import select_slopes
from .._kernels.slopes.scheme import Method, Scheme
from .._types import Floats, Indices
from .hints import NO_HINTS, Hints, check_known_slopes


class Cubics(NamedTuple):
    """The pieces of some curves, which are columns as in `Pieces`."""

    x: Floats
    c: Floats
    anchors: Floats
    #: If the pieces are on logarithmic axes, the map between those and the user's.
    log_map: LogMap | None
    #: How many knots each column has, unless all have the same.
    counts: Indices | None = None


def tidy_group(
    x: Floats, y: Floats, options: Options, hints: Hints = NO_HINTS
) -> Points:
    """The points that the `options` keep, in ascending order."""
    pinned, _, known = hints
    known = None if known is None else known.T
    if options.sort:
        order = x.argsort(axis=0, kind="stable")
        x, y = np.take_along_axis(x, order, 0), np.take_along_axis(y, order, 0)
        pinned = None if pinned is None else pinned[order, 0]
        known = None if known is None else np.take_along_axis(known, order, 0)
    if options.omit and options.ties is Ties.JUMP and lost_jumps(x.T, y.T).any():
        raise BadPointsError
    return pack(x, y, options.omit, options.ties, pinned, known)


def fit_group(
    x: Floats, y: Floats, options: Options, hints: Hints = NO_HINTS
) -> Points:
    """Omit, sort and merge points as the `options` say, and choose the slopes.

    The result has a knot for each breakpoint, so the C2 spline's has more than `x`.
    """
    points, end_values = tidy_group(x, y, options, hints), hints.end_values
    if points.has_known:
        check_known_slopes(points, end_values, options.scheme)
    if options.log:
        end_values = None if end_values is None else end_values.copy()
        points.log_map = take_logs(points, options.log, end_values)
    if options.scheme.method is not Method.C2:
        select_slopes(points, end_values, options.scheme)
        return points
    thirds = fit_in_thirds(points, end_values, options.scheme)
    if options.log:
        thirds.log_map = extend_log_map(points.log_map, points, thirds)
    return thirds


def any_overridden(groups: Sequence[tuple[bool, bool]]) -> tuple[bool, bool]:
    """Whether a left end, and a right end, was overridden in any of the groups."""
    return any(left for left, _ in groups), any(right for _, right in groups)


def shared_count(points: Points) -> int:
    """Return the number of knots that the curves share.

    Raises `BadPointsError` if there are fewer than two.
    """
    if not (count := points.counts_array.item(0)):
        raise BadPointsError
    return count


def shared_cubics(points: Points) -> Cubics:
    """Return the cubics of fitted curves that all have the same knots."""
    count, curves = shared_count(points), points.curves
    x = points.x_array[:count, 0]
    c, anchors = _coefficients(points, count - 1)
    log_map = points.log_map and join_log_maps([points.log_map], count, curves)
    return Cubics(x if count == points.size else x.copy(), c, anchors, log_map)


def cut_short_cubics(points: Points) -> Cubics:
    """Return the cubics of fitted curves that share knots, but may end early.

    At least one of the curves must have knots.
    """
    counts = points.counts_array
    longest = counts.argmax()
    count = counts.item(longest)
    x = points.x_array[:count, longest].copy()
    return Cubics(x, *_coefficients(points, count - 1), None, counts)


def separate_cubics(points: Points) -> Cubics:
    """Return the cubics of fitted curves that each have their own knots."""
    c, anchors = _coefficients(points, max(points.capacity - 1, 1))
    if points.capacity < 2:  # no curve has knots, but `Pieces` needs room for two
        return Cubics(
            np.zeros(2 * points.curves), c, anchors, None, points.counts_array
        )
    x = points.x_array.T.ravel()
    return Cubics(x, c, anchors, points.log_map, points.counts_array)


def _coefficients(points: Points, pieces: int) -> tuple[Floats, Floats]:
    c = np.empty((4, pieces, points.curves))
    anchors = np.empty((ANCHORS, points.curves))
    hermite(points, c, anchors, 0)
    return c, anchors


def join_log_maps(log_maps: Sequence[LogMap], count: int, columns: int) -> LogMap:
    """One `LogMap` for the first `columns` curves, which share `count` knots."""
    parts = [each.given for each in log_maps]
    y = np.concatenate([part.y[:, :count] for part in parts])
    y_shifts = np.concatenate([part.y_shifts for part in parts])
    x, x_shifts = parts[0].x[:1, :count].copy(), parts[0].x_shifts[:1].copy()
    return LogMap(log_maps[0].log, Given(x, y[:columns], x_shifts, y_shifts[:columns]))


def slopes_from_secants(
    x: Floats,
    y: Floats,
    secants: Floats,
    end_values: Floats | None,
    scheme: Scheme,
) -> tuple[Floats, tuple[bool, bool]]:
    """The slopes of columns whose `secants` are known more precisely than their `y`.

    The knots `x` must ascend. `y` is used only to estimate the rounding error. Also
    returns whether a left and a right end condition were overridden.
    """
    points = as_points(x, y, secants)
    select_slopes(points, end_values, scheme)
    return points.d_array, points.overridden


def cubics_through(
    x: Floats, y: Floats, secants: Floats, slopes: Floats
) -> tuple[Floats, Floats]:
    """The coefficients and anchors of one curve whose slopes are chosen already."""
    points = as_points(x, y[:, None], secants[:, None])
    points.d_array[:, 0] = slopes
    c, anchors = _coefficients(points, x.size - 1)
    return c[..., 0], anchors


def as_points(x: Floats, y: Floats, secants: Floats) -> Points:
    """Wrap columns that need no checks or sorting, on ascending `x`, as `Points`."""
    points = Points(y.shape[1], x.size)
    points.counts_array[:] = x.size
    points.x_array[:], points.y_array[:] = x[:, None], y
    points.m_array[:-1] = secants
    return points
