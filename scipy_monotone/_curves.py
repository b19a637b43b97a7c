"""The slope engine's view of the data: any number of curves, laid end to end."""

import numpy as np

from ._arrays import Each, Floats, Indices, expand_spans, merge_spans, where


class Curves:
    """The widths and secants on both sides of every knot, in flat arrays.

    One spline, the columns of an N-D ``y`` and a batch of ragged rows all take
    this form, so each formula is written once and no loop runs over curves.

    An end knot has its one piece on both sides, so that a test against two
    secants is a test against that one. On a periodic curve the first and last
    knots are twins, each with the last piece on its left and the first on its
    right.

    Parameters
    ----------
    x, y
        The curves' points, concatenated. Within a curve `x` ascends.
    first, last
        Where each curve starts and ends: integers if there is one curve.
    periodic
        Whether the curves close on themselves.
    flipped
        Which curves were given in descending order.
    shared
        The number of knots in a curve if all curves have the same `x`, else 0.

    Attributes
    ----------
    h_left, h_right, m_left, m_right
        The paper's ``h[i-1]``, ``h[i]``, ``m[i-1]`` and ``m[i]`` at each knot.
    ends
        ``(knot, inward)`` for the end that was given first and for the other;
        ``inward`` is the step, 1 or -1, that leads into the curve.
    """

    def __init__(
        self,
        x: Floats,
        y: Floats,
        first: Each,
        last: Each,
        *,
        periodic: bool,
        flipped: Each,
        shared: int = 0,
    ) -> None:
        self.size = x.size
        self.first, self.last = first, last
        self.periodic = periodic
        self.shared = shared
        inward = where(flipped, -1, 1)
        self.ends = (
            (where(flipped, last, first), inward),
            (where(flipped, first, last), -inward),
        )

        h, m = np.empty(x.size + 1), np.empty(x.size + 1)
        widths = np.subtract(x[1:], x[:-1], out=h[1:-1])
        secants = np.subtract(y[1:], y[:-1], out=m[1:-1])
        secants /= widths
        self.h_left, self.h_right = self._sides(h)
        self.m_left, self.m_right = self._sides(m)

    def _sides(self, pieces: Floats) -> tuple[Floats, Floats]:
        first, last = self.first, self.last
        left, right = pieces[:-1], pieces[1:]
        if not isinstance(first, int):
            right = right.copy()  # two curves would share the slot between them
        head, tail = right[first], left[last]
        left[first], right[last] = (tail, head) if self.periodic else (head, tail)
        return left, right

    def end_pieces(self, knot: Each, inward: Each) -> tuple[Each, Each, Each, Each]:
        """Widths ``h0, h1`` and secants ``m0, m1``, counted in from an end."""
        inner, rightward = knot + inward, inward > 0
        return (
            self.h_right[knot],
            where(rightward, self.h_right[inner], self.h_left[inner]),
            self.m_right[knot],
            where(rightward, self.m_right[inner], self.m_left[inner]),
        )

    def limits(self, knots: Indices) -> tuple[Each, Each]:
        """The first and last knots of the curves that `knots` lie on."""
        if isinstance(self.first, int):
            return self.first, self.last
        curve = self.last.searchsorted(knots)
        return self.first[curve], self.last[curve]

    def neighbours(self, knots: Indices) -> tuple[Indices, Indices]:
        """The knots at the far ends of the pieces left and right of `knots`."""
        first, last = self.limits(knots)
        head, tail = first + 1, last - 1
        before, after = (tail, head) if self.periodic else (head, tail)
        return (
            np.where(knots == first, before, knots - 1),
            np.where(knots == last, after, knots + 1),
        )

    def around(self, knots: Indices, radius: int) -> Indices:
        """The knots within `radius` steps of `knots` along their own curves."""
        first, last = self.limits(knots)
        if self.periodic:
            knots = knots + np.array([[-1], [0], [1]]) * (last - first)
        low = np.maximum(knots - radius, first)
        high = np.minimum(knots + radius, last)
        real = low <= high
        return expand_spans(*merge_spans(np.sort(low[real]), np.sort(high[real])))
