"""Lets Ctrl-C stop a kernel that runs for long without the GIL."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._workers import checkpoint

if TYPE_CHECKING:
    import cython
else:
    from .uncompiled import cython

#: The steps of work between two checks. A step takes some nanoseconds.
_STEPS = 1 << 22


class Progress:
    """Counts one thread's work. A method that advances it may raise."""

    def __init__(self) -> None:
        self.steps = 0

    def advance(self, steps: int) -> int:
        self.steps += steps
        if self.steps > _STEPS:
            self.steps = 0
            with cython.gil:
                checkpoint()
        return 0
