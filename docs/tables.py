"""The manual's tables of accuracy, which are computed when it is built."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import paper
from scipy.interpolate import PchipInterpolator
from scipy.optimize import least_squares
from sweep import largest_step

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneC2Spline,
    MonotoneCubicSpline,
    MonotoneRegularSpline,
)

CLASSES = {
    "Monotone Cubic": MonotoneCubicSpline,
    "Monotone Regular": MonotoneRegularSpline,
}
HYMAN = {f"{name}, hyman": partial(c, limiter="hyman") for name, c in CLASSES.items()}
ADAPTIVE = {"Monotone Adaptive": MonotoneAdaptiveSpline}
C2 = {"Monotone C2": MonotoneC2Spline}
HARD_FUNCTIONS = {
    "flat inflection, sinh³(2x - 1)": lambda x: np.sinh(2 * x - 1) ** 3,
    "front, tanh 20(x - 0.5)": lambda x: np.tanh(20 * (x - 0.5)),
    "beside a jump, x + (x > 0.503)": lambda x: x + (x > 0.503),
}


def csv_table(title: str, header: list[str], rows: list[list[str]]) -> str:
    lines = ("|".join(row) for row in (header, *rows))
    text = "\n   ".join([f".. csv-table:: {title}", ":header-rows: 1", ":delim: |\n"])
    return "\n   ".join([text, *lines]) + "\n\n"


def papers_tables() -> str:
    text = ""
    for number, printed in paper.PRINTED.items():
        rows = []
        for name, orders in printed["orders"].items():
            pairs = zip(paper.orders(number, name), orders)
            cells = (f"{ours:.4f} *({theirs:.4f})*" for ours, theirs in pairs)
            rows.append([name.replace("_", ", "), *cells])
        header = ["levels", *(f"{a} to {b}" for a, b in printed["levels"])]
        text += csv_table(f"Table {number}: {paper.describe(number)}", header, rows)
    return text


def gains(functions: dict[str, Callable], builders: dict[str, Callable]) -> str:
    """PCHIP's error over each builder's, on 50 sets of 33 uneven knots."""
    rng, rows = np.random.default_rng(0), []
    for title, f in functions.items():
        errors = []
        for _ in range(50):
            x = (np.arange(33) + rng.uniform(-0.3, 0.3, 33)) / 32
            smooth = np.diff(f(x)) < 1  # leaves out the piece that holds the jump
            q = np.linspace(x[:-1], x[1:], 21)[:, smooth]
            curves = [b(x, f(x)) for b in (PchipInterpolator, *builders.values())]
            errors.append([np.sqrt(np.mean((s(q) - f(q)) ** 2)) for s in curves])
        pchip, *ours = np.exp(np.log(errors).mean(axis=0))
        rows.append([title, *(f"{pchip / error:.2f}" for error in ours)])
    return csv_table(
        "PCHIP's RMS error divided by ours; above 1, ours is more accurate",
        ["", *builders],
        rows,
    )


def limiters() -> str:
    return gains(HARD_FUNCTIONS, CLASSES | HYMAN | ADAPTIVE | C2)


def continuity() -> str:
    steps = (0.01, 0.001)
    cases = {"PCHIP": PchipInterpolator} | ADAPTIVE | C2 | CLASSES | HYMAN
    rows = [
        [name, *(f"{largest_step(build, dt):.4f}" for dt in steps)]
        for name, build in cases.items()
    ]
    header = ["", *(f"steps of {dt}" for dt in steps)]
    return csv_table("The most that the curve moves in one step of t", header, rows)


def fit_values(build: Callable, f: Callable, seed: int) -> tuple[int, float]:
    """The number of Jacobians that a fit to noisy `f` takes, and its RMS error."""
    x, t = np.linspace(0, 1, 15), np.linspace(0, 1, 200)
    noisy = f(t) + np.random.default_rng(seed).normal(0, 0.01, t.size)
    best = least_squares(lambda y: build(x, y)(t) - noisy, x)
    return best.njev, np.sqrt(np.mean((build(x, best.x)(t) - f(t)) ** 2))


def fitting() -> str:
    functions = {
        "line, x": lambda x: x,
        "front, tanh 20(x - 0.5)": lambda x: np.tanh(20 * (x - 0.5)),
    }
    cases = {"PCHIP": PchipInterpolator} | ADAPTIVE | CLASSES
    cases["Monotone Cubic, hyman"] = HYMAN["Monotone Cubic, hyman"]
    counts, errors = [], []
    for title, f in functions.items():
        fits = np.array(
            [[fit_values(b, f, seed) for seed in range(9)] for b in cases.values()]
        )
        jacobians, misses = fits[..., 0], fits[..., 1]
        cells = (f"{np.median(n):.0f} ({n.max():.0f})" for n in jacobians)
        counts.append([title, *cells])
        errors.append([title, *(f"{np.median(each):.4f}" for each in misses)])
    header = ["", *cases]
    return csv_table(
        "The median number of Jacobians, with the largest in brackets", header, counts
    ) + csv_table("The median RMS error from the true function", header, errors)


def write(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for table in (papers_tables, limiters, continuity, fitting):
        (folder / f"{table.__name__}.rst").write_text(table(), encoding="utf-8")
