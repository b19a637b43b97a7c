"""`regrid` and `fill_gaps` for a pandas Series or DataFrame, column by column."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._input.arrays import EXACT_INTEGERS, warn_if_rounded
from .._types import Bools, Indices
from . import cells
from .coordinate import (
    holds_times,
    in_native_order,
    is_swapped,
    put_together,
    read_coordinate,
    take_apart,
)
from .distances import check_circular, read_circular
from .options import Arguments, CurveOptions, several_dimensions
from .rows import check_derivative, rounded_to
from .tables import TableCurves

#: The indices of some columns, and a Series or DataFrame that holds their results.
_Part = tuple[Indices, Any]


def regrid(data: Any, new: Any, given: Arguments, curve: CurveOptions) -> Any:
    data = _with_native_columns(data)
    if _runs_along_columns(data, given.dim):
        rows = _transposed(_read_numbers(data, np.ones(data.shape[1], bool)), given)
        return regrid(rows, new, given._replace(dim=None), curve).T
    table = TableCurves(data, given, curve)
    index, positions, sizes = table.read_target(new)
    columns, parts = _Columns(data, table.is_data, given.circular), []
    nullable = "Float64" if curve.dtype == float else "Float32"

    for places in columns.alike(columns.numeric):
        dtype = columns.dtypes[places[0]]
        is_plain = _is_numpy(dtype) and dtype.kind in "fc"
        rows = columns.rows(places, dtype if is_plain else float)
        own = columns.describe(places, rows, curve)
        found = columns.wrap(table.regrid(rows, positions, sizes, own), index)
        parts.append((places, found if _is_numpy(dtype) else found.astype(nullable)))

    is_label = table.is_data & ~columns.numeric
    is_time = np.zeros_like(is_label)
    for place in is_label.nonzero()[0]:
        is_time[place] = holds_times(columns.column(place))
    for places in columns.alike(is_time):
        rows, forms = zip(*(take_apart("data", columns.column(k)) for k in places))
        own = columns.describe(places, None, curve)
        own = own._replace(is_cftime=forms[0].epoch is not None)
        check_derivative(rows[0].dtype, own)
        found = table.regrid(np.stack(rows), positions, sizes, own)
        for place, values, form in zip(places, found, forms):
            times = put_together(values, form, columns.dtypes[place])
            parts.append((np.array([place]), pd.Series(times, index)))

    if (places := (is_label & ~is_time).nonzero()[0]).size:
        columns.refuse_labels()
        labels = columns.select(places).reset_index(drop=True)
        parts.append((places, labels.reindex(table.nearest(positions, sizes, curve))))
    table.warn_of_groups()
    result = columns.join(parts, index)
    if curve.der:  # the unit of the data is not that of its derivative
        result.attrs.pop("units", None)
    return result


def fill_gaps(data: Any, given: Arguments, curve: CurveOptions) -> Any:
    data = _with_native_columns(data)
    if _runs_along_columns(data, given.dim):
        return _fill_along_columns(data, given, curve)
    table = TableCurves(data, given, curve)
    columns, parts = _Columns(data, table.is_data, given.circular), []
    if not columns.numeric.any():
        columns.refuse_labels()

    unchanged = np.ones(len(columns.dtypes), bool)
    for places in columns.alike(columns.numeric):
        dtype = columns.dtypes[places[0]]
        if _is_numpy(dtype) and dtype.kind in "iu":
            continue
        rows = columns.rows(
            places, dtype if _is_numpy(dtype) else cells.float_dtype(dtype)
        )
        missing = np.isnan(rows)
        gappy = missing.any(axis=-1)
        were_objects = columns.were_objects[places]
        if were_objects.any():  # an all-missing column of objects may be meant for text
            gappy &= ~(were_objects & missing.all(axis=-1))
        if not gappy.all():
            places, rows = places[gappy], rows[gappy]
        if not places.size:
            continue
        columns.warn_of_rounding(places, rows)
        own = columns.describe(places, rows, curve)
        filled = columns.wrap(table.fill(rows, own), data.index)
        parts.append(
            (places, filled if _is_numpy(dtype) else _as_filled(filled, dtype))
        )
        unchanged[places] = False

    if (places := unchanged.nonzero()[0]).size:
        parts.append((places, columns.select(places, as_given=True).copy()))
    table.warn_of_groups()
    return columns.join(parts, data.index)


class _Columns:
    """The columns of a DataFrame or Series, with numeric objects read as floats."""

    def __init__(self, data: Any, is_data: Bools, circular: Any) -> None:
        self.data, self.read, self.is_series = data, data, data.ndim == 1
        self.dtypes = [data.dtype] if self.is_series else data.dtypes.tolist()
        #: Which columns came as objects or text.
        self.were_objects = np.array([d.kind in "OUS" for d in self.dtypes], bool)
        if self.were_objects.any():
            frame = data.to_frame() if self.is_series else data
            frame = _read_numbers(frame, is_data, warn=not self.is_series)
            self.read = frame.iloc[:, 0] if self.is_series else frame
            self.dtypes = frame.dtypes.tolist()
        self.numeric = is_data & np.array(list(map(_holds_numbers, self.dtypes)), bool)
        if isinstance(circular, Mapping):
            names = [data.name] if self.is_series else data.columns.tolist()
            check_circular(circular, [names[k] for k in np.flatnonzero(self.numeric)])
            self.turns = [read_circular(circular, name, None) for name in names]
        else:
            turn = read_circular(circular, None, None)
            self.turns = [turn if each else None for each in self.numeric.tolist()]

    def refuse_labels(self) -> None:
        """Raise an error for a non-numeric Series, which has nothing to interpolate."""
        if self.is_series:
            raise cells.not_numeric(self.data.dtype, self.data.to_numpy())

    def alike(self, chosen: Bools) -> list[Indices]:
        """Group the indices of the `chosen` columns by dtype and by `circular`."""
        sets: dict[Any, list[int]] = {}
        for place in chosen.nonzero()[0].tolist():
            sets.setdefault((self.dtypes[place], self.turns[place]), []).append(place)
        return [np.array(places) for places in sets.values()]

    def column(self, place: int, as_given: bool = False) -> Any:
        source = self.data if as_given else self.read
        return source if self.is_series else source.iloc[:, place]

    def select(self, places: Indices, as_given: bool = False) -> Any:
        source = self.data if as_given else self.read
        return source if len(places) == len(self.dtypes) else source.iloc[:, places]

    def rows(self, places: Indices, dtype: Any) -> NDArray[Any]:
        """Return numeric columns as the rows of an array, with NaN where missing."""
        if _is_numpy(self.dtypes[places[0]]):
            values = self.select(places).to_numpy(dtype)
        else:
            values = self.select(places).to_numpy(dtype, na_value=np.nan)
        return values[None] if self.is_series else values.T

    def warn_of_rounding(self, places: Indices, rows: NDArray[Any]) -> None:
        """Warn if converting these columns to the float `rows` rounded an integer."""
        dtype = self.dtypes[places[0]]
        if rows.dtype == float and (
            dtype.kind in "iu" or self.were_objects[places].any()
        ):
            for k in (abs(rows) >= EXACT_INTEGERS).any(axis=-1).nonzero()[0]:
                _warn_of_rounding(self.column(places[k], as_given=True), rows[k])

    def describe(self, places: Indices, rows: Any, curve: CurveOptions) -> CurveOptions:
        """Return the `CurveOptions` for the table's columns at `places`.

        `rows` holds the values of those columns, with one row for each.
        """
        if self.is_series:
            curve = curve._replace(name=self.data.name)
        else:
            names = self.data.columns
            labels = names if len(places) == len(names) else names[places]
            curve = curve._replace(labels=[{names.name or "column": labels}])
        if (turn := self.turns[places[0]]) is None:
            return curve
        signed = (rows.real < 0).any(axis=-1, keepdims=True)
        return curve._replace(circular=turn, signed=signed)

    def wrap(self, rows: NDArray[Any], index: Any) -> Any:
        """Convert an array from the method `rows` back to a Series or DataFrame."""
        if self.is_series:
            return pd.Series(rows[0], index, copy=False)
        return pd.DataFrame(rows.T, index, copy=False)

    def join(self, parts: list[_Part], index: Any) -> Any:
        """Join the `parts` into a Series or DataFrame like the input.

        The parts are modified, and must not be used afterwards.
        """
        places = np.concatenate([np.empty(0, np.intp), *(own for own, _ in parts)])
        if len(parts) == 1 and parts[0][1].ndim == self.data.ndim:
            result = parts[0][1]
        elif parts:
            for _, part in parts:
                part.index, part.attrs = pd.RangeIndex(len(index)), {}
            result = pd.concat([part for _, part in parts], axis=1, ignore_index=True)
            if (places[1:] < places[:-1]).any():
                result, places = result.take(places.argsort(), axis=1), np.sort(places)
        else:
            result = pd.DataFrame(index=index)
        if result.index is not index:
            result.index = index
        if self.is_series:
            result.name = self.data.name
        else:
            names = self.data.columns
            result.columns = names if len(places) == len(names) else names[places]
        result.attrs = dict(self.data.attrs)
        return result


def _with_native_columns(data: Any) -> Any:
    """Convert a DataFrame's columns to native byte order, so pandas can index them."""
    if data.ndim == 1 or not any(map(is_swapped, set(data.dtypes.tolist()))):
        return data
    columns = [in_native_order(each).reset_index(drop=True) for _, each in data.items()]
    native = pd.concat(columns, axis=1, ignore_index=True)
    native.index, native.columns, native.attrs = data.index, data.columns, data.attrs
    return native


def _is_numpy(dtype: Any) -> bool:
    return isinstance(dtype, np.dtype)


def _holds_numbers(dtype: Any) -> bool:
    return dtype.kind in "fiuc"


def _as_filled(filled: Any, dtype: Any) -> Any:
    """Cast filled values to `dtype` if it is a float, and otherwise to ``Float64``."""
    return filled.astype(dtype if dtype.kind == "f" else "Float64")


def _warn_of_rounding(column: Any, floats: NDArray[Any]) -> None:
    name = "data" if column.name is None else str(column.name)
    warn_if_rounded(f"`{name}`", column, floats)


def _read_numbers(frame: Any, chosen: Bools, warn: bool = True) -> Any:
    """Return `frame` with the `chosen` columns of numeric objects converted to floats.

    If `warn` is true, warn of columns that hold numbers as text.
    """
    frame = frame.copy(deep=False)
    for place, dtype in enumerate(frame.dtypes.tolist()):
        if dtype.kind not in "OUS" or not chosen[place]:
            continue
        if isinstance(dtype, pd.CategoricalDtype | pd.PeriodDtype):
            continue
        plain = _is_numpy(dtype)
        objects = frame.iloc[:, place].to_numpy(object)
        is_text = not plain and pd.api.types.is_string_dtype(dtype)
        if not is_text and (numbers := cells.as_numbers(objects)) is not None:
            frame.isetitem(place, numbers if plain else pd.array(numbers, "Float64"))
        elif warn:
            cells.warn_of_text(frame.columns[place], objects)
    return frame


def _fill_along_columns(data: Any, given: Arguments, curve: CurveOptions) -> Any:
    """Fill each row across the numeric columns, which keep their dtypes."""
    # A column of objects whose label is a string, and not a position, holds notes about
    # the rows, so it is not converted to numbers.
    is_position = [not isinstance(label, str) for label in data.columns]
    numbers = _read_numbers(data, np.array(is_position, bool))
    places = np.flatnonzero([_holds_numbers(dtype) for dtype in numbers.dtypes])
    if not places.size:
        return data.copy()
    numbers = numbers.iloc[:, places]
    rows = _transposed(numbers, given)
    if not all(map(_is_numpy, numbers.dtypes)):
        rows = pd.DataFrame(
            rows.to_numpy(float, na_value=np.nan), rows.index, rows.columns
        )
    floats = rows.to_numpy()
    filled = fill_gaps(rows, given._replace(dim=None), curve).T
    result = data.copy()
    for k in np.flatnonzero(np.isnan(floats).any(axis=1)):
        _warn_of_rounding(data.iloc[:, places[k]], floats[k])
        dtype, own = numbers.dtypes.iloc[k], curve._replace(name=numbers.columns[k])
        column = rounded_to(cells.float_dtype(dtype), filled.iloc[:, k].to_numpy(), own)
        result.isetitem(places[k], _as_filled(pd.Series(column), dtype).array)
    return result


def _transposed(data: Any, given: Arguments) -> Any:
    """Transpose `data`, without turning numbers of mixed dtypes into objects."""
    kinds = {dtype.kind for dtype in data.dtypes}
    if data.dtypes.nunique() > 1:
        if not kinds <= set("fiu"):
            raise TypeError(
                "To run along the columns, they must all hold real numbers, but their "
                f"dtypes are {sorted(set(map(str, data.dtypes)))}. Move the others "
                "into the index with set_index."
            )
        plain = all(map(_is_numpy, data.dtypes))
        data = data.astype(float if plain else "Float64")
    rows = data.T
    if rows.index.nlevels == 1:
        rows.index = rows.index.infer_objects()
        if given.coord is None:
            read_coordinate("columns", rows.index)
    return rows


def _runs_along_columns(data: Any, dim: Hashable) -> bool:
    if dim in (None, 0, "index", *data.index.names):
        return False
    if data.ndim == 2 and dim in (1, "columns", *data.columns.names):
        return True
    if isinstance(dim, tuple):
        raise several_dimensions("dim", dim)
    raise ValueError(
        f'`dim` is {dim!r}, but a pandas object has only "index" and, if it is a '
        'DataFrame, "columns". To interpolate along a column, name it as `coord`.'
    )
