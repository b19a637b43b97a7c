"""What the kernels need when they run as plain Python.

Cython recognises ``with cython.nogil`` only after ``import cython``, but Cython may not
be installed at run time. So a kernel imports it under ``TYPE_CHECKING``, where the
compiler sees it, and otherwise uses the stand-in below.
"""

from contextlib import nullcontext

import numpy as np


class _Cython:
    compiled = False

    @property
    def nogil(self) -> np.errstate:
        """Let floats overflow and divide by zero in silence, as they do in C."""
        return np.errstate(all="ignore")

    @property
    def gil(self) -> nullcontext[None]:
        return nullcontext()


cython = _Cython()
