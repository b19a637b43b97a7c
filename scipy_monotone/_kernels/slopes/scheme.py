"""The choices that select one spline from the family."""

from enum import IntEnum, auto
from typing import NamedTuple


class Method(IntEnum):
    ORDER = auto()
    REGULARITY = auto()
    ADAPTIVE = auto()
    UNREPAIRED = auto()  # the ordinary cubic spline, monotonic or not
    C2 = auto()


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
    #: The conditions at a curve's first and last points, in the order passed. For the
    #: C2 spline these concern the slope, and a second pair may follow that concerns the
    #: second derivative. It reads not-a-knot as no condition.
    ends: tuple[End, ...]
    preserves_convexity: bool
    #: Whether end derivatives that are far too large may be limited before the solve.
    limits_ends: bool
