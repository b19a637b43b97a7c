"""Building `MonotoneC2Spline`. It is called as the other splines are."""

from scipy.interpolate import PchipInterpolator

from scipy_monotone import MonotoneC2Spline

from .common import columns, peak_bytes, table

BUILDERS = {"pchip": PchipInterpolator, "ours": MonotoneC2Spline}


class Build:
    """Up to 1,000 knots this is ten builds: the passes vary from draw to draw."""

    param_names = ["data", "knots", "interpolator"]
    params = [["smooth", "rough"], [10, 1000, 100_000], list(BUILDERS)]

    def setup(self, data: str, knots: int, name: str) -> None:
        draws = range(10 if knots <= 1000 else 1)
        self.tables = [table(data, knots, seed=seed) for seed in draws]

    def time_build(self, data: str, knots: int, name: str) -> None:
        for x, y in self.tables:
            BUILDERS[name](x, y)


class Columns:
    """Rough curves of 50 knots. Ten times as many should take ten times as long."""

    param_names = ["columns", "interpolator"]
    params = [[200, 2000], list(BUILDERS)]

    def setup(self, count: int, name: str) -> None:
        self.table = columns(50, count, 0)

    def time_build(self, count: int, name: str) -> None:
        BUILDERS[name](*self.table)


class Memory:
    param_names = ["knots"]
    params = [[10_000, 100_000]]

    def track_bytes_a_knot(self, knots: int) -> float:
        x, y = table("rough", knots)
        return peak_bytes(lambda: MonotoneC2Spline(x, y)) / knots

    track_bytes_a_knot.unit = "bytes"
