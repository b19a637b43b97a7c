"""The pickle format, which depends on the insides of no package, not even this one.

In format 6 a curve is a dict of plain values:

``format``
    6.
``c``, ``x``, ``extrapolate``, ``axis``
    The `PPoly` attributes. From format 5 on, ``extrapolate`` may be a pair, which
    earlier releases would misread as True.
``anchors``
    The array described in `Pieces`, or None. Format 1 shaped it
    ``(4, *c.shape[2:])``.
``clock``
    For times, ``(name of the dtype, origin, knots)``: the `tick`, `tick_origin` and
    `knots` of the `Axis`. From format 4 on, integer knots beyond 2**53 have one too.
    Otherwise None.
``time_axis``
    With a ``clock``, its ``zoned``, ``rescalings``, ``counted`` and ``origin``.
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

A `MonotoneGridInterpolator`, from format 3 on, has ``format``, ``attributes`` and:

``axes``
    For each axis, ``(nodes, name of their dtype, unit, whether times had a zone)``. The
    nodes ascend, and times are stored as int64.
``names``
    The name of each axis, or None.
``terms``, ``scale``, ``keeps_range``
    As `Surface` describes them. The values are ``terms[..., 0] * scale``.
``missing``
    Which values are holes, or None if none is. Format 3 lacks this entry.
``unit``
    The values' physical unit. Each unit is stored as `save_unit` gives it.
``bounds_error``, ``fill_value``
    The attributes of those names.

An `rv_quantiles` has ``format``, ``attributes`` and the ``arguments`` that build it.
From format 4 on, its source of random numbers is stored as `_PortableRandom` describes.
From format 6 on, the arguments may describe many tables, and are then arrays.

Every released format must go on loading. To change it, raise `FORMAT` and convert
the older dicts where they are loaded.
"""

from collections.abc import Container, Iterator
from contextlib import contextmanager
from types import MemberDescriptorType, SimpleNamespace
from typing import Any, ClassVar, SupportsIndex
from weakref import WeakValueDictionary

import numpy as np

from .._input import units
from .._input.axis import PLAIN, Axis, Rescaling

FORMAT = 6
#: The attributes that are the package's own arrays. Others are pickled as they are.
_DIAGNOSTICS = ("slopes", "repaired")


def save(thing: object, private: Container[str], **parts: Any) -> dict[str, Any]:
    """The state of `thing`: these `parts`, and all attributes but the `private`."""
    attributes = attributes_of(thing, but=private)
    for name in attributes.keys() & _DIAGNOSTICS:
        attributes[name] = _packed(attributes[name])
    return {"format": FORMAT, **_packed(parts), "attributes": attributes}


@contextmanager
def load(thing: object, state: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield the parts that `save` was given, and then restore the attributes."""
    if state["format"] not in range(1, FORMAT + 1):
        raise ValueError(
            f"This was pickled in format {state['format']}, but this version of "
            f"scipy_monotone reads formats 1 to {FORMAT}. Upgrade scipy_monotone."
        )
    yield {key: _unpacked(part) for key, part in state.items() if key != "attributes"}
    for name, value in state["attributes"].items():
        # This goes past any `__setattr__` of a subclass.
        object.__setattr__(
            thing, name, _unpacked(value) if name in _DIAGNOSTICS else value
        )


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


class _Portable(np.ndarray[Any, Any]):
    """An array that is pickled as a call of the public ``numpy.ndarray``.

    NumPy's own pickles name private modules, which differ between NumPy 1 and 2.
    """

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return np.ndarray, (self.shape, self.dtype.str, bytearray(self.tobytes()))


class _PortableRandom:
    """A source of random numbers, pickled as a namespace of its `kind` and `state`.

    NumPy 1 cannot open what NumPy 2 writes for one. A source has one such wrapper at a
    time, so objects that share a source still do so when they are opened together.
    """

    _by_source: ClassVar[WeakValueDictionary[int, Any]] = WeakValueDictionary()

    def __init__(self, source: Any) -> None:
        self.source = source

    @classmethod
    def of(cls, source: Any) -> Any:
        """The wrapper, or the `source` itself if its algorithm is not NumPy's."""
        wrapper = cls._by_source.setdefault(id(source), cls(source))
        return wrapper if hasattr(np.random, wrapper.state["bit_generator"]) else source

    @property
    def state(self) -> Any:
        if isinstance(self.source, np.random.RandomState):
            return self.source.get_state(legacy=False)
        return self.source.bit_generator.state

    def __reduce__(self) -> tuple[Any, ...]:
        fields = {"kind": type(self.source).__name__, "state": _packed(self.state)}
        return SimpleNamespace, (), fields


def _rebuilt_random(stored: Any) -> Any:
    """The source that a `_PortableRandom`, or its pickle, stands for."""
    if not hasattr(stored, "source"):
        state = _unpacked(stored.state)
        bits = getattr(np.random, state["bit_generator"])()
        stored.source = getattr(np.random, stored.kind)(bits)
        if stored.kind == "RandomState":
            stored.source.set_state(state)
        else:
            bits.state = state
    return stored.source


def _packed(value: Any) -> Any:
    if type(value) in (np.random.RandomState, np.random.Generator):
        return _PortableRandom.of(value)
    if type(value) is dict:
        return {key: _packed(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(_packed, value))
    is_numbers = type(value) is np.ndarray and value.dtype.kind in "biufc"
    return value.view(_Portable) if is_numbers else value


def _unpacked(value: Any) -> Any:
    if type(value) in (_PortableRandom, SimpleNamespace):
        return _rebuilt_random(value)
    if type(value) is dict:
        return {key: _unpacked(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(_unpacked, value))
    if type(value) in (np.ndarray, _Portable):
        return np.asarray(value, value.dtype.newbyteorder("="))
    return value


def describe_axes(axis: Axis, y_unit: str | None) -> dict[str, Any]:
    """The entries that say what x and y measure."""
    clock = time_axis = None
    if axis.tick is not None:
        clock = str(axis.tick), axis.tick_origin, axis.knots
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


def rebuild_axes(parts: dict[str, Any]) -> tuple[Axis, str | None]:
    """The axis of x and the unit of y, from the parts of any format."""
    names, sizes = (parts.get(key, (None, None)) for key in ("units", "unit_sizes"))
    x_unit, y_unit = map(units.make_unit, names, sizes)
    if not parts["clock"]:
        return PLAIN if x_unit is None else Axis(x_unit), y_unit
    tick, origin, knots = parts["clock"]
    later = parts.get("time_axis") or {}
    axis = Axis(
        unit=x_unit,
        tick=np.dtype(tick),
        tick_origin=origin,
        rescalings=tuple(Rescaling(*step) for step in later.get("rescalings", ())),
        counted=np.dtype(later.get("counted", tick)),
        origin=later.get("origin", origin),
        knots=knots,
        zoned=later.get("zoned", False),
    )
    return axis, y_unit
