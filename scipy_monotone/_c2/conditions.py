"""Reading of the C2 spline's `bc_type`, which may give two conditions at one end."""

from typing import Any

import numpy as np

from .._fit.table import Table, Tidy
from .._input.options import Options, read_end_values, read_options
from .._kernels.slopes.scheme import End
from .._types import Bools, Floats

#: The name of the end condition that imposes no derivative.
_FREE = "not-a-knot"


def read_conditions(bc_type: Any) -> list[Options]:
    """`bc_type` as up to two sets of options, each with one condition for each end.

    The list is empty if `bc_type` is None or "periodic".
    """
    if bc_type is None or is_periodic(bc_type):
        return []
    if isinstance(bc_type, str):
        return [read_options(bc_type=bc_type)]
    try:
        start, stop = bc_type
    except (TypeError, ValueError):
        return [read_options(bc_type=bc_type)]  # this raises a clear error
    start, stop = _as_two_conditions(start), _as_two_conditions(stop)
    first, second = (read_options(bc_type=pair) for pair in zip(start, stop))
    for one, other, given in zip(first.scheme.ends, second.scheme.ends, (start, stop)):
        if _order(one) and _order(one) == _order(other):
            raise ValueError(
                f"One end in `bc_type` is given derivative {_order(one)} twice, in "
                f"{given}. Give one of each order, as in [(1, 0), (2, 0)]."
            )
    return [first, second]


def is_periodic(bc_type: Any) -> bool:
    return isinstance(bc_type, str) and bc_type == "periodic"


def _as_two_conditions(end: Any) -> list[Any]:
    """Return exactly two conditions for one end, padded with `_FREE`."""
    if end is None:
        return [_FREE, _FREE]
    if not _is_list_of_conditions(end):
        return [end, _FREE]
    if len(end) > 2:
        raise ValueError(
            f"One end in `bc_type` is given {len(end)} conditions, in {end}. Give at "
            "most a slope and a second derivative, as in [(1, 0), (2, 0)]."
        )
    return [*end, _FREE, _FREE][:2]


def _is_list_of_conditions(end: Any) -> bool:
    """Return whether `end` is a list of conditions, and not one ``(order, value)``."""
    if not isinstance(end, list | tuple):
        return False
    return not end or isinstance(end[0], str | list | tuple)


def _order(end: End) -> int:
    """The order of the derivative that a condition sets, or 0 if it sets none."""
    return {End.SLOPE: 1, End.SECANT: 1, End.CURVATURE: 2}.get(end, 0)


def end_derivatives(
    conditions: list[Options], table: Table, tidy: Tidy
) -> tuple[Floats, Bools]:
    """The derivatives as `fix_ends` takes them, and which ends were given a number."""
    derivatives = np.full((tidy.y.shape[1], 2, 2), np.nan)
    has_number = np.zeros(2, bool)
    for options in conditions:
        units = table.x_axis.step_unit, table.y_unit
        values = read_end_values(options, table.rows.shape[:-1], *units)
        for passed, end in enumerate(options.scheme.ends):
            side = 1 - passed if tidy.is_reversed else passed
            if values is not None and options.end_values[passed] is not None:
                derivatives[:, side, _order(end) - 1] = values[:, passed]
                has_number[side] = True
            elif end is End.SECANT:
                derivatives[:, side, 0] = _end_secant(tidy.x, tidy.y, side)
            elif _order(end):
                derivatives[:, side, _order(end) - 1] = 0.0
    return derivatives, has_number


def _end_secant(x: Floats, y: Floats, side: int) -> Floats:
    """The secant of the first or the last interval that is not a jump."""
    at = np.flatnonzero(x[1:] > x[:-1])[-side]
    with np.errstate(all="ignore"):
        return (y[at + 1] - y[at]) / (x[at + 1] - x[at])
