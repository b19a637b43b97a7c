"""Diagnosis of why a curve could not be fitted.

The kernels report only that a fit failed. These checks run afterwards, so they cost
nothing when the data is valid.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input import checks, logs
from .._input.arrays import as_floats
from .._input.checks import Names
from .._input.options import Options
from .._input.search import take
from .._kernels.c2.thirds import NarrowIntervalError
from .._kernels.constants import GREATEST, LAST_VALUE, LEAST
from .._kernels.logs.packing import LogError
from .._kernels.points import BadPointsError
from .._types import Floats
from .group import Cubics
from .hints import ConflictError

#: What fitting a group raises if the data is to blame.
FAULTS = (BadPointsError, OverflowError, ConflictError)


def explain(
    fault: Exception,
    given: tuple[NDArray[Any], NDArray[Any]],
    x: Floats,
    rows: NDArray[Any],
    options: Options,
    names: Names,
) -> ValueError:
    """Return the error to show the user for `fault`, which is one of the `FAULTS`.

    The curves that failed are `rows`, which share the offsets `x` and are missing at
    the same points. The message quotes entries of the arrays in `given`, which are the
    user's x and y.
    """
    given_x, given_y = given
    if isinstance(fault, ConflictError):
        return fault
    if isinstance(fault, LogError):
        return logs.explain(fault, names, given_x, given_y)
    curves = as_floats(rows).reshape(-1, x.size)
    if isinstance(fault, NarrowIntervalError):
        return _narrow_error(names.x, given_x, x, curves[0])
    if isinstance(fault, OverflowError):
        return checks.scale_error(names, x, curves)
    try:
        checks.check_finite(names.x, given_x, options.omit)
        checks.check_finite(names.y, given_y, options.omit)
        checks.check_order(names.x, given_x, x, curves[0], options)
        checks.check_jumps(names, x, curves[0], options)
    except ValueError as error:
        return error
    return checks.too_few_error(names.x, x, curves[0], options)


def _narrow_error(name: str, given: NDArray[Any], x: Floats, y: Floats) -> ValueError:
    """Return the error for the interval that is narrowest beside its position."""
    kept = np.flatnonzero(~(np.isnan(x) | np.isnan(y)))
    x, first = np.unique(x[kept], return_index=True)
    at = (np.maximum(-x[:-1], x[1:]) / np.diff(x)).argmax()
    left, right = given[kept[first[at : at + 2]]]
    return ValueError(
        f"The interval of `{name}` from {left} to {right} is too narrow to cut in "
        "thirds, because float64 has no two numbers inside it. Subtract an offset from "
        f"`{name}`, or remove one of the two points. If the data has a step there, "
        f'give both points the same `{name}` and pass ties="jump".'
    )


def check_periodic(name: str, cubics: Cubics, turn: float | None = None) -> None:
    """Refuse curves whose ends differ by more than rounding, or whole turns."""
    x, c, anchors, log_map, counts = cubics
    if counts is None:
        counts = np.full(c.shape[2], x.size)
    first, last = c[3, 0], anchors[LAST_VALUE]
    size = np.fmax(-anchors[LEAST], anchors[GREATEST])
    with np.errstate(all="ignore"):
        if log_map is not None and "y" in log_map.log:
            given = log_map.given
            first, last = given.y[:, 0], take(given.y, counts[:, None] - 1)[:, 0]
            # An error in a logarithm is a relative error in the value.
            size = (last + given.y_shifts) * (1 + size)
        apart = (counts > 0) & checks.ends_differ(first, last, size, turn)
    if apart.any():
        at = apart.argmax()
        raise ConflictError(
            f"The first and last `{name}` point must be identical (within machine "
            f'precision) when bc_type="periodic", but they are {first[at]} '
            f"and {last[at]}. Repeat the first value one period later or, in `regrid` "
            "and `fill_gaps`, give `period` instead."
        )
