"""Curves along a coordinate that wraps after a period."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._input.arrays import knot_offsets
from ..._types import Bools, Floats
from ..._warnings import warn
from .angles import unwrap, whole_turns
from .job import Job
from .search import (
    broadcast_rows,
    first_row,
    last_marked,
    padded,
    rounding_of,
    span,
    take,
)

#: Values count as the same within this share of the curve's largest: a few roundings
#: to float32, in which files often hold them.
_SAME = 1e-6
#: A knot's pull on the slopes at least halves at each knot, and on even knots falls to
#: a quarter. After this many it is lost in rounding.
_REACH = 40


def slack_of(x: NDArray[Any], knots: Floats, period: float) -> Floats:
    """For each row, how far rounding may move a position that is a period away."""
    largest = span(np.where(np.isinf(knots), np.nan, abs(knots)))[1]
    rounding = rounding_of(x) or float(np.finfo(float).eps)
    return 2 * rounding * np.fmax(largest, period)


def fold(positions: Floats, start: Any, period: float, slack: Any = 0) -> Floats:
    """Into the period from `start`, whose end, within `slack`, is its start.

    Positions that are there already keep their bits.
    """
    with np.errstate(invalid="ignore"):
        turns = np.floor((positions - start + slack) / period)
        return np.maximum(positions - turns * period, start)


def one_turn(
    x: NDArray[Any], y: Floats, job: Job, period: float
) -> tuple[Floats, Floats]:
    """Each curve's known points within one period, ascending, and then NaN.

    Points that are whole periods apart are merged, and angles are unwrapped.
    """
    knots = knot_offsets("coord", x)[0]
    slack = slack_of(x, knots, period)
    knots = np.where(np.isnan(y), np.nan, knots)
    knots = fold(knots, span(knots)[0], period, slack)
    order = knots.argsort(axis=-1, kind="stable")
    knots, y = take(knots, order), take(y, order)
    y[np.isnan(knots)] = np.nan
    if job.circular is not None:
        y = unwrap(knots, y, job.circular)
    repeated = np.diff(knots, axis=-1, prepend=np.nan) <= slack
    if not repeated.any():
        return knots, y
    if job.ties == "raise":
        _check_repeats(take(x, order), y, repeated, job)
    kept = repeated.argsort(axis=-1, kind="stable")
    knots, y = (
        np.where(repeated, np.nan, a) for a in (knots, _merged(y, repeated, job))
    )
    return take(knots, kept), take(y, kept)


def interpolate_around(
    knots: Floats, y: Floats, q: Floats, job: Job, period: float
) -> Floats:
    """The periodic curves through the results of `one_turn`."""
    counts = (~np.isnan(knots)).sum(axis=-1, keepdims=True)
    knots, y = padded(np.where(counts > 1, knots, np.nan), np.nan), padded(y, np.nan)
    start, first = knots[..., :1], y[..., :1]
    if job.circular is None:
        knots[..., -1:], y[..., -1:] = start + period, first
        return job.interpolate(knots, y, q, bc_type="periodic", extrapolate="periodic")
    # An angle may gain whole turns in a period, which no periodic spline can. So the
    # points are continued on both sides, until their ends no longer matter.
    gain = whole_turns(take(y, counts - 1) - first, job.circular)
    places = np.arange(-_REACH, y.shape[-1] + _REACH)
    turns, at = np.divmod(places, counts.clip(min=1))
    shift = np.where(places <= counts + _REACH, turns * period, np.nan)
    knots, y = take(knots, at) + shift, take(y, at) + turns * gain
    return job.interpolate(knots, y, fold(q, start, period), bc_type="not-a-knot")


def check_ends(x: NDArray[Any], y: Floats, job: Job) -> None:
    """Object to curves that are to repeat from end to end, but whose ends differ."""
    closed, repeated = (
        isinstance(given := job.keywords.get(name), str) and given == "periodic"
        for name in ("bc_type", "extrapolate")
    )
    if not (closed or repeated) or not y.size:
        return
    knots = np.where(np.isnan(y), np.nan, knot_offsets("coord", x)[0])
    first, last = (value_at(knots, y, end, job) for end in span(knots))
    with np.errstate(invalid="ignore"):
        change = last - first
    if job.circular is not None:
        change -= whole_turns(change, job.circular)
    differ = _is_change(change, last, y, job)[..., 0]
    if not differ.any():
        return
    row = first_row(differ)
    message = job.about(
        row,
        f'{"bc_type" if closed else "extrapolate"}="periodic" takes the first and last '
        f"known points to be one period apart, but their values are "
        f"{first[row][0]:g} and {last[row][0]:g}. If `{job.axis.name}` wraps, give its "
        "`period` instead, as in period=360.",
    )
    if closed:
        raise ValueError(message)
    warn(message)


def value_at(knots: Floats, y: Floats, position: Floats, job: Job) -> Floats:
    """Each row's value at one of its own knots, with tied points merged."""
    there, y = broadcast_rows(knots == position, y)
    if job.ties == "mean":
        with np.errstate(invalid="ignore"):
            total = y.sum(axis=-1, keepdims=True, where=there)
            return total / there.sum(axis=-1, keepdims=True)
    way = -1 if job.ties == "last" else 1
    y, there = np.where(there, y, np.nan)[..., ::way], there[..., ::way]
    return take(y, there.argmax(axis=-1, keepdims=True))


def _is_change(change: Floats, own: Floats, y: Floats, job: Job) -> Bools:
    """On a logarithmic axis a change counts against the point's `own` value."""
    size = abs(own) if "y" in job.log else span(abs(y))[1]
    return abs(change) > _SAME * size


def _check_repeats(x: NDArray[Any], y: Floats, repeated: Bools, job: Job) -> None:
    first = last_marked(~repeated)
    differ = repeated & _is_change(y - take(y, first), y, y, job)
    if differ.any():
        row = first_row(differ.any(axis=-1))
        at = differ[row].argmax()
        one, other = (
            f"{y[row][k]:g} at {job.axis.show(x[row][k])}" for k in (first[row][at], at)
        )
        reason = (
            f"With this `period`, two points are at the same place along "
            f"`{job.axis.name}`, but their values are {one} and {other}. {job.advice}"
            'Check `period`, or to merge them pass ties="mean", "first" or "last".'
        )
        raise ValueError(job.about(row, reason))


def _merged(y: Floats, repeated: Bools, job: Job) -> Floats:
    """With the value that `ties` chooses at the start of each run of repeats."""
    flat, starts = y.flatten(), np.flatnonzero(~repeated)
    sizes = np.diff(starts, append=flat.size)
    if job.ties == "mean":
        flat[starts] = np.add.reduceat(flat, starts) / sizes
    elif job.ties == "last":
        flat[starts] = flat[starts + sizes - 1]
    return flat.reshape(y.shape)
