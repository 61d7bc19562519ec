"""The highest torque at which some margins are all 1 or more."""

from collections.abc import Callable

import numpy as np

from gearxl.core.arrays import Floats, Ints
from gearxl.rating.inputs.designs import Designs

_AIM = 2e-9  # of the margin's logarithm: just on the passing side
_LOADED_AIM = 2e-6  # well above what the loaded mesh's own iteration leaves open
_LONGEST_STEP = 6.0
LOWEST = -20.0  # a billionth of the first guess counts as no torque at all
_MOST_ROUNDS = 100


def highest_torque(
    designs: Designs, guess: Floats, rows: Ints, margins: Callable[[Designs], Floats]
) -> Floats:
    """Each margin is nearly a power of the torque, so secants on log-log axes find it in a few
    rounds. A bracket catches the rest. The result is the highest torque that was seen to pass."""
    result = np.zeros(designs.count)
    at, low, high = np.zeros(rows.size), np.full(rows.size, -np.inf), np.full(rows.size, np.inf)
    aims = np.where(designs.chose("method", "loaded"), _LOADED_AIM, _AIM)
    before, earlier = at - 1, np.full((1, rows.size), np.nan)
    for done in range(_MOST_ROUNDS):
        if not rows.size:
            return result
        torque, aim = guess[rows] * np.exp(at), aims[rows]
        logs = np.log(margins(designs.part(rows).under(torque)))
        least = logs.min(axis=0)
        passes = least >= 0
        result[rows[passes]] = torque[passes]
        low, high = np.where(passes, at, low), np.where(passes, high, at)
        slope = (logs - earlier) / (at - before)
        slope = np.where(np.isfinite(slope), np.minimum(slope, -1e-3), -1)
        step = np.clip(((aim - logs) / slope).min(axis=0), -_LONGEST_STEP, _LONGEST_STEP)
        trusted = (at + step > low) & (at + step < high) & (done < 8 or done % 2 == 0)
        bracketed = np.isfinite(high - low)
        before, at = at, np.where(bracketed & ~trusted, (low + high) / 2, at + step)
        settled = (passes & (least < 2 * aim)) | (high - low < aim / 10) | (high < LOWEST)
        (going,) = (~settled & (least < np.inf)).nonzero()
        rows, at, low, high, before = (each[going] for each in (rows, at, low, high, before))
        earlier = logs[:, going]
    result[rows] = np.nan
    return result
