"""The tip relief that serves a goal best, by the loaded mesh. Both gears get the same.

Each trial is a solution of its own, so a short scan finds the hill and golden sections climb it.
"""

from functools import cache

import numpy as np

from gearxl.rating.answers import margins
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import THREAT, WARNING, Amount, note
from gearxl.rating.engine.wording import lines
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.reading.cells import GearError
from gearxl.reading.names import listed
from gearxl.studies.optimise import Optimum

# For each goal: the points of the scan, and the sections. A life is slower, and its hill flatter.
_EFFORT = {"transmission_error": (13, 14), "pmax": (13, 14), "life": (6, 5)}
_DEFLECTIONS = 3  # the widest relief tried, unless the usual largest is more
_USUAL_LARGEST = 0.02  # modules
_GOLDEN = (3 - 5**0.5) / 2


def best_relief(design: Designs, goal: str) -> Optimum:
    if goal not in _EFFORT:
        raise GearError(f"tip relief does not change {goal}; use {listed(tuple(_EFFORT))}")

    @cache
    def rated(relief: float) -> Rating:
        return Rating(design.varied(method="loaded", tip_relief1=relief, tip_relief2=relief))

    def strong(relief: float) -> bool:
        return bool(margins.strength_margin(rated(relief))[0] >= 1)

    @cache
    def merit(relief: float) -> float:
        value = results_of(rated(relief), [OUTPUTS[goal]]).require(goal)
        if strong(0.0) and not strong(relief):
            return -np.inf
        return value if goal == "life" else -value

    with np.errstate(all="ignore"):
        Rating(design).require(service.READABLE)
        merit(0.0)
        widest, (points, sections) = _widest(rated(0.0), goal), _EFFORT[goal]
        scan: list[float] = np.linspace(0, widest, points).tolist()
        best = max(scan, key=merit)
        low, high = max(best - scan[1], 0), min(best + scan[1], widest)
        for _ in range(sections):
            trial = best + _GOLDEN * ((high if high - best > best - low else low) - best)
            if merit(trial) > merit(best):
                best, trial = trial, best
            low, high = (trial, high) if trial < best else (low, trial)
        results = results_of(rated(best), [OUTPUTS[goal]])
        notes = results.distinct_notes()
        if best == widest:
            template = "the search ends at a relief of {widest}; more may do better"
            notes.append(note(WARNING, template, design.first_in_inch, widest=Amount(widest, "mm")))
        if not strong(best):
            notes.append(
                note(THREAT, "the teeth are too weak with or without relief; see the verdict")
            )
    return Optimum(best, best, results.require(goal), lines(notes))


def _widest(plain: Rating, goal: str) -> float:
    """Only a life gains from relief far beyond the deflection, where one pair bears alone."""
    module = gearing.module(plain).item()
    widest = _DEFLECTIONS * loaded.unworn(plain)[0].deflection
    return min(
        max(widest, _USUAL_LARGEST * module * (goal == "life")), loaded.LARGEST_CHANGE * module
    )
