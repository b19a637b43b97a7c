"""The README's example command."""

import runpy
from pathlib import Path

EXAMPLE = Path(__file__).parents[1] / "docs" / "steep_front.py"


def test_only_the_plain_spline_overshoots_and_only_pchip_breaks_everywhere(capsys):
    runpy.run_path(str(EXAMPLE), run_name="__main__")
    rows = [line.split() for line in capsys.readouterr().out.splitlines()[1:]]
    overshoot = {row[0]: float(row[1]) for row in rows}
    breaks = {row[0]: int(row[2]) for row in rows}

    assert overshoot.pop("CubicSpline") > 0.1
    assert list(overshoot.values()) == [0, 0, 0]
    assert breaks["CubicSpline"] == 0
    assert breaks["PchipInterpolator"] == 7
    assert 0 < breaks["MonotoneRegularSpline"] < breaks["MonotoneCubicSpline"] < 7
