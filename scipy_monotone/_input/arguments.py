"""The small arguments: integers, single numbers, axes and pins."""

import operator
from collections.abc import Set
from typing import Any

import numpy as np

from .._types import Bools, Pins
from .arrays import as_floats, read


def as_integer(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        if isinstance(value, float | np.floating) and float(value).is_integer():
            return int(value)
        raise TypeError(f"`{name}` must be an integer, not {value!r}.") from None


def as_order(nu: Any) -> int:
    """The order of a derivative to evaluate."""
    order = as_integer("nu", nu)
    if order < 0:
        raise ValueError(
            f"Order of derivative cannot be negative, but `nu` is {order}. Use "
            "`antiderivative` or `integrate`."
        )
    return order


def as_number(name: str, value: Any, unit: str | None = None) -> float:
    number = as_floats(read(name, value, unit)[0])
    if number.ndim or not np.isfinite(number):
        raise ValueError(f"`{name}` must be one finite number or None, not {value!r}.")
    return float(number)


def as_axis(axis: Any, name: str, ndim: int) -> int:
    index = as_integer("axis", axis)
    if not -ndim <= index < ndim:
        raise ValueError(
            f"`axis`={index} is out of bounds for `{name}`, which has {ndim} "
            "dimensions. Give the axis along which it has one entry a knot."
        )
    return index % ndim


def as_pin_mask(pin: Pins, size: int) -> Bools | None:
    """Which knots are pinned, as one row."""
    if pin is None:
        return None
    given = np.asarray(list(pin) if isinstance(pin, Set) else pin)
    if given.dtype == bool and given.shape == (size,):
        return given[None]
    if given.ndim > 1 or (given.size and given.dtype.kind not in "iu"):
        raise ValueError(
            f"`pin` must be integer indices of knots or a boolean mask of shape "
            f"({size},), but it is {given.dtype} of shape {given.shape}."
        )
    stray = given[(given < -size) | (given >= size)]
    if stray.size:
        raise ValueError(
            f"`pin` holds the index {stray[0]}, but there are only {size} knots. "
            f"Use indices from 0 to {size - 1}, not positions."
        )
    mask = np.zeros((1, size), bool)
    mask[0, given.astype(np.intp)] = True
    return mask
