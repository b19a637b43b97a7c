"""Reads, checks and fits a table, whose curves share their knots."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input import checks, logs, times
from .._input.arrays import as_floats, read
from .._input.axis import Axis, make_axis
from .._input.checks import Names
from .._input.options import Options
from .._kernels.c2 import thirds
from .._kernels.constants import ANCHORS
from .._kernels.logs.maps import LogMap
from .._kernels.logs.packing import take_logs
from .._kernels.pieces.coefficients import hermite
from .._kernels.points import Ties
from .._kernels.slopes.scheme import Method
from .._types import Bools, Floats, Pins
from .._warnings import warn_if_slow, warn_of_swapped_jumps
from .._workers import share
from .faults import FAULTS, check_periodic, explain
from .group import (
    Cubics,
    any_overridden,
    fit_group,
    join_log_maps,
    shared_count,
    shared_cubics,
    tidy_group,
)
from .grouping import GROUP_KNOTS, Group, as_rows, split_curves
from .hints import Hints, read_hints, warn_of_another_time_unit
from .log_choice import choose_log


class Table(NamedTuple):
    """A table as the user gave it. Its shapes have been checked, but not its values."""

    given_x: NDArray[Any]
    given_y: NDArray[Any]
    #: The offsets of `given_x` on the `x_axis`, and `given_y` with its `axis` last.
    x: Floats
    rows: NDArray[Any]
    axis: int
    x_axis: Axis
    y_unit: str | None
    names: Names

    def columns(self) -> Floats:
        """Return the curves as columns, or one column of zeros if there are none."""
        if not self.rows.size:  # the knots must still be checked and tidied
            return np.zeros((self.x.size, 1))
        return as_floats(self.rows).reshape(-1, self.x.size).T

    def explain(self, fault: Exception, options: Options) -> ValueError:
        given = self.given_x, self.given_y
        return explain(fault, given, self.x, self.columns().T, options, self.names)


class Fit(NamedTuple):
    """The fitted curves of a table, in the shapes of a spline's attributes."""

    #: The ascending knots, as offsets or on a logarithmic axis.
    x: Floats
    c: Floats
    anchors: Floats
    slopes: Floats
    repaired: Bools
    #: Whether a derivative given for a left end, and for a right end, was overridden.
    overridden: tuple[bool, bool]
    log_map: LogMap | None


def read_table(x: Any, y: Any, axis: Any, options: Options, names: Names) -> Table:
    """Read a table whose curves run along `axis` of `y`."""
    knots, values = read(names.x, x), read(names.y, y)
    given_x, given_y = knots.values, values.values
    axis = checks.check_shapes(given_x, given_y, axis, names)
    checks.check_count(names.x, given_x.size)
    if options.log:
        logs.check_not_times(options.log, names, given_x, given_y)
    x, x_axis = make_axis(knots, from_zero="x" in options.log or options.log == "auto")
    if x_axis.tick is not None and options.ties is Ties.RAISE:
        checks.check_distinct_as_floats(names.x, x_axis)
    warn_if_slow(given_y.size)
    rows = as_rows(given_y, axis)
    table = Table(given_x, given_y, x, rows, axis, x_axis, values.unit, names)
    if options.omit:
        checks.check_same_gaps(x, table.columns().T, names)
    if checks.sorting_swaps_jumps(x, rows, options):
        warn_of_swapped_jumps(names.x)
    return table


def fit_table(table: Table, options: Options, pin: Pins, dydx: Any = None) -> Fit:
    """Fit the curves. The data is searched for errors only if the fit fails."""
    given_y, axis = table.given_y, table.axis
    hints = read_hints(
        pin, dydx, options, given_y.shape, axis, table.x_axis, table.y_unit
    )
    try:
        if options.log == "auto" and given_y.size:
            options = options._replace(log=_best_log(table, options))
        if not given_y.size:
            return _fit_no_curves(table, options)
        if hints.known is not None and (time_unit := table.x_axis.time_unit):
            points = tidy_group(table.x[:, None], table.columns(), options, hints)
            warn_of_another_time_unit(points, time_unit)
        if given_y.size > table.x.size and options.room_for(given_y.size) > GROUP_KNOTS:
            return _fit_in_groups(table, options, hints)
        points = fit_group(table.x[:, None], table.columns(), options, hints)
        slopes, repaired = points.d_array, points.repaired_array
        cubics = shared_cubics(points)
        return _finish(table, options, cubics, slopes, repaired, points.overridden)
    except FAULTS as fault:
        raise table.explain(fault, options) from None


def _best_log(table: Table, options: Options) -> str:
    points = tidy_group(table.x[:, None], table.columns(), options)
    count = shared_count(points)
    x, rows = points.x_array[:count, 0].copy(), points.y_array[:count].T
    may_log_x = options.may_log_x and not table.x_axis.is_time
    return choose_log(x, rows, may_log_x, not times.is_time(table.given_y))


def _finish(
    table: Table,
    options: Options,
    cubics: Cubics,
    slopes: Floats,
    repaired: Bools,
    overridden: tuple[bool, bool],
) -> Fit:
    """Check periodic ends, and give the fitted columns the shape of the table."""
    if options.scheme.periodic:
        check_periodic(table.names.y, cubics)
    x, c, anchors, log_map, _ = cubics
    count, shape = len(x), table.rows.shape[:-1]
    if table.x_axis.tick is not None and options.scheme.method is Method.C2:
        _check_thirds_as_floats(x, table.x_axis)
    if not shape:
        slopes, repaired = slopes[:count, 0], repaired[:count, 0]
        return Fit(x, c[..., 0], anchors, slopes, repaired, overridden, log_map)
    slopes = slopes[:count].reshape(count, *shape)
    repaired = repaired[:count].reshape(count, *shape)
    if table.axis:
        slopes = np.moveaxis(slopes, 0, table.axis)
        repaired = np.moveaxis(repaired, 0, table.axis)
    c = c.reshape(4, count - 1, *shape)
    return Fit(x, c, anchors, slopes, repaired, overridden, log_map)


def _check_thirds_as_floats(x: Floats, axis: Axis) -> None:
    """Refuse offsets from a large integer that would coincide in the attribute `x`."""
    if not axis.is_time and ((np.diff(axis.numbers(x)) == 0) & (np.diff(x) > 0)).any():
        raise thirds.NarrowIntervalError


def _fit_no_curves(table: Table, options: Options) -> Fit:
    """Fit a curve of zeros to get the knots, and then drop it."""
    options = options._replace(log=options.log.replace("auto", ""))
    zeros = fit_group(table.x[:, None], table.columns(), options)
    x, c, anchors, log_map, _ = shared_cubics(zeros)
    log_map = log_map and join_log_maps([log_map], x.size, 0)
    cubics = Cubics(x, c[..., :0], anchors[:, :0], log_map)
    slopes, repaired = zeros.d_array[:, :0], zeros.repaired_array[:, :0]
    return _finish(table, options, cubics, slopes, repaired, (False, False))


def _fit_in_groups(table: Table, options: Options, hints: Hints) -> Fit:
    x, rows = table.x[:, None], table.rows
    groups = split_curves(rows.shape[:-1], options.room_for(len(x)))
    knots = _working_knots(x, as_floats(rows[(0,) * (rows.ndim - 1)])[:, None], options)
    count, columns = knots.size, groups[-1].curves.stop
    c, anchors = np.empty((4, count - 1, columns)), np.empty((ANCHORS, columns))
    slopes, repaired = np.empty((count, columns)), np.empty((count, columns), bool)

    def fit(group: Group) -> tuple[tuple[bool, bool], Any]:
        y, own = as_floats(group.columns_of(rows)), group.curves
        points = fit_group(x, y, options, hints.of(group))
        hermite(points, c, anchors, own.start)
        slopes[:, own] = points.d_array[:count]
        repaired[:, own] = points.repaired_array[:count]
        return points.overridden, points.log_map

    overridden, log_maps = zip(*share(fit, groups, rows.size))
    log_map = join_log_maps(log_maps, count, columns) if options.log else None
    cubics = Cubics(knots, c, anchors, log_map)
    return _finish(table, options, cubics, slopes, repaired, any_overridden(overridden))


def _working_knots(x: Floats, y: Floats, options: Options) -> Floats:
    """The knots of the spline that `fit_group` finds for one curve."""
    points = tidy_group(x, y, options)
    if "x" in options.log:
        take_logs(points, "x", None)
    if options.scheme.method is Method.C2:
        points = thirds.allocate(points)
    return points.x_array[: shared_count(points), 0]
