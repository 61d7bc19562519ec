"""Least squares' counterpart for values of which some are only lower bounds."""

import math

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Mask

_LEAST_SCATTER = 1e-6
_MOST_ROUNDS = 5000


def censored_fit(x: Floats, y: Floats, bound_only: Mask) -> tuple[Floats, float]:
    """The most likely β and σ of y = x β + normal scatter, by expectation and maximisation."""
    solver = np.linalg.pinv(x)
    filled, spread, scatter = y.copy(), np.zeros_like(y), math.inf
    for _ in range(_MOST_ROUNDS):
        meter.count_each(1, 40 + 2 * y.size)
        beta, before = solver @ filled, (filled.copy(), scatter)
        mean = x @ beta
        scatter = max(math.sqrt(np.mean((filled - mean) ** 2 + spread)), _LEAST_SCATTER)
        z = ((y - mean) / scatter)[bound_only]
        excess = np.array([_tail_mean(each) for each in z.tolist()])
        filled[bound_only] = mean[bound_only] + scatter * excess
        spread[bound_only] = scatter**2 * np.maximum(1 + z * excess - excess**2, 0)
        if np.abs(filled - before[0]).max() + abs(scatter - before[1]) < 1e-11:
            break
    return beta, scatter


def _tail_mean(z: float) -> float:
    """Of a standard normal value that is known to exceed z."""
    if z > 25:
        return z + 1 / z
    return math.sqrt(2 / math.pi) * math.exp(-z * z / 2) / math.erfc(z / math.sqrt(2))
