"""The arguments that are distances: `max_gap`, `period`, `time_unit` and `circular`."""

import datetime
import re
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._input import units
from ..._input.arrays import as_floats, read
from .axis import Coordinate

_DURATION = str | datetime.timedelta | np.timedelta64 | pd.offsets.BaseOffset


class MaxGap(NamedTuple):
    """A width in the coordinate's own unit, unless it counts periods.

    One in days is also measured on the wall clock, where a day may be 23 or 25 hours.
    """

    width: float
    in_days: bool = False
    in_periods: bool = False


def counts_periods(given: Any, axis: Coordinate) -> bool:
    """Whether a distance is a number of pandas' periods, such as 12 months."""
    return axis.form.frequency is not None and not isinstance(given, _DURATION | None)


def read_max_gap(given: Any, axis: Coordinate) -> MaxGap | None:
    if given is None:
        return None
    width = _read_distance("max_gap", given, axis)
    if not width >= 0:
        raise ValueError(f"`max_gap` must be one distance, 0 or more, not {given!r}.")
    in_days = axis.form.zone is not None and _is_days(given)
    return MaxGap(width, in_days, counts_periods(given, axis))


def read_period(given: Any, axis: Coordinate) -> float | None:
    if given is None:
        return None
    return _positive("period", given, _read_distance("period", given, axis))


def read_time_unit(given: Any, axis: Coordinate) -> float:
    """How many of the coordinate's own unit `der` is per."""
    if given is None:
        return 1.0
    if axis.kind == "f":
        raise TypeError(
            f"`time_unit` is {given!r}, but the coordinate `{axis.name}` holds "
            "numbers, so `der` is per one of them. Leave `time_unit` out."
        )
    if not isinstance(given, _DURATION):
        raise TypeError(f'`time_unit` must be a duration, such as "h", not {given!r}.')
    return _positive("time_unit", given, _read_distance("time_unit", given, axis))


def read_circular(circular: Any, name: Hashable, unit: str | None) -> float | None:
    """The full turn of the column or variable `name`, if it holds angles."""
    given = circular.get(name) if isinstance(circular, Mapping) else circular
    if given is None:
        return None
    return _positive("circular", given, _read_number("circular", given, unit))


def check_circular(circular: Any, numeric: list[Hashable]) -> None:
    """Refuse a mapping that names anything but the `numeric` columns or variables."""
    for name in circular if isinstance(circular, Mapping) else ():
        if name not in numeric:
            raise ValueError(
                f"`circular` names {name!r}, but the numbers to interpolate are in "
                f"{numeric}. Name some of those. For a coordinate that wraps, give "
                "`period`."
            )


def _positive(name: str, given: Any, distance: float) -> float:
    if not 0 < distance < np.inf or isinstance(given, bool | np.bool_):
        raise ValueError(f"`{name}` must be one finite length above 0, not {given!r}.")
    return distance


def _read_distance(name: str, given: Any, axis: Coordinate) -> float:
    wants_duration = axis.kind != "f" and not counts_periods(given, axis)
    if isinstance(given, _DURATION) != wants_duration:
        wanted = 'a duration, such as "3h"' if wants_duration else "a number"
        raise TypeError(
            f"`{name}` is {given!r}, but the coordinate `{axis.name}` holds "
            f"{axis.holds}. It is a distance along that coordinate, so give {wanted}."
        )
    if not wants_duration:
        return _read_number(name, given, axis.unit)
    try:
        return axis.ticks(_parse_duration(given).to_numpy())
    except ValueError as error:
        raise ValueError(
            f"`{name}` cannot be read as a distance along `{axis.name}` ({error}). "
            'Give a fixed duration, such as "3h" or "31D".'
        ) from None


def _read_number(name: str, given: Any, unit: str | None) -> float:
    """NaN for what is not one number."""
    number = read(name, np.nan if isinstance(given, str) else given, unit)[0]
    if number.ndim or number.dtype.kind in "mM":
        return np.nan
    # A step of 5 degrees Celsius is 5 kelvin, not 278.
    return as_floats(number).item() - (units.zero_of(given, unit) if unit else 0)


def _parse_duration(duration: Any) -> Any:
    """Also frequencies: pandas writes "h" but reads only "1h", and "MS" as "ms"."""
    given = getattr(duration, "freqstr", duration)
    if isinstance(given, str) and given.endswith("MS"):
        raise ValueError("months have no fixed length")
    if isinstance(given, str) and given.isdigit():
        raise ValueError("it has no unit")
    return pd.Timedelta(f"1{given}" if str(given).isalpha() else given)


def _is_days(duration: Any) -> bool:
    """Whether it is whole days, and is written in days or weeks, not as "48h"."""
    if _parse_duration(duration) % pd.Timedelta(days=1):
        return False
    text = str(getattr(duration, "freqstr", duration))
    return re.search(r"(?i)(^|\d)\s*[dw]", text) is not None
