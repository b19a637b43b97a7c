"""A finished surface, as the evaluation reads it. It never changes."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum, auto
from math import prod
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from .. import constants

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


class Outside(IntEnum):
    """What a point beyond the grid gets."""

    ERROR = auto()
    FILL = auto()
    NEAREST = auto()
    EXTRAPOLATE = auto()


def shares_of(nodes: Floats) -> Floats:
    """For each node, the shares of its left and right cells in their joint width."""
    widths = np.zeros((len(nodes), 2))
    widths[1:, 0] = widths[: len(nodes) - 1, 1] = np.diff(nodes)
    widths /= widths.max(axis=1, keepdims=True)  # so that their sum cannot overflow
    return widths / widths.sum(axis=1, keepdims=True)


class Surface:
    """The `terms` at the nodes of ascending `axes`, and the rule for points outside.

    `terms` has the shape of the values, and then one more dimension for the terms of a
    value. Each axis that has several nodes has a bit in the index of a term, and the
    last has the lowest. Term 0 is the value. The others are its derivatives along the
    axes whose bits are set, times, for each of those, a third of the joint width of the
    two cells beside the node.

    If `keeps_range`, no cell leaves the range of its corners. Results are multiplied by
    `scale`. `fill` has an entry for each of a node's values.
    """

    def __init__(
        self,
        axes: Sequence[Floats],
        terms: Floats,
        scale: float,
        keeps_range: bool,
        outside: int,
        fill: Floats,
    ) -> None:
        lengths = tuple([len(nodes) for nodes in axes])
        self.axes, self.scale, self.outside = len(axes), scale, outside
        self.keeps_range = keeps_range
        self.shape = terms.shape[self.axes : terms.ndim - 1]
        self.columns = prod(self.shape)
        self.terms_per_value = 1 << sum([length > 1 for length in lengths])
        if not (
            0 < self.axes <= constants.MOST_AXES
            and min(lengths) > 0
            and terms.shape == (*lengths, *self.shape, self.terms_per_value)
            and fill.shape == self.shape
        ):
            raise ValueError("The terms do not fit the axes.")
        self.terms, self.fill = terms.ravel(), fill.ravel()
        if not cython.compiled:  # compiled, they are arrays within the object
            self.starts, self.cells = (
                [0] * constants.MOST_AXES,
                [0] * constants.MOST_AXES,
            )
            self.strides, self.bits = (
                [0] * constants.MOST_AXES,
                [0] * constants.MOST_AXES,
            )

        # An axis of one node gets one cell of no width, whose two ends are that node.
        edges, reaches, corners, start = [], [], [0], 0
        for axis, nodes in enumerate(axes):
            later, is_long = lengths[axis + 1 :], len(nodes) > 1
            stride = is_long * prod(later) * self.columns * self.terms_per_value
            self.starts[axis], self.cells[axis] = start, max(len(nodes) - 1, 1)
            self.strides[axis] = stride
            self.bits[axis] = is_long << sum([length > 1 for length in later])
            edges.append(nodes if is_long else np.repeat(nodes, 2))
            reaches.append(shares_of(nodes) * [-3, 3] if is_long else np.zeros((2, 2)))
            if is_long:
                corners = [corner + step for corner in corners for step in (0, stride)]
            start += self.cells[axis] + 1
        self.edges = np.concatenate(edges)
        #: Turns a node's term into its slope times the signed width of the left cell,
        #: and then of the right one.
        self.reaches = np.concatenate(reaches).ravel()
        #: How far the corners of a cell are from its first, in `terms`. An index has
        #: the same bits as a term's.
        self.corners = np.array(corners, np.intp)
