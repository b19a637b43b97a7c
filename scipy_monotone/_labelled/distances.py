"""The arguments that are distances: `max_gap`, `period`, `time_unit` and `circular`."""

import datetime
import re
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._input import durations, times
from .._input.arrays import as_floats, read
from . import calendars
from .coordinate import Coordinate, MaxGap
from .options import Arguments, CurveOptions

_DURATION = str | datetime.timedelta | np.timedelta64 | pd.offsets.BaseOffset


def with_distances(
    coord: Coordinate, given: Arguments, curve: CurveOptions, advice: str
) -> Coordinate:
    """The coordinate, with the distances along it that were `given`."""
    if "x" in curve.options.log and coord.kind != "f":
        raise ValueError(
            f"`log` takes the logarithm of `{coord.name}`, but that holds "
            f'{coord.holds}. Pass log="y", or give the time since some start as '
            "numbers."
        )
    max_gap = _read_max_gap(given.max_gap, coord)
    in_periods = _counts_periods(given.period, coord)
    if max_gap is not None and given.period is not None:
        if max_gap.in_periods != in_periods:
            raise TypeError(
                f"`max_gap` is {given.max_gap!r} and `period` is {given.period!r}. "
                "Give both as durations, or both as numbers of periods."
            )
        # Measure the gap on the same scale as the period, and not in local time.
        max_gap = MaxGap(max_gap.width)
    if in_periods and curve.der:
        raise TypeError(
            "`der` is per unit of time, but `period` counts periods of "
            f"`{coord.name}`, which may differ in length. Give `period` as a duration, "
            'such as "365D".'
        )
    return coord._replace(
        max_gap=max_gap,
        period=_read_period(given.period, coord),
        in_periods=in_periods,
        time_unit=_read_time_unit(given.time_unit, coord),
        advice=advice,
    )


def _counts_periods(given: Any, coord: Coordinate) -> bool:
    """Whether a distance is a number of pandas' periods, such as 12 months."""
    return coord.form.frequency is not None and not isinstance(given, _DURATION | None)


def _read_max_gap(given: Any, coord: Coordinate) -> MaxGap | None:
    if given is None:
        return None
    width = _read_distance("max_gap", given, coord)
    if not width >= 0:
        raise ValueError(f"`max_gap` must be one distance, 0 or more, not {given!r}.")
    in_days = coord.form.zone is not None and _is_days(given)
    return MaxGap(width, in_days, _counts_periods(given, coord))


def _read_period(given: Any, coord: Coordinate) -> float | None:
    if given is None:
        return None
    return _positive("period", given, _read_distance("period", given, coord))


def _read_time_unit(given: Any, coord: Coordinate) -> float:
    """Return the length of `time_unit` in the coordinate's ticks, or 1 if not given."""
    if given is None:
        return 1.0
    if coord.kind == "f":
        raise coord.mismatch(
            f"`time_unit` is {given!r}",
            "Leave `time_unit` out: the derivative is then per unit of that "
            "coordinate.",
        )
    if not isinstance(given, _DURATION):
        raise TypeError(f'`time_unit` must be a duration, such as "h", not {given!r}.')
    year = calendars.seconds_in_year(coord.form.epoch)
    try:
        seconds = durations.seconds_in_time_unit(given, year)
    except ValueError as error:
        raise ValueError(
            f"`time_unit` cannot be read as a unit of time ({error}). "
            f"{durations.TIME_UNIT_REMEDY}"
        ) from None
    return _positive("time_unit", given, coord.ticks_in_seconds(seconds))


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


def _read_distance(name: str, given: Any, coord: Coordinate) -> float:
    wants_duration = coord.kind != "f" and not _counts_periods(given, coord)
    if isinstance(given, _DURATION) != wants_duration:
        wanted = 'a duration, such as "3h"' if wants_duration else "a number"
        raise coord.mismatch(
            f"`{name}` is {given!r}",
            f"It is a distance along that coordinate, so give {wanted}.",
        )
    if not wants_duration:
        return _read_number(name, given, coord.unit)
    try:
        return coord.ticks(pd.Timedelta(durations.as_clear_text(given)).to_numpy())
    except ValueError as error:
        raise ValueError(
            f"`{name}` cannot be read as a distance along `{coord.name}` ({error}). "
            'Give a fixed duration, such as "3h" or "31D".'
        ) from None


def _read_number(name: str, given: Any, unit: str | None) -> float:
    """Return `given` as a difference in `unit`, or NaN if it is not a single number."""
    number = read(name, np.nan if isinstance(given, str) else given, unit)
    if number.values.ndim or times.is_time(number.values):
        return np.nan
    # A step of 5 degrees Celsius is 5 kelvin, not 278.
    return as_floats(number.values).item() - (number.unit_offset or 0)


def _is_days(duration: Any) -> bool:
    """Return whether a duration is whole days and is written in days or weeks.

    So "2D" qualifies, but "48h" does not.
    """
    text = durations.as_clear_text(duration)
    if pd.Timedelta(text) % pd.Timedelta(days=1):
        return False
    return re.search(r"(?i)(^|\d)\s*[dw]", str(text)) is not None
