"""The manual's figures."""

import matplotlib.pyplot as plt
import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from scipy_monotone import MonotoneCubicSpline, MonotoneRegularSpline

STYLES = {
    CubicSpline: {"color": "#777777", "label": "CubicSpline"},
    PchipInterpolator: {"color": "#d55e00", "label": "PchipInterpolator"},
    MonotoneCubicSpline: {"color": "#0072b2", "label": "MonotoneCubicSpline"},
    MonotoneRegularSpline: {"color": "#009e73", "label": "MonotoneRegularSpline"},
}


def front() -> None:
    x = np.array([-6, -3.6, -1.2, -0.8, -0.4, 0, 0.4, 0.8, 1.2, 3.6, 6])
    y = np.tanh(1.3 * x)
    pieces = np.linspace(x[:-1] + 1e-9, x[1:] - 1e-9, 40)
    q = pieces.T.ravel()
    _, axes = plt.subplots(
        2, 4, figsize=(10, 4.6), sharex=True, sharey="row", layout="constrained"
    )
    for (build, style), (top, bottom) in zip(STYLES.items(), axes.T):
        s, color = build(x, y), style["color"]
        top.set_title(style["label"], fontsize=11)
        top.plot(q, s(q), color=color)
        top.plot(x, y, "k.", markersize=5)
        top.fill_between(q, s(q), np.clip(s(q), -1, 1), color="red", linewidth=0)
        true = -2 * 1.3**2 * np.tanh(1.3 * q) / np.cosh(1.3 * q) ** 2
        bottom.plot(q, true, "k:", linewidth=1, label="true")
        bottom.plot(pieces, s(pieces, 2), color=color)
    axes[0, 0].set_ylabel("curve (overshoot in red)")
    axes[1, 0].set_ylabel("second derivative")
    axes[1, 0].legend(frameon=False)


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
    cases = [(build, {}, style) for build, style in STYLES.items()]
    free = {"color": "#cc79a7", "label": 'extrema="free"'}
    cases.append((MonotoneCubicSpline, {"extrema": "free"}, free))
    for row, even in zip(axes, (True, False)):
        row[0].set_ylabel(f"largest error, {'even' if even else 'uneven'} knots")
        for ax, (title, f) in zip(row, functions.items()):
            for (build, options, style), line in zip(cases, ["-", "-", "o", "+", "--"]):
                errors = []
                for x in (_grid(n, even) for n in sizes):
                    q = np.linspace(x[:-1], x[1:], 15)
                    errors.append(abs(build(x, f(x), **options)(q) - f(q)).max())
                ax.loglog(sizes, errors, line, fillstyle="none", **style)
            ax.grid(alpha=0.3)
            ax.set(title=title) if even else ax.set(xlabel="knots")
    legend = axes[0, 0].get_legend_handles_labels()
    figure.legend(*legend, loc="outside lower center", ncols=5, frameon=False)


def tails() -> None:
    x, y, q = np.arange(4), [60, 62, 70, 71], np.linspace(-2, 5, 300)
    _, ax = plt.subplots(figsize=(7, 3), layout="constrained")
    for mode in (True, "linear", "constant"):
        s = MonotoneCubicSpline(x, y, extrapolate=mode, bc_type="secant")
        ax.plot(q, s(q), label=f"extrapolate={mode!r}")
    ax.plot(x, y, "k.")
    ax.set_ylim(52, 80)
    ax.legend(frameon=False)
