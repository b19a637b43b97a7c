"""The groups of a long table, as rectangular batches of curves."""

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._input.arrays import EXACT_INTEGERS
from .._types import Indices


class Batch(NamedTuple):
    """A batch of groups, with each group's row indices in the table and in the result.

    Short rows are padded with -1.
    """

    rows: Indices
    results: Indices
    labels: dict[Hashable, Any]


class Groups:
    """The rows of a table, grouped by `keys`, which is a list of named indexes.

    As in ``groupby``, the groups are sorted, and a row with a missing key is in none.
    """

    def __init__(self, keys: list[Any]) -> None:
        self.codes = _group_codes(keys)
        order = self.codes.argsort(kind="stable")
        self.rows = order[(self.codes < 0).sum() :]
        self.sizes = np.bincount(self.codes[self.rows])
        self.starts = self.sizes.cumsum() - self.sizes
        self.keys = [key[self.rows[self.starts]] for key in keys]

    def span(self, x: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """The least and the greatest known position of each group."""
        x = x[self.rows]
        return np.fmin.reduceat(x, self.starts), np.fmax.reduceat(x, self.starts)

    def index(self, positions: Any, sizes: Indices) -> Any:
        """Return the result's MultiIndex, with `sizes` positions in each group."""
        owners = np.arange(len(sizes)).repeat(sizes)
        levels = [*self.keys, positions]
        codes, labels = zip(*map(_factorize, levels))
        return pd.MultiIndex(
            labels,
            [*(code[owners] for code in codes[:-1]), codes[-1]],
            names=[level.name for level in levels],
        )

    def batches(self, result_sizes: Indices) -> Iterator[Batch]:
        """Yield batches of groups of similar size, so that little padding is needed.

        The sizes within a batch differ by less than a factor of two.
        """
        result_starts = result_sizes.cumsum() - result_sizes
        classes = 64 * np.frexp(self.sizes)[1] + np.frexp(result_sizes)[1]
        for each in np.unique(classes):
            members = np.flatnonzero(classes == each)
            places = _places(self.starts[members], self.sizes[members])
            yield Batch(
                np.where(places < 0, -1, self.rows[places]),
                _places(result_starts[members], result_sizes[members]),
                {key.name: key[members] for key in self.keys},
            )


def gather(values: NDArray[Any], places: Indices) -> NDArray[Any]:
    """Index the last axis of numbers or times, where -1 gives a missing value."""
    found = values[..., places]
    if found.dtype.kind in "iu":
        floats = found.astype(float)
        if (abs(floats) >= EXACT_INTEGERS).any():  # float64 could round these integers
            return np.ma.array(found, mask=np.ma.getmaskarray(found) | (places < 0))
        found = np.ma.filled(floats, np.nan)
    found[..., places < 0] = "NaT" if found.dtype.kind in "mM" else np.nan
    return found


def _places(starts: Indices, sizes: Indices) -> Indices:
    within = np.arange(sizes.max())
    return np.where(within < sizes[:, None], starts[:, None] + within, -1)


def _group_codes(keys: list[Any]) -> Indices:
    """The number of each row's group, or -1 if one of its keys is missing."""
    codes = np.zeros(len(keys[0]), np.intp)
    for key in keys:
        own, labels = _factorize(key)
        known = (codes >= 0) & (own >= 0)
        combined = (codes * len(labels) + own)[known]
        codes[~known], codes[known] = -1, pd.factorize(combined, sort=True)[0]
    return codes


def _factorize(labels: Any) -> tuple[Indices, Any]:
    """Return codes and unique labels, sorted if the labels can be compared.

    A mix of dates and text, for example, cannot be.
    """
    try:
        return labels.factorize(sort=True)
    except TypeError:
        return labels.factorize()


def grouping_levels(levels: list[Any], codes: Indices) -> list[Hashable]:
    """The names of the `levels` that split the groups with these `codes` further.

    A level does so if it varies within a group, and most rows share their label with
    another row of the same group.
    """
    names, grouped = [], codes >= 0
    for level in levels:
        finer = _group_codes([pd.Index(codes), level])[grouped]
        sizes = np.bincount(finer[finer >= 0])
        varies = np.count_nonzero(sizes) > codes.max(initial=0) + 1
        if varies and 2 * sizes[sizes > 1].sum() > sizes.sum():
            names.append(level.name)
    return names
