"""Losses, and the temperatures of polymer teeth, after VDI 2736."""

from functools import partial

import numpy as np

from gearxl.core import vdi2736
from gearxl.core.arrays import Floats, Mask, either, given_or, least_of
from gearxl.materials.library import Library
from gearxl.rating.engine.checks import (
    Check,
    Findings,
    Rating,
    all_of,
    check,
    for_each_gear,
    for_materials,
    lacking,
    only,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, where
from gearxl.rating.engine.notes import ESTIMATE, REMARK, THREAT
from gearxl.rating.engine.topic import Criterion, Output, Topic, of_gears
from gearxl.rating.inputs.fields import INPUTS
from gearxl.rating.pair import mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS, SPEED, TORQUE
from gearxl.rating.topics import friction
from gearxl.rating.topics.friction import LOSS_FRICTION
from gearxl.reading.cells import NA, VALUE


@quantity
def loss_factor(r: Rating) -> Floats:
    return kinds.offered(Gearing.loss_factor, r, mesh.geometry(r))


@quantity
def _rises(r: Rating) -> tuple[Floats, Floats]:
    """Of each gear's teeth for a heat coefficient of 1, and of the housing's air."""
    d, g = r.designs, mesh.geometry(r)
    lost = service.watts(r) * friction.loss_friction(r) * loss_factor(r)
    if "running_share" in d:
        lost = lost * vdi2736.intermittence(d["running_share"])
    housing = np.zeros(d.count)
    for kind in INPUTS["housing"].choices[1:] if "housing" in d else ():
        per_area = vdi2736.HOUSING_RESISTANCE[kind] / d["housing_area"]
        housing = np.where(d.chose("housing", kind), per_area, housing)
    teeth, air = (
        lost * vdi2736.tooth_resistance(g, service.rated_speed(r), service.working_teeth(r)),
        lost * housing,
    )
    if "all_heat" in d:
        teeth, air = teeth * d.pair("heating"), air * d["all_heat"]
    running = service.running(r)
    return (
        (teeth, air) if running.all() else (np.where(running, teeth, 0), np.where(running, air, 0))
    )


def _temperature(r: Rating, heat_table: tuple[float, float]) -> Floats:
    d, polymer = r.designs, service.polymer(r)
    oil = d.chose("lubrication", "oil")
    heat = vdi2736.heat_coefficient(heat_table, polymer[0] & polymer[1], oil)
    teeth, air = _rises(r)
    return d["ambient_temperature"] + air + heat * teeth


@quantity
def flank_temperature(r: Rating) -> Floats:
    return _temperature(r, vdi2736.FLANK_HEAT)


@quantity
def root_temperature(r: Rating) -> Floats:
    return _temperature(r, vdi2736.ROOT_HEAT)


def at_least(r: Rating, temperature: Floats) -> Floats:
    """The ambient for a metal, and where an input is missing: no tooth is colder."""
    ambient = r.designs["ambient_temperature"]
    return np.where(service.polymer(r), np.fmax(temperature, ambient), ambient)


@quantity
def body_temperature(r: Rating) -> Floats:
    return at_least(r, root_temperature(r))


def _softening(library: Library) -> Floats:
    return given_or(library.values["softening_temperature"], library.values["temperature_limit"])


@quantity
def softening(r: Rating) -> Floats:
    return r.designs.material_fact(_softening)


def loss_factor_range(r: Rating, among: Mask | bool = True) -> Findings:
    g = mesh.geometry(r)
    longer_part = np.maximum(*vdi2736.tip_contact_ratios(g))
    outside: Mask = (np.abs(g.contact_ratio - 1.5) > 0.5) | (longer_part > 1)
    yield from where(outside & among, ESTIMATE, "loss factor")
    yield from where(
        outside & among,
        REMARK,
        "the loss factor holds for a contact ratio of 1 to 2 with at most 1 on either addendum; "
        "here efficiency, temperatures and mean wear are less sure",
    )


LOSS = Check(loss_factor_range, (MESH,))
EFFICIENCY = all_of(LOSS, LOSS_FRICTION)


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
    yield from loss_factor_range(r, heated)
    yield from (each.without(~heated) for each in kinds.found(Gearing.heat_doubts, r))
    yield from friction.friction_doubts(r, friction.loss_friction(r), heated)


@check(SPEED, KINDS)
def STANDING(r: Rating) -> Findings:
    if not service.running(r).all():
        limit = r.designs.material("temperature_limit")
        yield from for_materials(
            r,
            service.polymer(r) & ~service.running(r) & (r.designs["ambient_temperature"] > limit),
            THREAT,
            "the ambient temperature is above {material}'s limit of {limit}, where it will "
            "creep under a lasting load; only its short-term strength is judged",
            limit=Amounts(limit, "°C"),
        )


TEMPERATURE = for_each_gear(_plastic, HEAT)
_LIMITED = tuple(
    Check(partial(lacking, name="temperature_limit", among=only(gear)), (TEMPERATURE[gear],))
    for gear in (0, 1)
)


@quantity
def _place_margins(r: Rating) -> tuple[Floats, Floats]:
    """The allowed rise above ambient over the rise, at the root and on the flank."""
    ambient = r.designs["ambient_temperature"]

    def margin(limit: Floats, temperature: Floats) -> Floats:
        allowed, rise = limit - ambient, np.fmax(temperature - ambient, 0)
        return np.where((rise == 0) & (allowed == 0), 1, allowed / rise)

    root = margin(r.designs.material("temperature_limit"), root_temperature(r))
    return root, margin(softening(r), flank_temperature(r))


def _lives(r: Rating) -> Floats:
    """The flank's formula reads high, so only the root's temperature ends the life."""
    return np.where(body_temperature(r) > r.designs.material("temperature_limit"), 0, np.inf)


def _why(r: Rating, failing: Mask) -> Findings:
    d = r.designs
    margins = np.where(service.polymer(r), _place_margins(r), np.nan).reshape(4, -1)
    worst = least_of(margins)
    for place, (words, reached, limit) in enumerate(
        (
            ("root reaches", root_temperature(r), d.material("temperature_limit")),
            ("flank may reach", flank_temperature(r), softening(r)),
        )
    ):
        for gear in (0, 1):
            yield from where(
                failing & (worst == 2 * place + gear),
                THREAT,
                f"the {{gear}}'s {words} {{reached}}, against a limit of {{limit}}",
                gear,
                reached=Amounts(np.fmax(reached[gear], d["ambient_temperature"]), "°C"),
                limit=Amounts(limit[gear], "°C"),
            )


# fmt: off
TOPIC = Topic("Heat", [
    Output("loss_factor", "Loss factor", "", LOSS, loss_factor),
    Output("efficiency", "Efficiency", "", EFFICIENCY,
           lambda r: 1 - friction.loss_friction(r) * loss_factor(r)),
    *of_gears("flank_temperature", "Flank temperature", "°C", TEMPERATURE, flank_temperature),
    *of_gears("root_temperature", "Root temperature", "°C", TEMPERATURE, root_temperature),
], [
    Criterion("temperature", _LIMITED, service.polymer, lambda r: np.fmin(*_place_margins(r)),
              lambda r: friction.estimates(r, friction.loss_friction(r)),
              lives=_lives, why=_why),
])
# fmt: on
