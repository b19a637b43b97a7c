"""Dates and durations as float64 offsets, without losing a tick.

Nanoseconds since 1970 need 61 bits and float64 has 53, so an origin near the knots
is subtracted in integers first.
"""

import datetime
import re
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Floats

NAT = np.iinfo(np.int64).min
_CALENDAR = ("Y", "M")
#: The length of each unit. Years and months have NumPy's mean lengths.
_SECONDS = {
    "Y": Fraction(31_556_952),
    "M": Fraction(2_629_746),
    "W": Fraction(604_800),
    "D": Fraction(86_400),
    "h": Fraction(3600),
    "m": Fraction(60),
    **{
        name: Fraction(1, 1000**power)
        for power, name in enumerate(["s", "ms", "us", "ns", "ps", "fs", "as"])
    },
}


def seconds_in(unit: np.dtype[Any]) -> Fraction:
    base, count = np.datetime_data(unit)
    if base not in _SECONDS:
        raise ValueError(
            "The knots are durations with no unit, which have no length in another. "
            "Give them one, as with astype('timedelta64[s]')."
        )
    return count * _SECONDS[base]


def read_time_unit(name: str, unit: object) -> np.dtype[Any]:
    """The dtype of durations in a unit, named as NumPy or pandas spells it."""
    found = (
        re.fullmatch(r"([1-9]\d{0,8})?(\w+)", unit) if isinstance(unit, str) else None
    )
    base = found and {"min": "m", "d": "D"}.get(found[2], found[2])
    if not found or base not in _SECONDS:
        raise ValueError(
            f"`{name}` must name a unit of time, such as 'D', 'h', '15min' or 's', not "
            f"{unit!r}. The units are {', '.join(_SECONDS)}."
        )
    return np.dtype(f"m8[{found[1] or ''}{base}]")


def has_zone(value: Any) -> bool | None:
    """Whether Python's or pandas' dates have a time zone; None for anything else.

    NumPy's dates, and so most of xarray's, cannot have one. They mean UTC.
    """
    if isinstance(value, datetime.date):
        return (
            None if _is_missing(value) else getattr(value, "tzinfo", None) is not None
        )
    if isinstance(value, list | tuple):
        return next((zone for zone in map(has_zone, value) if zone is not None), None)
    if hasattr(value, "dims"):  # xarray
        return has_zone(value.data)
    if getattr(value, "ndim", None) == 2 and hasattr(value, "iloc"):  # a DataFrame
        return has_zone([column for _, column in value.items()])
    dtype = getattr(value, "dtype", None)
    if isinstance(dtype, np.dtype) and dtype.kind == "O":
        return has_zone(np.ravel(value).tolist())
    if getattr(dtype, "kind", None) != "M" or not hasattr(value, "to_numpy"):
        return None
    return getattr(getattr(dtype, "pyarrow_dtype", dtype), "tz", None) is not None


def is_time(values: NDArray[Any]) -> bool:
    return values.dtype.kind in "mM"


def from_objects(values: NDArray[Any]) -> NDArray[Any]:
    """An object array's times as NumPy's, or its numbers as floats."""
    items = [None if _is_missing(item) else item for item in values.flat]
    sample = next((item for item in items if item is not None), None)
    if isinstance(sample, datetime.date | np.datetime64):
        kind = "datetime64"
    elif isinstance(sample, datetime.timedelta | np.timedelta64):
        kind = "timedelta64"
    else:
        kind = "float64"
    if kind != "float64":
        items = [_plain_time(item) for item in items]
    array = np.array(items, dtype=kind).reshape(values.shape)
    if np.ma.is_masked(values):
        return np.ma.array(array, mask=np.ma.getmask(values))
    return array


def _is_missing(item: object) -> bool:
    """Whether it is masked, or one of pandas' markers, which NumPy does not know."""
    return item is np.ma.masked or type(item).__name__ in ("NAType", "NaTType")


def _plain_time(item: Any) -> Any:
    if hasattr(item, "to_numpy"):  # pandas: keeps nanoseconds, and gives UTC
        return item.to_numpy()
    if getattr(item, "tzinfo", None) is not None:
        return item.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    return item


def unit_of(knots: NDArray[Any]) -> np.dtype[Any]:
    """The knots' own unit; days for dates in months or years, which are uneven."""
    if knots.dtype.kind == "M" and np.datetime_data(knots.dtype)[0] in _CALENDAR:
        return np.dtype("datetime64[D]")
    return knots.dtype.newbyteorder("=")


def duration_of(unit: np.dtype[Any]) -> np.dtype[Any]:
    """The dtype of a difference of times in `unit`."""
    return np.dtype(unit.str.replace("M8", "m8"))


def origin_of(knots: NDArray[Any]) -> NDArray[np.int64]:
    """An origin for each row of `knots`, which float64 holds exactly.

    Offsets are most precise near it, so it lies beside the row's closest two knots.
    """
    ticks = np.sort(_ticks(knots), axis=-1, kind="stable")
    if ticks.shape[-1] < 2:
        return np.zeros((*ticks.shape[:-1], 1), np.int64)
    gaps = np.diff(ticks.view(np.uint64), axis=-1)
    gaps[(gaps == 0) | (ticks[..., :-1] == NAT)] = np.iinfo(np.uint64).max
    closest = gaps.argmin(axis=-1, keepdims=True)
    return np.take_along_axis(ticks, closest + 1, axis=-1) & ~1023


def offsets(times: NDArray[Any], unit: np.dtype[Any], origin: Any) -> Floats:
    """`times` in ticks of `unit` from `origin`; NaN where NaT or masked."""
    ticks = _ticks(times)
    longer, shorter = _ratio(unit_of(times), unit)
    origin = np.asarray(origin).astype(np.int64)
    whole, rest = np.divmod(ticks, shorter)
    # Integers that wrap around still give the right difference if that fits.
    exact = (whole * longer - origin) + rest * (longer / shorter)
    rough = ticks * (longer / shorter) - origin
    result = np.where(np.abs(rough) < 2.0**62, exact, rough)
    return np.where(ticks == NAT, np.nan, result)


def convertible(times: NDArray[Any], unit: np.dtype[Any]) -> bool:
    """Whether `times` has a value on a scale of `unit`; a month has none in days."""
    units = unit_of(times), unit
    calendar = [np.datetime_data(each)[0] in _CALENDAR for each in units]
    return times.dtype.kind == unit.kind and calendar[0] == calendar[1]


def _ticks(times: NDArray[Any]) -> NDArray[np.int64]:
    ticks = np.asarray(times).astype(unit_of(times), copy=False).view(np.int64)
    return np.where(np.ma.getmask(times), NAT, ticks)


def _ratio(given: np.dtype[Any], wanted: np.dtype[Any]) -> tuple[int, int]:
    """One tick of `given` over one of `wanted`, as a fraction."""
    common = np.promote_types(given, wanted)
    top, bottom = (
        int(np.ones((), np.int64).view(unit).astype(common).view(np.int64))
        for unit in (given, wanted)
    )
    return top, bottom
