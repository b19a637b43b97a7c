"""Evaluation: exact at the knots, within the data's range, and fast."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PPoly

from ._arrays import BLOCK, FLOAT, TINY, Floats, blocks, extent
from ._pieces import Pieces, polynomial, rounding, snap
from ._search import BucketTable
from ._tails import STRAIGHT, Outside, along_line, tail_lines, wrap

#: Up to this many queries, the compiled loop beats any work done in NumPy.
FEW = 1000
#: With more columns than this, the search is a small part of the work.
_FEW_COLUMNS = 4
#: Sorted queries, at least this many to a piece, are evaluated by runs.
_LONG_RUN = 24


class Evaluator:
    """Evaluates derivative `nu` of `pieces` for one call of `count` queries."""

    def __init__(self, pieces: Pieces, nu: int, outside: Outside, count: int) -> None:
        self._pieces, self._nu, self._outside = pieces, nu, outside
        # A table takes time in proportion to the knots, which few queries don't repay.
        self._many = (
            count > max(FEW, pieces.x.size // 4) and pieces.c.shape[2] <= _FEW_COLUMNS
        )

    @cached_property
    def _table(self) -> BucketTable:
        return BucketTable(self._pieces.x)

    @cached_property
    def _by_piece(self) -> Floats:
        """The coefficients with each piece's together, so one read fetches them."""
        return np.ascontiguousarray(self._pieces.c.transpose(1, 0, 2))

    def __call__(self, q: Floats) -> Floats:
        """Values of shape (queries, columns) for one block of queries."""
        x = self._pieces.x
        ascending = q[0] <= q[q.size // 2] <= q[-1] and bool((q[:-1] <= q[1:]).all())
        least, most = (q[0], q[-1]) if ascending else extent(q)
        within = x[0] <= least and most <= x[-1]
        if not within and self._outside is Outside.PERIODIC:
            q, ascending = wrap(q, x[0], x[-1]), False
        v = self._sorted(q) if ascending else self._scattered(q, within)
        self._finish(q, v, least, most)
        return v

    def all_at_once(self, q: NDArray[Any]) -> Floats | None:
        """All the values in one run of `PPoly`'s loop if that is fastest, else None.

        It is for sorted queries with few to a piece. A sample decides whether they
        are sorted, since a wrong guess costs only time.
        """
        x, c, _ = self._pieces
        plain = type(q) is np.ndarray and q.dtype == FLOAT and q.flags.c_contiguous
        if not plain or q.size < BLOCK or self._outside is Outside.PERIODIC:
            return None
        q = q.ravel()
        sample = np.append(q[:16], q[16 :: q.size // 64])
        crossed = np.ptp(x.searchsorted(sample))
        if _LONG_RUN * crossed < q.size or not (sample[:-1] <= sample[1:]).all():
            return None
        v = self._loop(c, x, q)
        for part in blocks(q.size, c.shape[2], 4 * BLOCK):
            if not self._is_final(v[part]):
                self._finish(q[part], v[part], *extent(q[part]))
        return v

    def _is_final(self, v: Floats) -> bool:
        """Whether the values alone show that `_finish` would leave them as they are."""
        if self._nu or self._outside is not Outside.CUBIC or v.shape[1] != 1:
            return False
        low, high, last_value, _ = self._pieces.anchors[:, 0].tolist()
        least, most = extent(v[:, 0])
        near = 1e-12 * max(-low, high) + TINY
        clear_of_last_knot = most < last_value - near or least > last_value + near
        return low <= least and most <= high and clear_of_last_knot

    def _finish(self, q: Floats, v: Floats, least: float, most: float) -> None:
        """Apply the guarantees and the tails to `v`, the polynomials' values."""
        start, stop = self._pieces.x.item(0), self._pieces.x.item(-1)
        if self._nu == 0:
            if not (start <= least and most < stop):
                v[(q == stop).nonzero()[0]] = self._pieces.last_knot(0)
            self._hold_in_range(q, v)
        if not (start <= least and most <= stop):
            self._mend_outside(q, v)

    def _sorted(self, q: Floats) -> Floats:
        x, c, _ = self._pieces
        first, last = x[1:-1].searchsorted(q[[0, -1]], "right")
        if not self._many or _LONG_RUN * (last - first) > q.size:
            return self._loop(c, x, q)
        x, c = x[first : last + 2], c[:, first : last + 1]
        bounds = q.searchsorted(x)
        bounds[0], bounds[-1] = 0, q.size
        runs = bounds[1:] - bounds[:-1]
        t = q - x[:-1].repeat(runs)
        return self._polynomial(c.transpose(1, 0, 2).repeat(runs, axis=0), t)

    def _scattered(self, q: Floats, within: bool) -> Floats:
        x, c, _ = self._pieces
        if not self._many:
            return self._loop(c, x, q)
        piece, t = self._table.locate(q if within else np.fmin(np.fmax(q, x[0]), x[-1]))
        if not within:
            t = q - x[piece]
        return self._polynomial(self._by_piece.take(piece, axis=0), t)

    def _loop(self, c: Floats, x: Floats, q: Floats) -> Floats:
        """`PPoly`'s compiled loop, which starts each search at the last piece found."""
        return PPoly.construct_fast(c, x, True)(q, self._nu)

    def _polynomial(self, c: Floats, t: Floats) -> Floats:
        """`c` has shape (queries, order, columns)."""
        if c.shape[2] == 1:
            return polynomial(c[:, :, 0].T, t, self._nu)[:, None]
        return polynomial(np.ascontiguousarray(c.transpose(1, 2, 0)), t, self._nu).T

    def _hold_in_range(self, q: Floats, v: Floats) -> None:
        x, c, (low, high, _, _) = self._pieces
        if low.size == 1:
            least, most = extent(v[:, 0])
            if low[0] <= least and most <= high[0]:
                return
        stray = (v < low) | (v > high)
        stray &= ((x[0] <= q) & (q <= x[-1]))[:, None]
        if not stray.any():
            return
        query, column = stray.nonzero()
        value = v[query, column]
        bound = np.clip(value, low[column], high[column])
        # Most of what an edit or a free peak puts out of range is plainly no rounding.
        near = abs(value - bound) <= 1e-12 * np.maximum(-low, high)[column] + TINY
        query, column = query[near], column[near]
        piece = x[1:-1].searchsorted(q[query], "right")
        tolerance = rounding(c[:, piece, column], x[piece + 1] - x[piece])
        v[query, column] = snap(value[near], bound[near], tolerance)

    def _mend_outside(self, q: Floats, v: Floats) -> None:
        start, stop = self._pieces.x[[0, -1]]
        v[np.isnan(q)] = np.nan
        if self._outside is Outside.NAN:
            v[(q < start) | (q > stop)] = np.nan
        elif self._outside in STRAIGHT:
            lines = tail_lines(self._pieces, self._outside)
            for line, knot, beyond in zip(lines, (start, stop), (q < start, q > stop)):
                t = (q[beyond] - knot)[:, None]
                v[beyond] = along_line(line[0], line[1], t, self._nu)
