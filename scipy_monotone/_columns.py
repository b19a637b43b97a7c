"""Fits the columns of one table: many curves that share their knots."""

from typing import NamedTuple

import numpy as np

from ._arrays import BLOCK, Bools, Floats, blocks
from ._checks import Names, check_period, scale_error
from ._coefficients import hermite_coefficients
from ._curves import Curves, SideBySide
from ._ends import Ends, overridden_ends
from ._repair import Scheme, select_slopes
from ._scale import worst_lost_piece
from ._table import Table

#: The slopes, which of them were repaired, and the ends that were overridden.
_Slopes = tuple[Floats, Bools, set[int]]


class Fit(NamedTuple):
    """A fitted table. The knots run along axis 0, and axis 1 of `c`."""

    c: Floats
    slopes: Floats
    repaired: Bools
    anchors: Floats
    overridden: set[int]


def fit_columns(table: Table, ends: Ends, scheme: Scheme, names: Names) -> Fit:
    y, h = table.y, table.h[1:-1]
    if scheme.periodic:
        check_period(names.y, y[0], y[-1], table.size)
    if y.ndim == 1:
        d, repaired, overridden = _one_column(table, ends, scheme)
    else:
        columns = y.reshape(len(y), y[0].size)
        wide = scheme.is_local() and columns.shape[1] >= 8
        select = _side_by_side if wide else _end_to_end
        d, repaired, overridden = select(table._replace(y=columns), ends, scheme)
        d, repaired = d.reshape(y.shape), repaired.reshape(y.shape)
        h = h.reshape(-1, *[1] * (y.ndim - 1))

    c = hermite_coefficients(h, y, d)
    if not table.ordinary and (lost := worst_lost_piece(h, y, d, c, table.size)):
        raise scale_error(names, lost.width, lost.rise)
    anchors = np.array([table.low, table.high, y[-1], d[-1]])
    return Fit(c, d, repaired, anchors, overridden)


def _one_column(table: Table, ends: Ends, scheme: Scheme) -> _Slopes:
    y = table.y
    curves = Curves(table.h, y, 0, y.size - 1, scheme.periodic, table.flipped, y.size)
    ends = ends[0].of(0), ends[1].of(0)
    d, repaired = select_slopes(curves, ends, scheme, table.pinned)
    return d, repaired, overridden_ends(curves, ends, d)


def _side_by_side(table: Table, ends: Ends, scheme: Scheme) -> _Slopes:
    y, curves = table.y, SideBySide(table.h, table.y, table.flipped)
    pinned = None if table.pinned is None else table.pinned.repeat(y.shape[1])
    d, repaired = select_slopes(curves, ends, scheme, pinned)
    return d, repaired, overridden_ends(curves.whole, ends, d.reshape(y.shape))


def _end_to_end(table: Table, ends: Ends, scheme: Scheme) -> _Slopes:
    y, (n, columns) = table.y, table.y.shape
    slopes, repaired = np.empty(y.shape), np.empty(y.shape, bool)
    overridden: set[int] = set()
    h = np.empty(0)
    for part in blocks(columns, n, 4 * BLOCK):
        count = part.stop - part.start
        if h.size != count * n + 1:
            h = np.append(np.tile(table.h[:-1], count), 0.0)
            first = np.arange(0, count * n, n)
            last = first + (n - 1)
        flat = y[:, part].T.ravel()
        curves = Curves(h, flat, first, last, scheme.periodic, table.flipped, shared=n)
        own = ends[0].of(part), ends[1].of(part)
        pinned = None if table.pinned is None else np.tile(table.pinned, count)
        d, marks = select_slopes(curves, own, scheme, pinned)
        slopes[:, part] = d.reshape(count, n).T
        repaired[:, part] = marks.reshape(count, n).T
        overridden |= overridden_ends(curves, own, d)
    return slopes, repaired, overridden
