"""Readers of small arguments: names, numbers, axes, pins, derivatives and bounds."""

import operator
from collections.abc import Mapping, Set
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._types import Bools, Floats, Pins
from .._warnings import warn
from . import times, units
from .arrays import Reading, as_floats, read
from .axis import bare_axis

_T = TypeVar("_T")


def choose(name: str, value: object, choices: Mapping[Any, _T]) -> _T:
    try:
        return choices[value]
    except (KeyError, TypeError):
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"`{name}` must be one of {listed}, not {value!r}.") from None


def as_flag(name: str, value: object) -> bool:
    return choose(name, value, {False: False, True: True})


def as_integer(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        if isinstance(value, float | np.floating) and float(value).is_integer():
            return int(value)
        raise TypeError(f"`{name}` must be an integer, not {value!r}.") from None


def as_number(name: str, value: Any, unit: str | None = None) -> float:
    number = as_floats(read(name, value, unit).values)
    if number.ndim or not np.isfinite(number):
        raise ValueError(f"`{name}` must be one finite number or None, not {value!r}.")
    return float(number)


def as_axis(axis: Any, name: str, ndim: int) -> int:
    index = axis if type(axis) is int else as_integer("axis", axis)
    if not -ndim <= index < ndim:
        raise ValueError(
            f"`axis`={index} is out of bounds for `{name}`, which has {ndim} "
            "dimensions. Give the axis that runs along the knots."
        )
    return index % ndim


def as_pin_mask(pin: Pins, size: int) -> Bools | None:
    """Return a mask of the pinned knots with shape (size, 1), or None if `pin` is."""
    if pin is None:
        return None
    given = np.asarray(list(pin) if isinstance(pin, Set) else pin)
    if given.dtype == bool and given.shape == (size,):
        return given[:, None]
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
    mask = np.zeros((size, 1), bool)
    mask[given.astype(np.intp)] = True
    return mask


def read_derivative(
    name: str, value: Any, order: int, x_unit: str | None, y_unit: str | None
) -> Floats:
    """Read a derivative of this `order`, in the units of the curve.

    A quantity is converted. For that, an x or y that has no unit is a pure number,
    unless the quantity implies its unit, as m/s does for x if y is in m.
    """
    reading = read(name, value)
    if reading.unit is None:
        return as_floats(reading.values)
    unit = units.derivative_unit(units.ONE if y_unit is None else y_unit, x_unit, order)
    if units.is_difference_of(reading.unit, str(unit)):
        return as_floats(reading.values)
    lacking = [*["x"] * (x_unit is None and order > 0), *["y"] * (y_unit is None)]
    message = (
        f"`{name}` is in {reading.unit!r}, which cannot be converted, because no "
        f"unit was given for {' or '.join(lacking)}. Give the data with its units, "
        f"or give `{name}` as plain numbers, in the units that the data is in."
    )
    factor = (x_unit or "", -order) if y_unit is None else (y_unit, 1)
    if lacking and units.has_factor(units.first_quantity(value), *factor):
        warn(f"{message} Its unit is ignored.")
        return as_floats(reading.values)
    try:
        reading = read(name, value, unit)
    except ValueError:
        if not lacking:
            raise
        if (abs(as_floats(reading.values)) > 0).any():  # zero is the same in any unit
            raise ValueError(message) from None
    # A change of temperature does not depend on where the scale has its zero.
    return as_floats(reading.values) - ((reading.unit_offset or 0.0) if order else 0.0)


def pair_limits(a: Floats, b: Floats) -> tuple[Floats, Floats, tuple[int, ...]]:
    """Broadcast the limits of integration, and return both flattened, and the shape."""
    try:
        shape = np.broadcast(a, b).shape
    except ValueError:
        raise ValueError(
            f"The shapes of `a` and `b` must broadcast, but they are {a.shape} and "
            f"{b.shape}. For bins, pass edges[:-1] and edges[1:]."
        ) from None
    if not shape and (np.isnan(a) or np.isnan(b)):
        raise ValueError("`a` or `b` is missing. Give both limits of the integral.")
    return np.full(shape, a).ravel(), np.full(shape, b).ravel(), shape


def read_bounds(lower: Any, upper: Any, y: Reading) -> tuple[float, float]:
    """Return the lower and upper bounds as numbers in the unit of `y`.

    `y` and the bounds may be times. A bound that is not given is infinite.
    """

    def number(name: str, bound: Any) -> float:
        given = read(name, bound, y.unit).values
        if times.is_time(given) and times.is_time(y.values):
            bound = bare_axis(y).offsets(name, given)
        return as_number(name, bound, y.unit)

    return (
        -np.inf if lower is None else number("lower", lower),
        np.inf if upper is None else number("upper", upper),
    )


def read_levels(
    name: str, value: Any, unit: str | None, ends: Floats | None = None
) -> NDArray[Any]:
    """Read values of y, and convert quantities to the curve's `unit`.

    A converted value that differs from one of the `ends` only by rounding is set to it.

    Times are refused, because a curve does not know the time unit of its ``y``.
    """
    reading = read(name, value, unit)
    levels, unit_offset = reading.values, reading.unit_offset
    if times.is_time(levels):
        raise ValueError(
            f"`{name}` is {levels.dtype}, but the curve's values are plain numbers. "
            "If its y was times, give the value as a number in the unit of those times."
        )
    if unit_offset is None or ends is None or not ends.size:
        return levels
    levels, ends = as_floats(levels), np.unique(ends)
    nearest = ends[(ends[:-1] / 2 + ends[1:] / 2).searchsorted(levels)]
    return units.snap(levels, nearest, unit_offset)


def read_one_level(
    name: str, value: Any, unit: str | None, ends: Floats | None
) -> float:
    level = as_floats(read_levels(name, value, unit, ends))
    if level.size != 1:
        raise TypeError(
            f"`{name}` must be one number, but its shape is {level.shape}. Call "
            "`solve` for each value, or use `inverse`."
        )
    return level.item()
