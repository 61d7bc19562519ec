"""Which points bear, and how hard, so that the pairs' loads make up the torque at every turn."""

from dataclasses import dataclass

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask
from gearxl.core.loaded.grid import Grid, Points
from gearxl.core.loaded.pair import NotConverged

_ROUNDS = 80


@dataclass(frozen=True)
class Sharing:
    """The `approach` at each turn; each contact's `load`, and the bed's `stiffness` and `level`.

    `sunk` is each point's depth below that level: negative where it is clear.
    """

    approach: Floats
    load: Floats
    stiffness: Floats
    level: Floats
    sunk: Floats


def sum_by(group: Ints, values: Floats, groups: int) -> Floats:
    return np.bincount(group.ravel(), values.ravel(), groups).astype(float, copy=False)


def share_load(grid: Grid, points: Points, gap: Floats, bearing: Mask) -> Sharing:
    """Start from any guess of the `bearing` points that has one at every turn.

    For given points the equations are linear. The approach can only fall as the guess is
    renewed, so this ends, and at the exact solution.
    """
    contacts = grid.contacts
    count, moment = contacts.turn.size, points.stiffness * gap
    for _ in range(_ROUNDS):
        meter.count(30, gap.size)
        stiffness = sum_by(points.contact, points.stiffness * bearing, count)
        held = sum_by(points.contact, moment * bearing, count)
        softening = 1 / (1 + contacts.spring * stiffness)
        weight = contacts.share * softening
        total = sum_by(contacts.turn, weight * stiffness, grid.turns)
        if not total.all():
            break
        approach = (grid.pair.load + sum_by(contacts.turn, weight * held, grid.turns)) / total
        own = approach[contacts.turn]
        level = (own + contacts.spring * held) * softening
        sunk = level[points.contact] - gap
        changed = (sunk > 0) != bearing
        if not (np.abs(sunk[changed]) > 1e-13 * approach.max()).any():
            return Sharing(approach, (stiffness * own - held) * softening, stiffness, level, sunk)
        bearing = bearing ^ changed
    raise NotConverged
