"""All solutions of ``s(x) = level``, each once."""

from collections.abc import Iterator

import numpy as np

from ._arrays import Bools, Each, Floats, Indices
from ._cubic import monotone_parts, solve_rising, unit_shape
from ._pieces import Pieces, polynomial, rounding
from ._tails import STRAIGHT, Outside, tail_lines

#: Within this many spans of the knots, even a root that rounding made is reported.
_NEAR = 100


def find_roots(
    pieces: Pieces, level: float, jumps: bool, outside: Outside
) -> list[Floats]:
    """Each column's roots, ascending. A plateau is its start and then NaN.

    Whether there is a root is decided by comparing `level` with the values at knots
    and turning points, so rounding can neither double nor lose one. `jumps` counts
    a step across `level` as a root.
    """
    x, c = pieces.x, pieces.cubics()
    h = np.diff(x)[:, None]
    start, stop = c[3], pieces.piece_ends()
    # A row a piece, then one for each tail: its knot, signed width, cubic and values.
    rows = [(x[:-1, None], h, unit_shape(c, h), start, stop, rounding(c, h))]
    if outside is Outside.CUBIC or outside in STRAIGHT:
        rows += _tail_rows(pieces, level, outside)
    columns = c.shape[2]
    knot, width, shape, starts, stops, tolerance = (
        np.concatenate([part * np.ones(columns) for part in parts], axis=-2)
        for parts in zip(*rows)
    )
    u, values = monotone_parts(shape, starts, stops, tolerance)
    side = np.sign(values - level)

    part, row, column = (side[:-1] * side[1:] < 0).nonzero()
    rising = side[part + 1, row, column]
    crossing = solve_rising(
        shape[:, row, column] * rising,
        (level - starts[row, column]) * rising,
        u[part, row, column],
        u[part + 1, row, column],
    )
    part, touch_row, touch_column = ((side == 0) & (u > 0) & (u < 1)).nonzero()
    row, column = np.append(row, touch_row), np.append(column, touch_column)
    along = np.append(crossing, u[part, touch_row, touch_column])
    between = knot[row, column] + along * width[row, column]
    between = np.minimum(between, np.append(x[1:], [np.inf, np.inf])[row])

    at, at_column, plateau = _at_knots(side, h[:, 0] > 0, jumps)
    return _by_column(
        np.append(x[at], between),
        np.append(at_column, column),
        np.append(plateau, np.zeros(between.size, bool)),
        columns,
    )


def _tail_rows(
    pieces: Pieces, level: float, outside: Outside
) -> Iterator[tuple[Each, ...]]:
    """Each tail as one piece, from its knot outward to beyond all its roots."""
    x, cubics = pieces.x, pieces.cubics()
    lines = tail_lines(pieces, outside)
    for end, outward, line in zip((0, -1), (-1.0, 1.0), lines):
        own, h = cubics[:, end], abs(x[end] - x[end - int(outward)])
        c = np.zeros((4, 1, own.shape[1]))
        c[2:, 0] = line
        if outside is Outside.CUBIC:
            c[:2, 0] = own[0], polynomial(own, h if end else 0.0, 2) / 2
        size, tolerance = np.abs([*c[:3], c[3] - level]), rounding(own[:, None], h)
        reach = _beyond_roots(size)
        # Terms that are rounding noise give a straight line roots, but only far off.
        noise = abs(unit_shape(c, h)[:2]) <= 8 * tolerance
        if outside is Outside.CUBIC and h > 0 and noise[0].any():
            size[:2][np.logical_and.accumulate(noise)] = 0.0
            near = np.maximum(_beyond_roots(size), _NEAR * (x[-1] - x[0]))
            reach = np.minimum(reach, near)
        width = outward * reach
        shape = unit_shape(c, width)
        stop = c[3] + shape.sum(axis=0)
        yield x[[end], None], width, shape, c[3], stop, tolerance


def _beyond_roots(size: Floats) -> Floats:
    """Twice Fujiwara's bound on the roots, from the sizes of four coefficients."""
    bound = np.zeros(size.shape[1:])
    for lead in (2, 1, 0):
        later = range(lead + 1, 4)
        radii = [(size[k] / size[lead]) ** (1 / (k - lead)) for k in later]
        bound = np.where(size[lead] > 0, 4 * np.max(radii, axis=0), bound)
    return np.where(bound > 0, bound, 1.0)


def _at_knots(side: Floats, wide: Bools, jumps: bool) -> tuple[Indices, Indices, Bools]:
    """The knot and column of each root at a knot, and whether it starts a plateau."""
    count = wide.size
    flat = (side == 0).all(axis=0)
    before = np.concatenate((side[0, :1], side[3, :count]))
    after = np.concatenate((side[0, :count], side[3, count - 1 : count]))
    root = before * after <= 0 if jumps else before * after == 0
    plateau = np.zeros(root.shape, bool)
    plateau[:-1] = flat[:count] & wide[:, None]
    root[1:] &= ~plateau[:-1]
    if len(flat) > count:  # a level tail is a plateau from its knot
        plateau[[0, -1]] |= flat[count:]
    knot, column = root.nonzero()
    return knot, column, plateau[knot, column]


def _by_column(
    roots: Floats, column: Indices, plateau: Bools, columns: int
) -> list[Floats]:
    order = np.lexsort((~plateau, roots, column))
    roots, column, plateau = roots[order], column[order], plateau[order]
    copies = np.where(plateau, 2, 1)
    copies[1:][(roots[1:] == roots[:-1]) & (column[1:] == column[:-1])] = 0
    roots, column = roots.repeat(copies), column.repeat(copies)
    roots[copies.cumsum()[copies == 2] - 1] = np.nan
    return np.split(roots, column.searchsorted(np.arange(1, columns + 1)))[:columns]
