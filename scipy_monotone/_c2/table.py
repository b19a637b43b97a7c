"""Reads and tidies the table, as the other splines do."""

from typing import Any, NamedTuple

import numpy as np

from .._fit.table import fit_table
from .._input.arrays import as_floats, read
from .._input.axis import Axis, make_axis
from .._input.checks import Names
from .._input.options import Options
from .._kernels.constants import LAST_VALUE
from .._types import Floats

NAMES = Names("x", "y")


class Table(NamedTuple):
    #: The ascending knots, as offsets on the `x_axis`.
    x: Floats
    #: One column for each curve. The caller's columns have the given `shape`.
    y: Floats
    shape: tuple[int, ...]
    #: Whether the points were reversed to make them ascend.
    flipped: bool
    axis: int
    x_axis: Axis
    y_unit: str | None


def read_table(x: Any, y: Any, axis: Any, options: Options) -> Table:
    fit = fit_table(x, y, axis, None, options, NAMES)
    values = np.vstack([fit.c[3].reshape(fit.x.size - 1, -1), fit.anchors[LAST_VALUE]])
    passed = make_axis(read("x", x))[0]
    missing = np.isnan(np.moveaxis(as_floats(read("y", y).values), fit.axis, 0))
    kept = passed[~(np.isnan(passed) | missing.reshape(passed.size, -1).any(axis=1))]
    flipped = not options.sort and kept[0] > kept[-1]
    shape = fit.c.shape[2:]
    return Table(fit.x, values, shape, flipped, fit.axis, fit.x_axis, fit.y_unit)
