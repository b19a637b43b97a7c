"""What to do with one variable's curves, and the one door to the splines."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._input.arrays import read
from ..._input.checks import Names
from ..._splines.functions import interpolate_named
from ..._types import Floats
from ..reading.axis import Coordinate
from ..reading.distances import (
    MaxGap,
    counts_periods,
    read_max_gap,
    read_period,
    read_time_unit,
)
from ..reading.request import Request

#: For each of the last leading axes of the rows, its labels by their names.
Labels = Sequence[Mapping[Hashable, Any]]

#: The keywords that also apply to other coordinates, which follow the data.
_SHARED = ("method", "extrapolate", "nan_policy", "sort", "ties", "log")


class Job(NamedTuple):
    """A `Request`, read for one coordinate. Distances are in that coordinate's unit."""

    #: The keywords for `interpolate_named`.
    keywords: dict[str, Any]
    axis: Coordinate
    max_gap: MaxGap | None
    period: float | None
    #: Whether the two above count pandas' periods instead, which are then all as long.
    in_periods: bool
    time_unit: float
    #: What an error about the order of the positions advises first.
    advice: str
    #: The name of the values, and the labels of their rows, for messages.
    variable: Hashable = None
    labels: Labels = ()
    #: The full turn, if the values are angles, and whether their range is about 0.
    circular: float | None = None
    signed: Any = False
    #: Whether the values are another coordinate, or are times. Neither of those comes
    #: back to where it started after a period.
    is_coordinate: bool = False
    #: Whether they are cftime's dates, which have no NaT; or the edges of the cells
    #: around the positions.
    is_cftime: bool = False
    is_bounds: bool = False
    #: If new positions may have been converted to the axis's unit, as in `units.snap`.
    unit_offset: float | None = None

    @property
    def der(self) -> int:
        return self.keywords.get("der", 0)

    @property
    def log(self) -> str:
        return self.keywords["log"] or ""

    @property
    def ties(self) -> str:
        return self.keywords.get("ties", "raise")

    @property
    def sort(self) -> bool:
        return self.keywords.get("sort", False)

    @property
    def data_name(self) -> str:
        return "data" if self.variable is None else str(self.variable)

    def for_coordinates(self) -> "Job":
        """Without the options, such as `der`, that are meant for the data alone."""
        kept = {name: value for name, value in self.keywords.items() if name in _SHARED}
        return self._replace(keywords=kept, max_gap=None).for_times()

    def for_times(self) -> "Job":
        """For values that neither repeat after a period nor have a logarithm."""
        log = self.log.replace("y", "")
        return self._replace(keywords=self.keywords | {"log": log}, is_coordinate=True)

    def positions(self, given: Any) -> NDArray[Any]:
        """Plain positions on the scale that `period` is in."""
        values = read("coord", given)[0]
        return self.axis.form.count_periods(values) if self.in_periods else values

    def interpolate(self, x: Any, y: Any, new: Any, **changes: Any) -> Floats:
        """The splines' values. A bad row raises `RowError`."""
        names = Names(self.axis.name, self.data_name)
        return interpolate_named(names, x, y, new, **self.keywords | changes)

    def about(self, row: tuple[int, ...], message: str) -> str:
        """The `message`, after the labels of the curve in `row`."""
        place = ", ".join(
            # An axis that is broadcast has one label.
            f"{name}={_label(values, at)}"
            for labels, at in zip(self.labels, row[len(row) - len(self.labels) :])
            for name, values in labels.items()
        )
        return f"In `{self.data_name}`{' at ' * bool(place)}{place}: {message}"


def plan(request: Request, axis: Coordinate, advice: str) -> Job:
    if "x" in (request.keywords["log"] or "") and axis.kind != "f":
        raise ValueError(
            f"`log` takes the logarithm of `{axis.name}`, but that holds {axis.holds}. "
            'Pass log="y", or give the time since some start as numbers.'
        )
    max_gap = read_max_gap(request.max_gap, axis)
    in_periods = counts_periods(request.period, axis)
    if max_gap is not None and request.period is not None:
        if max_gap.in_periods != in_periods:
            raise TypeError(
                f"`max_gap` is {request.max_gap!r} and `period` is {request.period!r}. "
                "Give both as durations, or both as numbers of periods."
            )
        max_gap = MaxGap(max_gap.width)  # it is on the scale of the cycle
    if in_periods and request.keywords.get("der"):
        raise TypeError(
            f"`der` is per unit of time, but `period` counts periods of `{axis.name}`, "
            'which may differ in length. Give `period` as a duration, such as "365D".'
        )
    period = read_period(request.period, axis)
    time_unit = read_time_unit(request.time_unit, axis)
    return Job(request.keywords, axis, max_gap, period, in_periods, time_unit, advice)


def _label(values: Any, at: int) -> Any:
    flat = np.ravel(values) if isinstance(values, np.ndarray) else values
    return flat[at % len(flat)]
