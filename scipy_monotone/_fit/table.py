"""Takes data through the layers: input, then slopes, then pieces."""

from math import prod
from typing import Any, NamedTuple

import numpy as np

from .._input import checks
from .._input.arguments import as_pin_mask
from .._input.arrays import as_floats, blocks, read
from .._input.axis import Axis, read_knots
from .._input.checks import Names
from .._input.options import Options, read_end_values
from .._kernels.constants import ANCHORS
from .._kernels.packing import BadPointsError
from .._kernels.pieces.coefficients import hermite
from .._types import Bools, Floats, Pins
from .._warnings import warn_if_slow
from .._workers import share
from .group import GROUP_KNOTS, any_overridden, fit_group, tidy_knots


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


def fit_table(
    x: Any, y: Any, axis: Any, pin: Pins, options: Options, names: Names
) -> Fit:
    """Check and fit curves that share their knots. Only bad data is searched."""
    (given_x, x, x_axis), (given_y, y_unit) = read_knots(names.x, x), read(names.y, y)
    axis = checks.check_shapes(given_x, given_y, axis, names)
    checks.check_count(names.x, given_x.size)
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
        knots, arrays, overridden = _fit_columns(x, rows, pinned, end_values, options)
    except BadPointsError:
        checks.check_finite(names.x, given_x, options.omit)
        checks.check_finite(names.y, given_y, options.omit)
        checks.check_order(names.x, given_x, x, rows[0], options)
        checks.refuse_too_few(names.x, x, rows[0], options)
        raise
    except OverflowError:
        raise checks.scale_error(names, x, rows) from None
    c, anchors, slopes, repaired = arrays if columns else (a[..., :0] for a in arrays)
    if options.scheme.periodic:
        checks.check_period(names.y, c[3, 0], anchors)

    slopes, repaired = (
        slopes.reshape(knots.shape + shape),
        repaired.reshape(knots.shape + shape),
    )
    if axis:
        slopes, repaired = np.moveaxis(slopes, 0, axis), np.moveaxis(repaired, 0, axis)
    return Fit(
        knots,
        c.reshape(c.shape[:2] + shape),
        anchors,
        slopes,
        repaired,
        axis,
        x_axis,
        y_unit,
        overridden,
    )


def _fit_columns(
    x: Floats,
    rows: Floats,
    pinned: Bools | None,
    end_values: Floats | None,
    options: Options,
) -> tuple[Floats, list[Any], tuple[bool, bool]]:
    """The tidied knots, ``[c, anchors, slopes, repaired]``, and the overridden ends.

    Each of the `rows` becomes a column, along the last axis of those arrays. They are
    fitted in groups that the processor's cache can hold.
    """
    columns, x = len(rows), x[None]
    if (
        columns * x.size <= GROUP_KNOTS or columns == 1
    ):  # one group, whose arrays are kept
        points, overridden = fit_group(x, rows, pinned, end_values, options)
        count = points.counts_array.item(0)
        if not count:
            raise BadPointsError
        c, anchors = np.empty((4, count - 1, columns)), np.empty((ANCHORS, columns))
        hermite(points, c, anchors)
        knots = (
            points.x_array if count == points.size else points.x_array[:count].copy()
        )
        slopes, repaired = points.d_array, points.repaired_array
    else:
        knots = tidy_knots(x, rows[:1], options)
        count = knots.size
        c, anchors = np.empty((4, count - 1, columns)), np.empty((ANCHORS, columns))
        slopes, repaired = np.empty(rows.size), np.empty(rows.size, bool)

        def fit_part(part: slice) -> tuple[bool, bool]:
            ends = None if end_values is None else end_values[part]
            points, part_overridden = fit_group(x, rows[part], pinned, ends, options)
            hermite(points, c[..., part], anchors[:, part])
            own = slice(part.start * x.size, part.stop * x.size)
            slopes[own], repaired[own] = points.d_array, points.repaired_array
            return part_overridden

        parts = list(blocks(columns, GROUP_KNOTS // x.size))
        overridden = any_overridden(share(fit_part, parts, rows.size))
    by_knot = [each.reshape(rows.shape).T[:count] for each in (slopes, repaired)]
    return knots, [c, anchors, *by_knot], overridden
