"""The curves in a pandas table: its coordinate, its group keys and its data columns."""

from collections.abc import Hashable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._input.arrays import read, unmasked
from .._types import Indices, name_of
from .._warnings import warn
from .coordinate import for_pandas, in_native_order, read_coordinate
from .distances import with_distances
from .frequencies import make_grids, read_frequency, time_span
from .groups import Groups, gather, grouping_levels
from .neighbours import nearest_places
from .options import Arguments, CurveOptions
from .positions import read_new
from .rows import fill_rows, regrid_rows


class TableCurves:
    """Curves that run down a Series or DataFrame, one for each column and group.

    The methods take the values of several columns, one in each row of an array.

    Attributes
    ----------
    x, coord
        The plain positions, and their description.
    is_data
        Whether each column holds data, and not the coordinate or a key.
    """

    def __init__(self, data: Any, given: Arguments, curve: CurveOptions) -> None:
        index = data.index
        keys = [_find(data, "by", name) for name in _key_names(data, given.by)]
        free = [k for k in range(index.nlevels) if all(k != key.level for key in keys)]
        along = _coordinate(data, given.coord, free)
        if any((along.column, along.level) == (key.column, key.level) for key in keys):
            raise ValueError(
                f"`by` and `coord` both name {along.values.name!r}. `by` should name "
                "the groups, and `coord` the positions within each group."
            )
        self.is_data = np.ones(data.shape[1] if data.ndim == 2 else 1, bool)
        for field in (along, *keys):
            if field.column is not None:
                self.is_data[field.column] = False

        self._name = along.values.name
        name = "index" if self._name is None else str(self._name)
        self.x, coord = read_coordinate(name, along.values)
        self.groups = Groups([key.values for key in keys]) if keys else None

        # A single unnamed index, such as pd.concat leaves, is only row numbers.
        has_labels = index.nlevels > 1 or index.name is not None
        others = [
            _level(index, k).values for k in free if k != along.level and has_labels
        ]
        self._ignored = []
        if others:
            codes = (
                np.zeros(len(data), int) if self.groups is None else self.groups.codes
            )
            self._ignored = grouping_levels(others, codes)
        self._by = [*(key.values.name for key in keys), *self._ignored]
        self.coord = with_distances(coord, given, curve, self._advice())

    def warn_of_groups(self) -> None:
        if self._ignored:
            warn(
                f"The index level {self._ignored[0]!r} forms groups of rows, but each "
                f"curve runs through several of them. For a curve in each group, pass "
                f"{self._by_argument()}. If one curve is meant, drop that level first."
            )

    def read_target(self, new: Any) -> tuple[Any, NDArray[Any], Indices]:
        """The result's index, its plain positions, and how many each group has."""
        coord, groups = self.coord, self.groups
        if (frequency := read_frequency(new, coord)) is not None:
            ends = time_span(self.x) if groups is None else groups.span(self.x)
            positions, sizes = make_grids(frequency, *ends, coord)
            index = frequency.label(positions).rename(self._name)
        else:
            index, positions = self._read_positions(new)
            sizes = np.full(1 if groups is None else len(groups.sizes), len(index))
            if groups is not None:
                each = np.tile(np.arange(len(index)), len(sizes))
                index, positions = index[each], positions[each]
        return index if groups is None else groups.index(index, sizes), positions, sizes

    def fill(self, y: NDArray[Any], curve: CurveOptions) -> NDArray[Any]:
        if self.groups is None:
            return fill_rows(self.x, y, self.coord, curve)
        result = y.copy()
        for rows, _, labels in self.groups.batches(self.groups.sizes):
            x, own = gather(self.x, rows), _for_groups(curve, labels)
            filled = fill_rows(x, gather(y, rows), self.coord, own)
            result[:, rows[rows >= 0]] = filled[:, rows >= 0]
        return result

    def regrid(
        self, y: NDArray[Any], new: NDArray[Any], sizes: Indices, curve: CurveOptions
    ) -> NDArray[Any]:
        if self.groups is None:
            return regrid_rows(self.x, y, new, self.coord, curve)
        dtype = y.dtype if y.dtype.kind in "mM" else curve.dtype
        result = np.empty((len(y), len(new)), dtype)
        for rows, results, labels in self.groups.batches(sizes):
            x, q = gather(self.x, rows), gather(new, results)
            own = _for_groups(curve, labels)
            found = regrid_rows(x, gather(y, rows), q, self.coord, own)
            result[:, results[results >= 0]] = found[:, results >= 0]
        return result

    def nearest(
        self, new: NDArray[Any], sizes: Indices, curve: CurveOptions
    ) -> Indices:
        """The row that is nearest to each of `new` within its group, or -1."""
        if self.groups is None:
            return nearest_places(self.x, new, self.coord, curve)
        result = np.empty(len(new), np.intp)
        for rows, results, _ in self.groups.batches(sizes):
            x, q = gather(self.x, rows), gather(new, results)
            at = nearest_places(x, q, self.coord, curve)
            found = np.where(at < 0, -1, np.take_along_axis(rows, at, -1))
            result[results[results >= 0]] = found[results >= 0]
        return result

    def _read_positions(self, new: Any) -> tuple[Any, NDArray[Any]]:
        positions, form = read_new(new, self.coord)
        positions = np.atleast_1d(positions)
        if positions.ndim > 1:
            raise ValueError(
                f"`new` must be 1-dimensional, but its shape is {positions.shape}. For "
                "different positions in each curve, use xarray or `interpolate_batch`."
            )
        name = name_of(new) if self._name is None else self._name
        index = pd.Index(form.restore(positions), name=name)
        if isinstance(new, pd.Index) and new.dtype == index.dtype and new.equals(index):
            index = new.rename(name)  # keeps its frequency
        return index, positions

    def _advice(self) -> str:
        if self._ignored:
            return f"For a curve in each group of rows, pass {self._by_argument()}. "
        if self.groups is None:
            return "If the rows are several curves, name their groups as `by`. "
        return ""

    def _by_argument(self) -> str:
        return f"`by`, as in by={self._by if self._by[1:] else self._by[0]!r}"


def _for_groups(curve: CurveOptions, labels: dict[Hashable, Any]) -> CurveOptions:
    """Adapt the options to rows with an axis of groups after that of the columns."""
    signed = np.asarray(curve.signed)[..., None]
    return curve._replace(labels=[*curve.labels, labels], signed=signed)


class _Field(NamedTuple):
    """A column or index level as a pandas Index, with its column or level number."""

    values: Any
    column: int | None = None
    level: int | None = None


def _key_names(data: Any, by: Any) -> list[Any]:
    if by is None:
        return []
    names = [*(data.columns if data.ndim == 2 else ()), *data.index.names]
    if isinstance(by, list | pd.Index) or (isinstance(by, tuple) and by not in names):
        return list(by)
    return [by]


def _level(index: Any, number: int) -> _Field:
    """Return an index level as a `_Field`. An unnamed level is named by its number."""
    name = number if index.names[number] is None else index.names[number]
    return _Field(
        in_native_order(index.get_level_values(name)).rename(name), level=number
    )


def _find(data: Any, argument: str, name: Any) -> _Field:
    columns = list(data.columns) if data.ndim == 2 else []
    levels = list(data.index.names)
    if len(levels) > 1:
        levels = [k if each is None else each for k, each in enumerate(levels)]
    if isinstance(name, Hashable) and columns.count(name) == 1:
        column = data.iloc[:, columns.index(name)]
        if column.dtype == np.float16:  # a pandas Index cannot hold float16
            column = column.astype(np.float32)
        values = pd.Index(column.array, column.dtype, name=name, tupleize_cols=False)
        return _Field(values, column=columns.index(name))
    if isinstance(name, Hashable) and name in levels:
        return _level(data.index, levels.index(name))
    shown = repr(name) if isinstance(name, Hashable) else f"a {type(name).__name__}"
    remedy = "or a list of them" if argument == "by" else "or None for the index"
    raise ValueError(
        f"`{argument}` is {shown}, which names no single column or index level. Give "
        f"such a name, {remedy}."
    )


def _coordinate(data: Any, coord: Any, free: list[int]) -> _Field:
    """Return the column, index level or array that `coord` specifies.

    The default is the index or, in a MultiIndex, the only level that is `free`, which
    means that it is not a group key.
    """
    if coord is None:
        if data.index.nlevels == 1:
            return _Field(in_native_order(data.index), level=0)
        if len(free) != 1:
            raise ValueError(
                f"The index has the levels {data.index.names}. Name one as `coord`, "
                "and those that tell the curves apart as `by`."
            )
        return _level(data.index, free[0])
    if isinstance(coord, Hashable) and not getattr(coord, "shape", None):
        return _find(data, "coord", coord)
    in_line = not isinstance(coord, pd.Series) or coord.index.equals(data.index)
    if np.shape(coord) != (len(data),) or not in_line:
        raise ValueError(
            "`coord` must have one position for each row of `data`, and if it is a "
            "Series the same index. Align it first, or give a column's name."
        )
    name, levels = name_of(coord), list(data.index.names)
    values = pd.Index(_positions_of(for_pandas(coord)), name=name)
    is_level = name is not None and name in levels
    return _Field(values, level=levels.index(name) if is_level else None)


def _positions_of(coord: Any) -> Any:
    """Return an array that ``pd.Index`` takes, with the same positions missing.

    pandas would overlook a DataArray's markers, and round integers beside a null.
    """
    if isinstance(coord, pd.Series | pd.Index):
        return coord.array
    with suppress(TypeError, ValueError):  # `read_coordinate` deals with other objects
        if np.ma.is_masked(values := in_native_order(read("coord", coord).values)):
            if values.dtype.kind in "iu":
                return pd.arrays.IntegerArray(values.data, values.mask)
            return unmasked(values)
    return coord
