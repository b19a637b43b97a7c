"""Prints the latest asv run as the manual's tables: ``python -m benchmarks.ratios``.

A time is the least of its samples, which a busy machine disturbs least.
"""

import ast
import itertools
import json
import sys
from collections.abc import Iterable
from pathlib import Path

#: A benchmark's results: its other parameters, then the interpolator, to a number.
Results = dict[tuple[object, ...], dict[str, float]]

_TIMES = {
    "construction.Build.time_build": "build: {}, {:,} knots",
    "construction.Columns.time_build": "build: rough, y of shape {}",
    "evaluation.Few.time_call": "call: queries = {}, 1,000 knots",
    "evaluation.Million.time_call": "call: 1e6 {}, {:,} knots",
    "evaluation.Solve.time_solve": "solve: {:,} knots",
    "batch.Batch.time_10000_rows": "batch: 10,000 rows, {:.0%} missing",
}
_COLUMNS = ["O", "R", "spline", "makima"]


def read(run: dict, name: str) -> Results:
    entry = dict(zip(run["result_columns"], run["results"][name]))
    samples = entry.get("samples") or [None] * len(entry["result"])
    results: Results = {}
    cases = itertools.product(*entry["params"])
    for case, result, each in zip(cases, entry["result"], samples):
        *key, interpolator = [ast.literal_eval(text) for text in case] or [""]
        results.setdefault(tuple(key), {})[interpolator] = min(each) if each else result
    return results


def number(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,.0f}" if value >= 100 else f"{value:#.2g}".rstrip(".")


def csv_table(title: str, header: list[str], rows: Iterable[list[str]]) -> str:
    lines = "".join(f"   {'|'.join(row)}\n" for row in (header, *rows))
    return f".. csv-table:: {title}\n   :header-rows: 1\n   :delim: |\n\n{lines}\n"


def show(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(csv_table(title, header, rows), end="")


def speed(run: dict) -> Iterable[list[str]]:
    for name, label in _TIMES.items():
        for case, times in read(run, name).items():
            ratios = (
                times["pchip"] / times[n] if n in times else None for n in _COLUMNS
            )
            yield [label.format(*case), *map(number, ratios)]
    loop, ours = (
        read(run, f"evaluation.Inverse.time_{name}")[()][""]
        for name in ("pchip_solve_of_100", "inverse_of_100000")
    )
    yield ["inverse: 1e5 values, 100 knots", number(1000 * loop / ours), "", "", ""]


def show_values(run: dict, title: str, name: str, form: str, scale: float = 1) -> None:
    results = read(run, name)
    rows = (
        [str(case[0]), *(form.format(scale * v) for v in values.values())]
        for case, values in results.items()
    )
    show(title, ["", *next(iter(results.values()))], rows)


def main(results: Path) -> None:
    latest = max(results.glob("*/*-*.json"), key=lambda path: path.stat().st_mtime)
    run = json.loads(latest.read_text())
    print(".. speed\n")
    show("PCHIP's time over each one's; above 1 is faster", ["", *_COLUMNS], speed(run))
    print(".. memory\n")
    name = "construction.Memory.track_bytes_a_knot"
    show_values(run, "Peak bytes a knot, building 1e6 knots", name, "{:.0f}")
    show_values(run, "Batch: ms by rows", "batch.Growth.time_rows", "{:.0f}", 1e3)
    name = "batch.Growth.track_working_bytes"
    show_values(run, "Batch: MB beyond inputs and result", name, "{:.1f}", 1e-6)
    print(".. quality\n")
    show_values(run, "RMS error", "quality.Quality.track_rms_error", "{:.1e}")
    show_values(run, "Overshoot", "quality.Quality.track_overshoot", "{:.2%}")
    show_values(
        run, "Knots where C2 is lost", "quality.Quality.track_c2_lost", "{:.0%}"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else ".asv/results"))
