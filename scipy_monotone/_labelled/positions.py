"""New positions, checked against the coordinate that they refer to."""

import re
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._input import units
from .._input.arrays import read, unmasked
from .._input.durations import unambiguous_duration
from . import calendars
from .coordinate import Coordinate, Form, for_pandas, kind_of, take_apart

#: A date such as 01/02/2024, whose day may come first or second.
_DAY_AND_MONTH = re.compile(
    r"(?<![\d:/.-])(\d\d?)([-/. ])(\d\d?)\2(\d{4}|\d\d)(?![\d:])"
)
#: Numbers that are each followed by letters, as in the frequencies "1440T" and
#: "2A-JAN".
_COUNTS_AND_UNITS = re.compile(r"[-+]?((?:[\d.,]+\s*[A-Za-z]+\s*)+)(-\w+)?")
_MONTH = re.compile(r"jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", re.IGNORECASE)


def looks_like_a_frequency(text: str) -> bool:
    """Return whether `text` is counts and units, such as "1440T", and not a date.

    pandas would read the count in such text as a year, and ignore the unit.
    """
    match = _COUNTS_AND_UNITS.fullmatch(text.strip())
    is_compact_date = re.match(r"\s*\d{8}T\d", text)
    return bool(match and not _MONTH.search(match[1]) and not is_compact_date)


def read_new(new: Any, coord: Coordinate) -> tuple[NDArray[Any], Form]:
    """`new` as plain positions along `coord`, and the form to label the result in."""
    new = for_pandas(new)
    sample, form = new if isinstance(new, list | tuple) else [new], coord.form
    if coord.kind != "f" and not any(map(units.unit_name, sample)):
        new, form = _read_times(new, coord)
    try:
        values = read("new", new, coord.unit).values
    except ValueError:
        if coord.is_empty and isinstance(next(iter(sample), None), str):
            raise coord.mismatch("`new` is text", "Give numbers.") from None
        raise
    check_kind(values.dtype, coord)
    return np.array(unmasked(values)), form


def check_kind(dtype: Any, coord: Coordinate) -> None:
    if coord.kind != kind_of(dtype):
        raise coord.mismatch(f"`new` is {dtype}", f"Give {coord.holds}.")


def check_calendar(form: Form, coord: Coordinate) -> None:
    given, wanted = calendars.name_of(form.epoch), calendars.name_of(coord.form.epoch)
    if given != wanted:
        raise TypeError(
            f"`new` is in the {given} calendar, but the coordinate `{coord.name}` is "
            f"in the {wanted} calendar. Give text, or dates of that calendar, as from "
            f'xr.date_range(..., calendar="{wanted}").'
        )


def _read_times(new: Any, coord: Coordinate) -> tuple[NDArray[Any], Form]:
    """Convert `new` to NumPy times, and return them with the form for the result.

    Text is parsed in the coordinate's time zone. Other dates must have a time zone if
    and only if the coordinate has one.
    """
    shape, zone = np.shape(new), coord.form.zone
    is_flat = len(shape) == 1 and getattr(new, "dtype", None) != np.dtype(object)
    flat = pd.Index(new if is_flat else np.ravel(np.asarray(new)))
    if not flat.size:
        return np.empty(shape, f"{coord.kind}8[s]"), coord.form
    is_text = pd.api.types.infer_dtype(flat, skipna=True) == "string"
    flat = _parse(flat, coord) if is_text else flat
    values, form = take_apart("new", new if np.ma.is_masked(new) else flat)
    first = next(iter(flat.dropna()), None)
    if values.dtype.kind == coord.kind == "M" and first is not None:
        check_calendar(form, coord)
        if (getattr(first, "tzinfo", None) is None) != (zone is None):
            raise TypeError(
                f"`new` has {'a' if zone is None else 'no'} time zone, but the "
                f"coordinate has {zone or 'none'}. Give both a zone with tz_localize, "
                "or neither."
            )
    # Periods stay periods. Text becomes periods of the coordinate's frequency if every
    # item is the start of such a period.
    frequency = form.frequency
    if is_text and coord.form.frequency is not None:
        starts = take_apart("new", coord.form.restore(values))[0]
        frequency = coord.form.frequency if (starts == values).all() else None
    return values.reshape(shape), coord.form._replace(frequency=frequency)


def _parse(text: Any, coord: Coordinate) -> Any:
    try:
        if coord.kind == "m":
            return pd.TimedeltaIndex([_duration(item) for item in text])
        if coord.form.frequency is not None:
            with suppress(ValueError):  # "2020Q1" may be of a fiscal year
                periods = pd.PeriodIndex(text, freq=coord.form.frequency)
                if list(periods.astype(str)) == list(text):
                    return periods
        items = _month_first([None if pd.isna(item) else item for item in text])
        if (epoch := coord.form.epoch) is not None:
            return pd.Index([item and calendars.parse(item, epoch) for item in items])
        return pd.DatetimeIndex(items, tz=coord.form.zone)
    except ValueError as error:
        raise ValueError(
            f"`new` is text that cannot be read as times ({error}). Convert it with "
            "pd.to_datetime or pd.to_timedelta, make a pd.date_range, or give one "
            'frequency, such as "15min".'
        ) from None


def _duration(item: Any) -> Any:
    if pd.isna(item) or item.strip().lower() in ("", "nat", "nan", "0"):
        return item
    return unambiguous_duration(item)


def _month_first(items: list[Any]) -> list[Any]:
    """Check dates given as text, and rewrite day-first dates with the month first.

    pandas would otherwise guess the order of day and month separately for each date.
    """
    known = [item for item in items if item not in (None, "NaT")]
    for item in known:
        if looks_like_a_frequency(item):
            raise ValueError(f"{item!r} looks like a frequency or a duration")
        fields = re.findall(r"\d+|[A-Za-z]{3,}", re.sub(r"\d+:[\d:.]+", "", item))
        # pandas would read "6h" as in the year 1.
        if len(fields) < 3 and not re.search(r"\d{4}", item):
            raise ValueError(f"{item!r} has no year")
    matches = [match for item in known if (match := _DAY_AND_MONTH.search(item))]
    if not matches:
        return items
    day_first, day_second = (any(int(m[at]) > 12 for m in matches) for at in (1, 3))
    if len(matches) < len(known) or (day_first and day_second):
        raise ValueError("its dates are not all in the same format")
    if not day_first:
        return items
    return [item and _DAY_AND_MONTH.sub(r"\3/\1/\4", item, 1) for item in items]
