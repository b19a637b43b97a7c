"""Isotonic regression, slowly and plainly, and a curve that the tests share."""

import numpy as np


def isotonic(y):
    """Pool neighbouring values until their means rise. SciPy has this from 1.12 on."""
    totals, counts = [], []
    for total in y.tolist():
        count = 1
        while totals and totals[-1] / counts[-1] > total / count:
            total, count = total + totals.pop(), count + counts.pop()
        totals.append(total)
        counts.append(count)
    return np.repeat(np.divide(totals, counts), counts)


def knee(charge):
    """A battery's voltage, which turns sharply at both ends."""
    ends = 0.25 * np.exp((charge - 1) / 0.004) - 0.75 * np.exp(-charge / 0.012)
    return 3.25 + 0.08 * charge + ends
