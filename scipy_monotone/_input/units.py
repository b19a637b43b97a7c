"""Physical units of astropy and pint, handled without importing either package."""

import sys
from typing import Any, NamedTuple

import numpy as np

from .._types import XARRAYS, Floats, is_a
from . import times

#: The names that astropy and pint both use for NumPy's units of time.
_TICKS = {
    "W": "week",
    "D": "day",
    "h": "hour",
    "m": "minute",
    "Y": "year",
    "M": "month",
}


class Size(NamedTuple):
    """A unit as a multiple of astropy's base units, each raised to a power."""

    scale: float
    powers: dict[str, float]


class Unit(str):
    """A unit's name, with its `size` if astropy knows that.

    The size is kept because astropy cannot parse the name of an imperial unit, or of a
    unit that the user defined.
    """

    size: Size | None = None


def make_unit(name: str | None, size: Any) -> str | None:
    if name is None or size is None:
        return name
    unit = Unit(name)
    unit.size = Size(*size)
    return unit


#: The unit of a pure number.
ONE = make_unit("", (1.0, {}))


def save_unit(unit: str | None) -> tuple[str | None, tuple[Any, ...] | None]:
    """The arguments of `make_unit`, as plain values for a pickle."""
    size = size_of(unit)
    return None if unit is None else str(unit), size and tuple(size)


def size_of(unit: str | None) -> Size | None:
    return unit.size if isinstance(unit, Unit) else None


def is_pint(value: Any) -> bool:
    return is_a(value, "pint") and hasattr(type(value), "magnitude")


def unit_name(value: Any) -> str | None:
    """The unit of a pint or astropy quantity, or None for anything else."""
    if is_pint(value):
        return format(value.units, "D")
    if is_a(value, "astropy") and getattr(value, "unit", None) is not None:
        return make_unit(str(value.unit), _measure(value.unit))
    return None


def first_quantity(given: Any) -> Any:
    """Find the quantity in an xarray object, or among the plain numbers of a list."""
    while isinstance(given, list | tuple) and given:
        given = next((item for item in given if not np.isscalar(item)), None)
    return given.data if is_a(given, *XARRAYS) else given


def is_difference_of(name: str, scale: str) -> bool:
    """Whether `name` is the unit of a difference of two temperatures or magnitudes."""
    is_magnitude = name == "mag" and scale.startswith("mag(")
    return is_magnitude or name == f"delta_{scale}" or (name, scale) == ("K", "deg_C")


def has_factor(quantity: Any, unit: str, power: int) -> bool:
    """Whether a quantity's unit is written as ``unit**power`` times some others."""
    try:
        if is_pint(quantity):
            whole, part = quantity.units, type(quantity)(1, unit).units ** power
            three = whole, part, whole / part
            powers = [dict((1 * each).to_tuple()[1]).values() for each in three]
        else:
            whole, part = quantity.unit, _parse(unit, quantity.unit) ** power
            powers = [whole.powers, part.powers, (whole / part).powers]
    except Exception:  # each package has errors of its own
        return False
    in_whole, in_part, in_rest = (sum(map(abs, each)) for each in powers)
    has_other_scale = not is_pint(quantity) and part.scale not in (1, whole.scale)
    return 0 < in_rest == in_whole - in_part and not has_other_scale


def _measure(unit: Any) -> Size | None:
    """Return the `Size` of an astropy unit, or None for a magnitude or unknown unit."""
    if hasattr(unit, "physical_unit") or type(unit).__name__ == "UnrecognizedUnit":
        return None
    parts = unit.decompose()
    powers = {base.name: float(power) for base, power in zip(parts.bases, parts.powers)}
    return Size(float(parts.scale), powers)


def convert(name: str, numbers: Any, quantity: Any, unit: str) -> Any:
    """Convert `numbers`, which are in the unit of `quantity`, to `unit`."""
    own_unit = unit_name(quantity)
    given, wanted = size_of(own_unit), size_of(unit)
    if given and wanted and given.powers == wanted.powers:
        return numbers * (given.scale / wanted.scale)
    try:
        with np.errstate(all="ignore"):  # 0 has no logarithm, in a unit such as dBm
            if is_pint(quantity):
                return type(quantity)(numbers, quantity.units).m_as(str(unit))
            return quantity.unit.to(_parse(str(unit), quantity.unit), numbers)
    except Exception as error:  # each package has errors of its own
        raise ValueError(
            f"`{name}` is in {own_unit!r}, which cannot be converted to "
            f"{unit!r} ({error}). Give it in that unit, or as plain numbers."
        ) from None


def _parse(name: str, beside: Any) -> Any:
    """Return the astropy unit called `name`, for when its `Size` is not known.

    That happens with a pickle that holds no size. Imperial units and the bases of the
    unit `beside` are recognised too.
    """
    astropy_units = sys.modules["astropy.units"]
    try:
        return astropy_units.Unit(name)
    except ValueError:
        known = [astropy_units.imperial, *getattr(beside, "bases", [])]
        with astropy_units.add_enabled_units(known):
            return astropy_units.Unit(name)


def offset_in(unit: str, quantity: Any, name: str) -> float:
    """Convert 0 in the unit of `quantity` to `unit`: 273.15 from Celsius to kelvin."""
    offset = float(convert(name, np.zeros(()), quantity, unit))
    return offset if np.isfinite(offset) else 0.0


def snap(converted: Floats, end: Any, unit_offset: float) -> Floats:
    """Set to `end` the numbers that differ from it only by a conversion's rounding."""
    rounding = 4 * np.finfo(float).eps * (abs(end) + abs(unit_offset))
    with np.errstate(invalid="ignore", over="ignore"):
        return np.where(abs(converted - end) <= rounding, end, converted)


def step_unit(time_unit: np.dtype[Any]) -> str | None:
    """Return the physical unit that equals one tick of the dtype `time_unit`."""
    base, count = np.datetime_data(time_unit)
    name = f"{count} " * (count != 1) + _TICKS.get(base, base)
    if base == "generic":
        return name
    return make_unit(name, (float(times.seconds_in(time_unit)), {"s": 1.0}))


def derivative_unit(y_unit: str | None, x_unit: str | None, nu: int) -> str | None:
    """The unit of derivative `nu`, or for negative `nu` of an antiderivative."""
    if y_unit is None or not x_unit or not nu:
        return y_unit
    name = f"({y_unit or 1})" + f" {'/' if nu > 0 else '*'} ({x_unit})" * abs(nu)
    top, bottom = size_of(y_unit), size_of(x_unit)
    if not (top and bottom):
        return name
    powers = {
        base: top.powers.get(base, 0.0) - nu * bottom.powers.get(base, 0.0)
        for base in top.powers | bottom.powers
    }
    with np.errstate(all="ignore"):
        scale = float(top.scale / np.float64(bottom.scale) ** nu)
    return make_unit(name, (scale, {base: n for base, n in powers.items() if n}))
