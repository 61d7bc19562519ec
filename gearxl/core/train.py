"""The flow of power through stages in a row. Axis 0 is the stage."""

import numpy as np

from gearxl.core.arrays import Floats


def before(factors: Floats) -> Floats:
    """The product of all earlier stages' factors, and last that of them all.

    >>> before(np.array([3.0, 4.0])).tolist()
    [1.0, 3.0, 12.0]
    """
    return np.cumprod([np.ones_like(factors[0]), *factors], axis=0)


def housing_heat(efficiency: Floats, bearings: Floats, housed: Floats) -> Floats:
    """What the stages in a housing lose, bearings and all, over what each one's teeth do.

    `housed` is 1 for a stage in that housing, and 0 for any other.
    """
    power = before(efficiency * bearings)[:-1]
    lost, own = power * (1 - efficiency * bearings), power * (1 - efficiency)
    return np.where(housed * own > 0, (housed * lost).sum(axis=0) / np.fmax(own, 1e-300), 1)
