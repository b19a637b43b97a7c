"""cftime's dates, as microseconds since 1970 in their own calendar.

An `epoch` is the cftime date 1970-01-01. It identifies the calendar, and every other
date is computed from it, so cftime never has to be imported.
"""

import re
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._input.times import SECONDS
from .._types import is_a

#: The calendars that count days from 1970 in the same way as NumPy.
_REAL = ("standard", "gregorian", "proleptic_gregorian")
#: The days in a year of the other calendars, under the names that cftime gives them.
_DAYS_IN_YEAR = {"360_day": 360, "noleap": 365, "all_leap": 366, "julian": 365.25}
_FIELDS = ("year", "month", "day", "hour", "minute", "second", "microsecond")
_ISO = re.compile(
    r"(-?\d{4,5})(?:-(\d\d?)(?:-(\d\d?)"
    r"(?:[ T](\d\d?)(?::(\d\d)(?::(\d\d)(?:\.(\d{1,6}))?)?)?)?)?)?"
)


def epoch_of(item: Any) -> Any:
    """Return 1970-01-01 in the calendar of a cftime date, or None for anything else."""
    if not is_a(item, "cftime"):
        return None
    return item.replace(**dict(zip(_FIELDS, (1970, 1, 1, 0, 0, 0, 0))))


def name_of(epoch: Any) -> str:
    """Return the name of the calendar of `epoch`. None stands for NumPy's calendar."""
    return "standard" if epoch is None or epoch.calendar in _REAL else epoch.calendar


def seconds_in_year(epoch: Any) -> Fraction:
    """The length of the calendar's mean year."""
    days = _DAYS_IN_YEAR.get(name_of(epoch))
    return SECONDS["Y"] if days is None else Fraction(days) * SECONDS["D"]


def to_ticks(name: str, dates: NDArray[Any], epoch: Any) -> NDArray[Any]:
    known, elapsed = ~pd.isna(dates), np.full(dates.shape, "NaT", "m8[us]")
    if any(getattr(date, "calendar", None) != epoch.calendar for date in dates[known]):
        raise TypeError(
            f"`{name}` mixes dates of the {epoch.calendar} calendar with other values. "
            "Give all of them in one calendar."
        )
    elapsed[known] = [date - epoch for date in dates[known]]
    return elapsed.view("M8[us]")


def from_ticks(ticks: NDArray[Any], epoch: Any) -> NDArray[Any]:
    """Convert datetime64 values to cftime dates, with NaN in place of NaT."""
    known, dates = ~np.isnat(ticks), np.full(ticks.shape, np.nan, object)
    elapsed = ticks[known].astype("M8[us]").view("m8[us]")
    dates[known] = [epoch + each for each in elapsed.tolist()]
    return dates


def parse(text: str, epoch: Any) -> Any:
    match = _ISO.fullmatch(re.sub(r"^(\d{4})(\d\d)(\d\d)\b", r"\1-\2-\3", text.strip()))
    if match is None:
        raise ValueError(f"{text!r} is not written as 2000-01-30 or 2000-01-30 12:00")
    *whole, fraction = match.groups()
    parts = zip(_FIELDS, [*whole, (fraction or "").ljust(6, "0")])
    return epoch.replace(**{field: int(part) for field, part in parts if part})
