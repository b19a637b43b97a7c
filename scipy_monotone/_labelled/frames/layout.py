"""Which columns and index levels of a table are its coordinate and its keys."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._types import Bools


class Field(NamedTuple):
    """An index with a value for each row, and the place of its column or level."""

    values: Any
    column: int | None = None
    level: int | None = None


class Layout(NamedTuple):
    """The coordinate, the keys and the other index levels, each as an index."""

    coord: Any
    keys: list[Any]
    other_levels: list[Any]
    #: Whether each column holds data, and not the coordinate or a key.
    is_data: Bools


def read_layout(data: Any, coord: Any, by: Any) -> Layout:
    index = data.index
    keys = [_find(data, "by", name) for name in _key_names(data, by)]
    free = [k for k in range(index.nlevels) if all(k != key.level for key in keys)]
    x = _coordinate(data, coord, free)
    if any((x.column, x.level) == (key.column, key.level) for key in keys):
        raise ValueError(
            f"`by` and `coord` both name {x.values.name!r}. Give as `coord` what each "
            "group's curve runs along."
        )
    is_data = np.ones(data.shape[1] if data.ndim == 2 else 1, bool)
    is_data[[field.column for field in (x, *keys) if field.column is not None]] = False
    # A lone index with no name, as pd.concat leaves it, only counts the rows.
    has_labels = index.nlevels > 1 or index.name is not None
    others = [_level(index, k).values for k in free if k != x.level and has_labels]
    return Layout(x.values, [key.values for key in keys], others, is_data)


def _key_names(data: Any, by: Any) -> list[Any]:
    if by is None:
        return []
    names = [*getattr(data, "columns", ()), *data.index.names]
    if isinstance(by, list | pd.Index) or (isinstance(by, tuple) and by not in names):
        return list(by)
    return [by]


def _level(index: Any, number: int) -> Field:
    """A level with no name goes by its number."""
    name = number if index.names[number] is None else index.names[number]
    return Field(index.get_level_values(name).rename(name), level=number)


def _find(data: Any, argument: str, name: Any) -> Field:
    columns = list(data.columns) if data.ndim == 2 else []
    levels = list(data.index.names)
    if len(levels) > 1:
        levels = [k if each is None else each for k, each in enumerate(levels)]
    if isinstance(name, Hashable) and columns.count(name) == 1:
        column = data.iloc[:, columns.index(name)]
        if column.dtype == np.float16:  # which no index can hold
            column = column.astype(np.float32)
        values = pd.Index(column.array, column.dtype, name=name, tupleize_cols=False)
        return Field(values, column=columns.index(name))
    if isinstance(name, Hashable) and name in levels:
        return _level(data.index, levels.index(name))
    shown = repr(name) if isinstance(name, Hashable) else f"a {type(name).__name__}"
    remedy = "or a list of them" if argument == "by" else "or None for the index"
    raise ValueError(
        f"`{argument}` is {shown}, which names no single column or index level. Give "
        f"such a name, {remedy}."
    )


def _coordinate(data: Any, coord: Any, free: list[int]) -> Field:
    """The default is the index, or the one level that is `free`, and so not a key."""
    if coord is None:
        if data.index.nlevels == 1:
            return Field(data.index, level=0)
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
    name, levels = getattr(coord, "name", None), list(data.index.names)
    values = pd.Index(getattr(coord, "array", coord), name=name)
    is_level = name is not None and name in levels
    return Field(values, level=levels.index(name) if is_level else None)
