"""What a curve's knots measure: plain numbers, a physical unit, or times.

Work is done on *offsets*. For times they count from an origin near the knots, whereas
the *numbers* that a user sees in ``x`` count from 1970. Otherwise the two are the same.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._types import Floats
from .._warnings import warn
from . import times, units
from .arrays import FLOAT, as_floats, as_offsets, knot_offsets, read

_FINE_TO_COARSE = ("as", "fs", "ps", "ns", "us", "ms", "s", "m", "h", "D", "W")


class Positions(NamedTuple):
    """Numbers or times as read. If they came with a unit, `zero` is as in `snap`."""

    values: NDArray[Any]
    zero: float | None


def read_positions(
    name: str,
    value: Any,
    time_unit: np.dtype[Any] | None,
    unit: str | None,
    zoned: bool,
) -> Positions:
    """Positions along knots that are times of `time_unit`, or numbers in `unit`."""
    values, own_unit = read(name, value, unit, time_unit is None)
    if time_unit is not None and own_unit is not None:
        raise ValueError(
            f"`{name}` is in {own_unit!r}, but the knots are {time_unit}. Give both in "
            "one kind."
        )
    if zoned and times.has_zone(value) is False:
        warn(
            f"`{name}` has no time zone, but the knots have one, so it is read as UTC. "
            "Give it a zone, as with tz_localize, or pass datetime64 for UTC."
        )
    if own_unit is None or unit is None:
        return Positions(values, None)
    return Positions(values, units.zero_of(value, unit))


@dataclass(frozen=True, eq=False)
class Axis:
    """An axis of numbers, which may have a physical `unit`."""

    unit: str | None = None

    @property
    def time_unit(self) -> str | None:
        """The name of the unit of time that the numbers count."""
        return None

    @property
    def step_unit(self) -> str | None:
        """The unit of a difference of offsets."""
        return self.unit

    def read(
        self, name: str, value: Any, get_knots: Callable[[], Floats]
    ) -> NDArray[Any]:
        """Positions in their own dtype. Only one with a unit needs `get_knots`."""
        values, zero = read_positions(name, value, None, self.unit, False)
        if zero is not None and (x := get_knots()).ndim == 1 and x.size:
            values = units.snap_to_ends(as_floats(values), x[0], x[-1], zero)
        return values

    def offsets(self, name: str, positions: NDArray[Any]) -> Floats:
        return as_offsets(name, positions, None, None)

    def numbers(self, offsets: Any) -> Any:
        return offsets

    def breakpoints(self, x: Floats, near: Floats | None = None) -> Floats:
        """The offsets of a curve's `x`, which its owner may have edited."""
        return x

    def with_knots(self, knots: Floats) -> "Axis":
        """The same axis, for a curve whose knots have these offsets."""
        return self


PLAIN = Axis()


class Rescaling(NamedTuple):
    """One change of time unit: an offset becomes ``(offset * top + shift) / bottom``.

    Knots and queries take the same steps, so a query on a knot stays exactly on it.
    """

    top: float
    shift: float
    bottom: float


@dataclass(frozen=True, eq=False, kw_only=True)
class TimeAxis(Axis):
    """An axis of dates or durations, whose knots were given as the dtype `tick`.

    A time's offset is its ticks from `tick_origin`, put through the `rescalings`, which
    leave it in the unit `counted`. Adding `origin` then gives its number.
    """

    tick: np.dtype[Any]
    tick_origin: float
    rescalings: tuple[Rescaling, ...] = ()
    counted: np.dtype[Any]
    origin: float
    knots: Floats
    #: Whether the knots had a time zone.
    zoned: bool = False

    @property
    def time_unit(self) -> str:
        base, count = np.datetime_data(self.counted)
        return base if count == 1 else f"{count}{base}"

    @property
    def step_unit(self) -> str | None:
        return units.step_unit(None, self.counted)

    def read(
        self, name: str, value: Any, get_knots: Callable[[], Floats]
    ) -> NDArray[Any]:
        return read_positions(name, value, self.tick, None, self.zoned).values

    def offsets(self, name: str, positions: NDArray[Any]) -> Floats:
        are_ticks = positions.dtype == np.int64 and not self.rescalings
        if not (times.is_time(positions) or are_ticks):
            return self._offsets_of_numbers(as_floats(positions))
        offsets = as_offsets(name, positions, self.tick, self.tick_origin)
        for top, shift, bottom in self.rescalings:
            offsets = np.asarray((offsets * top + shift) / bottom)
        return offsets

    def _offsets_of_numbers(self, numbers: Floats) -> Floats:
        """A number that a knot rounds to means that knot."""
        knots, origin = self.knots, self.origin
        if numbers.shape == knots.shape and np.array_equal(knots + origin, numbers):
            return knots
        result = numbers - origin
        after = knots[1:-1].searchsorted(result) + 1
        for knot in (knots[after - 1], knots[after]):
            result = np.where(knot + origin == numbers, knot, result)
        return result

    def numbers(self, offsets: Any) -> Any:
        return offsets + self.origin

    def breakpoints(self, x: Floats, near: Floats | None = None) -> Floats:
        """The offsets of a curve's `x`, which its owner may have edited.

        Where only the pieces `near` some offsets will be used, the others need not be
        checked for edits, and so a few queries cost little on many knots.
        """
        knots, x = self.knots, np.asarray(x, FLOAT)
        if near is not None and near.size < knots.size == x.size:
            after = knots[1:-1].searchsorted(near) + 1
            used = np.concatenate(([0, -1], after - 1, after, (after + 1) % knots.size))
            if np.array_equal(knots[used] + self.origin, x[used]):
                return knots
        return self._offsets_of_numbers(x)

    def with_knots(self, knots: Floats) -> "TimeAxis":
        return replace(self, knots=knots)

    def wrap(self, offsets: Floats) -> Floats:
        """Where `offsets` fall in the period of the knots."""
        start, stop = self.knots[[0, -1]]
        with np.errstate(invalid="ignore"):
            wrapped = start + (offsets - start) % (stop - start)
        return np.where(offsets == stop, stop, wrapped)

    def counting(self, unit: np.dtype[Any]) -> tuple["TimeAxis", Fraction]:
        """The same axis counted in `unit`, and how many old units make a new one."""
        ratio = times.seconds_in(unit) / times.seconds_in(self.counted)
        top, bottom = ratio.denominator, ratio.numerator
        # A whole origin lets whole days, say, have whole numbers.
        origin = float(int(self.origin) * top // bottom)
        shift = int(self.origin) * top - int(origin) * bottom
        step = Rescaling(float(top), float(shift), float(bottom))
        axis = replace(
            self,
            rescalings=(*self.rescalings, step),
            counted=unit,
            origin=origin,
            knots=(self.knots * step.top + step.shift) / step.bottom,
        )
        return axis, ratio

    def to_times(self, numbers: Floats) -> NDArray[Any]:
        """Numbers as times, in the finest suitable unit that holds them."""
        known = ~np.isnan(numbers)
        offsets = self._offsets_of_numbers(np.where(known, numbers, self.origin))
        offsets, origin = np.append(offsets, self.knots[[0, -1]]), self.tick_origin
        for top, shift, bottom in reversed(self.rescalings):
            offsets = (offsets * bottom - shift) / top
        largest, offsets = abs(offsets + origin).max(initial=abs(origin)), offsets[:-2]
        for unit, ticks in self._finer_units():
            if largest < 0.99 * 2.0**63 / ticks:
                whole = np.floor(offsets)
                counts = (whole.astype(np.int64) + int(origin)) * ticks
                counts += np.rint((offsets - whole) * ticks).astype(np.int64)
                return np.where(known, counts, times.NAT).view(unit)
        raise ValueError(
            f"`numbers` reaches {abs(numbers[known]).max():.3g}, which {self.tick} "
            "cannot hold. Replace infinite and far-off numbers by NaN."
        )

    def _finer_units(self) -> Iterator[tuple[np.dtype[Any], int]]:
        """Units to give times in, best first, and how many of each make a tick."""
        kind, (base, _) = self.tick.kind, np.datetime_data(self.tick)
        # A float resolves a date of today to a quarter of a microsecond.
        finest = _FINE_TO_COARSE.index("us" if kind == "M" else "ns")
        coarsest = _FINE_TO_COARSE.index(base if base in _FINE_TO_COARSE else "s")
        finest = max(min(finest, coarsest - 1), 0)
        for name in _FINE_TO_COARSE[finest : coarsest + 1] * (base != "generic"):
            unit = np.dtype(f"{kind}8[{name}]")
            yield unit, int(times.seconds_in(self.tick) / times.seconds_in(unit))
        yield self.tick, 1


def make_time_axis(
    tick: np.dtype[Any], origin: float, knots: Floats, zoned: bool = False
) -> TimeAxis:
    """An axis that counts its knots' own ticks."""
    return TimeAxis(
        tick=tick,
        tick_origin=origin,
        counted=tick,
        origin=origin,
        knots=knots,
        zoned=zoned,
    )


class Knots(NamedTuple):
    """One row of knots as `given`, and their `offsets` on their `axis`."""

    given: NDArray[Any]
    offsets: Floats
    axis: Axis


def read_knots(name: str, value: Any) -> Knots:
    """Read knots. Once they are in order, bind them with ``axis.with_knots``."""
    return make_knots(name, *read(name, value), value)


def make_knots(name: str, given: NDArray[Any], unit: str | None, source: Any) -> Knots:
    """`read_knots` for knots that have been read from `source` already."""
    if not (times.is_time(given) and given.ndim == 1):  # a wrong shape is refused later
        return Knots(given, as_floats(given), PLAIN if unit is None else Axis(unit))
    offsets, _, origin = knot_offsets(name, given)
    tick, zoned = times.unit_of(given), bool(times.has_zone(source))
    return Knots(given, offsets, make_time_axis(tick, float(origin[0]), offsets, zoned))
