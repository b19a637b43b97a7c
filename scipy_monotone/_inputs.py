"""Whatever the caller passed, as clean float64 arrays, or a clear error."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _time
from ._arrays import FLOAT, Bools, Each, Floats


def as_array(name: str, value: ArrayLike) -> NDArray[Any]:
    """An array of real numbers or of times, in its own dtype and with its mask."""
    if type(value) is not np.ndarray and not isinstance(value, np.ma.MaskedArray):
        value = _from_container(name, value)
    kind = value.dtype.kind
    if kind in "fiubmM":
        return value
    if kind == "c":
        raise ValueError(
            f"`{name}` must contain real values, but it is complex. Pass its real "
            "part, or treat the real and imaginary parts separately."
        )
    try:
        return _time.from_objects(value) if kind == "O" else value.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"`{name}` must contain real values or times ({error}). Convert it to "
            "float, with NaN for what is missing, or to datetime64."
        ) from None


def _from_container(name: str, value: Any) -> NDArray[Any]:
    dtype = getattr(value, "dtype", None)
    if dtype is not None and getattr(dtype, "tz", None) is not None:
        return np.asarray(value, dtype=dtype.base)  # pandas times, as UTC
    try:
        if isinstance(value, list | tuple):
            kinds = set(map(type, value))
            if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
                return np.ma.stack(value)  # asarray would drop the masks
        return np.asarray(value)
    except ValueError as error:
        raise ValueError(
            f"`{name}` is not a rectangular array ({error}) Pad short rows with NaN."
        ) from None


def as_floats(values: NDArray[Any]) -> Floats:
    """The result of `as_array` as float64, with NaN where masked or NaT."""
    if type(values) is np.ndarray and values.dtype == FLOAT:
        return values
    with np.errstate(all="ignore"):
        floats = np.array(values, dtype=np.float64)
    if _time.is_time(values):
        floats[np.isnat(np.asarray(values))] = np.nan
    if np.ma.is_masked(values):
        floats[np.ma.getmaskarray(values)] = np.nan
    return floats


def as_offsets(
    name: str, values: NDArray[Any], unit: np.dtype[Any] | None, origin: Each
) -> Floats:
    """Positions on the knots' axis, whose time `unit` is None if they are numbers."""
    if unit is not None and values.dtype == np.int64:  # ticks, too long for a float
        values = values.view(unit)
    if not _time.is_time(values):
        return as_floats(values) if unit is None else as_floats(values) - origin
    if unit is None or not _time.convertible(values, unit):
        raise ValueError(
            f"`{name}` is {values.dtype}, but the knots are "
            f"{'plain numbers' if unit is None else unit}. Give both in one kind."
        )
    flat = values.ndim == 0
    return _time.offsets(values.reshape(1) if flat else values, unit, origin).reshape(
        values.shape
    )


def as_levels(name: str, value: ArrayLike) -> NDArray[Any]:
    """Values to look for. A spline does not know the time unit of its ``y``."""
    values = as_array(name, value)
    if _time.is_time(values):
        raise ValueError(
            f"`{name}` is {values.dtype}, but the spline's values are plain numbers. "
            "If it was built from times, give a count of their unit."
        )
    return values


def as_integer(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        if isinstance(value, float | np.floating) and float(value).is_integer():
            return int(value)
        raise TypeError(f"`{name}` must be an integer, not {value!r}.") from None


def as_axis(axis: int, name: str, ndim: int) -> int:
    axis = as_integer("axis", axis)
    if not -ndim <= axis < ndim:
        raise ValueError(
            f"`axis`={axis} is out of bounds for `{name}`, which has {ndim} "
            "dimensions. Give the axis along which it has one entry a knot."
        )
    return axis % ndim


def as_pin_mask(pin: ArrayLike | None, size: int) -> Bools | None:
    if pin is None:
        return None
    given = np.asarray(list(pin) if isinstance(pin, set | frozenset) else pin)
    if given.dtype == bool and given.shape == (size,):
        return given.copy()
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
    mask = np.zeros(size, bool)
    mask[given.astype(np.intp)] = True
    return mask
