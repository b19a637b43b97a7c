"""An xarray object's coordinate and dimension, and its variables as curves."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..._warnings import warn
from ..curves.job import Job, plan
from ..reading import cells
from ..reading.distances import read_circular
from ..reading.levels import grouping_levels
from ..reading.request import Request
from .quantities import labelled_unit
from .variables import Plain, read_coordinate

#: A DataArray is worked on as a Dataset's variable of this name.
DATA = "<data>"
#: The dimension that new positions run along, whatever shape they are given in.
NEW = "<new>"


class DatasetCurves:
    """Data as the Dataset `source`, whose curves run along `dim` at positions `x`."""

    def __init__(self, data: Any, request: Request, new: Any = None) -> None:
        if request.by is not None:
            raise TypeError(
                "`by` is for pandas tables. In xarray each curve has its own place "
                "along the other dimensions: make those with set_index and unstack."
            )
        self.data, self.circular, dim = data, request.circular, request.dim
        is_array = isinstance(data, xr.DataArray)
        self.source = data.to_dataset(name=DATA) if is_array else data
        coord = _find_coordinate(data, request.coord, dim)
        self.dim = coord.dims[0] if dim is None and coord.ndim == 1 else dim
        if self.dim not in coord.dims or self.dim not in data.dims:
            raise ValueError(
                f"`dim` must name the dimension of `data` that the curves run along, "
                f"one of the coordinate's {coord.dims}, but it is {dim!r}."
            )
        self.name = self.dim if coord.name is None else coord.name
        self.check_aligned("coord", coord, [])
        self.x, axis, self.unit = read_coordinate(self.name, coord.variable)
        if axis.kind == "f" and self.unit is None:
            given = {"new": new, "max_gap": request.max_gap, "period": request.period}
            axis = axis._replace(unit=labelled_unit(coord.attrs.get("units"), given))
        self.attrs, self._ignored = coord.attrs, self._grouping_levels()
        advice = f"For a curve in each group, unstack `{self.dim}` first. "
        self.job = plan(request, axis, advice if self._ignored else "")

    def name_of(self, name: Hashable) -> Hashable:
        """What the user calls a variable of `source`."""
        return self.data.name if name == DATA else name

    def job_for(self, name: Hashable, plain: Plain) -> Job:
        """One period as `circular` is for all data, but for no other coordinate."""
        # CF files hold the edges of the coordinate's cells in a variable of their own.
        is_bounds = name == self.attrs.get("bounds")
        is_coord = name in self.source.coords or is_bounds
        name = self.name_of(name)
        job = self.job.for_coordinates() if is_coord else self.job
        applies = isinstance(self.circular, Mapping) or not is_coord
        if applies and plain.variable.dtype.kind in "fiuO":
            unit = None if plain.unit is None else plain.unit.name
            job = job._replace(circular=read_circular(self.circular, name, unit))
        is_cftime = plain.form.epoch is not None
        return job._replace(variable=name, is_cftime=is_cftime, is_bounds=is_bounds)

    def apply(
        self, work: Callable[..., Any], job: Job, y: Any, dtype: Any, *new: Any
    ) -> Any:
        """Run `work` on whole curves, lazily if they are chunked."""
        arrays = [_unchunked(each, self.dim) for each in (self.x, y)]
        arrays += [_unchunked(each, NEW) for each in new]
        sizes = {d: size for each in arrays for d, size in each.sizes.items()}
        loop = [d for d in sizes if d not in (self.dim, NEW)]
        dims = (*loop, NEW if new else self.dim)
        if not all(sizes[d] for d in dims):  # Dask cannot make an empty result
            return xr.Variable(dims, np.empty([sizes[d] for d in dims], dtype))
        # Labels are chunked with the data, so that a chunk's error can name its curve.
        labels = [xr.Variable(d, self._labels(d, sizes[d])) for d in loop]
        signed = xr.Variable((), False) if job.circular is None else _any_negative(y)
        inputs = [*arrays, *labels, signed]
        core = [[self.dim]] * 2 + [[NEW]] * len(new) + [[]] * (len(loop) + 1)
        call = partial(_call_with_labels, work, job, loop)
        if not any(each.chunks for each in arrays):
            # Not through xarray, which a warning would then blame.
            plain = [v.set_dims([*loop, *own]).data for v, own in zip(inputs, core)]
            return xr.Variable(dims, call(*plain))
        return xr.apply_ufunc(
            call,
            *inputs,
            input_core_dims=core,
            output_core_dims=[dims[-1:]],
            dask="parallelized",
            dask_gufunc_kwargs={"meta": np.empty(0, dtype)},
            keep_attrs=False,
        )

    def finish(self, result: Any) -> Any:
        """From a Dataset to the kind that was given."""
        if self._ignored:
            warn(
                f"The index level {self._ignored[0]!r} forms groups along "
                f"`{self.dim}`, but each curve runs through several of them. "
                f"{self.job.advice}If one curve is meant, drop that level."
            )
        if isinstance(self.data, xr.Dataset):
            return result
        array = result[DATA]
        array.name = self.data.name
        return array

    def _grouping_levels(self) -> list[Hashable]:
        index = self.source.indexes.get(self.dim)
        if not isinstance(index, pd.MultiIndex):
            return []
        others = [k for k, name in enumerate(index.names) if name != self.name]
        levels = [index.get_level_values(k) for k in others]
        return grouping_levels(levels, np.zeros(len(index), int))

    def _labels(self, dim: Hashable, size: int) -> Any:
        if dim not in self.source.indexes:
            return np.arange(size)
        labels = self.source[dim].to_numpy()
        return np.array(list(map(str, labels))) if labels.dtype == object else labels

    def check_aligned(self, name: str, other: Any, exclude: list[Hashable]) -> None:
        try:
            xr.align(self.source, other, join="exact", copy=False, exclude=exclude)
        except ValueError as error:
            raise ValueError(
                f"`{name}` does not line up with `data` ({error}). Give it the same "
                "labels and sizes, as with reindex_like."
            ) from None


def _find_coordinate(data: Any, coord: Any, dim: Hashable) -> Any:
    if isinstance(coord, xr.DataArray):
        return coord
    if coord is None and dim is None and len(data.dims) != 1:
        raise ValueError(
            f"`data` has the dimensions {tuple(data.dims)}. Say what to interpolate "
            "along, with `coord` or `dim`."
        )
    if coord is None:
        coord = next(iter(data.dims)) if dim is None else dim
    names = [
        *dict.fromkeys([*data.dims, *data.coords, *getattr(data, "data_vars", [])])
    ]
    if not isinstance(coord, Hashable) or coord not in names:
        raise ValueError(
            f"`coord` or `dim` is {coord!r}, but `data` has only {names}. Give one of "
            "these names, or as `coord` a DataArray."
        )
    return data[coord]


def _unchunked(variable: Any, dim: Hashable) -> Any:
    """With one chunk along `dim`. The other chunks shrink to make room for it."""
    chunks = variable.chunksizes
    if len(chunks.get(dim, ())) < 2:
        return variable
    largest = {each: max(*sizes, 1) for each, sizes in chunks.items()}
    growth, shrunk = variable.sizes[dim] / largest.pop(dim), {}
    for other in sorted(largest, key=largest.__getitem__, reverse=True):
        if growth > 1:
            shrunk[other] = max(int(largest[other] / growth), 1)
            growth *= shrunk[other] / largest[other]
    # xarray's own `chunk` would compute objects, to look for dates among them.
    sizes = {variable.get_axis_num(d): size for d, size in (shrunk | {dim: -1}).items()}
    return variable.copy(deep=False, data=variable.data.rechunk(sizes))


def _any_negative(y: Any) -> Any:
    """Over the whole variable, so that all its curves come back in one range."""
    if y.chunks:
        from dask.graph_manipulation import clone

        # Read a second time, or every chunk would stay in memory until all were seen.
        y = y.copy(deep=False, data=clone(y.data))
    negative = xr.apply_ufunc(
        cells.is_negative, y, dask="parallelized", output_dtypes=[bool]
    )
    return negative.any()


def _call_with_labels(
    work: Callable[..., Any], job: Job, dims: list[Hashable], *arrays: Any
) -> Any:
    """The `arrays` are those of `work`, the labels of `dims`, and `Job.signed`."""
    count = len(arrays) - len(dims) - 1
    labels = [{dim: values} for dim, values in zip(dims, arrays[count:])]
    signed = bool(np.any(arrays[-1]))
    return work(*arrays[:count], job._replace(labels=labels, signed=signed))
