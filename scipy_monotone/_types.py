"""The types of arrays and arguments."""

import datetime
from collections.abc import Sequence, Set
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

Extrapolate: TypeAlias = Flag | Literal["periodic", "linear", "constant"] | None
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
TiesName: TypeAlias = Literal["raise", "mean", "first", "last"]
