# cython: wraparound=True, boundscheck=True, cdivision=False
"""`read`, which converts any container of numbers or times to an array.

Every call passes through this module, so it is compiled like the kernels. Unlike a
kernel it is ordinary Python, and the directive above keeps Python's rules for indices
and division.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import XARRAYS, Floats, lineage
from .._warnings import warn
from . import times, units

FLOAT = np.dtype(np.float64)
_SINGLE = np.dtype(np.float32)
_ARRAY, _AS_ARRAY, _EMPTY = np.ndarray, np.asarray, np.empty
#: Elements worked on at a time, so that temporaries stay in the processor's cache.
BLOCK = 16384
#: float64 holds every integer up to this size.
EXACT_INTEGERS = 2**53
#: The attributes in which a file gives the numbers that stand for missing values.
MARKERS = frozenset({"_FillValue", "missing_value"})
#: The scalars of Arrow that NumPy would refuse, or would round to floats.
_ARROW_SCALARS = {
    f"pyarrow.{kind}Scalar"
    for kind in ("Timestamp", "Date32", "Date64", "Duration", "Int64", "UInt64")
}
#: The usual types of one plain number.
NUMBERS = frozenset({float, int, np.float64, np.float32, np.int64, np.int32})


class Reading:
    """An argument as an array, with the unit and time zone of its container.

    Attributes
    ----------
    values
        Real numbers or times in their own dtype. It is a masked array if any is masked.
    unit
        The name of their physical unit.
    zoned
        Whether dates had a time zone. It is None for NumPy's dates, which mean UTC.
    unit_offset
        If a quantity was converted to a requested unit, the value in that unit of the
        quantity's own zero, such as 273.15 from Celsius to kelvin.
    """

    def __init__(
        self,
        values: NDArray[Any],
        unit: str | None = None,
        zoned: bool | None = None,
        unit_offset: float | None = None,
    ) -> None:
        self.values, self.unit = values, unit
        self.zoned, self.unit_offset = zoned, unit_offset

    def with_values(self, values: NDArray[Any]) -> Reading:
        return Reading(values, self.unit, self.zoned, self.unit_offset)


_Reader = Callable[[str, Any, str | None], Reading]


def read(name: str, value: Any, unit: str | None = None, text: bool = True) -> Reading:
    """Read the argument called `name`.

    A quantity is converted to `unit`, if that is given. Text is read as numbers only
    if `text` is true.
    """
    if type(value) is _ARRAY:  # a plain ndarray needs no reader
        reading = Reading(value)
    else:
        reading = _reader_for(type(value))(name, value, unit)
    dtype = reading.values.dtype
    if dtype is FLOAT or dtype.kind in "fiubmM":
        return reading
    return _read_objects(name, reading, text)


def _choose_reader(kind: type) -> _Reader:
    """Return the function that reads containers of the type `kind`.

    The choice depends only on the type, for the reason given in `is_a`.
    """
    names = lineage(kind)
    if issubclass(kind, list | tuple):
        return _read_items
    if issubclass(kind, Mapping):
        return _refuse_mapping
    if names.intersection(XARRAYS):
        return _read_xarray
    if "astropy.Distribution" in names:
        return _refuse_distribution
    if names & {"pint", "astropy"}:
        return _read_quantity
    if names & {"pandas.Series", "pandas.Index", "pandas.ExtensionArray"}:
        return _read_pandas
    if names & {"pandas.DataFrame", "pyarrow.Array", "pyarrow.ChunkedArray", "polars"}:
        return _read_table
    if names & {"pyarrow.Table", "pyarrow.RecordBatch"}:
        return _read_arrow_table
    if names & _ARROW_SCALARS:
        return _read_arrow_scalar
    if hasattr(kind, "__dask_graph__"):
        return _read_lazy
    if kind is np.ndarray or issubclass(kind, np.generic):
        return _read_plain
    return _read_masked if hasattr(kind, "__array__") else _read_plain


_reader_for: Callable[[type], _Reader] = lru_cache(maxsize=512)(_choose_reader)


def _read_plain(name: str, value: Any, unit: str | None) -> Reading:
    try:
        return Reading(_AS_ARRAY(value))
    except ValueError as error:
        _refuse_ragged(name, error)
        raise


def _refuse_ragged(name: str, error: ValueError) -> None:
    """Raise a clearer error if NumPy's `error` is about rows of different lengths."""
    if str(error).startswith("setting an array element with a sequence"):
        raise ValueError(
            f"`{name}` is not a rectangular array ({error}) Pad short rows with NaN."
        ) from None


def _read_masked(name: str, value: Any, unit: str | None) -> Reading:
    """Read any other kind of array, and keep the mask that `numpy.asarray` drops."""
    if hasattr(type(value), "unmasked"):  # astropy
        return Reading(np.ma.array(np.asarray(value.unmasked), mask=value.mask))
    array = np.asanyarray(value)
    mask, array = np.ma.getmask(array), np.asarray(array)
    return Reading(np.ma.array(array, mask=mask) if mask.any() else array)


def _read_xarray(name: str, value: Any, unit: str | None) -> Reading:
    data, attrs = value.data, value.attrs
    reader = _reader_for(type(data))
    reading = reader(name, data, unit)
    if MARKERS.isdisjoint(attrs) or not (markers := markers_of(attrs, value.dtype)):
        return reading
    stored = reading if reading.unit_offset is None else reader(name, data, None)
    missing = np.isin(stored.values, markers)
    if not missing.any():
        return reading
    return reading.with_values(np.ma.array(reading.values, mask=missing))


def markers_of(attrs: Mapping[Any, Any], dtype: Any) -> list[Any]:
    """Return the numbers of `dtype` that the `attrs` declare to be missing values.

    They are still among the attributes if a file was opened without being masked.
    """
    if not isinstance(dtype, np.dtype) or dtype.kind not in "fiu":
        return []
    markers = []
    for given in [np.ravel(attrs[name]) for name in attrs if name in MARKERS]:
        if given.dtype.kind in "US":  # some files give the number as text
            with suppress(ValueError):
                given = given.astype(FLOAT)
        has_other_sign = given.dtype.kind + dtype.kind in ("iu", "ui")
        if "_Unsigned" in attrs and has_other_sign and given.itemsize == dtype.itemsize:
            given = given.astype(dtype)
        if given.dtype.kind in "fiu":
            with np.errstate(all="ignore"):
                cast = given.astype(dtype)
            # A marker is rounded as float data was, but must not wrap round.
            is_rounded = np.isfinite(cast) & (dtype.kind == "f")
            markers += list(cast[is_rounded | (cast == given)])
    return markers


def _read_lazy(name: str, value: Any, unit: str | None) -> Reading:
    computed = value.compute()
    return _reader_for(type(computed))(name, computed, unit)


def _read_pandas(name: str, value: Any, unit: str | None) -> Reading:
    dtype = value.dtype
    if isinstance(dtype, np.dtype):
        return Reading(value.to_numpy(), None, False if dtype.kind == "M" else None)
    if getattr(dtype, "tz", None) is not None:
        return Reading(np.asarray(value, dtype.base), zoned=True)
    # As floats, large integers could lose digits, so use a masked array.
    if dtype.kind in "iu" and value.isna().any():
        integers = value.to_numpy(f"{dtype.kind}8", na_value=0)
        return Reading(np.ma.array(integers, mask=np.asarray(value.isna())))
    array = np.asarray(value)
    return Reading(array, zoned=False if array.dtype.kind == "M" else None)


def _read_table(name: str, value: Any, unit: str | None) -> Reading:
    """Read a DataFrame, or an Arrow or Polars column. NumPy gives its dates in UTC."""
    array = np.asarray(value)
    if array.dtype.kind == "M":
        return Reading(array, zoned=arrow_zone(value) is not None)
    # NumPy is given integers with a null as floats, in which large ones lose digits.
    if array.dtype != FLOAT or not np.count_nonzero(missing := np.isnan(array)):
        return Reading(array)
    if any(str(kind).lower().endswith("int64") for kind in _arrow_types(value)):
        integers = np.asarray(value.fill_null(0))
        if integers.dtype.kind in "iu":
            return Reading(np.ma.array(integers, mask=missing))
    return Reading(array)


def _read_arrow_table(name: str, value: Any, unit: str | None) -> Reading:
    reading = _read_items(name, value.columns, unit)
    return reading.with_values(reading.values.T)


def _read_arrow_scalar(name: str, value: Any, unit: str | None) -> Reading:
    reading = _read_table(name, sys.modules["pyarrow"].repeat(value, 1), unit)
    return reading.with_values(reading.values.reshape(()))


def _arrow_types(value: Any) -> list[Any]:
    """The type of each column in Arrow or Polars, and none for anything else."""
    names = lineage(value.__class__)
    if "pyarrow.Array" in names or "pyarrow.ChunkedArray" in names:
        return [getattr(value.type, "value_type", value.type)]  # if dictionary-encoded
    if "polars.Series" in names:
        return [value.dtype]
    return value.dtypes if "polars.DataFrame" in names else []


def arrow_zone(value: Any) -> str | None:
    """The time zone of dates in Arrow or Polars, or None for anything else."""
    kind = next(iter(_arrow_types(value)), None)
    return getattr(kind, "tz", None) or getattr(kind, "time_zone", None)


def _read_quantity(name: str, value: Any, unit: str | None) -> Reading:
    own_unit = units.unit_name(value)
    if units.is_pint(value):
        reading = _reader_for(type(value.magnitude))(name, value.magnitude, None)
    else:
        reading = _read_masked(name, value, None)
    if own_unit is None or unit is None:
        return Reading(reading.values, own_unit)
    if own_unit == unit:
        return Reading(reading.values, own_unit, unit_offset=0.0)
    converted = units.convert(name, as_floats(reading.values), value, unit)
    return Reading(
        np.asarray(converted), unit, None, units.offset_in(unit, value, name)
    )


def _read_items(name: str, items: Any, unit: str | None) -> Reading:
    """Read a list or a tuple, which may be nested.

    Quantities in it are converted to `unit` or, if that is None, to the unit of the
    first quantity.
    """
    if _are_plain(items):
        return _read_plain(name, items, unit)
    plain, own_unit, zoned, unit_offset = [], None, None, None
    for item in items:
        reader = _reader_for(type(item))
        if reader is _read_plain:
            plain.append(item)
            continue
        reading = reader(name, item, unit if own_unit is None else own_unit)
        plain.append(reading.values)
        if own_unit is None:
            own_unit, unit_offset = reading.unit, reading.unit_offset
        if zoned is None:
            zoned = reading.zoned
    try:
        return Reading(_stack(plain), own_unit, zoned, unit_offset)
    except ValueError as error:
        _refuse_ragged(name, error)
        raise


def _are_plain(items: Any) -> bool:
    checked = None
    for item in items:
        if type(item) is not checked:
            checked = type(item)
            if _reader_for(checked) is not _read_plain:
                return False
    return True


def _stack(items: list[Any]) -> NDArray[Any]:
    """Stack the `items` as `numpy.asarray` does, but keep their masks."""
    if not any(isinstance(item, np.ma.MaskedArray) for item in items):
        return np.asarray(items)
    # A masked scalar has no dtype of its own, so an unmasked item stands in for it.
    is_blank = [np.ndim(item) == 0 and np.ma.is_masked(item) for item in items]
    stand_in = next((item for item, blank in zip(items, is_blank) if not blank), 0.0)
    return np.ma.array(
        [np.ma.getdata(stand_in if b else item) for item, b in zip(items, is_blank)],
        mask=[np.ma.getmaskarray(item) for item in items],
    )


def _refuse_mapping(name: str, value: Any, unit: str | None) -> Reading:
    raise TypeError(
        f"`{name}` must be an array, not a {type(value).__name__}. Pass one of the "
        "variables in it."
    )


def _refuse_distribution(name: str, value: Any, unit: str | None) -> Reading:
    raise TypeError(
        f"`{name}` is an astropy Distribution, which has many samples for each entry. "
        "Pass its `.distribution`, which has the samples along a last axis, or a "
        "summary such as `.pdf_mean()`."
    )


def _read_objects(name: str, reading: Reading, text: bool) -> Reading:
    """Convert an array of objects or text to numbers or times."""
    values = reading.values
    if values.dtype.kind == "c":
        raise ValueError(
            f"`{name}` must contain real values, but it is complex. Pass its real "
            "part, or treat the real and imaginary parts separately."
        )
    if not text and any(isinstance(item, str | bytes) for item in values.flat):
        raise ValueError(
            f"`{name}` is text, but the knots are times. Convert it first, as in "
            "np.datetime64('2020-01-31') or pd.to_datetime(text)."
        )
    try:
        if values.dtype.kind != "O":
            return reading.with_values(values.astype(FLOAT))
        converted, zoned = times.from_objects(values)
        converted = _with_exact_integers(values, converted)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"`{name}` must contain real values or times ({error}). {_remedy(values)}"
        ) from None
    return Reading(converted, reading.unit, zoned, reading.unit_offset)


def _with_exact_integers(cells: NDArray[Any], floats: NDArray[Any]) -> NDArray[Any]:
    """Return the `cells` as int64 if they are integers that float64 may round.

    Otherwise return `floats`, which is the same cells already converted.
    """
    if floats.dtype != FLOAT:
        return floats
    plain = as_floats(floats)
    known = ~np.isnan(plain)
    largest = abs(plain[known]).max(initial=0)
    if not EXACT_INTEGERS <= largest < 2.0**63:
        return floats
    if not all([isinstance(cell, Integral) for cell in np.asarray(cells)[known]]):
        return floats
    integers = np.where(known, cells, 0).astype(np.int64)
    return integers if known.all() else np.ma.array(integers, mask=~known)


def _remedy(unreadable: NDArray[Any]) -> str:
    names = set().union(*map(lineage, set(map(type, unreadable.flat))))
    if "cftime" in names:
        return (  # as datetime64, a year of 365 or 360 days would change its length
            "Give cftime's dates as numbers, as cftime.date2num does, or "
            "xr.open_dataset with decode_times=False."
        )
    if "pandas.Period" in names:
        return "Give pandas' periods as dates, with to_timestamp()."
    return "Convert it to float, with NaN for what is missing, or to datetime64."


def is_ready(values: NDArray[Any]) -> bool:
    """Whether a kernel can take these values as they are, with no copy."""
    return (
        type(values) is _ARRAY and values.dtype is FLOAT and values.flags.c_contiguous
    )


def as_floats(values: NDArray[Any]) -> Floats:
    """The values of a `Reading` as float64, with NaN where masked or NaT."""
    if type(values) is _ARRAY:
        dtype = values.dtype
        if dtype is FLOAT:
            return values
        if dtype.kind in "iub":
            return values.astype(FLOAT)
        if dtype is _SINGLE and values.size <= BLOCK and values.flags.aligned:
            if values.ndim == 1:
                return _widened(values)
            return _widened(values.ravel()).reshape(values.shape)
        # A long double of 64 bits equals float64, but the kernels tell them apart.
        if dtype == FLOAT:
            return values.view(FLOAT)
    with np.errstate(all="ignore"):
        floats = np.asarray(values).astype(FLOAT)
    if times.is_time(values):
        floats[np.isnat(np.asarray(values))] = np.nan
    if isinstance(values, np.ma.MaskedArray):
        floats[np.ma.getmaskarray(values)] = np.nan
    return floats


def _widened(values: NDArray[np.float32]) -> Floats:
    """Convert float32 values to float64 without a warning.

    NumPy's cast would warn of a signalling NaN, which data from a file may contain.
    """
    result = _EMPTY(len(values))
    out = result
    for at in range(len(values)):
        out[at] = float(values[at])
    return result


def warn_if_rounded(subject: str, cells: Any, floats: NDArray[Any]) -> None:
    """Warn if converting the `cells` to `floats` has rounded an integer."""
    if floats.dtype != FLOAT or not (large := abs(floats) >= EXACT_INTEGERS).any():
        return
    for cell in np.asarray(cells.astype(object)).reshape(floats.shape)[large]:
        if isinstance(cell, Integral) and int(float(cell)) != int(cell):
            warn(
                f"{subject} holds the integer {cell}, which becomes {int(float(cell))} "
                "in float64. Subtract an offset first or, if these are times, convert "
                "them to datetime64."
            )
            return


def unmasked(values: NDArray[Any]) -> NDArray[Any]:
    """The values of a `Reading` as a plain array, with NaN or NaT where masked."""
    if not np.ma.is_masked(values):
        return np.asarray(values)
    if values.dtype.kind in "iu":
        warn_if_rounded("An array with missing entries", values, as_floats(values))
    missing = np.array("NaT", values.dtype) if times.is_time(values) else np.nan
    return np.where(np.ma.getmask(values), missing, np.ma.getdata(values))


def blocks(count: int, size: int) -> Iterator[slice]:
    """Yield slices that split `count` items into blocks of `size` (at least 1)."""
    size = max(size, 1)
    for start in range(0, count, size):
        yield slice(start, min(start + size, count))
