"""Dates and durations as float64 offsets, without losing a tick.

Nanoseconds since 1970 need 61 bits and float64 has 53, so an origin near the knots
is subtracted in integers first.
"""

import datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Each, Floats

_NAT = np.iinfo(np.int64).min
_CALENDAR = ("Y", "M")


class Clock(NamedTuple):
    """The time scale of a spline: its `knots`, in ticks of `unit` from `origin`."""

    unit: np.dtype[Any]
    origin: float
    knots: Floats

    def offsets_of(self, numbers: Floats) -> Floats:
        """Offsets of ticks since 1970. One that a knot rounds to means that knot."""
        knots, origin = self.knots, self.origin
        if numbers.shape == knots.shape and np.array_equal(knots + origin, numbers):
            return knots
        result = numbers - origin
        after = knots[1:-1].searchsorted(result) + 1
        for knot in (knots[after - 1], knots[after]):
            result = np.where(knot + origin == numbers, knot, result)
        return result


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


def origin_of(knots: NDArray[Any]) -> Each:
    """An origin near each row of `knots`, which float64 holds exactly."""
    return _ticks(knots).max(axis=-1, keepdims=True, initial=_NAT) & ~1023


def offsets(times: NDArray[Any], unit: np.dtype[Any], origin: Each) -> Floats:
    """`times` in ticks of `unit` from `origin`; NaN where NaT or masked."""
    ticks = _ticks(times)
    longer, shorter = _ratio(unit_of(times), unit)
    origin = np.asarray(origin).astype(np.int64)
    whole, rest = np.divmod(ticks, shorter)
    # Integers that wrap around still give the right difference if that fits.
    exact = (whole * longer - origin) + rest * (longer / shorter)
    rough = ticks * (longer / shorter) - origin
    result = np.where(np.abs(rough) < 2.0**62, exact, rough)
    result[ticks == _NAT] = np.nan
    return result


def convertible(times: NDArray[Any], unit: np.dtype[Any]) -> bool:
    """Whether `times` has a value on a scale of `unit`; a month has none in days."""
    units = unit_of(times), unit
    calendar = [np.datetime_data(each)[0] in _CALENDAR for each in units]
    return times.dtype.kind == unit.kind and calendar[0] == calendar[1]


def _ticks(times: NDArray[Any]) -> NDArray[np.int64]:
    ticks = np.asarray(times).astype(unit_of(times), copy=False).view(np.int64)
    return np.where(np.ma.getmask(times), _NAT, ticks)


def _ratio(given: np.dtype[Any], wanted: np.dtype[Any]) -> tuple[int, int]:
    """One tick of `given` over one of `wanted`, as a fraction."""
    common = np.promote_types(given, wanted)
    top, bottom = (
        int(np.ones((), np.int64).view(unit).astype(common).view(np.int64))
        for unit in (given, wanted)
    )
    return top, bottom
