"""The monotone smoothing spline, against isotonic regression joined by PCHIP."""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import PchipInterpolator

from scipy_monotone import make_monotone_smoothing_spline

from .common import peak_bytes

FUNCTIONS = {
    "tanh": lambda x: np.tanh(8 * (x - 0.5)),
    "exp": lambda x: np.exp(3 * x) / 10,
    "root": lambda x: 2 * np.sqrt(x + 0.01),
    "ramp": lambda x: 4 * np.clip(x - 0.3, 0, 0.4),
    "power": lambda x: 3 * x**60,
    "steep tanh": lambda x: np.tanh(200 * (x - 0.5)),
    "step": lambda x: 1.0 * (x > 0.5),
}


def knee(charge: np.ndarray) -> np.ndarray:
    """A battery's voltage, which turns sharply at both ends."""
    ends = 0.25 * np.exp((charge - 1) / 0.004) - 0.75 * np.exp(-charge / 0.012)
    return 3.25 + 0.08 * charge + ends


def isotonic(y: np.ndarray) -> np.ndarray:
    """Isotonic regression by its max-min formula; SciPy has it only from 1.12 on."""
    totals, index = np.append(0, y.cumsum()), np.arange(y.size)
    counts = index + 1 - index[:, None]
    means = (totals[1:] - totals[:-1, None]) / np.maximum(counts, 1)
    least = np.minimum.accumulate(means[:, ::-1], axis=1)[:, ::-1]
    return np.where(counts > 0, least, -np.inf).max(axis=0)


def gain_over_isotonic(f: Callable[[np.ndarray], np.ndarray]) -> float:
    """Its RMS error over ours, on 30 draws of 200 random points with noise of 0.1."""
    rng, squares = np.random.default_rng(0), np.zeros(2)
    for _ in range(30):
        x = np.sort(rng.random(200))
        y, q = f(x) + rng.normal(0, 0.1, 200), np.linspace(x[0], x[-1], 500)
        curves = PchipInterpolator(x, isotonic(y)), make_monotone_smoothing_spline(x, y)
        squares += [np.mean((curve(q) - f(q)) ** 2) for curve in curves]
    return float(np.sqrt(squares[0] / squares[1]))


class Error:
    param_names = ["function"]
    params = [list(FUNCTIONS)]

    def track_gain(self, function: str) -> float:
        return gain_over_isotonic(FUNCTIONS[function])

    track_gain.unit = "ratio"


class Fit:
    param_names = ["points"]
    params = [[200, 100_000, 1_000_000]]

    def setup(self, points: int) -> None:
        rng = np.random.default_rng(0)
        self.x = rng.random(points)
        self.y = FUNCTIONS["tanh"](self.x) + rng.normal(0, 0.1, points)

    def time_fit(self, points: int) -> None:
        make_monotone_smoothing_spline(self.x, self.y)

    def track_bytes_a_point(self, points: int) -> float:
        return peak_bytes(lambda: self.time_fit(points)) / points

    track_bytes_a_point.unit = "bytes"


class Knee:
    """Data that needs more than 40 knots, so that the search for them is timed."""

    param_names = ["points"]
    params = [[3_000, 100_000, 1_000_000]]

    def setup(self, points: int) -> None:
        self.x = np.linspace(0, 1, points)
        self.y = knee(self.x) + np.random.default_rng(0).normal(0, 0.001, points)

    def time_fit(self, points: int) -> None:
        make_monotone_smoothing_spline(self.x, self.y)

    def time_bounded_fit(self, points: int) -> None:
        make_monotone_smoothing_spline(self.x, self.y, lower=2.6, upper=3.5)

    def track_largest_error(self, points: int) -> float:
        curve = make_monotone_smoothing_spline(self.x, self.y)
        return float(abs(curve(self.x) - knee(self.x)).max())

    track_largest_error.unit = "error"
