"""What a spline does beyond its knots."""

from enum import Enum, auto

import numpy as np

from ._arrays import Each, Floats
from ._pieces import Pieces, polynomial


class Outside(Enum):
    NAN = auto()
    CUBIC = auto()
    PERIODIC = auto()
    LINEAR = auto()
    CONSTANT = auto()


#: The modes that `PPoly` does not know.
STRAIGHT = (Outside.LINEAR, Outside.CONSTANT)


def wrap(q: Floats, start: Each, stop: Each) -> Floats:
    """Move queries into the period. Those in it stay, so that knots stay exact."""
    wrapped = np.minimum(start + (q - start) % (stop - start), stop)
    return np.where((q < start) | (q > stop), wrapped, q)


def tail_lines(pieces: Pieces, outside: Outside) -> Floats:
    """The slope and value of the left and right tails: shape (2, 2, columns)."""
    lines = np.zeros((2, 2, pieces.c.shape[2]))
    lines[:, 1] = pieces.c[-1, 0], pieces.last_knot(0)
    if outside is not Outside.CONSTANT:
        lines[:, 0] = polynomial(pieces.c[:, 0], 0.0, 1), pieces.last_knot(1)
    return lines


def along_line(slope: Each, value: Each, t: Floats, nu: int) -> Floats:
    """Derivative `nu` of a tail at offsets `t`. A level tail stays so at infinity."""
    if nu == 0:
        return value + slope * np.where(slope == 0, 0.0, t)
    return (slope if nu == 1 else 0.0) + np.zeros(t.shape)


def tail_integral(pieces: Pieces, outside: Outside, a: float, b: float) -> Floats:
    """Each column's integral from `a` to `b` over the parts beyond the knots."""
    total = np.zeros(pieces.c.shape[2])
    for (slope, value), knot, clip in zip(
        tail_lines(pieces, outside), pieces.x[[0, -1]], (np.minimum, np.maximum)
    ):
        start, stop = clip([a - knot, b - knot], 0.0)
        if start != stop:
            mean = along_line(slope, value, np.array(start / 2 + stop / 2), 0)
            total += mean * np.where(mean == 0, 0.0, stop - start)
    return total


def with_tail_pieces(
    pieces: Pieces, outside: Outside, x: Floats
) -> tuple[Floats, Floats]:
    """Coefficients and breakpoints, from `x`, that give the tails to a plain `PPoly`.

    Each tail is a piece of zero width, which `PPoly` extrapolates. The right one
    starts one float past the last knot, so the knot keeps the cubic's derivatives.
    """
    order, count, columns = pieces.c.shape
    c = np.zeros((max(order, 2), count + 2, columns))
    c[-order:, 1:-1] = pieces.c
    c[-2:, 0], c[-2:, -1] = tail_lines(pieces, outside)
    past = np.nextafter(x[-1], np.inf)
    c[-1, -1] += c[-2, -1] * (past - x[-1])
    return c, np.concatenate((x[:1], x[:-1], [past, past]))
