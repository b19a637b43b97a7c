"""The README's figures are those of the manual's measured tables."""

import csv
from pathlib import Path

ROOT = Path(__file__).parents[1]
BATCH = "batch of 10,000 rows, 0% missing"


def measured(name):
    with (ROOT / "docs" / "measured" / f"{name}.csv").open(encoding="utf-8") as file:
        return {row[""]: row for row in csv.DictReader(file)}


def headlines():
    """What the README's table must say, as pairs of cells."""
    builds, calls, errors = map(measured, ["builds", "calls", "error"])
    real = measured("holdout")
    mean = next(row["A"] for name, row in real.items() if name.startswith("mean"))
    smooth = sorted(
        float(f"{float(errors['pchip'][f]) / float(errors['A'][f]):.2g}")
        for f in ("smooth", "front", "wave")
    )
    million = [row["ours"] for name, row in calls.items() if "queries: 1e6" in name]
    wide = builds["build on 50 knots by 20,000 columns, axis=0"]["A"]
    small = builds["build on 10 knots, then 500 queries"]["A"]
    one = calls["queries: one float, on 1,000 knots"]["ours"]
    to_gsw = float(builds[BATCH]["A"]) / float(builds[BATCH]["gsw"])
    return {
        "Building on 50 knots by 20,000 columns": f"{wide} times as fast",
        "Building on 10 knots, then 500 queries": f"{small} times as fast",
        "One float": f"{one} times as fast",
        "A million queries": (
            f"{min(million, key=float)} to {max(million, key=float)} times as fast"
        ),
        "10,000 rows, each with its own knots": (
            f"{builds[BATCH]['A']} times a loop's speed, {to_gsw:.1f} times gsw's"
        ),
        "RMS error on real tables": (
            f"{mean} times smaller on average, median {real['median']['A']}"
        ),
        "RMS error on 65 knots, three smooth curves": (
            "{:,g}, {:,g} and {:,g} times smaller".format(*smooth)
        ),
    }


def test_the_headline_figures_are_the_measured_ones():
    text = (ROOT / "README.rst").read_text(encoding="utf-8")
    table = text.split("Beside PCHIP\n")[1].split("\n\n")[1].splitlines()[1:-1]
    assert [" ".join(line.split()) for line in table] == [
        f"{work} {figure}" for work, figure in headlines().items()
    ]
