"""How good the curve is, on 65 jittered knots."""

import numpy as np

from scipy_monotone import MonotoneC2Spline

from .common import INTERPOLATORS, c2_lost

CURVES = INTERPOLATORS | {"Monotone C2": MonotoneC2Spline}
FUNCTIONS = {
    "smooth": lambda x: 16 * x**4 + np.sin(2 * x),
    "front": lambda x: np.tanh(20 * (x - 0.5)),
    "sharp front": lambda x: np.tanh(100 * (x - 0.5)),
    "jump": lambda x: x + (x > 0.503),
    "wave": lambda x: np.sin(6 * x + 1),
}


class Quality:
    param_names = ["function", "interpolator"]
    params = [list(FUNCTIONS), list(CURVES)]

    def setup(self, function: str, name: str) -> None:
        x = (np.arange(65) + np.random.default_rng(0).uniform(-0.3, 0.3, 65)) / 64
        self.y = FUNCTIONS[function](x)
        self.spline = CURVES[name](x, self.y)
        self.q = np.linspace(x[:-1], x[1:], 41)

    def track_rms_error(self, function: str, name: str) -> float:
        error = self.spline(self.q) - FUNCTIONS[function](self.q)
        return float(np.sqrt(np.mean(error**2)))

    def track_overshoot(self, function: str, name: str) -> float:
        """How far a piece leaves its two values, as a share of the data's range."""
        ends, v = np.array([self.y[:-1], self.y[1:]]), self.spline(self.q)
        beyond = np.maximum(v - ends.max(axis=0), ends.min(axis=0) - v).max()
        return float(max(beyond, 0) / np.ptp(self.y))

    def track_c2_lost(self, function: str, name: str) -> float:
        return c2_lost(self.spline)

    track_rms_error.unit = "error"
    track_overshoot.unit = track_c2_lost.unit = "share"
