"""Computation of a surface's coefficients from the values in a table.

The surface is a tensor product of cubic B-splines with double knots. Its *net* is the
array of its coefficients, which has two entries for each node along each axis. The
surface is monotonic along an axis wherever the net is. The net is built from the values
by splitting each entry in two, along one axis after another; `_kernels.grid.limits`
describes a split. The nets from all orderings of the axes are averaged. That preserves
monotonicity, because the constraints on a net are convex.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from math import frexp, prod
from typing import NamedTuple

import numpy as np

from .._fit.group import fit_group
from .._fit.grouping import GROUP_KNOTS
from .._input.arrays import BLOCK, blocks
from .._input.options import read_options
from .._kernels.grid.holes import with_stand_ins
from .._kernels.grid.limits import Slab, add_split, order_across, order_along
from .._kernels.grid.surface import shares_of
from .._kernels.points import BadPointsError
from .._kernels.slopes.scheme import Method
from .._types import Bools, Floats
from .._workers import share, share_range

_ADAPTIVE = read_options(method="adaptive")
_PLAIN = _ADAPTIVE._replace(scheme=_ADAPTIVE.scheme._replace(method=Method.UNREPAIRED))
#: Values above `_HUGE` are divided by `_HEADROOM`, so that sums of them stay finite.
_HUGE, _HEADROOM = 2.0**1000, 2.0**24
#: Values whose binary exponent is at most this large need no scaling before their
#: slopes are computed.
_MODERATE_EXPONENT = 128
#: Each NumPy call handles about this many numbers, so that Ctrl-C is soon noticed.
_NUMBERS_AT_A_TIME = 2**22


class _Plan(NamedTuple):
    """What all the splits of one table share. Each list has an item for each axis."""

    nodes: Sequence[Floats]
    shares: Sequence[Floats]
    #: The axes along which monotonicity is preserved, and the axes that use the slopes
    #: of an unconstrained cubic spline.
    ordered: Collection[int]
    free: Collection[int]
    #: How many knots to pass to `fit_group` at a time.
    block: int
    #: Whether some values are so large or small that their slopes may not fit float64.
    is_extreme: bool


class SurfaceFit(NamedTuple):
    """The parts of a `Surface` that come from the values."""

    terms: Floats
    scale: float
    keeps_range: bool
    missing: Bools | None = None


def fit_surface(
    axes: Sequence[Floats], values: Floats, monotone: Collection[int], free: bool
) -> SurfaceFit:
    """Fit the `values` on these ascending `axes`. NaN marks a hole.

    Raises OverflowError if float64 cannot hold them.
    """
    long = [axis for axis, nodes in enumerate(axes) if len(nodes) > 1]
    shape, columns = values.shape, prod(values.shape[len(axes) :])
    if not values.size:
        return SurfaceFit(np.empty((*shape, 1 << len(long))), 1.0, True)
    missing: Bools | None = None
    if np.isnan(values.min()):
        missing, values = np.isnan(values), with_stand_ins(axes, values)
    values = values.reshape(*(shape[axis] for axis in long), columns)
    scale = _HEADROOM if max(values.max(), -values.min()) > _HUGE else 1.0
    with np.errstate(all="ignore"):
        if scale != 1:
            given, values = values, values / scale
            if not np.array_equal(values * scale, given):
                raise OverflowError
        ordered = [k for k, axis in enumerate(long) if axis in monotone]
        plan = _Plan(
            [_near_unit_steps(axes[axis]) for axis in long],
            [shares_of(axes[axis]) for axis in long],
            ordered,
            [k for k in range(len(long)) if free and k not in ordered],
            # Computing slopes takes about 11 floats per knot. Keep that smaller than
            # the net.
            min(max((values.size << len(long)) // 11, BLOCK // 16), GROUP_KNOTS),
            any(
                abs(np.frexp(values[part])[1]).max() > _MODERATE_EXPONENT
                for part in _parts(values.shape)
            ),
        )
        terms = _to_terms(_mean_net(values, plan), values, plan)
    if not all(np.isfinite(terms[part]).all() for part in _parts(terms.shape)):
        raise OverflowError
    return SurfaceFit(terms.reshape(*shape, -1), scale, not plan.free, missing)


def _parts(shape: tuple[int, ...]) -> Iterator[tuple[slice, ...]]:
    """Yield indices that split a large array into blocks along its longest axis."""
    if prod(shape) <= _NUMBERS_AT_A_TIME:
        yield ()
        return
    length = max(shape)
    for cut in blocks(length, _NUMBERS_AT_A_TIME * length // prod(shape)):
        yield (*[slice(None)] * shape.index(length), cut)


def _contiguous(array: Floats) -> Floats:
    if array.flags.c_contiguous:
        return array
    copy = np.empty(array.shape)
    for part in _parts(array.shape):
        copy[part] = array[part]
    return copy


def _near_unit_steps(nodes: Floats) -> Floats:
    """The `nodes` times the power of two that brings their steps nearest to 1."""
    steps = np.diff(nodes)
    return np.ldexp(nodes, -(frexp(steps.min())[1] + frexp(steps.max())[1]) // 2)


def _mean_net(values: Floats, plan: _Plan) -> Floats:
    """Return the mean of the nets that come from splitting the axes in every order.

    The net for a set of axes is a mean over each axis in the set: take the net for the
    set without that axis, and split it along that axis. Each intermediate net is freed
    as soon as it has been used.
    """
    # Splitting the shortest axis needs the most work space, so it is done when the
    # least memory is in use.
    axes = sorted(range(len(plan.nodes)), key=lambda axis: len(plan.nodes[axis]))
    nets: dict[frozenset[int], Floats] = {frozenset(): values}
    for count in range(1, len(axes) + 1):
        sums: dict[frozenset[int], Floats] = {}
        in_order = sorted(nets, key=lambda done: [axis in done for axis in axes])
        for done in reversed(in_order):
            remaining = [axis for axis in axes if axis not in done]
            for axis in remaining:
                z = _contiguous(np.moveaxis(nets[done], axis, 0))
                if axis == remaining[-1]:
                    del nets[done]
                _add_split(sums, z, axis, done, plan)
                del z
        for key in sums:
            for part in _parts(sums[key].shape):
                sums[key][part] /= count
        nets = sums
    return nets.popitem()[1]


def _add_split(
    sums: dict[frozenset[int], Floats],
    z: Floats,
    axis: int,
    done: frozenset[int],
    plan: _Plan,
) -> None:
    """Split the net `z`, which has `axis` first, and add the result to its sum."""
    spreads, key = _limited_spreads(z, axis, done, plan), done | {axis}
    if key not in sums:
        shape = list(z.shape[1:])
        shape.insert(axis, 2 * len(z))
        sums[key] = np.zeros(shape)
    total = sums[key].reshape(prod(z.shape[1 : axis + 1]), 2 * len(z), -1)
    add_split(z.reshape(len(z), -1), plan.shares[axis], spreads, total)


def _limited_spreads(z: Floats, axis: int, done: frozenset[int], plan: _Plan) -> Floats:
    """Return the spreads along `axis`, limited so as to preserve monotonicity.

    `axis` comes first in the net `z`, and the axes in `done` are already split.
    """
    lines, shares = z.reshape(len(z), -1), plan.shares[axis]
    spreads = _accurate_spreads(lines, axis, plan)

    others = [other for other in range(z.ndim) if other != axis]
    slab = Slab(z.shape[1:], [plan.shares[k] if k in done else None for k in others])
    if axis not in plan.free:
        order_along(slab, lines, shares, spreads)
    if across := [at for at, other in enumerate(others) if other in plan.ordered]:
        order_at = partial(order_across, slab, lines, shares, spreads, across)
        share_range(order_at, len(z), z.size)
    return spreads


def _accurate_spreads(lines: Floats, axis: int, plan: _Plan) -> Floats:
    """Return the spreads of a separate 1-D spline through each column of `lines`.

    A spread is a node's slope times a third of the width of its two intervals.
    """
    x, options = plan.nodes[axis], _PLAIN if axis in plan.free else _ADAPTIVE
    spreads, steps = np.empty(lines.shape), np.diff(x, prepend=x[0], append=x[-1])
    thirds = (steps[:-1] + steps[1:])[:, None] / 3

    def fit(group: slice) -> None:
        y, out = lines[:, group], spreads[:, group]
        with np.errstate(all="ignore"):
            if plan.is_extreme:  # scale each line to near 1, by a power of two
                exponents = np.frexp(abs(y).max(axis=0))[1]
                y = np.ldexp(y, -exponents)
            slopes = fit_group(x[:, None], y, options).d_array
            np.multiply(slopes, thirds, out=out)
            if plan.is_extreme:
                np.ldexp(out, exponents, out=out)

    try:
        share(fit, list(blocks(lines.shape[1], plan.block // len(x))), lines.size)
    except (BadPointsError, np.linalg.LinAlgError):  # an earlier split overflowed
        raise OverflowError from None
    return spreads


def _to_terms(net: Floats, values: Floats, plan: _Plan) -> Floats:
    """Convert each pair of entries in `net` to its weighted mean and its spread.

    This overwrites `net`.
    """
    for axis, shares in enumerate(plan.shares):
        pairs = np.moveaxis(net, axis, 0)
        sides = shares.T.reshape(2, -1, *[1] * (net.ndim - 1))
        for part in _parts(pairs[0::2].shape):
            first, second = pairs[0::2][part], pairs[1::2][part]
            left, right = sides[:, part[0]] if len(part) == 1 else sides
            spreads = second - first
            # Start from the entry nearer the node, so that the rounding error of the
            # farther entry has little weight.
            np.copyto(first, second, where=right < left)
            second[...] = spreads
            spreads *= np.where(right < left, -right, left)
            first += spreads
            del spreads
    count = len(plan.shares)
    net = net.reshape(*(size for nodes in plan.nodes for size in (len(nodes), 2)), -1)
    order = *range(0, 2 * count + 1, 2), *range(1, 2 * count, 2)
    terms = _contiguous(net.transpose(order)) if count else net.copy()
    terms = terms.reshape(*values.shape, -1)
    for part in _parts(values.shape):
        terms[..., 0][part] = values[part]
    return terms
