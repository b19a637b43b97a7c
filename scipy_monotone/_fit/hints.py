"""The user's constraints on the slopes: pins, end derivatives and known slopes."""

from typing import Any, NamedTuple

import numpy as np

from .._input.arguments import as_pin_mask, read_derivative
from .._input.axis import Axis
from .._input.checks import ends_differ
from .._input.ends import read_end_values
from .._input.options import Options
from .._kernels.points import Points
from .._kernels.slopes.scheme import End, Method, Scheme
from .._types import Bools, Floats, Pins
from .._warnings import warn
from .grouping import Group, as_rows

#: Known slopes that differ from their secants by this factor are probably mistaken.
_FAR = 10


class ConflictError(ValueError):
    """Raised during a fit, with a message for the user, if arguments contradict."""


class Hints(NamedTuple):
    """The user's constraints on the slopes. Each is None if it was not given."""

    #: The pinned knots, as one column for all the curves.
    pinned: Bools | None = None
    #: The derivatives given in `bc_type`, as `Ends` describes them.
    end_values: Floats | None = None
    #: The known slopes, with a row for each curve and NaN where there is none.
    known: Floats | None = None

    def of(self, group: Group) -> "Hints":
        """The hints for one group of the curves."""
        pinned, end_values, known = self
        if end_values is None and known is None:
            return self
        return Hints(
            pinned,
            None if end_values is None else end_values[group.curves],
            None if known is None else known[group.curves],
        )


NO_HINTS = Hints()


def read_hints(
    pin: Pins,
    dydx: Any,
    options: Options,
    y_shape: tuple[int, ...],
    axis: int,
    x_axis: Axis,
    y_unit: str | None,
) -> Hints:
    """Read the hints for a `y` of this shape, whose curves run along `axis`."""
    if pin is None and dydx is None and not options.end_values:
        return NO_HINTS
    if pin is not None and options.scheme.method is Method.C2:
        raise ValueError(
            '`pin` is given, but method="c2" has no pinned knots, because it chooses '
            'all its slopes together. Leave `pin` out, or pass method="adaptive".'
        )
    columns, length = y_shape[:axis] + y_shape[axis + 1 :], y_shape[axis]
    x_unit, known, end_values = x_axis.step_unit, None, None
    if dydx is not None:
        known = as_rows(_read_dydx(dydx, y_shape, x_unit, y_unit), axis)
        known = known.reshape(-1, length)
    if given := options.end_values:
        ends = options.scheme.ends
        end_values = read_end_values(ends, given, columns, x_unit, y_unit)
    return Hints(as_pin_mask(pin, length), end_values, known)


def _read_dydx(
    dydx: Any, y_shape: tuple[int, ...], x_unit: str | None, y_unit: str | None
) -> Floats:
    slopes = read_derivative("dydx", dydx, 1, x_unit, y_unit)
    if slopes.shape != y_shape:
        raise ValueError(
            f"`dydx` has shape {slopes.shape}, but `y` has shape {y_shape}. Give one "
            "slope for each value, with NaN where it is not known."
        )
    if np.isinf(slopes).any():
        index = tuple(np.argwhere(np.isinf(slopes))[0])
        raise ValueError(
            f"`dydx` must not be infinite, but dydx[{', '.join(map(str, index))}] is "
            f"{slopes[index]}. Give NaN there to have that slope computed."
        )
    return slopes


def check_known_slopes(
    points: Points, end_values: Floats | None, scheme: Scheme
) -> None:
    """Refuse known slopes that other arguments also set. The curves share their knots.

    An end slope that differs from the one in `bc_type` only by rounding is set to it.
    On a periodic curve, a slope that is known at one end is copied to the other.
    """
    count = points.counts_array.item(0)
    if not count:
        return
    known, pinned = points.known_array[:count], points.repaired_array[:count].copy()
    if scheme.periodic:
        _join_ends(known)
        pinned[[0, -1]] = pinned[0] | pinned[-1]
    both = (pinned & ~np.isnan(known)).any(axis=1)
    if both.any():
        raise ConflictError(
            f"`pin` and `dydx` both set the slope at knot {both.argmax()}, counting "
            "from 0 at the least x. Leave that knot out of `pin`, or give NaN in "
            "`dydx`."
        )
    as_passed = (-1, 0) if points.flipped_array[0] else (0, -1)
    for side, (end, knot) in enumerate(zip(scheme.ends, as_passed)):
        if end is End.NOT_A_KNOT:
            continue
        conflicts, other = ~np.isnan(known[knot]), "sets another condition"
        if end is End.SLOPE:  # a named end has NaN here, and is clamped
            given = np.zeros(points.curves)
            if end_values is not None:
                given = np.nan_to_num(end_values[:, side])
            slopes = np.vstack([known, points.m_array[: count - 1]])
            size = np.fmax.reduce(abs(slopes), axis=0)
            agrees = conflicts & ~ends_differ(known[knot], given, size, rounding=1e-14)
            known[knot, agrees], conflicts = given[agrees], conflicts & ~agrees
            other = f"sets the slope {given[conflicts.argmax()]}"
        if conflicts.any():
            raise ConflictError(
                f"`dydx` gives the slope {known[knot, conflicts.argmax()]} at the "
                f"{'greatest' if knot else 'least'} x, but `bc_type` {other} there. "
                'Give NaN in `dydx`, or "not-a-knot" for that end in `bc_type`.'
            )


def warn_of_another_time_unit(points: Points, time_unit: str) -> None:
    """Warn if most known slopes are far from their secants. The curves share knots."""
    count = points.counts_array.item(0)
    if not count:
        return
    known = abs(points.known_array[:count])
    secants = np.pad(points.m_array[: count - 1], [(1, 1), (0, 0)], "edge")
    before, after = secants[:-1], secants[1:]
    steepest = np.maximum(abs(before), abs(after))
    # Where the data turns or is flat, no slope is too small.
    flattest = np.minimum(abs(before), abs(after)) * (np.sign(before) == np.sign(after))
    is_given = (known > 0) & (steepest > 0)
    for size, is_far in (
        ("large", known / _FAR > steepest),
        ("small", known < flattest / _FAR),
    ):
        if 2 * (is_given & is_far).sum() > is_given.sum():
            warn(
                f"Most slopes in `dydx` are over {_FAR} times too {size} for the data. "
                f"Plain numbers are read per {time_unit!r}, which is the unit of the "
                "times in `x`. Convert the slopes to that unit, or the times to the "
                'unit of the slopes, as with np.asarray(x, "datetime64[s]").'
            )


def _join_ends(known: Floats) -> None:
    first, last = known[0], known[-1]
    differ = ends_differ(first, last, np.fmax.reduce(abs(known), axis=0))
    if differ.any():
        at = differ.argmax()
        raise ConflictError(
            'The first and last `dydx` must be identical when bc_type="periodic", but '
            f"they are {first[at]} and {last[at]}. Give NaN for one of them."
        )
    known[[0, -1]] = np.where(np.isnan(first), last, first)
