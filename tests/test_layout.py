"""Each floor of the package imports only from those below it."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

import scipy_monotone

PACKAGE = Path(scipy_monotone.__file__).parent
#: From the bottom up. Folders on one floor do not import each other.
FLOORS = [
    ["_types", "_workers"],
    ["_kernels"],
    ["_warnings"],
    ["_input"],
    ["_fit"],
    ["_curve"],
    ["_splines", "_grid", "_histospline", "_quantiles", "_smoothing"],
    ["_labelled"],
    ["__init__"],
]
HEIGHTS = {name: height for height, names in enumerate(FLOORS) for name in names}
SOURCES = sorted(path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py"))


def imports_of(source):
    """The full name of everything that a file imports, split at its dots."""
    package = ".".join(["scipy_monotone", *source.parts[:-1]])
    for node in ast.walk(ast.parse((PACKAGE / source).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ([*module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("source", SOURCES, ids=str)
def test_imports_go_down_and_name_nothing_private_elsewhere(source):
    own = source.parts[0].removesuffix(".py")
    for top, *rest in imports_of(source):
        if top == "scipy_monotone":
            assert rest[0] == own or HEIGHTS[rest[0]] < HEIGHTS[own]
        else:
            assert not any(part.startswith("_") for part in rest)
        if top in ("pandas", "xarray", "dask", "cftime"):
            assert own == "_labelled"
