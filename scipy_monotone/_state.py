"""The pickle format, which depends on neither SciPy's insides nor this package's.

Format 1 is a dict of plain values:

``format``
    1.
``c``, ``x``, ``extrapolate``, ``axis``
    The `PPoly` attributes.
``anchors``
    The array described in `Pieces`, shaped ``(4, *c.shape[2:])``, or None.
``clock``
    For times, the `Clock` as ``(name of the dtype, origin, knots)``; else None.
``attributes``
    ``slopes``, ``repaired`` and whatever a caller or a subclass has set.

Every released format must go on loading. To change it, raise `FORMAT` and convert
the older dicts in `load_state`.
"""

from typing import Any

import numpy as np
from scipy.interpolate import PPoly

from ._time import Clock

FORMAT = 1
_PPOLY_FIELDS = ("c", "x", "extrapolate", "axis")


def set_pieces(spline: Any, c: Any, x: Any, extrapolate: object, axis: int) -> None:
    """Initialise the `PPoly` in `spline`, without checking or copying the arrays."""
    PPoly.__init__(spline, _ONE_PIECE, _UNIT_INTERVAL)
    spline.c, spline.x, spline.extrapolate, spline.axis = c, x, extrapolate, axis


_ONE_PIECE, _UNIT_INTERVAL = np.zeros((1, 1)), np.array([0.0, 1.0])
#: The instance attributes of this SciPy's `PPoly`, and the two saved by name.
_PRIVATE = {"_anchors", "_clock"}.union(
    getattr(PPoly(_ONE_PIECE, _UNIT_INTERVAL), "__dict__", ())
)


def save_state(spline: Any) -> dict[str, Any]:
    clock = spline._clock
    return {
        "format": FORMAT,
        **{name: getattr(spline, name) for name in _PPOLY_FIELDS},
        "anchors": spline._anchors,
        "clock": clock and (str(clock.unit), clock.origin, clock.knots),
        "attributes": {k: v for k, v in vars(spline).items() if k not in _PRIVATE},
    }


def load_state(spline: Any, state: dict[str, Any]) -> None:
    if state["format"] != FORMAT:
        raise ValueError(
            f"This spline was pickled in format {state['format']}, but this version "
            f"of scipy_monotone reads format {FORMAT}. Upgrade scipy_monotone."
        )
    set_pieces(spline, *(state[name] for name in _PPOLY_FIELDS))
    clock = state["clock"]
    spline._anchors = state["anchors"]
    spline._clock = clock and Clock(np.dtype(clock[0]), *clock[1:])
    vars(spline).update(state["attributes"])
