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

_SAMPLE = PPoly.construct_fast(np.zeros((1, 1)), np.arange(2.0))
#: The names under which this SciPy's `PPoly` keeps its state; they vary by release.
_PPOLY_STATE = [
    name
    for names in (
        getattr(_SAMPLE, "__dict__", ()),
        *(getattr(base, "__slots__", ()) for base in PPoly.__mro__),
    )
    for name in names
    if not name.startswith("__") and hasattr(_SAMPLE, name)
]
_PRIVATE = {"_anchors", "_clock", *_PPOLY_STATE}


def set_pieces(spline: Any, c: Any, x: Any, extrapolate: object, axis: int) -> None:
    """Make `spline` a shallow copy of the `PPoly` with these attributes.

    ``PPoly.__init__`` would check them again, at a tenth of a short spline's cost.
    """
    plain = PPoly.construct_fast(c, x, extrapolate, axis)
    for name in _PPOLY_STATE:
        setattr(spline, name, getattr(plain, name))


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
