"""A group of curves, from points to slopes to cubics. Every fit comes through here."""

from typing import NamedTuple

import numpy as np

from .._input.options import Options
from .._kernels.constants import ANCHORS, GREATEST, LAST_VALUE, LEAST
from .._kernels.logs.maps import LogMap
from .._kernels.logs.packing import take_logs
from .._kernels.pieces.coefficients import hermite
from .._kernels.points import BadPointsError, Points, Ties, pack
from .._kernels.slopes.methods import select_slopes
from .._kernels.slopes.scheme import Scheme
from .._types import Bools, Floats, Indices

#: Knots fitted at a time: enough to repay a group's fixed costs, and few enough for the
#: processor's cache.
GROUP_KNOTS = 65536


class Group(NamedTuple):
    """Curves with their slopes, and whether a left or a right end was overridden."""

    points: Points
    overridden: tuple[bool, bool]
    #: If the points are on logarithmic axes, the way back.
    logs: LogMap | None


def _tidy(x: Floats, y: Floats, pinned: Bools | None, options: Options) -> Points:
    if options.sort:
        order = x.argsort(axis=1, kind="stable")
        x, y = np.take_along_axis(x, order, 1), np.take_along_axis(y, order, 1)
        pinned = None if pinned is None else pinned[0, order]
    return pack(x, y, pinned, options.omit, options.ties)


def tidy_table(x: Floats, y: Floats, options: Options) -> tuple[Floats, Floats]:
    """The knots and rows that `fit_group` keeps, of rows that share their knots."""
    points = _tidy(x, y, None, options)
    if not (count := points.counts_array[0]):
        raise BadPointsError
    return points.x_array[:count].copy(), points.y_array.reshape(y.shape)[:, :count]


def working_knots(x: Floats, y: Floats, options: Options) -> Floats:
    """The knots of the spline that `fit_group` finds for one row."""
    knots, row = tidy_table(x, y, options)
    if "x" not in options.log:
        return knots
    points = pack(knots[None], row, None, False, Ties.RAISE)
    take_logs(points, "x", None)
    return points.x_array


def fit_group(
    x: Floats,
    y: Floats,
    pinned: Bools | None,
    end_values: Floats | None,
    options: Options,
) -> Group:
    """Choose slopes for the rows of `y`. `x` and `pinned` may have just one row."""
    points, logs = _tidy(x, y, pinned, options), None
    if options.log:
        end_values = None if end_values is None else end_values.copy()
        logs = take_logs(points, options.log, end_values)
    return Group(points, select_slopes(points, end_values, options.scheme), logs)


def any_overridden(groups: list[tuple[bool, bool]]) -> tuple[bool, bool]:
    """Whether a left end, and a right end, was overridden in any of the groups."""
    return any(left for left, _ in groups), any(right for _, right in groups)


def ends_of(
    c: Floats, anchors: Floats, logs: LogMap | None, counts: Indices | int
) -> tuple[Floats, Floats, Floats]:
    """Each column's first and last values as given, and the size that rounds them."""
    size = np.fmax(-anchors[LEAST], anchors[GREATEST])
    if logs is None or "y" not in logs.log:
        return c[3, 0], anchors[LAST_VALUE], size
    y = logs.given.y
    last = np.take_along_axis(y, np.reshape(counts, (-1, 1)) - 1, 1)[:, 0]
    with np.errstate(all="ignore"):  # an error in a logarithm is a relative one
        return y[:, 0], last, (last + logs.given.y_shifts) * (1 + size)


def slopes_from_secants(
    x: Floats,
    y: Floats,
    secants: Floats,
    end_values: Floats | None,
    scheme: Scheme,
) -> tuple[Floats, tuple[bool, bool]]:
    """The slopes of rows whose `secants` are known more precisely than their `y`.

    The knots `x` ascend. `y` only tells how much rounding to allow for. Also returns
    the overridden ends.
    """
    points = _as_points(x, y, secants)
    overridden = select_slopes(points, end_values, scheme)
    return points.d_array.reshape(y.shape), overridden


def cubics_of(points: Points, count: int) -> tuple[Floats, Floats]:
    """The coefficients and anchors of curves that have `count` knots, and slopes."""
    c = np.empty((4, count - 1, points.curves))
    anchors = np.empty((ANCHORS, points.curves))
    hermite(points, c, anchors)
    return c, anchors


def cubics_through(
    x: Floats, y: Floats, secants: Floats, slopes: Floats
) -> tuple[Floats, Floats]:
    """The coefficients and anchors of one curve whose slopes are chosen already."""
    points = _as_points(x, y[None], secants[None])
    points.d_array[:] = slopes
    c, anchors = cubics_of(points, x.size)
    return c[..., 0], anchors


def _as_points(x: Floats, y: Floats, secants: Floats) -> Points:
    """Rows that are tidy already, on the ascending knots `x`."""
    points = Points(*y.shape)
    points.counts_array[:] = x.size
    points.x_array.reshape(y.shape)[:] = x
    points.y_array.reshape(y.shape)[:] = y
    points.m_array.reshape(y.shape)[:, :-1] = secants
    return points
