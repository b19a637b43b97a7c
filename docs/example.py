"""Recovers a density from nine quantiles, with PCHIP and with a monotone spline.

It prints each one's error, and saves the README's picture beside this file.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy import stats
from scipy.interpolate import PchipInterpolator

from scipy_monotone import MonotoneAdaptiveSpline


def compare(picture: Path) -> None:
    true = stats.gamma(8)
    p = np.array([1, 5, 10, 25, 50, 75, 90, 95, 99]) / 100
    x = true.ppf(p)
    q = np.linspace(x[0], x[-1], 500)

    figure, axes = plt.subplots(1, 2, figsize=(8, 3), sharey=True, layout="constrained")
    builds = {PchipInterpolator: "#d55e00", MonotoneAdaptiveSpline: "#0072b2"}
    print("The density of gamma(8), from nine of its quantiles")
    print(f"{'':22} mean error  peaks")
    for ax, (build, color) in zip(axes, builds.items()):
        density = build(x, p).derivative()
        error = abs(density(q) - true.pdf(q)).mean()
        rising = np.diff(density(q)) > 0
        peaks = np.sum(rising[:-1] & ~rising[1:])
        print(f"{build.__name__:22} {error:10.4f} {peaks:6}")

        ax.fill_between(q, true.pdf(q), color="0.9", label="true density")
        ax.plot(q, density(q), color=color, label="slope of the CDF")
        ax.plot(x, 0 * x, "k|", markersize=12, label="the nine quantiles")
        ax.set(title=build.__name__, xlabel="x", ylim=(0, 0.165))
        ax.spines[["top", "right"]].set_visible(False)
        ax.legend(frameon=False)
    figure.savefig(picture, dpi=110, metadata={"Software": None})
    plt.close(figure)
    print(f"Saved {picture}")


if __name__ == "__main__":
    compare(Path(__file__).with_name("density.png"))
