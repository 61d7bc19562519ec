"""The fatigue of the root: by a given strength, a curve, a metal's limit or our estimate."""

from collections.abc import Callable, Iterator

import numpy as np

from gearxl.core import estimates, vdi2736
from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.core.iso6336.root import life_cycles, life_factor
from gearxl.materials.library import FATIGUE_RATIO, Library
from gearxl.rating.engine.checks import (
    Findings,
    Rating,
    for_each_gear,
    for_materials,
    only,
    quantity,
)
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import THREAT
from gearxl.rating.engine.topic import Criterion, Outlook, Topic, of_gears
from gearxl.rating.pair import loading, mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.topics import endurance, heat, scatter, strength, wear, wear_laws
from gearxl.rating.topics.endurance import Endurance, Place, Strength, hours_of
from gearxl.rating.topics.metal import common, route, worm
from gearxl.rating.topics.metal.common import by_agma
from gearxl.reading.cells import NA

# The design estimate of σ_FlimN at 1e6 cycles over the tensile strength, and its highest at any.
_CRYSTALLINE, _AMORPHOUS, _HIGHEST = 0.52, 0.46, 0.83
_LAYERED = 0.4  # of those, for a filament or resin print
# The same for the stress under load at which half of the gears break.
_MEDIAN, _LAYERED_MEDIAN, _IN_OIL = 1.1, 0.7, 1.3
_METAL_SAFETY = 1.4


def _layered(library: Library) -> Mask:
    return library.is_("form", "printed") | library.is_("form", "resin")


def _polymers_strength(library: Library) -> Floats:
    return np.where(library.is_("kind", "polymer"), strength.measured_strength(library), np.nan)


def _design_share(library: Library) -> Floats:
    share = np.where(library.is_("structure", "semi-crystalline"), _CRYSTALLINE, _AMORPHOUS)
    return np.where(_layered(library), _LAYERED * share, share)


def _limit(library: Library) -> Floats:
    values = library.values
    guess = given_or(values["fatigue_ratio"], FATIGUE_RATIO) * values["tensile_strength"]
    return np.where(library.is_("kind", "metal"), given_or(values["root_limit"], guess), np.nan)


def metals_limit(r: Rating) -> Floats:
    return r.designs.material_fact(_limit)


def _guessed(library: Library) -> Mask:
    """If it has no curve."""
    no_limit = np.isnan(library.values["root_limit"]) | library.estimated["root_limit"]
    return library.is_("kind", "polymer") | no_limit


def _against_a_polymer(r: Rating, limit: Floats) -> Iterator[Strength]:
    """A metal's endurance limit, times its life factor alone."""
    if np.count_nonzero(gears := ~np.isnan(limit)):
        own, brittle = limit[gears], common.brittle(r)[gears]
        yield Strength(
            gears,
            lambda cycles: own * life_factor(cycles, brittle),
            lambda stress: life_cycles(stress / own, brittle),
        )


def _estimate(r: Rating, among: Mask) -> Iterator[Strength]:
    d = r.designs
    cold = d.material_fact(_polymers_strength)
    if np.count_nonzero(gears := among & ~np.isnan(cold)):
        left = estimates.fatigue_share(heat.softening(r)[gears], heat.body_temperature(r)[gears])
        warm = cold[gears] * np.fmin(left, 1)
        own, highest = warm * d.material_fact(_design_share)[gears], _HIGHEST * warm
        yield Strength(
            gears,
            lambda cycles: np.minimum(estimates.root_strength(own, cycles), highest),
            lambda s: np.where(s > highest, 0, estimates.levelled(estimates.root_cycles(own, s))),
        )


def _borne(r: Rating) -> Floats | float:
    """Of what a spur gear's root bears one way."""
    share = strength.root_share(r)
    return share * service.bending(r) if "reversing" in r.designs else share


@quantity
def root(r: Rating) -> Endurance:
    d, temperature, stress = (
        r.designs,
        heat.body_temperature(r),
        route.root_stress(r, strength.root_stress(r)),
    )
    given = d.material("root_strength")
    blank = np.isnan(given)
    curves = endurance.curves_of(r, "root", blank)
    rest = blank & ~curves.gears
    limit = np.where(rest & ~service.metal_pair(r), metals_limit(r), np.nan)
    usual = np.where(service.metal(r) & blank, _METAL_SAFETY, vdi2736.ROOT_SAFETY)
    return Endurance(
        stress=stress,
        demand=stress / (2 * _borne(r)),
        required=given_or(kinds.offered(Gearing.root_safety, r), usual),
        strengths=[
            *endurance.given(given),
            *endurance.on_curves(r, curves, temperature),
            *_against_a_polymer(r, limit),
            *route.root_strengths(r, metals_limit(r), rest),
            *_estimate(r, rest),
        ],
        temperature=temperature,
        curves=curves,
        own=~blank | curves.users,
        estimated=(rest & route.estimated(r, d.material_fact(_guessed), worm.root_estimated))
        | curves.borrowed
        | d.estimated("root_strength"),
    )


@quantity
def root_safety(r: Rating) -> Floats:
    return root(r).safety(service.cycles(r))


def _thinning(r: Rating, wear_lives: Floats, limit: Floats, free: float, hours: Floats) -> Floats:
    """Strengths hold for teeth that have worn by up to `free` modules."""
    module = mesh.module(r)
    depth = limit * np.minimum(hours / wear_lives, 1)
    return np.fmax(estimates.thinning(depth - free * module, module), 1)


def _wears_far(r: Rating, free: float) -> bool:
    return "wear_limit" in r.designs and bool(
        (r.designs["wear_limit"] > free * mesh.module(r)).any()
    )


def _until_it_breaks(
    r: Rating,
    lives: Callable[[Floats | float], Floats],
    wear_lives: Callable[[Rating], Floats],
    free: float,
) -> Floats:
    """`lives` are those at so many times the stress. The tooth is judged as it is at the end."""
    new = lives(1.0)
    if not _wears_far(r, free):
        return new
    worn_out, limit = wear_lives(r), wear_laws.wear_limit(r)
    thinnest = lives(_thinning(r, worn_out, limit, free, worn_out))
    low, high = np.zeros_like(new), np.fmin(new, worn_out)
    for _ in range(40):
        middle = (low + high) / 2
        holds = lives(_thinning(r, worn_out, limit, free, middle)) >= middle
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    return np.where(thinnest >= np.fmin(new, worn_out), thinnest, low)


@quantity
def _worn(r: Rating) -> Floats | float:
    """What wear has made of the root stress after `hours`."""
    if not _wears_far(r, wear_laws.USUAL_LIMIT):
        return 1.0
    limit, hours = wear_laws.wear_limit(r), r.designs["hours"]
    return _thinning(r, wear.lives(r), limit, wear_laws.USUAL_LIMIT, hours)


@quantity
def _margins(r: Rating) -> Floats:
    """No fatigue allowable exceeds the static one."""
    static = strength.root_torques(r) / loading.design_torque(r)
    margins = root_safety(r) / (root(r).required * _worn(r) * strength.loosening(r))
    return np.where(static < margins, static, margins)


def _lives(r: Rating) -> Floats:
    def lives(factor: Floats | float) -> Floats:
        return hours_of(r, root(r).cycles(factor * root(r).required * strength.loosening(r)))

    return _until_it_breaks(r, lives, wear.lives, wear_laws.USUAL_LIMIT)


def _dry_median(library: Library) -> Floats:
    guess = np.where(_layered(library), _LAYERED_MEDIAN, _MEDIAN)
    return given_or(library.tested_roots("dry"), guess) * _polymers_strength(library)


def _oiled_median(library: Library) -> Floats:
    tested = library.tested_roots("oil") * _polymers_strength(library)
    return given_or(tested, _IN_OIL * _dry_median(library))


def _tested(library: Library) -> Mask:
    """In oil: every dry test was read at second hand."""
    return ~np.isnan(library.tested_roots("oil"))


@quantity
def tested_stress(r: Rating) -> Floats:
    """The stress of a median curve: under load, and as if the load were one way."""
    stress = np.where(service.metal_pair(r), root(r).stress, strength.running_stress(r))
    return stress / _borne(r)


def _outlook(r: Rating) -> Outlook:
    """A user's median curve; else their design data or a metal's, with no safety; else our law."""
    r = route.as_iso(r)
    d, design, stress = r.designs, root(r), tested_stress(r)
    oil, medians = d.chose("lubrication", "oil"), endurance.curves_of(r, "median root")
    cold = np.where(oil, d.material_fact(_oiled_median), d.material_fact(_dry_median))
    at_a_million, by_law = cold * strength.expected_share(r), ~(design.own | np.isnan(cold))
    own = list(endurance.on_curves(r, medians, heat.expected_temperature(r)))

    def lives(factor: Floats | float) -> Floats:
        cycles = estimates.levelled(estimates.root_cycles(at_a_million, factor * stress))
        cycles = np.where(by_law, cycles, design.cycles(factor))
        if own:
            cycles = np.where(medians.gears, endurance.cycles_to(own, factor * stress), cycles)
        return hours_of(r, cycles)

    median = _until_it_breaks(r, lives, wear.expected_lives, estimates.WORN_THROUGH)
    tested = medians.gears | (oil & d.material_fact(_tested) & by_law)
    factor = np.select([tested, by_law], [scatter.TESTED, scatter.GUESSED], scatter.LISTED)
    # That the strength levels off is itself a guess.
    falling = np.where(by_law, hours_of(r, estimates.root_cycles(at_a_million, stress)), np.inf)
    low = scatter.outlook(r, np.minimum(median, falling), factor, medians.gears).low
    return scatter.outlook(r, median, factor, medians.gears)._replace(low=low)


def _has_data(gear: int, r: Rating) -> Findings:
    own = root(r)
    yield from route.doubts(r, ~own.known & only(gear))
    template = "{material} has no root fatigue data; give it a tensile strength in a material table"
    yield from for_materials(
        r,
        ~own.known & only(gear) & ~by_agma(r) & (worm.rated(r) | ~service.metal_worm(r)),
        NA,
        template,
    )
    yield from strength.no_softening(r, ~(own.own | own.curves.gears) & only(gear))
    yield from _PLACE.needs_heat(gear, r)


def _why(r: Rating, failing: Mask) -> Findings:
    yield from _PLACE.why(failing, root(r).stress * _worn(r) * strength.loosening(r), _margins(r))
    thinned = np.broadcast_to(_worn(r), (2, failing.size)).max(axis=0) > 1.01
    template = "that is the stress of the worn tooth, as the wear_limit lets it wear far"
    yield from where(failing & thinned, THREAT, template)
    loosened = np.broadcast_to(strength.loosening(r), (2, failing.size)).max(axis=0) > 1.01
    yield from where(failing & loosened, THREAT, "that is the stress in the loose mesh")


_PLACE = Place("root", root)
_ROOT = _PLACE.timed(for_each_gear(_has_data, strength.ROOT_STRESS, service.RUNNING, service.KINDS))

# fmt: off
TOPIC = Topic("Root fatigue", [
    *of_gears("root_safety", "Root safety", "", _PLACE.labelled(_ROOT), root_safety),
], [
    Criterion("root", _ROOT, strength.both_gears, _margins, _PLACE.estimates, _lives, _why,
              _outlook, of_strength=True),
])
# fmt: on
