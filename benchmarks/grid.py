"""Tables with several axes, against the methods of `RegularGridInterpolator`."""

from functools import partial

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from scipy_monotone import MonotoneGridInterpolator, set_workers

from .common import peak_bytes
from .evaluation import CALLS

GRIDS = {
    "100 x 100": (100, 100),
    "30 x 30 x 30": (30, 30, 30),
    "12 x 12 x 12 x 12": (12,) * 4,
}
METHODS = {
    "ours": MonotoneGridInterpolator,
    **{
        name: partial(RegularGridInterpolator, method=name)
        for name in ("linear", "cubic", "pchip")
    },
}


def grid_table(
    shape: tuple[int, ...], kind: str = "rough", seed: int = 0
) -> tuple[list[np.ndarray], np.ndarray]:
    """Uneven axes, and values that rise along all of them."""
    rng = np.random.default_rng(seed)
    axes = [rng.uniform(0.5, 1.5, n).cumsum() for n in shape]
    if kind == "smooth":
        return axes, np.log(sum(np.ix_(*axes)))
    values = rng.random(shape) ** 8
    for axis in range(len(shape)):
        values = values.cumsum(axis)
    return axes, values


def random_points(axes: list[np.ndarray], count: int) -> np.ndarray:
    rng = np.random.default_rng(1)
    return np.stack([rng.uniform(x[0], x[-1], count) for x in axes], axis=-1)


class ManyPoints:
    param_names = ["grid", "method"]
    params = [list(GRIDS), ["linear", "ours"]]
    count = 100_000

    def setup(self, grid: str, method: str) -> None:
        axes, values = grid_table(GRIDS[grid])
        self.surface = METHODS[method](axes, values)
        self.points = random_points(axes, self.count)

    def time_call(self, grid: str, method: str) -> None:
        self.surface(self.points)


class HundredPoints(ManyPoints):
    """SciPy's PCHIP is too slow to be timed on more."""

    params = [list(GRIDS), ["pchip", "ours"]]
    count = 100


class OnePoint(ManyPoints):
    count = CALLS

    def time_call(self, grid: str, method: str) -> None:
        for point in self.points:
            self.surface(point)


class Build:
    """SciPy's "linear" and "pchip" build nothing, so "cubic" is the one to compare."""

    param_names = ["grid", "values", "method"]
    params = [list(GRIDS), ["smooth", "rough"], ["cubic", "ours"]]

    def setup(self, grid: str, kind: str, method: str) -> None:
        self.table = grid_table(GRIDS[grid], kind)

    def time_build(self, grid: str, kind: str, method: str) -> None:
        METHODS[method](*self.table)


class Holes:
    """The cost of holes in a build on 30 x 30 x 30 nodes."""

    param_names = ["holes"]
    params = [["none", "scattered", "deep"]]

    def setup(self, holes: str) -> None:
        self.axes, self.values = grid_table((30, 30, 30))
        if holes == "scattered":
            self.values[np.random.default_rng(1).random((30, 30, 30)) < 0.2] = np.nan
        if holes == "deep":
            self.values[3:] = np.nan

    def time_build(self, holes: str) -> None:
        MonotoneGridInterpolator(self.axes, self.values, nan_policy="omit")


class Memory:
    param_names = ["grid"]
    params = [list(GRIDS)]

    def track_peak_over_net(self, grid: str) -> float:
        axes, values = grid_table(GRIDS[grid])
        peak = peak_bytes(lambda: MonotoneGridInterpolator(axes, values))
        return peak / (values.nbytes * 2 ** len(axes))

    track_peak_over_net.unit = "ratio"


class Threads:
    param_names = ["workers"]
    params = [[1, 2]]

    def setup(self, workers: int) -> None:
        self.table = grid_table((50, 50, 50))
        self.surface = MonotoneGridInterpolator(*self.table)
        self.points = random_points(self.table[0], 1_000_000)

    def time_build(self, workers: int) -> None:
        with set_workers(workers):
            MonotoneGridInterpolator(*self.table)

    def time_call(self, workers: int) -> None:
        with set_workers(workers):
            self.surface(self.points)


class Reversals:
    param_names = ["method"]
    params = [["pchip", "ours"]]

    def track_share_of_tables(self, method: str) -> float:
        """How many of 20 rough, rising tables are interpolated with a fall."""
        falls = 0
        for seed in range(20):
            axes, values = grid_table((6, 6), seed=seed)
            mesh = np.ix_(*(np.linspace(x[0], x[-1], 30) for x in axes))
            z = METHODS[method](axes, values)(mesh)
            falls += min(np.diff(z, axis=k).min() for k in (0, 1)) < -1e-12 * z.max()
        return float(falls / 20)

    track_share_of_tables.unit = "share"
