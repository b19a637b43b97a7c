"""Shrinks the spreads of a net to their limits. The terms are those of `limits`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from .envelope import Envelope
from .limits import Limits, Slab

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


def order_along(slab: Slab, z: Floats, shares: Floats, spreads: Floats) -> None:
    """Scale the `spreads` so that the new entries of each line stay in order.

    This is what keeps each cell within the range of its corners.
    """
    limits = Limits(slab, z, shares)
    _check_fit(limits, spreads)
    allowed, earlier_scales = np.empty(slab.size), np.ones(slab.size)
    last = len(spreads) - 1
    with cython.nogil:
        for piece in range(last):
            limits.along(piece, allowed)
            right, left = limits.shares[piece, 1], limits.shares[piece + 1, 0]
            for entry in range(slab.size):
                wanted = right * abs(spreads[piece, entry])
                wanted += left * abs(spreads[piece + 1, entry])
                scale = allowed[entry] / wanted if wanted > allowed[entry] else 1.0
                spreads[piece, entry] *= min(scale, earlier_scales[entry])
                earlier_scales[entry] = scale
        for entry in range(slab.size):
            spreads[last, entry] *= earlier_scales[entry]


def order_across(
    slab: Slab,
    z: Floats,
    shares: Floats,
    spreads: Floats,
    axes: Sequence[int],
    nodes: slice,
) -> None:
    """Shrink the `spreads` at some `nodes`, so that lines stay in order along `axes`.

    Of the arrays that obey the limits, take the greatest under the spreads and the
    least above them. The median of these two and 0 obeys the limits as well. It only
    moves a spread towards 0, and so does not undo `order_along`.
    """
    limits = Limits(slab, z, shares)
    _check_fit(limits, spreads)
    ordered = np.arange(slab.axes, dtype=np.intp)[list(axes)]
    envelope = Envelope(slab.size, np.take(slab.strides, ordered))
    under = np.empty(slab.size)
    start, stop, _ = nodes.indices(len(spreads))
    with cython.nogil:
        for node in range(start, stop):
            for k in range(envelope.axes):
                up, down = envelope.limits[0, k], envelope.limits[1, k]
                limits.across(node, ordered[k], up, down)
            rises = falls = False
            for entry in range(slab.size):
                spread = spreads[node, entry]
                under[entry], spreads[node, entry] = spread, -spread
                rises |= spread > 0
                falls |= spread < 0
            if rises:
                envelope.lower(under, 0)
            if falls:
                envelope.lower(spreads[node], 1)
            for entry in range(slab.size):
                above = -spreads[node, entry]
                spreads[node, entry] = min(max(0.0, under[entry]), above)


def add_split(z: Floats, shares: Floats, spreads: Floats, total: Floats) -> None:
    """Add the pairs that `z` splits into to `total`.

    In `total` the axis being split is in its own place: the second of three, between
    the slab's earlier axes and its later ones.
    """
    nodes, earlier, later = z.shape[0], total.shape[0], total.shape[2]
    if not (
        nodes == spreads.shape[0] == shares.shape[0] == total.shape[1] // 2
        and earlier * later == z.shape[1] == spreads.shape[1]
        and shares.shape[1] == 2
    ):
        raise ValueError("The sum does not fit the net.")
    with cython.nogil:
        for row in range(earlier):
            for node in range(nodes):
                left, right = shares[node, 0], shares[node, 1]
                for at in range(later):
                    entry = row * later + at
                    value, spread = z[node, entry], spreads[node, entry]
                    total[row, 2 * node, at] += value - left * spread
                    total[row, 2 * node + 1, at] += value + right * spread


def _check_fit(limits: Limits, spreads: Floats) -> None:
    if not (
        spreads.shape[0] == limits.z.shape[0] > 1
        and spreads.shape[1] == limits.z.shape[1]
    ):
        raise ValueError("The spreads do not fit the net.")
