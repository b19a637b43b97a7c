"""The types of arrays and arguments, and how to tell another package's types."""

import datetime
from collections.abc import Hashable, Sequence, Set
from functools import lru_cache
from typing import Any, Literal, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Bools: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]

_Time: TypeAlias = datetime.date | datetime.timedelta
#: Numbers or times, in any container, with None for what is missing.
Data: TypeAlias = ArrayLike | _Time | Sequence["Data | None"]
Pins: TypeAlias = ArrayLike | Set[int] | Set[np.integer[Any]] | None
Flag: TypeAlias = bool | np.bool_

_TailName: TypeAlias = Flag | Literal["linear", "constant"]
Extrapolate: TypeAlias = _TailName | Literal["periodic"] | Sequence[_TailName] | None
EndName: TypeAlias = Literal["not-a-knot", "natural", "clamped", "secant"]
NamedBcType: TypeAlias = EndName | Literal["periodic"] | Sequence[EndName]
BcType: TypeAlias = NamedBcType | Sequence[EndName | tuple[SupportsIndex, ArrayLike]]
LimiterName: TypeAlias = Literal[
    "arandiga-yanez", "brodlie", "fritsch-butland", "hyman"
]
RegionName: TypeAlias = Literal["box", "exact"]
ExtremaName: TypeAlias = Literal["knots", "free"]
MethodName: TypeAlias = Literal["order", "regularity", "adaptive"]
LogName: TypeAlias = Literal["x", "y", "xy", ""]
NanPolicy: TypeAlias = Literal["raise", "omit"]
TiesName: TypeAlias = Literal["raise", "mean", "first", "last", "jump"]

#: The names, for `is_a`, of xarray's two kinds of array.
XARRAYS = ("xarray.DataArray", "xarray.Variable")


@lru_cache(maxsize=512)
def lineage(kind: type) -> frozenset[str]:
    """The names of a class, its bases and their packages, such as "pandas.Series"."""
    names = set()
    for base in kind.__mro__:
        package = str(base.__module__).partition(".")[0]
        names |= {package, f"{package}.{base.__name__}"}
    return frozenset(names)


def is_a(value: object, *names: str) -> bool:
    """`isinstance` for the classes of a package that may not be installed.

    Never ask a caller's object for an attribute to learn what it is. A DataFrame
    answers with its columns, a Series with its labels and a DataArray with its
    coordinates.
    """
    kind: type = type(value)
    return not lineage(kind).isdisjoint(names)


def name_of(array: Any) -> Hashable:
    """The name of a Series, an Index or a DataArray, or None if there is none."""
    # Asked of the class, since a table would answer with its column called "name".
    return array.name if hasattr(type(array), "name") else None
