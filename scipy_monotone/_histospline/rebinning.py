"""`rebin`, which moves the means or totals of many curves to new bins."""

from math import prod
from typing import Any, Literal, NamedTuple, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from .._fit.faults import FAULTS
from .._fit.grouping import Group, along_rows, broadcast_curves, split_curves
from .._fit.rows import RowError
from .._input import checks
from .._input.arguments import as_axis, as_flag, as_integer, choose, read_bounds
from .._input.arrays import Reading, as_floats, read
from .._input.axis import bare_axis, make_axis
from .._input.options import read_options
from .._input.search import first_out_of_order
from .._input.times import is_time
from .._kernels.parabolas import monotone_ends
from .._kernels.rebinning import Rebinning
from .._kernels.slopes.methods import select_slopes
from .._kernels.slopes.scheme import Method, Scheme
from .._types import Data, Flag, Floats
from .._warnings import warn_if_slow
from .._workers import share
from .bins import read_rows_of_edges
from .parabolas import Bounds

_OPEN = read_options().scheme._replace(method=Method.UNREPAIRED)
_CLOSED = _OPEN._replace(periodic=True)
_BC_TYPES = {name: name for name in ("secant", "not-a-knot", "periodic")}


def rebin(
    edges: Data,
    means: Data,
    new_edges: Data,
    axis: SupportsIndex = -1,
    *,
    totals: Flag = False,
    bc_type: Literal["secant", "not-a-knot", "periodic"] = "secant",
    lower: SupportsFloat | None = None,
    upper: SupportsFloat | None = None,
) -> Floats:
    """Move means or totals to new bins, conserving them and making no new extremum.

    Each new bin gets the mean of the curve that `make_histospline` gives with
    ``monotone=True``. The three arrays broadcast as in `interpolate_batch`, so the old
    and the new edges may each be shared by all rows, or be each row's own.

    Parameters
    ----------
    edges : array_like, shape (..., n + 1), IntervalIndex or PeriodIndex
        The edges of the bins, as numbers, dates or durations. Each row may ascend or
        descend, and may repeat an edge.
    means : array_like, shape (..., n)
        The mean over each bin. A bin is missing if its mean or one of its edges is NaN,
        NaT or masked, and each run of bins between missing ones is its own curve.
    new_edges : array_like, shape (..., m + 1), IntervalIndex or PeriodIndex
        The edges of the new bins, with the same rules as `edges`.
    axis : int, optional
        The axis that runs along the bins. It applies to the result, and to each
        argument that has more than one dimension.
    totals : bool, optional
        Whether `means` and the result are sums over the bins, such as counts or masses.
    bc_type : {'secant', 'not-a-knot', 'periodic'}, optional
        By default the two end bins of each run are level, so no mean leaves the range
        of its row's means, even by rounding. ``'not-a-knot'`` lets them follow the
        trend, which is much more accurate where the data is steep there.
        ``'periodic'`` joins a row's last bin to its first, if both are known. It does
        not repeat the row beyond its edges.
    lower, upper : float or None, optional
        Bounds for the end bins that ``'not-a-knot'`` frees. No mean may be outside
        them. With `totals`, they bound each sum divided by the width of its bin,
        which for times is counted in the unit that `edges` is stored in.

    Returns
    -------
    ndarray, shape (..., m)
        The mean or total over the part of each new bin that known bins cover, or NaN if
        they cover none of it. Any overlap counts, even one that is due to rounding. A
        new bin of no width gets the curve's value, or a total of 0.

    Raises
    ------
    ValueError
        If a row's edges turn back, or it holds infinity. The message says which row.

    Notes
    -----
    If the new bins cover the old ones, each row's total is conserved to rounding. An
    old bin of no width is ignored. With `totals`, what it holds goes to the new bin
    that it lies in, which on an edge is the one on the side of greater x, if any.

    Apart from the result, the memory used does not grow with the number of rows.

    Examples
    --------
    The second column of water is shallower, and has an empty layer:

    >>> from numpy import nan
    >>> from scipy_monotone import rebin
    >>> depths = [[0, 10, 20, 30, 40], [0, 10, 10, 25, nan]]
    >>> warmth = [[20, 18, 16, 14], [20, nan, 15, nan]]
    >>> rebin(depths, warmth, [0, 15, 30, 45])
    array([[19.5       , 16.5       , 14.        ],
           [18.33333333, 15.        ,         nan]])
    >>> rebin([0, 1, 2, 3, 4], [2, 2, 8, 8], [0, 1.5, 2.5, 4], totals=True)
    array([ 3.,  5., 12.])
    """
    old, values = read_rows_of_edges("edges", edges), read("means", means)
    new = read_rows_of_edges("new_edges", new_edges, bare_axis(old))
    if is_time(old.values) and new.values.dtype.kind in "fiu":
        raise ValueError("`edges` holds times, so give `new_edges` as times too.")
    given = {"edges": old.values, "means": values.values, "new_edges": new.values}
    ndim = max(array.ndim for array in given.values())
    if ndim == 1:
        as_axis(axis, "means", ndim)
    rows = {name: along_rows(name, array, axis) for name, array in given.items()}
    _check_lengths(*(array.shape[-1] for array in rows.values()))
    shape, size = broadcast_curves(rows), rows["new_edges"].shape[-1] - 1
    batch = _Batch(
        old.with_values(rows["edges"]),
        rows["means"],
        new.with_values(rows["new_edges"]),
        as_flag("totals", totals),
        choose("bc_type", bc_type, _BC_TYPES),
        Bounds(*read_bounds(lower, upper, values)),
    )
    batch.bounds.check(np.empty(0))

    axis = as_integer("axis", axis) % ndim
    order: Any = "C" if axis == ndim - 1 else "F"
    result, length = np.empty((prod(shape), size), order=order), batch.means.shape[-1]
    work = len(result) * (length + size)
    warn_if_slow(work)
    groups = split_curves(shape, max(length, size) + 1)
    share(lambda group: batch.fill(group, result[group.curves]), groups, work)
    return np.moveaxis(result.reshape(*shape, size), -1, axis)


def _check_lengths(edges: int, means: int, new_edges: int) -> None:
    if edges != means + 1 or not means:
        remedy = "If the bins run along another dimension, pass its `axis`."
        if edges == means:
            remedy = (
                "They are equally long, so `edges` may hold the centres of the bins, "
                "or a pair of bounds for each, or lack the first or the last edge."
            )
        raise ValueError(
            f"Along `axis`, `edges` has {edges} entries and `means` has {means}. Give "
            f"at least one bin, and one more edge than there are means. {remedy}"
        )
    checks.check_count("new_edges", new_edges)


class _Batch(NamedTuple):
    """The arguments of `rebin`. The bins run along the last axis of each array."""

    edges: Reading
    means: NDArray[Any]
    new_edges: Reading
    totals: bool
    bc_type: str
    bounds: Bounds

    def fill(self, group: Group, out: Floats) -> None:
        """Write a group's results, or raise the error for its first bad row."""
        rows = self._read(group)
        try:
            self._rebin(*rows, out)
        except FAULTS:
            for at, curve in enumerate(group.each_curve()):
                edges, values, new_edges = (each[at : at + 1] for each in rows)
                try:
                    self._rebin(edges, values, new_edges, out[:1])
                except FAULTS:
                    reason = self._explain(curve, edges[0], values[0], new_edges[0])
                    raise RowError(curve.row, reason) from None
            raise

    def _read(self, group: Group) -> tuple[Floats, Floats, Floats]:
        """A group's edges as offsets, its values and its new edges, as rows."""
        old, values, new = self._rows_of(group)
        edges, axis = make_axis(self.edges.with_values(old))
        new_edges = axis.locate("new_edges", self.new_edges, new, lambda: edges)
        return (
            np.broadcast_to(edges, (group.size, old.shape[1])),
            np.broadcast_to(as_floats(values), (group.size, values.shape[1])),
            np.broadcast_to(new_edges, (group.size, new.shape[1])),
        )

    def _rows_of(self, group: Group) -> list[NDArray[Any]]:
        arrays = self.edges.values, self.means, self.new_edges.values
        return [group.columns_of(array).T for array in arrays]

    def _rebin(self, edges: Floats, values: Floats, new: Floats, out: Floats) -> None:
        bins = self._solved(edges, values, new, _OPEN)
        points, is_joined = bins.points, bins.is_joined_array
        is_joined &= self.bc_type == "periodic"
        if is_joined.any():  # the rows with no missing bin are solved again, as cycles
            first_gap = np.isnan(points.m_array).argmax(axis=0)
            rows = is_joined & (first_gap == points.counts_array - 1)
            cycles = self._solved(edges[rows], values[rows], new[rows], _CLOSED)
            points.d_array[:, rows] = cycles.points.d_array
        are_level = self.bc_type != "not-a-knot"
        bins.integrate(monotone_ends(points, is_joined, are_level, *self.bounds), out)

    def _solved(
        self, edges: Floats, values: Floats, new: Floats, scheme: Scheme
    ) -> Rebinning:
        """The bins, with the values that the ordinary spline gives at their edges."""
        bins = Rebinning(edges, values, new, self.totals)
        bins.pack(*self.bounds)
        select_slopes(bins.points, None, scheme)
        return bins

    def _explain(self, curve: Group, edges: Floats, values: Floats, new: Floats) -> str:
        """Say why a row failed."""
        given_edges, given_means, given_new = (row[0] for row in self._rows_of(curve))
        try:
            _check_edges("edges", given_edges, edges)
            _check_edges("new_edges", given_new, new)
            checks.check_finite("means", given_means, omit=True)
            with np.errstate(all="ignore"):
                widths = abs(np.diff(edges))
                means = values / widths if self.totals else values
            self.bounds.check(np.where(widths > 0, means, np.nan), self.totals)
        except ValueError as error:
            return str(error)
        return (
            "The curve overflows or underflows float64. Please rescale `edges` and "
            "`means` so that their steps are nearer 1."
        )


def _check_edges(name: str, given: NDArray[Any], offsets: Floats) -> None:
    checks.check_finite(name, given, omit=True)
    known = np.flatnonzero(~np.isnan(offsets))
    if (place := first_out_of_order(offsets[known], True)) is not None:
        before, at = known[place - 1], known[place]
        raise ValueError(
            f"`{name}` must not turn back, but {name}[{at}] = {given[at]} follows "
            f"{name}[{before}] = {given[before]}. Put the bins in order, or give NaN "
            "for the edges that should be left out."
        )
