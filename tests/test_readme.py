"""The README's figures are those of the manual's measured tables."""

import csv
from pathlib import Path

ROOT = Path(__file__).parents[1]
OURS = "Monotone Adaptive"


def measured(name):
    with (ROOT / "docs" / "measured" / f"{name}.csv").open(encoding="utf-8") as file:
        return {row[""]: row for row in csv.DictReader(file)}


def headlines():
    """Each figure, and the words around it in the README."""
    builds, calls, errors = map(measured, ["builds", "calls", "error"])
    real, jumps = measured("holdout"), measured("jumps")
    mean = next(row[OURS] for name, row in real.items() if name.startswith("mean"))
    gain_at_jumps = float(next(iter(jumps.values()))[OURS])
    smooth = sorted(
        float(f"{float(errors['PCHIP'][f]) / float(errors[OURS][f]):.2g}")
        for f in ("smooth", "front", "wave")
    )
    return {
        "evaluating at 500 is {} times": builds["build on 10 knots, then 500 queries"][
            OURS
        ],
        "single point is {} times": calls["queries: one float, on 1,000 knots"]["ours"],
        "million points {} times": calls["queries: 1e6, on 20 to 100,000 knots"][
            "ours"
        ],
        "that is {} times as fast as a loop": builds[
            "batch of 10,000 rows, 0% missing"
        ][OURS],
        "RMS error is {} times smaller": "{:,g}, {:,g} and {:,g}".format(*smooth),
        "typically about {} that of": {2: "half"}[round(gain_at_jumps)],
        "RMS error is {} times ours": mean,
        "median ratio is {}.": real["median"][OURS],
        "at only {} of the knots": real["knots that are C2"][OURS],
        "points at {} times": builds[
            "build on 12 knots by 100,000 columns, rough, axis=0"
        ][OURS],
        "runs at {} times": builds[
            "build on 50 knots by 20,000 columns, rough, axis=0"
        ][OURS],
    }


def test_the_headline_figures_are_the_measured_ones():
    text = " ".join((ROOT / "README.rst").read_text(encoding="utf-8").split())
    for words, figure in headlines().items():
        assert words.format(figure) in text
