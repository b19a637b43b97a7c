"""The pickle format, which depends on the insides of no package, not even this one.

In format 2 a curve is a dict of plain values:

``format``
    2.
``c``, ``x``, ``extrapolate``, ``axis``
    The `PPoly` attributes.
``anchors``
    The array described in `Pieces`, or None. Format 1 shaped it
    ``(4, *c.shape[2:])``.
``clock``
    For times, the `Clock` as ``(name of the dtype, origin, knots)``; else None.
``units``
    The names of the physical units of x and y, each None if it has none. Format 1 is
    the same without this entry.
``attributes``
    ``slopes``, ``repaired``, ``lam`` and whatever a caller or a subclass has set.

An `rv_quantiles` is a dict of ``format``, ``attributes`` and the ``arguments`` that
build it.

Every released format must go on loading. To change it, raise `FORMAT` and convert
the older dicts in `load_state`.
"""

from types import MemberDescriptorType
from typing import Any, SupportsIndex

import numpy as np
from scipy.interpolate import PPoly

from .._input.times import Clock

FORMAT = 2
_PPOLY_FIELDS = ("c", "x", "extrapolate", "axis")
_DIAGNOSTICS = ("slopes", "repaired")


def _attributes(thing: object) -> dict[str, Any]:
    """What `thing` holds, in its dict and in slots."""
    slots = {
        name: getattr(thing, name)
        for base in type(thing).__mro__
        for name, member in vars(base).items()
        if isinstance(member, MemberDescriptorType) and hasattr(thing, name)
    }
    return slots | getattr(thing, "__dict__", {})


#: The names under which this SciPy's `PPoly` keeps its state; they vary by release.
_PPOLY_STATE = list(_attributes(PPoly.construct_fast(np.zeros((1, 1)), np.arange(2.0))))
_PRIVATE = {"_anchors", "_clock", "_unit_names", *_PPOLY_STATE}


def set_pieces(curve: Any, c: Any, x: Any, extrapolate: Any, axis: int) -> None:
    """Make `curve` a shallow copy of the `PPoly` with these attributes.

    ``PPoly.__init__`` would check them again, at a tenth of a short spline's cost.
    """
    plain = PPoly.construct_fast(c, x, extrapolate, axis)
    for name in _PPOLY_STATE:
        setattr(curve, name, getattr(plain, name))


class _Portable(np.ndarray[Any, Any]):
    """An array that is pickled as a call of the public ``numpy.ndarray``.

    NumPy's own pickles name private modules, which differ between NumPy 1 and 2.
    """

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return np.ndarray, (self.shape, self.dtype.str, bytearray(self.tobytes()))


def _pack(value: Any) -> Any:
    numbers = type(value) is np.ndarray and value.dtype.kind in "biufc"
    return value.view(_Portable) if numbers else value


def _unpack(value: Any) -> Any:
    if type(value) not in (np.ndarray, _Portable):
        return value
    return np.asarray(value, value.dtype.newbyteorder("="))


def save_state(curve: Any) -> dict[str, Any]:
    clock = curve._clock
    own = {k: v for k, v in _attributes(curve).items() if k not in _PRIVATE}
    return {
        "format": FORMAT,
        **{name: _pack(getattr(curve, name)) for name in _PPOLY_FIELDS},
        "anchors": _pack(curve._anchors),
        "clock": clock and (str(clock.unit), clock.origin, _pack(clock.knots)),
        "units": curve._unit_names,
        "attributes": own | {k: _pack(own[k]) for k in _DIAGNOSTICS if k in own},
    }


def check_format(state: dict[str, Any]) -> None:
    if state["format"] not in range(1, FORMAT + 1):
        raise ValueError(
            f"This was pickled in format {state['format']}, but this version of "
            f"scipy_monotone reads formats 1 to {FORMAT}. Upgrade scipy_monotone."
        )


def load_state(curve: Any, state: dict[str, Any]) -> None:
    check_format(state)
    set_pieces(curve, *(_unpack(state[name]) for name in _PPOLY_FIELDS))
    clock, own = state["clock"], state["attributes"]
    anchors = _unpack(state["anchors"])
    curve._anchors = None if anchors is None else anchors.reshape(4, -1)
    curve._clock = clock and Clock(np.dtype(clock[0]), clock[1], _unpack(clock[2]))
    if clock:
        curve.time_unit = curve._clock.unit_name()
    curve._unit_names = state["units"] if state["format"] > 1 else (None, None)
    for name, value in own.items():
        object.__setattr__(
            curve, name, _unpack(value) if name in _DIAGNOSTICS else value
        )
