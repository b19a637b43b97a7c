"""Regridding and gap filling along the last axis of plain arrays.

Here and in the modules that this one uses, `x` is the positions as they were given,
which messages show. `knots` and `q` are the offsets of `x` and of the new positions.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._fit.rows import Request, RowError, interpolate_rows
from .._input import times
from .._input.arrays import FLOAT, Reading, as_floats, blocks, read
from .._input.axis import narrow_precision
from .._input.checks import Names
from .._input.search import (
    broadcast_rows,
    first_row,
    knots_with_values,
    padded,
    span,
    take,
)
from .._kernels.pieces.pieces import Tail
from .._kernels.points import Ties
from .._types import Bools, Floats
from .._workers import threads_for
from . import cycles, order
from .coordinate import Coordinate, offsets_of
from .neighbours import in_short_gap, nearest_values
from .options import CurveOptions, Role

#: For a dtype narrower than float64, each thread works on about this many values at a
#: time.
_BLOCK_SIZE = 2**19


def regrid_rows(
    x: Any, y: Any, new: Any, coord: Coordinate, curve: CurveOptions
) -> NDArray[Any]:
    """Interpolate each row of `y` at the positions `new`.

    Numbers are returned in ``curve.dtype``, and times in their own unit.
    """
    values = read("data", y).values
    if not times.is_time(values):
        work = _regrid_numbers if curve.dtype == FLOAT else _regrid_in_blocks
        return work(x, values, new, coord, curve)

    nearest = nearest_values(x, y, new, coord, curve) if curve.is_cftime else None
    if nearest is not None and curve.der:
        return nearest
    offsets, axis = offsets_of(values)
    found = _regrid(x, offsets, new, coord, curve.in_role(Role.TIMES))
    known = abs(found) < 2.0**62
    ticks = np.rint(np.where(known, found, 0)).astype(np.int64)
    ticks += np.asarray(axis.origin).astype(np.int64)
    result = np.where(known, ticks, times.NAT).view(axis.tick)
    # A file cannot store a missing cftime date, so use the nearest date instead.
    return result if nearest is None else np.where(known, result, nearest)


def _regrid_numbers(
    x: Any, y: NDArray[Any], new: Any, coord: Coordinate, curve: CurveOptions
) -> Floats:
    found = _regrid(x, as_floats(y), new, coord, curve)
    if curve.der:
        return found * coord.time_unit**curve.der
    return cycles.wrap(found, curve)


def _regrid_in_blocks(
    x: Any, y: NDArray[Any], new: Any, coord: Coordinate, curve: CurveOptions
) -> NDArray[Any]:
    """Regrid to a narrow dtype in blocks, so the result is never all in float64."""
    rows = np.broadcast_shapes(x.shape[:-1], y.shape[:-1], new.shape[:-1])
    shape = (*rows, new.shape[-1])
    result = np.empty_like(np.asarray(y), curve.dtype, shape=shape)
    signed = np.asarray(curve.signed)
    for *block, part in _blocks_of(result, y.shape[-1]):
        own = curve._replace(
            signed=_rows_in(signed, block), first_row=tuple(s.start for s in block)
        )
        own_x, own_y, own_new = (_rows_in(each, block) for each in (x, y, new))
        found = _regrid_numbers(own_x, own_y, own_new[..., part], coord, own)
        rounded = rounded_to(curve.dtype, found, own)
        # In float32, an angle may round up to a full turn.
        result[(*block, part)] = rounded if curve.der else cycles.wrap(rounded, own)
    return result


def _blocks_of(result: NDArray[Any], length: int) -> Iterator[tuple[slice, ...]]:
    """Yield indices that split `result` into blocks, following its memory layout.

    `length` is the number of knots in each curve.
    """
    *rows, count = result.shape
    room = _BLOCK_SIZE * threads_for(result.size)
    # A curve is fitted again for each part of its result, so make each part at least as
    # long as the curve.
    cuts = {len(rows): blocks(count, max(room, length))}
    room //= max(length, count, 1)
    for axis in sorted(range(len(rows)), key=result.strides.__getitem__):
        cuts[axis] = blocks(rows[axis], room)
        room //= max(rows[axis], 1)
    return product(*(cuts[axis] for axis in range(result.ndim)))


def _rows_in(array: NDArray[Any], block: list[slice]) -> NDArray[Any]:
    """Return the rows of `array` for one `block`, allowing for broadcasting."""
    sizes = array.shape[:-1]
    cuts = zip(block[len(block) - len(sizes) :], sizes)
    index = tuple(cut if size > 1 else slice(None) for cut, size in cuts)
    return array[index] if index else array


def rounded_to(dtype: Any, found: Floats, curve: CurveOptions) -> NDArray[Any]:
    """Round results to a float `dtype`, and raise an error if one of them overflows."""
    with np.errstate(over="ignore", under="ignore"):
        rounded = found.astype(dtype)
    infinite = np.isinf(rounded)
    if infinite.any() and (overflows := infinite & np.isfinite(found)).any():
        *row, at = first_row(overflows)
        reason = (
            f"The result {found[(*row, at)]:g} is too large for `dtype`={dtype}. Use a "
            "wider dtype, or rescale the data."
        )
        raise ValueError(curve.about(tuple(row), reason))
    return rounded


def _regrid(
    x: Any, y: Floats, new: Any, coord: Coordinate, curve: CurveOptions
) -> Floats:
    x, new = coord.on_cycle_scale(x), coord.on_cycle_scale(new)
    knots, axis = offsets_of(x, from_zero="x" in curve.options.log)
    positions = Reading(new, unit_offset=coord.unit_offset)
    if (precision := narrow_precision(x.dtype)) is not None:
        left, right = (tail is Tail.NAN for tail in curve.tails)
        axis = axis._replace(precision=precision, rounded_ends=(left, right))
    q = axis.locate("new", positions, new, lambda: knots_with_values(knots, y))
    found = _evaluate(x, knots, y, q, coord, curve)
    if coord.max_gap is None or curve.is_coordinate:
        return found
    return np.where(in_short_gap(x, knots, np.isnan(y), new, q, coord), found, np.nan)


def fill_rows(x: Any, y: Any, coord: Coordinate, curve: CurveOptions) -> NDArray[Any]:
    """Return a copy of the float array `y`, in its dtype, with its gaps filled."""
    x, values = coord.on_cycle_scale(x), read("data", y).values
    knots, floats = offsets_of(x, "x" in curve.options.log)[0], as_floats(values)
    missing = np.isnan(floats)
    wanted = missing & ~np.isnan(knots)
    has_gaps = wanted.any(axis=-1, keepdims=True)
    # Mark curves without gaps as all missing, so that they are not fitted.
    if not has_gaps.all():
        floats = np.where(has_gaps, floats, np.nan)
    # The curves are evaluated only at the places where one of them has a gap.
    places: Any = wanted.any(axis=tuple(range(wanted.ndim - 1))).nonzero()[0]
    if 2 * places.size > wanted.shape[-1]:
        places = slice(None)
    found = _evaluate(x, knots, floats, knots[..., places], coord, curve)
    if coord.max_gap is not None:
        wanted &= in_short_gap(x, knots, missing, None, knots, coord)
    if curve.options.ties is Ties.JUMP:  # the curve has only one value at a jump
        wanted &= ~_is_tied(knots)
    result = np.array(np.ma.filled(values, np.nan), order="K")
    found = cycles.wrap(found, curve)
    if result.dtype != found.dtype:
        found = np.where(wanted[..., places], found, np.nan)
        found = cycles.wrap(rounded_to(result.dtype, found, curve), curve)
    result[..., places] = np.where(wanted[..., places], found, result[..., places])
    return result


def _is_tied(knots: Floats) -> Bools:
    places = knots.argsort(axis=-1)
    ascending, tied = take(knots, places), np.empty(knots.shape, bool)
    repeats = padded(ascending[..., 1:] == ascending[..., :-1], False)
    if knots.size:
        np.put_along_axis(tied, places, repeats | np.roll(repeats, 1, -1), -1)
    return tied


def check_derivative(dtype: Any, curve: CurveOptions) -> None:
    if dtype.kind in "mM" and curve.der and not curve.is_cftime:
        raise TypeError(
            f"`der` needs numbers, but some of `data` is {dtype}. Leave those times "
            "out, or convert them to numbers."
        )


def _evaluate(
    x: NDArray[Any],
    knots: Floats,
    y: Floats,
    q: Floats,
    coord: Coordinate,
    curve: CurveOptions,
) -> Floats:
    """Return the curves' values at `q`, or raise an error that names a bad curve."""
    order.check_order(x, knots, y, coord, curve)
    try:
        if coord.period is None:
            return _along_a_line(knots, y, q, coord, curve)
        # Infinity cannot be put on a cycle, so it goes straight to the fit's error.
        repeats = curve.role is Role.DATA or curve.circular is not None
        if repeats and not (np.isinf(y).any() or np.isinf(knots).any()):
            return _around_a_cycle(x, knots, y, q, coord, curve)
        return _once_round(knots, y, q, coord, curve)
    except RowError as error:
        row, reason = error.row, error.reason
    x, knots, y = (np.atleast_2d(a)[row] for a in broadcast_rows(x, knots, y, q)[:3])
    if coord.period is None:
        reason = order.explain_tie(x, knots, y, coord, curve) or reason
    else:
        try:  # The points were rearranged, so fit them as given to name the right one.
            _once_round(knots, y, knots[:0], coord, curve)
        except RowError as error:
            reason = error.reason
    raise ValueError(curve.about(row, reason))


def _interpolate(
    knots: Floats, y: Floats, q: Floats, coord: Coordinate, curve: CurveOptions
) -> Floats:
    """Fit the splines and evaluate them at `q`. A bad row raises `RowError`."""
    options, names = curve.options, Names(coord.name, curve.shown_name)
    queries_first = abs(y.strides[-1]) > y.itemsize  # as the knots are in the data
    request = Request(
        [curve.der],
        options,
        curve.tails,
        names,
        queries_first=queries_first,
        turn=curve.circular,
    )
    return interpolate_rows(knots, y, q, request)[0]


def _along_a_line(
    knots: Floats, y: Floats, q: Floats, coord: Coordinate, curve: CurveOptions
) -> Floats:
    if curve.circular is not None:
        y = cycles.unwrap(knots, y, curve)
    if curve.role is Role.DATA:
        cycles.warn_of_open_ends(knots, y, coord, curve)
    found = _interpolate(knots, y, q, coord, curve)
    return _with_lone_points(found, knots, y, q, curve)


def _around_a_cycle(
    x: NDArray[Any],
    knots: Floats,
    y: Floats,
    q: Floats,
    coord: Coordinate,
    curve: CurveOptions,
) -> Floats:
    assert coord.period is not None
    knots, y = cycles.one_turn(x, knots, y, coord, curve)
    # An angle may gain whole turns over a period, which a periodic spline cannot do.
    is_periodic = curve.circular is None
    scheme = curve.options.scheme._replace(periodic=is_periodic)
    closed = curve._replace(
        options=curve.options._replace(scheme=scheme), extrapolate=None
    )
    start = knots[..., :1] if knots.shape[-1] else np.nan
    folded = cycles.fold(q, start, coord.period)
    points = cycles.continued(knots, y, coord.period, curve.circular)
    found = _interpolate(*points, q if is_periodic else folded, coord, closed)
    return _with_lone_points(found, knots, y, folded, curve)


def _once_round(
    knots: Floats, y: Floats, q: Floats, coord: Coordinate, curve: CurveOptions
) -> Floats:
    """Interpolate a variable that is not periodic, within one period of `coord`."""
    assert coord.period is not None
    first, last = span(knots)
    folded = np.where(
        (first <= q) & (q <= last), q, cycles.fold(q, first, coord.period)
    )
    options = curve.options
    options = options._replace(
        scheme=options.scheme._replace(periodic=False),
        sort=True,
        ties=Ties.FIRST if options.ties is Ties.RAISE else options.ties,
    )
    open_ended = curve._replace(options=options, extrapolate=False)
    found = _interpolate(knots, y, folded, coord, open_ended)
    found = _with_lone_points(found, knots, y, folded, curve)
    # Shift cell bounds by the same number of periods as their positions.
    if curve.role is Role.BOUNDS and coord.kind == "f":
        with np.errstate(invalid="ignore"):
            found += q - folded
    return found


def _with_lone_points(
    found: Floats, knots: Floats, y: Floats, q: Floats, curve: CurveOptions
) -> Floats:
    """Fill in `found` where a query point equals a curve's only known point.

    Such a curve has no spline, but its value at that point is known.
    """
    if curve.der or not np.isnan(found[..., :1]).any():
        return found
    empty = np.isnan(found).all(axis=-1)
    if not empty.any():
        return found
    knots, y, q = broadcast_rows(knots, y, q)
    empty = empty & ~np.isnan(y).all(axis=-1)
    if empty.any():
        y, q = y[empty], q[empty]
        knots = np.where(np.isnan(y), np.nan, knots[empty])
        first, last = span(knots)
        value = cycles.value_at(knots, y, first, curve.options.ties)
        found[empty] = np.where((first == last) & (q == first), value, np.nan)
    return found
