"""Densities from quantiles and from bin means, against the same built on PCHIP."""

import numpy as np
from scipy import stats
from scipy.interpolate import PchipInterpolator

from scipy_monotone import make_histospline, rebin, rv_quantiles

from .common import table, warm_up

P = np.array([1, 5, 10, 25, 50, 75, 90, 95, 99]) / 100


class Mixture(stats.rv_continuous):
    """Two unit normals of equal weight, 6 apart."""

    def _pdf(self, x: np.ndarray) -> np.ndarray:
        return (stats.norm.pdf(x - 3) + stats.norm.pdf(x + 3)) / 2

    def _cdf(self, x: np.ndarray) -> np.ndarray:
        return (stats.norm.cdf(x - 3) + stats.norm.cdf(x + 3)) / 2


DISTRIBUTIONS = {
    "t(3)": stats.t(3),
    "lognormal(0.8)": stats.lognorm(0.8),
    "gamma(2)": stats.gamma(2),
    "beta(2, 5)": stats.beta(2, 5),
    "Gumbel": stats.gumbel_r(),
    "Laplace": stats.laplace(),
    "Cauchy": stats.cauchy(),
    "two normals, 6 apart": Mixture(),
    "uniform": stats.uniform(),
}


class QuantileError:
    """The density's mean error between the outer two of nine quantiles."""

    param_names = ["distribution", "interpolator"]
    params = [list(DISTRIBUTIONS), ["pchip", "ours"]]

    def track_mean_error(self, distribution: str, name: str) -> float:
        true = DISTRIBUTIONS[distribution]
        x = true.ppf(P)
        q = np.linspace(x[0], x[-1], 2001)
        if name == "pchip":
            found = PchipInterpolator(x, P)(q, 1)
        else:
            found = rv_quantiles(P, x).pdf(q)
        return float(abs(found - true.pdf(q)).mean())

    track_mean_error.unit = "error"


class QuantileSpeed:
    """Build from nine quantiles, then 100,000 values. PCHIP has no tails to pay for."""

    param_names = ["method", "interpolator"]
    params = [["pdf", "cdf", "ppf"], ["pchip", "ours"]]

    def setup(self, method: str, name: str) -> None:
        self.x = stats.gamma(2).ppf(P)
        p = np.random.default_rng(0).uniform(P[0], P[-1], 100_000)
        self.q = p if method == "ppf" else stats.gamma(2).ppf(p)

    def time_build_and_call(self, method: str, name: str) -> None:
        if name == "ours":
            getattr(rv_quantiles(P, self.x), method)(self.q)
        elif method == "ppf":
            PchipInterpolator(P, self.x)(self.q)
        else:
            PchipInterpolator(self.x, P)(self.q, int(method == "pdf"))


class Forecasts:
    """Build on 10,000 tables of nine quantiles, then 20 probabilities for each."""

    param_names = ["interpolator"]
    params = [["pchip", "ours"]]
    repeat = (2, 10, 4.0)

    def setup(self, name: str) -> None:
        self.x = np.random.default_rng(0).random((10_000, P.size)).cumsum(axis=1)
        self.q = np.linspace(0, 7, 20)

    def time_10000_tables(self, name: str) -> None:
        if name == "ours":
            rv_quantiles(P, self.x, support=(0, np.inf)).cdf(self.q[:, None])
        else:
            for x in self.x:
                PchipInterpolator(x, P)(self.q)


def running_total(edges: np.ndarray, means: np.ndarray) -> PchipInterpolator:
    return PchipInterpolator(edges, np.append(0, (means * np.diff(edges)).cumsum()))


class HistosplineError:
    """The largest error on one period of 2 + sin, from its means over even bins."""

    param_names = ["bins", "interpolator"]
    params = [[12, 48], ["pchip", "ours"]]

    def track_largest_error(self, bins: int, name: str) -> float:
        edges, q = (np.linspace(0, 2 * np.pi, n) for n in (bins + 1, 2001))
        means = 2 - np.diff(np.cos(edges)) / np.diff(edges)
        if name == "pchip":
            found = running_total(edges, means)(q, 1)
        else:
            found = make_histospline(edges, means, bc_type="periodic")(q)
        return float(abs(found - 2 - np.sin(q)).max())

    track_largest_error.unit = "error"


class Rebin:
    """Build from the means, and take the totals over 30 times as many bins."""

    param_names = ["bins", "interpolator"]
    params = [[12, 10_000], ["pchip", "ours"]]

    def setup(self, bins: int, name: str) -> None:
        self.edges, total = table("rough", bins + 1)
        self.means = np.diff(total) / np.diff(self.edges)
        self.new = np.linspace(self.edges[0], self.edges[-1], 30 * bins + 1)

    def time_rebin(self, bins: int, name: str) -> None:
        if name == "pchip":
            np.diff(running_total(self.edges, self.means)(self.new))
        else:
            curve = make_histospline(self.edges, self.means)
            curve.integrate(self.new[:-1], self.new[1:])


class RebinRows:
    """20,000 rows of 50 bins, to 40 bins. PCHIP has the easier job of shared edges."""

    param_names = ["interpolator"]
    params = [["pchip", "ours"]]

    def setup(self, name: str) -> None:
        self.edges, totals = table("rough", 20_000, 51)
        self.means, self.new = totals[:, 1:], np.linspace(1, 55, 41)
        warm_up(lambda: self.time_rebin(name))

    def time_rebin(self, name: str) -> None:
        if name == "ours":
            rebin(self.edges, self.means, self.new)
            return
        edges = self.edges[0]
        totals = np.pad((self.means * np.diff(edges)).cumsum(axis=1), [(0, 0), (1, 0)])
        np.diff(PchipInterpolator(edges, totals, axis=1)(self.new)) / np.diff(self.new)


class BoundedHistospline:
    """Build from shares at random, so that many edges are moved and some jump."""

    param_names = ["bins", "upper"]
    params = [[12, 10_000, 1_000_000], [None, 1]]

    def setup(self, bins: int, upper: float | None) -> None:
        self.edges = np.arange(bins + 1.0)
        self.means = np.random.default_rng(0).random(bins)

    def time_build(self, bins: int, upper: float | None) -> None:
        make_histospline(self.edges, self.means, upper=upper)
