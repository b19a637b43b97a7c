"""Type aliases, and functions that recognise the types of optional packages."""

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
#: Numbers or times, in any container, with None for a missing value.
Data: TypeAlias = ArrayLike | _Time | Sequence["Data | None"]
Pins: TypeAlias = ArrayLike | Set[int] | Set[np.integer[Any]] | None
Flag: TypeAlias = bool | np.bool_

_TailName: TypeAlias = Flag | Literal["linear", "constant"]
Extrapolate: TypeAlias = _TailName | Literal["periodic"] | Sequence[_TailName] | None
EndName: TypeAlias = Literal["not-a-knot", "natural", "clamped", "secant", "rest"]
NamedBcType: TypeAlias = EndName | Literal["periodic"] | Sequence[EndName]
_Condition: TypeAlias = EndName | tuple[SupportsIndex, ArrayLike]
BcType: TypeAlias = NamedBcType | Sequence[_Condition]
#: The C2 spline also takes no condition at an end, or two.
AnyBcType: TypeAlias = (
    BcType | Sequence[_Condition | Sequence[_Condition] | None] | None
)
LimiterName: TypeAlias = Literal[
    "arandiga-yanez", "brodlie", "fritsch-butland", "hyman"
]
RegionName: TypeAlias = Literal["box", "exact"]
ExtremaName: TypeAlias = Literal["knots", "free"]
MethodName: TypeAlias = Literal["order", "regularity", "adaptive"]
AnyMethodName: TypeAlias = MethodName | Literal["c2"]
LogName: TypeAlias = Literal["x", "y", "xy", ""]
NanPolicy: TypeAlias = Literal["raise", "omit"]
TiesName: TypeAlias = Literal["raise", "mean", "first", "last", "jump"]

#: The names, for `is_a`, of xarray's two kinds of array.
XARRAYS = ("xarray.DataArray", "xarray.Variable")


@lru_cache(maxsize=512)
def lineage(kind: type) -> frozenset[str]:
    """Return the names of a class, of its bases and of their packages.

    For a Series these include "pandas.Series" and "pandas".
    """
    names = set()
    for base in kind.__mro__:
        package = str(base.__module__).partition(".")[0]
        names |= {package, f"{package}.{base.__name__}"}
    return frozenset(names)


def is_a(value: object, *names: str) -> bool:
    """`isinstance` for the classes of a package that may not be installed.

    Never identify a caller's object by looking up an attribute on it. Attribute access
    also finds the columns of a DataFrame, the labels of a Series and the coordinates of
    a DataArray.
    """
    kind: type = type(value)
    return not lineage(kind).isdisjoint(names)


def name_of(array: Any) -> Hashable:
    """The name of a Series, an Index or a DataArray, or None if there is none."""
    # Look on the class, because `array.name` on a table may be a column called "name".
    return array.name if hasattr(type(array), "name") else None
