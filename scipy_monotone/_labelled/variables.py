"""Conversion of an xarray variable to rows of numbers, times or labels, and back."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from .._input.arrays import FLOAT, markers_of, unmasked, warn_if_rounded
from .._types import Floats, is_a
from . import cells, storage, units
from .coordinate import (
    Coordinate,
    Form,
    first_known,
    holds_times,
    not_positions,
    put_together,
    read_coordinate,
    take_apart,
)
from .neighbours import nearest_values
from .options import CurveOptions
from .rows import fill_rows, regrid_rows
from .units import QuantityUnit


class Plain(NamedTuple):
    """A `variable` of plain NumPy data, with its original dtype, form and unit."""

    variable: Any
    dtype: Any = None
    form: Form = Form()
    unit: QuantityUnit | None = None

    def restore(self, values: Any) -> Any:
        """Give interpolated `values` the variable's original unit or form of times."""
        if self.unit is not None:
            return self.unit.attach(values)
        return restore_times(values, self.form, self.dtype)


def restore_times(values: Any, form: Form, dtype: Any) -> Any:
    """`put_together` for values that may be lazy, or may not be times."""
    if values.dtype.kind not in "mM":
        return values
    if isinstance(values, np.ndarray):
        return put_together(values, form, dtype)
    if form.epoch is None:  # a Dask array cannot have a time zone
        return values
    return values.map_blocks(form.restore, meta=np.empty((0,) * values.ndim, object))


def array_of(variable: Any) -> Any:
    """The variable's data, as a pandas array if its dtype is one of pandas'."""
    if isinstance(variable.dtype, np.dtype):
        return variable.data
    return variable.to_index().array if variable.ndim == 1 else variable.to_numpy()


def with_nan_where_missing(name: str, variable: Any) -> Any:
    """Return `variable` with NaN in place of the markers that its attributes give.

    Integers first get the sign that ``_Unsigned`` gives them. Apart from that, a
    variable that is known to have no missing value is returned as it is.
    """
    if "_Unsigned" in variable.attrs and variable.dtype.kind in "iu":
        kind = "u" if str(variable.attrs["_Unsigned"]).lower() == "true" else "i"
        signed = variable.data.astype(f"{kind}{variable.dtype.itemsize}")
        variable = variable.to_base_variable().copy(deep=False, data=signed)
    if not (markers := markers_of(variable.attrs, variable.dtype)):
        return variable
    unit = units.unit_of(variable.data)
    values = variable.data if unit is None else units.strip(variable.data)
    blank = partial(_without_markers, name, markers)
    if variable.chunks:
        dtype = values.dtype if values.dtype.kind == "f" else FLOAT
        values = values.map_blocks(blank, meta=np.empty((0,) * values.ndim, dtype))
    elif np.isin(values, markers).any():
        values = blank(values)
    else:
        return variable
    result = variable.to_base_variable().copy(
        deep=False, data=values if unit is None else unit.attach(values)
    )
    storage.move_markers(result, markers[0])
    return result


def _without_markers(name: str, markers: list[Any], values: Any) -> NDArray[Any]:
    floats = np.where(np.isin(values, markers), np.nan, unmasked(values))
    if values.dtype.kind != "f":
        warn_if_rounded(f"`{name}`", values, floats)
    return floats


def share_time_units(times: Any, bounds: Any) -> None:
    """Have dates and their `bounds` written in the same unit, as CF requires.

    xarray would choose a unit for each of them, unless both are lazy.
    """
    if times.chunks or not times.size or not isinstance(times.dtype, np.dtype):
        return
    # xarray would not read durations back, since it leaves the unit off such bounds.
    if holds_times(times.data) and bounds.dtype.kind == times.dtype.kind != "m":
        shared: dict[Hashable, Any] = {}
        for _ in range(2):  # xarray chooses a unit, and respells one that it is given
            bare = xr.Variable(times.dims, times.data, encoding=shared)
            written = xr.conventions.encode_cf_variable(bare).attrs
            shared = {k: written[k] for k in ("units", "calendar") if k in written}
        times.encoding |= shared
        bounds.encoding |= shared | {"dtype": FLOAT}  # they need not be whole units


def read_variable(variable: Any) -> Plain:
    """Convert an xarray variable to a `Plain`.

    A lazy array of objects is left as it is, since its contents are not known yet.
    """
    dims, dtype, values = variable.dims, variable.dtype, array_of(variable)
    # An astropy array with no unit may still have a mask, or be a Distribution.
    if (unit := units.unit_of(values)) is not None or is_a(values, "astropy"):
        return Plain(xr.Variable(dims, units.strip(values)), unit=unit)
    if variable.chunks or (isinstance(dtype, np.dtype) and dtype.kind != "O"):
        return Plain(variable)
    if holds_times(values) or _has_zone(values):
        plain, form = take_apart("data", values)
        return Plain(xr.Variable(dims, plain), dtype, form)
    is_label = isinstance(dtype, pd.CategoricalDtype) or dtype.kind == "b"
    numbers = None if is_label else cells.as_numbers(np.asarray(values, object))
    if numbers is not None:
        return Plain(xr.Variable(dims, numbers))
    labels = variable.to_base_variable().copy(deep=False, data=np.asarray(values))
    return Plain(labels)


def read_positions(
    name: Hashable, variable: Any
) -> tuple[Any, Coordinate, QuantityUnit | None]:
    """A coordinate's plain positions and description. Lazy objects are loaded."""
    dims, dtype, values = variable.dims, variable.dtype, array_of(variable)
    if (unit := units.unit_of(values)) is not None or is_a(values, "astropy"):
        x = xr.Variable(dims, units.strip(values))
        return x, Coordinate(str(name), x.dtype, unit=unit and unit.name), unit
    if isinstance(dtype, np.dtype) and dtype.kind != "O":
        if dtype.kind not in "fiumM":
            raise not_positions(str(name), values)
        coord = Coordinate(str(name), dtype, is_empty=not variable.size)
        return variable, coord, None
    values = variable.values if variable.chunks else values
    positions, coord = read_coordinate(str(name), values)
    x = xr.Variable(dims, unmasked(positions))
    return x, coord._replace(dtype=x.dtype), None


def make_variable(dims: Any, values: Any, attrs: Any, original: Any) -> Any:
    """Build a Variable that has the `original`'s links to other variables."""
    if isinstance(values, pd.api.extensions.ExtensionArray):
        values = pd.Index(values)  # which keeps zones and periods
    return xr.Variable(dims, values, attrs, storage.links_of(original, attrs))


def _has_zone(values: Any) -> bool:
    """Return whether `values` are objects that are dates with a time zone."""
    if values.dtype != object or values.ndim != 1:
        return False
    return getattr(first_known(np.asarray(values)), "tzinfo", None) is not None


# The contents of a lazy array of objects or text are known only when a chunk is
# computed. A DataArray must hold numbers, so for one the functions below are given a
# float `dtype`. A Dataset's variable may also hold labels or dates, so it keeps its
# dtype.


def is_unread(variable: Any) -> bool:
    return variable.dtype.kind in "OU" and bool(variable.chunks)


def regrid_objects(
    dtype: Any, x: Any, y: Any, new: Any, coord: Coordinate, curve: CurveOptions
) -> NDArray[Any]:
    if dtype.kind != "f" and holds_times(y):
        ticks, form = take_apart("data", y)
        curve = curve._replace(circular=None, is_cftime=True)
        return form.restore(regrid_rows(x, ticks, new, coord, curve))
    if (numbers := _read_numbers(dtype, y, curve)) is None:
        return nearest_values(x, y, new, coord, curve)
    return regrid_rows(x, numbers, new, coord, curve).astype(dtype)


def fill_objects(
    dtype: Any, x: Any, y: Any, coord: Coordinate, curve: CurveOptions
) -> NDArray[Any]:
    if (numbers := _read_numbers(dtype, y, curve)) is None:
        return y
    filled = fill_rows(x, numbers, coord, curve)
    if dtype.kind == "f":
        warn_if_rounded(f"`{curve.shown_name}`", y, numbers)
        return filled
    return np.where(np.isnan(numbers) & ~np.isnan(filled), filled, y)


def _read_numbers(dtype: Any, y: Any, curve: CurveOptions) -> Floats | None:
    numbers = cells.as_numbers(y) if y.dtype == object else None
    if numbers is None and dtype.kind == "f":
        raise cells.not_numeric(y.dtype, y)
    # Coordinate labels are often digits.
    if numbers is None and not curve.is_coordinate:
        cells.warn_of_text(curve.name, y)
    return numbers


def apply_to_curves(
    work: Callable[..., Any],
    arrays: list[Any],
    cores: list[Hashable],
    dtype: Any,
    indexes: dict[Hashable, Any],
    coord: Coordinate,
    curve: CurveOptions,
) -> Any:
    """Run `work` on whole curves, lazily if they are chunked.

    The `arrays` are the first arguments of `work`, and ``arrays[1]`` is the data. Each
    array runs along its entry in `cores`, and the result runs along the last entry.
    `indexes` has the labels of the other dimensions.
    """
    sizes = {d: size for each in arrays for d, size in zip(each.dims, each.shape)}
    loop = [d for d in sizes if d not in cores]
    dims = (*loop, cores[-1])
    if not all(sizes[d] for d in dims):  # Dask cannot make an empty result
        return xr.Variable(dims, np.empty([sizes[d] for d in dims], dtype))
    labels = [_labels(indexes.get(d), sizes[d]) for d in loop]
    signed = False if curve.circular is None else _any_negative(arrays[1])
    call = partial(_call_with_labels, work, coord, curve, loop)
    data = [each.data for each in arrays]
    # Asking xarray for `chunks` is slow, so NumPy's arrays are recognised first.
    is_loaded = all(isinstance(each, np.ndarray) for each in data)
    if is_loaded or not any(each.chunks for each in arrays):
        # Bypass xarray, so that a warning points at the user's line and not at xarray.
        plain = [
            _arranged(values, each.dims, (*loop, core))
            for values, each, core in zip(data, arrays, cores)
        ]
        return xr.Variable(dims, call(np.asarray(signed), *plain, *labels))
    from .chunks import choose_chunks, rechunked  # which need Dask

    # Filling gaps makes nothing larger, so its chunks need not meet Dask's target size.
    curve_bytes = 0
    if cores[-1] != cores[1]:
        curve_bytes = max(
            sizes[cores[1]] * arrays[1].dtype.itemsize,
            sizes[cores[-1]] * np.dtype(dtype).itemsize,
        )
    lengths = choose_chunks(arrays, cores, {d: sizes[d] for d in loop}, curve_bytes)
    return xr.apply_ufunc(
        call,
        xr.Variable((), False) if signed is False else signed,
        *(
            rechunked(each.to_base_variable(), lengths | {core: -1})
            for each, core in zip(arrays, cores)
        ),
        # Labels are chunked with the data, so that a chunk's error can name its curve.
        *(
            each.chunk(lengths[d]) if d in lengths else each
            for d, each in zip(loop, map(xr.Variable, zip(loop), labels))
        ),
        input_core_dims=[[], *([core] for core in cores)] + [[]] * len(loop),
        output_core_dims=[dims[-1:]],
        dask="parallelized",
        dask_gufunc_kwargs={"meta": np.empty(0, dtype)},
        keep_attrs=False,
    )


def _labels(index: Any, size: int) -> NDArray[Any]:
    if index is None:
        return np.arange(size)
    labels = index.to_numpy()
    return np.array(list(map(str, labels))) if labels.dtype == object else labels


def _arranged(
    data: Any, own: tuple[Hashable, ...], dims: tuple[Hashable, ...]
) -> NDArray[Any]:
    """Put the axes `own` of `data` in the order `dims`, adding any missing axes."""
    values = np.asarray(data).transpose([own.index(d) for d in dims if d in own])
    return values[tuple(slice(None) if d in own else None for d in dims)]


def _any_negative(y: Any) -> Any:
    """Return whether any value in the whole variable is negative.

    Deciding this once puts the angles of all the variable's curves in the same range.
    """
    if y.chunks:
        from dask.graph_manipulation import clone

        # Read the data a second time. Otherwise every chunk would stay in memory until
        # all the chunks had been checked.
        y = y.copy(deep=False, data=clone(y.data))
    negative = xr.apply_ufunc(
        cells.is_negative, y, dask="parallelized", output_dtypes=[bool]
    )
    return negative.any()


def _call_with_labels(
    work: Callable[..., Any],
    coord: Coordinate,
    curve: CurveOptions,
    dims: list[Hashable],
    signed: Any,
    *arrays: Any,
) -> Any:
    """Call `work`, with the curves' labels and `signed` added to its options.

    `arrays` holds the arguments of `work`, and then the labels of each of `dims`.
    """
    first_label = len(arrays) - len(dims)
    labels = [{dim: values} for dim, values in zip(dims, arrays[first_label:])]
    curve = curve._replace(labels=labels, signed=bool(signed.any()))
    return work(*arrays[:first_label], coord, curve)
