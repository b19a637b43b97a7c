"""Index levels and columns whose labels form groups of rows."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from ..._types import Indices


def group_codes(keys: list[Any]) -> Indices:
    """The number of each row's group, or -1 if one of its keys is missing."""
    codes = np.zeros(len(keys[0]), np.intp)
    for key in keys:
        own, labels = factorize(key)
        known = (codes >= 0) & (own >= 0)
        combined = (codes * len(labels) + own)[known]
        codes[~known], codes[known] = -1, pd.factorize(combined, sort=True)[0]
    return codes


def factorize(labels: Any) -> tuple[Indices, Any]:
    """Sorted, unless the labels have no order, as with a mix of dates and text."""
    try:
        return labels.factorize(sort=True)
    except TypeError:
        return labels.factorize()


def grouping_levels(levels: list[Any], codes: Indices) -> list[Hashable]:
    """The names of the `levels` that split the groups with these `codes` further.

    A level does so if it varies in a group, and most rows share their label there.
    """
    names, grouped = [], codes >= 0
    for level in levels:
        finer = group_codes([pd.Index(codes), level])[grouped]
        sizes = np.bincount(finer[finer >= 0])
        varies = np.count_nonzero(sizes) > codes.max(initial=0) + 1
        if varies and 2 * sizes[sizes > 1].sum() > sizes.sum():
            names.append(level.name)
    return names
