"""Fits and evaluates a stack of rows, each with its own knots and queries."""

import numpy as np

from ._arrays import Bools, Each, Floats, Indices, extent, steps
from ._checks import open_ends
from ._coefficients import hermite_coefficients
from ._curves import Curves
from ._ends import Ends, overridden_ends
from ._pieces import polynomial, rounding, snap
from ._repair import Scheme, select_slopes
from ._scale import ordinary_scale, worst_lost_piece
from ._search import bisect
from ._tails import STRAIGHT, Outside, along_line, wrap


class BadRowError(Exception):
    """Row `row` cannot be fitted. A spline of that row alone says why."""

    def __init__(self, row: Each) -> None:
        self.row = int(row)


class Rows:
    """Splines through the rows of `x` and `y`, which have shape (rows, knots).

    Only the points that are `kept` (None for all) are used, and each row has two or
    more of them. They are held end to end, each row ascending.
    """

    def __init__(
        self,
        x: Floats,
        y: Floats,
        kept: Bools | None,
        pinned: Bools | None,
        ends: Ends,
        scheme: Scheme,
    ) -> None:
        counts = np.full(len(x), x.shape[1]) if kept is None else kept.sum(axis=1)
        self._last = last = counts.cumsum() - 1
        self._first = first = last + 1 - counts
        self._pieces = x.shape[1] - 1 if kept is None else counts[:, None] - 1
        order: Each = slice(None) if kept is None else kept.ravel().nonzero()[0]
        x = x.ravel()[order]
        flipped = x[first] > x[last]
        if flipped.any():
            index = np.arange(x.size)
            mirror = (first + last).repeat(counts) - index
            index = np.where(flipped.repeat(counts), mirror, index)
            x, order = x[index], index if kept is None else order[index]
        if pinned is not None:
            pinned = np.broadcast_to(pinned, y.shape).ravel()[order]
        y = y.ravel()[order]

        h = steps(x)
        curves = Curves(h, y, first, last, scheme.periodic, flipped)
        widths = extent(curves.h_right)
        if not widths[0] > 0:
            raise BadRowError(self._row_of((~(curves.h_right > 0)).argmax()))
        self._low = np.minimum.reduceat(y, first)[:, None]
        self._high = np.maximum.reduceat(y, first)[:, None]
        size = np.maximum(-self._low, self._high)[:, 0]
        if scheme.periodic and (apart := open_ends(y[first], y[last], size)).any():
            raise BadRowError(apart.argmax())

        d, _ = select_slopes(curves, ends, scheme, pinned)
        h = h[1:-1]
        self._x, self._y, self._d, self._c = x, y, d, hermite_coefficients(h, y, d)
        self.overridden = overridden_ends(curves, ends, d)
        if not ordinary_scale(*widths, size):
            real = np.ones(x.size - 1, bool)
            real[last[:-1]] = False  # from one row to the next
            lost = worst_lost_piece(h, y, d, self._c, size.repeat(counts)[:-1], real)
            if lost is not None:
                raise BadRowError(self._row_of(lost.knot))

    def _row_of(self, knot: Each) -> int:
        return int(self._last.searchsorted(knot))

    def __call__(self, q: Floats, nu: int, outside: Outside) -> Floats:
        """Derivative `nu` of each row at its own queries: shape (rows, queries)."""
        x, first, last = self._x, self._first[:, None], self._last[:, None]
        start, stop = x[first], x[last]
        if outside is Outside.PERIODIC:
            q = wrap(q, start, stop)
        piece = bisect(x, q, first, self._pieces)
        v = polynomial([power[piece] for power in self._c], q - x[piece], nu)

        before, after = q < start, q > stop
        if nu == 0:
            np.copyto(v, self._y[last], where=q == stop)
            self._hold_in_range(v, piece, ~(before | after))
        elif nu > 2:  # constant on each piece, so NaN has not carried through
            v[np.isnan(q)] = np.nan
        if outside is Outside.NAN:
            v[before | after] = np.nan
        elif outside in STRAIGHT:
            for knot, beyond in ((first, before), (last, after)):
                slope = self._d[knot] if outside is Outside.LINEAR else 0.0
                tail = along_line(slope, self._y[knot], q - x[knot], nu)
                np.copyto(v, tail, where=beyond)
        return v

    def _hold_in_range(self, v: Floats, piece: Indices, within: Bools) -> None:
        stray = ((v < self._low) | (v > self._high)) & within
        if stray.any():
            at, bound = piece[stray], np.clip(v, self._low, self._high)[stray]
            tolerance = rounding(self._c[:, at], self._x[at + 1] - self._x[at])
            v[stray] = snap(v[stray], bound, tolerance)
