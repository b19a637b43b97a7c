"""Reads, checks and fits a table, whose curves share their knots."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input import checks, logs, times
from .._input.arrays import as_floats, read
from .._input.axis import Axis, make_axis
from .._input.checks import Names
from .._input.options import Options
from .._kernels.constants import ANCHORS
from .._kernels.logs.maps import LogMap
from .._kernels.logs.packing import take_logs
from .._kernels.pieces.coefficients import hermite
from .._kernels.points import Ties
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
from .grouping import Group, as_rows, split_curves
from .hints import NO_HINTS, Hints, read_hints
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
        return explain(fault, given, self.x, self.rows, options, self.names)


class Tidy(NamedTuple):
    """The points that a table keeps: ascending knots, and a column for each curve."""

    x: Floats
    y: Floats
    #: Whether the points were reversed to make them ascend.
    is_reversed: bool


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


class _Columns(NamedTuple):
    """Fitted curves, whose `slopes` and `repaired` have a column for each."""

    cubics: Cubics
    slopes: Floats
    repaired: Bools
    overridden: tuple[bool, bool]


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
    if options.sort and checks.sorting_swaps_jumps(x, rows, options):
        warn_of_swapped_jumps(names.x)
    return table


def tidy_table(table: Table, options: Options) -> Tidy:
    """The points that `fit_table` would keep, or the error that it would raise."""
    try:
        points = tidy_group(table.x[:, None], table.columns(), options)
        count = shared_count(points)
    except FAULTS as fault:
        raise table.explain(fault, options) from None
    y = points.y_array[:count, : table.rows.size]
    return Tidy(points.x_array[:count, 0].copy(), y, bool(points.flipped_array[0]))


def fit_table(table: Table, options: Options, pin: Pins, dydx: Any = None) -> Fit:
    """Fit the curves. The data is searched for errors only if the fit fails."""
    shape, units = table.rows.shape[:-1], (table.x_axis.step_unit, table.y_unit)
    hints = read_hints(pin, dydx, options, table.given_y.shape, table.axis, units)
    if options.log == "auto" and table.rows.size:
        x, y, _ = tidy_table(table, options)
        may_log_x = options.may_log_x and not table.x_axis.is_time
        log = choose_log(x, y.T, may_log_x, not times.is_time(table.given_y))
        options = options._replace(log=log)
    try:
        if table.rows.size:
            found = _fit_columns(table.x[:, None], table.rows, options, hints)
        else:
            found = _fit_no_columns(table, options)
    except FAULTS as fault:
        raise table.explain(fault, options) from None
    if options.scheme.periodic:
        check_periodic(table.names.y, found.cubics)

    x, c, anchors, log_map, _ = found.cubics
    slopes = found.slopes[: x.size].reshape(x.size, *shape)
    repaired = found.repaired[: x.size].reshape(x.size, *shape)
    if table.axis:
        slopes = np.moveaxis(slopes, 0, table.axis)
        repaired = np.moveaxis(repaired, 0, table.axis)
    c = c.reshape(c.shape[:2] + shape)
    return Fit(x, c, anchors, slopes, repaired, found.overridden, log_map)


def _fit_columns(
    x: Floats,
    rows: NDArray[Any],
    options: Options,
    hints: Hints,
) -> _Columns:
    groups = split_curves(rows.shape[:-1], len(x))
    if len(groups) > 1:
        return _fit_in_groups(x, rows, groups, options, hints)
    y = as_floats(groups[0].columns_of(rows))
    points = fit_group(x, y, options, hints.of(groups[0]))
    cubics = shared_cubics(points)
    return _Columns(cubics, points.d_array, points.repaired_array, points.overridden)


def _fit_no_columns(table: Table, options: Options) -> _Columns:
    """Fit a curve of zeros to get the knots, and then drop it."""
    options = options._replace(log=options.log.replace("auto", ""))
    zeros = _fit_columns(table.x[:, None], table.columns().T, options, NO_HINTS)
    x, c, anchors, log_map, _ = zeros.cubics
    log_map = log_map and join_log_maps([log_map], x.size, 0)
    cubics = Cubics(x, c[..., :0], anchors[:, :0], log_map)
    return _Columns(cubics, zeros.slopes[:, :0], zeros.repaired[:, :0], (False, False))


def _fit_in_groups(
    x: Floats,
    rows: NDArray[Any],
    groups: list[Group],
    options: Options,
    hints: Hints,
) -> _Columns:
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
    return _Columns(cubics, slopes, repaired, any_overridden(overridden))


def _working_knots(x: Floats, y: Floats, options: Options) -> Floats:
    """The knots of the spline that `fit_group` finds for one curve."""
    points = tidy_group(x, y, options)
    if "x" in options.log:
        take_logs(points, "x", None)
    return points.x_array[: shared_count(points), 0]
