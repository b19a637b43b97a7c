"""New positions, checked against the coordinate that they refer to."""

import re
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._input import units
from ..._input.arrays import read
from . import calendars
from .axis import Coordinate
from .forms import Form, take_apart

#: A date such as 01/02/2024, whose day may come first or second.
_DAY_AND_MONTH = re.compile(
    r"(?<![\d:/.-])(\d\d?)([-/. ])(\d\d?)\2(\d{4}|\d\d)(?![\d:])"
)


def read_new(new: Any, axis: Coordinate) -> tuple[NDArray[Any], Form]:
    """`new` as plain positions along `axis`, and the form to label the result in."""
    sample, form = new if isinstance(new, list | tuple) else [new], axis.form
    if axis.kind != "f" and not any(map(units.unit_name, sample)):
        new, form = _read_times(new, axis)
    values = read("new", new, axis.unit)[0]
    check_kind(values.dtype, axis)
    if np.ma.is_masked(values):
        missing = np.array("NaT", values.dtype) if axis.kind != "f" else np.nan
        return np.where(np.ma.getmask(values), missing, np.ma.getdata(values)), form
    return np.array(values), form


def check_kind(dtype: Any, axis: Coordinate) -> None:
    if axis.kind != (dtype.kind if dtype.kind in "mM" else "f"):
        raise TypeError(
            f"`new` is {dtype}, but the coordinate `{axis.name}` holds {axis.holds}. "
            f"Give {axis.holds}."
        )


def check_calendar(form: Form, axis: Coordinate) -> None:
    given, wanted = calendars.name_of(form.epoch), calendars.name_of(axis.form.epoch)
    if given != wanted:
        raise TypeError(
            f"`new` is in the {given} calendar, but the coordinate `{axis.name}` is in "
            f"the {wanted} calendar. Give text, or dates of that calendar, as from "
            f'xr.date_range(..., calendar="{wanted}").'
        )


def _read_times(new: Any, axis: Coordinate) -> tuple[NDArray[Any], Form]:
    """Parse text, which is in the coordinate's zone, and refuse to guess a zone."""
    shape, zone = np.shape(new), axis.form.zone
    is_flat = len(shape) == 1 and getattr(new, "dtype", None) != np.dtype(object)
    flat = pd.Index(new if is_flat else np.ravel(np.asarray(new)))
    if not flat.size:
        return np.empty(shape, f"{axis.kind}8[s]"), axis.form
    is_text = pd.api.types.infer_dtype(flat, skipna=True) == "string"
    flat = _parse(flat, axis) if is_text else flat
    values, form = take_apart("new", new if np.ma.is_masked(new) else flat)
    first = next(iter(flat.dropna()), None)
    if values.dtype.kind == axis.kind == "M" and first is not None:
        check_calendar(form, axis)
        if (getattr(first, "tzinfo", None) is None) != (zone is None):
            raise TypeError(
                f"`new` has {'a' if zone is None else 'no'} time zone, but the "
                f"coordinate has {zone or 'none'}. Give both a zone with tz_localize, "
                "or neither."
            )
    # Periods stay periods, and text becomes the coordinate's if it names their starts.
    frequency = form.frequency
    if is_text and axis.form.frequency is not None:
        starts = take_apart("new", axis.form.restore(values))[0]
        frequency = axis.form.frequency if (starts == values).all() else None
    return values.reshape(shape), axis.form._replace(frequency=frequency)


def _parse(text: Any, axis: Coordinate) -> Any:
    try:
        if axis.kind == "m":
            return pd.TimedeltaIndex(text)
        if axis.form.frequency is not None:
            with suppress(ValueError):  # "2020Q1" may be of a fiscal year
                periods = pd.PeriodIndex(text, freq=axis.form.frequency)
                if list(periods.astype(str)) == list(text):
                    return periods
        items = _month_first([None if pd.isna(item) else item for item in text])
        if (epoch := axis.form.epoch) is not None:
            return pd.Index([item and calendars.parse(item, epoch) for item in items])
        return pd.DatetimeIndex(items, tz=axis.form.zone)
    except ValueError as error:
        raise ValueError(
            f"`new` is text that cannot be read as times ({error}). Convert it with "
            "pd.to_datetime or pd.to_timedelta, make a pd.date_range, or give one "
            'frequency, such as "15min".'
        ) from None


def _month_first(items: list[Any]) -> list[Any]:
    """Dates with their day and month in one order, where pandas guesses it for each."""
    known = [item for item in items if item not in (None, "NaT")]
    for item in known:
        fields = re.findall(r"\d+|[A-Za-z]{3,}", re.sub(r"\d+:[\d:.]+", "", item))
        # pandas would read "6h" as in the year 1.
        if len(fields) < 3 and not re.search(r"\d{4}", item):
            raise ValueError(f"{item!r} has no year")
    matches = [match for item in known if (match := _DAY_AND_MONTH.search(item))]
    if not matches:
        return items
    day_first, day_second = (any(int(m[at]) > 12 for m in matches) for at in (1, 3))
    if len(matches) < len(known) or (day_first and day_second):
        raise ValueError("no one format fits all of its dates")
    if not day_first:
        return items
    return [item and _DAY_AND_MONTH.sub(r"\3/\1/\4", item, 1) for item in items]
