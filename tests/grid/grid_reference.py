"""A slow, plain twin of the grid's rule, and the tables that the tests share.

It works with slopes, whole B-spline nets, matrices and SciPy's shortest paths, where
the package has spreads, Hermite's form and kernels.
"""

from functools import cache
from itertools import combinations

import numpy as np
import pytest
from scipy.interpolate import BSpline, CubicSpline
from scipy.sparse import csgraph

from scipy_monotone import MonotoneAdaptiveSpline
from scipy_monotone._warnings import COMPILED

large = pytest.mark.skipif(not COMPILED, reason="it takes minutes uncompiled")


def uneven_axes(rng, shape):
    return [rng.uniform(0.1, 2, n).cumsum() for n in shape]


def rough_table(rng, shape, rising):
    """Steps of very different sizes, many of them 0, summed along the `rising` axes."""
    values = rng.random(shape) ** 6 * (rng.random(shape) < 0.7)
    for axis in rising:
        values = values.cumsum(axis)
    return values


def random_points(rng, axes, count):
    return np.stack([rng.uniform(x.min(), x.max(), count) for x in axes], axis=-1)


def reference(axes, values, monotone=None, extrema="knots"):
    """A function of points and `nu`, for scalar `values` on ascending `axes`."""
    everything = range(len(axes))
    ordered = everything if monotone is None else monotone

    @cache
    def net(done):
        if not done:
            return values
        splits = [
            _split(axes, net(done - {k}), k, done - {k}, ordered, extrema) for k in done
        ]
        return np.mean(splits, axis=0)

    def surface(points, nu):
        result = net(frozenset(everything))[None]
        for x, q, order in zip(axes, points.T, nu):
            knots = np.repeat([x[0], *x, x[-1]], 2)
            basis = BSpline(knots, np.eye(2 * len(x)), 3)(q, order)
            result = np.einsum("pi,pi...->p...", basis, result)
        return result

    return surface


def _split(axes, z, k, done, ordered, extrema):
    x, third = axes[k], np.diff(axes[k]) / 3
    at = [np.take(z, [i], k) for i in range(len(x))]
    free = extrema == "free" and k not in ordered
    slopes = (CubicSpline if free else MonotoneAdaptiveSpline)(x, z, axis=k)(x, 1)
    d = [np.take(slopes, [i], k) for i in range(len(x))]
    if not free:
        scales = [1.0] * len(x)
        for i, width in enumerate(third):
            rise = at[i + 1] - at[i]
            allowed = sum(_shared(axes, done, _positive, [s * rise]) for s in (1, -1))
            scale = _share(allowed, width * (abs(d[i]) + abs(d[i + 1])))
            scales[i], scales[i + 1] = np.minimum(scales[i], scale), scale
        d = [each * scale for each, scale in zip(d, scales)]

    entries = []
    for i in range(len(x)):
        left = third[i - 1] if i else 0
        right = third[i] if i < len(third) else 0
        lines = [at[max(i - 1, 0)], at[i], at[min(i + 1, len(third))]]
        others = [j for j in ordered if j != k]
        slope = _ordered_across(axes, done, others, lines, left, right, d[i])
        entries += [at[i] - left * slope, at[i] + right * slope]
    return np.concatenate(entries, k)


def _ordered_across(axes, done, others, lines, left, right, d):
    def room(before, here, after):
        limits = []
        if right:
            limits.append((3 * _positive(np.maximum(here, after)) - here) / right)
        if left:
            limits.append((3 * _positive(-np.minimum(here, before)) + here) / left)
        return np.min(limits, axis=0)

    # An edge's length is how much the slope may grow along it.
    lengths = np.full((d.size, d.size), np.inf)
    number = np.arange(d.size).reshape(d.shape)
    for j in others:
        gaps = [np.diff(line, axis=j) for line in lines]
        low, high = np.delete(number, -1, j), np.delete(number, 0, j)
        lengths[low, high] = _shared(axes, done - {j}, room, gaps)
        lengths[high, low] = _shared(axes, done - {j}, room, [-gap for gap in gaps])
    far = csgraph.dijkstra(csgraph.csgraph_from_dense(lengths, null_value=np.inf))
    under = (d.reshape(-1, 1) + far).min(axis=0)
    above = (d.reshape(1, -1) - far).max(axis=1)
    return np.median([under, above, 0 * under], axis=0).reshape(d.shape)


def _shared(axes, done, limit, gaps):
    """The `limit` of each net line, lowered so that every mean of them obeys it too."""
    own, scale = limit(*gaps), 1.0
    for count in range(1, len(done) + 1):
        for subset in combinations(done, count):
            means = [own, *gaps]
            for j in subset:
                means = [_at_nodes(axes[j], each, j) for each in means]
            scale = np.minimum(scale, _share(limit(*means[1:]), means[0]))
    return own * scale


def _at_nodes(x, net, axis):
    matrix = np.eye(2 * len(x))
    for i in range(1, len(x) - 1):
        weights = np.array([x[i + 1] - x[i], x[i] - x[i - 1]]) / (x[i + 1] - x[i - 1])
        matrix[2 * i : 2 * i + 2, 2 * i : 2 * i + 2] = weights
    return np.moveaxis(np.tensordot(matrix, net, (1, axis)), 0, axis)


def _positive(a):
    return np.maximum(a, 0)


def _share(allowed, wanted):
    short = wanted > allowed
    return np.where(short, allowed / np.where(short, wanted, 1), 1)
