"""Builds the sdist and the wheel, checks them, and tries the wheel as a user would."""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main(work: Path) -> None:
    def run(python: str | Path, module: str, *arguments: str | Path) -> None:
        subprocess.run([python, "-m", module, *arguments], cwd=work, check=True)

    dist = ROOT / "dist"
    shutil.rmtree(dist, ignore_errors=True)
    run(sys.executable, "build", "--outdir", dist, ROOT)
    run(sys.executable, "twine", "check", "--strict", *dist.iterdir())
    cffconvert = Path(sys.executable).with_name("cffconvert")
    subprocess.run([cffconvert, "--validate"], cwd=ROOT, check=True)

    (wheel,) = dist.glob("*-py3-none-any.whl")
    venv.create(work / "user", with_pip=True, symlinks=os.name != "nt")
    user = work / "user" / ("Scripts/python" if os.name == "nt" else "bin/python")
    run(user, "pip", "install", "--quiet", "--disable-pip-version-check", wheel)
    run(user, "doctest", shutil.copy(ROOT / "README.rst", work))
    print("The installed wheel runs the README's example.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as outside_the_checkout:
        main(Path(outside_the_checkout))
