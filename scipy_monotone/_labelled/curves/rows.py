"""Regridding and gap filling along the last axis of plain arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._fit.rows import RowError
from ..._input import times, units
from ..._input.arrays import as_floats, knot_offsets, read
from ..._types import Floats
from . import angles, cycles, order
from .gaps import in_short_gap
from .job import Job
from .nearest import nearest_values
from .search import as_numbers, broadcast_rows, span


def regrid_rows(x: Any, y: Any, new: Any, job: Job) -> NDArray[Any]:
    """Numbers as float64, and times in their own unit."""
    if not job.is_cftime:
        return _regrid(x, y, new, job)
    nearest = nearest_values(x, y, new, job)  # a file cannot hold a missing cftime date
    found = nearest if job.der else _regrid(x, y, new, job)
    return np.where(np.isnat(found), nearest, found)


def _regrid(x: Any, y: Any, new: Any, job: Job) -> NDArray[Any]:
    x, values, new = job.positions(x), read("data", y)[0], job.positions(new)
    floats, unit, origin = knot_offsets("data", values)
    if unit is not None:
        job = job.for_times()
    if job.unit_offset is not None:
        first, last = span(np.where(np.isnan(floats), np.nan, x))
        new = units.snap_to_ends(new, first, last, job.unit_offset)
    found = _evaluate(x, floats, new, job)
    if job.max_gap is not None:
        short = in_short_gap(x, np.isnan(floats), new, job, job.max_gap)
        found = np.where(short, found, np.nan)
    if unit is not None:
        known = abs(found) < 2.0**62
        ticks = np.rint(np.where(known, found, 0)).astype(np.int64) + origin
        return np.where(known, ticks, times.NAT).view(unit)
    if job.der:
        return found * job.time_unit**job.der
    return _wrapped(found, job)


def fill_rows(x: Any, y: Any, job: Job) -> NDArray[Any]:
    """`y`, which holds floats, with its gaps filled, in its own dtype."""
    x, values = job.positions(x), read("data", y)[0]
    floats = as_floats(values)
    missing = np.isnan(floats)
    wanted = missing & ~np.isnan(x)
    # A curve with no gap is passed as all missing, which skips it.
    gappy = np.where(wanted.any(axis=-1, keepdims=True), floats, np.nan)
    found = _wrapped(_evaluate(x, gappy, x, job), job)
    if job.max_gap is not None:
        wanted &= in_short_gap(x, missing, None, job, job.max_gap)
    result = np.ma.filled(values, np.nan).copy()
    with np.errstate(over="ignore"):
        # In float32, an angle may round up to a full turn.
        found = _wrapped(found.astype(result.dtype, copy=False), job)
    np.copyto(result, found, where=wanted)
    return result


def check_derivative(dtype: Any, job: Job) -> None:
    if dtype.kind in "mM" and job.der and not job.is_cftime:
        raise TypeError(
            f"`der` needs numbers, but some of `data` is {dtype}. Leave those times "
            "out, or convert them to numbers."
        )


def _evaluate(x: NDArray[Any], y: Floats, new: NDArray[Any], job: Job) -> Floats:
    """The curves' values at `new`, or an error that names the first bad curve."""
    order.check_order(x, y, job)
    try:
        # A curve with infinity in it takes the first way, to have its point named.
        if job.period is None or np.isinf(y).any() or np.isinf(x).any():
            return _along_a_line(x, y, new, job._replace(period=None))
        return _around_a_cycle(x, y, new, job, job.period)
    except RowError as error:
        row, reason = error.row, error.reason
    x, y = (np.atleast_2d(each)[row] for each in broadcast_rows(x, y, new)[:2])
    raise ValueError(job.about(row, order.explain_tie(x, y, job) or reason))


def _along_a_line(x: NDArray[Any], y: Floats, new: NDArray[Any], job: Job) -> Floats:
    if job.circular is not None:
        y = angles.unwrap(knot_offsets("coord", x)[0], y, job.circular)
    if not job.is_coordinate:
        cycles.check_ends(x, y, job)
    found = job.interpolate(x, y, new)
    return _with_lone_points(found, x, y, new, job)


def _around_a_cycle(
    x: NDArray[Any], y: Floats, new: NDArray[Any], job: Job, period: float
) -> Floats:
    knots, q = as_numbers(x, new)
    if not job.is_coordinate or job.circular is not None:
        knots, y = cycles.one_turn(x, y, job, period)
        found = cycles.interpolate_around(knots, y, q, job, period)
        if not np.isnan(found).any():
            return found
        q = cycles.fold(q, span(knots)[0], period)
        return _with_lone_points(found, knots, y, q, job)
    # What does not repeat is followed from its first position to its last.
    first, last = span(knots)
    given = q
    q = np.where((first <= q) & (q <= last), q, cycles.fold(q, first, period))
    ties = "first" if job.ties == "raise" else job.ties
    changes = {"sort": True, "ties": ties, "extrapolate": False}
    found = job.interpolate(knots, y, q, bc_type="not-a-knot", **changes)
    found = _with_lone_points(found, knots, y, q, job)
    if job.is_bounds and job.axis.kind == "f":  # they go round with their positions
        with np.errstate(invalid="ignore"):
            found += given - q
    return found


def _with_lone_points(
    found: Floats, x: NDArray[Any], y: Floats, new: NDArray[Any], job: Job
) -> Floats:
    """A curve with one known point has no spline, but it has a value at that point."""
    empty = np.isnan(found).all(axis=-1)
    if job.der or not found.size or not empty.any():
        return found
    x, y, new = broadcast_rows(x, y, new)
    empty = empty & ~np.isnan(y).all(axis=-1)
    if empty.any():
        (knots, q), y = as_numbers(x[empty], new[empty]), y[empty]
        knots = np.where(np.isnan(y), np.nan, knots)
        first, last = span(knots)
        value = cycles.value_at(knots, y, first, job)
        found[empty] = np.where((first == last) & (q == first), value, np.nan)
    return found


def _wrapped(values: NDArray[Any], job: Job) -> NDArray[Any]:
    if job.circular is None:
        return values
    return angles.wrap(values, job.circular, job.signed)
