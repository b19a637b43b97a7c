"""Predicts the rows left out of real tables: ``python -m benchmarks.holdout *.csv``.

Each file has a header, then x in its first column and monotone curves in the others.
"""

import sys

import numpy as np

from .common import INTERPOLATORS, OURS
from .ratios import show

STRIDES = (5, 10, 20)


def gains(x: np.ndarray, y: np.ndarray, stride: int) -> np.ndarray:
    """PCHIP's RMS error over O's and R's, from every `stride`-th row."""
    row = np.arange(x.size)
    held = (row % stride > 0) & (row < row[::stride][-1])
    errors = []
    for name in OURS:
        s = INTERPOLATORS[name](x[::stride], y[::stride])
        slopes = s(np.linspace(s.x[:-1], s.x[1:], 50), 1) * np.sign(y[-1] - y[0])
        if slopes.min() < -1e-12 * slopes.max():
            sys.exit(f"{name} is not monotone from every {stride}th row")
        errors.append(np.sqrt(np.mean((s(x[held]) - y[held]) ** 2)))
    return errors[0] / np.array(errors[1:])


def main(paths: list[str]) -> None:
    found = {}
    for path in paths:
        data = np.genfromtxt(path, delimiter=",", names=True)
        x, *columns = data.dtype.names
        for name in columns:
            found[name] = np.array([gains(data[x], data[name], n) for n in STRIDES])
    rows = [
        [name, *(f"{o:.2f}, {r:.2f}" for o, r in each)] for name, each in found.items()
    ]
    o, r = np.exp(np.log(list(found.values())).mean(axis=(0, 1)))
    title = f"PCHIP's RMS error over O's and R's; geometric means {o:.2f} and {r:.2f}"
    show(title, ["", *(f"every {n}th" for n in STRIDES)], rows)


if __name__ == "__main__":
    main(sys.argv[1:])
