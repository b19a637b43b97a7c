"""Data generators, Hypothesis strategies and the invariant checks."""

import tracemalloc

import numpy as np
from comparisons import assert_array_equal
from hypothesis import strategies as st

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneCubicSpline,
    MonotoneRegularSpline,
)

EPS = np.finfo(float).eps
PAPER_CLASSES = {"order": MonotoneCubicSpline, "regularity": MonotoneRegularSpline}
CLASSES = {**PAPER_CLASSES, "adaptive": MonotoneAdaptiveSpline}
LIMITERS = ["arandiga-yanez", "brodlie", "fritsch-butland", "hyman"]
REGIONS = ["box", "exact"]
NAMED_ENDS = ["not-a-knot", "natural", "clamped", "secant"]
MODES = [True, False, "periodic", "linear", "constant"]
SHAPES = ["rising", "falling", "steep", "stepped", "wiggly", "wave"]


def knots(rng, *shape):
    return rng.uniform(0.5, 1.5, shape).cumsum(axis=-1)


def values(rng, kind, *shape):
    """Curves of one of the `SHAPES` along the last axis."""
    if kind == "wiggly":
        return rng.normal(size=shape)
    if kind == "wave":
        return np.sin(0.4 * np.arange(shape[-1]) + rng.uniform(0, 6, (*shape[:-1], 1)))
    steps = rng.random(shape)
    if kind == "steep":
        steps = np.exp(2 * rng.normal(size=shape))
    elif kind == "stepped":
        steps *= rng.random(shape) < 0.6
    return steps.cumsum(axis=-1) * (-1 if kind == "falling" else 1)


def cascade(n):
    """Data on which each plain pass of R fails only the next few knots."""
    secants = np.resize([4.6, 1.0], n - 1)
    secants[n // 2] *= 100
    return np.arange(float(n)), np.append(0, secants.cumsum())


def dense(x, count=21):
    """Queries across every piece: shape (pieces, count)."""
    return np.linspace(x[:-1], x[1:], count, axis=1)


@st.composite
def tables(draw, min_size=2, monotone=False):
    """Awkward ``(x, y)``: uneven knots, and steps that are zero, round or any size."""
    size = draw(st.integers(min_size - 1, 12))
    width = st.sampled_from([1.0, 2.0]) | st.floats(1e-3, 1e3)
    step = st.sampled_from([0.0, 1.0, 3.0]) | st.floats(1e-6, 1e6)
    if draw(st.booleans()):
        step |= st.integers(-150, 150).map(lambda power: 10.0**power)
    if not monotone and draw(st.booleans()):
        step |= step.map(lambda value: -value)
    x, y = (
        np.cumsum([draw(st.sampled_from([0.0, -7.3])), *draw(part)])
        for part in (st.lists(s, min_size=size, max_size=size) for s in (width, step))
    )
    if draw(st.booleans()):  # a step far smaller than the one before it, near zero
        y[1:] = np.diff(y) * np.resize([1, 1, -1], size)
        y = np.sort(y) if monotone else y
    return x, y * draw(st.sampled_from([1, -1]))


options = st.fixed_dictionaries(
    {
        "limiter": st.sampled_from(LIMITERS),
        "region": st.sampled_from(REGIONS),
        "bc_type": st.sampled_from(NAMED_ENDS),
        "pin": st.sampled_from([None, None, [0], [1], [-2, -1]]),
    }
)


def suited(cls, chosen):
    """The `chosen` options that `cls` takes."""
    lacking = ("limiter", "region") if cls is MonotoneAdaptiveSpline else ()
    return {name: value for name, value in chosen.items() if name not in lacking}


def non_monotone_pieces(s, y):
    """The pieces whose slope, at its worst point, goes against their data."""
    assert np.isfinite(s.c).all()
    h, rise = np.diff(s.x), np.diff(y)
    a, b, c = s.c[0] * h**3, s.c[1] * h**2, s.c[2] * h
    vertex = np.clip(np.divide(-b, 3 * a, out=np.zeros(a.size), where=a != 0), 0, 1)
    u = np.array([0 * vertex, vertex, 0 * vertex + 1])
    slope = (3 * a * u + 2 * b) * u + c
    against = (slope * np.sign(rise)).min(axis=0) < -1e-12 * abs(rise)
    return np.flatnonzero(against | ((rise == 0) & s.c[:3].any(axis=0)))


def assert_shape_kept(s, x, y):
    """The promises that hold for any data: exact knots, monotone pieces, range."""
    assert_array_equal(s(x), y)
    assert not non_monotone_pieces(s, y).size
    v = s(np.column_stack([dense(x), np.nextafter(x[1:], -np.inf)])).T
    assert (np.minimum(y[:-1], y[1:]) <= v).all()
    assert (v <= np.maximum(y[:-1], y[1:])).all()


def assert_same_bits(ours, expected):
    """Equal, and so are the signs of their zeros."""
    assert_array_equal(ours, expected, strict=True)
    known = ~np.isnan(expected)
    assert_array_equal(np.signbit(ours)[known], np.signbit(expected)[known])


def c2_breaks(s):
    """Whether the second derivative jumps at each inner knot."""
    h = np.diff(s.x)
    left, right = (6 * s.c[0] * h + 2 * s.c[1])[:-1], 2 * s.c[1, 1:]
    size = abs(s.c[0]) * h + abs(s.c[1]) + abs(s.c[2]) / h
    assert np.isfinite(s.c).all()
    return abs(left - right) > 1e-9 * (size[:-1] + size[1:])


def peak_memory(work):
    """The most bytes that `work` holds at once, and its result."""
    tracemalloc.start()
    try:
        result = work()
        return tracemalloc.get_traced_memory()[1], result
    finally:
        tracemalloc.stop()
