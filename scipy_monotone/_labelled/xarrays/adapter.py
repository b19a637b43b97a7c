"""`regrid` and `fill_gaps` for an xarray DataArray or Dataset."""

from collections.abc import Hashable
from functools import partial
from math import prod
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..curves.nearest import nearest_values
from ..curves.rows import check_derivative, fill_rows, regrid_rows
from ..reading import cells
from ..reading.distances import check_circular
from ..reading.request import Request
from .dataset import DATA, NEW, DatasetCurves
from .objects import fill_objects, is_unread, regrid_objects
from .targets import read_target, zero_of
from .variables import Plain, make_variable, read_variable


def regrid(data: Any, new: Any, request: Request) -> Any:
    curves = DatasetCurves(data, request, new)
    source, dim = curves.source, curves.dim
    target, positions = read_target(curves, new)
    zero = zero_of(new, curves.job.axis.unit)
    # New positions vary by curve along the dimensions that the data has too.
    by_curve = [d for d in target.dims if d in source.dims and d != dim]
    along = {d: size for d, size in target.sizes.items() if d not in by_curve}
    positions = positions.transpose(*by_curve, *along)
    shape = (*positions.shape[: len(by_curve)], prod(along.values()))
    positions = xr.Variable((*by_curve, NEW), positions.data.reshape(shape))

    def regrid_variable(name: Hashable, plain: Plain) -> Any:
        y, job = plain.variable, curves.job_for(name, plain)._replace(unit_offset=zero)
        check_derivative(y.dtype, job)
        if is_unread(y):
            dtype = float if name == DATA else y.dtype
            work: Any = partial(regrid_objects, dtype)
        else:
            dtype = float if y.dtype.kind in "fiuc" else y.dtype
            work = regrid_rows if y.dtype.kind in "fiucmM" else nearest_values
        flat = curves.apply(work, job, y, dtype, positions)
        found = flat.data.reshape((*flat.shape[:-1], *along.values()))
        order = [each for d in y.dims for each in (along if d == dim else [d])]
        result = xr.Variable((*flat.dims[:-1], *along), found).transpose(..., *order)
        if plain.unit is not None:
            unit = plain.unit.of_derivative(job, curves.unit)
            plain = plain._replace(unit=unit)
        return make_variable(
            result.dims, plain.restore(result.data), source[name].attrs
        )

    replaced = [k for k in source.xindexes if dim in source.variables[k].dims]
    if replaced == [dim] and dim not in along:  # it goes on as a plain coordinate
        replaced = []
    names = [
        name
        for name, variable in source.variables.items()
        if dim in variable.dims and name not in (curves.name, *replaced)
    ]
    moving = _read_variables(curves, names, "fiucmM")
    result = source.drop_dims(dim).drop_vars(curves.name, errors="ignore")
    result = result.assign({k: regrid_variable(k, v) for k, v in moving.items()})
    result = result.set_coords([name for name in moving if name in source.coords])
    extra = target.coords.to_dataset().drop_vars(
        [curves.name, *result.variables], errors="ignore"
    )
    result = result.assign_coords(extra.coords).assign_coords(
        {curves.name: target.variable}
    )
    ordered = {
        k: result.variables[k] for k in source.data_vars if k in result.data_vars
    }
    return curves.finish(xr.Dataset(ordered, result.coords, source.attrs))


def fill_gaps(data: Any, request: Request) -> Any:
    curves = DatasetCurves(data, request)
    source, dims = curves.source, set(curves.x.dims)
    if DATA in source and not dims <= set(data.dims):
        raise ValueError(
            f"`coord` has the dimensions {curves.x.dims}, but `data` has only "
            f"{data.dims}. Broadcast `data` against it first."
        )
    names = [k for k, v in source.items() if dims <= set(v.dims) and k != curves.name]
    filled = {}
    for name, plain in _read_variables(curves, names, "fiuc").items():
        variable, y = source.variables[name], plain.variable
        kind, nullable = variable.dtype.kind, not isinstance(variable.dtype, np.dtype)
        # Whole numbers and objects become floats only if they have gaps.
        became_floats = y.dtype.kind == "f" and kind != "f" and not y.chunks
        if is_unread(y):
            dtype = float if name == DATA else y.dtype
            work: Any = partial(fill_objects, dtype)
        elif kind in "fc" or (became_floats and 0 < y.count() < y.size):
            work, dtype = fill_rows, y.dtype
        else:
            continue
        found = curves.apply(work, curves.job_for(name, plain), y, dtype)
        values = plain.restore(found.transpose(*y.dims).data)
        if nullable:
            values = pd.array(values, variable.dtype if kind == "f" else "Float64")
        filled[name] = variable.copy(data=values)
    return curves.finish(source.copy(deep=True).assign(filled))


def _read_variables(
    curves: DatasetCurves, names: list[Hashable], kinds: str
) -> dict[Hashable, Plain]:
    """The variables to work on. A DataArray must be of one of the dtype `kinds`."""
    source, numeric = curves.source, []
    variables = {name: read_variable(source.variables[name]) for name in names}
    for name, plain in variables.items():
        y = plain.variable
        is_category = isinstance(source.variables[name].dtype, pd.CategoricalDtype)
        is_text = y.dtype.kind in "OUST" and not is_category
        if y.dtype.kind in "fiuc" or (y.dtype == object and y.chunks):
            numeric.append(curves.name_of(name))
        elif name == DATA and y.dtype.kind not in kinds:
            raise cells.not_numeric(
                curves.data.dtype, np.empty(0) if y.chunks else y.values
            )
        elif is_text and not y.chunks and name in source.data_vars:
            cells.warn_of_text(name, y.values)
    # So that one mapping serves both functions, though `fill_gaps` skips coordinates.
    others = [k for k in source.coords if k not in variables and k != curves.name]
    check_circular(curves.circular, numeric + others)
    return variables
