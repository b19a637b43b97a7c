"""An xarray variable as plain numbers, times or labels, and back."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from ..reading import cells
from ..reading.axis import Coordinate, not_positions, read_axis
from ..reading.forms import Form, first_known, holds_times, put_together, take_apart
from . import quantities
from .quantities import QuantityUnit


class Plain(NamedTuple):
    """A `variable` with a NumPy dtype and no unit, and what was taken off it."""

    variable: Any
    dtype: Any = None
    form: Form = Form()
    unit: QuantityUnit | None = None

    def restore(self, values: Any) -> Any:
        """Interpolated `values` with the unit, or in the form of times, that it had."""
        if self.unit is not None:
            return self.unit.attach(values)
        return restore_times(values, self.form, self.dtype)


def restore_times(values: Any, form: Form, dtype: Any) -> Any:
    """`put_together` for values that may be lazy, or may not be times."""
    if values.dtype.kind not in "mM":
        return values
    if isinstance(values, np.ndarray):
        return put_together(values, form, dtype)
    if form.epoch is None:  # Dask holds no zones
        return values
    return values.map_blocks(form.restore, meta=np.empty((0,) * values.ndim, object))


def array_of(variable: Any) -> Any:
    """The variable's data, as a pandas array if its dtype is one of pandas'."""
    if isinstance(variable.dtype, np.dtype):
        return variable.data
    return variable.to_index().array if variable.ndim == 1 else variable.to_numpy()


def read_variable(variable: Any) -> Plain:
    """Lazy objects stay as they are, since what they hold is not known yet."""
    dims, dtype, values = variable.dims, variable.dtype, array_of(variable)
    if (unit := quantities.unit_of(values)) is not None:
        return Plain(xr.Variable(dims, quantities.strip(values)), unit=unit)
    if variable.chunks or (isinstance(dtype, np.dtype) and dtype.kind != "O"):
        return Plain(variable.to_base_variable())
    if holds_times(values) or _has_zone(values):
        plain, form = take_apart("data", values)
        return Plain(xr.Variable(dims, plain), dtype, form)
    is_label = isinstance(dtype, pd.CategoricalDtype) or dtype.kind == "b"
    numbers = None if is_label else cells.as_numbers(np.asarray(values, object))
    if numbers is not None:
        return Plain(xr.Variable(dims, numbers))
    labels = variable.to_base_variable().copy(deep=False, data=np.asarray(values))
    return Plain(labels)


def read_coordinate(
    name: Hashable, variable: Any
) -> tuple[Any, Coordinate, QuantityUnit | None]:
    """The plain positions, and their description. Lazy objects are loaded for that."""
    dims, values = variable.dims, array_of(variable)
    if (unit := quantities.unit_of(values)) is not None:
        x = xr.Variable(dims, quantities.strip(values))
        return x, Coordinate(str(name), x.dtype, Form(), unit.name), unit
    if isinstance(variable.dtype, np.dtype) and variable.dtype != object:
        if variable.dtype.kind not in "fiumM":
            raise not_positions(str(name), variable.dtype)
        return (
            variable.to_base_variable(),
            Coordinate(str(name), variable.dtype, Form()),
            None,
        )
    positions, axis = read_axis(
        str(name), variable.values if variable.chunks else values
    )
    x = xr.Variable(dims, positions)
    return x, axis._replace(dtype=x.dtype), None


def make_variable(dims: Any, values: Any, attrs: Any) -> Any:
    """xarray takes pandas' zones and periods best from an index."""
    is_pandas = isinstance(values, pd.api.extensions.ExtensionArray)
    return xr.Variable(dims, pd.Index(values) if is_pandas else values, attrs)


def _has_zone(values: Any) -> bool:
    """Whether they are dates with a zone, which xarray may hold as objects."""
    if values.dtype != object or values.ndim != 1:
        return False
    return getattr(first_known(np.asarray(values)), "tzinfo", None) is not None
