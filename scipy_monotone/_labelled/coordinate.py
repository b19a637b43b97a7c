"""The coordinate that curves run along, and conversion of times to and from NumPy."""

import datetime
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._input import times
from .._input.arrays import Reading, arrow_zone, read
from .._input.axis import Axis, make_axis
from .._types import Floats, is_a, name_of
from . import calendars
from .cells import first_unreadable_position


class Form(NamedTuple):
    """What datetime64 cannot store: a time zone, calendar or period frequency."""

    zone: Any = None
    epoch: Any = None
    frequency: Any = None

    def restore(self, values: NDArray[Any]) -> Any:
        """Convert NumPy's times back to this form, which undoes `take_apart`.

        Time zones and periods are restored only in one dimension, as pandas requires.
        """
        if self.epoch is not None:
            return calendars.from_ticks(values, self.epoch)
        if values.ndim == 1 and self.frequency is not None:
            return pd.DatetimeIndex(values).to_period(self.frequency).array
        if values.ndim == 1 and self.zone is not None:
            dates = pd.DatetimeIndex(values).tz_localize("UTC")
            return dates.tz_convert(self.zone).array
        return values

    def count_periods(self, dates: NDArray[Any]) -> Floats:
        """Return the fractional number of periods from 1970 to each of `dates`."""
        flat = dates.ravel()
        periods = Form(frequency=self.frequency.base).restore(flat)
        start, stop = (take_apart("coord", each)[0] for each in (periods, periods + 1))
        counts = periods.asi8 + (flat - start) / (stop - start)
        return counts.reshape(dates.shape) / self.frequency.n

    def to_wall_clock(self, dates: NDArray[Any]) -> NDArray[Any]:
        """Convert `dates` from UTC to the local time of the zone."""
        if self.zone is None:
            return dates
        local = self.restore(dates.ravel()).tz_localize(None)
        return local.to_numpy().reshape(dates.shape)

    def from_wall_clock(self, dates: NDArray[Any]) -> NDArray[Any]:
        """Convert `dates` from the local time of the zone to UTC.

        A time that is repeated or skipped gives the first moment the clocks reach it.
        """
        if self.zone is None:
            return dates
        local = pd.DatetimeIndex(dates).tz_localize(
            self.zone, ambiguous=np.ones(len(dates), bool), nonexistent="shift_forward"
        )
        return local.tz_convert(None).to_numpy()


class MaxGap(NamedTuple):
    """The value of `max_gap`, in the coordinate's unit or as a number of periods.

    A gap given in days is also measured in local time, where a day may last 23 or 25
    hours.
    """

    width: float
    in_days: bool = False
    in_periods: bool = False


class Coordinate(NamedTuple):
    """A description of a coordinate, with the distance arguments in its unit."""

    name: str
    #: The dtype of the plain positions.
    dtype: np.dtype[Any]
    form: Form = Form()
    #: The physical unit of the positions.
    unit: str | None = None
    #: Whether the data has no rows, in which case `dtype` may be only a default.
    is_empty: bool = False
    max_gap: MaxGap | None = None
    period: float | None = None
    #: Whether `max_gap` and `period` count pandas periods. If so, all periods are
    #: treated as equally long.
    in_periods: bool = False
    #: The length of the argument `time_unit`, in the coordinate's ticks.
    time_unit: float = 1.0
    #: If the new positions were converted to `unit`, their `Reading.unit_offset`.
    unit_offset: float | None = None
    #: Advice to put first in an error about the order of the positions.
    advice: str = ""

    @property
    def kind(self) -> str:
        return kind_of(self.dtype)

    @property
    def holds(self) -> str:
        return {"M": "dates", "m": "durations", "f": "numbers"}[self.kind]

    def mismatch(self, given: str, remedy: str) -> TypeError:
        """Return the error for an argument whose type does not match the coordinate's.

        `given` describes the argument.
        """
        if self.is_empty and self.kind == "f":
            return TypeError(
                f"{given}, but `data` has no rows, so nothing shows that `{self.name}` "
                "holds times. Check that the table was read in full, or convert its "
                "coordinate with pd.to_datetime or pd.to_timedelta."
            )
        return TypeError(
            f"{given}, but the coordinate `{self.name}` holds {self.holds}. {remedy}"
        )

    def on_cycle_scale(self, positions: NDArray[Any]) -> NDArray[Any]:
        """Convert positions to counts of pandas periods, if `period` counts them."""
        return self.form.count_periods(positions) if self.in_periods else positions

    def ticks(self, duration: Any) -> float:
        """A ``timedelta64`` as a count of the coordinate's unit of time."""
        tick = times.duration_of(times.tick_of(self.dtype))
        return times.offsets(np.atleast_1d(duration), tick, 0).item()

    def ticks_in_seconds(self, seconds: Fraction) -> float:
        """Convert seconds to ticks, for durations that ``timedelta64`` may not hold."""
        return float(seconds / times.seconds_in(times.tick_of(self.dtype)))

    def show(self, position: Any) -> str:
        """Format a plain position, or a count of periods, as it appears in the data."""
        if self.form.frequency is not None and isinstance(position, float):
            ordinal = round(position * self.form.frequency.n)
            return str(pd.Period(ordinal=ordinal, freq=self.form.frequency))
        return str(self.form.restore(np.atleast_1d(position))[0])


def kind_of(dtype: np.dtype[Any]) -> str:
    """``"M"`` for dates, ``"m"`` for durations and ``"f"`` for numbers."""
    return dtype.kind if dtype.kind in "mM" else "f"


def offsets_of(x: NDArray[Any], from_zero: bool = False) -> tuple[Floats, Axis]:
    """`make_axis` for plain positions."""
    return make_axis(Reading(x), from_zero)


def read_coordinate(name: str, coord: Any) -> tuple[NDArray[Any], Coordinate]:
    """The plain positions in a NumPy or pandas array, and their description."""
    kind = coord.dtype.kind
    is_text = kind == "O" and pd.api.types.infer_dtype(np.ravel(coord)) == "string"
    if kind not in "fiumMO" or is_text:
        raise not_positions(name, coord)
    try:
        positions, form = take_apart(name, coord)
    except (TypeError, ValueError) as error:
        raise not_positions(name, coord) from error
    if positions.dtype.kind == "b":
        raise not_positions(name, coord)
    return positions, Coordinate(name, positions.dtype, form, None, not positions.size)


def not_positions(name: str, values: Any) -> TypeError:
    """The error for a coordinate of labels. Lazy `values` are not computed for it."""
    example = ""
    if values.dtype.kind in "OUST" and not hasattr(type(values), "__dask_graph__"):
        cell = first_unreadable_position(np.asarray(values, object))
        example = "" if cell is None else f", with text such as {cell!r}"
    return TypeError(
        f"The coordinate `{name}` must hold numbers, durations or dates of one "
        f"calendar, but it is {values.dtype}{example}. Convert it first, as with "
        "pd.to_numeric or pd.to_datetime (with utc=True across a clock change), or "
        "name another as `coord`."
    )


def for_pandas(positions: Any) -> Any:
    """Return the positions in a form that ``pd.Index`` handles correctly.

    ``pd.Index`` would drop the time zone of Arrow or Polars dates, and it cannot search
    or sort numbers that are not in native byte order. It does not know Arrow's scalars.
    """
    if is_a(positions, "pyarrow.Scalar"):
        return positions.as_py()
    if isinstance(positions, list | tuple) and is_a(
        next(iter(positions), None), "pyarrow.Scalar"
    ):
        return list(map(for_pandas, positions))
    if (zone := arrow_zone(positions)) is not None and len(np.shape(positions)) == 1:
        dates = pd.DatetimeIndex(np.asarray(positions), name=name_of(positions))
        return dates.tz_localize("UTC").tz_convert(zone)
    if isinstance(positions, np.ndarray | pd.Index | pd.Series):
        return in_native_order(positions)
    return positions


def in_native_order(values: Any) -> Any:
    """Convert a NumPy or pandas array to native byte order. FITS data is big-endian."""
    if is_swapped(values.dtype):
        return values.astype(values.dtype.newbyteorder("="))
    return values


def is_swapped(dtype: Any) -> bool:
    return isinstance(dtype, np.dtype) and not dtype.isnative


def take_apart(name: str, values: Any) -> tuple[NDArray[Any], Form]:
    """Split a NumPy or pandas array into plain numbers or times and their `Form`.

    Dates with a time zone are converted to UTC, and periods to their start times.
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
            if not isinstance(first, pd.Period):  # the UTC offset varies, as with DST
                return read(name, cells).values, Form(datetime.timezone.utc)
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
    return read(name, values).values, Form(getattr(dtype, "tz", None))


def put_together(values: NDArray[Any], form: Form, dtype: Any) -> Any:
    """Convert interpolated times back to their original `form` and `dtype`."""
    restored = form.restore(values)
    if isinstance(dtype, pd.ArrowDtype) and values.ndim == 1:
        return pd.Series(restored).astype(dtype).array
    return restored


def first_known(cells: NDArray[Any]) -> Any:
    return next((cell for cell in cells.flat if pd.isna(cell) is not True), None)


def holds_times(values: Any) -> bool:
    """Return whether the values are interpolated as times.

    pandas periods and Python's date objects are not: they are treated as labels.
    """
    if values.dtype == object:
        return calendars.epoch_of(first_known(np.asarray(values))) is not None
    return values.dtype.kind in "mM"
