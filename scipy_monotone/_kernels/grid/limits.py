"""Limits on the spreads of a net, which make the surface preserve monotonicity.

The net is split along one axis at a time. Each entry ``z`` becomes the pair
``z - left * spread`` and ``z + right * spread``, where ``left`` and ``right`` are the
shares that the two cells beside the node have of their joint width. So a *spread* is a
slope times a third of that width, and has the unit of the values.

Here the axis being split comes first. A *slab* is all the entries at one of its nodes,
flattened, and a *line* is one entry of every slab.

Along an axis that is already split, the table's own grid line at a node is a weighted
mean of the node's two net lines. That mean must obey its own limit too, so the limits
of the net lines are lowered until it does. The net lines that belong to one grid line
of the table, two for each axis that is already split, are a *bundle*. A *gap* is the
difference between two neighbouring lines.

A method that advances a `Progress` may raise an exception. Such methods return 0
instead of None, so that the compiled code can signal the exception.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats, Indices
from .. import constants
from ..progress import Progress

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: The reciprocals of a node's left and right shares, and then what to add to the limit
#: from each side: 0, or infinity if there is no cell on that side.
_Sides = tuple[float, float, float, float]
#: The columns of `Limits.means`, for a line or a mean of lines: its gaps at three
#: nodes, and its current limit. Along the axis being split there is only one gap, which
#: is the line's own rise.
_BEFORE, _HERE, _AFTER, _ALLOWED = 0, 1, 2, 3
#: After this many rounds of sweeps, so few entries still change that a heap is faster.
_ROUNDS = 6
#: The bits that `_growth_case` takes for each sign.
_CASE_BITS = 4


def order_along(slab: Slab, z: Floats, shares: Floats, spreads: Floats) -> None:
    """Scale the `spreads` so that each line stays monotonic between its nodes.

    This is what keeps each cell within the range of its corners.
    """
    limits = Limits(slab, z, shares)
    _check_fit(limits, spreads)
    allowed, earlier_scales = np.empty(slab.size), np.ones(slab.size)
    last = len(spreads) - 1
    with cython.nogil:
        for piece in range(last):
            limits.progress.advance(slab.size)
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

    Among the arrays that obey the limits, find the greatest that is nowhere above the
    spreads, and the least that is nowhere below them. The result is the median of these
    two and 0, which obeys the limits as well. It only moves a spread towards 0, and so
    does not undo `order_along`.
    """
    limits = Limits(slab, z, shares)
    _check_fit(limits, spreads)
    ordered = np.arange(slab.axes, dtype=np.intp)[list(axes)]
    envelope = Envelope(slab.size, np.take(slab.strides, ordered), limits.progress)
    under = np.empty(slab.size)
    start, stop, _ = nodes.indices(len(spreads))
    with cython.nogil:
        for node in range(start, stop):
            for k in range(envelope.axes):
                up, down = envelope.limits[0, k], envelope.limits[1, k]
                limits.progress.advance(slab.size)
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
    """Split each entry of `z` into a pair, and add the pairs to `total`.

    `total` has three axes: the slab's earlier axes flattened, the axis being split, and
    the slab's later axes flattened.
    """
    nodes, earlier, later = z.shape[0], total.shape[0], total.shape[2]
    if not (
        nodes == spreads.shape[0] == shares.shape[0] == total.shape[1] // 2
        and earlier * later == z.shape[1] == spreads.shape[1]
        and shares.shape[1] == 2
    ):
        raise ValueError("The sum does not fit the net.")
    progress = Progress()
    with cython.nogil:
        for row in range(earlier):
            for node in range(nodes):
                if later > 64 or node & 63 == 0:  # if rows are short, count less often
                    progress.advance(later + 64)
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


class Slab:
    """The layout of a slab of this `shape`, which has at most eight axes.

    `shares` holds, for each axis that is split already, a row of the left and the right
    share for each node; and None for the other axes.
    """

    def __init__(self, shape: Sequence[int], shares: Sequence[Floats | None]) -> None:
        if not len(shape) == len(shares) <= 8:
            raise ValueError("The shares do not fit the slab.")
        self.size, self.axes = prod(shape), len(shape)
        self.lengths = np.array(shape, np.intp)
        self.strides = np.array([prod(shape[k + 1 :]) for k in range(len(shape))], "p")
        # Bit k of an entry's mark: it is the first, or second, of a pair along axis k.
        firsts, seconds = np.zeros(shape, np.uint8), np.zeros(shape, np.uint8)
        starts, rows, self.split = [], [np.empty((0, 2))], 0
        for axis, own in enumerate(shares):
            starts.append(sum(map(len, rows)))
            if own is None:
                continue
            if 2 * len(own) != shape[axis]:
                raise ValueError("The shares do not fit the slab.")
            rows.append(own)
            self.split |= 1 << axis
            # At an end node the outer net line is the table's own line, so it needs no
            # pair.
            np.moveaxis(firsts, axis, 0)[2 : shape[axis] - 2 : 2] |= 1 << axis
            np.moveaxis(seconds, axis, 0)[3 : shape[axis] - 2 : 2] |= 1 << axis
        self.firsts, self.seconds = firsts.ravel(), seconds.ravel()
        self.starts, self.shares = np.array(starts, np.intp), np.concatenate(rows)
        self.most_lines = 1 << (len(rows) - 1)


class Limits:
    """Finds limits for the net `z`, whose first axis has these `shares`.

    It holds work arrays, so each thread needs its own.
    """

    def __init__(self, slab: Slab, z: Floats, shares: Floats) -> None:
        if z.shape[1] != slab.size or shares.shape != (len(z), 2):
            raise ValueError("The net does not fit the slab or the shares.")
        self.slab, self.z, self.shares, self.progress = slab, z, shares, Progress()
        self.means = np.empty((slab.most_lines**2, 4))
        self.scales = np.empty(slab.most_lines)
        self.members = np.empty(slab.most_lines, np.intp)
        self.weights = np.empty((slab.most_lines, 2))

    def along(self, piece: int, out: Floats) -> int:
        """Find how much of each line's change over `piece` its spreads may use."""
        z, least, most = self.z, 0.0, 0.0
        for entry in range(self.slab.size):
            change = z[piece + 1, entry] - z[piece, entry]
            least, most, out[entry] = min(least, change), max(most, change), abs(change)
        # Where no two lines go opposite ways, a mean's limit is the mean of the limits.
        if not least < 0 < most:
            return 0
        self.is_across = False
        for entry in range(self.slab.size):
            if self.slab.seconds[entry] or not self.slab.firsts[entry]:
                continue
            lines = self._list_bundle(entry, self.slab.firsts[entry])
            least = most = 0.0
            for line in range(lines):
                at = self.members[line]
                change = z[piece + 1, at] - z[piece, at]
                least, most = min(least, change), max(most, change)
            self.progress.advance(lines * lines)
            if not least < 0 < most:
                continue
            self._weigh_bundle(entry, self.slab.firsts[entry])
            for way in range(2):
                for line in range(lines):
                    at = self.members[line]
                    gap = (1 - 2 * way) * (z[piece + 1, at] - z[piece, at])
                    self._note(line, 0.0, gap, 0.0, max(gap, 0.0))
                self._scale_bundle(lines)
                for line in range(lines):
                    if self.means[line, _HERE] > 0:
                        out[self.members[line]] *= self.scales[line]
        return 0

    def across(self, node: int, axis: int, up: Floats, down: Floats) -> int:
        """Find how far the spread may rise (`up`) or fall (`down`) to the next entry.

        The next entry is along the slab's `axis`. The last entry has no limit.
        """
        z, last_node = self.z, self.z.shape[0] - 1
        self.before, self.here = z[max(node - 1, 0)], z[node]
        self.after, self.is_across = z[min(node + 1, last_node)], True
        self.sides = sides = (
            1 / self.shares[node, 0] if node > 0 else 0.0,
            1 / self.shares[node, 1] if node < last_node else 0.0,
            0.0 if node > 0 else constants.INFINITY,
            0.0 if node < last_node else constants.INFINITY,
        )
        self.stride = stride = self.slab.strides[axis]

        # A separate loop for each result lets the compiler vectorise it.
        for entry in range(self.slab.size - stride):
            before, here, after = self._gaps(entry)
            up[entry] = _growth_limit(before, here, after, sides)
        for entry in range(self.slab.size - stride):
            before, here, after = self._gaps(entry)
            down[entry] = _growth_limit(-before, -here, -after, sides)
        run = stride * self.slab.lengths[axis]
        for index in range(1, self.slab.size // run + 1):
            for entry in range(index * run - stride, index * run):
                up[entry] = down[entry] = constants.INFINITY

        others = self.slab.split & ~(1 << axis)
        if others & (others - 1):
            self._lower_bundles(others, up, down)
            return 0
        for other in range(self.slab.axes):
            if others == 1 << other:
                self._lower_pairs(other, up, down)
        return 0

    def _gaps(self, entry: int) -> tuple[float, float, float]:
        """Return the gaps to the next line, at the previous, current and next nodes."""
        return (
            self.before[entry + self.stride] - self.before[entry],
            self.here[entry + self.stride] - self.here[entry],
            self.after[entry + self.stride] - self.after[entry],
        )

    def _lower_pairs(self, axis: int, up: Floats, down: Floats) -> None:
        """Do `_lower_bundles` for a single `axis`, the usual case, but much faster."""
        stride, length = self.slab.strides[axis], self.slab.lengths[axis]
        for index in range(self.slab.size // (stride * length)):
            for node in range(1, length // 2 - 1):
                left = self.slab.shares[self.slab.starts[axis] + node, 0]
                right = self.slab.shares[self.slab.starts[axis] + node, 1]
                start = (index * length + 2 * node) * stride
                for first in range(start, start + stride):
                    if up[first] == constants.INFINITY:
                        continue
                    second = first + stride
                    before, here, after = self._gaps(first)
                    before_2, here_2, after_2 = self._gaps(second)
                    before = right * before + left * before_2
                    here = right * here + left * here_2
                    after = right * after + left * after_2
                    up_scale = _scale_within(
                        _growth_limit(before, here, after, self.sides),
                        right * up[first] + left * up[second],
                    )
                    down_scale = _scale_within(
                        _growth_limit(-before, -here, -after, self.sides),
                        right * down[first] + left * down[second],
                    )
                    up[first] *= up_scale
                    up[second] *= up_scale
                    down[first] *= down_scale
                    down[second] *= down_scale

    def _lower_bundles(self, axes: int, up: Floats, down: Floats) -> int:
        """Lower the limits `up` and `down`, for the bundles over the bits of `axes`."""
        for entry in range(self.slab.size):
            if self.slab.seconds[entry] & axes or up[entry] == constants.INFINITY:
                continue
            paired = self.slab.firsts[entry] & axes
            lines, first_case, differences = self._list_bundle(entry, paired), 0, 0
            for line in range(lines):
                before, here, after = self._gaps(self.members[line])
                case = _growth_case(before, here, after)
                first_case = first_case if line else case
                differences |= case ^ first_case
            self.progress.advance(lines * lines)
            if differences:
                self._weigh_bundle(entry, paired)
            if differences & ((1 << _CASE_BITS) - 1):
                self._lower_bundle(lines, 1.0, up)
            if differences >> _CASE_BITS:
                self._lower_bundle(lines, -1.0, down)
        return 0

    def _lower_bundle(self, lines: int, sign: float, limits: Floats) -> None:
        """Lower the listed lines' `limits` on ``sign * spread``."""
        for line in range(lines):
            at = self.members[line]
            before, here, after = self._gaps(at)
            self._note(line, sign * before, sign * here, sign * after, limits[at])
        self._scale_bundle(lines)
        for line in range(lines):
            limits[self.members[line]] *= self.scales[line]

    def _list_bundle(self, entry: int, axes: int) -> int:
        """Put in `members` the lines of one bundle, whose limits are lowered together.

        `entry` is the bundle's first line, and `axes` has a bit set for each axis along
        which the lines come in pairs. Two lines are a pair if their places in `members`
        differ in one bit. Returns the number of lines.
        """
        lines, axis = 1, 0
        self.members[0] = entry
        while axes >> axis:
            if axes >> axis & 1:
                stride = self.slab.strides[axis]
                for line in range(lines):
                    self.members[lines + line] = self.members[line] + stride
                lines *= 2
            axis += 1
        return lines

    def _weigh_bundle(self, entry: int, axes: int) -> None:
        """Fill in the `weights` that average a bundle's pairs along each axis."""
        bit, axis = 1, 0
        while axes >> axis:
            if axes >> axis & 1:
                place = entry // self.slab.strides[axis] % self.slab.lengths[axis]
                node = self.slab.starts[axis] + place // 2
                self.weights[bit, 0] = self.slab.shares[node, 1]
                self.weights[bit, 1] = self.slab.shares[node, 0]
                bit *= 2
            axis += 1

    def _note(
        self, line: int, before: float, here: float, after: float, allowed: float
    ) -> None:
        self.means[line, _BEFORE] = before
        self.means[line, _HERE] = here
        self.means[line, _AFTER] = after
        self.means[line, _ALLOWED] = allowed
        self.scales[line] = 1.0

    def _scale_bundle(self, lines: int) -> None:
        """Lower `scales` until every mean of the bundle's lines obeys its own limit.

        Row ``merged * lines + line`` of `means` is the mean over the bits of `merged`.
        """
        for merged in range(1, lines):
            line = 0
            while True:
                scale = self._merge(lines, merged, line)
                bits = 0
                while scale < 1:
                    self.scales[line + bits] = min(self.scales[line + bits], scale)
                    bits = _next_subset(bits, merged)
                    if not bits:
                        break
                line = _next_subset(line, lines - 1 - merged)
                if not line:
                    break

    def _merge(self, lines: int, merged: int, line: int) -> float:
        """Fill in a row of `means`, and return the scale that its lines need."""
        bit = merged & -merged
        row, first = merged * lines + line, (merged - bit) * lines + line
        for item in range(4):
            self.means[row, item] = (
                self.weights[bit, 0] * self.means[first, item]
                + self.weights[bit, 1] * self.means[first + bit, item]
            )
        here = self.means[row, _HERE]
        limit = max(here, 0.0)
        if self.is_across:
            before, after = self.means[row, _BEFORE], self.means[row, _AFTER]
            limit = _growth_limit(before, here, after, self.sides)
        return _scale_within(limit, self.means[row, _ALLOWED])


def _next_subset(bits: int, mask: int) -> int:
    """The next number after `bits` with only bits of `mask`, or 0 after the last."""
    return (bits - mask) & mask


def _growth_limit(before: float, here: float, after: float, sides: _Sides) -> float:
    """How far the spread may grow between two lines that have these gaps.

    The gap between the lines' new entries in a cell must lie within three times the
    range spanned by 0 and the gaps at the cell's two ends. So if those two gaps have
    the same sign, the new gap has it too.
    """
    per_left, per_right, no_left, no_right = sides
    top, bottom = max(here, after), min(here, before)
    # x + |x| is twice max(x, 0), and takes no branch.
    right = 1.5 * (top + abs(top)) - here
    left = here - 1.5 * (bottom - abs(bottom))
    return min(right * per_right + no_right, left * per_left + no_left)


def _growth_case(before: float, here: float, after: float) -> int:
    """Return bits that say which branches `_growth_limit` takes for these gaps.

    The higher bits say the same for the negated gaps.

    Among lines that take the same branches the limit is concave, so their means already
    obey it.
    """
    top, bottom = max(here, after), min(here, before)
    up = (top > 0) * (1 + (after > here)) + 4 * (bottom < 0) * (1 + (before < here))
    top, bottom = min(here, after), max(here, before)
    down = (top < 0) * (1 + (after < here)) + 4 * (bottom > 0) * (1 + (before > here))
    return up + (down << _CASE_BITS)


def _scale_within(allowed: float, wanted: float) -> float:
    """The factor, 1 at most, that brings what is `wanted` within what is `allowed`."""
    return allowed / max(max(allowed, wanted), constants.SUBNORMAL)


class Envelope:
    """Finds the greatest array that is nowhere above a given one and has bounded steps.

    This is a shortest-path problem. One sweep solves it if there is one axis, and a few
    rounds of sweeps nearly always do if there are more. But a path may turn any number
    of times, so Dijkstra's method finishes what the sweeps leave, in time n log n. Both
    methods give the same array, bit for bit, because floating-point addition is
    monotonic.

    The arrays are flat, have `size` entries, and their neighbours lie `strides` apart.
    The caller fills in ``limits[way, k, entry]``: how far the array may rise (way 0) or
    fall (way 1) from `entry` to ``entry + strides[k]``. No limit is negative.
    """

    def __init__(self, size: int, strides: Indices, progress: Progress) -> None:
        if len(strides) and min(strides) < 1:
            raise ValueError("A stride is not positive.")
        self.size, self.strides, self.axes = size, strides, len(strides)
        self.limits = np.empty((2, self.axes, size))
        capacity = size if self.axes > 1 else 0
        self.heap = np.empty(capacity, np.intc)
        self.places = np.full(capacity, -1, np.intc)
        self.waiting, self.progress = 0, progress

    def lower(self, u: Floats, way: int) -> int:
        """Lower `u` to its envelope.

        If `way` is 1, the limits on rising and falling trade places, as for ``-u``.
        """
        obeyed = 0  # how many axes are known to obey their limits
        for sweep in range(_ROUNDS * self.axes):
            self.progress.advance(self.size)
            obeyed = 1 if self._sweep(u, way, sweep % self.axes) else obeyed + 1
            if obeyed == self.axes:
                return 0
        self.u = u
        for entry in range(self.size):
            self._lower_neighbours(entry, way)
        while self.waiting:
            self.progress.advance(16)
            self._lower_neighbours(self._take_least(), way)
        return 0

    def _sweep(self, u: Floats, way: int, axis: int) -> bool:
        """Sweep forward and back along `axis`, and return whether anything changed."""
        changed, stride = False, self.strides[axis]
        for entry in range(self.size - stride):
            most = u[entry] + self.limits[way, axis, entry]
            if most < u[entry + stride]:
                u[entry + stride], changed = most, True
        for entry in range(self.size - stride - 1, -1, -1):
            most = u[entry + stride] + self.limits[1 - way, axis, entry]
            if most < u[entry]:
                u[entry], changed = most, True
        return changed

    def _lower_neighbours(self, entry: int, way: int) -> None:
        own = self.u[entry]
        for axis in range(self.axes):
            before, after = entry - self.strides[axis], entry + self.strides[axis]
            if after < self.size:
                self._lower_to(after, own + self.limits[way, axis, entry])
            if before >= 0:
                self._lower_to(before, own + self.limits[1 - way, axis, before])

    def _lower_to(self, entry: int, most: float) -> None:
        """If `entry` is above `most`, lower it, and move it into or up the heap."""
        if not most < self.u[entry]:
            return
        self.u[entry] = most
        place = self.places[entry]
        if place < 0:
            place = self.waiting
            self.waiting += 1
        while place and most < self.u[self.heap[(place - 1) // 2]]:
            self._put(self.heap[(place - 1) // 2], place)
            place = (place - 1) // 2
        self._put(entry, place)

    def _take_least(self) -> int:
        """Remove the lowest entry from the heap. Nothing can lower it further."""
        self.waiting -= 1
        least, moved, place = self.heap[0], self.heap[self.waiting], 0
        while 2 * place + 1 < self.waiting:
            child = 2 * place + 1
            if (
                child + 1 < self.waiting
                and self.u[self.heap[child + 1]] < self.u[self.heap[child]]
            ):
                child += 1
            if not self.u[self.heap[child]] < self.u[moved]:
                break
            self._put(self.heap[child], place)
            place = child
        self._put(moved, place)
        self.places[least] = -1
        return least

    def _put(self, entry: int, place: int) -> None:
        self.heap[place], self.places[entry] = entry, place
