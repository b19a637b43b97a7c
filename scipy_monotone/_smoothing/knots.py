"""Knots for ascending points `x`, from a count or from given places."""

from itertools import pairwise

import numpy as np

from .._types import Floats

#: No piece is narrower than this share of the span.
NARROWEST = 1e-9


def quantile_knots(x: Floats, count: int) -> Floats:
    """At most `count` quantiles of the distinct values of `x`.

    With few values, each is a knot and the gaps are cut evenly: rising controls are
    more than a rising curve needs, and the excess shrinks with the pieces.
    """
    distinct = x[np.append(True, x[1:] > x[:-1])]
    gaps = distinct.size - 1
    pieces = count - 1 if gaps >= count else (count - 1) // gaps * gaps
    ranks = np.arange(pieces + 1) * gaps / pieces
    return knots_at(x, np.interp(ranks, np.arange(distinct.size), distinct))


def knots_at(x: Floats, places: Floats) -> Floats:
    """The `places` in order, reaching the ends of `x`, and without those that crowd."""
    first, last = places.min(initial=x[0]), places.max(initial=x[-1])
    knots, least = [first], NARROWEST * (last - first)
    for knot in np.sort(places):
        if min(knot - knots[-1], last - knot) > least:
            knots.append(knot)
    return np.array([*knots, last])


def points_by_piece(knots: Floats, x: Floats) -> list[slice]:
    """The points that lie in each piece."""
    starts = np.append(x.searchsorted(knots[:-1]), x.size)
    return [slice(start, stop) for start, stop in pairwise(starts)]
