"""The paper's O: solve once, replace the slopes that fail, and keep the rest."""

from __future__ import annotations

from . import limiters, regions
from .curves import Curves


def repair(curves: Curves) -> None:
    limiters.replace_pinned(curves)
    count = regions.find_failing(curves)
    limiters.replace_failing(curves, count)
    if curves.exact_region:
        while count:  # lowering a slope can break the next piece
            curves.list_around_failing(count, 1)
            count = regions.find_failing(curves)
            limiters.replace_failing(curves, count)
        regions.settle_on_exact_edge(curves)
    curves.pending_counts[curves.curve] = 0
