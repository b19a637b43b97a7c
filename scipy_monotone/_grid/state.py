"""The pickle of a grid, a dict of plain values from format 3 on.

``format``
    The package's `FORMAT`.
``axes``
    For each axis, ``(nodes, name of their dtype, unit, whether times had a zone)``. The
    nodes ascend, and times are stored as int64.
``names``
    The name of each axis, or None.
``terms``, ``scale``, ``keeps_range``
    As `Surface` describes them. The values are ``terms[..., 0] * scale``.
``unit``
    The values' physical unit. Each unit is stored as `save_unit` gives it.
``bounds_error``, ``fill_value``
    The attributes.
``attributes``
    Whatever a caller or a subclass has set.
"""

from typing import Any

import numpy as np

from .._curve.state import (
    FORMAT,
    attributes_of,
    check_format,
    pack_array,
    restore_attributes,
    unpack_array,
)
from .._input import times, units
from .net import SurfaceFit
from .table import Axis, frozen, make_axis

_PRIVATE = {
    "_axes",
    "_values",
    "_unit",
    "_fit",
    "_bounds_error",
    "_fill_value",
    "_surface",
    "_has_times",
}


def save_state(grid: Any) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "axes": [_save_axis(axis) for axis in grid._axes],
        "names": [axis.name for axis in grid._axes],
        "terms": pack_array(grid._fit.terms),
        "scale": grid._fit.scale,
        "keeps_range": grid._fit.keeps_range,
        "unit": units.save_unit(grid._unit),
        "bounds_error": grid._bounds_error,
        "fill_value": pack_array(grid._fill_value),
        "attributes": attributes_of(grid, but=_PRIVATE),
    }


def _save_axis(axis: Axis) -> tuple[Any, ...]:
    numbers = axis.nodes.view(np.int64) if times.is_time(axis.nodes) else axis.nodes
    unit = units.save_unit(axis.unit)
    return pack_array(numbers), str(axis.nodes.dtype), unit, axis.zoned


def load_state(grid: Any, state: dict[str, Any]) -> None:
    check_format(state)
    axes = [
        make_axis(unpack_array(numbers).view(dtype), units.make_unit(*unit), zoned)
        for numbers, dtype, unit, zoned in state["axes"]
    ]
    grid._axes = [axis._replace(name=name) for axis, name in zip(axes, state["names"])]
    fit = grid._fit = SurfaceFit(
        unpack_array(state["terms"]), state["scale"], state["keeps_range"]
    )
    grid._values = frozen(fit.terms[..., 0] * fit.scale)
    grid._unit = units.make_unit(*state["unit"])
    fill = unpack_array(state["fill_value"])
    grid._set_outside(
        state["bounds_error"], frozen(fill) if isinstance(fill, np.ndarray) else fill
    )
    restore_attributes(grid, state["attributes"])
