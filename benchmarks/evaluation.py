"""Using a spline. The two classes share this code, so O stands for both."""

import numpy as np

from .common import INTERPOLATORS, table


class Million:
    param_names = ["queries", "knots", "interpolator"]
    params = [
        ["random", "sorted", "random, log knots"],
        [1000, 100_000],
        ["pchip", "O"],
    ]

    def setup(self, queries: str, knots: int, name: str) -> None:
        x, y = table("rough", knots)
        self.q = np.random.default_rng(1).uniform(x[0], x[-1], 1_000_000)
        if queries == "sorted":
            self.q.sort()
        if queries == "random, log knots":
            x, self.q = (10 ** (12 * each / x[-1]) for each in (x, self.q))
        self.spline = INTERPOLATORS[name](x, y)

    def time_call(self, queries: str, knots: int, name: str) -> None:
        self.spline(self.q)


class Few:
    param_names = ["queries", "interpolator"]
    params = [["one float", 100, 10_000], ["pchip", "O"]]

    def setup(self, queries: str | int, name: str) -> None:
        x, y = table("rough", 1000)
        self.spline = INTERPOLATORS[name](x, y)
        size = None if queries == "one float" else queries
        self.q = np.random.default_rng(1).uniform(x[0], x[-1], size)

    def time_call(self, queries: str | int, name: str) -> None:
        self.spline(self.q)


class Inverse:
    """On 100 knots. PCHIP has no inverse, so it loops over ``solve``."""

    param_names = ["interpolator"]
    params = [["pchip", "O"]]

    def setup(self, name: str) -> None:
        x, y = table("rough", 100)
        self.spline = INTERPOLATORS[name](x, y, extrapolate=False)
        self.values = np.random.default_rng(1).uniform(y[0], y[-1], 100_000)

    def time_inverse(self, name: str) -> None:
        if name == "pchip":
            for value in self.values[: len(self.values) // self.pchip_share]:
                self.spline.solve(value)
        else:
            self.spline.inverse(self.values)

    def time_solve(self, name: str) -> None:
        self.spline.solve(self.values[0])

    #: The loop takes half a minute, so one part in this many is timed.
    pchip_share = 500
