"""Periodic coordinates (`period`), and data values that are angles (`circular`)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.checks import ends_differ
from .._input.search import (
    broadcast_rows,
    first_row,
    last_marked,
    padded,
    sorting_order,
    span,
    steps,
    take,
)
from .._kernels.points import Ties, pack
from .._types import Bools, Floats
from .._warnings import warn
from .coordinate import Coordinate
from .options import CurveOptions

#: Values count as equal if they differ by less than this fraction of the curve's
#: largest magnitude. That allows for a few roundings to float32, which files often use.
_SAME = 1e-6
#: The number of knots by which angles are extended on each side. A knot's influence on
#: the slopes falls by at least a half with each knot, and to about a quarter on evenly
#: spaced knots, so after this many it is lost in rounding.
_REACH = 40


def rounding_of(x: NDArray[Any]) -> float:
    """The relative error that storing the positions `x` may have given them."""
    return float(np.finfo(x.dtype).eps) if x.dtype.kind == "f" else 0.0


def slack_of(x: NDArray[Any], knots: Floats, period: float) -> Floats:
    """Return each row's rounding tolerance for positions shifted by a period."""
    largest = span(np.where(np.isinf(knots), np.nan, abs(knots)))[1]
    rounding = rounding_of(x) or float(np.finfo(float).eps)
    return 2 * rounding * np.fmax(largest, period)


def fold(positions: Floats, start: Any, period: float, slack: Any = 0) -> Floats:
    """Shift the positions by whole periods into the period that begins at `start`.

    A position within `slack` of the end of that period is mapped to `start`. Other
    positions that are already inside it are returned exactly as they are.
    """
    with np.errstate(invalid="ignore"):
        turns = np.floor((positions - start + slack) / period)
        return np.maximum(positions - turns * period, start)


def one_turn(
    x: NDArray[Any], knots: Floats, y: Floats, coord: Coordinate, curve: CurveOptions
) -> tuple[Floats, Floats]:
    """Return each curve's known points, shifted into one period and sorted.

    The rows are padded at the end with NaN.

    Points that are whole periods apart are merged, and angles are unwrapped.
    """
    assert coord.period is not None
    slack = slack_of(x, knots, coord.period)
    knots = np.where(np.isnan(y), np.nan, knots)
    knots = fold(knots, span(knots)[0], coord.period, slack)
    order = knots.argsort(axis=-1, kind="stable")
    knots, y = take(knots, order), take(y, order)
    y[np.isnan(knots)] = np.nan
    if curve.circular is not None:
        y = unwrap(knots, y, curve)
    repeated = np.diff(knots, axis=-1, prepend=np.nan) <= slack
    if not repeated.any():
        return knots, y
    if curve.options.ties is Ties.RAISE:
        _check_repeats(take(x, order), y, repeated, coord, curve)
    y = _merged(take(knots, last_marked(~repeated)), y, curve.options.ties)
    kept = repeated.argsort(axis=-1, kind="stable")
    knots = take(np.where(repeated, np.nan, knots), kept)
    return knots, np.where(np.isnan(knots), np.nan, y)


def continued(
    knots: Floats, y: Floats, period: float, turn: float | None
) -> tuple[Floats, Floats]:
    """Extend the results of `one_turn` with the first point, one period later.

    For angles, whose full circle is `turn`, the points are instead repeated on both
    sides, far enough that the end conditions have no effect.
    """
    counts = (~np.isnan(knots)).sum(axis=-1, keepdims=True)
    knots, y = padded(np.where(counts > 1, knots, np.nan), np.nan), padded(y, np.nan)
    if turn is None:
        knots[..., -1:], y[..., -1:] = knots[..., :1] + period, y[..., :1]
        return knots, y
    gain = _whole_turns(take(y, counts - 1) - y[..., :1], turn)
    places = np.arange(-_REACH, y.shape[-1] + _REACH)
    turns, at = np.divmod(places, counts.clip(min=1))
    shift = np.where(places <= counts + _REACH, turns * period, np.nan)
    return take(knots, at) + shift, take(y, at) + turns * gain


def warn_of_open_ends(
    knots: Floats, y: Floats, coord: Coordinate, curve: CurveOptions
) -> None:
    """Warn if ``extrapolate="periodic"`` joins ends whose values differ.

    With ``bc_type="periodic"``, the fit refuses such ends itself.
    """
    if curve.extrapolate != "periodic" or curve.options.scheme.periodic or not y.size:
        return
    y = np.where(np.isinf(y), np.nan, y)  # infinity gets an error of its own
    knots = np.where(np.isnan(y), np.nan, knots)
    first, last = (value_at(knots, y, end, curve.options.ties) for end in span(knots))
    if (differ := _differ(first, last, y, curve)[..., 0]).any():
        row = first_row(differ)
        reason = (
            'extrapolate="periodic" takes the first and last known points to be one '
            f"period apart, but their values are {first[row][0]:g} and "
            f"{last[row][0]:g}. If `{coord.name}` wraps, give its `period` instead, as "
            "in period=360."
        )
        warn(curve.about(row, reason))


def value_at(knots: Floats, y: Floats, position: Floats, ties: Ties) -> Floats:
    """Each row's value at one of its own knots, with tied points merged."""
    there, y = broadcast_rows(knots == position, y)
    value = _merged(np.where(there, 0.0, np.nan), y, ties)[..., :1]
    return np.where(there.any(axis=-1, keepdims=True), value, np.nan)


def _merged(knots: Floats, y: Floats, ties: Ties) -> Floats:
    """Merge tied points, and return the merged values at the start of each row.

    The `knots` of each row must be ascending.
    """
    rule = {Ties.RAISE: Ties.FIRST, Ties.JUMP: Ties.LAST}.get(ties, ties)
    x_columns, y_columns = (each.reshape(-1, y.shape[-1]).T for each in (knots, y))
    return pack(x_columns, y_columns, True, rule).y_array.T.reshape(y.shape)


def _differ(first: Floats, last: Floats, y: Floats, curve: CurveOptions) -> Bools:
    """Return where values a period apart differ by more than a file's rounding.

    The difference is compared with the largest magnitude in `y` or, on a logarithmic y
    axis, with the `last` value.
    """
    size = abs(last) if "y" in curve.options.log else span(abs(y))[1]
    return ends_differ(first, last, size, curve.circular, _SAME)


def _check_repeats(
    x: NDArray[Any], y: Floats, repeated: Bools, coord: Coordinate, curve: CurveOptions
) -> None:
    first = last_marked(~repeated)
    differ = repeated & _differ(take(y, first), y, y, curve)
    if differ.any():
        row = first_row(differ.any(axis=-1))
        at = differ[row].argmax()
        one, other = (
            f"{y[row][k]:g} at {coord.show(x[row][k])}" for k in (first[row][at], at)
        )
        reason = (
            f"With this `period`, two points are at the same place along "
            f"`{coord.name}`, but their values are {one} and {other}. {coord.advice}"
            'Check `period`, or to merge them pass ties="mean", "first" or "last".'
        )
        raise ValueError(curve.about(row, reason))


def _whole_turns(change: Floats, turn: float) -> Floats:
    """Round a `change` of angle to the nearest multiple of the full `turn`.

    Subtracting the result from `change` leaves the shorter way round the circle.
    """
    return turn * np.rint(np.where(np.isfinite(change), change, 0) / turn)


def unwrap(knots: Floats, angles: Floats, curve: CurveOptions) -> Floats:
    """Add whole turns to put each angle within half a turn of the last known one."""
    assert curve.circular is not None
    order = sorting_order(knots, curve.has_runs)
    ordered = take(angles, order)
    ordered -= _whole_turns(steps(ordered), curve.circular).cumsum(axis=-1)
    result = np.empty_like(ordered)
    np.put_along_axis(result, broadcast_rows(order, ordered)[0], ordered, -1)
    return result


def wrap(angles: NDArray[Any], curve: CurveOptions) -> NDArray[Any]:
    """Wrap angles into [0, turn) or, where `signed`, into [-turn / 2, turn / 2).

    Values that are not angles are unchanged.
    """
    if (turn := curve.circular) is None:
        return angles
    low = np.where(curve.signed, -turn / 2, 0).astype(angles.dtype)
    high = low + angles.dtype.type(turn)
    with np.errstate(invalid="ignore"):
        wrapped = (angles - low) % turn + low
    wrapped = np.where(wrapped >= high, low, wrapped)  # % may round up to a full turn
    return np.where((low <= angles) & (angles < high), angles, wrapped)
