"""Lazy objects and text, which show what they hold only when a chunk is computed.

A DataArray must hold numbers, and its `dtype` is float. A Dataset's variable may hold
labels or dates too, so it keeps its dtype.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._types import Floats
from ..curves.job import Job
from ..curves.nearest import nearest_values
from ..curves.rows import fill_rows, regrid_rows
from ..reading import cells
from ..reading.forms import holds_times, take_apart


def is_unread(variable: Any) -> bool:
    return bool(variable.chunks) and variable.dtype.kind in "OU"


def regrid_objects(dtype: Any, x: Any, y: Any, new: Any, job: Job) -> NDArray[Any]:
    if dtype is not float and holds_times(y):
        ticks, form = take_apart("data", y)
        job = job._replace(circular=None, is_cftime=True)
        return form.restore(regrid_rows(x, ticks, new, job))
    if (numbers := _read_numbers(dtype, y, job)) is None:
        return nearest_values(x, y, new, job)
    return regrid_rows(x, numbers, new, job).astype(dtype)


def fill_objects(dtype: Any, x: Any, y: Any, job: Job) -> NDArray[Any]:
    if (numbers := _read_numbers(dtype, y, job)) is None:
        return y
    filled = fill_rows(x, numbers, job)
    if dtype is float:
        return filled
    return np.where(np.isnan(numbers) & ~np.isnan(filled), filled, y)


def _read_numbers(dtype: Any, y: Any, job: Job) -> Floats | None:
    numbers = cells.as_numbers(y) if y.dtype == object else None
    if numbers is None and dtype is float:
        raise cells.not_numeric(y.dtype, y)
    if numbers is None and not job.is_coordinate:  # which is often labels of digits
        cells.warn_of_text(job.variable, y)
    return numbers
