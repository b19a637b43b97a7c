"""Reads a spline's data: one set of knots, and any number of columns."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _time
from ._arrays import Bools, Each, Floats, Indices, extent, steps
from ._checks import Names, check_count, check_finite, check_order, check_shapes
from ._inputs import as_array, as_floats, as_offsets, as_pin_mask
from ._scale import ordinary_scale


class Table(NamedTuple):
    """Checked data. `x` ascends, and runs along axis 0 of `y`."""

    x: Floats
    h: Floats  # the `steps` of x
    y: Floats
    axis: int
    flipped: bool
    pinned: Bools | None
    clock: _time.Clock | None
    low: Each  # of each column: the least y, the greatest y and the greatest |y|
    high: Each
    size: Each
    ordinary: bool  # whether the coefficients surely fit in float64


def read_table(
    x: ArrayLike,
    y: ArrayLike,
    axis: int,
    pin: ArrayLike | None,
    omit: bool,
    names: Names,
) -> Table:
    """Check a spline's data. Good data is read once; only bad data is searched."""
    given_x, given_y = as_array(names.x, x), as_array(names.y, y)
    axis = check_shapes(given_x, given_y, axis, names)
    check_count(names.x, given_x.size)
    pinned = None if pin is None else as_pin_mask(pin, given_x.size)
    unit = _time.unit_of(given_x) if _time.is_time(given_x) else None
    origin: Each = None if unit is None else _time.origin_of(given_x)
    x = all_x = as_offsets(names.x, given_x, unit, origin)
    y = np.moveaxis(as_floats(given_y), axis, 0) if axis else as_floats(given_y)

    kept: Indices | slice = slice(None)
    if omit:
        check_finite(names.x, given_x, omit)
        check_finite(names.y, given_y, omit)
        kept = _complete_points(x, y, names)
        x, y, pinned = x[kept], y[kept], None if pinned is None else pinned[kept]
    flipped = x.item(0) > x.item(-1)
    if flipped:
        x, y, pinned = x[::-1], y[::-1], None if pinned is None else pinned[::-1]
    x, y = x.copy(), np.ascontiguousarray(y)

    h = steps(x)
    low, high, size = _range(y)
    ordinary = ordinary_scale(*extent(h[1:-1]), size)
    if not ordinary:  # as anything infinite, missing or out of order makes it
        check_finite(names.x, given_x, omit)
        check_finite(names.y, given_y, omit)
        check_order(names.x, given_x, all_x, np.arange(all_x.size)[kept])
    clock = None if unit is None else _time.Clock(unit, float(origin[0]), x)
    return Table(x, h, y, axis, flipped, pinned, clock, low, high, size, ordinary)


def _range(y: Floats) -> tuple[Each, Each, Each]:
    if y.ndim == 1:
        least, most = extent(y)
        return least, most, max(-least, most)
    low, high = y.min(axis=0), y.max(axis=0)
    return low, high, np.maximum(-low, high)


def _complete_points(x: Floats, y: Floats, names: Names) -> Indices:
    """The points that have an x and a y, which must be the same in all columns."""
    missing = np.isnan(y).reshape(x.size, -1 if y.size else 0)
    some, known = missing.any(axis=1), ~np.isnan(x)
    mixed = some & ~missing.all(axis=1) & known
    if mixed.any():
        raise ValueError(
            f"The columns of `{names.y}` miss different points (first at index "
            f"{mixed.argmax()} along `axis`), but a spline has one set of knots. Use "
            '`interpolate_batch` with nan_policy="omit", or build a spline a column.'
        )
    kept = (known & ~some).nonzero()[0]
    check_count(names.x, kept.size, " once missing points are omitted")
    return kept
