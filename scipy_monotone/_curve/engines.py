# cython: wraparound=True, boundscheck=True, cdivision=False
"""The engines that evaluate, invert and integrate a curve.

An engine uses either the kernels, on linear or logarithmic axes, or `PPoly`.

Every call passes through this module, so it is compiled like the kernels. Unlike a
kernel it is ordinary Python, and the directive above keeps Python's rules for indices
and division.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PPoly

from .._input.arrays import BLOCK, FLOAT, blocks
from .._input.logs import check_derivative_order, check_tails
from .._input.tails import as_extrapolate
from .._kernels.logs import evaluate as on_logs
from .._kernels.logs.integrate import integrate as integrate_on_logs
from .._kernels.logs.maps import LogMap
from .._kernels.pieces import calculus, one_number
from .._kernels.pieces import evaluate as plain
from .._kernels.pieces.integrate import integrate
from .._kernels.pieces.pieces import Pieces, Tails
from .._kernels.pieces.solve import NotMonotoneError, find_roots, invert
from .._types import Floats
from .._warnings import warn_if_slow
from .._workers import share, share_range

#: The `c`, `x`, `extrapolate` and anchors of a derivative or an antiderivative.
Derived = tuple[Floats, Floats, Any, Floats | None]


class Engine:
    """The interface for evaluating, inverting and integrating a curve.

    Positions are passed and returned as offsets. In a result, the axes of the query
    points come first.
    """

    #: The type and the shape of the result for one query, and the number of pieces.
    dtype: np.dtype[Any]
    shape: tuple[int, ...]
    count: int
    #: The kernels' view of the curve, which `PPoly` does not use.
    pieces: Pieces

    def evaluate(self, nu: int, q: Floats) -> Floats:
        raise NotImplementedError

    def invert(self, levels: Floats) -> Floats:
        raise NotImplementedError

    def integrate(self, a: Floats, b: Floats) -> Floats:
        raise NotImplementedError

    def roots(self, level: float, jumps: bool) -> NDArray[Any]:
        raise NotImplementedError

    # Fast paths for a single number. They return None if the caller should use the
    # array method instead.

    def evaluate_number(self, x: Any, nu: Any) -> Floats | None:
        return None

    def invert_number(self, level: Any) -> Floats | None:
        return None

    def integrate_numbers(self, a: Any, b: Any) -> Floats | None:
        return None


def current_engine(
    views: Mapping[Any, Engine], extrapolate: Any, near: Floats | None
) -> Engine | None:
    """Return the cached engine for `extrapolate`, or None if it is absent or stale.

    An engine becomes stale when the curve's arrays are edited in a way it cannot
    follow.
    """
    try:
        engine = views[extrapolate]
    except (KeyError, TypeError):
        return None
    return engine if engine.pieces.is_current(near) else None


class Kernels(Engine):
    """The usual engine, which calls the kernels on linear axes."""

    def __init__(self, pieces: Pieces) -> None:
        self.pieces, self.shape, self.count = pieces, pieces.shape, pieces.count
        self.dtype = FLOAT

    def evaluate(self, nu: int, q: Floats) -> Floats:
        found = plain.values(self.pieces, nu, q)
        return self._evaluate_on_threads(nu, q) if found is None else found

    def _evaluate_on_threads(self, nu: int, q: Floats) -> Floats:
        warn_if_slow(q.size)
        pieces, flat = self.pieces, q.ravel()
        out = np.empty((q.size, pieces.columns))
        share_range(
            lambda at: plain.evaluate(pieces, nu, flat[at], out[at]), q.size, out.size
        )
        return out.reshape(q.shape + self.shape)

    def evaluate_number(self, x: Any, nu: Any) -> Floats | None:
        return one_number.value(self.pieces, x, nu)

    def invert_number(self, level: Any) -> Floats | None:
        return one_number.position(self.pieces, level)

    def integrate_numbers(self, a: Any, b: Any) -> Floats | None:
        return one_number.integral(self.pieces, a, b)

    def invert(self, levels: Floats) -> Floats:
        return invert(self.pieces, np.atleast_2d(levels))

    def integrate(self, a: Floats, b: Floats) -> Floats:
        out = np.empty((a.size, self.pieces.columns))
        warn_if_slow(out.size + self.count)
        integrate(self.pieces, a, b, out)
        return out.reshape(a.size, *self.shape)

    def roots(self, level: float | Floats, jumps: bool) -> NDArray[Any]:
        warn_if_slow(self.count * self.pieces.columns)
        levels = np.full(self.pieces.columns, level)
        result = np.empty(self.pieces.columns, dtype=object)
        for column, found in enumerate(find_roots(self.pieces, levels, jumps)):
            result[column] = found
        return result.reshape(self.shape)[()]

    def derivative(self, nu: int) -> Derived:
        warn_if_slow(self.count * self.pieces.columns)
        # Any order beyond the degree gives zero.
        nu = min(nu, self.pieces.degree + 2)
        x, c, anchors, tails, _ = calculus.derivative(self.pieces, nu)
        return c, x, as_extrapolate(tails), anchors


class Fallback(Engine):
    """The engine for a curve with complex `c` or descending `x`, which uses `PPoly`."""

    def __init__(self, c: NDArray[Any], x: Floats, tails: Tails) -> None:
        extrapolate = as_extrapolate(tails)
        if extrapolate not in (True, False, "periodic"):  # the only rules in `PPoly`
            raise _needs_kernels()
        self.dtype, self.shape = np.result_type(c, FLOAT), c.shape[2:]
        self.count = x.size - 1
        # SciPy 1.11 refuses a read-only x.
        self._unchecked = PPoly.construct_fast(
            np.ascontiguousarray(c, self.dtype), x.astype(FLOAT), extrapolate, 0
        )

    def _ppoly(self) -> PPoly:
        """Return the `PPoly` after checking its arrays, which it does not do itself."""
        c, x = self._unchecked.c, self._unchecked.x
        in_order = (x[1:] <= x[:-1]).all() or (x[1:] >= x[:-1]).all()
        if not (in_order and np.isfinite(x).all() and np.isfinite(c).all()):
            raise ValueError(
                "`x` has been put out of order, or `x` or `c` is not finite. Undo that "
                "edit, or build a new curve."
            )
        return self._unchecked

    def evaluate(self, nu: int, q: Floats) -> Floats:
        return self._ppoly()(q, nu)

    def invert(self, levels: Floats) -> Floats:
        raise _needs_kernels()

    def integrate(self, a: Floats, b: Floats) -> Floats:
        integrals = list(map(self._ppoly().integrate, a, b))
        return np.reshape(integrals, (a.size, *self.shape))

    def roots(self, level: float, jumps: bool) -> NDArray[Any]:
        return self._ppoly().solve(level, jumps)

    def derivative(self, nu: int) -> Derived:
        plain = self._unchecked
        with np.errstate(all="ignore"):
            if nu < 0:
                calculus.check_integrable(np.sort(plain.x), len(plain.c) - 1 - nu)
            new = plain.derivative(nu)
        return new.c, new.x, new.extrapolate, None


def _needs_kernels() -> ValueError:
    return ValueError(
        "Linear or constant extrapolation, a separate rule for each side, and "
        "`inverse` need real `c` and ascending `x`, which this curve no longer has. "
        "Build a new curve from its values."
    )


def in_blocks(
    engine: Engine, work: Callable[[Any], Floats], given: NDArray[Any]
) -> Floats:
    """Apply `work` to flat blocks of `given`, to limit the memory for conversions."""
    shape = engine.shape
    size = BLOCK // max(prod(shape), 1) + 4 * engine.count
    if given.size <= size:
        return work(given.ravel()).reshape(given.shape + shape)
    out = np.empty((given.size, *shape), engine.dtype)
    is_flat = given.ndim < 2 or given.flags.c_contiguous

    def fill(part: slice) -> None:
        out[part] = work((given.reshape(-1) if is_flat else given.flat)[part].ravel())

    share(fill, list(blocks(given.size, size)), out.size)
    return out.reshape(given.shape + shape)


def place_queries(found: Floats, ndim: int, axis: int) -> Floats:
    """Move the `ndim` leading axes, which belong to the query points, to `axis`."""
    if axis == 0 or ndim == 0:
        return found
    return np.moveaxis(found, range(ndim), range(axis, axis + ndim))


class LogKernels(Engine):
    """The engine for a spline on logarithmic axes. It works in the user's units."""

    def __init__(self, log_map: LogMap, working: Kernels) -> None:
        self._log_map, self._working, self.pieces = log_map, working, working.pieces
        self.dtype, self.shape, self.count = working.dtype, working.shape, working.count
        check_tails(log_map.log, self.pieces.tails)

    def evaluate(self, nu: int, q: Floats) -> Floats:
        check_derivative_order("nu", nu)
        warn_if_slow(q.size)

        def evaluate_block(block: Floats) -> Floats:
            found = on_logs.evaluate(self._log_map, self.pieces, nu, block[None])
            return found.reshape(block.size, *self.shape)

        return in_blocks(self, evaluate_block, q)

    def evaluate_number(self, x: Any, nu: Any) -> Floats | None:
        return on_logs.at_number(self._log_map, self.pieces, x, nu)

    def invert(self, levels: Floats) -> Floats:
        try:
            found = self._working.invert(on_logs.working_levels(self._log_map, levels))
        except NotMonotoneError as turn:
            turn.position = self._user_x(np.array([turn.position])).item()
            raise
        if "y" in self._log_map.log:  # extrapolated values are never negative
            found[levels < 0] = np.nan
        found = self._user_x(found)
        if "x" in self._log_map.log:
            found[found < 0] = np.nan
        return found

    def integrate(self, a: Floats, b: Floats) -> Floats:
        warn_if_slow(10 * (a.size + self.count) * self.pieces.columns)
        found = integrate_on_logs(self._log_map, self.pieces, a[None], b[None])
        return found.reshape(a.size, *self.shape)

    def roots(self, level: float, jumps: bool) -> NDArray[Any]:
        levels = on_logs.working_levels(self._log_map, np.array([level]))[:, 0]
        each = self._working.roots(levels, jumps)
        result = np.empty(self.pieces.columns, dtype=object)
        for column, roots in enumerate(each.flat if self.shape else [each]):
            if "y" in self._log_map.log and level <= 0:
                roots = self._where_tails_stop(roots, column, level)
            roots = self._user_x(roots)
            if "x" in self._log_map.log:
                negative = roots < 0
                # Also drop the NaN that marks a dropped root as the start of a flat
                # stretch.
                negative[1:] |= negative[:-1] & np.isnan(roots[1:])
                roots = roots[~negative]
            result[column] = roots
        return result.reshape(self.shape)[()]

    def _where_tails_stop(self, roots: Floats, column: int, level: float) -> Floats:
        """Correct a column's `roots`, on the working axis, for a `level` of 0 or less.

        Where extrapolation would take y below 0, the curve is instead constant at 0.
        """
        start, stop = self.pieces.x_array[[0, -1]]
        zero = self._log_map.zero_level(column)
        if level < 0 or np.isnan(zero):
            return roots[~((roots < start) | (roots > stop))]
        places = np.flatnonzero(~np.isnan(roots))
        if not places.size:
            return roots
        known = roots[places]
        fences = np.r_[2 * known[0] - stop - 1, known, 2 * known[-1] - start + 1]
        between = fences[:-1] / 2 + fences[1:] / 2
        values = self._working.evaluate(0, between).reshape(between.size, -1)[:, column]
        is_zero = ((between < start) | (between > stop)) & (values < zero)
        is_zero &= not self.pieces.periodic
        found = []
        for k, is_plateau in enumerate(np.isnan(np.append(roots, 0)[places + 1])):
            if k == 0 or not is_zero[k]:  # otherwise this root only ends a flat stretch
                is_plateau = is_plateau or is_zero[k] or is_zero[k + 1]
                found += [known[k], np.nan] if is_plateau else [known[k]]
        return np.array(found)

    def _user_x(self, positions: Floats) -> Floats:
        """Convert `positions` in place from the working axis to the user's x."""
        on_logs.map_positions(self._log_map, self.pieces, positions.reshape(-1))
        return positions
