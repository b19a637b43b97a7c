"""Runs one task in a virtual environment that it sets up under ``.venv``.

Arguments that it does not know go to the task's tool, as in ``test -k inverse``.
"""

import argparse
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PACKAGE = ROOT / "scipy_monotone"
#: Recent releases of pyarrow need NumPy 2, but do not tell pip.
OLDEST = ["numpy==1.24.*", "scipy==1.11.*", "pyarrow<21"]
_REQUIREMENTS = (
    "from importlib.metadata import requires; "
    "print(*requires('scipy-monotone'), sep='\\n')"
)
_ASV_RUN = "-m asv run --python=same --set-commit-hash=HEAD --record-samples -e"
if sys.platform == "linux":  # or each case imports SciPy anew
    _ASV_RUN += " --launch-method=forkserver"

#: Lines of pip's output, and the steps that they begin.
_STEPS = {
    "Obtaining ": "fetching Cython",
    "Running command Getting requirements to build": "translating the kernels to C",
    "Collecting numpy": "fetching NumPy and SciPy",
    "The kernels will run as plain": "no C compiler was found, so calls will be slow",
}

#: Each task's extra, and its Python commands. The one with ``*`` takes the arguments.
TASKS = {
    "example": ("example", ["docs/example.py"]),
    "test": ("test", ["-m pytest *"]),
    "lint": (
        "lint",
        [
            "-m ruff check .",
            "-m ruff format --check .",
            "-m mypy",
            "-m mypy .ci/typed_use.py",
        ],
    ),
    "docs": ("docs", ["-m sphinx -W -E -b html docs docs/_build/html *"]),
    "bench": ("bench", ["-m asv machine --yes", f"{_ASV_RUN} *"]),
    "ratios": ("bench", ["-m benchmarks.ratios"]),
    "accuracy": ("accuracy", ["-m benchmarks.holdout *"]),
    "asv": ("bench", ["-m asv machine --yes", "-m asv *"]),
    "package": ("release", [".ci/package.py"]),
}


def run(*command: str | Path) -> None:
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)


def compile_with_progress(*install: str | Path) -> None:
    """Install the package, and report each step. pip's output is shown on failure."""
    # One module of Cython's own is compiled in place of the constants.
    total, count, output = len(list(PACKAGE.rglob("*.pxd"))), 0, []
    with subprocess.Popen(
        [*install, "--verbose", "-e", "."],
        cwd=ROOT,
        env=os.environ | {"PYTHONUNBUFFERED": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    ) as pip:
        for line in pip.stdout or ():
            output.append(line)
            step = next((s for start, s in _STEPS.items() if start in line), None)
            if module := re.search(r"building '(\S+)' extension", line):
                count += 1
                step = f"compiling {count} of {total}: {module[1]}"
            if step:
                print(f"  {step}", file=sys.stderr, flush=True)
    if pip.returncode:
        sys.exit("".join(output))


def fingerprint() -> str:
    """Changes whenever the package must be installed and compiled again."""
    switches = "SCIPY_MONOTONE_CHECK_BOUNDS", "SCIPY_MONOTONE_NO_AVX2"
    digest = hashlib.sha256(repr([os.environ.get(name) for name in switches]).encode())
    types = sorted(PACKAGE.rglob("*.pxd"))
    kernels = [path.with_suffix(".py") for path in types]
    for path in (ROOT / "pyproject.toml", ROOT / "setup.py", *types, *kernels):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def environment(extra: str, oldest: bool) -> Path:
    """The Python of an environment that has the package and `extra` installed."""
    name = "{}.{}".format(*sys.version_info) + "-oldest" * oldest
    home = ROOT / ".venv" / name
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(home, with_pip=True, symlinks=os.name != "nt")
    # The stamp holds the fingerprint of the last install, and then its extras.
    stamp, wanted = home / "installed", fingerprint()
    built, *extras = stamp.read_text().split() if stamp.exists() else [None]
    install = [python, "-m", "pip", "install", "--disable-pip-version-check"]
    install += OLDEST * oldest
    if built != wanted:
        print(f"Compiling the package for {home}: a minute or two", file=sys.stderr)
        stamp.unlink(missing_ok=True)
        # If compiling failed, an old binary would hide its edited source.
        for binary in PACKAGE.rglob("*" + sysconfig.get_config_var("EXT_SUFFIX")):
            binary.unlink()
        compile_with_progress(*install)
        stamp.write_text(wanted)
        extras = []
    if extra not in extras:
        print(f"Installing the {extra} tools into {home}", file=sys.stderr)
        run(*install, "--quiet", *requirements(python, extra))
        stamp.write_text(" ".join([wanted, *extras, extra]))
    return python


def requirements(python: Path, extra: str) -> list[str]:
    """What an extra lists. Asked for the extra itself, pip would compile again."""
    command = [python, "-I", "-c", _REQUIREMENTS]
    lines = subprocess.check_output(command, text=True).splitlines()
    return [line.split(";")[0] for line in lines if f'extra == "{extra}"' in line]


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
