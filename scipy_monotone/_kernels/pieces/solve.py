"""The inverse of a curve, and all the roots of ``curve(x) == level``.

Both split each piece at its turning points, and then solve on the monotonic parts.
Whether a part has a root is decided by comparing the level with the values at knots and
turning points, so rounding can neither duplicate nor lose a root.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._types import Floats
from .. import constants
from .pieces import Pieces
from .search import Search

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: A jump at a knot that is smaller than this fraction of the range does not count
#: against monotonicity. Subtracting a large offset from the coefficients leaves such
#: jumps as rounding error.
_SLIGHT_JUMP = 1e-9
#: A root within this many spans of the knots is reported even if rounding caused it.
_NEAR = 100.0
#: From this iteration on, every second iteration is a bisection.
_PATIENCE = 8
#: Enough bisections to find a root of any magnitude to its last bit.
_BISECTIONS = 80


class NotMonotoneError(Exception):
    """Raised when `column` changes direction at `position`.

    That position is inside `piece`, or at its start.
    """

    def __init__(self, column: tuple[Any, ...], piece: int, position: float) -> None:
        self.column, self.piece, self.position = column, piece, position

    def explained(self, place: object) -> ValueError:
        """Return the error to show the user, with the position written as `place`."""
        column = ", ".join(map(str, self.column))
        return ValueError(
            "`inverse` needs monotone data, but "
            + (f"column {column}" if column else "the curve")
            + f" is not monotone: it turns at x = {place} "
            f"(piece {self.piece}). Use `solve` to find every solution."
        )


def invert(pieces: Pieces, values: Floats, rises: bool = False) -> Floats:
    """Return the x at which each column takes each of the `values`.

    `values` has one row for all columns, or one row for each. In the result, the axes
    of the columns come last. Columns may have their own knots, if they use them all.
    With `rises`, each is taken to be continuous and to rise, and that is not checked.
    """
    rows, count = values.shape[0], values.shape[1]
    if rows not in (1, pieces.columns):
        raise ValueError("The values do not fit the columns.")
    result = np.empty((count, pieces.columns))
    out = result
    inverter = _Inverter(pieces, count)
    for column in range(pieces.columns):
        with cython.nogil:
            monotone = inverter.inspect(pieces, column, rises)
            if monotone:
                inverter.invert(pieces, values[min(column, rows - 1)], out)
        if not monotone:
            index = np.unravel_index(column, pieces.shape)
            raise NotMonotoneError(index, inverter.piece, inverter.position)
    return result.reshape((count, *pieces.shape))


class _Inverter:
    """Inverts one column at a time. A falling column is negated."""

    def __init__(self, pieces: Pieces, count: int) -> None:
        self.search = Search(pieces.count, count)
        self.solver = Crossings(
            pieces.degree, min(count + 1, constants.BLOCK_OF_QUERIES)
        )
        self.turns = Turns(self.solver)
        if not cython.compiled:  # compiled, they are arrays within the object
            # For each equation in the solver, the index of its value and its piece.
            self.waiting_at = [0] * constants.BLOCK_OF_QUERIES
            self.waiting_in = [0] * constants.BLOCK_OF_QUERIES
        # `levels` is the value at each knot, and `leftmost` is the first knot with that
        # same value. `stops` is the value of each piece at its right end.
        self.rows = np.empty((2, pieces.count + 1))
        self.levels, self.stops = self.rows[0], self.rows[1]
        self.leftmost = np.empty(pieces.count + 1, np.intp)

    def inspect(self, pieces: Pieces, column: int, rises: bool) -> bool:
        """Prepare to invert a column, and return whether it is monotonic.

        If it is not, `piece` and `position` say where it changes direction.
        """
        self.column, self.first_knot, self.sign = column, pieces.first_of(column), 0.0
        self.first, self.last = pieces.first_piece(column), pieces.last_piece(column)
        self._find_levels(pieces)
        slight = _SLIGHT_JUMP * abs(self.levels[pieces.count] - self.levels[0])
        # An antiderivative's last value is a sum, with the rounding errors of all
        # pieces.
        is_summed = math.isnan(pieces.following_value(pieces.count - 1, column))
        self.end_rounding = 0.0
        for piece in range(pieces.count):
            if rises:
                self.stops[piece] = self.levels[piece + 1]
                continue
            holds_values = self._holds_values(pieces, piece)
            stop = (
                pieces.end_value(piece, column) if holds_values else self.levels[piece]
            )
            tolerance = pieces.rounding(piece, column, 0)
            self.end_rounding += tolerance if is_summed else 0.0
            jump = abs(stop - self.levels[piece + 1])
            if jump <= slight:
                stop, tolerance = self.levels[piece + 1], tolerance + 2 * jump
            self.piece, self.stops[piece] = piece, stop
            self.turns.load(pieces, piece, column)
            self.turns.terms[0, 0] = self.levels[piece]
            count = self.turns.split(stop, tolerance)
            self.turns.values[count] = self.levels[piece + 1]
            for index in range(count):
                step = self.turns.values[index + 1] - self.turns.values[index]
                if self.sign == 0 and step != 0:
                    self.sign = 1.0 if step > 0 else -1.0
                if self.sign * step < 0:
                    along = self.turns.u[index] * pieces.width(piece, self.column)
                    self.position = pieces.x[self.first_knot + piece] + along
                    return False

        self.sign = -1.0 if self.sign < 0 else 1.0
        for knot in range(pieces.count + 1):
            self.levels[knot] *= self.sign
            flat = knot > 0 and self.levels[knot] == self.levels[knot - 1]
            self.leftmost[knot] = self.leftmost[knot - 1] if flat else knot
        self.search.use(self.levels, pieces.count)
        return True

    def _holds_values(self, pieces: Pieces, piece: int) -> bool:
        """Return whether a piece's values count as values of the curve.

        They do not for a stored tail, or for a piece of zero width inside a jump.
        """
        is_end = piece in (self.first, self.last)
        return is_end or pieces.width(piece, self.column) > 0

    def _find_levels(self, pieces: Pieces) -> None:
        """Fill `levels` with the value at each knot.

        A piece for which `_holds_values` is false takes the preceding end value.
        """
        column, previous = self.column, self.first
        for knot in range(pieces.count + 1):
            if knot < pieces.count and self._holds_values(pieces, knot):
                self.levels[knot], previous = (
                    pieces.c[pieces.degree, knot, column],
                    knot,
                )
            elif knot < self.first:
                self.levels[knot] = pieces.c[pieces.degree, self.first, column]
            else:
                self.levels[knot] = pieces.end_value(previous, column)

    def invert(self, pieces: Pieces, values: Floats, out: Floats) -> None:
        column, low, high = self.column, self.levels[0], self.levels[pieces.count]
        for at in range(len(values)):
            value = self.sign * values[at]
            if 0 < value - high <= self.end_rounding:
                value = high
            if not low <= value <= high:
                out[at, column] = self._on_tail(pieces, value)
                continue
            knot = self.search.find(value) if value < high else pieces.count
            if value == self.levels[knot] or knot == pieces.count:
                out[at, column] = pieces.x[self.first_knot + self.leftmost[knot]]
            elif value >= self.sign * self.stops[knot]:  # within a jump
                out[at, column] = pieces.x[self.first_knot + knot + 1]
            else:
                self._add(pieces, at, knot, value)
                if self.solver.count == constants.BLOCK_OF_QUERIES:
                    self._solve(pieces, out)
        self._solve(pieces, out)

    def _add(self, pieces: Pieces, at: int, piece: int, value: float) -> None:
        slot, knot = self.solver.count, self.first_knot + piece
        h = pieces.x[knot + 1] - pieces.x[knot]
        self.waiting_at[slot], self.waiting_in[slot] = at, piece
        scale, below = self.sign, self.levels[piece] - value
        self.solver.terms[slot, 0] = below
        for power in range(1, pieces.degree + 1):
            scale *= h
            term = pieces.c[pieces.degree - power, piece, self.column]
            self.solver.terms[slot, power] = term * scale
        self.solver.add(0.0, 1.0, below, self.sign * self.stops[piece] - value)

    def _solve(self, pieces: Pieces, out: Floats) -> None:
        count = self.solver.count
        self.solver.solve()
        for slot in range(count):
            at, knot = self.waiting_at[slot], self.first_knot + self.waiting_in[slot]
            left, right = pieces.x[knot], pieces.x[knot + 1]
            out[at, self.column] = min(
                left + self.solver.u[slot] * (right - left), right
            )

    def _on_tail(self, pieces: Pieces, value: float) -> float:
        """Return the x at which linear extrapolation reaches `value`, or else NaN."""
        side = 1 if value > self.levels[0] else 0
        knot = pieces.count if side else 0
        slope = self.sign * pieces.tail_term(side, self.column, 1)
        if not (pieces.is_straight(side) and slope > 0):
            return constants.NAN
        return pieces.x[self.first_knot + knot] + (value - self.levels[knot]) / slope


def find_roots(pieces: Pieces, levels: Floats, jumps: bool) -> list[Floats]:
    """Return, for each column, the ascending x at which it equals its level.

    A flat stretch at the level is given as its first knot followed by NaN.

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
        first, last = pieces.first_piece(column), pieces.last_piece(column)
        self.arriving = constants.NAN
        if pieces.has_tail(0):
            self._tail(pieces, 0)
        if pieces.width(first, column) == 0:  # the curve starts with a jump
            self._pass_jump(pieces, first)
        for piece in range(pieces.count):
            if pieces.x[piece + 1] > pieces.x[piece]:
                self._piece(pieces, piece)
        if pieces.width(last, column) == 0:
            self._pass_jump(pieces, last)
        if pieces.has_tail(1):
            self._tail(pieces, 1)
        else:
            self._knot(pieces.x[pieces.count], self.arriving, False)

    def _pass_jump(self, pieces: Pieces, piece: int) -> None:
        """Check for a root at a jump to the value of an end piece of zero width."""
        value = pieces.c[pieces.degree, piece, self.column]
        if value != self.arriving:
            self._knot(pieces.x[piece], value, False)
            self.arriving = value

    def _piece(self, pieces: Pieces, piece: int) -> None:
        left, right = pieces.x[piece], pieces.x[piece + 1]
        reach = self.turns.load(pieces, piece, self.column)
        start = self.turns.terms[0, 0]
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
        """Find the roots of a tail, as one piece that reaches beyond all of them."""
        piece = pieces.count - 1 if side else 0
        knot = pieces.x[pieces.count if side else 0]
        tolerance = pieces.rounding(piece, self.column, 0)
        for power in range(pieces.degree + 1):
            self.turns.terms[0, power] = pieces.tail_term(side, self.column, power)
        # The tail's terms have the rounding errors of the nearest piece with a width.
        while pieces.width(piece, self.column) == 0 and (
            piece > 0 if side else piece + 1 < pieces.count
        ):
            piece += -1 if side else 1
        h, noise = (
            pieces.width(piece, self.column),
            pieces.rounding(piece, self.column, 0),
        )
        reach = self._reach(pieces, h, noise)
        width = reach if side else -reach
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
        """Return how far from its knot to search the tail that is loaded in `turns`.

        `h` is the width of the end piece, and `tolerance` is its rounding error.
        """
        # Higher terms that are only rounding error give a straight line false, distant
        # roots. Ignore those terms, except within `near` of the knot.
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
        """Return the root between points ``index - 1`` and `index` of `turns`, or -1.

        A root at the point `index` is included if that is a turning point.
        """
        start, stop = self.turns.values[index - 1], self.turns.values[index]
        # A turning point within rounding of the level counts as one root.
        if index < count - 1 and abs(stop - self.level) <= tolerance:
            return self.turns.u[index]
        if index > 1 and abs(start - self.level) <= tolerance:
            return -1.0
        if not (start < self.level < stop or stop < self.level < start):
            return -1.0
        low, high = self.turns.u[index - 1], self.turns.u[index]
        return self.turns.crossing(0, self.level, low, high, start, stop)

    def _knot(self, position: float, leaving: float, plateau: bool) -> None:
        """Report any root at a knot, between the values `arriving` and `leaving`."""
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


class Turns:
    """Finds the turning points of a polynomial in ``u``, for ``u`` from 0 to 1.

    ``terms[nu]`` holds the coefficients of derivative `nu`, lowest power first. After
    `split`, the first entries of `u` and `values` give the ends and the turning points,
    in order.
    """

    def __init__(self, solver: Crossings) -> None:
        """`solver` must have the pieces' degree, and be empty whenever this is used."""
        self.solver = solver
        self.degree = degree = self.solver.degree
        # A row holds both ends, the turning points, and one value that `inverse`
        # appends.
        self.terms = np.zeros((degree + 3, degree + 3))
        self.u, self.values = self.terms[degree + 1], self.terms[degree + 2]

    def load(self, pieces: Pieces, piece: int, column: int) -> float:
        """Load a piece, and return a bound on how far it moves from its first value."""
        for power in range(self.degree + 1):
            self.terms[0, power] = pieces.c[self.degree - power, piece, column]
        return self.stretch(pieces.width(piece, column))

    def stretch(self, width: float) -> float:
        """Rescale the variable to a fraction of `width`. Return the same as `load`."""
        reach = 0.0
        for power in range(1, self.degree + 1):
            for _ in range(power):  # `width**power` alone might overflow
                self.terms[0, power] *= width
            reach += abs(self.terms[0, power])
        return reach

    def value(self, nu: int, u: float) -> float:
        total = 0.0
        for power in range(self.degree - nu, -1, -1):
            total = total * u + self.terms[nu, power]
        return total

    def split(self, stop: float, tolerance: float) -> int:
        """Store the ends and turning points in `u` and `values`, and count them.

        `stop` is the value at ``u = 1``. A turning point that changes the value by no
        more than `tolerance` is left out.
        """
        for nu in range(1, self.degree + 1):
            for power in range(self.degree + 1 - nu):
                self.terms[nu, power] = (power + 1) * self.terms[nu - 1, power + 1]
        # Between two roots of a derivative, the next lower derivative has at most one.
        self.u[0], self.u[1], count = 0.0, 1.0, 2
        for nu in range(self.degree - 1, 0, -1):
            count = self._keep_roots(nu, count)

        self.values[0], self.values[count - 1] = self.terms[0, 0], stop
        for index in range(1, count - 1):
            self.values[index] = self.value(0, self.u[index])
        kept = 1
        for index in range(1, count):
            value = self.values[index]
            if index == count - 1 or (
                abs(value - self.values[kept - 1]) > tolerance
                and abs(value - self.values[index + 1]) > tolerance
            ):
                self.u[kept], self.values[kept] = self.u[index], value
                kept += 1
        return kept

    def _keep_roots(self, nu: int, count: int) -> int:
        """Replace the inner points by the places where derivative `nu` changes sign."""
        low, before, kept = 0.0, self.value(nu, 0.0), 1
        for index in range(1, count):
            high = self.u[index]
            after = self.value(nu, high)
            if before < 0 < after or after < 0 < before:
                self.u[kept] = self.crossing(nu, 0.0, low, high, before, after)
                kept += 1
            low, before = high, after
        self.u[kept] = 1.0
        return kept + 1

    def crossing(
        self, nu: int, level: float, low: float, high: float, start: float, stop: float
    ) -> float:
        """Return the u from `low` to `high` at which derivative `nu` equals `level`.

        `start` and `stop` are the derivative's values at `low` and `high`.
        """
        sign = 1.0 if stop > start else -1.0
        for power in range(1, self.degree + 1):
            self.solver.terms[0, power] = sign * self.terms[nu, power]
        self.solver.terms[0, 0] = sign * (self.terms[nu, 0] - level)
        self.solver.add(low, high, sign * (start - level), sign * (stop - level))
        self.solver.solve()
        return self.solver.u[0]


class Crossings:
    """Up to `capacity` equations ``p(u) = 0``, each with one root between two bounds.

    `capacity` is at most `BLOCK_OF_QUERIES`.

    To add an equation, fill in ``terms[count]``, lowest power first, and call `add`.
    After `solve`, the roots are in `u`. All the equations are iterated together,
    because the processor can overlap steps that do not depend on each other.
    """

    def __init__(self, degree: int, capacity: int) -> None:
        self.degree, self.count = degree, 0
        # `u`, `low` and `high` are columns of this array, since allocation is slow.
        self.terms = np.empty((capacity, degree + 4))
        self.u = self.terms[:, self.degree + 1]
        self.low = self.terms[:, self.degree + 2]
        self.high = self.terms[:, self.degree + 3]
        if not cython.compiled:  # compiled, it is an array within the object
            self.unsolved = [0] * constants.BLOCK_OF_QUERIES

    def add(self, low: float, high: float, below: float, above: float) -> None:
        """Add an equation whose polynomial rises from `below` to `above`."""
        slot, size = self.count, constants.SUBNORMAL
        for power in range(self.degree + 1):
            size = max(size, abs(self.terms[slot, power]))
        if not 1e-100 < size < 1e100:  # `_improve` squares the terms
            for power in range(self.degree + 1):
                self.terms[slot, power] /= size
        share = below / (below - above) if below < 0 < above else 0.5
        self.u[slot] = low + (high - low) * share
        self.low[slot], self.high[slot], self.unsolved[slot] = low, high, slot
        self.count += 1

    def solve(self) -> None:
        """Find each root to within the rounding error of its terms, at any scale."""
        left, self.count = self.count, 0
        for step in range(_PATIENCE + 2 * _BISECTIONS):
            bisect, count, left = step >= _PATIENCE and step % 2 == 1, left, 0
            for index in range(count):
                slot = self.unsolved[index]
                self.unsolved[left] = slot
                left += self._improve(slot, bisect)
            if not left:
                return

    def _improve(self, slot: int, bisect: bool) -> bool:
        """Do one iteration on an equation, and return whether another is needed."""
        u, miss = self.u[slot], self.terms[slot, self.degree]
        size, slope, bend = abs(miss), 0.0, 0.0
        for power in range(self.degree - 1, -1, -1):
            term = self.terms[slot, power]
            bend, slope = bend * u + slope, slope * u + miss
            miss, size = miss * u + term, size * u + abs(term)
        if not abs(miss) > 0.5 * constants.EPS * size:
            return False
        low = max(self.low[slot], u * (miss < 0))
        high = min(self.high[slot], u + (miss < 0))
        self.low[slot], self.high[slot] = low, high

        # Step to the root of the osculating parabola. Unlike Newton's step, this works
        # where the slope is zero.
        u -= 2 * miss / (slope + math.sqrt(max(slope * slope - 4 * bend * miss, 0.0)))
        if u == self.u[slot] and not bisect:
            return False
        if bisect or not low < u < high:
            # Bisecting at the geometric mean quickly finds a root of any magnitude.
            u = (low + high) / 2
            if bisect and high > 4 * low:
                u = math.sqrt(max(low, constants.SUBNORMAL)) * math.sqrt(high)
            if not low < u < high:
                return False
        self.u[slot] = u
        return True
