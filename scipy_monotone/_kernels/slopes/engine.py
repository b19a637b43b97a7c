"""The one slope engine: solve for the spline's slopes, repair them, and repeat.

It serves one curve, the columns of a table and the rows of a batch. The curves of a
group share each call of ``solve_banded`` and nothing else, so a curve has the same
bits in any group.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._types import Bools, Floats, Indices
from . import equations, extrema, limiters, order, regularity
from .adaptive import Adaptive
from .curves import Curves
from .ends import Ends
from .scheme import Method, Scheme
from .tridiagonal import Tridiagonal

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

_ORDER, _REGULARITY, _ADAPTIVE = Method.ORDER, Method.REGULARITY, Method.ADAPTIVE


def select_slopes(
    x: Floats,
    y: Floats,
    m: Floats,
    counts: Indices,
    flipped: Bools,
    end_values: Floats | None,
    scheme: Scheme,
    d: Floats,
    repaired: Bools,
) -> tuple[bool, bool]:
    """Fill in the slopes `d` and the marks `repaired`; see `Curves` and `Ends`.

    Returns whether a derivative given for a left end, and for a right end, was
    overridden. Raises OverflowError if float64 cannot hold a slope.
    """
    curves = Curves(x, y, m, counts, d, repaired, scheme)
    engine = _Engine(curves, Ends(curves, scheme, end_values, flipped), scheme.method)
    with cython.nogil:
        engine.start(curves)
    while engine.system.submitted:
        engine.system.solve()
        if curves.periodic and engine.response.submitted:
            engine.response.solve()
        with cython.nogil:
            finite = engine.advance(curves)
        if not finite:
            raise OverflowError
    return engine.left_overridden, engine.right_overridden


class _Engine:
    def __init__(self, curves: Curves, ends: Ends, method: int) -> None:
        self.ends, self.method, self.passes = ends, method, 0
        self.left_overridden = self.right_overridden = False
        self.system = Tridiagonal(curves.size, curves.count)
        if curves.periodic:
            self.response = Tridiagonal(curves.size, curves.count)
        if method == _ADAPTIVE:
            self.adaptive = Adaptive(curves)

    def start(self, curves: Curves) -> None:
        """Submit each curve's first system."""
        for curve in range(curves.count):
            if not curves.counts[curve]:
                continue
            curves.select(curve)
            first, last = curves.first, curves.last
            if curves.periodic and (curves.repaired[first] or curves.repaired[last]):
                curves.repaired[first] = curves.repaired[last] = True
            if curves.free_extrema:
                extrema.widen_box(curves)
            if self.method == _ADAPTIVE:
                self.adaptive.weigh(curves, self.ends)
            elif self.method == _REGULARITY:
                limiters.replace_pinned(curves)
            curves.list_pending(first, last, self.method != _REGULARITY)
            self._submit(curves)

    def advance(self, curves: Curves) -> bool:
        """Repair the solved slopes, and submit what must be solved again."""
        self.passes += 1
        for curve in range(curves.count):  # before the next systems overwrite them
            if curves.pending_counts[curve]:
                curves.select(curve)
                if not self._collect(curves):
                    return False
        for curve in range(curves.count):
            if curves.pending_counts[curve]:
                curves.select(curve)
                if self.method == _ORDER:
                    order.repair(curves)
                elif self.method == _REGULARITY:
                    regularity.repair(curves, self.passes)
                elif self.method == _ADAPTIVE:
                    self.adaptive.clip(curves)
                else:
                    curves.pending_counts[curve] = 0
                self._submit(curves)
        return True

    def _submit(self, curves: Curves) -> None:
        """Submit the selected curve's pending knots or, if it has none, finish it."""
        stop = curves.first + curves.pending_counts[curves.curve]
        if stop == curves.first:
            self.left_overridden |= self.ends.is_overridden(curves, 0)
            self.right_overridden |= self.ends.is_overridden(curves, 1)
            return
        equations.write(curves, self.ends, self.system)
        if self.method == _ADAPTIVE:
            self.adaptive.blend(curves, self.system)
        if equations.has_open_seam(curves):
            equations.write_response(curves, self.system, self.response)
            self.response.submit(curves.first, stop)
        self.system.submit(curves.first, stop)

    def _collect(self, curves: Curves) -> bool:
        first, weight, local_slope = curves.first, 0.0, 0.0
        stop = first + curves.pending_counts[curves.curve]
        if self.method == _ADAPTIVE:
            weight, local_slope = self.adaptive.weights[first], curves.d[first]
        self.system.collect(first, stop)
        finite = equations.read(curves, self.system)
        if equations.has_open_seam(curves):
            self.response.collect(first, stop)
            equations.close_cycle(curves, self.response, weight, local_slope)
        return finite
