"""Monotonic parabolas and their means over new bins, slowly, with SciPy's spline."""

from itertools import groupby, pairwise

import numpy as np
from scipy.interpolate import CubicSpline, PPoly


def monotone_parabolas(edges, means, bc_type="secant", lower=-np.inf, upper=np.inf):
    """The curve for ascending `edges` and known `means`."""
    h, total = np.diff(edges), np.append(0, np.cumsum(means * np.diff(edges)))
    if bc_type == "periodic":
        average = total[-1] / h.sum()
        total -= average * (edges - edges[0])
        total[-1] = 0
        values = CubicSpline(edges, total, bc_type="periodic")(edges, 1) + average
    else:
        values = CubicSpline(edges, total)(edges, 1)
    beside = np.pad(means, 1, "wrap" if bc_type == "periodic" else "edge")
    low, high = np.sort([beside[:-1], beside[1:]], axis=0)
    if bc_type == "not-a-knot":
        low[[0, -1]], high[[0, -1]] = lower, upper
    values = values.clip(low, high)
    c = np.zeros((3, len(means)))
    for k, mean in enumerate(means):
        a, b = values[k] - mean, values[k + 1] - mean
        if a * b >= 0:
            a = b = 0
        elif abs(a) > 2 * abs(b):
            a = -2 * b
        elif abs(b) > 2 * abs(a):
            b = -2 * a
        c[:, k] = 3 * (a + b) / h[k] ** 2, -2 * (2 * a + b) / h[k], mean + a
    return PPoly(c, edges)


def rebin_row(edges, means, new_edges, totals=False, **options):
    """One row's results. No new bin, and with `totals` no old bin, may be empty."""
    bins = [
        (*sorted(pair), mean / abs(pair[1] - pair[0]) if totals else mean)
        for pair, mean in zip(pairwise(edges), means)
        if pair[0] != pair[1]
    ]
    curves = []
    for is_missing, run in groupby(bins, lambda each: np.isnan(each).any()):
        if not is_missing:
            left, right, own = np.array(sorted(run)).T
            curves.append(
                monotone_parabolas(np.append(left, right[-1]), own, **options)
            )
    results = np.full(len(new_edges) - 1, np.nan)
    for k, pair in enumerate(pairwise(new_edges)):
        parts = [(each, np.sort(pair).clip(*each.x[[0, -1]])) for each in curves]
        covered = sum(high - low for _, (low, high) in parts)
        if covered > 0:
            total = sum(each.integrate(*limits) for each, limits in parts)
            results[k] = total if totals else total / covered
    return results
