"""Times in any form that pandas and xarray hold them, as NumPy's times and back."""

import datetime
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._input.arrays import read
from ..._types import Floats
from . import calendars


class Form(NamedTuple):
    """What NumPy's dates leave out: a zone, a cftime calendar or a period's length."""

    zone: Any = None
    epoch: Any = None
    frequency: Any = None

    def restore(self, values: NDArray[Any]) -> Any:
        """Undo `take_apart`. pandas has zones and periods in one dimension only."""
        if self.epoch is not None:
            return calendars.from_ticks(values, self.epoch)
        if values.ndim == 1 and self.frequency is not None:
            return pd.DatetimeIndex(values).to_period(self.frequency).array
        if values.ndim == 1 and self.zone is not None:
            dates = pd.DatetimeIndex(values).tz_localize("UTC")
            return dates.tz_convert(self.zone).array
        return values

    def count_periods(self, dates: NDArray[Any]) -> Floats:
        """The periods from 1970 to each of `dates`, and the part gone of the next."""
        flat = dates.ravel()
        periods = Form(frequency=self.frequency.base).restore(flat)
        start, stop = (take_apart("coord", each)[0] for each in (periods, periods + 1))
        counts = periods.asi8 + (flat - start) / (stop - start)
        return counts.reshape(dates.shape) / self.frequency.n

    def to_wall_clock(self, dates: NDArray[Any]) -> NDArray[Any]:
        """What the zone's clocks show at these `dates` in UTC."""
        if self.zone is None:
            return dates
        local = self.restore(dates.ravel()).tz_localize(None)
        return local.to_numpy().reshape(dates.shape)

    def from_wall_clock(self, dates: NDArray[Any]) -> NDArray[Any]:
        """In UTC, the first moment at which the zone's clocks reach each of `dates`."""
        if self.zone is None:
            return dates
        local = pd.DatetimeIndex(dates).tz_localize(
            self.zone, ambiguous=np.ones(len(dates), bool), nonexistent="shift_forward"
        )
        return local.tz_convert(None).to_numpy()


def take_apart(name: str, values: Any) -> tuple[NDArray[Any], Form]:
    """A NumPy or pandas array as plain numbers or times, and the form that it had.

    Dates with a zone come in UTC, and periods as the moments at which they start.
    """
    if values.dtype == object:
        cells = np.asarray(values)
        first = first_known(cells)
        if (epoch := calendars.epoch_of(first)) is not None:
            return calendars.to_ticks(name, cells, epoch), Form(epoch=epoch)
        if isinstance(first, pd.Period) or getattr(first, "tzinfo", None) is not None:
            typed = pd.Index(list(cells.flat))
            if typed.dtype != object:
                plain, form = take_apart(name, typed)
                return plain.reshape(cells.shape), form
            if not isinstance(first, pd.Period):  # offsets that change with the clocks
                return read(name, cells)[0], Form(datetime.timezone.utc)
    dtype = values.dtype
    if isinstance(dtype, pd.PeriodDtype):
        periods: Any = pd.PeriodIndex(values)
        unit = "ns" if periods.freqstr.endswith("ns") else "us"
        starts = periods.asfreq(unit, "start").asi8.view(f"M8[{unit}]")
        return starts, Form(frequency=periods.freq)
    if isinstance(dtype, pd.ArrowDtype) and dtype.kind in "mM":
        arrow = getattr(values, "array", values).__arrow_array__()
        zone = getattr(arrow.type, "tz", None)
        return arrow.to_numpy(), Form(zone and pd.DatetimeTZDtype(tz=zone).tz)
    return read(name, values)[0], Form(getattr(dtype, "tz", None))


def put_together(values: NDArray[Any], form: Form, dtype: Any) -> Any:
    """Interpolated times in the `form` and `dtype` that they came in."""
    restored = form.restore(values)
    if isinstance(dtype, pd.ArrowDtype) and values.ndim == 1:
        return pd.Series(restored).astype(dtype).array
    return restored


def first_known(cells: NDArray[Any]) -> Any:
    return next((cell for cell in cells.flat if pd.isna(cell) is not True), None)


def holds_times(values: Any) -> bool:
    """Whether data is interpolated as times. Periods and Python's dates are labels."""
    if values.dtype == object:
        return calendars.epoch_of(first_known(np.asarray(values))) is not None
    return values.dtype.kind in "mM"
