"""The choices that select one spline from the family."""

from enum import IntEnum, auto
from typing import NamedTuple


class Method(IntEnum):
    ORDER = auto()
    REGULARITY = auto()
    ADAPTIVE = auto()
    UNREPAIRED = auto()  # the C2 spline, monotonic or not


class Limiter(IntEnum):
    ARANDIGA_YANEZ = auto()
    BRODLIE = auto()
    FRITSCH_BUTLAND = auto()
    HYMAN = auto()


class End(IntEnum):
    NOT_A_KNOT = auto()
    SECANT = auto()
    SLOPE = auto()
    CURVATURE = auto()


class Scheme(NamedTuple):
    method: Method
    limiter: Limiter
    exact_region: bool
    free_extrema: bool
    periodic: bool
    #: The conditions at a curve's first and last points, in the order passed.
    ends: tuple[End, End]
