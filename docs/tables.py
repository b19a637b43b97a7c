"""The manual's tables of accuracy, which are computed when it is built."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import paper
from scipy.interpolate import PchipInterpolator

from scipy_monotone import MonotoneCubicSpline, MonotoneRegularSpline

CLASSES = {"O": MonotoneCubicSpline, "R": MonotoneRegularSpline}


def _table(title: str, header: list[str], rows: Iterable[list[str]]) -> str:
    lines = "".join(f"   {'|'.join(row)}\n" for row in (header, *rows))
    return f".. csv-table:: {title}\n   :header-rows: 1\n   :delim: |\n\n{lines}\n"


def papers_tables() -> str:
    text = ""
    for number, printed in paper.PRINTED.items():
        rows = []
        for name, orders in printed["orders"].items():
            pairs = zip(paper.orders(number, name), orders)
            cells = (f"{ours:.4f} *({theirs:.4f})*" for ours, theirs in pairs)
            rows.append([name.replace("_", ", "), *cells])
        header = ["levels", *(f"{a} to {b}" for a, b in printed["levels"])]
        text += _table(f"Table {number}: {paper.describe(number)}", header, rows)
    return text


def limiters() -> str:
    functions = {
        "flat inflection, sinh³(2x - 1)": lambda x: np.sinh(2 * x - 1) ** 3,
        "front, tanh 20(x - 0.5)": lambda x: np.tanh(20 * (x - 0.5)),
        "beside a jump, x + (x > 0.503)": lambda x: x + (x > 0.503),
    }
    cases = [(c, name) for name in ("arandiga-yanez", "hyman") for c in CLASSES]
    rng, rows = np.random.default_rng(0), []
    for title, f in functions.items():
        errors = []
        for _ in range(50):
            x = (np.arange(33) + rng.uniform(-0.3, 0.3, 33)) / 32
            smooth = np.diff(f(x)) < 1  # leaves out the piece that holds the jump
            q = np.linspace(x[:-1], x[1:], 21)[:, smooth]
            curves = [CLASSES[c](x, f(x), limiter=name) for c, name in cases]
            curves.insert(0, PchipInterpolator(x, f(x)))
            errors.append([np.sqrt(np.mean((s(q) - f(q)) ** 2)) for s in curves])
        pchip, *ours = np.exp(np.log(errors).mean(axis=0))
        rows.append([title, *(f"{pchip / error:.2f}" for error in ours)])
    header = ["", "O", "R", "O, hyman", "R, hyman"]
    return _table("PCHIP's RMS error over ours; above 1 is more accurate", header, rows)


def continuity() -> str:
    def largest_step(build: type, dt: float, **options: str) -> str:
        rises = np.tile([0.0, 1, 1, 0, 1, 1, 1], (round(10 / dt), 1))
        rises[:, 3] = dt * np.arange(len(rises))
        s = build(range(7), rises.cumsum(axis=1), axis=1, **options)
        return f"{abs(np.diff(s(np.linspace(0, 6, 61)), axis=0)).max():.4f}"

    steps = (0.01, 0.001)
    rows = [["PCHIP", *(largest_step(PchipInterpolator, dt) for dt in steps)]]
    for name, build in CLASSES.items():
        for limiter in ("arandiga-yanez", "hyman"):
            moves = (largest_step(build, dt, limiter=limiter) for dt in steps)
            rows.append([f"{name}, {limiter}", *moves])
    header = ["", *(f"steps of {dt}" for dt in steps)]
    return _table("The most that the curve moves in one step of t", header, rows)


def write(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for table in (papers_tables, limiters, continuity):
        (folder / f"{table.__name__}.rst").write_text(table(), encoding="utf-8")
