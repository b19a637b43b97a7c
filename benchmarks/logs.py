"""Logarithmic axes, against PCHIP with ``np.log`` and ``np.exp`` around it."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from scipy_monotone import MonotoneLogSpline

from .common import table
from .evaluation import CALLS


def decades(knots: int) -> tuple[np.ndarray, np.ndarray]:
    """A rough table that spans six decades on each axis."""
    x, y = table("rough", knots)
    return 10 ** (6 * x / x[-1]), 10 ** (6 * y / y[-1])


class Call:
    param_names = ["queries", "interpolator"]
    params = [["one float", "1e6 sorted", "1e6 random"], ["pchip", "ours"]]

    def setup(self, queries: str, name: str) -> None:
        x, y = decades(100)
        pchip = PchipInterpolator(np.log(x), np.log(y))
        curves = {
            "pchip": lambda q: np.exp(pchip(np.log(q))),
            "ours": MonotoneLogSpline(x, y),
        }
        self.curve, rng = curves[name], np.random.default_rng(1)
        if queries == "one float":
            self.draws = rng.permutation(np.geomspace(x[0], x[-1], CALLS)).tolist()
        else:
            q = np.geomspace(x[0], x[-1], 1_000_000)
            self.draws = [q if queries == "1e6 sorted" else rng.permutation(q)]

    def time_call(self, queries: str, name: str) -> None:
        for q in self.draws:
            self.curve(q)


class Auto:
    """Ten times the knots should take ten times as long."""

    param_names = ["knots"]
    params = [[10_000, 100_000]]

    def setup(self, knots: int) -> None:
        self.table = decades(knots)

    def time_build(self, knots: int) -> None:
        MonotoneLogSpline(*self.table, log="auto")
