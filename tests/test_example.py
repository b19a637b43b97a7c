"""The README's example command."""

import runpy
from pathlib import Path

EXAMPLE = Path(__file__).parents[1] / "docs" / "example.py"


def test_the_spline_beats_pchip_and_has_the_one_true_peak(capsys, tmp_path):
    picture = tmp_path / "density.png"
    runpy.run_path(str(EXAMPLE))["compare"](picture)
    pchip, ours = (line.split() for line in capsys.readouterr().out.splitlines()[2:4])
    assert (pchip[0], ours[0]) == ("PchipInterpolator", "MonotoneAdaptiveSpline")
    assert float(pchip[1]) > 5 * float(ours[1]) > 0
    assert int(pchip[2]) > int(ours[2]) == 1
    assert picture.read_bytes().startswith(b"\x89PNG")
