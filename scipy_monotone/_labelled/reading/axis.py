"""The coordinate that curves run along: what it holds, and in which form."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._input import times
from .forms import Form, take_apart


class Coordinate(NamedTuple):
    """`dtype` is that of the plain positions, and `unit` is their physical unit."""

    name: str
    dtype: np.dtype[Any]
    form: Form
    unit: str | None = None

    @property
    def kind(self) -> str:
        """``"M"`` for dates, ``"m"`` for durations and ``"f"`` for numbers."""
        return self.dtype.kind if self.dtype.kind in "mM" else "f"

    @property
    def holds(self) -> str:
        return {"M": "dates", "m": "durations", "f": "numbers"}[self.kind]

    def ticks(self, duration: Any) -> float:
        """A ``timedelta64`` as a count of the coordinate's unit of time."""
        tick = times.duration_of(times.unit_of(np.empty(0, self.dtype)))
        return times.offsets(np.atleast_1d(duration), tick, 0).item()

    def show(self, position: Any) -> str:
        """A plain position, or a count of periods, as the user knows it."""
        if self.form.frequency is not None and isinstance(position, float):
            ordinal = round(position * self.form.frequency.n)
            return str(pd.Period(ordinal=ordinal, freq=self.form.frequency))
        return str(self.form.restore(np.atleast_1d(position))[0])


def read_axis(name: str, coord: Any) -> tuple[NDArray[Any], Coordinate]:
    """The plain positions in a NumPy or pandas array, and its description."""
    kind = coord.dtype.kind
    is_text = kind == "O" and pd.api.types.infer_dtype(np.ravel(coord)) == "string"
    if kind not in "fiumMO" or is_text:
        raise not_positions(name, coord.dtype)
    try:
        positions, form = take_apart(name, coord)
    except (TypeError, ValueError) as error:
        raise not_positions(name, coord.dtype) from error
    if positions.dtype.kind == "b":
        raise not_positions(name, coord.dtype)
    return positions, Coordinate(name, positions.dtype, form)


def not_positions(name: str, dtype: Any) -> TypeError:
    return TypeError(
        f"The coordinate `{name}` must hold numbers, durations or dates of one "
        f"calendar, but it is {dtype}. Convert it first, as with pd.to_numeric or "
        "pd.to_datetime (with utc=True across a clock change), or name another as "
        "`coord`."
    )
