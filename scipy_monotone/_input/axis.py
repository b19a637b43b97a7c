"""`Axis`, which converts times, quantities and numbers to the scale of the knots.

All computation is done on float64 *offsets*. For times, and for integers that are too
large for float64, offsets are measured from an origin near the knots. The *numbers*
that a user sees in a curve's ``x`` are measured from 0, or from 1970. For all other
knots, offsets and numbers are the same. A *tick* is the unit of a NumPy time dtype,
such as a second, or 1 for integers.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.ticks import are_shifted
from .._types import Floats
from .._warnings import warn
from . import search, times, units
from .arrays import EXACT_INTEGERS, FLOAT, Reading, as_floats, read, warn_if_rounded

_FINE_TO_COARSE = ("as", "fs", "ps", "ns", "us", "ms", "s", "m", "h", "D", "W")
#: A distance of this fraction of the mean knot spacing is negligible.
_SLIGHT = 1e-5


class Rescaling(NamedTuple):
    """One change of time unit: an offset becomes ``(offset * top + shift) / bottom``.

    Knots and query points go through the same arithmetic, so a query point that equals
    a knot still equals it afterwards.
    """

    top: float
    shift: float
    bottom: float


class Axis(NamedTuple):
    """The axis of one row of knots, or of many rows that each have their own origin.

    If the axis has a `tick`, the offset of a position is found by counting ticks from
    `tick_origin` and then applying the `rescalings`, which convert the count to the
    unit `counted`. Adding `origin` to an offset gives the number that the user sees.
    Without a `tick`, only `unit` and `precision` apply.
    """

    #: The name of the knots' physical unit.
    unit: str | None = None
    #: The dtype of the knots if they are times, or int64 if they are large integers.
    tick: Any = None
    tick_origin: Any = 0.0
    rescalings: tuple[Rescaling, ...] = ()
    counted: Any = None
    origin: Any = 0.0
    #: The offsets of the knots, ascending in each row, with any NaN at the end.
    knots: Any = None
    #: Whether the knots had a time zone.
    zoned: bool = False
    #: The dtype of the knots if it is a float narrower than float64. A position that
    #: rounds to an end knot in this dtype is treated as lying on that knot.
    precision: Any = None
    #: Whether the rule for `precision` applies to the first knot, and to the last.
    rounded_ends: tuple[bool, bool] = (True, True)

    @property
    def is_time(self) -> bool:
        return self.tick is not None and self.tick.kind in "mM"

    @property
    def time_unit(self) -> str | None:
        """The name of the unit of time that the numbers count."""
        if not self.is_time:
            return None
        base, count = np.datetime_data(self.counted)
        return base if count == 1 else f"{count}{base}"

    @property
    def step_unit(self) -> str | None:
        """The physical unit of the difference between two offsets."""
        return units.step_unit(self.counted) if self.is_time else self.unit

    def read(self, name: str, value: Any) -> Reading:
        """Read positions along this axis, and convert a quantity to its unit."""
        if self.tick is None or not self.is_time:
            return read(name, value, self.unit)
        positions = read(name, value, text=False)
        if positions.unit is not None:
            raise ValueError(
                f"`{name}` is in {positions.unit!r}, but the knots are {self.tick}. "
                "Give both as times, or both as quantities."
            )
        if self.zoned and positions.zoned is False:
            warn(
                f"`{name}` has no time zone, but the knots have one, so it is read as "
                "UTC. Give it a zone, as with tz_localize, or pass datetime64 for UTC."
            )
        return positions

    def offsets(self, name: str, positions: NDArray[Any]) -> Floats:
        """Convert positions, as returned by `read`, to float64 offsets."""
        dtype = positions.dtype
        if dtype is not FLOAT and dtype.kind in "mM":
            if self.tick is None or not times.convertible(dtype, self.tick):
                held = self.tick if self.is_time else "plain numbers"
                raise ValueError(
                    f"`{name}` is {dtype}, but the knots are {held}. Give both as "
                    "numbers, both as dates, or both as durations."
                )
        elif self.tick is None:
            return as_floats(positions)
        elif self.rescalings or not _are_long_integers(positions):
            return self._offsets_of_numbers(as_floats(positions))
        offsets = times.offsets(positions, self.tick, self.tick_origin)
        for top, shift, bottom in self.rescalings:
            offsets = np.asarray((offsets * top + shift) / bottom)
        return offsets

    def _offsets_of_numbers(self, numbers: Floats) -> Floats:
        """Convert the numbers that a user sees to offsets.

        Adding the origin to a knot's offset may round it. A number that equals the
        rounded sum is given that knot's exact offset.
        """
        knots, origin = self.knots, self.origin
        result = numbers - origin
        if knots.shape[-1] < 2:
            return result
        after = search.count_up_to(knots, result).clip(1, knots.shape[-1] - 1)
        for knot in (search.take(knots, after - 1), search.take(knots, after)):
            result = np.where(knot + origin == numbers, knot, result)
        if numbers.shape[-1:] != knots.shape[-1:]:
            return result
        # Several knots may round to the same number. If the numbers match the whole row
        # of knots, each can still be given the offset of its own knot.
        is_whole_row = (knots + origin == numbers).all(axis=-1, keepdims=True)
        return np.where(is_whole_row, knots, result)

    def locate(
        self,
        name: str,
        positions: Reading,
        part: NDArray[Any],
        knots: Callable[[], Floats],
    ) -> Floats:
        """The offsets of `part`, which is some or all of the values of `positions`.

        An offset that misses the first or last of the `knots` only by rounding is moved
        onto it. The rounding may come from a change of unit, or from the narrow dtype
        that the knots were stored in. `knots` is called only in those two cases.
        """
        q = self.offsets(name, part)
        if positions.unit_offset is None and self.precision is None:
            return q
        return self._snap_to_ends(q, positions, knots())

    def _snap_to_ends(self, q: Floats, positions: Reading, knots: Floats) -> Floats:
        first, last = search.span(knots)
        if knots.ndim == 1:
            first, last = first[0], last[0]
        for end, outward, is_rounded in zip((first, last), (-1, 1), self.rounded_ends):
            if positions.unit_offset is not None:
                q = units.snap(q, end, positions.unit_offset + np.max(abs(self.origin)))
            if self.precision is None or not is_rounded:
                continue
            with np.errstate(all="ignore"):
                on_end = q.astype(self.precision) == end.astype(self.precision)
                if on_end.any():
                    # Julian days in float32 are so coarse that a position well inside
                    # the table may round to an end. Such a position must not move.
                    slight = _SLIGHT * (last - first) / knots.shape[-1]
                    q = np.where(on_end & (outward * (q - end) >= -slight), end, q)
        return q

    def numbers(self, offsets: Any) -> Any:
        return offsets if self.tick is None else offsets + self.origin

    def breakpoints(self, x: Floats) -> Floats:
        """Return the offsets of a curve's `x`, which the user may have edited."""
        if self.tick is None:
            return x
        x = np.asarray(x, FLOAT)
        knots = self.knots
        if x.shape == knots.shape and are_shifted(knots, self.origin, x, 0, x.size):
            return knots
        return self._offsets_of_numbers(x)

    def with_knots(self, knots: Floats) -> "Axis":
        """The same axis, for a curve whose knots have these offsets."""
        return self if self.tick is None else self._replace(knots=knots)

    def counting(self, unit: np.dtype[Any]) -> tuple["Axis", Fraction]:
        """Return this axis measured in `unit`, and the old units per new unit."""
        ratio = times.seconds_in(unit) / times.seconds_in(self.counted)
        top, bottom = ratio.denominator, ratio.numerator
        # An integer origin keeps whole units, such as days, at integer offsets.
        origin = float(int(self.origin) * top // bottom)
        shift = int(self.origin) * top - int(origin) * bottom
        step = Rescaling(float(top), float(shift), float(bottom))
        axis = self._replace(
            rescalings=(*self.rescalings, step),
            counted=unit,
            origin=origin,
            knots=(self.knots * step.top + step.shift) / step.bottom,
        )
        return axis, ratio

    def to_times(self, numbers: Floats) -> NDArray[Any]:
        """Convert numbers to times, in the finest suitable unit that holds them."""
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
        """Yield time dtypes for results, finest first, each with its count per tick."""
        kind, (base, _) = self.tick.kind, np.datetime_data(self.tick)
        # float64 resolves a present-day date to a quarter of a microsecond.
        finest = _FINE_TO_COARSE.index("us" if kind == "M" else "ns")
        coarsest = _FINE_TO_COARSE.index(base if base in _FINE_TO_COARSE else "s")
        finest = max(min(finest, coarsest - 1), 0)
        for name in _FINE_TO_COARSE[finest : coarsest + 1] * (base != "generic"):
            unit = np.dtype(f"{kind}8[{name}]")
            yield unit, int(times.seconds_in(self.tick) / times.seconds_in(unit))
        yield self.tick, 1


PLAIN = Axis()


def _are_long_integers(values: NDArray[Any]) -> bool:
    """Return whether the values are 64-bit integers that fit in int64, as ticks do."""
    if values.dtype.kind not in "iu" or values.dtype.itemsize < 8:
        return False
    return values.dtype.kind == "i" or not (values > np.iinfo(np.int64).max).any()


def make_axis(knots: Reading, from_zero: bool = False) -> tuple[Floats, Axis]:
    """The offsets and the axis of knots that run along their last dimension.

    With `from_zero`, no origin is subtracted from large integers. A logarithmic axis
    needs that.
    """
    values = knots.values
    kind = values.dtype.kind
    if kind not in "mM":
        floats = as_floats(values)
        if kind == "u" and not _are_long_integers(values):
            warn_if_rounded("An array of positions", values, floats)
        is_exact = kind == "f" or from_zero or not _are_long_integers(values)
        if is_exact or not (abs(floats) >= EXACT_INTEGERS).any():
            return floats, PLAIN if knots.unit is None else Axis(knots.unit)
    tick, origins = times.tick_of(values.dtype), times.origin_of(np.atleast_1d(values))
    origin = origins if values.ndim > 1 else origins.item()
    offsets = times.offsets(values, tick, origin)
    return offsets, Axis(
        unit=knots.unit,
        tick=tick,
        tick_origin=origin,
        counted=tick,
        origin=origin,
        knots=np.sort(np.atleast_1d(offsets), kind="stable"),
        zoned=bool(knots.zoned),
    )


def bare_axis(knots: Reading) -> Axis:
    """Return an axis with the dtype and unit of the `knots`, but no origin.

    Such an axis is enough to `read` positions.
    """
    if not times.is_time(knots.values):
        return PLAIN if knots.unit is None else Axis(knots.unit)
    tick = times.tick_of(knots.values.dtype)
    return Axis(tick=tick, counted=tick, zoned=bool(knots.zoned))


def narrow_precision(dtype: np.dtype[Any]) -> np.dtype[Any] | None:
    """The `Axis.precision` of knots that were stored in this dtype."""
    return dtype.newbyteorder("=") if dtype.kind == "f" and dtype.itemsize < 8 else None
