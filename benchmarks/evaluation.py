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
    """On 100 knots. PCHIP has no inverse, and a loop over 1e5 values takes too long."""

    def setup(self) -> None:
        x, y = table("rough", 100)
        self.pchip, self.ours = (
            INTERPOLATORS[name](x, y, extrapolate=False) for name in ("pchip", "O")
        )
        self.values = np.random.default_rng(1).uniform(y[0], y[-1], 100_000)

    def time_inverse_of_100000(self) -> None:
        self.ours.inverse(self.values)

    def time_pchip_solve_of_100(self) -> None:
        for value in self.values[:100]:
            self.pchip.solve(value)


class Solve:
    param_names = ["knots", "interpolator"]
    params = [[100, 10_000], ["pchip", "O"]]

    def setup(self, knots: int, name: str) -> None:
        x, y = table("rough", knots)
        self.spline, self.level = INTERPOLATORS[name](x, y, extrapolate=False), y.mean()

    def time_solve(self, knots: int, name: str) -> None:
        self.spline.solve(self.level)
