"""The order of a curve's positions, those of its missing values included."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._input.arrays import knot_offsets
from ..._types import Bools, Floats
from ..._warnings import warn
from .cycles import fold, slack_of
from .job import Job
from .search import broadcast_rows, first_row, span, steps


def check_order(x: NDArray[Any], y: Floats, job: Job) -> None:
    """Refuse curves whose positions turn back. The splines see only known points."""
    if job.sort or (job.period is None and (x[..., 1:] > x[..., :-1]).all()):
        return
    knots = knot_offsets("coord", x)[0]
    if job.period is not None:
        _check_one_turn(x, knots, y, job, job.period)
        return
    suspect = _turns_back(knots)
    if not suspect.any():
        return
    x, knots, y = broadcast_rows(x, knots, y)
    suspect = suspect & _is_curve(knots, y)
    # Padding, such as a depth of 0 or -999 with no value, lies beyond the known points
    # in position or in its row. It does no harm.
    known, places = ~np.isnan(y), np.arange(y.shape[-1], dtype=float)
    matters = known | (_is_among(knots, known) & _is_among(places, known))
    bad = suspect & _turns_back(np.where(matters, knots, np.nan))
    if bad.any():
        row = first_row(bad)
        raise ValueError(job.about(row, _disorder(x[row], matters[row], job)))
    if suspect.any():
        row = first_row(suspect)
        warn(job.about(row, _disorder(x[row], ~np.isnan(knots[row]), job)))


def explain_tie(x: NDArray[Any], y: Floats, job: Job) -> str | None:
    """The error for one curve, if two of its known points are tied and may not be."""
    knots = knot_offsets("coord", x)[0]
    kept = np.flatnonzero(np.isfinite(knots) & ~np.isnan(y))
    kept = kept[knots[kept].argsort(kind="stable")]
    tied = x[kept[1:]] == x[kept[:-1]]
    if job.ties != "raise" or not tied.any():
        return None
    before, at = kept[tied.argmax() :][:2]
    remedy = 'To merge tied points, pass ties="mean", "first" or "last".'
    return _message(x, at, "repeats", before, remedy, job)


def _turns_back(knots: Floats) -> Bools:
    falls = (knots < np.fmax.accumulate(knots, axis=-1)).any(axis=-1)
    if not falls.any():
        return falls
    return falls & (knots > np.fmin.accumulate(knots, axis=-1)).any(axis=-1)


def _is_among(values: Floats, known: Bools) -> Bools:
    low, high = span(np.where(known, values, np.nan))
    return (low < values) & (values < high)


def _is_curve(knots: Floats, y: Floats) -> Bools:
    return (~np.isnan(knots) & ~np.isnan(y)).sum(axis=-1) > 1


def _check_one_turn(
    x: NDArray[Any], knots: Floats, y: Floats, job: Job, period: float
) -> None:
    """The positions may start anywhere, but go round one way and at most once."""
    moves, slack = steps(knots), slack_of(x, knots, period)
    ways = [np.nansum(fold(way * moves, 0, period, slack), axis=-1) for way in (1, -1)]
    low, high = span(knots)
    longest = (period + slack)[..., 0]
    too_long = (high - low)[..., 0] > longest
    bad = too_long | (np.minimum(*ways) > longest + slack[..., 0] * x.shape[-1])
    bad = bad & _is_curve(knots, y)
    if not bad.any():
        return
    row = first_row(bad)
    x, knots = (each[row] for each in broadcast_rows(x, knots, y)[:2])
    if not np.broadcast_to(too_long, bad.shape)[row]:
        raise ValueError(job.about(row, _disorder(x, ~np.isnan(knots), job)))
    first, last = (job.axis.show(x[f(knots)]) for f in (np.nanargmin, np.nanargmax))
    reason = (
        f"`{job.axis.name}` runs from {first} to {last}, which is more than one "
        f"`period`. {job.advice}Check `period`, or pass sort=True to lay the turns "
        "over each other."
    )
    raise ValueError(job.about(row, reason))


def _disorder(x: NDArray[Any], counted: Bools, job: Job) -> str:
    """Name the first of the `counted` positions that goes against the trend."""
    knots = knot_offsets("coord", x)[0]
    kept = np.flatnonzero(counted & ~np.isnan(knots))
    with np.errstate(invalid="ignore", over="ignore"):
        signs = np.sign(np.nan_to_num(np.diff(knots[kept])))
    against = signs == (-1 if signs.sum() >= 0 else 1)
    before, at = kept[against.argmax() :][:2]
    remedy = "Sort the points, name another `coord`, or pass sort=True."
    return _message(x, at, "follows", before, remedy, job)


def _message(
    x: NDArray[Any], at: int, verb: str, before: int, remedy: str, job: Job
) -> str:
    name, show = job.axis.name, job.axis.show
    return (
        f"`{name}` must be strictly increasing or strictly decreasing, but "
        f"{name}[{at}] = {show(x[at])} {verb} {name}[{before}] = {show(x[before])}. "
        f"{job.advice}{remedy}"
    )
