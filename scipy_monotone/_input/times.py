"""Conversion of dates and durations to float64 offsets, without losing precision.

Nanoseconds since 1970 need 61 bits and float64 has 53, so an origin near the knots
is subtracted in integers first. The same is done for plain integers that are as large.
"""

import datetime
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels import ticks as kernel
from .._types import Floats

NAT = np.iinfo(np.int64).min
#: The tick of plain integers that are too large for float64.
INTEGER = np.dtype(np.int64)
_CALENDAR = ("Y", "M")
#: The length of each unit. Years and months have NumPy's mean lengths.
SECONDS = {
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
    if base not in SECONDS:
        raise ValueError(
            "The knots are durations with no unit, so they cannot be converted to "
            "another unit. Give them a unit, as with astype('timedelta64[s]')."
        )
    return count * SECONDS[base]


def is_time(values: NDArray[Any]) -> bool:
    return values.dtype.kind in "mM"


def from_objects(values: NDArray[Any]) -> tuple[NDArray[Any], bool | None]:
    """Convert an array of objects to datetime64, timedelta64 or float64.

    Also returns whether the dates have a time zone, or None if there are no dates.
    """
    items = [None if _is_missing(item) else item for item in values.flat]
    sample = next((item for item in items if item is not None), None)
    if isinstance(sample, datetime.date | np.datetime64):
        kind = "datetime64"
    elif isinstance(sample, datetime.timedelta | np.timedelta64):
        kind = "timedelta64"
    else:
        kind = "float64"
    zoned = None
    if isinstance(sample, datetime.date):
        zoned = getattr(sample, "tzinfo", None) is not None
    if kind != "float64":
        items = [_plain_time(item) for item in items]
    array = np.array(items, dtype=kind).reshape(values.shape)
    if np.ma.is_masked(values):
        return np.ma.array(array, mask=np.ma.getmask(values)), zoned
    return array, zoned


def _is_missing(item: object) -> bool:
    """Return whether `item` is masked, or is pandas' NA or NaT, which NumPy rejects."""
    return item is np.ma.masked or type(item).__name__ in ("NAType", "NaTType")


def _plain_time(item: Any) -> Any:
    if hasattr(item, "to_numpy"):  # pandas: keeps nanoseconds, and gives UTC
        return item.to_numpy()
    if getattr(item, "tzinfo", None) is not None:
        return item.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    return item


@cache
def tick_of(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The unit that times or integers of this dtype are counted in.

    Dates in months or years are counted in days, because those units vary in length.
    """
    if dtype.kind in "iu":
        return INTEGER
    if dtype.kind == "M" and np.datetime_data(dtype)[0] in _CALENDAR:
        return np.dtype("datetime64[D]")
    return dtype.newbyteorder("=")


def duration_of(unit: np.dtype[Any]) -> np.dtype[Any]:
    """The dtype of a difference of times in `unit`."""
    return np.dtype(unit.str.replace("M8", "m8"))


def origin_of(knots: NDArray[Any]) -> Floats:
    """Return an origin for each row of `knots`, as an integer that is exact in float64.

    Offsets are most precise near the origin, so it is placed beside the two knots of
    the row that are closest together.
    """
    ticks = np.sort(_ticks(knots), axis=-1, kind="stable")
    if ticks.shape[-1] < 2:
        return (np.sum(ticks, axis=-1, keepdims=True) & ~1023).astype(float)
    gaps = (ticks[..., 1:] - ticks[..., :-1]).view(np.uint64)
    gaps[(gaps == 0) | (ticks[..., :-1] == NAT)] = np.iinfo(np.uint64).max
    closest = np.take_along_axis(ticks, gaps.argmin(axis=-1, keepdims=True) + 1, -1)
    # If no two knots differ, any known knot will do. Take the last, as NaT sorts first.
    return (np.where(closest == NAT, ticks[..., -1:], closest) & ~1023).astype(float)


def offsets(times: NDArray[Any], tick: np.dtype[Any], origin: Any) -> Floats:
    """`times` in ticks from `origin`, with NaN where NaT or masked.

    `origin` is one number, or has one for each row of `times`. Integers count as ticks.
    """
    ticks, origins = _ticks(times), np.asarray(origin, float)
    longer, shorter = _ratio(times.dtype, tick)
    if origins.size == 1 and origins.ndim <= ticks.ndim:
        rows = ticks.reshape(1, -1)
    else:
        ticks, origins = np.broadcast_arrays(np.atleast_1d(ticks), origins)
        origins = origins[..., :1]
        rows = ticks.reshape(origins.size, ticks.shape[-1])
    found = kernel.offsets(
        np.ascontiguousarray(rows), origins.flatten(), longer, shorter
    )
    return found.reshape(ticks.shape)


@cache
def convertible(dtype: np.dtype[Any], tick: np.dtype[Any]) -> bool:
    """Return whether times of `dtype` can be converted to the unit `tick`.

    Dates cannot be converted to durations, nor a duration in months to days.
    """
    if dtype.kind != tick.kind:
        return False
    given, wanted = (np.datetime_data(each)[0] for each in (tick_of(dtype), tick))
    return (given in _CALENDAR) == (wanted in _CALENDAR)


def _ticks(times: NDArray[Any]) -> NDArray[np.int64]:
    ticks = np.asarray(times).astype(tick_of(times.dtype), copy=False).view(np.int64)
    if isinstance(times, np.ma.MaskedArray):
        return np.where(np.ma.getmask(times), NAT, ticks)
    return ticks


@cache
def _ratio(dtype: np.dtype[Any], wanted: np.dtype[Any]) -> tuple[int, int]:
    """Return the length of a tick of `dtype` in ticks of `wanted`, as (top, bottom)."""
    if dtype.kind in "iu":
        return 1, 1
    given = tick_of(dtype)
    common = np.promote_types(given, wanted)
    top, bottom = (
        int(np.ones((), np.int64).view(unit).astype(common).view(np.int64))
        for unit in (given, wanted)
    )
    return top, bottom
