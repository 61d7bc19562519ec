"""Method "loaded", as the teeth wear.

A history is solved for 1 rpm and a wear_scale of 1, as both only set its pace.
"""

from typing import TYPE_CHECKING

import numpy as np

from gearxl.core.arrays import Floats, Mask
from gearxl.rating.engine.checks import Findings, Rating, check, quantity
from gearxl.rating.engine.findings import Amounts, mm, where
from gearxl.rating.pair import friction, service
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.pair.service import RUNNING
from gearxl.rating.topics import wear_laws
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.wear_laws import laws, wear_limit
from gearxl.reading.cells import NUM

if TYPE_CHECKING:
    from gearxl.core.loaded.history import History, Worn
    from gearxl.core.loaded.pair import WearLaw

_DEEPEST_LIMIT = 0.7  # modules: a history ends a little deeper, at half of a tooth


@quantity
def pace(r: Rating) -> Floats:
    """A history's hours for each of the design's."""
    return r.designs["speed"] * r.designs["wear_scale"] / wear_laws.credit(r)


@quantity
def _wear_laws(r: Rating) -> "dict[int, WearLaw]":
    """Of the designs that can wear. A gear without data is spared, which bounds the life."""
    from gearxl.core.loaded.pair import WearLaw

    d, law = r.designs, laws(r)
    exponent = np.where(law.fatigue, d.material("wear_m"), 1)
    shear = friction.wear_friction(r) / d.material("shear_strength")
    by_law = [shear**exponent / d.material("wear_c"), wear_laws.linear_factor(r) / 1000]
    coefficient = np.nan_to_num(np.select([law.fatigue, law.linear], by_law))
    coefficient *= wear_laws.mean_load_share(r, exponent)
    engagements = 60 * d["z1"] / service.working_teeth(r)
    wearing = coefficient.any(axis=0) & ~r.failed(RUNNING)
    return {
        row: WearLaw(coefficient[:, row], exponent[:, row], engagements[:, row])
        for row in loaded.unworn(r)
        if wearing[row]
    }


def _solved(r: Rating, row: int, hours: float = 0.0) -> "History | None":
    from gearxl.core.loaded import remembered

    return remembered.history(loaded.pairs(r)[row], _wear_laws(r)[row], wear_limit(r)[row], hours)


@quantity
def _too_deep(r: Rating) -> Mask:
    return wear_limit(r) > _DEEPEST_LIMIT * gearing.module(r)


@quantity
def _to_limit(r: Rating) -> "dict[int, History]":
    rows = (row for row in _wear_laws(r) if not _too_deep(r)[row])
    return {row: history for row in rows if (history := _solved(r, row))}


@quantity
def worn_out(r: Rating) -> "dict[int, Worn]":
    return {row: each.at(each.life(wear_limit(r)[row])) for row, each in _to_limit(r).items()}


@quantity
def life(r: Rating) -> Floats:
    """Under a duty cycle, each torque uses up its share of the life that it would give alone."""
    d, duty = r.designs, r.duty
    if duty is None:
        return loaded.of_each(r, worn_out(r), lambda worn: worn.hours) / pace(r)
    used = np.zeros((2, d.count))
    for total, flank in zip(used, duty.by_flank(), strict=False):
        for torque, turns in flank.turns_by_torque().items():
            total += turns / life(Rating(d.varied(torque=d["torque"] * torque)))
    return 1 / used.max(axis=0)


@quantity
def _to_hours(r: Rating) -> "dict[int, History]":
    hours = np.nan_to_num(r.designs["hours"] * pace(r))
    return {
        row: longer
        for row, history in _to_limit(r).items()
        if (longer := history if history.reaches(0, hours[row]) else _solved(r, row, hours[row]))
    }


@quantity
def worn(r: Rating) -> "dict[int, Worn]":
    """After `hours`, or without them at the end of the life."""
    hours = r.designs["hours"] * pace(r)
    return {
        row: history.at(hours[row] if hours[row] >= 0 else history.life(wear_limit(r)[row]))
        for row, history in _to_hours(r).items()
    }


@quantity
def depth(r: Rating) -> Floats:
    return loaded.of_each(r, worn(r), lambda each: each.depth, gears=True)


@check(loaded.UNWORN)
def SOLVED(r: Rating) -> Findings:
    """Ask only about the designs that chose the method. Missing wear data are no error here."""
    wearing = loaded.among(r, _wear_laws(r))
    yield from where(
        wearing & _too_deep(r),
        NUM,
        "the loaded mesh wears away at most half of a tooth; give a wear_limit of at most "
        "{deepest}",
        deepest=mm(_DEEPEST_LIMIT * gearing.module(r), -1),
    )
    yield from loaded.not_converged(wearing & ~_too_deep(r) & np.isnan(life(r)))


def out_of_reach(r: Rating) -> Findings:
    """`hours` for which there is no worn state, though there is a life."""
    if loaded.used(r):
        solved = loaded.among(r, _to_hours(r))
        yield from loaded.not_converged(loaded.chosen(r) & ~solved)
        yield from where(
            solved & np.isnan(depth(r)[0]),
            NUM,
            "half of a tooth is worn away before {hours}, as the wear life is {life}; give fewer "
            "hours",
            hours=Amounts(r.designs["hours"], "h"),
            life=Amounts(life(r), "h"),
        )
