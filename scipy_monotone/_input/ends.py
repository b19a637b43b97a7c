"""The reader of `bc_type`: the end conditions, and the derivatives given in them."""

from math import prod
from typing import Any, TypeAlias

import numpy as np

from .._kernels.slopes.scheme import End
from .._types import Floats
from .arguments import choose, read_derivative

#: A kind of condition, and its derivative as the user gave it, or None if it is named.
_Condition: TypeAlias = tuple[End, Any]

_FREE: _Condition = End.NOT_A_KNOT, None
_NAMES = {
    "not-a-knot": [_FREE],
    "natural": [(End.CURVATURE, None)],
    "clamped": [(End.SLOPE, None)],
    "secant": [(End.SECANT, None)],
}
_C2_NAMES = {**_NAMES, "rest": _NAMES["clamped"] + _NAMES["natural"]}
#: The order of the derivative that each kind of condition sets.
_ORDERS = {End.NOT_A_KNOT: 0, End.SECANT: 1, End.SLOPE: 1, End.CURVATURE: 2}


def read_ends(bc_type: Any, is_c2: bool) -> tuple[tuple[End, ...], tuple[Any, ...]]:
    """Return the `ends` of a `Scheme`, and the `end_values` of the `Options`."""
    if isinstance(bc_type, str):  # a cycle has no ends
        start = stop = _read_name(bc_type, is_c2, periodic=[_FREE])
    elif bc_type is None and is_c2:
        start = stop = []
    else:
        try:
            start, stop = bc_type
        except (TypeError, ValueError):
            raise ValueError(
                "`bc_type` must be a name or contain 2 elements, one for each end, "
                f"not {bc_type!r}."
            ) from None
        start, stop = _read_end(start, is_c2), _read_end(stop, is_c2)
    if is_c2:
        conditions = [_of_order(end, nu) for nu in (1, 2) for end in (start, stop)]
        if conditions[2] is conditions[3] is _FREE:
            del conditions[2:]
    else:
        conditions = start + stop
    kinds, values = zip(*conditions)
    return kinds, () if all(value is None for value in values) else values


def _read_end(end: Any, is_c2: bool) -> list[_Condition]:
    """The conditions at one end. Only the C2 spline takes None, or a list of them."""
    if is_c2 and end is None:
        return []
    is_list = isinstance(end, list | tuple) and (
        not end or isinstance(end[0], str | list | tuple)
    )
    if not (is_c2 and is_list):
        return _read_condition(end, is_c2)
    if len(end) > 2:
        raise ValueError(
            f"One end in `bc_type` is given {len(end)} conditions, in {end}. Give at "
            "most a slope and a second derivative, as in [(1, 0), (2, 0)]."
        )
    conditions = [each for item in end for each in _read_condition(item, is_c2)]
    for order in 1, 2:
        if sum(_ORDERS[kind] == order for kind, _ in conditions) > 1:
            raise ValueError(
                f"One end in `bc_type` is given derivative {order} twice, in {end}. "
                "Give one of each order, as in [(1, 0), (2, 0)]."
            )
    return conditions


def _read_condition(item: Any, is_c2: bool) -> list[_Condition]:
    """The conditions that a name or a pair ``(order, value)`` stands for."""
    if isinstance(item, str):
        if item == "periodic":
            raise ValueError(
                "'periodic' `bc_type` joins both ends, so it cannot be one of a pair. "
                'Pass bc_type="periodic".'
            )
        return _read_name(item, is_c2)
    try:
        order, given = item
    except (TypeError, ValueError):
        raise ValueError(
            "Each end in `bc_type` must be a name or have the form (order, value), "
            f"not {item!r}. For example: ((1, 0.5), 'natural')."
        ) from None
    if np.ndim(order) or order not in (1, 2):
        raise ValueError(
            f"A derivative order in `bc_type` must be 1 or 2, not {order}."
        )
    kind = End.SLOPE if order == 1 else End.CURVATURE
    return [(kind, np.nan if given is None else given)]


def _read_name(name: str, is_c2: bool, **others: list[_Condition]) -> list[_Condition]:
    if name == "rest" and not is_c2:
        raise ValueError(
            '"rest" in `bc_type` sets both the slope and the second derivative, which '
            'only MonotoneC2Spline and method="c2" can do. For a zero slope alone, '
            'pass "clamped".'
        )
    return choose("bc_type", name, (_C2_NAMES if is_c2 else _NAMES) | others)


def _of_order(conditions: list[_Condition], order: int) -> _Condition:
    return next((each for each in conditions if _ORDERS[each[0]] == order), _FREE)


def read_end_values(
    ends: tuple[End, ...],
    given: tuple[Any, ...],
    shape: tuple[int, ...],
    x_unit: str | None,
    y_unit: str | None,
    of_total: bool = False,
) -> Floats:
    """Return the `given` derivatives, with a column for each of the `ends`.

    There is a row for each curve in `shape`, and NaN for a named condition. `of_total`
    says that these are derivatives of the running total of y, and not of y itself.
    """
    values = np.full((prod(shape), len(ends)), np.nan)
    for column, (end, item) in enumerate(zip(ends, given)):
        if item is None:
            continue
        order = _ORDERS[end] - of_total
        value = read_derivative("bc_type", item, order, x_unit, y_unit)
        if value.shape not in (shape, ()):
            raise ValueError(
                f"A value in `bc_type` has shape {value.shape}. Give one number, or "
                f"one for each column in shape {shape}."
            )
        if not np.isfinite(value).all():
            raise ValueError(f"A value in `bc_type` must be finite, not {item}.")
        values[:, column] = value.ravel()
    return values
