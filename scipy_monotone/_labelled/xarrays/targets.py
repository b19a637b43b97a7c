"""The new positions for xarray data, with their dimensions."""

from typing import Any

import numpy as np
import xarray as xr

from ..._input import units
from ..reading.forms import Form
from ..reading.grids import make_grids, read_frequency, time_span
from ..reading.positions import check_calendar, check_kind, read_new
from . import quantities
from .dataset import DatasetCurves
from .variables import array_of, make_variable, restore_times


def read_target(curves: DatasetCurves, new: Any) -> tuple[Any, Any]:
    """`new` as a DataArray that is like the coordinate, and as a plain variable."""
    if isinstance(new, xr.Variable):
        new = xr.DataArray(new)
    is_array = isinstance(new, xr.DataArray)
    values, labels = _read_positions(curves, new)
    if not is_array and values.ndim > 1:
        raise ValueError(
            f"`new` has shape {values.shape}, but no names for its dimensions. "
            "Give a DataArray."
        )
    dims = new.dims if is_array else (curves.name,) * values.ndim
    if not is_array and curves.name != curves.dim and curves.name in curves.source.dims:
        raise ValueError(
            f"`data` already has a dimension {curves.name!r}. Give `new` as a "
            "DataArray with another."
        )
    attrs = curves.attrs | (new.attrs if is_array else {})
    if curves.unit is not None and dims == (curves.name,):  # an index holds no unit
        attrs = attrs | {"units": str(curves.unit.name)}
    elif curves.unit is not None:
        labels = curves.unit.attach(values)
    variable = make_variable(dims, labels, attrs)
    target = xr.DataArray(variable, new.coords if is_array else None)
    curves.check_aligned("new", target, [curves.dim])
    return target, xr.Variable(dims, values)


def zero_of(new: Any, unit: str | None) -> float | None:
    """What 0 in the unit of `new` is in the coordinate's `unit`, if both have one."""
    own = quantities.unit_of_argument(new)
    return None if own is None or unit is None else units.zero_of(own.one, unit)


def _read_positions(curves: DatasetCurves, new: Any) -> tuple[Any, Any]:
    """The plain positions, and the labels for them."""
    axis = curves.job.axis
    if (frequency := read_frequency(new, axis)) is not None:
        values = make_grids(frequency, *time_span(curves.x.values), axis)[0]
        return values, frequency.form.restore(values)
    if not isinstance(new, xr.DataArray):
        values, form = read_new(new, axis)
        return values, form.restore(values)
    values, form = array_of(new.variable), axis.form._replace(frequency=None)
    is_plain = isinstance(new.dtype, np.dtype) and new.dtype != object
    # xarray holds most dates as UTC, without their zone.
    in_utc = form.zone is not None and new.dtype.kind == "M"
    if not is_plain or not (new.chunks or in_utc):
        values, form = read_new(new.values if new.chunks else values, axis)
        return values, form.restore(values)
    check_kind(new.dtype, axis)
    check_calendar(Form(), axis)
    if quantities.unit_of(values) is not None:
        values = quantities.strip(values, axis.unit)
    return values, restore_times(values, form, None)
