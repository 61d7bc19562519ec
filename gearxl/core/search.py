"""The highest value of a quantity along the path of contact."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask
from gearxl.core.load import Stretches

_GRID = np.linspace(0, 1, 9)[:, None]
_DESIGNS_AT_ONCE = 256  # keeps (gear, point, stretch) arrays in the processor's cache


@dataclass(frozen=True)
class Peak:
    """Candidates for a peak, as (..., point, design). Its position is found only if asked for."""

    values: Floats
    positions: Floats

    @property
    def value(self) -> Floats:
        return self.values.max(axis=-2)

    @property
    def position(self) -> Floats:
        best = self.values.argmax(axis=-2)[..., None, :]
        return np.take_along_axis(self.positions, best, axis=-2)[..., 0, :]


@dataclass(frozen=True)
class Summit:
    """The highest value of each design, its position, and the gear (0 or 1) that has it."""

    value: Floats
    position: Floats
    gear: Ints


def in_batches(chosen: Mask) -> Iterator[Ints]:
    (rows,) = chosen.nonzero()
    for first in range(0, rows.size, _DESIGNS_AT_ONCE):
        yield rows[first : first + _DESIGNS_AT_ONCE]


def climb(measure: Callable[[Floats, Floats], Floats], path: Stretches, rounds: int = 3) -> Summit:
    """Maximise `measure(s, pairs)`, which returns (gear, point, stretch).

    Every stretch is searched, both ends included. Each round narrows the grid fourfold.
    """
    each = np.arange(path.owner.size)
    low, high = np.zeros(each.size), np.ones(each.size)
    value, position = np.full(each.size, -np.inf), path.start
    gear = np.zeros(each.size, dtype=np.intp)
    for _ in range(rounds):
        meter.count(70, _GRID.size * each.size)
        share = low + _GRID * (high - low)
        s, pairs = path.at(share)
        of_gears = measure(s, pairs)
        values = of_gears.max(axis=0)
        best = values.argmax(axis=0)
        better = ~(values[best, each] <= value)
        value = np.where(better, values[best, each], value)
        position = np.where(better, s[best, each], position)
        gear = np.where(better, of_gears[:, best, each].argmax(axis=0), gear)
        low = share[np.maximum(best - 1, 0), each]
        high = share[np.minimum(best + 1, _GRID.size - 1), each]
    order = np.lexsort((value, path.owner))
    winner = order[np.diff(path.owner, append=-1) != 0]
    return Summit(value[winner], position[winner], gear[winner])
