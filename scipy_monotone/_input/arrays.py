"""Any container of numbers or times, as an array that keeps its mask."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Floats
from . import times, units

FLOAT = np.dtype(np.float64)
#: Elements worked on at a time, so that temporaries stay in the processor's cache.
BLOCK = 16384
_NUMBERS = frozenset({float, int, bool, np.float64, np.int64, range})
_PLAIN = _NUMBERS | {np.ndarray, str}


def read(
    name: str, value: Any, unit: str | None = None, text: bool = True
) -> tuple[NDArray[Any], str | None]:
    """Real numbers or times in their own dtype, and the name of their unit, if any.

    A quantity is converted to `unit`, if that is given. Text is read as numbers only
    if `text`.
    """
    own_unit = None
    if type(value) in _NUMBERS:
        value = np.asarray(value)
    elif type(value) is not np.ndarray:
        try:
            value, own_unit = _unwrap(name, value, unit)
            value = value if isinstance(value, np.ma.MaskedArray) else np.asarray(value)
        except ValueError as error:
            if f"`{name}`" in str(error):
                raise
            raise ValueError(
                f"`{name}` is not a rectangular array ({error}) Pad short rows with "
                "NaN."
            ) from None
    kind = value.dtype.kind
    if kind in "fiubmM":
        return value, own_unit
    if kind == "c":
        raise ValueError(
            f"`{name}` must contain real values, but it is complex. Pass its real "
            "part, or treat the real and imaginary parts separately."
        )
    if not text and any(isinstance(item, str | bytes) for item in value.flat):
        raise ValueError(
            f"`{name}` is text, but the knots are times. Convert it first, as in "
            "np.datetime64('2020-01-31') or pd.to_datetime(text)."
        )
    try:
        numbers = times.from_objects(value) if kind == "O" else value.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"`{name}` must contain real values or times ({error}). {_remedy(value)}"
        ) from None
    return numbers, own_unit


def _remedy(unreadable: NDArray[Any]) -> str:
    if any(hasattr(item, "calendar") for item in unreadable.flat):
        return (  # as datetime64, a year of 365 or 360 days would change its length
            "Give cftime's dates as numbers, as cftime.date2num does, or "
            "xr.open_dataset with decode_times=False."
        )
    if any(hasattr(item, "to_timestamp") for item in unreadable.flat):
        return "Give pandas' periods as dates, with to_timestamp()."
    return "Convert it to float, with NaN for what is missing, or to datetime64."


def _unwrap(name: str, value: Any, unit: str | None) -> tuple[Any, str | None]:
    """Take off the wrappers whose mask or unit `numpy.asarray` would drop."""
    if type(value) in _PLAIN:
        return value, None
    if isinstance(value, list | tuple):
        return _unwrap_items(name, value, unit)
    if hasattr(value, "dims") and hasattr(value, "data"):  # xarray
        return _unwrap(name, value.data, unit)
    if isinstance(value, Mapping):
        raise TypeError(
            f"`{name}` must be an array, not a {type(value).__name__}. Pass one of "
            "the variables in it."
        )
    own_unit, inner = units.unit_name(value), units.magnitude(value)
    dtype = getattr(inner, "dtype", None)
    if dtype is not None and getattr(dtype, "tz", None) is not None:
        return np.asarray(inner, dtype=dtype.base), None  # pandas times, as UTC
    if hasattr(inner, "__dask_graph__"):
        inner, lazy_unit = _unwrap(name, inner.compute(), unit)
        if own_unit is None:
            return inner, lazy_unit
    if hasattr(inner, "unmasked"):  # astropy
        inner = np.ma.array(np.asarray(inner.unmasked), mask=inner.mask)
    elif hasattr(inner, "__array__") and not isinstance(inner, np.generic):
        inner = np.asanyarray(inner)
        mask, inner = np.ma.getmask(inner), np.asarray(inner)
        inner = np.ma.array(inner, mask=mask) if mask.any() else inner
    if own_unit is None or unit is None or own_unit == unit:
        return inner, own_unit
    return units.convert(name, as_floats(np.asanyarray(inner)), value, unit), unit


def _unwrap_items(name: str, items: Any, unit: str | None) -> tuple[Any, str | None]:
    """A nested list. Its quantities take `unit`, or else the first one's unit."""
    if _PLAIN.issuperset(map(type, items)):
        return items, None
    plain, own_unit = [], None
    for item in items:
        item, item_unit = _unwrap(name, item, unit)
        if item_unit is not None:
            unit = own_unit = item_unit
        plain.append(item)
    if not any(isinstance(item, np.ma.MaskedArray) for item in plain):
        return plain, own_unit
    # A masked scalar has no type of its own, so it takes that of a known item.
    stand_in = next(
        (item for item in plain if np.ndim(item) or not np.ma.is_masked(item)), 0.0
    )
    data = [stand_in if item is np.ma.masked else item for item in plain]
    return np.ma.array(
        [np.ma.getdata(item) for item in data],
        mask=[np.ma.getmaskarray(item) for item in plain],
    ), own_unit


def is_ready(values: NDArray[Any]) -> bool:
    """Whether a kernel can take the result of `read` as it is, with no copy."""
    return (
        type(values) is np.ndarray
        and values.dtype is FLOAT
        and values.flags.c_contiguous
    )


def as_floats(values: NDArray[Any]) -> Floats:
    """The result of `read` as float64, with NaN where masked or NaT."""
    if type(values) is np.ndarray and values.dtype == FLOAT:
        return values
    with np.errstate(all="ignore"):
        floats = np.array(values, dtype=np.float64)
    if times.is_time(values):
        floats[np.isnat(np.asarray(values))] = np.nan
    if np.ma.is_masked(values):
        floats[np.ma.getmaskarray(values)] = np.nan
    return floats


def as_offsets(
    name: str, values: NDArray[Any], unit: np.dtype[Any] | None, origin: Any
) -> Floats:
    """Positions on the knots' axis, whose time `unit` is None if they are numbers."""
    if unit is not None and values.dtype == np.int64:  # ticks, too long for a float
        values = values.view(unit)
    if not times.is_time(values):
        return as_floats(values) if unit is None else as_floats(values) - origin
    if unit is None or not times.convertible(values, unit):
        raise ValueError(
            f"`{name}` is {values.dtype}, but the knots are "
            f"{'plain numbers' if unit is None else unit}. Give both in one kind."
        )
    return times.offsets(np.atleast_1d(values), unit, origin).reshape(
        np.broadcast_shapes(values.shape, np.shape(origin))
    )


def knot_offsets(
    name: str, knots: NDArray[Any]
) -> tuple[Floats, np.dtype[Any] | None, Any]:
    """Knots as float64 and, if they are times, their unit and each row's origin."""
    if not times.is_time(knots):
        return as_floats(knots), None, None
    unit, origin = times.unit_of(knots), times.origin_of(knots)
    return as_offsets(name, knots, unit, origin), unit, origin


def blocks(count: int, size: int) -> Iterator[slice]:
    """Cut `count` items into slices of `size`, or of one if that is 0."""
    size = max(size, 1)
    for start in range(0, count, size):
        yield slice(start, min(start + size, count))
