"""Writes the latest asv run as the manual's tables: ``python dev.py ratios``.

A ratio of times is the median over the run's samples. Each sample is set against the
other case's sample from the same round, which was taken at nearly the same time.
"""

import ast
import csv
import itertools
import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
#: A benchmark's samples, by its other parameters and then by its last one.
Results = dict[tuple[object, ...], dict[object, list[float]]]
Rows = Iterable[list[str]]

#: Each benchmark's label, which its parameters are put into.
_BUILDS = {
    "construction.UsualJob.time_ten_jobs": "build on 10 knots, then 500 queries",
    "construction.Build.time_build": "build on {1:,} knots, {0}",
    "construction.Columns.time_build": (
        "build on {0[1]:,} knots by {0[2]:,} columns, {0[0]}, axis={0[3]}"
    ),
    "construction.OneCall.time_call": "monotone_interpolate, 50 by 20,000, 20 queries",
    "construction.WideJob.time_job": (
        "build on 50 by 20,000, then 50 queries, workers={}"
    ),
    "batch.Batch.time_10000_rows": "batch of 10,000 rows, {:.0%} missing",
    "construction.FromContainers.time_build": "build on 10 knots, from {}",
}
_C2_BUILDS = {
    "c2.Build.time_build": "build on {1:,} knots, {0}",
    "c2.Columns.time_build": "build on 50 knots by {:,} columns",
}
_LABELLED = {
    "labelled.FillOneCurve.time_fill": "fill_gaps on {}",
    "labelled.FillGaps.time_fill": "fill_gaps on 100 rows by 500 columns",
    "labelled.FillGroups.time_fill": "fill_gaps on 10,000 groups of 30",
    "labelled.Regrid.time_regrid": "regrid of a DataArray of {}",
}
_CALLS = {
    "evaluation.Few.time_call": "queries: {}, on 1,000 knots",
    "evaluation.OneNumber.time_call": "queries: one number, on 10 knots",
    "evaluation.Short.time_call": "{}, on 10 knots",
    "evaluation.Containers.time_call": "queries: 20 in any container, on 10 knots",
    "evaluation.FewColumns.time_call": "queries or an integral, on 3 columns",
    "evaluation.Million.time_call": "queries: 1e6, on 20 to 100,000 knots",
    "evaluation.Columns.time_call": "queries: 1 or 50, on 20,000 columns or more",
    "evaluation.Solve.time_solve": "solve on {:,} knots",
    "logs.Call.time_call": "log axes: {}, on 100 knots",
    "densities.QuantileSpeed.time_build_and_call": "rv_quantiles, then 1e5 values",
    "densities.Forecasts.time_10000_tables": (
        "rv_quantiles of 10,000 tables, then 20 of cdf, against a loop"
    ),
    "densities.Rebin.time_rebin": "histospline, then totals in new bins",
    "densities.RebinRows.time_rebin": "rebin of 20,000 rows of 50 bins",
}
_GRIDS = {
    "grid.Build.time_build": 'build on {1} values, against "cubic"',
    "grid.ManyPoints.time_call": '1e5 random points, against "linear"',
    "grid.OnePoint.time_call": 'one point, against "linear"',
    "grid.HundredPoints.time_call": '100 points, against "pchip"',
}
_BUILDERS = ["O", "R", "A", "spline", "makima", "gsw"]
#: The manual's names for the benchmarks' short ones.
_NAMES = {
    "O": "Monotone Cubic",
    "R": "Monotone Regular",
    "A": "Monotone Adaptive",
    "O free": 'Monotone Cubic, extrema="free"',
    "O hyman": 'Monotone Cubic, limiter="hyman"',
    "spline": "CubicSpline",
    "pchip": "PCHIP",
}


def read(run: dict, name: str) -> Results:
    entry = dict(zip(run["result_columns"], run["results"][name]))
    samples = entry.get("samples") or [None] * len(entry["result"])
    results: Results = {}
    cases = itertools.product(*entry["params"])
    for case, result, each in zip(cases, entry["result"], samples):
        *key, last = [ast.literal_eval(text) for text in case] or [""]
        results.setdefault(tuple(key), {})[last] = each or [result]
    return results


def ratio(top: list[float], bottom: list[float], scale: float = 1) -> str:
    value = scale * np.median([a / b for a, b in zip(top, bottom)])
    return f"{value:,.0f}" if value >= 99.5 else f"{value:#.2g}".rstrip(".")


def write_table(name: str, header: list[str], rows: Rows) -> None:
    path = ROOT / "docs" / "measured" / f"{name}.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        for row in (header, *rows):
            writer.writerow([_NAMES.get(cell, cell) for cell in row])


def builds(run: dict) -> Rows:
    for name, label in _BUILDS.items():
        for case, times in read(run, name).items():
            cells = [
                ratio(times["pchip"], times[n]) if n in times else "" for n in _BUILDERS
            ]
            yield [label.format(*case), *cells]


def pairs(run: dict, labels: dict[str, str]) -> Rows:
    """The ratios of benchmarks that have a peer and then ours."""
    for name, label in labels.items():
        for case, times in read(run, name).items():
            yield [label.format(*case), ratio(*times.values())]


def ranges(run: dict) -> Rows:
    """The `_CALLS`. Cases that have the same label give their range of ratios."""
    for name, label in _CALLS.items():
        rows: dict[str, list[str]] = {}
        for case, times in read(run, name).items():
            rows.setdefault(label.format(*case), []).append(ratio(*times.values()))
        for text, cells in rows.items():
            least, greatest = min(cells, key=number), max(cells, key=number)
            yield [text, least if least == greatest else f"{least} to {greatest}"]


def number(cell: str) -> float:
    """The number in a cell, or the first of a range."""
    return float(cell.split()[0].replace(",", ""))


def calls(run: dict) -> Rows:
    yield from ranges(run)
    loop, ours = (
        only(run, f"evaluation.Inverse.time_{name}")[""]
        for name in ("pchip_solve_of_100", "inverse_of_100000")
    )
    yield ["inverse of 1e5 values, on 100 knots", ratio(loop, ours, 1000)]


def grids(run: dict) -> Rows:
    rows: dict[str, list[str]] = {}
    for name, label in _GRIDS.items():
        for case, times in read(run, name).items():
            rows.setdefault(label.format(*case), []).append(ratio(*times.values()))
    return ([label, *cells] for label, cells in rows.items())


def losses_first(rows: Rows, columns: int = 1) -> Rows:
    """In the order of the least of each row's first few `columns`."""

    def least(row: list[str]) -> float:
        return min(number(c) for c in row[1 : columns + 1] if c)

    return sorted(rows, key=least)


def only(run: dict, name: str) -> dict[object, list[float]]:
    """The samples of a benchmark that has one parameter."""
    return read(run, name)[()]


def threads(run: dict) -> Rows:
    for name, label in [
        ("evaluation.Threads.time_calls", "2e6 queries"),
        ("grid.Threads.time_build", "build of a 50 x 50 x 50 grid"),
        ("grid.Threads.time_call", "1e6 points on that grid"),
        ("labelled.Profiles.time_a_million", "regrid of 1e6 profiles, by Dask"),
    ]:
        yield [label, ratio(*only(run, name).values())]


def growth(run: dict) -> Rows:
    few, many = (t["O"] for t in read(run, "batch.Growth.time_rows").values())
    yield ["batch: 100,000 rows, and 10,000", ratio(many, few)]
    for name, label in [
        ("construction.Jumps.time_build", "jumps: 1e6 rows, and 100,000"),
        ("logs.Auto.time_build", 'log="auto": 100,000 knots, and 10,000'),
        ("smoothing.Fit.time_fit", "smoothing: 1e6 points, and 100,000"),
        (
            "smoothing.Knee.time_fit",
            "smoothing that adds knots: 1e6 points, and 100,000",
        ),
        ("evaluation.TimeKnots.time_call", "one date as a query: 1e6 knots, and 10"),
    ]:
        *_, few, many = only(run, name).values()
        yield [label, ratio(many, few)]
    whole, *holed = only(run, "grid.Holes.time_build").values()
    for kind, times in zip(["scattered holes", "one deep hole"], holed):
        yield [f"grid: a build with {kind}, and with none", ratio(times, whole)]


def megabytes(run: dict) -> Rows:
    for (rows,), sizes in read(run, "batch.Growth.track_working_bytes").items():
        yield [f"batch of {rows:,} rows, beyond the result", ratio(sizes["O"], [1e6])]
    for count, size in only(run, "labelled.ProfileMemory.track_peak_bytes").items():
        yield [f"regrid of {count:,} profiles, by Dask", ratio(size, [1e6])]


def milliseconds(run: dict) -> Rows:
    for points, times in only(run, "smoothing.Fit.time_fit").items():
        yield [f"{points:,} points", ratio([np.median(times)], [1e-3])]


def values(run: dict, name: str, form: str) -> Rows:
    """A header, and then a row of tracked values for each first parameter."""
    results = read(run, name)
    yield ["", *map(str, next(iter(results.values())))]
    for case, tracked in results.items():
        yield [str(case[0]), *(form.format(each[0]) for each in tracked.values())]


def main() -> None:
    runs = (ROOT / ".asv" / "results").glob("*/*-*.json")
    run = json.loads(max(runs, key=lambda path: path.stat().st_mtime).read_text())
    write_table("builds", ["", *_BUILDERS], losses_first(builds(run), 3))
    write_table("c2_builds", ["", "ours"], pairs(run, _C2_BUILDS))
    write_table("calls", ["", "ours"], losses_first(calls(run)))
    write_table("labelled", ["", "ours"], losses_first(pairs(run, _LABELLED)))
    shapes = map(str, only(run, "grid.Memory.track_peak_over_net"))
    write_table("grids", ["", *shapes], losses_first(grids(run), 3))
    write_table("threads", ["", "gain"], threads(run))
    write_table("growth", ["", "ratio of times"], growth(run))
    write_table("megabytes", ["", "peak MB"], megabytes(run))
    write_table("milliseconds", ["smoothing of", "ms"], milliseconds(run))
    for table, name, form in [
        ("memory", "construction.Memory.track_bytes_a_knot", "{:.0f}"),
        ("quantiles", "densities.QuantileError.track_mean_error", "{:.1e}"),
        ("histospline", "densities.HistosplineError.track_largest_error", "{:.1e}"),
    ]:
        header, *rows = values(run, name, form)
        write_table(table, header, rows)
    for table, name, form in [
        ("error", "quality.Quality.track_rms_error", "{:.1e}"),
        ("overshoot", "quality.Quality.track_overshoot", "{:.2%}"),
        ("c2_lost", "quality.Quality.track_c2_lost", "{:.0%}"),
    ]:
        header, *rows = zip(*values(run, name, form))  # a row for each interpolator
        write_table(table, list(header), map(list, rows))
    gains = only(run, "smoothing.Error.track_gain")
    write_table("smoothing", list(gains), [[f"{g[0]:.2f}" for g in gains.values()]])


if __name__ == "__main__":
    main()
