"""A pandas table's coordinate and groups, and its rows as curves."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._types import Indices
from ..._warnings import warn
from ..curves.job import Job, plan
from ..curves.nearest import nearest_places
from ..curves.rows import fill_rows, regrid_rows
from ..reading.axis import read_axis
from ..reading.grids import make_grids, read_frequency, time_span
from ..reading.levels import grouping_levels
from ..reading.positions import read_new
from ..reading.request import Request
from .groups import Groups, gather
from .layout import read_layout


class Table:
    """Curves that run down a Series or DataFrame, one for each column and group.

    The methods take the values of several columns, one in each row of an array.
    """

    def __init__(self, data: Any, request: Request) -> None:
        coord, keys, others, self.is_data = read_layout(data, request.coord, request.by)
        self._name = coord.name
        name = "index" if coord.name is None else str(coord.name)
        self.x, axis = read_axis(name, coord)
        self.groups = Groups(keys) if keys else None
        codes = np.zeros(len(data), int) if self.groups is None else self.groups.codes
        self._ignored = grouping_levels(others, codes)
        self._by = [*(key.name for key in keys), *self._ignored]
        self.job = plan(request, axis, self._advice())

    def warn_of_groups(self) -> None:
        if self._ignored:
            warn(
                f"The index level {self._ignored[0]!r} forms groups of rows, but each "
                f"curve runs through several of them. For a curve in each group, pass "
                f"{self._by_argument()}. If one curve is meant, drop that level first."
            )

    def read_target(self, new: Any) -> tuple[Any, NDArray[Any], Indices]:
        """The result's index, its plain positions, and how many each group has."""
        axis, groups = self.job.axis, self.groups
        if (frequency := read_frequency(new, axis)) is not None:
            ends = time_span(self.x) if groups is None else groups.span(self.x)
            positions, sizes = make_grids(frequency, *ends, axis)
            index = frequency.label(positions).rename(self._name)
        else:
            index, positions = self._read_positions(new)
            sizes = np.full(1 if groups is None else len(groups.sizes), len(index))
            if groups is not None:
                each = np.tile(np.arange(len(index)), len(sizes))
                index, positions = index[each], positions[each]
        return index if groups is None else groups.index(index, sizes), positions, sizes

    def fill(self, y: NDArray[Any], job: Job) -> NDArray[Any]:
        if self.groups is None:
            return fill_rows(self.x, y, job)
        result = y.copy()
        for rows, _, labels in self.groups.batches(self.groups.sizes):
            own_job = _for_groups(job, labels)
            filled = fill_rows(gather(self.x, rows), gather(y, rows), own_job)
            result[:, rows[rows >= 0]] = filled[:, rows >= 0]
        return result

    def regrid(
        self, y: NDArray[Any], new: NDArray[Any], sizes: Indices, job: Job
    ) -> NDArray[Any]:
        if self.groups is None:
            return regrid_rows(self.x, y, new, job)
        dtype = y.dtype if y.dtype.kind in "mM" else float
        result = np.empty((len(y), len(new)), dtype)
        for rows, results, labels in self.groups.batches(sizes):
            x, q = gather(self.x, rows), gather(new, results)
            found = regrid_rows(x, gather(y, rows), q, _for_groups(job, labels))
            result[:, results[results >= 0]] = found[:, results >= 0]
        return result

    def nearest(self, new: NDArray[Any], sizes: Indices) -> Indices:
        """The row that is nearest to each of `new` within its group, or -1."""
        if self.groups is None:
            return nearest_places(self.x, new, self.job)
        result = np.empty(len(new), np.intp)
        for rows, results, _ in self.groups.batches(sizes):
            at = nearest_places(gather(self.x, rows), gather(new, results), self.job)
            found = np.where(at < 0, -1, np.take_along_axis(rows, at, -1))
            result[results[results >= 0]] = found[results >= 0]
        return result

    def _read_positions(self, new: Any) -> tuple[Any, NDArray[Any]]:
        positions, form = read_new(new, self.job.axis)
        positions = np.atleast_1d(positions)
        if positions.ndim > 1:
            raise ValueError(
                f"`new` must be 1-dimensional, but its shape is {positions.shape}. For "
                "different positions in each curve, use xarray or `interpolate_batch`."
            )
        name = getattr(new, "name", None) if self._name is None else self._name
        index = pd.Index(form.restore(positions), name=name)
        if isinstance(new, pd.Index) and new.dtype == index.dtype and new.equals(index):
            index = new.rename(name)  # keeps its frequency
        return index, positions

    def _advice(self) -> str:
        if self._ignored:
            return f"For a curve in each group of rows, pass {self._by_argument()}. "
        if self.groups is None:
            return "If the rows are several curves, name their groups as `by`. "
        return ""

    def _by_argument(self) -> str:
        return f"`by`, as in by={self._by if self._by[1:] else self._by[0]!r}"


def _for_groups(job: Job, labels: dict[Hashable, Any]) -> Job:
    """The job for rows that have an axis for the groups after that for the columns."""
    signed = np.asarray(job.signed)[..., None]
    return job._replace(labels=[*job.labels, labels], signed=signed)
