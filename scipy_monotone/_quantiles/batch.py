"""An array of distributions, which are built and evaluated a group at a time."""

from collections.abc import Callable
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from .._fit.grouping import split_curves
from .._input.arrays import BLOCK, blocks
from .._kernels.points import BadPointsError
from .._types import Floats, Indices
from .._warnings import warn_if_slow
from .._workers import share
from .mixture import Mixture
from .table import QuantileTable, table_error


class Batch:
    """A distribution for each of the tables. One table alone has the `shape` ``()``.

    Attributes
    ----------
    groups
        For each group of tables, their flat indices and their `Mixture`. The tables of
        a group have equally many distinct values, so its arrays are rectangular.
    """

    def __init__(self, table: QuantileTable, lower: Floats, upper: Floats) -> None:
        self.shape, self._length = table.x.shape[:-1], table.p.size
        self._count = prod(self.shape)
        p, x = np.concatenate([[0], table.p, [1]]), table.x.reshape(-1, self._length)
        lower, upper = lower.ravel(), upper.ravel()
        steps = (x[:, 1:] > x[:, :-1]).sum(axis=1) + (lower < x[:, 0])
        steps += upper > x[:, -1]

        def build(rows: Indices) -> tuple[Indices, Mixture]:
            bounded = np.hstack([lower[rows, None], x[rows], upper[rows, None]])
            try:
                with np.errstate(all="ignore"):
                    return rows, Mixture(p, bounded)
            except (BadPointsError, OverflowError):
                if rows.size > 1:  # halve the group until the bad table is alone
                    for half in np.array_split(rows, 2):
                        build(half)
                raise table_error(
                    np.unravel_index(rows[0], self.shape),
                    "Two of `p` are too close to tell apart, or the steps of `x` "
                    "overflow float64. Leave out one of those probabilities, or "
                    "rescale `x`.",
                ) from None

        parts = []
        for count in np.bincount(steps).nonzero()[0]:
            alike = (steps == count).nonzero()[0]
            # A group leaves room in the cache for a few queries to each knot.
            groups = split_curves(alike.shape, 4 * self._length)
            parts += [alike[group.curves] for group in groups]
        warn_if_slow(x.size)
        self.groups = share(build, parts, x.size)

    def describe(self, method: Callable[[Mixture], Floats], *shape: int) -> Floats:
        """Collect what `method` returns: an array of this `shape` for each table."""
        result = np.empty((*shape, self._count))
        with np.errstate(all="ignore"):
            for rows, mixture in self.groups:
                result[..., rows] = method(mixture)
        return result.reshape(shape + self.shape)

    def evaluate(
        self, method: Callable[[Mixture, Floats], Floats], q: ArrayLike
    ) -> Floats:
        """Apply `method` at the queries `q`, which broadcast against the tables.

        Leading axes of length one in `shape` are ignored, as SciPy's ``rvs`` expects.
        """
        q = np.asarray(q, float)
        # Give each table a row, by bringing the axes that run over tables to the front.
        axes = [axis for axis in range(-len(self.shape), 0) if self.shape[axis] != 1]
        if axes:
            shape = np.broadcast_shapes(q.shape, self.shape[axes[0] :])
            q = np.moveaxis(np.broadcast_to(q, shape), axes, range(len(axes)))
        queries = q.reshape(self._count, prod(q.shape[len(axes) :]))
        result = np.empty(queries.shape)

        def fill(job: tuple[Mixture, tuple[Indices, slice]]) -> None:
            mixture, place = job
            with np.errstate(all="ignore"):
                result[place] = method(mixture, queries[place])

        jobs = [
            (mixture, (rows, block))
            for rows, mixture in self.groups
            for block in blocks(queries.shape[1], BLOCK // rows.size + 4 * self._length)
        ]
        warn_if_slow(q.size)
        share(fill, jobs, q.size)
        found = result.reshape(q.shape)
        return np.moveaxis(found, range(len(axes)), axes) if axes else found
