"""Runs one task in a virtual environment that it sets up under ``.venv``.

Arguments that it does not know go to the task's tool, as in ``test -k inverse``.
"""

import argparse
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST = ["numpy==1.24.*", "scipy==1.11.*"]
_ASV_RUN = "-m asv run --python=same --set-commit-hash=HEAD --record-samples -e"
if sys.platform == "linux":  # or each case imports SciPy anew
    _ASV_RUN += " --launch-method=forkserver"

#: Each task's extra, and its Python commands. The one with ``*`` takes the arguments.
TASKS = {
    "example": ("", ["docs/steep_front.py"]),
    "test": ("test", ["-m pytest *"]),
    "lint": ("lint", ["-m ruff check .", "-m ruff format --check .", "-m mypy"]),
    "docs": ("docs", ["-m sphinx -W -E -b html docs docs/_build/html *"]),
    "bench": ("bench", ["-m asv machine --yes", f"{_ASV_RUN} *"]),
    "asv": ("bench", ["-m asv machine --yes", "-m asv *"]),
    "package": ("release", [".ci/package.py"]),
}


def run(*command: str | Path) -> None:
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)


def environment(extra: str, oldest: bool) -> Path:
    """The Python of an environment that has the package and `extra` installed."""
    name = "{}.{}".format(*sys.version_info) + "-oldest" * oldest
    home = ROOT / ".venv" / name
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(home, with_pip=True, symlinks=os.name != "nt")
    wanted, stamp = (ROOT / "pyproject.toml").read_bytes(), home / f"has-{extra}"
    if not stamp.exists() or stamp.read_bytes() != wanted:
        print(f"Installing into {home}", file=sys.stderr)
        install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        run(python, *install, "-e", f".[{extra}]" if extra else ".", *OLDEST * oldest)
        stamp.write_bytes(wanted)
    return python


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument(
        "--oldest",
        action="store_true",
        help="use the oldest supported NumPy and SciPy (needs Python 3.10 or 3.11)",
    )
    chosen, rest = parser.parse_known_args()
    extra, commands = TASKS[chosen.task]
    python = environment(extra, chosen.oldest)
    # asv looks for its Python on PATH.
    os.environ["PATH"] = os.pathsep.join([str(python.parent), *os.get_exec_path()])
    for command in commands:
        run(python, *command.removesuffix("*").split(), *rest * command.endswith("*"))


if __name__ == "__main__":
    main()
