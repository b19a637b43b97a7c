"""The package's warnings, which point at the caller's own line."""

import inspect
import os
import warnings

from ._kernels.constants import SMALL_CALL
from ._kernels.slopes import methods

#: Whether the kernels were compiled. Either all of them are compiled, or none is.
COMPILED = not methods.__file__.endswith(".py")
_may_warn_of_speed = not COMPILED


def warn_if_slow(size: int) -> None:
    """Say once, at the first large call, that the kernels are not compiled."""
    global _may_warn_of_speed
    if _may_warn_of_speed and size >= SMALL_CALL:
        _may_warn_of_speed = False
        warn(
            "scipy_monotone runs without its compiled kernels, so large calls are "
            "slow. The results are the same. To fix this, install a C compiler and "
            "Python's headers, and install scipy_monotone again with pip's "
            "--force-reinstall --no-cache-dir. Do not start Python in its source "
            "folder, which hides the installed copy. This copy is in "
            f"{os.path.dirname(__file__)}."
        )


def warn_overridden(left: bool, right: bool) -> None:
    """Warn that the derivative given in `bc_type` was overridden at these ends."""
    if left or right:
        ends = ["the left end (least x)"] * left + [
            "the right end (greatest x)"
        ] * right
        warn(
            "The derivative given in `bc_type` was overridden at "
            f"{' and '.join(ends)}, because it would break monotonicity or that knot "
            "is pinned. Give a value that suits the data, or a named end condition."
        )


def warn_of_swapped_jumps(name: str) -> None:
    warn(
        f"`{name}` already descends, and with sort=True the first row of each jump is "
        "taken for the side of smaller x. If the rows are listed in the order of the "
        "table, leave out sort=True, which a descending table does not need. If not, "
        "sort the table first to avoid this warning."
    )


def warn(message: str) -> None:
    """Issue a warning that points at the first calling line outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, UserWarning, stacklevel=level)
