"""The pickle of a grid, a dict of plain values from format 3 on.

``format``
    The package's `FORMAT`.
``axes``
    For each axis, ``(nodes, name of their dtype, name of their unit or None)``. The
    nodes ascend, and times are stored as int64.
``terms``, ``scale``, ``keeps_range``
    As `Surface` describes them. The values are ``terms[..., 0] * scale``.
``unit``
    The name of the values' physical unit, or None.
``bounds_error``, ``fill_value``
    The attributes.
``attributes``
    Whatever a caller or a subclass has set.
"""

from typing import Any

import numpy as np

from .._curve.state import FORMAT, _attributes, _pack, _unpack, check_format
from .._input import times
from .net import Fit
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
        "terms": _pack(grid._fit.terms),
        "scale": grid._fit.scale,
        "keeps_range": grid._fit.keeps_range,
        "unit": grid._unit,
        "bounds_error": grid._bounds_error,
        "fill_value": _pack(grid._fill_value),
        "attributes": {k: v for k, v in _attributes(grid).items() if k not in _PRIVATE},
    }


def _save_axis(axis: Axis) -> tuple[Any, str, str | None]:
    numbers = axis.nodes.view(np.int64) if times.is_time(axis.nodes) else axis.nodes
    return _pack(numbers), str(axis.nodes.dtype), axis.unit


def load_state(grid: Any, state: dict[str, Any]) -> None:
    check_format(state)
    grid._axes = [
        make_axis(_unpack(numbers).view(dtype), unit)
        for numbers, dtype, unit in state["axes"]
    ]
    fit = grid._fit = Fit(_unpack(state["terms"]), state["scale"], state["keeps_range"])
    grid._values, grid._unit = frozen(fit.terms[..., 0] * fit.scale), state["unit"]
    fill = _unpack(state["fill_value"])
    grid._set_outside(
        state["bounds_error"], frozen(fill) if isinstance(fill, np.ndarray) else fill
    )
    for name, value in state["attributes"].items():
        object.__setattr__(grid, name, value)
