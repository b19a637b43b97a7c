"""The slope engine's view of the data: any number of curves, laid end to end."""

from typing import NamedTuple

import numpy as np

from ._arrays import Each, Floats, Indices, expand_spans, merge_spans, steps


class Tip(NamedTuple):
    """One end of the curves, with the two widths and secants nearest to it."""

    knot: Each
    inward: int  # the step, 1 or -1, that leads into the curve
    h0: Each
    h1: Each
    m0: Each
    m1: Each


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
    h, y
        The `steps` of the curves' knots, and their values, concatenated. Within a
        curve the knots ascend.
    first, last
        Where each curve starts and ends: integers if there is one curve.
    periodic
        Whether the curves close on themselves.
    flipped
        Which curves were given in descending order.
    shared
        The number of knots in a curve if all curves have the same ones, else 0.

    Attributes
    ----------
    h_left, h_right, m_left, m_right
        The paper's ``h[i-1]``, ``h[i]``, ``m[i-1]`` and ``m[i]`` at each knot.
    tips
        The left and the right `Tip`.
    """

    def __init__(
        self,
        h: Floats,
        y: Floats,
        first: Each,
        last: Each,
        periodic: bool,
        flipped: Each,
        shared: int = 0,
    ) -> None:
        self.size = y.size
        self.first, self.last = first, last
        self.periodic, self.flipped, self.shared = periodic, flipped, shared
        m = steps(y)
        m[1:-1] /= h[1:-1]
        self.h_left, self.h_right, h_head, h_tail = self._sides(h)
        self.m_left, self.m_right, m_head, m_tail = self._sides(m)
        self.tips = Tip(first, 1, *h_head, *m_head), Tip(last, -1, *h_tail, *m_tail)

    def _sides(self, pieces: Floats) -> tuple[Floats, Floats, Each, Each]:
        """The pieces left and right of each knot, and the two at each end."""
        first, last = self.first, self.last
        left, right = pieces[:-1], pieces[1:]
        read: Each = np.ndarray.item if pieces.ndim == 1 else np.ndarray.__getitem__
        if not isinstance(first, int):
            read = np.ndarray.take
            right = right.copy()  # two curves would share the slot between them
        head, tail = read(right, first), read(left, last)
        left[first], right[last] = (tail, head) if self.periodic else (head, tail)
        return left, right, (head, read(right, first + 1)), (tail, read(left, last - 1))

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


class SideBySide(Curves):
    """The columns of a table, left side by side to save transposing it twice.

    `whole` holds them as one curve whose values are rows, for a system that all
    columns share. This is its flat view, for tests and limiters that look at one
    knot at a time; it cannot tell a knot's `neighbours`.
    """

    def __init__(self, h: Floats, y: Floats, flipped: bool) -> None:
        self.whole = whole = Curves(h[:, None], y, 0, len(y) - 1, False, flipped)
        self.size, self.periodic, self.shared, width = y.size, False, 0, y.shape[1]
        self.m_left, self.m_right = whole.m_left.ravel(), whole.m_right.ravel()
        widths: Each = _Repeated(h[:-1], width), _Repeated(h[1:], width)
        self.h_left, self.h_right = widths
        self.tips = (
            whole.tips[0]._replace(knot=slice(width)),
            whole.tips[1]._replace(knot=slice(-width, None)),
        )


class _Repeated:
    """``values.repeat(times)``, for indexing only."""

    def __init__(self, values: Floats, times: int) -> None:
        self._values, self._times = values, times

    def __getitem__(self, index: Indices) -> Floats:
        return self._values[index // self._times]
