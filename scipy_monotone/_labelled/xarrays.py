"""`regrid` and `fill_gaps` for an xarray DataArray or Dataset, variable by variable."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from math import prod
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._input.arrays import FLOAT, warn_if_rounded
from .._input.units import offset_in
from .._warnings import warn
from . import cells, storage, units
from .coordinate import Form
from .distances import check_circular, read_circular, with_distances
from .frequencies import make_grids, read_frequency, time_span
from .groups import grouping_levels
from .neighbours import nearest_values
from .options import Arguments, CurveOptions, Role, several_dimensions
from .positions import check_calendar, check_kind, read_new
from .rows import check_derivative, fill_rows, regrid_rows, rounded_to
from .variables import (
    Plain,
    apply_to_curves,
    array_of,
    fill_objects,
    is_unread,
    make_variable,
    read_positions,
    read_variable,
    regrid_objects,
    restore_times,
    share_time_units,
    with_nan_where_missing,
)

#: The values of a DataArray are worked on as a variable of this name.
_DATA = "<data>"
#: The dimension that new positions run along, whatever shape they are given in.
_NEW = "<new>"


def regrid(data: Any, new: Any, given: Arguments, curve: CurveOptions) -> Any:
    curves = _DatasetCurves(data, given, curve, new)
    dim, variables = curves.dim, curves.variables
    target, values = curves.read_target(new)
    # New positions vary by curve along the dimensions that the data has too.
    by_curve = [d for d in target.dims if d in data.dims and d != dim]
    along = {d: size for d, size in target.sizes.items() if d not in by_curve}
    values = values.transpose([target.dims.index(d) for d in (*by_curve, *along)])
    shape = (*values.shape[: len(by_curve)], prod(along.values()))
    positions = xr.Variable((*by_curve, _NEW), values.reshape(shape))

    replaced = [k for k in curves.indexes if dim in variables[k].dims]
    # The old index is kept, as an ordinary coordinate that is interpolated.
    if replaced == [dim] and dim not in along:
        replaced = []
    kept = {k: v for k, v in variables.items() if k not in (curves.name, *replaced)}
    moving = [name for name, each in kept.items() if dim in each.dims]
    for name, plain in curves.read_variables(moving, "fiucmM").items():
        kept[name] = _regrid_variable(curves, name, plain, positions, along)
    for each in (target, *(kept[name] for name in moving)):
        if (bounds := storage.bounds_of(each)) in moving:
            share_time_units(each, kept[bounds])

    # The coordinates that stay keep their indexes, and the others get new ones.
    coords = {k: kept[k] for k in curves.coord_names if k in kept and k not in moving}
    indexes = {k: curves.indexes[k] for k in coords if k in curves.indexes}
    coords |= {k: kept[k] for k in moving if k in curves.coord_names}
    fresh = {k: coords[k] for k in moving if k in coords} | {curves.name: target}
    if isinstance(new, xr.DataArray):
        extra = [k for k in new.coords if k not in kept and k != curves.name]
        coords |= {k: new.coords.variables[k] for k in extra}
        indexes |= {k: new.xindexes[k] for k in extra if k in new.xindexes}
    made: Any = fresh
    if coords.keys() - fresh.keys():
        made = xr.Coordinates(fresh)
        made = xr.Coordinates(
            coords | dict(made.variables), indexes | dict(made.xindexes)
        )
    curves.warn_of_groups()
    if isinstance(data, xr.DataArray):
        result = xr.DataArray(
            kept[_DATA], made, kept[_DATA].dims, attrs=kept[_DATA].attrs
        )
        result.name, result.encoding = data.name, kept[_DATA].encoding
        return _in_common_chunks(result, data)
    data_vars = {k: v for k, v in kept.items() if k not in curves.coord_names}
    return _in_common_chunks(xr.Dataset(data_vars, made, data.attrs), data)


def _regrid_variable(
    curves: "_DatasetCurves",
    name: Hashable,
    plain: Plain,
    positions: Any,
    along: dict[Hashable, int],
) -> Any:
    """Interpolate one variable at `positions`, replacing its dimension by `along`."""
    y, curve = plain.variable, curves.describe(name, plain)
    check_derivative(y.dtype, curve)
    work: Callable[..., Any]
    if is_unread(y):
        dtype = curve.dtype if name == _DATA else y.dtype
        work = partial(regrid_objects, dtype)
    else:
        dtype = curve.dtype if y.dtype.kind in "fiuc" else y.dtype
        work = regrid_rows if y.dtype.kind in "fiucmM" else nearest_values
    flat = curves.apply(work, curve, dtype, y, positions)
    found_dims = (*flat.dims[:-1], *along)
    found = flat.data.reshape((*flat.shape[:-1], *along.values()))
    own = [each for d in y.dims for each in (along if d == curves.dim else [d])]
    dims = [d for d in found_dims if d not in own] + own
    found = found.transpose([found_dims.index(d) for d in dims])

    original = curves.variables[name]
    attrs = storage.kept_attributes(original, dtype, curve.may_leave_range)
    if curve.der and (y.dtype.kind in "fiuc" or is_unread(y)):
        had_units = "units" in attrs
        attrs = units.derivative_attributes(
            attrs, curve.der, curves.coord, curves.unit_name
        )
        if plain.unit is not None:
            unit = plain.unit.of_derivative(curve.der, curves.coord, curves.unit)
            plain = plain._replace(unit=unit)
            attrs |= {"units": str(unit.name)} if had_units and "units" in attrs else {}
    return make_variable(dims, plain.restore(found), attrs, original)


def fill_gaps(data: Any, given: Arguments, curve: CurveOptions) -> Any:
    curves = _DatasetCurves(data, given, curve)
    variables, dims = curves.variables, set(curves.x.dims)
    if _DATA in variables and not dims <= set(data.dims):
        raise ValueError(
            f"`coord` has the dimensions {curves.x.dims}, but `data` has only "
            f"{data.dims}. Broadcast `data` against it first."
        )
    names = [
        name
        for name, each in variables.items()
        if dims <= set(each.dims)
        and name != curves.name
        and name not in curves.coord_names
    ]
    filled = {}
    for name, plain in curves.read_variables(names, "fiuc").items():
        original, y = variables[name], plain.variable
        kind, own = original.dtype.kind, curves.describe(name, plain)
        # Whole numbers and objects become floats only if they have gaps.
        became_floats = y.dtype.kind == "f" and kind != "f" and not y.chunks
        work: Callable[..., Any] = fill_rows
        dtype = y.dtype
        if is_unread(y):
            dtype = FLOAT if name == _DATA else y.dtype
            work = partial(fill_objects, dtype)
        elif became_floats and 0 < y.count() < y.size:
            if plain.unit is None:
                warn_if_rounded(f"`{own.shown_name}`", array_of(original), y.values)
        elif kind not in "fc":
            continue
        found = curves.apply(work, own, dtype, y).transpose(*y.dims)
        values = plain.restore(found.data)
        if not isinstance(original.dtype, np.dtype):
            values = rounded_to(cells.float_dtype(original.dtype), values, own)
            values = pd.array(values, original.dtype if kind == "f" else "Float64")
        filled[name] = result = original.copy(data=values)
        # A variable in which no gap was filled can be stored just as it was.
        is_stored = original.encoding or original.attrs.keys() & storage.OF_FILES
        if is_stored and (found.chunks or found.count() > y.count()):
            result.encoding = storage.filled_encoding(original, found)
            if found.dtype.kind == "f":
                result.attrs = storage.kept_attributes(
                    original, found.dtype, own.may_leave_range
                )
    curves.warn_of_groups()
    if not isinstance(data, xr.DataArray):
        return _in_common_chunks(data.copy(deep=True).assign(filled), data)
    if _DATA not in filled:
        return data.copy()
    result = data.copy(data=array_of(filled[_DATA]))
    result.attrs, result.encoding = filled[_DATA].attrs, filled[_DATA].encoding
    return _in_common_chunks(result, data)


def _in_common_chunks(result: Any, data: Any) -> Any:
    """Give the lazy variables of `result` the same chunks, wherever `data`'s had them.

    Each variable's chunks were chosen for it alone, and xarray refuses many operations
    on an object whose variables are chunked differently.
    """
    is_loaded = isinstance(result, xr.DataArray) and isinstance(result.data, np.ndarray)
    if is_loaded or len(lazy := _lazy_variables(result)) < 2:
        return result
    from .chunks import common_lengths, rechunked  # which need Dask

    if not (lengths := common_lengths(lazy, _lazy_variables(data))):
        return result
    result = result.copy(deep=False)
    for variable in _lazy_variables(result):
        values = rechunked(variable, lengths).data
        if values.chunks != variable.chunks:
            variable.data = values
            variable.encoding = storage.without_chunks(variable.encoding)
    return result


def _lazy_variables(data: Any) -> list[Any]:
    """The chunked variables, except quantities, which rechunking would strip."""
    if isinstance(data, xr.DataArray):
        variables = [data.variable, *data.coords.variables.values()]
    else:
        variables = list(data.variables.values())
    return [each for each in variables if each.chunks and not units.unit_of(each.data)]


class _DatasetCurves:
    """The `variables` of a DataArray or Dataset, as curves along `dim` at `x`.

    `name` is the coordinate's name, and `coord` describes it. `unit` is the
    coordinate's unit if it is a quantity. `unit_name` is the name of `unit`, or else
    the coordinate's ``units`` attribute.
    """

    def __init__(
        self, data: Any, given: Arguments, curve: CurveOptions, new: Any = None
    ) -> None:
        if given.by is not None:
            raise TypeError(
                "`by` is for pandas tables. In xarray, the other dimensions tell the "
                "curves apart. Turn the groups into a dimension with set_index and "
                "unstack."
            )
        self.data, self.circular, self.curve = data, given.circular, curve
        coords = dict(data.coords.variables)
        self.coord_names, self.indexes = coords.keys(), dict(data.xindexes)
        if isinstance(data, xr.DataArray):
            self.variables = {_DATA: data.variable, **coords}
        else:
            self.variables = dict(data.variables)

        name, along = self._find_coordinate(given.coord, given.dim)
        self.dim = along.dims[0] if given.dim is None and along.ndim == 1 else given.dim
        if self.dim not in along.dims or self.dim not in data.dims:
            raise ValueError(
                f"`dim` must name the dimension of `data` that the curves run along, "
                f"one of the coordinate's {along.dims}, but it is {given.dim!r}."
            )
        if isinstance(given.coord, xr.DataArray):
            self._check_aligned("coord", given.coord, [])
        self.name = self.dim if name is None else name
        self._along = with_nan_where_missing(str(self.name), along)
        self.x, coord, self.unit = read_positions(self.name, self._along)
        self.unit_name = self.unit.name if self.unit else along.attrs.get("units")

        distances = {"new": new, "max_gap": given.max_gap, "period": given.period}
        for argument, distance in distances.items():
            units.check_attribute(argument, distance, self.unit_name)
        if coord.kind == "f" and self.unit is None:
            coord = coord._replace(unit=units.labelled_unit(self.unit_name, distances))
        if coord.unit is not None and (own := units.unit_of_argument(new)):
            coord = coord._replace(unit_offset=offset_in(coord.unit, own.one, "new"))
        self._ignored = self._grouping_levels()
        advice = f"For a curve in each group, unstack `{self.dim}` first. "
        self.coord = with_distances(coord, given, curve, advice * bool(self._ignored))

    def read_target(self, new: Any) -> tuple[Any, Any]:
        """`new` as the result's coordinate variable, and as plain positions."""
        if isinstance(new, xr.Variable):
            new = xr.DataArray(new)
        values, labels = self._read_new(new)
        attrs = storage.kept_attributes(self._along, FLOAT, may_leave_range=True)
        if isinstance(new, xr.DataArray):
            shared = {*new.dims, *new.coords} & {*self.data.dims, *self.indexes}
            if shared - {self.dim}:
                self._check_aligned("new", new, [self.dim])
            dims, is_converted = new.dims, self.coord.unit is not None
            attrs |= storage.kept_attributes(new, FLOAT, is_converted)
            if self.unit_name is not None and "units" in new.attrs:
                attrs["units"] = str(self.unit_name)  # the positions' unit now
        elif values.ndim > 1:
            raise ValueError(
                f"`new` has shape {values.shape}, but no names for its dimensions. "
                "Give a DataArray."
            )
        elif self.name != self.dim and self.name in self.data.dims:
            raise ValueError(
                f"`data` already has a dimension {self.name!r}. Give `new` as a "
                "DataArray with another."
            )
        else:
            dims = (self.name,) * values.ndim
        if self.unit is not None and dims == (self.name,):  # an index holds no unit
            attrs["units"] = str(self.unit.name)
        elif self.unit is not None:
            labels = self.unit.attach(values)
        return make_variable(dims, labels, attrs, self._along), values

    def read_variables(
        self, names: list[Hashable], kinds: str
    ) -> dict[Hashable, Plain]:
        """Read the named variables. A DataArray must have one of the dtype `kinds`."""
        for name in names:
            shown = str(self._shown(name) or "data")
            self.variables[name] = with_nan_where_missing(shown, self.variables[name])
        plains, numeric = {k: read_variable(self.variables[k]) for k in names}, []
        for name, plain in plains.items():
            y, dtype = plain.variable, self.variables[name].dtype
            is_text = y.dtype.kind in "OUST" and not isinstance(
                dtype, pd.CategoricalDtype
            )
            if y.dtype.kind in "fiuc" or (y.dtype == object and y.chunks):
                numeric.append(self._shown(name))
            elif name == _DATA and y.dtype.kind not in kinds:
                raise cells.not_numeric(dtype, np.empty(0) if y.chunks else y.values)
            elif is_text and not y.chunks and name not in self.coord_names:
                cells.warn_of_text(name, y.values)
        # `circular` may name coordinates even though `fill_gaps` skips them, so that
        # the same mapping works for both `regrid` and `fill_gaps`.
        others = [k for k in self.coord_names if k not in plains and k != self.name]
        check_circular(self.circular, numeric + others)
        return plains

    def describe(self, name: Hashable, plain: Plain) -> CurveOptions:
        """The options for one variable.

        A scalar `circular` applies to the data variables, and not to coordinates.
        """
        curve = self.curve
        # CF files hold the edges of the coordinate's cells in a variable of their own.
        if name == storage.bounds_of(self._along):
            curve = curve.in_role(Role.BOUNDS)
        elif name in self.coord_names:
            curve = curve.in_role(Role.COORDINATE)
        name, turn = self._shown(name), None
        applies = isinstance(self.circular, Mapping) or not curve.is_coordinate
        if applies and plain.variable.dtype.kind in "fiuO":
            turn = read_circular(self.circular, name, plain.unit and plain.unit.name)
        return curve._replace(
            name=name,
            circular=turn,
            is_cftime=plain.form.epoch is not None,
        )

    def apply(
        self,
        work: Callable[..., Any],
        curve: CurveOptions,
        dtype: Any,
        y: Any,
        *new: Any,
    ) -> Any:
        cores = [self.dim, self.dim] + [_NEW] * len(new)
        labels = {name: self.variables[name] for name in self.indexes}
        return apply_to_curves(
            work, [self.x, y, *new], cores, dtype, labels, self.coord, curve
        )

    def warn_of_groups(self) -> None:
        if self._ignored:
            warn(
                f"The index level {self._ignored[0]!r} forms groups along "
                f"`{self.dim}`, but each curve runs through several of them. "
                f"{self.coord.advice}If one curve is meant, drop that level."
            )

    def _shown(self, name: Hashable) -> Hashable:
        """Return the user's name for one of the `variables`."""
        return self.data.name if name == _DATA else name

    def _find_coordinate(self, coord: Any, dim: Hashable) -> tuple[Hashable, Any]:
        """The coordinate's name, if it has one, and its variable."""
        data, argument = self.data, "dim" if coord is None else "coord"
        if isinstance(coord, xr.DataArray):
            return coord.name, coord.variable
        if coord is None and dim is None and len(data.dims) != 1:
            raise ValueError(
                f"`data` has the dimensions {tuple(data.dims)}. Say what to "
                "interpolate along, with `coord` or `dim`."
            )
        if coord is None:
            coord = next(iter(data.dims)) if dim is None else dim
        names = [k for k in dict.fromkeys([*data.dims, *self.variables]) if k != _DATA]
        if isinstance(coord, Hashable) and coord in names:
            is_held = coord in self.variables
            return coord, self.variables[coord] if is_held else data[coord].variable
        if isinstance(coord, list | tuple | set) and all(k in names for k in coord):
            raise several_dimensions(argument, coord)
        raise ValueError(
            f"`coord` or `dim` is {coord!r}, but `data` has only {names}. Give one of "
            "these names, or as `coord` a DataArray."
        )

    def _read_new(self, new: Any) -> tuple[Any, Any]:
        """The plain positions, and the labels for them."""
        coord = self.coord
        if (frequency := read_frequency(new, coord)) is not None:
            values = make_grids(frequency, *time_span(self.x.values), coord)[0]
            return values, frequency.form.restore(values)
        if not isinstance(new, xr.DataArray):
            values, form = read_new(new, coord)
            return values, form.restore(values)
        values = array_of(with_nan_where_missing("new", new.variable))
        form = coord.form._replace(frequency=None)
        is_plain = isinstance(new.dtype, np.dtype) and new.dtype != object
        # xarray holds most dates as UTC, without their zone.
        in_utc = form.zone is not None and new.dtype.kind == "M"
        if not is_plain or not (new.chunks or in_utc):
            values, form = read_new(new.values if new.chunks else values, coord)
            return values, form.restore(values)
        check_kind(new.dtype, coord)
        check_calendar(Form(), coord)
        if units.unit_of(values) is not None:
            values = units.strip(values, coord.unit)
        return values, restore_times(values, form, None)

    def _grouping_levels(self) -> list[Hashable]:
        if self.dim not in self.indexes or self.variables[self.dim].dtype != object:
            return []
        index = self.data.indexes.get(self.dim)
        if not isinstance(index, pd.MultiIndex):
            return []
        others = [k for k, name in enumerate(index.names) if name != self.name]
        levels = [index.get_level_values(k) for k in others]
        return grouping_levels(levels, np.zeros(len(index), int))

    def _check_aligned(self, name: str, other: Any, exclude: list[Hashable]) -> None:
        try:
            xr.align(self.data, other, join="exact", copy=False, exclude=exclude)
        except ValueError as error:
            raise ValueError(
                f"`{name}` does not line up with `data` ({error}). Give it the same "
                "labels and sizes, as with reindex_like."
            ) from None
