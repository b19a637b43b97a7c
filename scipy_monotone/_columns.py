"""Fits the columns of one table: many curves that share their knots."""

from typing import NamedTuple

import numpy as np

from ._arrays import Bools, Floats, blocks
from ._coefficients import hermite_coefficients, ordinary_scale, worst_lost_piece
from ._curves import Curves
from ._ends import Ends, overridden_ends
from ._inputs import Names, Table, check_period, scale_error
from ._repair import Scheme, select_slopes


class Fit(NamedTuple):
    """A fitted table. The knots run along axis 0, and axis 1 of `c`."""

    c: Floats
    slopes: Floats
    repaired: Bools
    anchors: Floats
    overridden: set[int]


def fit_columns(table: Table, ends: Ends, scheme: Scheme, names: Names) -> Fit:
    x, y = table.x, table.y
    size = np.maximum(-table.low, table.high)
    if scheme.periodic:
        check_period(names.y, y[0], y[-1], size)
    select = _one_column if y.size == x.size else _many_columns
    d, repaired, overridden = select(table, ends, scheme)

    x = x.reshape(-1, *[1] * (y.ndim - 1))
    c = hermite_coefficients(x, y, d)
    if y.size and not ordinary_scale(*table.widths, size):
        lost = worst_lost_piece(x, y, d, c, size)
        if lost is not None:
            raise scale_error(names, lost.width, lost.rise)
    anchors = np.array([table.low, table.high, y[-1], d[-1]])
    return Fit(c, d, repaired, anchors, overridden)


def _one_column(
    table: Table, ends: Ends, scheme: Scheme
) -> tuple[Floats, Bools, set[int]]:
    x, y = table.x, table.y
    curves = Curves(
        x, y.ravel(), 0, x.size - 1, periodic=scheme.periodic, flipped=table.flipped
    )
    ends = ends[0].of(0), ends[1].of(0)
    d, repaired = select_slopes(curves, ends, scheme, table.pinned)
    overridden = overridden_ends(curves, ends, d)
    return d.reshape(y.shape), repaired.reshape(y.shape), overridden


def _many_columns(
    table: Table, ends: Ends, scheme: Scheme
) -> tuple[Floats, Bools, set[int]]:
    n, columns = table.x.size, table.y[0].size
    y = table.y.reshape(n, columns)
    slopes, repaired = np.empty(y.shape), np.empty(y.shape, bool)
    overridden: set[int] = set()
    for part in blocks(columns, n):
        count = part.stop - part.start
        first = np.arange(0, count * n, n)
        curves = Curves(
            np.tile(table.x, count),
            y[:, part].T.ravel(),
            first,
            first + (n - 1),
            periodic=scheme.periodic,
            flipped=table.flipped,
            shared=n,
        )
        own = ends[0].of(part), ends[1].of(part)
        pinned = None if table.pinned is None else np.tile(table.pinned, count)
        d, marks = select_slopes(curves, own, scheme, pinned)
        slopes[:, part] = d.reshape(count, n).T
        repaired[:, part] = marks.reshape(count, n).T
        overridden |= overridden_ends(curves, own, d)
    return slopes.reshape(table.y.shape), repaired.reshape(table.y.shape), overridden
