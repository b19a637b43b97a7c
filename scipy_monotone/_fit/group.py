"""A group of curves, from points to slopes to cubics. Every fit comes through here."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._input.axis import PLAIN, Axis
from .._input.checks import lost_jumps
from .._input.options import Options
from .._input.search import take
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


class Fit(NamedTuple):
    """Fitted curves, which are the columns of `c` and `anchors` as in `Pieces`."""

    #: The ascending knots, as offsets on the `x_axis`.
    x: Floats
    c: Floats
    anchors: Floats
    #: These two are flat, as in `Points`, until `fit_table` shapes them like y.
    slopes: Floats
    repaired: Bools
    #: Whether a derivative given for a left end, and for a right end, was overridden.
    overridden: tuple[bool, bool]
    #: If the pieces are on logarithmic axes, the map between those and the user's.
    log_map: LogMap | None
    #: If each column has its own knots, how many it has.
    counts: Indices | None = None
    axis: int = 0
    x_axis: Axis = PLAIN
    y_unit: str | None = None


def _tidy(x: Floats, y: Floats, pinned: Bools | None, options: Options) -> Points:
    if options.sort:
        order = x.argsort(axis=1, kind="stable")
        x, y = np.take_along_axis(x, order, 1), np.take_along_axis(y, order, 1)
        pinned = None if pinned is None else pinned[0, order]
    if options.omit and options.ties is Ties.JUMP and lost_jumps(x, y).any():
        raise BadPointsError
    return pack(x, y, pinned, options.omit, options.ties)


def tidy_table(x: Floats, y: Floats, options: Options) -> tuple[Floats, Floats]:
    """The knots and rows that `fit_group` keeps, of rows that share their knots."""
    points = _tidy(x, y, None, options)
    if not (count := points.counts_array[0]):
        raise BadPointsError
    return points.x_array[:count].copy(), points.y_array.reshape(len(y), -1)[:, :count]


def working_knots(x: Floats, y: Floats, options: Options) -> Floats:
    """The knots of the spline that `fit_group` finds for one row."""
    knots, row = tidy_table(x, y, options)
    if "x" not in options.log:
        return knots
    points = pack(knots[None], row, None, False, options.ties)
    take_logs(points, "x", None)
    return points.x_array[: knots.size]


def fit_group(
    x: Floats,
    y: Floats,
    pinned: Bools | None,
    end_values: Floats | None,
    options: Options,
) -> Points:
    """Choose slopes for the rows of `y`. `x` and `pinned` may have just one row."""
    points = _tidy(x, y, pinned, options)
    if options.log:
        end_values = None if end_values is None else end_values.copy()
        points.log_map = take_logs(points, options.log, end_values)
    select_slopes(points, end_values, options.scheme)
    return points


def any_overridden(groups: Sequence[tuple[bool, bool]]) -> tuple[bool, bool]:
    """Whether a left end, and a right end, was overridden in any of the groups."""
    return any(left for left, _ in groups), any(right for _, right in groups)


def check_periodic(name: str, fit: Fit) -> None:
    """Refuse curves whose first and last values differ by more than rounding."""
    counts = np.full(fit.c.shape[2], fit.x.size) if fit.counts is None else fit.counts
    first, last = fit.c[3, 0], fit.anchors[LAST_VALUE]
    size = np.fmax(-fit.anchors[LEAST], fit.anchors[GREATEST])
    with np.errstate(all="ignore"):
        if fit.log_map is not None and "y" in fit.log_map.log:
            given = fit.log_map.given
            first, last = given.y[:, 0], take(given.y, counts[:, None] - 1)[:, 0]
            # An error in a logarithm is a relative error in the value.
            size = (last + given.y_shifts) * (1 + size)
        apart = (counts > 0) & (abs(first / 2 - last / 2) > 2e-15 * size)
    if apart.any():
        at = apart.argmax()
        raise ValueError(
            f"The first and last `{name}` point must be identical (within machine "
            f'precision) when bc_type="periodic", but they are {first[at]} '
            f"and {last[at]}. Repeat the first value one period later."
        )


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
    select_slopes(points, end_values, scheme)
    return points.d_array.reshape(y.shape), points.overridden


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
