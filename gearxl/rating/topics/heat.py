"""The temperatures of polymer teeth, after VDI 2736."""

from functools import partial

import numpy as np

from gearxl.core import agma6034, estimates, vdi2736
from gearxl.core.arrays import Floats, Mask, both, either, given_or, least_of
from gearxl.materials.library import Library
from gearxl.rating.engine.checks import (
    Check,
    Findings,
    Rating,
    check,
    for_each_gear,
    for_materials,
    lacking,
    only,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, where
from gearxl.rating.engine.notes import ESTIMATE, THREAT
from gearxl.rating.engine.topic import Criterion, Output, Topic, of_gears
from gearxl.rating.inputs.fields import INPUTS
from gearxl.rating.pair import friction, loading, losses, mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.pair.loading import TORQUE
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS, SPEED
from gearxl.rating.topics import scatter
from gearxl.rating.topics.metal import worm
from gearxl.reading.cells import NA, VALUE

# Of the way from room temperature to softening: a crystalline polymer's limit, and another's.
_SHARES_OF_SOFTENING = 0.25, 0.5
_PRINT_RISE = 1.35  # times the flank formula's, for design: PLA melted where that was still cool


@quantity
def _lost(r: Rating) -> Floats:
    """Watts, as they count for the temperatures."""
    lost = loading.watts(r) * friction.loss_friction(r) * losses.loss_factor(r)
    if "running_share" in r.designs:
        lost = lost * vdi2736.intermittence(r.designs["running_share"])
    return lost if service.running(r).all() else np.where(service.running(r), lost, 0)


@quantity
def _teeth_rise(r: Rating) -> Floats:
    """Of each gear's teeth over the air round them, for a heat coefficient of 1."""
    g, teeth = mesh.geometry(r), service.working_teeth(r)
    rise = _lost(r) * vdi2736.tooth_resistance(g, service.rated_speed(r), teeth)
    if "all_heat" in r.designs:
        rise = rise * r.designs.pair("heating")
    by_formula = service.running(r) & ~service.slides(r)
    return rise if by_formula.all() else np.where(by_formula, rise, 0)


@quantity
def air_temperature(r: Rating) -> Floats:
    """In the housing. No model is known for a plastic worm wheel's teeth, so they are taken to be
    as warm as that, and at least as warm as in the smallest closed housing that would do."""
    d = r.designs
    housing = np.zeros(d.count)
    for kind in INPUTS["housing"].choices[1:] if "housing" in d else ():
        per_area = vdi2736.HOUSING_RESISTANCE[kind] / d["housing_area"]
        housing = np.where(d.chose("housing", kind) & service.running(r), per_area, housing)
    rise = _lost(r) * housing * d["all_heat"]
    if np.count_nonzero(service.slides(r)):
        least = vdi2736.HOUSING_RESISTANCE["closed"] / agma6034.least_area(kinds.sliding_teeth(r))
        rise = np.where(service.slides(r), np.maximum(rise, _lost(r) * least), rise)
    return d["ambient_temperature"] + rise


def _housing_temperature(r: Rating) -> Floats:
    if not np.count_nonzero(service.metal_worm(r)):
        return air_temperature(r)
    of_metal = r.designs["ambient_temperature"] + worm.oil_rise(r)
    return np.where(service.metal_worm(r), of_metal, air_temperature(r))


def _guidelines_rise(r: Rating, table: tuple[float, float], oil: Mask) -> Floats:
    return vdi2736.heat_coefficient(table, both(service.polymer(r)), oil) * _teeth_rise(r)


@quantity
def _in_oil(r: Rating) -> Mask:
    return r.designs.chose("lubrication", "oil")


@quantity
def flank_temperature(r: Rating) -> Floats:
    return air_temperature(r) + _guidelines_rise(r, vdi2736.FLANK_HEAT, _in_oil(r))


@quantity
def root_temperature(r: Rating) -> Floats:
    return air_temperature(r) + _guidelines_rise(r, vdi2736.ROOT_HEAT, _in_oil(r))


def at_least(r: Rating, temperature: Floats) -> Floats:
    """The ambient for a metal, and where an input is missing: no tooth is colder."""
    ambient = r.designs["ambient_temperature"]
    return np.where(service.polymer(r), np.fmax(temperature, ambient), ambient)


def _body(r: Rating, factor: float) -> Floats:
    """So many times the root formula's rise. That has none in oil, so there we add our own."""
    d, oil = r.designs, _in_oil(r)
    rise = factor * _guidelines_rise(r, vdi2736.ROOT_HEAT, np.zeros_like(oil))
    if np.count_nonzero(oil):
        greased = rise * friction.friction_with(r, "grease") / friction.loss_friction(r)
        oiled = estimates.OIL_RISE * _lost(r) * d.pair("heating") * d.pair("mates")
        rise = np.where(oil, np.minimum(oiled, greased), rise)
    return at_least(r, air_temperature(r) + rise)


@quantity
def body_temperature(r: Rating) -> Floats:
    """For the guideline's curves, and so without a rise in oil."""
    return at_least(r, root_temperature(r))


@quantity
def _judged_body(r: Rating) -> Floats:
    return _body(r, 1) if np.count_nonzero(_in_oil(r)) else body_temperature(r)


@quantity
def expected_temperature(r: Rating) -> Floats:
    return _body(r, estimates.BODY_RISE)


@quantity
def _surface_temperature(r: Rating) -> Floats:
    """The flank formula's, which reads high; but in oil the body is warmer than that."""
    flank = at_least(r, flank_temperature(r))
    return np.fmax(flank, expected_temperature(r)) if np.count_nonzero(_in_oil(r)) else flank


def _softening(library: Library) -> Floats:
    return given_or(library.values["softening_temperature"], library.values["temperature_limit"])


@quantity
def softening(r: Rating) -> Floats:
    return r.designs.material_fact(_softening)


def _limit(library: Library) -> Floats:
    share = np.where(library.is_("structure", "semi-crystalline"), *_SHARES_OF_SOFTENING)
    guess = estimates.ROOM + share * (library.values["softening_temperature"] - estimates.ROOM)
    return given_or(library.values["temperature_limit"], guess)


@quantity
def limit(r: Rating) -> Floats:
    return r.designs.material_fact(_limit)


@quantity
def _glassy_print(r: Rating) -> Mask:
    """Its flank formula is the one to believe: PLA warmed six times as much as the root's says."""
    return service.printed(r) & ~r.designs.material_is("structure", "semi-crystalline")


def _judged_flank(r: Rating) -> Floats:
    flank, air = _surface_temperature(r), air_temperature(r)
    return np.where(_glassy_print(r), np.fmax(air + _PRINT_RISE * (flank - air), flank), flank)


def _flank_limit(r: Rating) -> Floats:
    return np.where(_glassy_print(r), np.minimum(limit(r), softening(r)), softening(r))


def _plastic(gear: int, r: Rating) -> Findings:
    template = "the {gear} is metal; this output is for polymer gears"
    return where(~service.polymer(r)[gear], NA, template, gear)


def no_housing_area(r: Rating, among: Mask) -> Findings:
    if "housing" in r.designs:
        yield from where(
            ~r.designs.chose("housing", "open") & np.isnan(r.designs["housing_area"]) & among,
            VALUE,
            "housing_area is blank; give the housing's outer surface in m², unless it is open",
        )


@check(MESH, TORQUE, SPEED, KINDS)
def HEAT(r: Rating) -> Findings:
    heated = service.running(r) & either(service.polymer(r))
    yield from no_housing_area(r, heated)
    yield from losses.loss_factor_range(r, heated)
    yield from (each.without(~heated) for each in kinds.found(Gearing.heat_doubts, r))
    yield from friction.friction_doubts(r, friction.loss_friction(r), heated)


@check(SPEED, KINDS)
def STANDING(r: Rating) -> Findings:
    if not service.running(r).all():
        yield from for_materials(
            r,
            service.polymer(r)
            & ~service.running(r)
            & (r.designs["ambient_temperature"] > limit(r)),
            THREAT,
            "the ambient temperature is above {material}'s limit of {limit}, where it creeps "
            "faster than is judged",
            limit=Amounts(limit(r), "°C"),
        )


def _has_limit(gear: int, r: Rating) -> Findings:
    yield from lacking(r, "temperature_limit", np.isnan(limit(r)) & only(gear))
    yield from kinds.found(Gearing.too_fast, r)


@check(HEAT, losses.EFFICIENCY)
def _HOUSING(r: Rating) -> Findings:
    unknown = service.metal_pair(r) & ~service.slides(r)
    yield from where(unknown, NA, "only the housing of plastic gears or of a worm has a known heat")
    yield from where(service.slides(r) & ~service.metal_pair(r), ESTIMATE, "heat")


TEMPERATURE = for_each_gear(_plastic, HEAT)
_LIMITED = tuple(Check(partial(_has_limit, gear), (TEMPERATURE[gear],)) for gear in (0, 1))


@quantity
def _place_margins(r: Rating) -> tuple[Floats, Floats]:
    """The allowed rise above ambient over the rise, at the root and on the flank."""
    ambient = r.designs["ambient_temperature"]

    def margin(most: Floats, temperature: Floats) -> Floats:
        return np.where(most <= ambient, 0, (most - ambient) / (temperature - ambient))

    return margin(limit(r), _judged_body(r)), margin(_flank_limit(r), _judged_flank(r))


@quantity
def _hours_to_soften(r: Rating) -> Floats:
    ambient = r.designs["ambient_temperature"]
    reached = np.where(_glassy_print(r), _surface_temperature(r), expected_temperature(r))
    return estimates.hours_to_soften(softening(r) - ambient, reached - ambient)


def _lives(r: Rating) -> Floats:
    """The flank's formula reads high, so it ends the life only of a glassy print."""
    root, flank = _place_margins(r)
    ended = (root < 1) | (_glassy_print(r) & (flank < 1)) | (_hours_to_soften(r) < np.inf)
    return np.where(ended, 0, np.inf)


def _estimates(r: Rating) -> Findings:
    yield from friction.estimates(r, friction.loss_friction(r))
    guessed = np.isnan(r.designs.material("temperature_limit")) & service.polymer(r)
    yield from for_materials(r, guessed, ESTIMATE, "temperature limit")


def _why(r: Rating, failing: Mask) -> Findings:
    margins = np.where(service.polymer(r), _place_margins(r), np.nan).reshape(4, -1)
    worst = least_of(margins)
    for place, (words, reached, most) in enumerate(
        (
            ("root reaches", _judged_body(r), limit(r)),
            ("flank may reach", _judged_flank(r), _flank_limit(r)),
        )
    ):
        for gear in (0, 1):
            yield from where(
                failing & (worst == 2 * place + gear),
                THREAT,
                f"the {{gear}}'s {words} {{reached}}, against a limit of {{limit}}",
                gear,
                reached=Amounts(reached[gear], "°C"),
                limit=Amounts(most[gear], "°C"),
            )


# fmt: off
TOPIC = Topic("Heat", [
    *of_gears("flank_temperature", "Flank temperature", "°C", TEMPERATURE, flank_temperature),
    *of_gears("root_temperature", "Root temperature", "°C", TEMPERATURE, root_temperature),
    Output("housing_temperature", "Temperature in the housing", "°C", _HOUSING,
           _housing_temperature),
], [
    Criterion("temperature", _LIMITED, service.polymer, lambda r: np.fmin(*_place_margins(r)),
              _estimates, _lives, _why,
              lambda r: scatter.outlook(r, _hours_to_soften(r), scatter.GUESSED)),
])
# fmt: on
