"""Checks that pandas and xarray labels agree with the positional order of the axes."""

from collections.abc import Sequence
from typing import Any

from .._types import XARRAYS, is_a, name_of


def text_name(array: Any) -> str | None:
    name = name_of(array)
    return name if isinstance(name, str) else None


def _dims_of(array: Any) -> tuple[Any, ...]:
    return array.dims if is_a(array, *XARRAYS) else ()


def axis_names(axes: Sequence[Any], values: Any) -> list[str | None]:
    """Return the name of each axis, or else that of its dimension in `values`.

    Raises an error if `values` has the same names in a different order.
    """
    dims = _dims_of(values)
    if is_a(values, "pandas.DataFrame"):
        dims = text_name(values.index), text_name(values.columns)
    names = [text_name(axis) for axis in axes]
    index = _misplaced(names, dims)
    if index is not None:
        raise ValueError(
            f"`points[{index}]` is {names[index]!r}, but the dimensions of `values` "
            f"are {tuple(dims)}. Give the axes in that order, or transpose `values`."
        )
    for index, dim in zip(range(len(names)), dims):
        if names[index] is None and isinstance(dim, str):
            names[index] = dim
    return names


def check_query_names(given: Sequence[Any], names: Sequence[str | None]) -> None:
    """Raise an error if query coordinates have the axes' `names` in another order."""
    index = _misplaced(list(given), names) if len(given) == len(names) else None
    if index is not None:
        raise ValueError(
            f"Coordinate {index} of `xi` is {given[index]!r}, but the axes are "
            f"{tuple(names)}. Give the coordinates in that order. If your order is "
            "intended, pass them as plain arrays without names."
        )


def coordinate_names(rows: Any) -> Sequence[Any]:
    """The labels along the last dimension of a pandas or xarray object, if any."""
    if is_a(rows, "xarray.DataArray") and rows.dims:
        return rows.indexes.get(rows.dims[-1], ())
    return rows.keys() if is_a(rows, "pandas.Series", "pandas.DataFrame") else ()


def check_query_dims(items: Sequence[Any]) -> None:
    """Raise an error for DataArrays that NumPy and xarray broadcast differently."""
    dims = [own for own in map(_dims_of, items) if own]
    longest = max(dims, key=len, default=())
    for own in dims:
        if own != longest[-len(own) :]:
            raise ValueError(
                f"The items of `xi` have the dimensions {longest} and {own}, but are "
                "broadcast by position, not by name. For every combination of them, "
                "pass xr.broadcast(*xi); to pair them, give them the same dimensions."
            )


def _misplaced(names: Sequence[Any], order: Sequence[Any]) -> int | None:
    """Return the index of the first name that is at another index in `order`.

    Returns None if there is no such name. Repeated names are ignored.
    """
    for index, name in enumerate(names):
        is_known = isinstance(name, str) and name in order and names.count(name) == 1
        if is_known and name not in order[index : index + 1]:
            return index
    return None
