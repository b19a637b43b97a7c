"""The pickle format, which depends on the insides of no package, not even this one.

In format 3 a curve is a dict of plain values:

``format``
    3.
``c``, ``x``, ``extrapolate``, ``axis``
    The `PPoly` attributes.
``anchors``
    The array described in `Pieces`, or None. Format 1 shaped it
    ``(4, *c.shape[2:])``.
``clock``
    For times, ``(name of the dtype, origin, knots)``: the `TimeAxis`'s `tick`,
    `tick_origin` and `knots`. Else None.
``time_axis``
    For times, its ``zoned``, ``rescalings``, ``counted`` and ``origin``. Else None.
    Formats 1 and 2 lack this entry.
``units``
    The names of the physical units of x and y, each None if it has none. Format 1 lacks
    this entry.
``unit_sizes``
    The `Size` of each of those units, or None. Formats 1 and 2 lack this entry.
``attributes``
    ``slopes``, ``repaired``, ``lam`` and whatever a caller or a subclass has set.

A `MonotoneLogSpline`, from format 3 on, has ``format``, ``attributes`` and the four
entries from ``clock`` to ``unit_sizes``, for the user's axes. It adds ``spline``,
``log``, and ``given``: the arrays of `Given`, or None if `log` is empty.

Every other class is a dict of ``format``, ``attributes``, and the ``arguments`` or
parts that build it.

Every released format must go on loading. To change it, raise `FORMAT` and convert
the older dicts in `load_state`.
"""

from collections.abc import Container
from dataclasses import replace
from types import MemberDescriptorType
from typing import Any, SupportsIndex

import numpy as np
from scipy.interpolate import PPoly

from .._input import units
from .._input.axis import PLAIN, Axis, Rescaling, TimeAxis, make_time_axis

FORMAT = 3
PPOLY_FIELDS = ("c", "x", "extrapolate", "axis")
_DIAGNOSTICS = ("slopes", "repaired")


def attributes_of(thing: object, but: Container[str] = ()) -> dict[str, Any]:
    """What `thing` holds, in its dict and in slots, under any names `but` those."""
    slots = {
        name: getattr(thing, name)
        for base in type(thing).__mro__
        for name, member in vars(base).items()
        if isinstance(member, MemberDescriptorType) and hasattr(thing, name)
    }
    held = slots | getattr(thing, "__dict__", {})
    return {name: value for name, value in held.items() if name not in but}


def restore_attributes(thing: object, attributes: dict[str, Any]) -> None:
    """Undo `attributes_of`, past any ``__setattr__`` of a subclass."""
    for name, value in attributes.items():
        object.__setattr__(thing, name, value)


#: The `c` and `x` of a curve that has not been given its own yet.
ONE_PIECE = np.zeros((1, 1)), np.arange(2.0)
#: What a pickle leaves out of ``attributes``. `PPoly`'s names vary by release.
_NOT_ATTRIBUTES = {
    "_anchors",
    "_x_axis",
    "_y_unit",
    "_cached_view",
    *attributes_of(PPoly(*ONE_PIECE)),
}


class _Portable(np.ndarray[Any, Any]):
    """An array that is pickled as a call of the public ``numpy.ndarray``.

    NumPy's own pickles name private modules, which differ between NumPy 1 and 2.
    """

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return np.ndarray, (self.shape, self.dtype.str, bytearray(self.tobytes()))


def pack_array(value: Any) -> Any:
    numbers = type(value) is np.ndarray and value.dtype.kind in "biufc"
    return value.view(_Portable) if numbers else value


def unpack_array(value: Any) -> Any:
    if type(value) not in (np.ndarray, _Portable):
        return value
    return np.asarray(value, value.dtype.newbyteorder("="))


def save_state(curve: Any) -> dict[str, Any]:
    own = attributes_of(curve, but=_NOT_ATTRIBUTES)
    return {
        "format": FORMAT,
        **{name: pack_array(getattr(curve, name)) for name in PPOLY_FIELDS},
        "anchors": pack_array(curve._anchors),
        **save_axes(curve._x_axis, curve._y_unit),
        "attributes": own | {k: pack_array(own[k]) for k in _DIAGNOSTICS if k in own},
    }


def save_axes(axis: Axis, y_unit: str | None) -> dict[str, Any]:
    """The entries that say what x and y measure."""
    clock = time_axis = None
    if isinstance(axis, TimeAxis):
        clock = str(axis.tick), axis.tick_origin, pack_array(axis.knots)
        time_axis = {
            "zoned": axis.zoned,
            "rescalings": [tuple(step) for step in axis.rescalings],
            "counted": str(axis.counted),
            "origin": axis.origin,
        }
    names, sizes = zip(units.save_unit(axis.unit), units.save_unit(y_unit))
    return {
        "clock": clock,
        "time_axis": time_axis,
        "units": names,
        "unit_sizes": sizes,
    }


def check_format(state: dict[str, Any]) -> None:
    if state["format"] not in range(1, FORMAT + 1):
        raise ValueError(
            f"This was pickled in format {state['format']}, but this version of "
            f"scipy_monotone reads formats 1 to {FORMAT}. Upgrade scipy_monotone."
        )


def load_state(curve: Any, state: dict[str, Any]) -> None:
    check_format(state)
    PPoly.__init__(curve, *ONE_PIECE)
    for name in PPOLY_FIELDS:
        setattr(curve, name, unpack_array(state[name]))
    anchors = unpack_array(state["anchors"])
    curve._set_metadata(
        None if anchors is None else anchors.reshape(4, -1), *load_axes(state)
    )
    own = state["attributes"]
    unpacked = {k: unpack_array(own[k]) for k in _DIAGNOSTICS if k in own}
    restore_attributes(curve, own | unpacked)


def load_axes(state: dict[str, Any]) -> tuple[Axis, str | None]:
    """The axis of x and the unit of y, from any format."""
    names, sizes = (state.get(key, (None, None)) for key in ("units", "unit_sizes"))
    x_unit, y_unit = map(units.make_unit, names, sizes)
    if not state["clock"]:
        return PLAIN if x_unit is None else Axis(x_unit), y_unit
    tick, origin, knots = state["clock"]
    axis = make_time_axis(np.dtype(tick), origin, unpack_array(knots))
    if later := state.get("time_axis"):
        axis = replace(
            axis,
            zoned=later["zoned"],
            rescalings=tuple(Rescaling(*step) for step in later["rescalings"]),
            counted=np.dtype(later["counted"]),
            origin=later["origin"],
        )
    return axis, y_unit
