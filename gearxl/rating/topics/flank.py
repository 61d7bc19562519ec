"""The fatigue of lubricated and of metal flanks. For dry polymer flanks, wear stands in."""

from collections.abc import Callable, Iterator

import numpy as np

from gearxl.core import vdi2736
from gearxl.core.arrays import Floats, Mask, either
from gearxl.materials.curves import LUBRICATIONS, shipped_curves
from gearxl.materials.library import built_in
from gearxl.rating.engine.checks import (
    Findings,
    Rating,
    for_each_gear,
    for_materials,
    lacking,
    only,
    quantity,
)
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import WARNING
from gearxl.rating.engine.topic import Criterion, Outlook, Topic, of_gears
from gearxl.rating.pair import service
from gearxl.rating.topics import endurance, heat, scatter, strength, wear
from gearxl.rating.topics.contact import STRESS
from gearxl.rating.topics.endurance import Endurance, Place, Strength, hours_of
from gearxl.rating.topics.metal import route, worm
from gearxl.rating.topics.metal.common import by_iso
from gearxl.reading.cells import NA

_METAL_SAFETY = 1.1
# Whose curves stand in, scaled by tensile strength: the weakest one for design.
_FOR_DESIGN, _AS_EXPECTED = "PBT", "PA66"
_BORNE = 1.15  # times that curve: test gears' flanks bore so much, and their roots broke first
_PRINTED = 0.4  # of a solid's design strength


def _scaled(
    r: Rating, name: str, lubricant: str, gears: Mask, warm: Floats, share: Floats | float
) -> Iterator[Strength]:
    gears = gears & ~np.isnan(strength.measured(r))
    if np.count_nonzero(gears):
        theirs = built_in().values["tensile_strength"][built_in().number(name)]
        scale = (share * strength.measured(r) / theirs)[gears]
        yield endurance.on_curve(shipped_curves()[name, f"flank {lubricant}"], gears, warm, scale)


@quantity
def flank(r: Rating) -> Endurance:
    d, temperature = r.designs, heat.at_least(r, heat.flank_temperature(r))
    given = np.where(service.slides(r), np.nan, d.material("flank_strength"))
    blank = np.isnan(given)
    curves = endurance.curves_of(r, "flank", blank)
    rest = blank & ~curves.gears
    guessed = rest & service.polymer(r) & service.lubricated(r)
    stress, share = (
        route.flank_stress(r, np.array([strength.flank_stress(r)] * 2)),
        np.where(service.printed(r), _PRINTED, 1),
    )
    usual = np.where(service.metal(r) & blank, _METAL_SAFETY, vdi2736.FLANK_SAFETY)
    return Endurance(
        stress=stress,
        demand=stress,
        required=np.where(worm.rated(r), 1, usual),
        strengths=[
            *endurance.given(given),
            *endurance.on_curves(r, curves, temperature),
            *route.flank_strengths(r, rest),
            *_scaled(r, _FOR_DESIGN, "grease", guessed, temperature, share),
        ],
        temperature=temperature,
        curves=curves,
        own=~blank | curves.users,
        estimated=guessed
        | (
            rest
            & service.metal_pair(r)
            & route.estimated(r, d.estimated("flank_limit"), worm.flank_estimated)
        )
        | curves.borrowed
        | d.estimated("flank_strength"),
    )


@quantity
def flank_safety(r: Rating) -> Floats:
    return flank(r).safety(service.cycles(r))


@quantity
def _applies(r: Rating) -> Mask:
    metal_pair = service.metal_pair(r)
    if not np.count_nonzero(service.lubricated(r)):
        return np.array([metal_pair, metal_pair])
    return metal_pair | (service.lubricated(r) & flank(r).known)


@quantity
def _ours(r: Rating) -> Mask:
    """Lubricated polymer flanks on the library's data. None lasts less long than it would dry."""
    return service.polymer(r) & service.lubricated(r) & ~flank(r).own


def _at_least_dry(r: Rating, lives: Floats, dry: Callable[[Rating], Floats]) -> Floats:
    return np.where(_ours(r), np.fmax(lives, dry(r)), lives) if _ours(r).any() else lives


@quantity
def _by_strength(r: Rating) -> Floats:
    return np.where(_applies(r), flank_safety(r) / flank(r).required, np.nan)


@quantity
def _margins(r: Rating) -> Floats:
    return _at_least_dry(r, _by_strength(r), lambda r: wear.dry_life(r) / r.designs["hours"])


def _lives(r: Rating) -> Floats:
    return _at_least_dry(r, hours_of(r, flank(r).cycles(flank(r).required)), wear.dry_life)


def _outlook(r: Rating) -> Outlook:
    r = route.as_iso(r)
    own, cycles = flank(r), flank(r).cycles(1.0)
    for lubricant in LUBRICATIONS[1:]:
        gears = _ours(r) & r.designs.chose("lubrication", lubricant)
        scaled = list(
            _scaled(r, _AS_EXPECTED, lubricant, gears, heat.expected_temperature(r), _BORNE)
        )
        cycles = np.where(gears, endurance.cycles_to(scaled, own.demand), cycles)
    median = _at_least_dry(r, hours_of(r, cycles), wear.expected_dry_life)
    return scatter.outlook(r, median, np.where(_ours(r), scatter.GUESSED, scatter.LISTED))


def _has_data(gear: int, r: Rating) -> Findings:
    unknown, metal_pair = ~flank(r).known & only(gear), service.metal_pair(r)
    yield from route.doubts(r, unknown)
    yield from lacking(r, "flank_limit", unknown & by_iso(r))
    template = "{material} has no flank fatigue curve here; give it one in a curve table"
    yield from for_materials(r, unknown & ~metal_pair, NA, template)
    yield from _PLACE.needs_heat(gear, r)


def _why(r: Rating, failing: Mask) -> Findings:
    margins = np.where(_margins(r) < 1, _by_strength(r), np.nan)
    yield from _PLACE.why(failing & ~worm.rated(r), flank(r).stress, margins)
    if np.count_nonzero(rows := failing & worm.rated(r)):
        yield from worm.flank_why(r, rows)


def _reservations(r: Rating, passed: Mask) -> Findings:
    if np.count_nonzero(service.lubricated(r)):
        yield from where(
            passed & either(_by_strength(r) < 1),
            WARNING,
            "the guideline's flank check is not met; the flanks pass because they would last dry",
        )


_PLACE = Place("flank", flank)
_FLANK = _PLACE.timed(for_each_gear(_has_data, STRESS, service.RUNNING, service.KINDS))

# fmt: off
TOPIC = Topic("Flank fatigue", [
    *of_gears("flank_safety", "Flank safety", "", _PLACE.labelled(_FLANK), flank_safety),
], [
    Criterion("flank", _FLANK, _applies, _margins, _PLACE.estimates, _lives, _why, _outlook,
              _reservations, of_strength=True),
])
# fmt: on
