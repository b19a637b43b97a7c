"""How far a curve moves as its data changes, for the tests and the manual."""

import numpy as np


def largest_step(cls, dt, **options):
    """The most that the curve moves when one rise, t, grows by `dt`."""
    rises = np.tile([0.0, 1, 1, 0, 1, 1, 1], (round(10 / dt), 1))
    rises[:, 3] = dt * np.arange(len(rises))
    s = cls(range(7), rises.cumsum(axis=1), axis=1, **options)
    return abs(np.diff(s(np.linspace(0, 6, 61)), axis=0)).max()
