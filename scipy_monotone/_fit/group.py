"""A group of curves, from points to slopes to cubics. Every fit comes through here."""

from typing import NamedTuple

import numpy as np

from .._input.options import Options
from .._kernels.constants import ANCHORS
from .._kernels.pieces.coefficients import hermite
from .._kernels.points import BadPointsError, pack
from .._kernels.slopes.methods import select_slopes
from .._kernels.slopes.scheme import Scheme
from .._types import Bools, Floats, Indices

#: Knots fitted at a time: enough to repay a group's fixed costs, and few enough for the
#: processor's cache.
GROUP_KNOTS = 65536


class Group(NamedTuple):
    """Curves with their slopes, in flat arrays with an equal share for each curve."""

    x: Floats
    y: Floats
    m: Floats
    d: Floats
    counts: Indices
    repaired: Bools
    overridden: tuple[bool, bool]

    def write_cubics(self, c: Floats, anchors: Floats) -> None:
        hermite(self.x, self.y, self.m, self.d, self.counts, c, anchors)


def _tidy(
    x: Floats, y: Floats, pinned: Bools | None, options: Options
) -> tuple[Floats, Floats, Floats, Bools, Indices, Bools]:
    if options.sort:
        order = x.argsort(axis=1, kind="stable")
        x, y = np.take_along_axis(x, order, 1), np.take_along_axis(y, order, 1)
        pinned = None if pinned is None else pinned[0, order]
    return pack(x, y, pinned, options.omit, options.ties)


def tidy_knots(x: Floats, y: Floats, options: Options) -> Floats:
    """The knots that `fit_group` keeps of one row: two or more, or it is an error."""
    knots, _, _, _, counts, _ = _tidy(x, y, None, options)
    if not counts[0]:
        raise BadPointsError
    return knots[: counts[0]].copy()


def fit_group(
    x: Floats,
    y: Floats,
    pinned: Bools | None,
    end_values: Floats | None,
    options: Options,
) -> Group:
    """Choose slopes for the rows of `y`. `x` and `pinned` may have just one row."""
    x, y, m, repaired, counts, flipped = _tidy(x, y, pinned, options)
    d = np.zeros(len(x))
    overridden = select_slopes(
        x, y, m, counts, flipped, end_values, options.scheme, d, repaired
    )
    return Group(x, y, m, d, counts, repaired, overridden)


def any_overridden(groups: list[tuple[bool, bool]]) -> tuple[bool, bool]:
    """Whether a left end, and a right end, was overridden in any of the groups."""
    return any(left for left, _ in groups), any(right for _, right in groups)


def slopes_from_secants(
    x: Floats,
    y: Floats,
    secants: Floats,
    end_values: Floats | None,
    scheme: Scheme,
) -> tuple[Floats, tuple[bool, bool]]:
    """The slopes of rows whose `secants` are known more precisely than their `y`.

    The knots `x` ascend. `y` only tells how much rounding to allow for. Also returns
    the overridden ends.
    """
    m, d = np.zeros((2, *y.shape))
    m[:, :-1] = secants
    overridden = select_slopes(
        np.tile(x, len(y)),
        y.ravel(),
        m.ravel(),
        np.full(len(y), x.size, np.intp),
        np.zeros(len(y), bool),
        end_values,
        scheme,
        d.ravel(),
        np.zeros(d.size, bool),
    )
    return d, overridden


def cubics_through(
    x: Floats, y: Floats, secants: Floats, slopes: Floats
) -> tuple[Floats, Floats]:
    """The coefficients and anchors of one curve whose slopes are chosen already."""
    c, anchors = np.empty((4, x.size - 1, 1)), np.empty((ANCHORS, 1))
    counts = np.array([x.size], np.intp)
    hermite(x, y, np.append(secants, 0.0), slopes, counts, c, anchors)
    return c[..., 0], anchors
