"""The paper's two splines: solve for C2 slopes, then repair those that fail."""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple, TypeAlias

import numpy as np

from ._arrays import Bools, Floats, Indices
from ._curves import Curves, SideBySide
from ._ends import Ends
from ._extrema import peak_slack
from ._limiters import Limiter, arandiga_yanez, hyman
from ._region import Box, Region, outside_box
from ._system import SlopeSystem

#: Passes of the paper's iteration before a spreading failure is headed off.
_PLAIN_PASSES = 16

Repair: TypeAlias = Callable[["Scheme", SlopeSystem, Box, Bools], Floats]


class Scheme(NamedTuple):
    """The choices that select one spline from the family."""

    repair: Repair
    limiter: Limiter
    region: Region
    free_extrema: bool
    periodic: bool

    def is_local(self) -> bool:
        """Whether, after one solve, each knot is dealt with on its own."""
        plain = self.repair is maximum_order and self.region is outside_box
        return plain and not self.free_extrema and not self.periodic


def select_slopes(
    curves: Curves, ends: Ends, scheme: Scheme, pinned: Bools | None
) -> tuple[Floats, Bools]:
    """The slope at every knot, and which of them are the limiter's."""
    repaired = np.zeros(curves.size, bool) if pinned is None else pinned.copy()
    if curves.periodic:  # the first and last knots are one
        seam = repaired[curves.first] | repaired[curves.last]
        repaired[curves.first] = repaired[curves.last] = seam
    box = Box(curves, peak_slack(curves, repaired) if scheme.free_extrema else None)
    system = SlopeSystem(
        curves.whole if isinstance(curves, SideBySide) else curves, ends
    )
    return scheme.repair(scheme, system, box, repaired), repaired


def maximum_order(
    scheme: Scheme, system: SlopeSystem, box: Box, repaired: Bools
) -> Floats:
    """The paper's O: replace the failing slopes and keep the rest."""
    d = system.solve(keep=False, shared=box.curves.shared)
    _pin(scheme, box, d, repaired)
    failing = scheme.region(box, d, None)
    while failing.size:
        repaired[failing] = True
        scheme.limiter(box, d, failing, repaired)
        if scheme.region is outside_box:  # it tests each slope on its own
            break
        failing = scheme.region(box, d, box.curves.around(failing, 1))
        failing = failing[~repaired[failing]]
    return d


def maximum_regularity(
    scheme: Scheme, system: SlopeSystem, box: Box, repaired: Bools
) -> Floats:
    """The paper's R: fix the failing slopes, solve for the rest, and repeat.

    On some data each pass fails only the next few knots, which takes quadratic
    time. So, unlike the paper, late passes also fix the knots around those that
    fail, within a radius that doubles.
    """
    d = np.empty(box.curves.size)
    if (pinned := _pin(scheme, box, d, repaired)).size:
        system.fix(pinned, d)
    d = system.solve(keep=True, shared=box.curves.shared)
    suspects = None
    for late in count(1 - _PLAIN_PASSES):
        failing = scheme.region(box, d, suspects)
        if not failing.size or not (failing := failing[~repaired[failing]]).size:
            break
        if late > 0:
            failing = box.curves.around(failing, 2**late)
            failing = failing[~repaired[failing]]
        repaired[failing] = True
        scheme.limiter(box, d, failing, repaired)
        system.fix(failing, d)
        d, suspects = system.update(d, failing, repaired)
    return d


def _pin(scheme: Scheme, box: Box, d: Floats, pinned: Bools) -> Indices:
    """Give the pinned knots the limiter's slope, and list them."""
    knots = pinned.nonzero()[0]
    if knots.size:
        # Hyman's rule would leave a slope that passes as it is.
        limiter = arandiga_yanez if scheme.limiter is hyman else scheme.limiter
        limiter(box, d, knots, pinned)
    return knots
