"""One call of `interpolate_batch`, whose errors name a curve by its labels."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._fit.rows import RowError
from .._input.checks import Names
from .._splines.functions import interpolate_named
from .._types import Floats

#: For each leading axis of the rows, its name and its labels.
Labels = Sequence[tuple[Hashable, Any]]


class Job(NamedTuple):
    """The keywords for `interpolate_batch`, and the names that errors should use."""

    keywords: dict[str, Any]
    coord: Hashable = None
    variable: Hashable = None

    def for_coordinates(self) -> "Job":
        """Without the options, such as `der`, that are meant for the data alone."""
        shared = ("method", "extrapolate", "nan_policy", "sort", "ties")
        kept = {name: value for name, value in self.keywords.items() if name in shared}
        return self._replace(keywords=kept)

    def interpolate(self, x: Any, y: Any, new: Any, labels: Labels) -> Floats:
        names = Names(_name(self.coord, "coord"), _name(self.variable, "data"))
        try:
            return interpolate_named(names, x, y, new, **self.keywords)
        except RowError as error:
            row, reason = error.row, error.reason
        # The labels are those of the last axes. An axis that is broadcast has one.
        place = ", ".join(
            f"{name}={np.ravel(values)[at % np.size(values)]}"
            for (name, values), at in zip(labels, row[len(row) - len(labels) :])
        )
        raise ValueError(f"In `{names.y}`{' at ' * bool(place)}{place}: {reason}")


def _name(name: Hashable, default: str) -> str:
    return default if name is None else str(name)
