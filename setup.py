"""Compiles the kernels: every module of the package that has a ``.pxd`` file.

Without a C compiler the package installs all the same, and runs them as Python.
"""

import os
import runpy
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

#: Cython's support code for arrays, which would otherwise be repeated in each kernel.
SHARED = "scipy_monotone._kernels.cython_shared"
CONSTANTS = Path("scipy_monotone/_kernels/constants.py")
#: Set this to 1 for a slower build that reports any index out of bounds.
CHECKED = os.environ.get("SCIPY_MONOTONE_CHECK_BOUNDS") == "1"
#: Set this to 1 to leave out the copies of the dense loops that use AVX2.
NO_AVX2 = os.environ.get("SCIPY_MONOTONE_NO_AVX2") == "1"
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the C types are in the .pxd files
    "infer_types": True,
    "cdivision": True,
    "cpow": True,
    "wraparound": False,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "auto_pickle": False,
    "freethreading_compatible": True,  # no kernel writes to what threads share
}


class BuildAllOrNone(build_ext):
    """The kernels call each other in C, so one is no use without the rest."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def build_extensions(self) -> None:
        # No fused multiply-add, so that compiled and plain kernels round alike.
        flags = ["-O3", "-g0", "-ffp-contract=off", "-fno-math-errno"]
        flags += ["-fno-trapping-math"]  # which lets loops with a choice be vectorised
        # Without this, GCC does not vectorise a loop that uses many arrays.
        flags += ["--param=vect-max-version-for-alias-checks=60"]
        flags += ["-Wno-attributes"]  # Cython repeats a return type in casts
        for extension in self.extensions:
            is_msvc = self.compiler.compiler_type == "msvc"
            extension.extra_compile_args = ["/fp:precise"] if is_msvc else flags
            # Unless it is named, glibc supplies its slow, old `exp` and `log`.
            extension.libraries = [] if is_msvc else ["m"]
        try:
            # MSVC finds its tools on first use, which is not safe among threads.
            if not getattr(self.compiler, "initialized", True):
                self.compiler.initialize()
            super().build_extensions()
        except (BaseError, CCompilerError, OSError) as error:
            print(f"The kernels will run as plain Python: {error}", file=sys.stderr)
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []


macros = [
    (f"MONOTONE_{name}", str(value))
    for name, value in runpy.run_path(str(CONSTANTS)).items()
    if isinstance(value, int)
]
macros += [("MONOTONE_NO_AVX2", "1")] * NO_AVX2
types = sorted(Path("scipy_monotone").rglob("*.pxd"))
# Each kind of build has its own C files, so that changing a switch compiles again.
c_files = Path("build/cython" + "-checked" * CHECKED + "-no-avx2" * NO_AVX2)
# Cython overlooks some changes to the types that a kernel uses through another.
last_change = max(path.stat().st_mtime for path in types)
is_stale = any(path.stat().st_mtime < last_change for path in c_files.rglob("*.c"))
kernels = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [str(path.with_suffix(".py"))],
        define_macros=macros,
        depends=[str(CONSTANTS)],
    )
    for path in types
    if path.stem != CONSTANTS.stem
]
setup(
    cmdclass={"build_ext": BuildAllOrNone},
    ext_modules=cythonize(
        [Extension(SHARED, [f"{SHARED.replace('.', '/')}.c"]), *kernels],
        build_dir=str(c_files),
        force=is_stale,
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED,
        quiet=True,
    ),
)
