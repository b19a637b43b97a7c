"""astropy's and pint's units, taken off arrays and put back, lazily under Dask."""

import sys
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._input import units
from ..._input.arrays import read
from ..._warnings import warn
from ..curves.job import Job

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


class QuantityUnit(NamedTuple):
    """A unit, held as the quantity `one` of it.

    pint may wrap a whole Dask array, and otherwise each of its chunks is a quantity.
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
        if hasattr(self.one, "magnitude"):
            return type(self.one)(numbers, self.one.units)
        return np.asarray(numbers) << self.one.unit

    def of_derivative(self, job: Job, along: "QuantityUnit | None") -> "QuantityUnit":
        """Per the unit `along` the coordinate or, along times, per `time_unit`."""
        if job.der and job.axis.kind != "f":
            counts = {
                k: job.time_unit / job.axis.ticks(v) for k, v in _TIME_UNITS.items()
            }
            name = next((k for k, count in counts.items() if count == 1), "s")
            step = self._quantity(counts[name], name)
        elif job.der and along is not None:
            step = self._quantity(1.0, units.unit_name(along._difference()))
        else:
            return self
        return self._replace(one=self._difference() / step**job.der)

    def _difference(self) -> Any:
        """Unlike degrees Celsius and magnitudes, their differences can be divided."""
        return self.one - self.attach(np.zeros(()))

    def _quantity(self, number: float, unit: str | None) -> Any:
        """A quantity from the same package."""
        if hasattr(self.one, "magnitude"):
            return type(self.one)(number, str(unit))
        return sys.modules["astropy.units"].Quantity(number, str(unit))


def unit_of(data: Any) -> QuantityUnit | None:
    """Dask shows the unit of its chunks on an empty sample of one."""
    sample: Any = (
        data if units.unit_name(data) is not None else getattr(data, "_meta", None)
    )
    if units.unit_name(sample) is None:
        return None
    if hasattr(sample, "magnitude"):
        return QuantityUnit(type(sample)(1.0, sample.units), sample is data)
    return QuantityUnit(1.0 << sample.unit, False)


def unit_of_argument(given: Any) -> QuantityUnit | None:
    """The unit of a quantity, which may be in a list or an xarray object."""
    while isinstance(given, list | tuple) and given:
        given = given[0]
    return unit_of(given.data if hasattr(given, "dims") else given)


def labelled_unit(label: Any, arguments: dict[str, Any]) -> str | None:
    """A coordinate's ``units`` attribute, if quantities need it and can take it."""
    units_given = {name: unit_of_argument(given) for name, given in arguments.items()}
    needed = {name: unit for name, unit in units_given.items() if unit is not None}
    if not (isinstance(label, str) and needed):
        return None
    for name, unit in needed.items():
        try:
            strip(unit.one, label)
        except ValueError:
            warn(
                f"`{name}` is in {unit.name!r}, which cannot be converted to the "
                f"coordinate's {label!r}, so its numbers are used as they are. To say "
                "that this is right, give plain numbers."
            )
            return None
    return label


def strip(data: Any, wanted: str | None = None) -> Any:
    """The numbers of a quantity, in the unit `wanted` if that is given."""
    unit, inner = unit_of(data), units.magnitude(data)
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
    """With NaN where masked."""
    values = read("data" if wanted is None else "new", quantity, wanted)[0]
    if np.ma.is_masked(values):
        return np.where(np.ma.getmask(values), np.nan, np.ma.getdata(values))
    return np.asarray(values)


def _is_lazy(data: Any) -> bool:
    return hasattr(data, "map_blocks")
