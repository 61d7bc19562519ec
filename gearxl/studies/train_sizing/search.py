"""The smallest trains that pass: materials, then shapes, splits, and sizes."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gearxl.core.arrays import Floats, take
from gearxl.rating.answers import margins
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.wording import clause
from gearxl.rating.pair import losses
from gearxl.reading.blocks import Column
from gearxl.reading.cells import NA, GearError
from gearxl.studies.sizing.pairings import pairings
from gearxl.studies.train_sizing.choice import Train, sized
from gearxl.studies.train_sizing.forecast import Forecast, Route
from gearxl.studies.train_sizing.pairs import Pairs, best_of_each, sound_pairs, with_losses
from gearxl.studies.train_sizing.splits import Splitter
from gearxl.studies.train_sizing.task import Task

_PAIRINGS_TRIED = 3
_AT_ONCE, _MOST_ROUNDS, _NEAR_ENOUGH = 60, 8, 1.01
_PROBE = {"z1": 20.0, "z2": 60.0, "module": 1.0, "face_width": 8.0}


def with_materials(task: Task, columns: Mapping[str, Column]) -> list[Task]:
    """One for each pairing that can be judged in full. A train has one pairing throughout."""
    probe = task.base.under(1.0)
    each = [
        replace(task, base=task.base.varied(pinion=pinion, wheel=wheel))
        for pinion, wheel in pairings(probe, columns, rack=False)[0].T
    ]
    first = Rating(each[0].base.under(1.0).varied(None, **_PROBE))
    first.require(losses.EFFICIENCY)
    if (gaps := margins.unchecked(first)).any():
        why = clause(margins.first_reason(first, gaps).each()[0])
        raise GearError(f"sizing offers no train whose verdict is incomplete: {why}", NA)
    return each


def route_of(task: Task) -> Route:
    return Route(task, losses.efficiency(Rating(task.base.varied(None, **_PROBE))).item())


def usual_pairs(pairs: Pairs) -> Pairs:
    """With the fewest teeth and with the most, at a middling ratio."""
    ends = (pairs.fast_teeth == end for end in (pairs.fast_teeth.min(), pairs.fast_teeth.max()))
    off = np.abs(np.log(pairs.ratio / 4))
    return take(pairs, np.array([np.where(end, off, np.inf).argmin() for end in ends]))


def last_place(task: Task, pairs: Pairs) -> Floats:
    return np.maximum(task.spread / pairs.ratio, 1) if task.counts[-1] > 1 else np.ones(1)


def _needs(task: Task, pairs: Pairs) -> tuple[Floats, float]:
    """The modules worth trying, and the volume that a last stage needs, roughly."""
    route, usual, modules = route_of(task), usual_pairs(pairs), task.modules
    places = np.array([np.ones(2), np.ones(2) * last_place(task, usual)])[:, None]
    widest = task.widths(modules)[-1]
    least = route.margins(usual, places, modules[:, None], widest[:, None]).min(axis=0)
    passes = least >= 1
    first = passes[0].any(axis=1).argmax()
    last = passes[1, :, 0].argmax() if passes[1, :, 0].any() else modules.size
    volumes = np.where(passes[1], (widest * modules**2)[:, None] * usual.volume / least[1], np.inf)
    worth = modules[max(min(first, last) - 2, 0) : last + 3]
    return modules if task.lists["module"].size else worth, float(volumes.min())


def _trains(task: Task, pairs: Pairs, modules: Floats) -> list[Train]:
    """The most promising are rated in full, until no other promises to be much smaller."""
    route, usual = route_of(task), modules[[max(modules.size - 4, 0)]]
    pairs = with_losses(pairs, task)
    merit = route.margins(pairs, last_place(task, pairs), usual, task.widths(usual)[-1]).min(axis=0)
    forecast = Forecast(route, best_of_each(pairs, merit / pairs.volume), modules)
    splitter = Splitter(forecast)
    promising = [splitter.promising(count) for count in task.counts]
    volumes = np.unique(np.concatenate([splits.volume for splits in promising]))
    trains: list[Train] = []
    for first in range(0, volumes.size, _AT_ONCE)[:_MOST_ROUNDS]:
        low, high = volumes[first : first + _AT_ONCE][[0, -1]]
        if any(each.merit[0] <= _NEAR_ENOUGH * low for each in trains):
            break
        for splits in promising:
            rated = np.flatnonzero((splits.volume >= low) & (splits.volume <= high))
            trains += sized(forecast, take(splits, rated)) if rated.size else ()
    return trains


def smallest(tasks: list[Task]) -> list[Train]:
    """The best first. The tasks differ only in their materials."""
    if not tasks[0].widths(tasks[0].modules).size:
        return []
    pairs = sound_pairs(tasks[0])
    if not pairs.z1.size:
        return []
    needs = sorted(((*_needs(task, pairs), task) for task in tasks), key=lambda need: need[1])
    tried = needs[:_PAIRINGS_TRIED]
    trains = [each for modules, _, task in tried for each in _trains(task, pairs, modules)]
    return sorted(trains, key=lambda each: each.merit)
