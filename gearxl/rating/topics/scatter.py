"""How far a real life may lie from the expected one, by what that rests on."""

import numpy as np

from gearxl.core.arrays import Floats, Mask
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.topic import Outlook
from gearxl.rating.pair import service

# Factors on the life, each way. A factor of 2 on a root's load is one of 32 on its life.
TESTED, LISTED, GUESSED = 4.0, 10.0, 30.0
_PRINTS = 300.0, 30.0  # down and up: infill, layers and printers differ
WIDEST = _PRINTS[0] * _PRINTS[1]  # high over low


def outlook(r: Rating, median: Floats, factor: Floats | float, own: Mask | bool = False) -> Outlook:
    """A print scatters more, unless the user's `own` tests say how."""
    printed = service.printed(r) & np.logical_not(own)
    if not np.count_nonzero(printed):
        return Outlook.around(median, factor, factor)
    return Outlook.around(median, *(np.where(printed, each, factor) for each in _PRINTS))
