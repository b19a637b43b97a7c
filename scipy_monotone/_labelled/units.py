"""Units in xarray: the ``units`` attribute, and the quantities of astropy and pint."""

import sys
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._input import times, units
from .._input.arrays import read, unmasked
from .._types import XARRAYS, is_a
from .._warnings import warn
from .coordinate import Coordinate
from .storage import RANGES

#: Units of time as both packages spell them, longest first.
_TIME_UNITS = {
    "week": np.timedelta64(1, "W"),
    "day": np.timedelta64(1, "D"),
    "hour": np.timedelta64(1, "h"),
    "minute": np.timedelta64(1, "m"),
    "s": np.timedelta64(1, "s"),
    "ms": np.timedelta64(1, "ms"),
    "us": np.timedelta64(1, "us"),
    "ns": np.timedelta64(1, "ns"),
}
#: The attributes of data that are not true of its derivative.
_OF_THE_VALUES = {"units", "standard_name", "add_offset", *RANGES}


class QuantityUnit(NamedTuple):
    """A physical unit, stored as `one`, a quantity that equals one of that unit.

    `wraps_dask` is true if a pint quantity wraps a whole Dask array. Otherwise each
    chunk of a Dask array is a quantity.
    """

    one: Any
    wraps_dask: bool

    @property
    def name(self) -> str | None:
        return units.unit_name(self.one)

    def attach(self, numbers: Any) -> Any:
        if _is_lazy(numbers) and not self.wraps_dask:
            meta = self.attach(np.empty((0,) * numbers.ndim, numbers.dtype))
            return numbers.map_blocks(self.attach, meta=meta)
        if (scale := _numbers(self.one).item()) != 1:
            numbers = numbers * scale
        if units.is_pint(self.one):
            return type(self.one)(numbers, self.one.units)
        return np.asarray(numbers) << self.one.unit

    def of_derivative(
        self, der: int, coord: Coordinate, along: "QuantityUnit | None"
    ) -> "QuantityUnit":
        """Return the unit of derivative `der` of data in this unit.

        The derivative is per `along`, which is the coordinate's unit, or per
        `time_unit` if the coordinate holds times.
        """
        if coord.kind != "f":
            step = self._quantity(*_time_step(coord))
        elif along is not None:
            step = self._quantity(1.0, units.unit_name(along._difference()))
        else:
            return self
        return self._replace(one=self._difference() / step**der)

    def _difference(self) -> Any:
        """Return the quantity that is a difference of one in this unit.

        Degrees Celsius and magnitudes cannot be divided, but their differences can.
        """
        return self.one - self.attach(np.zeros(()))

    def _quantity(self, number: float, unit: str | None) -> Any:
        """Return `number` in `unit`, as a quantity of the same package as `one`."""
        if units.is_pint(self.one):
            return type(self.one)(number, str(unit))
        return sys.modules["astropy.units"].Quantity(number, str(unit))


def unit_of(data: Any) -> QuantityUnit | None:
    """Return the unit of `data`, or None if it is not a quantity.

    The unit of a Dask array is read from ``_meta``, its empty sample of a chunk.
    """
    sample = data._meta if _is_lazy(data) else data
    if units.unit_name(sample) is None:
        return None
    if units.is_pint(sample):
        return QuantityUnit(type(sample)(1.0, sample.units), sample is data)
    return QuantityUnit(1.0 << sample.unit, False)


def unit_of_argument(given: Any) -> QuantityUnit | None:
    """The unit of a quantity, which may be in a list or an xarray object."""
    while isinstance(given, list | tuple) and given:
        given = given[0]
    return unit_of(given.data if is_a(given, *XARRAYS) else given)


def labelled_unit(label: Any, arguments: dict[str, Any]) -> str | None:
    """Return `label`, a coordinate's ``units`` attribute, as the unit to convert to.

    Returns None if none of the `arguments` is a quantity. Also returns None, with a
    warning, if one of them cannot be converted to that unit.
    """
    if not isinstance(label, str):
        return None
    units_given = {name: unit_of_argument(given) for name, given in arguments.items()}
    needed = {name: unit for name, unit in units_given.items() if unit is not None}
    if not needed:
        return None
    for name, unit in needed.items():
        try:
            strip(unit.one, label)
        except ValueError:
            warn(
                f"`{name}` is in {unit.name!r}, which cannot be converted to the "
                f"coordinate's {label!r}, so its numbers are used as they are. If that "
                "is what you want, pass plain numbers to avoid this warning."
            )
            return None
    return label


def check_attribute(name: str, given: Any, wanted: Any) -> None:
    """Warn of plain numbers whose ``units`` attribute is not the coordinate's.

    The two attributes may be different spellings of one unit, so this is not an error.
    """
    if wanted is None or not is_a(given, *XARRAYS) or unit_of_argument(given):
        return
    own = str(given.attrs.get("units", wanted))
    if own != str(wanted):
        warn(
            f"`{name}` has units={own!r}, but the coordinate is in {str(wanted)!r}. "
            f"Attributes are not converted, so its numbers are taken to be in "
            f"{str(wanted)!r}. Convert them, and give both the same attribute."
        )


def derivative_attributes(
    attrs: Mapping[Any, Any], der: int, coord: Coordinate, per: Any
) -> dict[Any, Any]:
    """The `attrs` of derivative `der` along a coordinate whose unit is named `per`."""
    result = {
        name: value for name, value in attrs.items() if name not in _OF_THE_VALUES
    }
    if coord.kind != "f":
        count, name = _calendar_step(coord) or _time_step(coord)
        per = name if count == 1 else f"{count:.15g} {name}"
    if isinstance(attrs.get("units"), str) and isinstance(per, str) and per:
        per = per.partition(" since ")[0]  # as in "days since 2000-01-01"
        top, bottom = (
            each if each.isidentifier() else f"({each or 1})"
            for each in (attrs["units"], per)
        )
        power = f"^{abs(der)}" if abs(der) > 1 else ""
        result["units"] = f"{top}{'/' if der > 0 else '*'}{bottom}{power}"
    return result


def _time_step(coord: Coordinate) -> tuple[float, str]:
    """Return the coordinate's `time_unit` as a count and the name of a unit."""
    counts = {k: coord.time_unit / coord.ticks(v) for k, v in _TIME_UNITS.items()}
    name = next((k for k, count in counts.items() if count == 1), "s")
    return counts[name], name


def _calendar_step(coord: Coordinate) -> tuple[float, str] | None:
    """Return (1, "year") or (1, "month") if `time_unit` is that long, or else None.

    This is not used for quantities, because their packages define a year differently.
    """
    for name, unit in (("year", "Y"), ("month", "M")):
        if coord.time_unit == coord.ticks_in_seconds(times.SECONDS[unit]):
            return 1, name
    return None


def strip(data: Any, wanted: str | None = None) -> Any:
    """The numbers of a quantity, in the unit `wanted` if that is given."""
    unit, inner = unit_of(data), data.magnitude if units.is_pint(data) else data
    if not _is_lazy(inner):
        return _numbers(data, wanted)
    dtype = inner.dtype if inner.dtype.kind == "f" else np.dtype(float)
    work = partial(_chunk_numbers, unit if inner is not data else None, wanted, dtype)
    return inner.map_blocks(work, meta=np.empty((0,) * inner.ndim, dtype))


def _chunk_numbers(
    unit: QuantityUnit | None, wanted: Any, dtype: Any, chunk: Any
) -> Any:
    quantity = chunk if unit is None else unit.attach(chunk)
    return _numbers(quantity, wanted).astype(dtype, copy=False)


def _numbers(quantity: Any, wanted: str | None = None) -> Any:
    """Return a quantity's numbers, in `wanted` if given, with NaN where masked."""
    return unmasked(read("data" if wanted is None else "new", quantity, wanted).values)


def _is_lazy(data: Any) -> bool:
    return hasattr(type(data), "map_blocks") and not is_a(data, "xarray", "pint")
