"""The figures of the manual's background pages."""

import csv
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneCubicSpline,
    MonotoneRegularSpline,
)

BLUE, GREEN, ORANGE, PINK = "#0072b2", "#009e73", "#d55e00", "#cc79a7"


def regions() -> None:
    alpha, beta = np.meshgrid(*[np.linspace(0, 4.2, 500)] * 2)
    _, ax = plt.subplots(figsize=(4.4, 4.2))
    test = alpha + beta - np.sqrt(alpha * beta)
    ax.contourf(alpha, beta, test, [-1, 3], colors=[GREEN], alpha=0.25)
    ax.contour(alpha, beta, test, [3], colors=[GREEN])
    ax.fill([0, 3, 3, 0], [0, 0, 3, 3], facecolor="#c6dfee", edgecolor=BLUE)
    ax.plot(1, 1, "k.")
    ax.annotate("a straight piece", (1.08, 1.05))
    ax.annotate("the box", (1.5, 2.3), ha="center", color=BLUE)
    ax.annotate("the exact region", (1.25, 3.4), ha="center", color=GREEN)
    ax.annotate("not monotone", (3.45, 3.85), ha="center")
    ax.set(xlabel=r"$\alpha$, left slope over secant", aspect=1)
    ax.set(ylabel=r"$\beta$, right slope over secant")


def _grid(n: int, even: bool) -> np.ndarray:
    jitter = 0 if even else np.random.default_rng(n).uniform(-0.3, 0.3, n)
    return (np.arange(n) + jitter) / (n - 1)


def convergence() -> None:
    functions = {
        "$x^4 + \\sin x$ on [0, 2]": lambda x: 16 * x**4 + np.sin(2 * x),
        "$\\tanh 20(x - 1/2)$": lambda x: np.tanh(20 * (x - 0.5)),
        "$\\sin(6x + 1)$": lambda x: np.sin(6 * x + 1),
    }
    sizes = 2 ** np.arange(4, 11) + 1
    figure, axes = plt.subplots(
        2, 3, figsize=(10, 6.2), sharex=True, sharey=True, layout="constrained"
    )
    cases = [
        ("CubicSpline", CubicSpline, {}, "-", "0.5"),
        ("PCHIP", PchipInterpolator, {}, "-", ORANGE),
        ("MonotoneCubicSpline", MonotoneCubicSpline, {}, "o", BLUE),
        ("MonotoneRegularSpline", MonotoneRegularSpline, {}, "+", GREEN),
        ("MonotoneAdaptiveSpline", MonotoneAdaptiveSpline, {}, "x", "black"),
        (
            'MonotoneCubicSpline, extrema="free"',
            MonotoneCubicSpline,
            {"extrema": "free"},
            "--",
            PINK,
        ),
    ]
    for row, even in zip(axes, (True, False)):
        row[0].set_ylabel(f"largest error, {'even' if even else 'uneven'} knots")
        for ax, (title, f) in zip(row, functions.items()):
            for label, build, options, line, color in cases:
                errors = []
                for x in (_grid(n, even) for n in sizes):
                    q = np.linspace(x[:-1], x[1:], 15)
                    errors.append(abs(build(x, f(x), **options)(q) - f(q)).max())
                ax.loglog(sizes, errors, line, fillstyle="none", c=color, label=label)
            ax.grid(alpha=0.3)
            ax.set(title=title) if even else ax.set(xlabel="knots")
    legend = axes[0, 0].get_legend_handles_labels()
    figure.legend(*legend, loc="outside lower center", ncols=3)


def speed() -> None:
    """Draws rows of the measured tables. The three splines are called alike."""
    ratios = {}
    for table in ("builds", "calls", "labelled"):
        with Path("measured", f"{table}.csv").open(encoding="utf-8") as file:
            for work, *cells in csv.reader(file):  # a range counts as its least ratio
                ratios[work] = [cell.partition(" ")[0] for cell in cells[:3]]
    shown = [
        "build on 10 knots, then 500 queries",
        "build on 10 knots, rough",
        "build on 1,000 knots, rough",
        "build on 1,000,000 knots, rough",
        "build on 50 knots by 20,000 columns, rough, axis=0",
        "monotone_interpolate, 50 by 20,000, 20 queries",
        "batch of 10,000 rows, 0% missing",
        "queries: one float, on 1,000 knots",
        "queries: 100, on 1,000 knots",
        "queries: 20 in any container, on 10 knots",
        "queries: 1e6, on 20 to 100,000 knots",
        "queries: 1 or 50, on 20,000 columns or more",
        "rebin of 20,000 rows of 50 bins",
        "derivative(), on 10 knots",
        "solve on 100 knots",
        "fill_gaps on a Series of 1,000",
        "fill_gaps on 100 rows by 500 columns",
        "regrid of a DataArray of 37 x 90 x 180",
    ]
    shown.sort(key=lambda work: min(float(cell) for cell in ratios[work]))
    _, ax = plt.subplots(figsize=(8, 6))
    bars = {}
    colors = {
        "MonotoneCubicSpline": BLUE,
        "MonotoneRegularSpline": GREEN,
        "MonotoneAdaptiveSpline": PINK,
        "any of the three, or rebin": "0.5",
    }
    for row, work in enumerate(shown):
        names = list(colors)[:3] if len(ratios[work]) == 3 else list(colors)[3:]
        if work.startswith(("fill_gaps", "regrid")):
            names = ["MonotoneAdaptiveSpline"]
        for place, (name, cell) in enumerate(zip(names, ratios[work])):
            y = row + 0.27 * (place - (len(names) - 1) / 2)
            ratio = float(cell)
            bars[name] = ax.barh(y, ratio - 1, 0.25, left=1, color=colors[name])
    ax.axvline(1, color="black", linewidth=1)
    ax.set_xscale("log")
    ax.set_xticks(ticks := [0.5, 1, 2, 5, 10, 20, 50, 100], map(str, ticks))
    ax.set_yticks(range(len(shown)), shown)
    ax.invert_yaxis()
    ax.grid(axis="x", alpha=0.3)
    ax.set_xlabel("times as fast as PCHIP (below 1, PCHIP is faster)")
    ax.legend(bars.values(), bars.keys())
