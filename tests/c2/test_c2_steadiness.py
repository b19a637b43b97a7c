"""`MonotoneC2Spline` changes only a little when its input changes a little."""

import numpy as np
import pytest
from comparisons import assert_allclose
from helpers import dense, knots, values

from scipy_monotone import MonotoneC2Spline

pytestmark = pytest.mark.filterwarnings("ignore:The derivative given in `bc_type`")


def rounded_table(rng):
    """A table as people write them, full of flat runs and of three points in line."""
    n = rng.integers(3, 40)
    widths = rng.choice([0.5, 1, 1, 1, 2, 5], n)
    if rng.random() < 0.5:
        return widths.cumsum(), np.round(rng.uniform(1, 6) * np.sqrt(widths.cumsum()))
    secants = np.repeat(rng.choice([0, 1, 2, 3, -1, 10], n), rng.integers(1, 5, n))
    return widths.cumsum(), (widths * secants[:n]).cumsum()


def options_for(kind, rng, x, y):
    """Options of this `kind`, with derivatives on the edge of what is possible."""
    secants = np.diff(y) / np.diff(x)
    multiple = rng.choice([0, 1, 2, 3, 8.997, 20, -1])
    bend = rng.choice([0, -6 * multiple, 26.991, -2]) * secants[0] / (x[1] - x[0])
    if kind == "slope":
        return {"bc_type": ((1, multiple * secants[0]), (1, secants[-1]))}
    if kind == "bend":
        return {"bc_type": ((2, bend), "natural")}
    if kind == "both":
        return {"bc_type": ([(1, multiple * secants[0]), (2, bend)], (1, 1))}
    if kind == "dydx":
        known = np.append(secants, 0) * rng.choice([0, 1, 1, 1.5, 3], x.size)
        return {"dydx": np.where(rng.random(x.size) < 0.5, known, np.nan)}
    if kind == "jumps":
        return {"ties": "jump", "bc_type": "rest"}
    return {"preserve_convexity": False} if kind == "any bend" else {"bc_type": kind}


NAMED = [None, "periodic", "rest", "clamped", "natural", "secant"]


@pytest.mark.parametrize(
    "kind", [*NAMED, "slope", "bend", "both", "dydx", "jumps", "any bend"]
)
def test_noise_hardly_moves_the_curve_of_a_rounded_table(rng, kind):
    for _ in range(150):
        x, y = rounded_table(rng)
        options = options_for(kind, rng, x, y)
        if kind == "jumps" and x.size > 3:
            at = rng.integers(1, x.size - 2)
            x[at + 1] = x[at]
        scale = np.ptp(y) or 1
        noisy = y[:, None] + 1e-8 * scale * rng.uniform(-1, 1, (x.size, 4))
        noisy[:, 0] = y
        if kind == "periodic":
            noisy[-1] = noisy[0]
        if kind == "dydx":
            options["dydx"] = np.tile(options["dydx"][:, None], 4)
        found = MonotoneC2Spline(x, noisy, **options)(dense(x, 7))
        assert np.ptp(found, axis=-1).max() < 1e-4 * scale


def test_float32_knots_give_the_same_curve():
    x, y = np.array([0, 0.1, 1.1, 2.1]), [0, 10, 30, 50]
    for given in x, x.astype(np.float32):
        assert_allclose(MonotoneC2Spline(given, y)(0.6), 20, atol=0.05)


@pytest.mark.parametrize("nudge", [-1e-6, 1e-6])
def test_a_waypoint_on_a_line_can_be_nudged(nudge):
    x, y = np.arange(7), np.array([0, 12, 14, 28, 47, 66, 90.0])
    q, both = dense(x), np.column_stack([y, y + nudge * (y == 28)])
    assert np.ptp(MonotoneC2Spline(x, both, bc_type="rest")(q), axis=-1).max() < 1e-4


@pytest.mark.parametrize("a, b", [(60, 1), (1e-3, 1.8), (3.7, 1e3), (-1, -1)])
def test_units_do_not_matter_beside_a_very_narrow_interval(a, b):
    x = np.array([0, 2, 5, 7, 7.000003])
    y = np.array([0.34190212, 1.281386068, 2.216303596, 3.022352613, 0.34190212])
    expected, q = MonotoneC2Spline(x, y, bc_type="periodic"), dense(x)
    found = MonotoneC2Spline(a * x, b * y, bc_type="periodic")(a * q) / b
    assert_allclose(found, expected(q), rtol=0, atol=1e-7)


@pytest.mark.parametrize("kind", ["steep", "stepped", "wiggly"])
def test_a_long_curve_reaches_the_same_minimum_as_its_short_parts(rng, kind):
    """Long curves are solved a stretch at a time, and short ones whole."""
    x, y = knots(rng, 3000), values(rng, kind, 3000)
    s = MonotoneC2Spline(x, y, preserve_convexity=False)
    mirrored = MonotoneC2Spline(-x, y, preserve_convexity=False)
    assert_allclose(mirrored(-s.x), s(s.x), rtol=0, atol=1e-12 * np.ptp(y))
    for start in range(0, 2980, 149):
        part = slice(start, start + 21)
        ends = [[(nu, s(at, nu)) for nu in (1, 2)] for at in x[part][[0, -1]]]
        short = MonotoneC2Spline(
            x[part], y[part], bc_type=ends, preserve_convexity=False
        )
        # The three outer intervals are weighed differently, as they lack neighbours.
        q = dense(x[part][9:12])
        assert_allclose(short(q), s(q), rtol=0, atol=1e-3 * np.ptp(y[part]))


@pytest.mark.parametrize("kind", ["steep", "stepped", "wiggly"])
def test_a_long_periodic_curve_does_not_depend_on_where_it_starts(rng, kind):
    widths, y = rng.uniform(0.5, 1.5, 300), values(rng, kind, 300)
    found = []
    for start in range(0, 300, 23):
        x, shifted = np.append(0, np.roll(widths, -start).cumsum()), np.roll(y, -start)
        s = MonotoneC2Spline(x, np.append(shifted, shifted[0]), bc_type="periodic")
        found.append(np.roll(s(s.x[:-1]), 3 * start))
    assert np.ptp(found, axis=0).max() < 1e-10 * np.ptp(y)
