"""A variable's encoding and valid range, kept only where they suit its new values.

Both describe the file that the data came from. If they were kept for values that they
do not fit, writing and reading the result would round, wrap or mask those values.
"""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: The attributes that give a range for the values.
RANGES = ("valid_min", "valid_max", "valid_range", "actual_range")
_OPPOSITE = {"valid_min": "valid_max", "valid_max": "valid_min"}
_SCALING = {"scale_factor", "add_offset"}
_MARKERS = {"_FillValue", "missing_value"}
#: Encoding keys that may round values on writing. The last two are Zarr's, and are also
#: specific to one dtype.
_ROUNDING = {"least_significant_digit", "significant_digits", "filters", "serializer"}
_ZARR_CHUNKS = {"chunks", "preferred_chunks", "shards"}
#: A marker of missing values at least this large, such as 1e20, cannot match real data.
_FAR_OFF = 1e15

_Attributes = dict[Hashable, Any]


def filled_encoding(original: Any, filled: Any) -> _Attributes:
    """The part of the `original` variable's encoding that can store `filled`."""
    encoding = original.encoding
    if filled.chunks != original.chunks:
        encoding = without_chunks(encoding)
    if filled.dtype.kind != "f":  # lazy objects, which in a file are text or dates
        return dict(encoding)
    stored = np.dtype(encoding.get("dtype", float))
    is_narrow = stored.kind != "f" or stored.itemsize < filled.dtype.itemsize
    unfit = set(_ROUNDING)
    if is_narrow or _SCALING & encoding.keys():
        unfit |= {"dtype", "_Unsigned", "fill_value", *_SCALING, *_MARKERS}
    elif any(_may_hold(filled, encoding.get(name)) for name in _MARKERS):
        unfit |= {"fill_value", *_MARKERS}
    return _without(encoding, unfit)


def without_chunks(encoding: _Attributes) -> _Attributes:
    """Return the `encoding` without Zarr's chunks, for data that has been rechunked."""
    return _without(encoding, _ZARR_CHUNKS)


def unpacked_attributes(original: Any, dtype: Any) -> _Attributes:
    """Return the attributes of `original`, adapted to unpacked values of `dtype`.

    A packed file gives the valid range in packed numbers, which xarray does not decode.
    """
    attrs, encoding = dict(original.attrs), original.encoding
    if original.dtype.kind not in "fiu":
        # The range of decoded times is in the file's unit, which is chosen anew.
        return without_ranges(attrs) if "units" in encoding else attrs
    # Readers ignore a limit that the variable's own dtype cannot hold.
    is_narrowed = dtype.itemsize < 8 and original.dtype != dtype
    found = {}
    for name, value in attrs.items():
        if name in RANGES and (limits := np.asarray(value)).dtype.kind in "fiu":
            decoded = limits if name == "actual_range" else _decoded(limits, original)
            if decoded is not limits and encoding.get("scale_factor", 1) < 0:
                name, decoded = _OPPOSITE.get(name, name), np.array(np.flip(decoded))
            if decoded is not limits or is_narrowed:
                with np.errstate(over="ignore"):
                    value = decoded.astype(dtype)[()]
        found[name] = value
    return found


def without_ranges(attrs: Mapping[Hashable, Any]) -> _Attributes:
    return _without(attrs, RANGES)


def without_exceeded_ranges(attrs: _Attributes, positions: Any) -> _Attributes:
    """Return a coordinate's `attrs`, without ranges that the new `positions` exceed."""
    if not attrs.keys() & RANGES or positions.dtype.kind not in "fiu":
        return attrs
    if not isinstance(positions, np.ndarray):  # lazy positions are not known yet
        return without_ranges(attrs)
    exceeded = set()
    for name in attrs.keys() & RANGES:
        limits = np.ravel(attrs[name])
        if limits.dtype.kind in "fiu" and limits.size:
            below = name != "valid_max" and (positions < limits.min()).any()
            above = name != "valid_min" and (positions > limits.max()).any()
            if below or above:
                exceeded.add(name)
    return _without(attrs, exceeded)


def _without(entries: Mapping[Hashable, Any], names: Any) -> _Attributes:
    return {name: value for name, value in entries.items() if name not in names}


def _may_hold(filled: Any, markers: Any) -> bool:
    """Whether a filled value may equal one of the `markers` of missing values."""
    if np.asarray(markers).dtype.kind not in "fiu":
        return False
    near = [each for each in np.ravel(markers).astype(float) if abs(each) < _FAR_OFF]
    if not near or filled.chunks:
        return bool(near)
    return bool(np.isin(filled.to_numpy(), np.array(near, filled.dtype)).any())


def _decoded(limits: NDArray[Any], original: Any) -> NDArray[Any]:
    """Unpack the `limits` to the data's units, or return the same array if unpacked."""
    encoding = original.encoding
    stored = np.dtype(encoding.get("dtype", float))
    if limits.dtype.kind == "f" and stored.kind != "f":
        return limits
    if limits.dtype.kind == "i" and str(encoding.get("_Unsigned")).lower() == "true":
        limits = limits.astype(f"u{stored.itemsize}")
    if not _SCALING & encoding.keys():
        return limits
    # Use the same arithmetic as xarray, so a value on a limit is rounded as the limit
    # is.
    limits = limits.astype(original.dtype if original.dtype.kind == "f" else float)
    limits *= encoding.get("scale_factor", 1)
    limits += encoding.get("add_offset", 0)
    return limits
