"""New positions from a frequency: the labels that ``resample`` gives each curve."""

import datetime
import re
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.tseries.frequencies import to_offset

from .._types import Indices
from .coordinate import Coordinate, Form, take_apart
from .positions import looks_like_a_frequency

_FIXED = (pd.offsets.Tick, pd.offsets.Day)
_NANOSECONDS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
#: The most positions that a frequency may generate. That many take 8 GB.
_MOST_POSITIONS = 10**9


class Frequency(NamedTuple):
    """A pandas offset, and the form of the labels that it makes."""

    offset: Any
    form: Form

    def label(self, positions: NDArray[Any]) -> Any:
        """Return the positions as an index, with its ``freq`` set where possible."""
        index: Any = pd.Index(self.form.restore(positions))
        if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
            # Setting the frequency fails if there are several grids, or if a clock
            # change skipped a midnight. pandas and pytz raise different errors.
            with suppress(Exception):
                return type(index)(index, freq=self.offset)
        return index


def read_frequency(new: Any, coord: Coordinate) -> Frequency | None:
    """The frequency that `new` gives, or None if it gives positions."""
    is_offset = isinstance(new, pd.offsets.BaseOffset)
    if not is_offset and not isinstance(new, str | datetime.timedelta | np.timedelta64):
        return None
    if coord.kind == "m" and not is_offset and not str(new).isalpha():
        return None  # among durations, "15min" is one position
    try:
        frequency = _parse(new, coord.form)
    except (TypeError, ValueError) as error:
        has_year = re.search(r"\d{4}|NaT", str(new))
        if coord.kind != "M" or (has_year and not looks_like_a_frequency(str(new))):
            return None
        raise ValueError(
            f"`new` is {new!r}, which is neither a date with a year nor a frequency "
            f'({error}). Give dates, or a frequency such as "15min" or "MS".'
        ) from None
    fixed = isinstance(frequency.offset, _FIXED)
    if coord.kind == "f" or (coord.kind == "m" and not fixed):
        raise coord.mismatch(
            f"`new` is the frequency {new!r}, which needs dates",
            "Give positions, or another `coord`.",
        )
    if frequency.offset.n <= 0 or type(frequency.offset) is pd.DateOffset:
        raise ValueError(
            f"A frequency as `new` must be positive, and one that `resample` takes, "
            f'such as "15min" or "MS", not {new!r}.'
        )
    return frequency


def _parse(new: Any, form: Form) -> Frequency:
    given: Any = pd.Timedelta(new) if isinstance(new, np.timedelta64) else new
    if form.frequency is not None:  # periods spell some differently: "M" for "ME"
        with suppress(TypeError, ValueError):
            offset = pd.period_range("2000", periods=1, freq=given).freq
            return Frequency(offset, Form(frequency=offset))
    return Frequency(to_offset(given), form._replace(frequency=None))


def make_grids(
    frequency: Frequency, first: NDArray[Any], last: NDArray[Any], coord: Coordinate
) -> tuple[NDArray[Any], Indices]:
    """Return the concatenated grids of all the curves, and the size of each grid.

    Each curve runs from its entry in `first` to its entry in `last`. A curve whose ends
    are NaT has an empty grid.
    """
    known, sizes = ~np.isnat(first), np.zeros(len(first), np.intp)
    dtype = np.promote_types(first.dtype, f"{coord.kind}8[s]")
    first, last = first[known].astype(dtype), last[known].astype(dtype)
    if not known.any():
        return first, sizes
    if frequency.form.frequency is not None:  # the last period is covered to its end
        ends = coord.form.restore(last).asfreq(np.datetime_data(dtype)[0], "end")
        last = ends.asi8.view(dtype)
    if isinstance(frequency.offset, _FIXED):
        make = _fixed_grids
    else:
        make = _calendar_grids if frequency.form.frequency is None else _period_grids
    positions, sizes[known] = make(frequency, first, last)
    return positions, sizes


def _fixed_grids(frequency: Frequency, first: Any, last: Any) -> tuple[Any, Any]:
    """Return grids of equal steps, aligned with midnight of each curve's first day.

    Steps of days are counted in local time.
    """
    offset, form = frequency
    in_days = isinstance(offset, pd.offsets.Day)
    nanoseconds = offset.n * 86_400 * 10**9 if in_days else offset.nanos
    unit = next(unit for unit, size in _NANOSECONDS.items() if nanoseconds % size == 0)
    step = np.timedelta64(nanoseconds // _NANOSECONDS[unit], unit)  # type: ignore[call-overload]
    seconds = ((last - first) / np.timedelta64(1, "s")).sum()
    estimate = seconds * 1e9 / nanoseconds
    if estimate > _MOST_POSITIONS:
        raise ValueError(
            f"The frequency `new`={offset.freqstr!r} would make "
            f"{estimate:.3g} positions, but the limit is "
            f"{_MOST_POSITIONS:,}. Give a coarser frequency, or regrid a shorter span."
        )
    origin = first
    if first.dtype.kind == "M":
        origin = form.to_wall_clock(first).astype("M8[D]").astype(first.dtype)
    if in_days:
        first, last = form.to_wall_clock(first), form.to_wall_clock(last)
    else:
        origin = form.from_wall_clock(origin)
    start = origin + (first - origin) // step * step
    sizes = (last - start) // step + 1
    positions = start.repeat(sizes) + _counts_within(sizes) * step
    return form.from_wall_clock(positions) if in_days else positions, sizes


def _period_grids(frequency: Frequency, first: Any, last: Any) -> tuple[Any, Any]:
    start, stop = frequency.form.restore(first), frequency.form.restore(last)
    step = frequency.offset.n
    sizes = (stop.asi8 - start.asi8) // step + 1
    return take_apart("new", start.repeat(sizes) + _counts_within(sizes))[0], sizes


def _calendar_grids(frequency: Frequency, first: Any, last: Any) -> tuple[Any, Any]:
    """Return grids for a calendar frequency, such as weeks or months.

    Curves whose bins line up share one call of ``resample``.
    """
    offset, form = frequency
    if isinstance(offset, pd.offsets.BusinessHour):
        phases = np.arange(len(first))  # business hours never share a grid
    else:
        phases = _bins(offset.base, form, first)[1] % offset.n
    bins, labels = np.empty((2, len(first)), np.intp), first[:0]
    for phase in np.unique(phases):
        members = phases == phase
        own, found = _bins(offset, form, np.append(first[members], last[members]))
        # A single curve takes every bin, since business hours may end in empty bins.
        if found.size == 2:
            found = np.array([0, len(own) - 1])
        bins[:, members] = found.reshape(2, -1) + len(labels)
        labels = np.append(labels, own)
    sizes = bins[1] - bins[0] + 1
    return labels[bins[0].repeat(sizes) + _counts_within(sizes)], sizes


def _bins(offset: Any, form: Form, dates: Any) -> tuple[NDArray[Any], Indices]:
    """The labels that ``resample`` makes for `dates`, and the bin that each is in."""
    # Work in local time, because with a time zone pandas fails if a clock change
    # skipped the first or last label.
    distinct, inverse = np.unique(form.to_wall_clock(dates), return_inverse=True)
    counts: Any = pd.Series(1, form._replace(zone=None).restore(distinct))
    if form.epoch is None:
        counts = counts.resample(offset).sum()
    else:
        import xarray as xr  # pandas cannot resample cftime's dates

        array = xr.DataArray(counts.to_numpy(), {"time": counts.index.to_numpy()})
        counts = array.resample(time=offset.freqstr).sum().fillna(0).to_series()
    bins = np.arange(len(counts)).repeat(counts.to_numpy(int))
    return form.from_wall_clock(take_apart("new", counts.index)[0]), bins[inverse]


def time_span(values: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the earliest and the latest time, or NaT, each in an array of length 1."""
    flat = np.append(values, np.array("NaT", values.dtype))
    return np.fmin.reduce(flat, keepdims=True), np.fmax.reduce(flat, keepdims=True)


def _counts_within(sizes: Indices) -> Indices:
    """``arange(size)`` for each of `sizes`, end to end."""
    return np.arange(sizes.sum()) - (sizes.cumsum() - sizes).repeat(sizes)
