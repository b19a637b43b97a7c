"""Using a spline. The three classes share this code, so one stands for all."""

import numpy as np
import pandas as pd

from scipy_monotone import set_workers

from .common import INTERPOLATORS, columns, table

#: asv runs `setup` before each timing, which leaves the processor's caches cold. So a
#: short call is timed this many times in a row, each time with other queries.
CALLS = 100


class Million:
    param_names = ["queries", "knots", "interpolator"]
    params = [
        ["random", "sorted", "random, log knots"],
        [20, 1000, 100_000],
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
        rng = np.random.default_rng(1)
        self.draws = [rng.uniform(x[0], x[-1], size) for _ in range(CALLS)]

    def time_call(self, queries: str | int, name: str) -> None:
        for q in self.draws:
            self.spline(q)


class Short:
    """What a solver or an ODE asks of a curve of 10 knots."""

    work = {
        "integrate between two floats": lambda s: s.integrate(2.0, 5.0),
        "inverse of one float": lambda s: getattr(s, "inverse", s.solve)(2.0),
        "derivative()": lambda s: s.derivative(),
        "antiderivative()": lambda s: s.antiderivative(),
    }
    param_names = ["work", "interpolator"]
    params = [list(work), ["pchip", "O"]]

    def setup(self, work: str, name: str) -> None:
        self.spline = INTERPOLATORS[name](*table("rough", 10))

    def time_call(self, work: str, name: str) -> None:
        ask = self.work[work]
        for _ in range(CALLS):
            ask(self.spline)


class OneNumber(Short):
    work = {
        "one int": lambda s: s(3),
        "one float, nu=1": lambda s: s(3.3, 1),
        "one float beyond the knots": lambda s: s(99.0),
        "one float, extrapolate=False": lambda s: s(3.3, extrapolate=False),
    }
    params = [list(work), ["pchip", "O"]]


class Containers:
    """Twenty queries on 10 knots, in the forms that they usually come in."""

    forms = {
        "a float64 array": np.asarray,
        "a list": np.ndarray.tolist,
        "integers": lambda q: q.astype(int),
        "float32": np.float32,
        "a Series": pd.Series,
    }
    param_names = ["form", "extrapolate", "interpolator"]
    params = [list(forms), [None, False], ["pchip", "O"]]

    def setup(self, form: str, extrapolate: bool | None, name: str) -> None:
        self.spline = INTERPOLATORS[name](*table("rough", 10))
        self.q = self.forms[form](np.linspace(2, 8, 20))

    def time_call(self, form: str, extrapolate: bool | None, name: str) -> None:
        for _ in range(CALLS):
            self.spline(self.q, 0, extrapolate)


class FewColumns:
    """Three curves on 10 knots."""

    work = {
        "100 queries": lambda s, q: s(q),
        "integrate between two floats": lambda s, q: s.integrate(2.0, 5.0),
    }
    param_names = ["work", "interpolator"]
    params = [list(work), ["pchip", "O"]]

    def setup(self, work: str, name: str) -> None:
        self.spline = INTERPOLATORS[name](*columns(10, 3, 0))
        self.q = np.linspace(2, 8, 100)

    def time_call(self, work: str, name: str) -> None:
        ask = self.work[work]
        for _ in range(CALLS):
            ask(self.spline, self.q)


class Columns:
    param_names = ["queries, knots, columns, axis", "interpolator"]
    params = [
        [(50, 50, 20_000, 0), (50, 50, 20_000, 1), (1, 12, 100_000, 0)],
        ["pchip", "O"],
    ]

    def setup(self, case: tuple[int, ...], name: str) -> None:
        x, y, axis = columns(*case[1:])
        self.spline = INTERPOLATORS[name](x, y, axis)
        self.q = np.linspace(x[0], x[-1], case[0] + 2)[1:-1]

    def time_call(self, case: tuple[int, ...], name: str) -> None:
        self.spline(self.q)


class TimeKnots:
    """One date as the query. It should cost no more on many knots than on few."""

    param_names = ["knots"]
    params = [[10, 1_000_000]]

    def setup(self, knots: int) -> None:
        x, y = table("rough", knots)
        dates = np.datetime64("2024-03-01", "ns") + (x * 1e9).astype("timedelta64[ns]")
        self.spline = INTERPOLATORS["O"](dates, y)
        self.dates = np.random.default_rng(1).choice(dates[:-1], CALLS) + 1000

    def time_call(self, knots: int) -> None:
        for date in self.dates:
            self.spline(date)


class Threads:
    """Two million random queries."""

    param_names = ["workers"]
    params = [[1, 2]]

    def setup(self, workers: int) -> None:
        x, y = table("rough", 1000)
        self.spline = INTERPOLATORS["O"](x, y)
        self.q = np.random.default_rng(1).uniform(x[0], x[-1], 2_000_000)

    def time_calls(self, workers: int) -> None:
        with set_workers(workers):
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
