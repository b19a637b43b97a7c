"""Checks and fits a table, whose curves share their knots."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input import checks, logs, times
from .._input.arguments import as_pin_mask
from .._input.arrays import as_floats, blocks, read
from .._input.axis import make_axis
from .._input.checks import Names
from .._input.options import NO_END_VALUES, Options, read_end_values
from .._kernels.constants import ANCHORS
from .._kernels.logs.maps import Given, LogMap
from .._kernels.logs.packing import LogError
from .._kernels.pieces.coefficients import hermite
from .._kernels.points import BadPointsError, Ties, capacity_for
from .._types import Bools, Floats, Pins
from .._warnings import warn_if_slow
from .._workers import share
from .group import (
    GROUP_KNOTS,
    Fit,
    any_overridden,
    check_periodic,
    cubics_of,
    fit_group,
    tidy_table,
    working_knots,
)
from .log_choice import choose_log


def fit_table(
    x: Any, y: Any, axis: Any, pin: Pins, options: Options, names: Names
) -> Fit:
    """Fit the curves along `axis` of `y`. Faults are looked for only if that fails."""
    knots, values = read(names.x, x), read(names.y, y)
    given_x, given_y, y_unit = knots.values, values.values, values.unit
    axis = checks.check_shapes(given_x, given_y, axis, names)
    checks.check_count(names.x, given_x.size)
    if options.log:
        logs.check_not_times(options.log, names, given_x, given_y)
    x, x_axis = make_axis(knots, from_zero="x" in options.log or options.log == "auto")
    if x_axis.tick is not None and options.ties is Ties.RAISE:
        checks.check_distinct_as_floats(names.x, x_axis)
    warn_if_slow(given_y.size)
    pinned = as_pin_mask(pin, given_x.size)
    y = np.moveaxis(as_floats(given_y), axis, 0) if axis else as_floats(given_y)
    shape, end_values = y.shape[1:], None
    if options.end_values is not NO_END_VALUES:
        end_values = read_end_values(options, shape, x_axis.step_unit, y_unit)
    rows = y.reshape(x.size, -1).T if y.size and shape else y[None]
    if not y.size:  # the knots must still be checked and tidied
        rows, end_values = np.zeros((1, x.size)), None
    try:
        if options.omit:
            checks.check_same_gaps(x, rows, names)
        if options.log == "auto":
            may_log_x = options.may_log_x and not x_axis.is_time
            tidy = tidy_table(x[None], rows, options)
            log = choose_log(*tidy, may_log_x, not times.is_time(given_y))
            options = options._replace(log=log)
        fit = _fit_columns(x, rows, pinned, end_values, options)
    except LogError as error:
        raise logs.explain(error, names, given_x, given_y) from None
    except BadPointsError:
        checks.check_finite(names.x, given_x, options.omit)
        checks.check_finite(names.y, given_y, options.omit)
        checks.check_order(names.x, given_x, x, rows[0], options)
        checks.check_jumps(names, x, rows[0], options)
        checks.refuse_too_few(names.x, x, rows[0], options)
        raise
    except OverflowError:
        raise checks.scale_error(names, x, rows) from None
    if options.scheme.periodic:
        check_periodic(names.y, fit)
    x, c, anchors, slopes, repaired, overridden, log_map = fit[:7]
    if shape:
        if not y.size:
            c, anchors = c[..., :0], anchors[:, :0]
            log_map = log_map and _join_log_maps([log_map], x.size, 0)
        slopes = _shaped_like(y, slopes.reshape(len(rows), -1), x.size, axis)
        repaired = _shaped_like(y, repaired.reshape(len(rows), -1), x.size, axis)
    elif x.size < slopes.size:
        slopes, repaired = slopes[: x.size], repaired[: x.size]
    c = c.reshape(c.shape[:2] + shape)
    return Fit(
        x, c, anchors, slopes, repaired, overridden, log_map, None, axis, x_axis, y_unit
    )


def _shaped_like(y: Floats, rows: NDArray[Any], count: int, axis: int) -> NDArray[Any]:
    """The first `count` entries of each of the `rows`, laid out as `y` was given."""
    kept = rows[: y.size].T[:count].reshape(count, *y.shape[1:])
    return np.moveaxis(kept, 0, axis) if axis else kept


def _fit_columns(
    x: Floats,
    rows: Floats,
    pinned: Bools | None,
    end_values: Floats | None,
    options: Options,
) -> Fit:
    """Fit the `rows`, in groups that the processor's cache can hold."""
    if rows.size > GROUP_KNOTS and len(rows) > 1:
        return _fit_in_groups(x[None], rows, pinned, end_values, options)
    points = fit_group(x[None], rows, pinned, end_values, options)
    count = points.counts_array.item(0)
    if not count:
        raise BadPointsError
    knots = points.x_array if count == points.size else points.x_array[:count].copy()
    c, anchors = cubics_of(points, count)
    log_map = points.log_map and _join_log_maps([points.log_map], count, len(rows))
    slopes, repaired = points.d_array, points.repaired_array
    return Fit(knots, c, anchors, slopes, repaired, points.overridden, log_map)


def _fit_in_groups(
    x: Floats,
    rows: Floats,
    pinned: Bools | None,
    end_values: Floats | None,
    options: Options,
) -> Fit:
    knots = working_knots(x, rows[:1], options)
    count, columns, capacity = knots.size, len(rows), capacity_for(x.size, options.ties)
    c, anchors = np.empty((4, count - 1, columns)), np.empty((ANCHORS, columns))
    slopes, repaired = np.empty(columns * capacity), np.empty(columns * capacity, bool)

    def fit_part(part: slice) -> tuple[tuple[bool, bool], Any]:
        ends = None if end_values is None else end_values[part]
        points = fit_group(x, rows[part], pinned, ends, options)
        hermite(points, c[..., part], anchors[:, part])
        own = slice(part.start * capacity, part.stop * capacity)
        slopes[own], repaired[own] = points.d_array, points.repaired_array
        return points.overridden, points.log_map

    parts = list(blocks(columns, GROUP_KNOTS // capacity))
    overridden, log_maps = zip(*share(fit_part, parts, rows.size))
    log_map = _join_log_maps(log_maps, count, columns) if options.log else None
    return Fit(knots, c, anchors, slopes, repaired, any_overridden(overridden), log_map)


def _join_log_maps(log_maps: Sequence[LogMap], count: int, columns: int) -> LogMap:
    """One `LogMap` for the first `columns` curves, which share `count` knots."""
    parts = [each.given for each in log_maps]
    y = np.concatenate([part.y[:, :count] for part in parts])
    y_shifts = np.concatenate([part.y_shifts for part in parts])
    x, x_shifts = parts[0].x[:1, :count].copy(), parts[0].x_shifts[:1].copy()
    return LogMap(log_maps[0].log, Given(x, y[:columns], x_shifts, y_shifts[:columns]))
