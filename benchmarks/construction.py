"""Building a spline."""

import numpy as np
import pandas as pd
from scipy.interpolate import pchip_interpolate

from scipy_monotone import monotone_interpolate, set_workers

from .common import INTERPOLATORS, METHODS, OURS, columns, peak_bytes, table, warm_up


class Build:
    """Up to 1,000 knots this is ten builds: the repairs vary from draw to draw."""

    param_names = ["data", "knots", "interpolator"]
    params = [
        ["rough", "smooth", "stepped", "cascade"],
        [10, 1000, 100_000, 1_000_000],
        [*OURS, "spline", "makima"],
    ]

    def setup(self, data: str, knots: int, name: str) -> None:
        draws = range(10 if knots <= 1000 else 1)
        self.tables = [table(data, knots, seed=seed) for seed in draws]

    def time_build(self, data: str, knots: int, name: str) -> None:
        for x, y in self.tables:
            INTERPOLATORS[name](x, y)


class FromContainers:
    """Ten builds on 10 knots."""

    forms = {"lists": np.ndarray.tolist, "Series": pd.Series}
    param_names = ["form", "interpolator"]
    params = [list(forms), OURS]

    def setup(self, form: str, name: str) -> None:
        tables = (table("rough", 10, seed=seed) for seed in range(10))
        self.tables = [tuple(map(self.forms[form], each)) for each in tables]

    def time_build(self, form: str, name: str) -> None:
        for x, y in self.tables:
            INTERPOLATORS[name](x, y)


class Jumps:
    """A jump after every ten rows. Ten times the rows should take ten times as long."""

    param_names = ["rows"]
    params = [[100_000, 1_000_000]]

    def setup(self, rows: int) -> None:
        self.x, self.y = table("rough", rows)
        self.x[10::10] = self.x[9:-1:10]

    def time_build(self, rows: int) -> None:
        INTERPOLATORS["A"](self.x, self.y, ties="jump")


class UsualJob:
    """What PCHIP is most often asked: build on 10 knots, then 500 sorted queries."""

    param_names = ["interpolator"]
    params = [OURS]

    def setup(self, name: str) -> None:
        tables = (table("rough", 10, seed=seed) for seed in range(10))
        self.jobs = [(x, y, np.linspace(x[0], x[-1], 500)) for x, y in tables]

    def time_ten_jobs(self, name: str) -> None:
        for x, y, q in self.jobs:
            INTERPOLATORS[name](x, y)(q)


class Columns:
    param_names = ["data, knots, columns, axis", "interpolator"]
    params = [
        [
            ("rough", 50, 20_000, 0),
            ("rough", 50, 20_000, 1),
            ("rough", 12, 100_000, 0),
            ("rough", 1000, 1000, 0),
            ("rough", 1000, 10, 0),
            ("smooth", 50, 20_000, 0),
        ],
        [*OURS, "spline", "makima"],
    ]

    def setup(self, case: tuple[str, int, int, int], name: str) -> None:
        data, *shape = case
        self.table = columns(*shape, kind=data)
        warm_up(lambda: self.time_build(case, name))

    def time_build(self, case: tuple[str, int, int, int], name: str) -> None:
        INTERPOLATORS[name](*self.table)


class WideJob:
    """Build on 50 knots by 20,000 columns, then 50 queries."""

    param_names = ["workers", "interpolator"]
    params = [[1, 2], OURS]

    def setup(self, workers: int, name: str) -> None:
        self.x, self.y, _ = columns(50, 20_000, 0)
        self.q = np.linspace(self.x[0], self.x[-1], 50)
        warm_up(lambda: self.time_job(workers, name))

    def time_job(self, workers: int, name: str) -> None:
        with set_workers(workers):
            INTERPOLATORS[name](self.x, self.y)(self.q)


class OneCall:
    """`monotone_interpolate` on 50 knots by 20,000 columns, for 20 queries."""

    param_names = ["interpolator"]
    params = [OURS]

    def setup(self, name: str) -> None:
        self.x, self.y, _ = columns(50, 20_000, 0)
        self.q = np.linspace(self.x[0], self.x[-1], 20)
        warm_up(lambda: self.time_call(name))

    def time_call(self, name: str) -> None:
        if name == "pchip":
            pchip_interpolate(self.x, self.y, self.q)
        else:
            monotone_interpolate(self.x, self.y, self.q, method=METHODS[name])


class Memory:
    param_names = ["data", "interpolator"]
    params = [["rough", "stepped"], [*OURS, "spline"]]

    def setup(self, data: str, name: str) -> None:
        self.x, self.y = table(data, 1_000_000)

    def peakmem_build(self, data: str, name: str) -> None:
        INTERPOLATORS[name](self.x, self.y)

    def track_bytes_a_knot(self, data: str, name: str) -> float:
        return peak_bytes(lambda: INTERPOLATORS[name](self.x, self.y)) / self.x.size

    track_bytes_a_knot.unit = "bytes"
