"""The engine of a curve on logarithmic axes: its spline's, between the two maps."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.logs import check_order, check_tails
from .._kernels.logs import evaluate
from .._kernels.logs.integrate import integrate
from .._kernels.logs.maps import LogMap
from .._kernels.pieces.inverse import NotMonotoneError
from .._kernels.pieces.tails import Tails
from .._types import Floats
from .._warnings import warn_if_slow
from .engines import Kernels, in_blocks


class LogKernels:
    def __init__(self, logs: LogMap, working: Kernels) -> None:
        self._logs, self._working, self._pieces = logs, working, working.pieces
        self.dtype, self.shape, self.count = working.dtype, working.shape, working.count
        check_tails(logs.log, Tails(self._pieces.tails))

    def evaluate(self, nu: int, q: Floats) -> Floats:
        check_order("nu", nu)

        def evaluate_block(block: Floats) -> Floats:
            found = evaluate.evaluate(self._logs, self._pieces, nu, block[None])
            return found.reshape(block.size, *self.shape)

        return in_blocks(self, evaluate_block, q)

    def invert(self, levels: Floats) -> Floats:
        try:
            found = self._working.invert(evaluate.working_levels(self._logs, levels))
        except NotMonotoneError as turn:
            turn.position = self._user_x(np.array([turn.position])).item()
            raise
        return self._user_x(found)

    def integrate(self, a: Floats, b: Floats) -> Floats:
        warn_if_slow(10 * (a.size + self.count) * self._pieces.columns)
        found = integrate(self._logs, self._pieces, a[None], b[None])
        return found.reshape(a.size, *self.shape)

    def roots(self, level: float, jumps: bool) -> NDArray[Any]:
        levels = evaluate.working_levels(self._logs, np.array([level]))[:, 0]
        found = self._working.roots(levels, jumps)
        for roots in found.flat if self.shape else [found]:
            self._user_x(roots)
        return found

    def _user_x(self, positions: Floats) -> Floats:
        """The same array, with the working `positions` replaced by the user's."""
        evaluate.map_positions(self._logs, self._pieces, positions.reshape(-1))
        return positions
