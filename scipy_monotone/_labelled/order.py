"""Checks that a curve's positions are in order, even where its values are missing."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.checks import TIE_REMEDY
from .._input.search import broadcast_rows, first_out_of_order, first_row, span, steps
from .._kernels.points import Ties
from .._types import Bools, Floats
from .._warnings import warn
from .coordinate import Coordinate
from .cycles import fold, slack_of
from .options import CurveOptions


def check_order(
    x: NDArray[Any], knots: Floats, y: Floats, coord: Coordinate, curve: CurveOptions
) -> None:
    """Raise an error for a curve whose positions are not monotonic.

    The splines cannot check this, because they see only the points with known values.
    If only padding is out of order, this warns instead.
    """
    if curve.options.sort:
        return
    if coord.period is not None:
        _check_one_turn(x, knots, y, coord, curve)
        return
    if (knots[..., 1:] > knots[..., :-1]).all():
        return
    suspect = _turns_back(knots)
    if not suspect.any():
        return
    x, knots, y = broadcast_rows(x, knots, y)
    suspect = suspect & _is_curve(knots, y)
    # Padding, such as a depth of 0 or -999 with no value, does no harm. It is
    # recognised by lying outside the known points, either in position or in index.
    known, places = ~np.isnan(y), np.arange(y.shape[-1], dtype=float)
    matters = known | (_is_among(knots, known) & _is_among(places, known))
    counted = np.where(matters, knots, np.nan)
    bad = suspect & _turns_back(counted)
    if bad.any():
        row = first_row(bad)
        raise ValueError(curve.about(row, _disorder(x[row], counted[row], coord)))
    if suspect.any():
        row = first_row(suspect)
        warn(curve.about(row, _disorder(x[row], knots[row], coord)))


def explain_tie(
    x: NDArray[Any], knots: Floats, y: Floats, coord: Coordinate, curve: CurveOptions
) -> str | None:
    """Return the error message for a forbidden tie in one curve, or else None."""
    kept = np.flatnonzero(np.isfinite(knots) & ~np.isnan(y))
    kept = kept[knots[kept].argsort(kind="stable")]
    at = first_out_of_order(knots[kept])
    if curve.options.ties is not Ties.RAISE or at is None:
        return None
    before, at = kept[at - 1 : at + 1]
    if x[before] != x[at]:  # the positions differ, but their float64 offsets are equal
        return None
    return _message(x, at, "repeats", before, TIE_REMEDY, coord)


def _turns_back(knots: Floats) -> Bools:
    falls = (knots < np.fmax.accumulate(knots, axis=-1)).any(axis=-1)
    if not falls.any():
        return falls
    return falls & (knots > np.fmin.accumulate(knots, axis=-1)).any(axis=-1)


def _is_among(values: Floats, known: Bools) -> Bools:
    low, high = span(np.where(known, values, np.nan))
    return (low < values) & (values < high)


def _is_curve(knots: Floats, y: Floats) -> Bools:
    """Return whether each row has two or more known points, all at finite positions.

    Only such rows are checked for order. An infinite position has its own error.
    """
    known = ~np.isnan(knots) & ~np.isnan(y)
    return (known.sum(axis=-1) > 1) & ~(known & np.isinf(knots)).any(axis=-1)


def _check_one_turn(
    x: NDArray[Any], knots: Floats, y: Floats, coord: Coordinate, curve: CurveOptions
) -> None:
    """Check that positions go round the period in one direction, and at most once.

    They may start anywhere in the period.
    """
    period = coord.period
    assert period is not None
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
        raise ValueError(curve.about(row, _disorder(x, knots, coord)))
    first, last = (coord.show(x[f(knots)]) for f in (np.nanargmin, np.nanargmax))
    reason = (
        f"`{coord.name}` runs from {first} to {last}, which is more than one "
        f"`period`. {coord.advice}Check `period`, or pass sort=True to combine the "
        "cycles into one."
    )
    raise ValueError(curve.about(row, reason))


def _disorder(x: NDArray[Any], knots: Floats, coord: Coordinate) -> str:
    """Return a message that names a row's first known knot that is out of order."""
    kept = np.flatnonzero(~np.isnan(knots))
    at = first_out_of_order(knots[kept], allow_ties=True) or 1
    if coord.period is not None:  # the longest step back is where the positions wrap
        moves = np.diff(knots[kept])
        moves *= np.sign(moves[at - 1])
        at = int(np.where(moves > 0, moves, np.inf).argmin()) + 1
    remedy = (
        "If the rows are in no particular order, pass sort=True. But if "
        f"`{coord.name}` really turns back, as a profile does at an inversion, sorting "
        f"would mix its branches: mask `{coord.name}` at the points of the unwanted "
        "branch, or name another `coord`."
    )
    return _message(x, kept[at], "follows", kept[at - 1], remedy, coord)


def _message(
    x: NDArray[Any], at: int, verb: str, before: int, remedy: str, coord: Coordinate
) -> str:
    name, show = coord.name, coord.show
    return (
        f"`{name}` must be strictly increasing or strictly decreasing, but "
        f"{name}[{at}] = {show(x[at])} {verb} {name}[{before}] = {show(x[before])}. "
        f"{coord.advice}{remedy}"
    )
