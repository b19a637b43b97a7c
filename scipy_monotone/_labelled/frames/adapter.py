"""`regrid` and `fill_gaps` for a pandas Series or DataFrame."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from ..curves.job import Job
from ..curves.rows import check_derivative
from ..reading.axis import read_axis
from ..reading.forms import holds_times, put_together, take_apart
from ..reading.request import Request
from .columns import Columns, as_rows, holds_numbers, read_numbers
from .table import Table


def regrid(data: Any, new: Any, request: Request) -> Any:
    if _runs_along_columns(data, request.dim):
        rows = _transposed(read_numbers(data, np.ones(data.shape[1], bool)), request)
        return regrid(rows, new, request._replace(dim=None)).T
    table = Table(data, request)
    index, positions, sizes = table.read_target(new)
    columns = Columns(data, table.is_data, request.circular)

    def regrid_numbers(alike: Any, job: Job) -> Any:
        dtype = alike.dtypes.iloc[0]
        rows = as_rows(alike, complex if dtype.kind == "c" else float)
        frame = pd.DataFrame(table.regrid(rows, positions, sizes, job).T)
        return frame if isinstance(dtype, np.dtype) else frame.astype("Float64")

    def regrid_times(alike: Any, job: Job) -> Any:
        rows, forms = zip(*(take_apart("data", column) for _, column in alike.items()))
        job = job._replace(is_cftime=forms[0].epoch is not None)
        check_derivative(rows[0].dtype, job)
        found = table.regrid(np.stack(rows), positions, sizes, job)
        results = map(put_together, found, forms, alike.dtypes)
        return pd.DataFrame(dict(enumerate(results)))

    def regrid_labels(alike: Any, job: Job) -> Any:
        columns.refuse_labels()
        return alike.reindex(nearest)

    is_time = table.is_data & ~columns.numeric
    for place in np.flatnonzero(is_time):
        is_time[place] = holds_times(columns.frame.iloc[:, place])
    is_label = table.is_data & ~columns.numeric & ~is_time
    nearest = table.nearest(positions, sizes) if is_label.any() else None
    parts = [
        *columns.apply(columns.numeric, table.job, regrid_numbers),
        *columns.apply(is_time, table.job, regrid_times),
        *columns.apply(is_label, table.job, regrid_labels),
    ]
    table.warn_of_groups()
    return columns.join(parts, index)


def fill_gaps(data: Any, request: Request) -> Any:
    if _runs_along_columns(data, request.dim):
        return _fill_along_columns(data, request)
    table = Table(data, request)
    columns = Columns(data, table.is_data, request.circular)
    if not columns.numeric.any():
        columns.refuse_labels()

    def fill_numbers(alike: Any, job: Job) -> Any:
        dtype = alike.dtypes.iloc[0]
        plain = isinstance(dtype, np.dtype)
        rows = as_rows(alike, dtype if plain else float)
        filled = pd.DataFrame(table.fill(rows, job).T, copy=False)
        return filled if plain else filled.astype(_filled_dtype(dtype))

    gappy = columns.numeric & _has_gaps(columns.frame)
    # An empty column of objects may as well be one of notes, so it stays as it is.
    for place in np.flatnonzero(gappy & columns.were_objects):
        gappy[place] = columns.frame.iloc[:, place].notna().any()
    parts = columns.apply(gappy, table.job, fill_numbers) + columns.unchanged(~gappy)
    table.warn_of_groups()
    return columns.join(parts, data.index)


def _has_gaps(frame: Any) -> Any:
    """For each column. An Arrow or nullable float may hold NaN beside its own NA."""
    gaps = frame.isna().to_numpy(bool).any(axis=0)
    for place, dtype in enumerate(frame.dtypes.tolist()):
        if not isinstance(dtype, np.dtype) and dtype.kind == "f" and not gaps[place]:
            gaps[place] = np.isnan(as_rows(frame.iloc[:, [place]], float)).any()
    return gaps


def _filled_dtype(dtype: Any) -> Any:
    return dtype if dtype.kind == "f" else "Float64"


def _fill_along_columns(data: Any, request: Request) -> Any:
    """Fill each row across the numeric columns, which keep their dtypes."""
    # Objects under a name, and not under a position, are notes on the row.
    is_position = [not isinstance(label, str) for label in data.columns]
    numbers = read_numbers(data, np.array(is_position, bool))
    places = np.flatnonzero([holds_numbers(dtype) for dtype in numbers.dtypes])
    if not places.size:
        return data.copy()
    numbers = numbers.iloc[:, places]
    filled = fill_gaps(_transposed(numbers, request), request._replace(dim=None)).T
    result = data.copy()
    for k in np.flatnonzero(_has_gaps(numbers)):
        column = filled.iloc[:, k].astype(_filled_dtype(numbers.dtypes.iloc[k]))
        result.isetitem(places[k], column.array)
    return result


def _transposed(data: Any, request: Request) -> Any:
    """``data.T``, which by itself would turn numbers of mixed dtypes into objects."""
    kinds = {dtype.kind for dtype in data.dtypes}
    if data.dtypes.nunique() > 1:
        if not kinds <= set("fiu"):
            raise TypeError(
                "To run along the columns, they must all hold real numbers, but their "
                f"dtypes are {sorted(set(map(str, data.dtypes)))}. Move the others "
                "into the index with set_index."
            )
        plain = all(isinstance(dtype, np.dtype) for dtype in data.dtypes)
        data = data.astype(float if plain else "Float64")
    rows = data.T
    if rows.index.nlevels == 1:
        rows.index = rows.index.infer_objects()
        if request.coord is None:
            read_axis("columns", rows.index)
    return rows


def _runs_along_columns(data: Any, dim: Hashable) -> bool:
    if dim in (None, 0, "index", *data.index.names):
        return False
    if data.ndim == 2 and dim in (1, "columns", *data.columns.names):
        return True
    raise ValueError(
        f'`dim` is {dim!r}, but a pandas object has only "index" and, if it is a '
        'DataFrame, "columns". To interpolate along a column, name it as `coord`.'
    )
