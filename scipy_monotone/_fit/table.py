"""Takes data through the layers: input, then slopes, then pieces."""

from math import prod
from typing import Any, NamedTuple

import numpy as np

from .._input import checks, logs, times
from .._input.arguments import as_pin_mask
from .._input.arrays import as_floats, blocks, read
from .._input.axis import Axis, read_knots
from .._input.checks import Names
from .._input.options import Options, read_end_values
from .._kernels.constants import ANCHORS
from .._kernels.logs.maps import Given, LogMap
from .._kernels.logs.packing import LogError
from .._kernels.pieces.coefficients import hermite
from .._kernels.points import BadPointsError
from .._types import Bools, Floats, Pins
from .._warnings import warn_if_slow
from .._workers import share
from .group import (
    GROUP_KNOTS,
    any_overridden,
    cubics_of,
    ends_of,
    fit_group,
    tidy_table,
    working_knots,
)
from .log_choice import choose_log


class Fit(NamedTuple):
    """A fitted table. `x` ascends; it holds offsets on the `x_axis`."""

    x: Floats
    c: Floats
    anchors: Floats
    slopes: Floats
    repaired: Bools
    axis: int
    x_axis: Axis
    y_unit: str | None
    overridden: tuple[bool, bool]
    #: If the pieces are on logarithmic axes, the way back.
    logs: LogMap | None


def fit_table(
    x: Any, y: Any, axis: Any, pin: Pins, options: Options, names: Names
) -> Fit:
    """Check and fit curves that share their knots. Only bad data is searched."""
    (given_x, x, x_axis), (given_y, y_unit) = read_knots(names.x, x), read(names.y, y)
    axis = checks.check_shapes(given_x, given_y, axis, names)
    checks.check_count(names.x, given_x.size)
    if options.log:
        logs.check_not_times(options.log, names, given_x, given_y)
    warn_if_slow(given_y.size)
    pinned = as_pin_mask(pin, given_x.size)
    y = np.moveaxis(as_floats(given_y), axis, 0) if axis else as_floats(given_y)
    shape, columns = y.shape[1:], prod(y.shape[1:])
    end_values = read_end_values(options, shape, x_axis.step_unit, y_unit)
    rows = y.reshape(x.size, columns).T
    if not columns:  # the knots must still be checked and tidied
        rows, end_values = np.zeros((1, x.size)), None
    try:
        if options.omit:
            checks.check_same_gaps(x, rows, names)
        if options.log == "auto":
            may_log_x = options.may_log_x and x_axis.time_unit is None
            tidy = tidy_table(x[None], rows, options)
            log = choose_log(*tidy, may_log_x, not times.is_time(given_y))
            options = options._replace(log=log)
        fitted = _fit_columns(x, rows, pinned, end_values, options)
    except LogError as error:
        raise logs.explain(error, names, given_x, given_y) from None
    except BadPointsError:
        checks.check_finite(names.x, given_x, options.omit)
        checks.check_finite(names.y, given_y, options.omit)
        checks.check_order(names.x, given_x, x, rows[0], options)
        checks.refuse_too_few(names.x, x, rows[0], options)
        raise
    except OverflowError:
        raise checks.scale_error(names, x, rows) from None
    knots, c, anchors, slopes, repaired, overridden, given = fitted
    if not columns:
        c, anchors = c[..., :0], anchors[:, :0]
        slopes, repaired = slopes[:, :0], repaired[:, :0]
    log_map = _join_logs(options.log, given, knots.size, columns) if given else None
    if options.scheme.periodic:
        checks.check_period(names.y, *ends_of(c, anchors, log_map, knots.size))

    c, slopes = c.reshape(c.shape[:2] + shape), slopes.reshape(knots.shape + shape)
    repaired = repaired.reshape(slopes.shape)
    if axis:
        slopes, repaired = np.moveaxis(slopes, 0, axis), np.moveaxis(repaired, 0, axis)
    return Fit(
        knots, c, anchors, slopes, repaired, axis, x_axis, y_unit, overridden, log_map
    )


class _Columns(NamedTuple):
    """Fitted curves on the tidied knots `x`. They run down the arrays' columns."""

    x: Floats
    c: Floats
    anchors: Floats
    slopes: Floats
    repaired: Bools
    overridden: tuple[bool, bool]
    #: On logarithmic axes, the points of each group of columns.
    given: list[Given]


def _fit_columns(
    x: Floats,
    rows: Floats,
    pinned: Bools | None,
    end_values: Floats | None,
    options: Options,
) -> _Columns:
    """Fit the `rows`, in groups that the processor's cache can hold."""
    columns, x = len(rows), x[None]
    if columns * x.size <= GROUP_KNOTS or columns == 1:  # the group's arrays are kept
        points, overridden, own_logs = fit_group(x, rows, pinned, end_values, options)
        count = points.counts_array.item(0)
        if not count:
            raise BadPointsError
        c, anchors = cubics_of(points, count)
        knots = (
            points.x_array if count == points.size else points.x_array[:count].copy()
        )
        slopes, repaired, all_logs = points.d_array, points.repaired_array, [own_logs]
    else:
        knots = working_knots(x, rows[:1], options)
        count = knots.size
        c, anchors = np.empty((4, count - 1, columns)), np.empty((ANCHORS, columns))
        slopes, repaired = np.empty(rows.size), np.empty(rows.size, bool)

        def fit_part(part: slice) -> tuple[tuple[bool, bool], LogMap | None]:
            ends = None if end_values is None else end_values[part]
            group = fit_group(x, rows[part], pinned, ends, options)
            hermite(group.points, c[..., part], anchors[:, part])
            own = slice(part.start * x.size, part.stop * x.size)
            slopes[own], repaired[own] = (
                group.points.d_array,
                group.points.repaired_array,
            )
            return group.overridden, group.logs

        parts = list(blocks(columns, GROUP_KNOTS // x.size))
        each_overridden, all_logs = map(list, zip(*share(fit_part, parts, rows.size)))
        overridden = any_overridden(each_overridden)
    return _Columns(
        knots,
        c,
        anchors,
        slopes.reshape(rows.shape).T[:count],
        repaired.reshape(rows.shape).T[:count],
        overridden,
        [each.given for each in all_logs if each is not None],
    )


def _join_logs(log: str, parts: list[Given], count: int, columns: int) -> LogMap:
    """The `LogMap` of the first `columns` curves, which share `count` knots."""
    y = np.concatenate([part.y[:, :count] for part in parts])
    y_shifts = np.concatenate([part.y_shifts for part in parts])
    x, x_shifts = parts[0].x[:1, :count].copy(), parts[0].x_shifts[:1].copy()
    return LogMap(log, Given(x, y[:columns], x_shifts, y_shifts[:columns]))
