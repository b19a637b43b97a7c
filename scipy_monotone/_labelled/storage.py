"""A variable's encoding and valid range, kept only where they suit its new values.

Both describe the file that the data came from. If they were kept for values that they
do not fit, writing and reading the result would round, wrap or mask those values.
"""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from .._input.arrays import MARKERS, markers_of

#: The attributes that give a range for the values.
RANGES = ("valid_min", "valid_max", "valid_range", "actual_range")
#: The attributes that may not suit new values.
OF_FILES = {*RANGES, *MARKERS, "_Unsigned"}
_PACKING = {"scale_factor", "add_offset", "_Unsigned"}
#: The attributes that ``decode_coords="all"`` moves to the encoding.
_LINKS = {"bounds", "climatology", "grid_mapping", "cell_measures", "formula_terms"}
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
    stored = np.dtype(encoding.get("dtype", encoding.get("rasterio_dtype", float)))
    is_narrow = stored.kind != "f" or stored.itemsize < filled.dtype.itemsize
    unfit = set(_ROUNDING)
    if is_narrow or _PACKING & encoding.keys():
        unfit |= {"dtype", "rasterio_dtype", "fill_value", *_PACKING, *MARKERS}
    elif any(_may_hold(filled, encoding.get(name)) for name in MARKERS):
        unfit |= {"fill_value", *MARKERS}
    return _without(encoding, unfit)


def without_chunks(encoding: _Attributes) -> _Attributes:
    """Return the `encoding` without Zarr's chunks, for data that has been rechunked."""
    return _without(encoding, _ZARR_CHUNKS)


def move_markers(variable: Any, marker: Any) -> None:
    """Move the markers of missing values to the encoding, as xarray's decoding does."""
    variable.attrs = _without(variable.attrs, MARKERS)
    if not variable.encoding.keys() & MARKERS:  # xarray can write only one `marker`
        variable.encoding["_FillValue"] = marker


def kept_attributes(original: Any, dtype: Any, may_leave_range: bool) -> _Attributes:
    """Return the attributes of `original` that are true of new values of `dtype`."""
    attrs, encoding = original.attrs, original.encoding
    if OF_FILES.isdisjoint(attrs):
        return dict(attrs)
    # A new value may equal a marker, and need not reach the old extremes.
    unfit = {"actual_range", *(MARKERS if markers_of(attrs, original.dtype) else ())}
    unfit |= {"_Unsigned"} if dtype.kind == "f" else set()
    # The range of packed numbers, or of decoded times, may be in the file's own unit.
    is_packed = _PACKING & {*attrs, *encoding} or "units" in encoding
    for name in attrs.keys() & RANGES:
        is_exact = _is_exact(attrs[name], original.dtype, dtype)
        if may_leave_range or is_packed or not is_exact:
            unfit.add(name)
    return _without(attrs, unfit)


def links_of(original: Any, attrs: _Attributes) -> _Attributes:
    """The part of the encoding that names other variables, unless `attrs` does so."""
    names, encoding = _LINKS - attrs.keys(), original.encoding
    # xarray leaves a climatology's bounds in the file's unit, so its times must match.
    if "units" in encoding and "climatology" in {*attrs, *encoding}:
        names |= {"units", "calendar", "dtype"}
        encoding = encoding | {"dtype": np.dtype(float)}
    return {name: link for name, link in encoding.items() if name in names}


def bounds_of(variable: Any) -> Hashable:
    """The name of the variable that holds the edges of the cells, or None."""
    entries = variable.encoding | variable.attrs
    return entries.get("bounds", entries.get("climatology"))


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


def _is_exact(given: Any, *dtypes: Any) -> bool:
    """Whether the `dtypes` hold the `given` limits, so no value rounds past one."""
    limits = np.asarray(given)
    numeric = [each for each in dtypes if {each.kind, limits.dtype.kind} <= set("fiu")]
    with np.errstate(all="ignore"):
        return all((limits.astype(each.type) == limits).all() for each in numeric)
