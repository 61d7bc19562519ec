"""The modules and widths for given tooth counts, with every stage rated at its true load."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearxl.core import train
from gearxl.core.arrays import Floats, Ints, take
from gearxl.rating.engine.checks import Rating
from gearxl.studies.sizing.judging import is_sound, margins_of
from gearxl.studies.train_sizing.forecast import Forecast
from gearxl.studies.train_sizing.pairs import SHAFT_ROOM, Pairs
from gearxl.studies.train_sizing.splits import Splits
from gearxl.studies.train_sizing.task import Task

_NEIGHBOURS = np.array([-1, 0, 1])  # of the module that was forecast


@dataclass(frozen=True)
class Train:
    """Its stages are in the order of the power's flow."""

    task: Task
    pairs: Pairs
    modules: Floats
    widths: Floats

    @property
    def volumes(self) -> Floats:
        return self.pairs.volume * self.widths * self.modules**2

    @property
    def merit(self) -> tuple[float, float]:
        """Less is better."""
        miss = abs(np.log(self.pairs.ratio.prod() / self.task.spread))
        return float(f"{self.volumes.sum():.9g}"), float(miss)


def sized(forecast: Forecast, splits: Splits) -> Iterator[Train]:
    """Those of the splits that can be made to pass."""
    task, pairs = forecast.route.task, take(forecast.pairs, splits.pairs)
    near = (
        np.searchsorted(task.modules, forecast.modules)[splits.modules] + _NEIGHBOURS[:, None, None]
    )
    modules = task.modules[np.clip(near, 0, task.modules.size - 1)]
    widths = _narrowest(task, forecast.pairs, splits.pairs, modules)
    chosen, volume = _least(pairs, modules, pairs.volume * widths * modules**2)
    flow = np.arange(len(chosen))[:: -1 if task.speeds_up else 1]
    for each in np.flatnonzero(volume < np.inf).tolist():
        own = chosen[flow, each], flow, each
        yield Train(task, take(forecast.pairs, splits.pairs[flow, each]), modules[own], widths[own])


def _narrowest(task: Task, pairs: Pairs, stages: Ints, modules: Floats) -> Floats:
    """The face width that passes for each (module, stage, train), or infinity."""
    flow = slice(None, None, -1 if task.speeds_up else 1)
    ratios, teeth = (pairs.z2 / pairs.z1)[stages[flow]], pairs.efficiency[stages[flow]]
    bearings = np.full_like(teeth, task.bearings)
    gains, slowing = train.before(ratios * teeth * bearings), train.before(ratios)
    heat = train.housing_heat(teeth, bearings, np.ones_like(teeth))
    each = np.broadcast_arrays(
        modules,
        stages,
        task.input_torque(gains[-1]),
        gains[:-1][flow],
        slowing[:-1][flow],
        heat[flow],
    )
    module, pair, torque, gain, slower, all_heat = (values.ravel() for values in each)
    found = np.full(module.size, np.inf)
    rows = np.flatnonzero(take(pairs, pair).fit(task, module))
    for widths in task.widths(module):
        if rows.size:
            sizes = {"module": module[rows], "face_width": widths[rows], "all_heat": all_heat[rows]}
            sizes |= take(pairs, pair[rows]).inputs()
            designs = task.stages(rows.size, torque[rows], gain[rows], slower[rows], **sizes)
            passes = (margins_of(designs, Rating).min(axis=0) >= 1) & is_sound(Rating(designs))
            found[rows[passes]], rows = widths[rows[passes]], rows[~passes]
    return found.reshape(modules.shape)


def _least(pairs: Pairs, modules: Floats, volumes: Floats) -> tuple[Ints, Floats]:
    """Which module each (stage, train) takes, and each train's volume."""
    total, steps = volumes[:, 0], []
    for stage in range(1, modules.shape[1]):
        fast, slow = modules[:, None, stage - 1], modules[None, :, stage]
        room = pairs.distance[stage - 1 : stage + 1] - SHAFT_ROOM
        clear = fast * pairs.tips[1, stage - 1] <= slow * room[1] + 1e-9
        clear &= slow * pairs.tips[0, stage] <= fast * room[0] + 1e-9
        totals = np.where(clear & (fast <= slow), total[:, None] + volumes[None, :, stage], np.inf)
        steps.append(totals.argmin(axis=0))
        total = totals.min(axis=0)
    chosen = [total.argmin(axis=0)]
    for step in reversed(steps):
        chosen.append(np.take_along_axis(step, chosen[-1][None], axis=0)[0])
    return np.array(chosen[::-1]), total.min(axis=0)
