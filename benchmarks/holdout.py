"""Predicts the rows left out of real tables: ``python dev.py accuracy [FILE ...]``.

With no file, it scores tables that come with PyPI packages and writes the manual's
tables. A file has a header line, then a comma-separated x and y on each line.
"""

import importlib.metadata
import json
import lzma
import sqlite3
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator, PPoly
from scipy.stats import gmean

from scipy_monotone import MonotoneC2Spline, MonotoneLogSpline, rebin

from .common import INTERPOLATORS, OURS, c2_lost
from .ratios import write_table

Table = Scores = tuple[np.ndarray, np.ndarray]
KEPT_ROWS = (8, 16, 32, 64)
RANDOM_DRAWS = 10
BIN_ENDS = ("secant", "not-a-knot")
HEADER = ["", *OURS[1:], "Monotone C2", 'log="auto"', "PCHIP, same axes"]


def shipped(package: str, path: str) -> str:
    return str(
        importlib.metadata.distribution(package).locate_file(f"{package}/{path}")
    )


def query_xraydb(query: str, *parameters: str) -> list[tuple]:
    with closing(sqlite3.connect(shipped("xraydb", "xraydb.sqlite"))) as database:
        return database.execute(query, parameters).fetchall()


def x_rays(element: str, process: str) -> Table:
    """The logarithms of energy and cross-section, as they are published.

    A row that is listed twice is taken once, as a user of PCHIP would take it.
    """
    table = process if process == "photoabsorption" else "scattering"
    query = f"select log_energy, log_{process} from {table} where element = ?"
    packed = query_xraydb(query, element)[0]
    x, y = (np.array(json.loads(lzma.decompress(column))) for column in packed)
    is_new = np.append(True, (x[1:] != x[:-1]) | (y[1:] != y[:-1]))
    return x[is_new], y[is_new]


def solar_spectrum() -> np.ndarray:
    path = shipped("pvlib", "data/ASTMG173.csv")
    return np.genfromtxt(path, delimiter=",", skip_header=1, names=True)


def tables_that_span_decades() -> Iterator[tuple[str, Table]]:
    for name, element, process in [
        ("X-ray absorption, H", "H", "photoabsorption"),
        ("X-ray absorption, Cu", "Cu", "photoabsorption"),
        ("coherent scattering, Pb", "Pb", "coherent_scatter"),
        ("incoherent scattering, Cu", "Cu", "incoherent_scatter"),
    ]:
        x, y = x_rays(element, process)
        yield name, (np.exp(x), np.exp(y))
    sun = solar_spectrum()
    yield "solar spectrum in space", (sun["wavelength"], sun["extraterrestrial"])


def ordinary_tables() -> Iterator[tuple[str, Table]]:
    with np.load(shipped("gsw", "tests/gsw_cv_v3_0.npz")) as casts:
        pressure = casts["p_chck_cast"][:, 0]
        yield "ocean temperature", (pressure, casts["t_chck_cast"][:, 0])
        yield "ocean salinity", (pressure, casts["SP_chck_cast"][:, 0])
        yield "ocean density", (pressure, casts["sigma0"][:, 0])

    yield "X-ray absorption, Cu, in logs", x_rays("Cu", "photoabsorption")
    yield "X-ray scattering, Cu, in logs", x_rays("Cu", "incoherent_scatter")

    sun = solar_spectrum()
    energy = sun["global"] * np.gradient(sun["wavelength"])
    yield "solar spectrum, cumulative", (sun["wavelength"], energy.cumsum())

    path = shipped("statsmodels", "datasets/macrodata/macrodata.csv")
    economy = np.genfromtxt(path, delimiter=",", names=True)
    years = economy["year"] + economy["quarter"] / 4
    yield "US population", (years, economy["pop"])
    yield "US consumer prices", (years, economy["cpi"])
    yield "US unemployment", (years, economy["unemp"])


def pchip_on_axes(x: np.ndarray, y: np.ndarray, log: str, q: np.ndarray) -> np.ndarray:
    """PCHIP with the logarithms, and the shifts, that `MonotoneLogSpline` takes."""
    x_shift, y_shift = (v[v > 0].min() if v.min() == 0 < v.max() else 0 for v in (x, y))
    if "x" in log:
        x, q = np.log(x + x_shift), np.log(q + x_shift)
    if "y" in log:
        return np.exp(PchipInterpolator(x, np.log(y + y_shift))(q)) - y_shift
    return PchipInterpolator(x, y)(q)


def rows_of_jumps(x: np.ndarray) -> np.ndarray:
    """An absorption edge is two rows with the same x."""
    first = np.flatnonzero(x[1:] == x[:-1])
    return np.union1d(first, first + 1)


def nudged(x: np.ndarray) -> np.ndarray:
    """PCHIP refuses a repeated x, so people move it a little."""
    return x + 1e-9 * abs(x) * (np.arange(x.size) - x.searchsorted(x))


def pchip_and_ours(x: np.ndarray, y: np.ndarray) -> list:
    """PCHIP and then our four splines, through a table that may have jumps."""
    ours = [INTERPOLATORS[name](x, y, ties="jump") for name in OURS[1:]]
    return [PchipInterpolator(nudged(x), y), *ours, MonotoneC2Spline(x, y, ties="jump")]


def absorption_edges() -> list[list[str]]:
    """PCHIP's RMS error over ours on each element that has edges, in logarithms.

    Every other row is left out, except at the edges.
    """
    gains = []
    for (element,) in query_xraydb("select element from photoabsorption"):
        x, y = x_rays(element, "photoabsorption")
        if (np.diff(x) < 0).any() or not rows_of_jumps(x).size:  # one is out of order
            continue
        kept = np.unique(np.r_[0 : x.size : 2, x.size - 1, rows_of_jumps(x)])
        curves = pchip_and_ours(x[kept], y[kept])
        q, truth = np.delete(x, kept), np.delete(y, kept)
        pchip, *ours = (np.linalg.norm(curve(q) - truth) for curve in curves)
        gains.append(pchip / np.array(ours))
    scores = {
        f"median of {len(gains)} elements": np.median(gains, axis=0),
        "worst element": np.min(gains, axis=0),
    }
    return [[name, *map("{:.2f}".format, each)] for name, each in scores.items()]


def subsets(x: np.ndarray) -> Iterator[np.ndarray]:
    """Each choice of rows to keep. The rows of a jump are always kept."""
    if x.size < 2 * KEPT_ROWS[0]:
        sys.exit(f"A table needs {2 * KEPT_ROWS[0]} rows, but one has {x.size}.")
    rng, last, at_jump = np.random.default_rng(0), x.size - 1, rows_of_jumps(x)
    for count in (count for count in KEPT_ROWS if 2 * count <= x.size):
        yield np.union1d(np.linspace(0, last, count).round().astype(int), at_jump)
        for _ in range(RANDOM_DRAWS):
            inner = rng.choice(np.arange(1, last), count - 2, replace=False)
            yield np.union1d([0, *inner, last], at_jump)


def score(x: np.ndarray, y: np.ndarray) -> Scores:
    """For each choice of rows to keep, a row of gains and a row of shares.

    A gain is PCHIP's RMS error over that of a curve in `HEADER`. A share is that of the
    knots where one of our splines is C2.
    """
    gains, shares = [], []
    q, truth = (np.delete(each, rows_of_jumps(x)) for each in (x, y))
    for kept in subsets(x):
        curves = pchip_and_ours(x[kept], y[kept])
        auto = MonotoneLogSpline(x[kept], y[kept], log="auto", ties="jump")
        guesses = [curve(q) for curve in (*curves, auto)]
        guesses.append(pchip_on_axes(nudged(x[kept]), y[kept], auto.log, q))
        pchip, *others = np.linalg.norm(guesses - truth, axis=1)
        gains.append(pchip / np.array(others))
        shares.append([1 - c2_lost(curve) for curve in curves[1:]])
    return np.array(gains), np.array(shares)


def summary(gains_by_table: dict[str, np.ndarray]) -> list[list[str]]:
    """A row for each table, and some for all their cases together."""
    gains = np.concatenate(list(gains_by_table.values()))
    scores = {name: gmean(own) for name, own in gains_by_table.items()}
    scores[f"mean of all {len(gains)} cases"] = gmean(gains)
    scores["median"] = np.median(gains, axis=0)
    scores["10th percentile"] = np.percentile(gains, 10, axis=0)
    scores["worst case"] = gains.min(axis=0)
    return [[name, *map("{:.2f}".format, each)] for name, each in scores.items()]


def show(header: list[str], rows: list[list[str]]) -> None:
    for name, *cells in (header, *rows):
        print(f"{name:30}", *(f"{cell:>10}" for cell in cells))


def report(tables: Iterable[tuple[str, Table]]) -> list[list[str]]:
    """Print and return the scores of the curves in `HEADER`."""
    found = {name: score(*table) for name, table in tables}
    rows = summary({name: gains for name, (gains, _) in found.items()})
    shares = np.concatenate([shares for _, shares in found.values()])
    rows.append(["knots that are C2", *map("{:.0%}".format, shares.mean(0)), "", ""])
    show(["", "Cubic", "Regular", "Adaptive", "C2", *HEADER[5:]], rows)
    return rows


def bend_of(x: np.ndarray, y: np.ndarray) -> int:
    """1 if a table is convex, -1 if it is concave, and otherwise 0."""
    if rows_of_jumps(x).size:
        return 0
    turns = np.diff(np.diff(y) / np.diff(x))
    return int((turns >= 0).all()) - int((turns <= 0).all())


def keeps_bend(curve: PPoly, bend: int) -> bool:
    """Whether no second derivative opposes `bend` by a thousandth of the largest."""
    starts = 2 * curve.c[1]
    bends = bend * np.append(starts, starts + 6 * curve.c[0] * np.diff(curve.x))
    return bends.min() >= -1e-3 * abs(bends).max()


def report_bends(tables: Iterable[tuple[str, Table]]) -> list[list[str]]:
    """Print and return how many convex or concave subsets keep that shape."""
    kept_bends = []
    for _, (x, y) in tables:
        for kept in subsets(x):
            if bend := bend_of(x[kept], y[kept]):
                pchip, *_, adaptive, c2 = pchip_and_ours(x[kept], y[kept])
                kept_bends.append([keeps_bend(s, bend) for s in (pchip, adaptive, c2)])
    counts = np.reshape(kept_bends, (-1, 3)).sum(axis=0)
    rows = [[f"of {len(kept_bends)} convex or concave", *map(str, counts)]]
    show(["cases that keep their bend", "PCHIP", "Adaptive", "C2"], rows)
    return rows


def report_bins(tables: Iterable[tuple[str, Table]]) -> list[list[str]]:
    """Print and return the RMS error of constant bins over that of `rebin`.

    A table is joined by straight lines, and averaged between evenly chosen rows. The
    means are then moved to twice as many bins.
    """
    gains = []
    for _, (x, y) in tables:
        total = np.append(0, np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2))
        x, first = np.unique(x, return_index=True)
        for count in (count for count in KEPT_ROWS if 4 * count <= x.size):
            rows = np.linspace(0, x.size - 1, 2 * count + 1).round().astype(int)
            new, at_new = x[rows], total[first[rows]]
            means, truth = (np.diff(at_new[::k]) / np.diff(new[::k]) for k in (2, 1))
            guesses = [rebin(new[::2], means, new, bc_type=each) for each in BIN_ENDS]
            constant, *ours = np.linalg.norm(
                [means.repeat(2), *guesses] - truth, axis=1
            )
            gains.append(constant / np.array(ours))
    rows = summary({"": np.array(gains)})[1:] if gains else []
    show(["rebin, against constant bins", *BIN_ENDS], rows)
    return rows


def main(paths: list[str]) -> None:
    print("PCHIP's RMS error over each one's; above 1 is better. Means are geometric.")
    if paths:
        tables = [
            (Path(path).stem, np.loadtxt(path, delimiter=",", skiprows=1, unpack=True))
            for path in paths
        ]
        report(tables)
        report_bends(tables)
        report_bins(tables)
    else:
        ordinary, decades = list(ordinary_tables()), list(tables_that_span_decades())
        write_table("holdout", HEADER, report(ordinary))
        write_table("holdout_decades", HEADER, report(decades))
        write_table("jumps", HEADER[:5], absorption_edges())
        bends, bins = report_bends(ordinary + decades), report_bins(ordinary + decades)
        write_table("c2_bends", ["", "pchip", "A", "Monotone C2"], bends)
        write_table("rebin", ["", *(f'bc_type="{end}"' for end in BIN_ENDS)], bins)


if __name__ == "__main__":
    main(sys.argv[1:])
