"""All solutions of ``s(x) = level``, each once.

Whether there is a root is decided by comparing the level with the values at knots and
turning points, so rounding can neither double nor lose one.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from .. import constants
from .crossings import Crossings
from .pieces import Pieces
from .turns import Turns

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: Within this many spans of the knots, even a root that rounding made is reported.
_NEAR = 100.0


def find_roots(pieces: Pieces, levels: Floats, jumps: bool) -> list[Floats]:
    """Where each column is at its level, ascending. A plateau is its start and NaN.

    If `jumps`, a step across the level counts as a root.
    """
    if len(levels) != pieces.columns:
        raise ValueError("The levels do not fit the columns.")
    found = np.empty((pieces.degree + 3) * (pieces.count + 3))
    finder, roots = _Finder(pieces, jumps, found), []
    for column in range(pieces.columns):
        with cython.nogil:
            finder.walk(pieces, column, levels[column])
        roots.append(found[: finder.count].copy())
    return roots


class _Finder:
    """Walks along a column from left to right, and appends its roots to `found`."""

    def __init__(self, pieces: Pieces, jumps: bool, found: Floats) -> None:
        self.jumps, self.found = jumps, found
        self.turns = Turns(Crossings(pieces.degree, 1))

    def walk(self, pieces: Pieces, column: int, level: float) -> None:
        self.column, self.level, self.count, self.on_plateau = column, level, 0, False
        if not math.isfinite(self.level):
            return
        self.arriving = constants.NAN
        if pieces.has_tails:
            self._tail(pieces, 0)
        for piece in range(pieces.count):
            if pieces.x[piece + 1] > pieces.x[piece]:
                self._piece(pieces, piece)
        if pieces.has_tails:
            self._tail(pieces, 1)
        else:
            self._knot(pieces.x[pieces.count], self.arriving, False)

    def _piece(self, pieces: Pieces, piece: int) -> None:
        left, right = pieces.x[piece], pieces.x[piece + 1]
        reach, start = (
            self.turns.load(pieces, piece, self.column),
            self.turns.terms[0, 0],
        )
        if abs(start - self.level) > 2 * reach + 1e-12 * abs(start) + 1e-300:
            self._knot(left, start, False)  # the piece stays well clear of the level
            self.arriving = start
            return
        stop = pieces.end_value(piece, self.column)
        tolerance = pieces.rounding(piece, self.column, 0)
        count = self.turns.split(stop, tolerance)
        self._knot(left, start, count == 2 and start == self.level == stop)
        for index in range(1, count):
            u = self._root_in_part(index, count, tolerance)
            if u >= 0:
                self._report(min(left + u * (right - left), right))
        self.arriving = stop

    def _tail(self, pieces: Pieces, side: int) -> None:
        """Search a tail as one piece, from its knot outward to beyond all its roots."""
        piece = pieces.count - 1 if side else 0
        knot = pieces.x[pieces.count if side else 0]
        tolerance = pieces.rounding(piece, self.column, 0)
        for power in range(pieces.degree + 1):
            self.turns.terms[0, power] = pieces.tail_term(side, self.column, power)
        width = self._reach(pieces, pieces.width(piece, self.column), tolerance) * (
            1 if side else -1
        )
        start, flat = self.turns.terms[0, 0], self.turns.stretch(width) == 0
        count = self.turns.split(self.turns.value(0, 1.0), tolerance)
        if side:
            self._knot(knot, start, flat and start == self.level)
        for step in range(1, count):
            u = self._root_in_part(step if side else count - step, count, tolerance)
            if u >= 0:
                self._report(knot + u * width)
        if not side:
            self._knot(knot, start, flat and start == self.level)
            self.arriving = start

    def _reach(self, pieces: Pieces, h: float, tolerance: float) -> float:
        """How far along the tail in `turns` to look. Its end piece is `h` wide."""
        # Terms that are rounding noise give a straight line roots, but only far off.
        degree = pieces.degree
        while degree > 1 and h > 0:
            if abs(self.turns.terms[0, degree]) * h**degree > 8 * tolerance:
                break
            degree -= 1
        near = _NEAR * (pieces.x[pieces.count] - pieces.x[0])
        return min(
            self._beyond_roots(pieces.degree), max(self._beyond_roots(degree), near)
        )

    def _beyond_roots(self, degree: int) -> float:
        """Twice Fujiwara's bound on the roots of the terms up to `degree`."""
        while degree > 0 and self.turns.terms[0, degree] == 0:
            degree -= 1
        bound, lead = 0.0, abs(self.turns.terms[0, degree])
        for power in range(degree):
            size = abs(self.turns.terms[0, power] - (0.0 if power else self.level))
            exponent = 1.0 / (degree - power)
            bound = max(bound, 4 * size**exponent / lead**exponent)
        return bound if bound > 0 else 1.0

    def _root_in_part(self, index: int, count: int, tolerance: float) -> float:
        """The root after point ``index - 1`` of `turns`, up to point `index`; or -1."""
        start, stop = self.turns.values[index - 1], self.turns.values[index]
        # A turn that reaches the level to within rounding touches it, once.
        if index < count - 1 and abs(stop - self.level) <= tolerance:
            return self.turns.u[index]
        if index > 1 and abs(start - self.level) <= tolerance:
            return -1.0
        if not (start < self.level < stop or stop < self.level < start):
            return -1.0
        low, high = self.turns.u[index - 1], self.turns.u[index]
        return self.turns.crossing(0, self.level, low, high, start, stop)

    def _knot(self, position: float, leaving: float, plateau: bool) -> None:
        """Pass a knot, at which the curve goes from `arriving` to `leaving`."""
        arriving, level = self.arriving, self.level
        crosses = arriving < level < leaving or leaving < level < arriving
        if not self.on_plateau and (
            arriving == level or leaving == level or (self.jumps and crosses)
        ):
            self._report(position)
            if plateau:
                self._report(constants.NAN)
        self.on_plateau = plateau

    def _report(self, root: float) -> None:
        repeats = self.count > 0 and self.found[self.count - 1] == root
        if not repeats and self.count < len(self.found):
            self.found[self.count] = root
            self.count += 1
