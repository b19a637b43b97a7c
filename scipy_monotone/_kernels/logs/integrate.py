"""Integrals in the user's units, by Gauss's rule on the working axis.

On that axis the integrand is the exponential of a cubic, or a cubic times an
exponential. The range is divided into panels on which the exponent changes little, so
the relative error is known in advance to be about 1e-12 or less.
"""

from __future__ import annotations

import math

import numpy as np

from ..._types import Floats
from .. import constants
from ..pieces.integrate import Integrator
from ..pieces.pieces import Pieces
from . import maps
from .maps import LogMap

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
#: The most that the exponent may differ from its value at the middle of a panel.
_GENTLE = 0.5
#: Beyond this exponent, on either side, the exponential is infinite or 0.
_OUT_OF_RANGE = 750.0
#: A tail has a kink where it reaches 0. The panel that contains the kink is at most
#: this fraction of the whole width, and its exponent changes by no more than this.
_AT_KINK = 1e-7
#: The limit on the number of panels. A cubic exponent crosses the range of float64 at
#: most three times, which takes less than a third of this number. More are needed only
#: if the cubic's terms have overflowed.
_MOST_PANELS = 100_000


def integrate(log_map: LogMap, pieces: Pieces, a: Floats, b: Floats) -> Floats:
    """The integrals from `a` to `b`, in the shape (limits, columns).

    The limits have one row or, if the columns have their own knots, a row for each.
    """
    log_map.check(pieces)
    if not (
        a.shape[0] == b.shape[0] == log_map.x.shape[0] and a.shape[1] == b.shape[1]
    ):
        raise ValueError("The limits do not fit the curves.")
    out = np.full((a.shape[1], pieces.columns), np.nan)
    integrator = _LogIntegrator(log_map)
    for row in range(a.shape[0]):
        if pieces.count_of(row) > 0:
            beyond = row + 1 if pieces.has_own_knots else pieces.columns
            integrator.fill(pieces, row, beyond, a[row], b[row], out)
    return out


class _LogIntegrator(Integrator):
    """Integrates a spline on logarithmic axes, in the user's units.

    `terms` holds the current cubic, in powers of the working distance from a knot.
    """

    def __init__(self, log_map: LogMap) -> None:
        Integrator.__init__(self)
        self.log_map, self.terms = log_map, np.empty(4)
        self.nodes, self.weights = _NODES, _WEIGHTS

    def knots(self, pieces: Pieces, column: int) -> Floats:
        row = column if pieces.has_own_knots else 0
        self.shift = self.log_map.x_shifts[row]
        return self.log_map.x[row]

    def part(self, pieces: Pieces, piece: int, a: float, b: float) -> float:
        self.piece, self.at_end, self.on_tail = piece, False, False
        for power in range(4):
            self.terms[power] = pieces.c[3 - power, piece, self.column]
        return self._in_panels(pieces, self.x[piece], a, self._distance(a, b))

    def tail(self, pieces: Pieces, side: int, a: float, b: float) -> float:
        if self.log_map.log_x and a + self.shift < 0:
            return constants.NAN
        if a == b:
            return 0.0
        self.piece = pieces.count_of(self.column) - 1 if side else 0
        self.at_end, self.on_tail = side == 1, True
        self.zero = self.log_map.zero_level(self.column)
        for power in range(4):
            self.terms[power] = pieces.tail_term(side, self.column, power)
        knot = self.stop if side else self.start
        if math.isinf(b - a) or (self.log_map.log_x and a + self.shift == 0):
            if not pieces.is_straight(side):
                return self._endless_cubic(pieces, side, knot, a if side else b)
            return self._endless(pieces, side, knot, a if side else b)
        width = self._distance(a, b)
        return self._in_panels(
            pieces, knot, a if side else b, width if side else -width
        )

    def _distance(self, a: float, b: float) -> float:
        """Return the working distance from `a` to `b`, accurately even if tiny."""
        if not self.log_map.log_x:
            return b - a
        growth = (b - a) / (a + self.shift)
        if -0.5 < growth < 1:
            return math.log1p(growth)
        return maps.forward(b, self.shift) - maps.forward(a, self.shift)

    def _rise(self, t: float) -> float:
        return ((self.terms[3] * t + self.terms[2]) * t + self.terms[1]) * t

    def _cubic(self, t: float) -> float:
        return self._rise(t) + self.terms[0]

    # The leading term is multiplied by `t` first, since three times it may overflow.

    def _slope(self, t: float) -> float:
        return (3 * (self.terms[3] * t) + 2 * self.terms[2]) * t + self.terms[1]

    def _bend(self, t: float) -> float:
        """Half of the second derivative."""
        return 3 * (self.terms[3] * t) + self.terms[2]

    def _user_y(self, pieces: Pieces, t: float) -> float:
        value = self._cubic(t)
        y = self.log_map.user_y(pieces, self.piece, self.column, value, self.at_end)
        return 0.0 if self.on_tail and self.log_map.log_y and y < 0 else y

    def _in_panels(self, pieces: Pieces, knot: float, x: float, reach: float) -> float:
        """Integrate from `x` over the working distance `reach`, away from `knot`.

        Each panel is halved until `_is_gentle` accepts it. The result is NaN if the
        cubic cannot be resolved in float64.
        """
        start, way, width = self._distance(knot, x), math.copysign(1, reach), abs(reach)
        done, step, total = 0.0, width, 0.0
        for _ in range(_MOST_PANELS):
            if not (done < width and math.isfinite(total)):
                return total
            if self.on_tail and self._has_vanished(start + way * done, way):
                return total
            step = min(2 * step, width - done)
            least = 2 * constants.EPS * (abs(start) + done) + constants.TINY
            while step > least:
                if self._is_gentle(start + way * (done + step / 2), step / 2, width):
                    break
                step /= 2
            self.steps += 64
            total += self._gauss(pieces, x, start, way * (done + step / 2), step / 2)
            done = done + step if step < width - done else width
        return constants.NAN

    def _has_vanished(self, t: float, way: float) -> bool:
        """Whether a logarithmic y is 0 at `t`, and only falls from there on."""
        floor = -_OUT_OF_RANGE if math.isnan(self.zero) else self.zero
        if not (self.log_map.log_y and self._cubic(t) < floor):
            return False
        falls = way * self._slope(t) <= 0 and self._bend(t) <= 0
        return falls and way * self.terms[3] <= 0

    def _is_gentle(self, t: float, radius: float, width: float) -> bool:
        """Return whether one Gauss panel is accurate within `radius` of `t`.

        `width` is the width of the whole range of integration.
        """
        cubic, change = self.terms[3], 0.0  # `change` bounds the exponent's variation
        if self.log_map.log_y:
            slope, bend = self._slope(t), self._bend(t)
            change = ((abs(cubic) * radius + abs(bend)) * radius + abs(slope)) * radius
            if not math.isfinite(change):
                return False
            if self.on_tail:
                height = self._rise(t) + (self.terms[0] - self.zero)
                if abs(height) < change:
                    return change <= _AT_KINK and radius <= min(
                        _AT_KINK * width, _GENTLE
                    )
                if height < 0:  # y is 0 throughout
                    return True
            if abs(self._cubic(t)) - change > _OUT_OF_RANGE:
                change = 0.0
        return not (change + radius if self.log_map.log_x else change) > _GENTLE

    def _gauss(
        self, pieces: Pieces, x: float, start: float, middle: float, radius: float
    ) -> float:
        """Integrate over one panel with Gauss's rule.

        The panel's `middle` is a working distance from `x`, and `start` is the working
        distance of `x` from the knot.
        """
        total = 0.0
        for node in range(len(self.nodes)):
            along = middle + radius * self.nodes[node]
            y = self._user_y(pieces, start + along)
            if y and self.log_map.log_x:  # dx is x times the working step
                y *= self._x_beyond(x, along)
            total += self.weights[node] * radius * y
        return total

    def _x_beyond(self, a: float, along: float) -> float:
        """Return x plus its shift, at the working distance `along` from `a`."""
        if abs(along) < 700:  # where the factor is within float64's range
            return (a + self.shift) * math.exp(along)
        return maps.exponential(maps.forward(a, self.shift) + along)

    def _endless_cubic(self, pieces: Pieces, side: int, knot: float, x: float) -> float:
        """Integrate a polynomial tail from `x` to the end of float64's range.

        The result is NaN if the integrand has neither died away nor overflowed there.
        """
        way = 1.0 if side else -1.0
        if self.log_map.log_x:
            edge = constants.LARGEST / 2 if side else constants.SUBNORMAL
            reach = math.log(edge) - maps.forward(x, self.shift)
        else:
            edge = constants.LARGEST / 2
            reach = way * edge
        if not way * reach > 0:
            return 0.0 if math.isinf(x) or not side else constants.NAN
        total = self._in_panels(pieces, knot, x, reach)
        beyond = edge * self._user_y(pieces, self._distance(knot, x) + reach)
        is_settled = math.isinf(total) or abs(beyond) <= constants.EPS * abs(total)
        return total if is_settled else constants.NAN

    def _endless(self, pieces: Pieces, side: int, knot: float, x: float) -> float:
        """Integrate a straight tail from `x` to the end of the working axis.

        A closed form is used, unless the tail reaches y = 0 and stops there.
        """
        t, slope = self._distance(knot, x), self.terms[1]
        y, outward = self._user_y(pieces, t), slope if side else -slope
        reaches_zero = self.log_map.log_x and not side
        length = x + self.shift if reaches_zero else constants.INFINITY
        if slope == 0:
            return y * length if y else 0.0
        if not self.log_map.log_y:
            return (y - slope) * length if reaches_zero else outward * length
        if outward < 0 and not math.isnan(self.zero):  # the tail reaches 0, and stops
            reach = max((self.zero - self._cubic(t)) / outward, 0.0)
            if self.log_map.log_x:  # further on, x is beyond float64
                reach = min(reach, 2 * _OUT_OF_RANGE)
            return self._in_panels(pieces, knot, x, reach if side else -reach)
        # The shifted y times dx is an exponential, which falls outward at this rate.
        rate, size = -outward, maps.exponential(self._cubic(t))
        if self.log_map.log_x:
            rate, size = rate + (-1 if side else 1), size * (x + self.shift)
        if rate <= 64 * constants.EPS * abs(slope):
            return constants.INFINITY
        y_shift = self.log_map.y_shifts[self.column]
        return size / rate - (y_shift * length if reaches_zero else 0.0)
