"""The fatigue of root and flank: from a given strength, a curve, a metal's limit or an estimate."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from gearxl.core import fatigue, vdi2736
from gearxl.core.arrays import Floats, Mask, both, given_or, least_of
from gearxl.core.fatigue import Curve, LifeFactor
from gearxl.materials.curves import LUBRICANTS
from gearxl.materials.library import Library
from gearxl.rating.engine.checks import (
    Check,
    Findings,
    Rating,
    errors_among,
    for_each_gear,
    for_materials,
    lacking,
    only,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, of_kind, two_digits, where
from gearxl.rating.engine.notes import ESTIMATE, REMARK, THREAT, WARNING, Amount, Kind
from gearxl.rating.engine.topic import Criterion, Topic, of_gears
from gearxl.rating.pair import service
from gearxl.rating.pair.service import HOURS, KINDS, RUNNING
from gearxl.rating.topics import heat, strength
from gearxl.rating.topics.contact import STRESS
from gearxl.rating.topics.heat import HEAT
from gearxl.rating.topics.strength import ROOT_STRESS
from gearxl.reading.cells import NA

# The estimate's pulsating strength at 1e7 cycles, over the tensile strength.
_CRYSTALLINE, _AMORPHOUS, _METAL = 0.33, 0.29, 0.2
_PRINTED = 0.4
_FAR = 10  # times the cycles, or kelvin: a curve read less far past its end only draws a remark
_METAL_ROOT_SAFETY, _METAL_FLANK_SAFETY = 1.4, 1.1


@dataclass(frozen=True)
class Endurance:
    """Root or flank. Each gear has at most one of `given`, `curves`, `limit` and `at_knee`.

    The safety is the strength over `demand`, and must reach `required`.
    """

    stress: Floats
    demand: Floats
    required: Floats
    temperature: Floats
    given: Floats
    curves: list[tuple[Curve, Mask, Floats | float]]  # with its gears, and what heat leaves of it
    limit: Floats
    life_factors: list[tuple[LifeFactor, Mask]]
    at_knee: Floats
    known: Mask
    estimated: Mask

    def safety(self, cycles: Floats) -> Floats:
        value = given_or(self.given, fatigue.estimated_strength(self.at_knee, cycles))
        for factor, metal in self.life_factors:
            value[metal] = self.limit[metal] * factor.at(cycles[metal])
        for curve, gears, left in self.curves:
            value[gears] = left * curve.at(self.temperature[gears], cycles[gears])
        return value / self.demand

    def cycles(self) -> Floats:
        """Until the safety falls to the required one. A given strength holds for all or none."""
        needed = self.required * self.demand
        cycles = fatigue.estimated_cycles(self.at_knee, needed)
        cycles[self.given >= needed], cycles[self.given < needed] = np.inf, 0
        for factor, metal in self.life_factors:
            cycles[metal] = factor.cycles_to(needed[metal] / self.limit[metal])
        for curve, gears, left in self.curves:
            cycles[gears] = curve.cycles_to(self.temperature[gears], needed[gears] / left)
        return cycles


def _curves(
    r: Rating, kinds: dict[str, Mask], temperature: Floats
) -> tuple[list[tuple[Curve, Mask, Floats | float]], Mask, Mask]:
    """The curves in use, the gears that have one, and those that only borrow it."""
    d, curves = r.designs, []
    on_curve, borrowed = np.zeros((2, 2, d.count), dtype=bool)
    for kind, among in kinds.items():
        of_kind = d.library.curves(kind)
        for curve, gears in of_kind.in_use(d.materials, among):
            curves.append((curve, gears, _left_when_hotter(r, curve, gears, temperature)))
            on_curve |= gears
        borrowed |= of_kind.borrowed.take(d.materials) & among
    return curves, on_curve, borrowed


def _left_when_hotter(r: Rating, curve: Curve, gears: Mask, temperature: Floats) -> Floats | float:
    """Points measured at room temperature must not serve a hot tooth as they are."""
    if not isinstance(curve, fatigue.Points):
        return 1.0
    softening, hottest = heat.softening(r)[gears], np.array(curve.temperatures[1])
    left = fatigue.softened(softening, temperature[gears]) / fatigue.softened(softening, hottest)
    return np.where(service.polymer(r)[gears], np.fmin(left, 1), 1)


def _life_factors(
    r: Rating, factors: tuple[LifeFactor, LifeFactor], limit: Floats
) -> list[tuple[LifeFactor, Mask]]:
    metal, brittle = ~np.isnan(limit), r.designs.material_is("toughness", "brittle")
    each = zip(factors, (metal & ~brittle, metal & brittle), strict=True)
    return [(factor, gears) for factor, gears in each if np.count_nonzero(gears)]


def _without_root_data(library: Library) -> Mask:
    """The materials with neither a root_strength nor a curve."""
    return np.isnan(library.values["root_strength"]) & (library.curves("root").lenders < 0)


def _root_limit(library: Library) -> Floats:
    values = library.values
    guess = given_or(values["fatigue_ratio"], _METAL) * values["tensile_strength"]
    metal = _without_root_data(library) & library.is_("kind", "metal")
    return np.where(metal, given_or(values["root_limit"], guess), np.nan)


def _cold_at_knee(library: Library) -> Floats:
    ratio = np.where(library.is_("structure", "semi-crystalline"), _CRYSTALLINE, _AMORPHOUS)
    ratio[library.is_("form", "printed")] *= _PRINTED
    polymer = _without_root_data(library) & library.is_("kind", "polymer")
    return np.where(polymer, ratio * strength.measured_strength(library), np.nan)


def _root_known(library: Library) -> Mask:
    return ~(
        _without_root_data(library)
        & np.isnan(np.fmin(_root_limit(library), _cold_at_knee(library)))
    )


def _root_guessed(library: Library) -> Mask:
    estimated, no_limit = library.estimated, np.isnan(library.values["root_limit"])
    guessed = library.is_("kind", "polymer") | no_limit | estimated["root_limit"]
    return (_without_root_data(library) & guessed) | estimated["root_strength"]


def _root_safety_required(library: Library) -> Floats:
    by_limit = library.is_("kind", "metal") & np.isnan(library.values["root_strength"])
    return np.where(by_limit, _METAL_ROOT_SAFETY, vdi2736.ROOT_SAFETY)


@quantity
def root(r: Rating) -> Endurance:
    d, temperature = r.designs, heat.body_temperature(r)
    given, limit = d.material("root_strength"), d.material_fact(_root_limit)
    curves, _, borrowed = _curves(r, {"root": np.isnan(given)}, temperature)
    return Endurance(
        stress=strength.root_stress(r),
        demand=strength.root_stress(r) / (2 * d.pair("bending") if "bending1" in d else 2),
        required=d.material_fact(_root_safety_required),
        temperature=temperature,
        given=given,
        curves=curves,
        limit=limit,
        life_factors=_life_factors(r, fatigue.ROOT_LIFE_FACTORS, limit),
        at_knee=d.material_fact(_cold_at_knee) * strength.share_left(r),
        known=d.material_fact(_root_known),
        estimated=d.material_fact(_root_guessed) | borrowed,
    )


@quantity
def flank(r: Rating) -> Endurance:
    d, temperature = r.designs, heat.at_least(r, heat.flank_temperature(r))
    given = d.material("flank_strength")
    kinds = {kind: np.isnan(given) & d.chose("lubrication", kind) for kind in LUBRICANTS}
    curves, on_curve, borrowed = _curves(r, kinds, temperature)
    rest = np.isnan(given) & ~on_curve
    limit = np.where(rest & both(service.metal(r)), d.material("flank_limit"), np.nan)
    stress = np.array([strength.flank_stress(r)] * 2)
    return Endurance(
        stress=stress,
        demand=stress,
        required=np.where(
            service.metal(r) & np.isnan(given), _METAL_FLANK_SAFETY, vdi2736.FLANK_SAFETY
        ),
        temperature=temperature,
        given=given,
        curves=curves,
        limit=limit,
        life_factors=_life_factors(r, fatigue.FLANK_LIFE_FACTORS, limit),
        at_knee=np.full_like(limit, np.nan),
        known=~(rest & np.isnan(limit)),
        estimated=(rest & d.estimated("flank_limit")) | borrowed | d.estimated("flank_strength"),
    )


@quantity
def root_safety(r: Rating) -> Floats:
    return root(r).safety(service.cycles(r))


@quantity
def flank_safety(r: Rating) -> Floats:
    return flank(r).safety(service.cycles(r))


@quantity
def _root_margins(r: Rating) -> Floats:
    """No fatigue allowable exceeds the static one."""
    static = strength.static_torques(r) / service.design_torque(r)
    margins = root_safety(r) / root(r).required
    return np.where(static < margins, static, margins)


def _flanks(r: Rating) -> Mask:
    """For other flanks, wear stands in."""
    metal_pair = service.metal(r)[0] & service.metal(r)[1]
    if not np.count_nonzero(service.lubricated(r)):
        return np.array([metal_pair, metal_pair])
    return metal_pair | (service.lubricated(r) & flank(r).known)


def _on_curves(gear: int, r: Rating, place: str, endurance: Endurance) -> Findings:
    cycles, heat = service.cycles(r)[gear], endurance.temperature[gear].round()
    covers, name = (
        f"the {place} fatigue curve of {{material}} covers ",
        r.designs.material_name(gear),
    )
    for curve, gears, _ in endurance.curves:
        measured = isinstance(curve, fatigue.Points)
        (fewest, most), (coldest, hottest) = curve.cycles, curve.temperatures
        beyond = "it is carried on, falling, to" if measured else "its nearest edge stands in for"
        outside, far = ((cycles < fewest) & (not measured)) | (cycles > most), cycles > _FAR * most
        for level, rows in ((WARNING, far), (REMARK, outside & ~far)):
            yield from where(
                gears[gear] & rows,
                level,
                f"{covers}{fewest:g} to {most:g} load cycles; {beyond} {{cycles:.3g}}",
                material=name,
                cycles=lambda rows: two_digits(cycles[rows]),
            )
        past = np.maximum(heat - hottest, 0 if measured else coldest - heat)
        for level, rows in ((WARNING, past > _FAR), (REMARK, (past > 0) & (past <= _FAR))):
            yield from of_kind(
                gears[gear] & rows,
                Kind(level, f"{covers}{{low}} to {{high}}; {beyond} {{heat}}", under_load=True),
                material=name,
                low=Amount(coldest, "°C"),
                high=Amount(hottest, "°C"),
                heat=Amounts(heat, "°C"),
            )


def _needs_heat(gear: int, r: Rating, endurance: Endurance) -> Findings:
    by_temperature = service.polymer(r) & endurance.known & np.isnan(endurance.given)
    return errors_among(r, HEAT, by_temperature[gear])


def _root_data(gear: int, r: Rating) -> Findings:
    yield from for_materials(
        r,
        ~root(r).known & only(gear),
        NA,
        "{material} has no root fatigue curve here; give it a tensile strength in a material table",
    )
    yield from strength.no_softening(r, ~np.isnan(root(r).at_knee) & only(gear))
    yield from _needs_heat(gear, r, root(r))


def _flank_data(gear: int, r: Rating) -> Findings:
    unknown, metal_pair = ~flank(r).known & only(gear), both(service.metal(r))
    yield from lacking(r, "flank_limit", unknown & metal_pair)
    yield from for_materials(
        r,
        unknown & ~metal_pair,
        NA,
        "{material} has no flank fatigue curve here; give it one in a curve table",
    )
    yield from _needs_heat(gear, r, flank(r))


def _timed(
    place: str, endurance: Callable[[Rating], Endurance], data: tuple[Check, Check]
) -> tuple[Check, ...]:
    def edges(gear: int, r: Rating) -> Findings:
        return _on_curves(gear, r, place, endurance(r))

    return tuple(Check(partial(edges, gear), (data[gear], HOURS)) for gear in (0, 1))


def _estimates(place: str, endurance: Callable[[Rating], Endurance], r: Rating) -> Findings:
    return for_materials(r, endurance(r).estimated, ESTIMATE, f"{place} strength")


def _labelled(
    place: str, endurance: Callable[[Rating], Endurance], timed: tuple[Check, ...]
) -> tuple[Check, ...]:
    def label(gear: int, r: Rating) -> Findings:
        return (found for found in _estimates(place, endurance, r) if found.gear == gear)

    return tuple(Check(partial(label, gear), (timed[gear],)) for gear in (0, 1))


def _lives(endurance: Callable[[Rating], Endurance], r: Rating) -> Floats:
    return endurance(r).cycles() / (60 * service.speeds(r))


def _why(
    place: str,
    endurance: Callable[[Rating], Endurance],
    margins: Callable[[Rating], Floats],
    r: Rating,
    failing: Mask,
) -> Findings:
    for gear, stress in enumerate(endurance(r).stress):
        yield from where(
            failing & (least_of(margins(r)) == gear),
            THREAT,
            f"the {{gear}}'s {place} has {{stress}}, and may have {{allowed}} for that life",
            gear,
            stress=Amounts(stress, "MPa"),
            allowed=Amounts(stress * margins(r)[gear], "MPa"),
        )


@quantity
def _flank_margins(r: Rating) -> Floats:
    return np.where(_flanks(r), flank_safety(r) / flank(r).required, np.nan)


_ROOT = _timed("root", root, for_each_gear(_root_data, ROOT_STRESS, RUNNING, KINDS))
_FLANK = _timed("flank", flank, for_each_gear(_flank_data, STRESS, RUNNING, KINDS))

# fmt: off
TOPIC = Topic("Fatigue", [
    *of_gears("root_safety", "Root safety", "", _labelled("root", root, _ROOT), root_safety),
    *of_gears("flank_safety", "Flank safety", "", _labelled("flank", flank, _FLANK), flank_safety),
], [
    Criterion("root", _ROOT, strength.both_gears, _root_margins, partial(_estimates, "root", root),
              partial(_lives, root), partial(_why, "root", root, _root_margins), of_strength=True),
    Criterion("flank", _FLANK, _flanks, _flank_margins, partial(_estimates, "flank", flank),
              partial(_lives, flank), partial(_why, "flank", flank, _flank_margins),
              of_strength=True),
])
# fmt: on
