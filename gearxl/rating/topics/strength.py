"""The stresses in root and flank, and whether a tooth bears its highest load once."""

from functools import partial

import numpy as np

from gearxl.core import estimates, nominal, vdi2736
from gearxl.core.arrays import Floats, Mask, either, given_or, least_of
from gearxl.core.estimates import ROOM, softened
from gearxl.core.geometry import Geometry
from gearxl.core.iso6336 import flank
from gearxl.core.iso6336.load_factors import MOST_WIDTH_RATIO
from gearxl.materials.library import Library
from gearxl.rating.engine.checks import (
    Check,
    Findings,
    Rating,
    all_of,
    check,
    errors_among,
    for_each_gear,
    for_materials,
    lacking,
    only,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, where
from gearxl.rating.engine.notes import ESTIMATE, THREAT
from gearxl.rating.engine.topic import Criterion, Outlook, Output, Topic, of_gears
from gearxl.rating.inputs.fields import LOADS
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.pair import friction, loading, losses, mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.pair.loading import TORQUE
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS, MATERIALS
from gearxl.rating.topics import contact, deflection, endurance, heat, spread
from gearxl.rating.topics.contact import STRESS
from gearxl.rating.topics.heat import HEAT
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.metal import common, iso
from gearxl.reading.cells import NUM

# Test gears have run at twice their tensile strength: the nominal stress loads the tip alone.
BREAKING = 3
_AS_TESTED = 0.7  # of the fatigue strength


@quantity
def form_factors(r: Rating) -> Floats:
    return kinds.offered(Gearing.form_factors, r, mesh.geometry(r))


@quantity
def stress_per_torque(r: Rating) -> Floats:
    g, sliding = loaded.bearing_geometry(r), friction.loss_friction(r)
    return kinds.offered(Gearing.root_stress, r, g, form_factors(r), sliding) * service.leverage(r)


def _spur_stress(r: Rating, g: Geometry) -> Floats:
    return vdi2736.root_stress_per_torque(g, *kinds.offered(Gearing.form_factors, r, g))


@quantity
def loose_stress_per_torque(r: Rating) -> Floats:
    return _spur_stress(r, spread.loose(r))


@quantity
def loosening(r: Rating) -> Floats | float:
    """The loose mesh's root stress over that of the mesh that is rated, and at least 1."""
    if not np.count_nonzero(spread.stated(r)):
        return 1.0
    rated = _spur_stress(r, mesh.geometry(r))
    if np.count_nonzero(service.metal_pair(r)):
        rated = np.where(service.metal_pair(r), _spur_stress(r, mesh.sharp_geometry(r)), rated)
    ratio = loose_stress_per_torque(r) / rated
    return np.where(spread.stated(r) & (ratio > 1 + 1e-9), ratio, 1)


@quantity
def root_share(r: Rating) -> Floats | float:
    return kinds.offered(Gearing.root_share, r)


@quantity
def root_stress(r: Rating) -> Floats:
    return stress_per_torque(r) * loading.design_torque(r)


def stress_under_load(r: Rating, torque: Floats) -> Floats:
    """At the root, with Y_ε at the contact ratio of the bent teeth. A metal pair's hardly bend."""
    g = loaded.bearing_geometry(r)
    bent = deflection.under(r, torque, r.designs.material("modulus"))
    ratio = np.fmax(estimates.loaded_contact_ratio(g, bent), g.contact_ratio)
    relief = vdi2736.root_sharing(g, ratio) / vdi2736.root_sharing(g, g.contact_ratio)
    return stress_per_torque(r) * torque * np.where(service.slides(r), 1, relief)


@quantity
def running_stress(r: Rating) -> Floats:
    return stress_under_load(r, loading.design_torque(r))


@quantity
def flank_stress(r: Rating) -> Floats:
    g = loaded.bearing_geometry(r)
    stress = vdi2736.flank_stress(g, loading.rated_torque(r), contact.compliance(r))
    at_a_point = service.slides(r)
    return np.where(at_a_point, contact.rigid_pmax(r), stress) if at_a_point.any() else stress


@quantity
def share_left(r: Rating) -> Floats:
    """Of the strength, at the root's temperature. Without data, all of it."""
    left = softened(heat.softening(r), heat.body_temperature(r))
    return np.where(service.polymer(r), np.fmin(left, 1), 1)


@quantity
def expected_share(r: Rating) -> Floats:
    """Of the fatigue strength, at the expected temperature."""
    left = estimates.fatigue_share(heat.softening(r), heat.expected_temperature(r))
    return np.where(service.polymer(r), np.fmin(left, 1), 1)


def measured_strength(library: Library) -> Floats:
    tensile, yielding = (library.values[f"{name}_strength"] for name in ("tensile", "yield"))
    polymer = library.is_("kind", "polymer")
    return np.where(polymer, np.fmin(tensile, yielding), given_or(yielding, tensile))


@quantity
def measured(r: Rating) -> Floats:
    return r.designs.material_fact(measured_strength)


@quantity
def static_strength(r: Rating) -> Floats:
    """Without a tensile or yield strength, a fatigue strength stands in."""
    d = r.designs
    strength: Floats = measured(r) * share_left(r)
    if np.count_nonzero(np.isnan(strength)):
        strength = given_or(
            given_or(strength, d.material("root_strength")), d.material("root_limit")
        )
        for curve, gears in endurance.curves_of(r, "root", np.isnan(strength)).in_use:
            highest = curve.at(heat.body_temperature(r), np.ones(1)) * share_left(r)
            strength = np.where(gears, highest, strength)
    return strength


def _yielding(r: Rating) -> Floats:
    """What a root bears over its strength, as its notch yields. A brittle one's does not."""
    return np.where(common.brittle(r), 1, estimates.BREAKING) * root_share(r)


@quantity
def _allowed_stress(r: Rating) -> Floats:
    return _yielding(r) / vdi2736.STATIC_SAFETY * static_strength(r)


@quantity
def root_torques(r: Rating) -> Floats:
    """The torque at gear 1 that leaves each root its static safety."""
    return _allowed_stress(r) / (stress_per_torque(r) * loosening(r))


def _dents_at(r: Rating) -> Floats:
    limit = r.designs.material("flank_limit") * flank.life_factor(np.ones(1), common.brittle(r))
    return np.where(common.by_a_standard(r), limit, np.nan)


def _flank_stress_at(r: Rating, torque: Floats) -> Floats:
    """With no load factor, as a flank that yields bears evenly: but not on too wide a face."""
    too_wide = np.maximum(nominal.width_ratio(mesh.geometry(r)) / MOST_WIDTH_RATIO, 1)
    uneven = np.fmax(loaded.face_load_factor(r), 1) if loaded.used(r) else 1
    return iso.flank_factors(r).stress(torque * service.leverage(r), too_wide * uneven)


@quantity
def static_torques(r: Rating) -> Floats:
    """The same, and no dent in the flank of a metal pair."""
    if not np.count_nonzero(service.metal_pair(r)):
        return root_torques(r)
    flanks = np.square(_dents_at(r) / _flank_stress_at(r, np.ones(1)))
    return np.where(flanks < root_torques(r), flanks, root_torques(r))


@quantity
def static_margins(r: Rating) -> Floats:
    return static_torques(r) / loading.peak_torque(r)


@quantity
def breaking_stress(r: Rating) -> Floats:
    """Under load. Test gears at 80 °C bore nearly as much, so only more heat lowers it."""
    warm = measured(r) * np.minimum(expected_share(r) / _AS_TESTED, 1)
    stress = _yielding(r) * given_or(warm, static_strength(r))
    for curve, gears in endurance.curves_of(r, "median root").in_use:
        tested = curve.at(heat.expected_temperature(r), np.array(curve.cycles[:1]))
        stress = np.where(gears, np.fmax(stress, tested * root_share(r)), stress)
    return stress


@quantity
def breaking_margins(r: Rating) -> Floats:
    """With no safety factor."""
    peak = "peak_torque" in r.designs
    stress = stress_under_load(r, loading.peak_torque(r)) if peak else running_stress(r)
    return np.fmax(breaking_stress(r) / stress, static_margins(r))


def _by_flank(r: Rating) -> Mask:
    return static_torques(r) < root_torques(r)


@quantity
def estimated(r: Rating) -> Mask:
    d = r.designs
    by_yield = ~service.polymer(r) & ~np.isnan(d.material("yield_strength"))
    assumed = np.where(by_yield, d.estimated("yield_strength"), d.estimated("tensile_strength"))
    if np.count_nonzero(service.metal_pair(r)):
        assumed = np.where(_by_flank(r), d.estimated("flank_limit"), assumed)
    return assumed | np.isnan(measured(r))


def _absurd_stress(library: Library) -> Floats:
    return BREAKING * library.values["tensile_strength"]


@quantity
def broken(r: Rating) -> Mask:
    return root_stress(r) > r.designs.material_fact(_absurd_stress)


@check(Check(losses.unknown_where_it_slides, (MESH,)))
def ROOT_FORM(r: Rating) -> Findings:
    yield from where(
        ~(stress_per_torque(r).min(axis=0) > 0),
        NUM,
        "the root's form factors do not exist for this tooth shape; check root_radius and dedendum",
    )
    yield from loaded.bearing_unknown(r)


ROOT_STRESS = all_of(ROOT_FORM, TORQUE)
_ASK_UNIT = ": is the torque in N·m and not N·mm or N·cm, and any power in kW?"


@check(MESH, TORQUE, MATERIALS)
def UNBROKEN(r: Rating) -> Findings:
    gears = broken(r)
    for gear, rows in enumerate((gears[0], gears[1] & ~gears[0]) if gears.any() else ()):
        yield from where(
            rows,
            NUM,
            f"the teeth break at once, as the root stress is over {BREAKING} times the tensile "
            "strength of {material}{question}",
            material=r.designs.material_name(gear),
            question=loading.load_question(r, _ASK_UNIT),
        )


def no_softening(r: Rating, among: Mask) -> Findings:
    unknown = np.isnan(heat.softening(r)) & (heat.body_temperature(r) > ROOM)
    return lacking(r, "softening_temperature", unknown & service.polymer(r) & among)


def _has_strength(gear: int, r: Rating) -> Findings:
    yield from lacking(r, "tensile_strength", np.isnan(static_strength(r)) & only(gear))
    yield from no_softening(r, ~np.isnan(measured(r)) & only(gear))


STRENGTH = for_each_gear(_has_strength, ROOT_FORM, KINDS)


def _heated(gear: int, r: Rating) -> Findings:
    return errors_among(r, HEAT, service.polymer(r)[gear])


STATIC = tuple(Check(partial(_heated, k), (STRENGTH[k], TORQUE), (HEAT,)) for k in (0, 1))


def estimated_strengths(r: Rating) -> Findings:
    return for_materials(r, estimated(r), ESTIMATE, "static strength")


def _why(r: Rating, failing: Mask) -> Findings:
    weaker, roots = least_of(static_margins(r)), root_torques(r) / loading.peak_torque(r)
    stress = stress_per_torque(r) * loosening(r) * loading.peak_torque(r)
    allowed, dented = _allowed_stress(r), _by_flank(r)
    peaked = loading.peak_torque(r) > loading.design_torque(r)
    load = Labels(peaked.view(np.int8), ("this load", "the peak_torque"))
    for gear in (0, 1):
        if np.count_nonzero(rows := failing & (weaker == gear) & dented[gear]):
            yield from where(
                rows,
                THREAT,
                "the {gear}'s flank dents at {load}: it has {stress}, and may have {allowed}",
                gear,
                load=load,
                stress=Amounts(_flank_stress_at(r, loading.peak_torque(r))[gear], "MPa"),
                allowed=Amounts(_dents_at(r)[gear], "MPa"),
            )
        yield from where(
            failing & (weaker == gear) & (roots[gear] < 1),
            THREAT,
            "the {gear} {breaks} at {load}: its root has {stress}, and may have {allowed}",
            gear,
            load=load,
            breaks=Labels(
                (roots[gear] * vdi2736.STATIC_SAFETY < 1).view(np.int8), ("may break", "breaks")
            ),
            stress=Amounts(stress[gear], "MPa"),
            allowed=Amounts(allowed[gear], "MPa"),
        )
    unstated = ~r.designs.has_unit(*LOADS)
    template = "the teeth break at once" + _ASK_UNIT
    yield from where(failing & either(broken(r)) & unstated, THREAT, template)
    absurd = either(stress > r.designs.material_fact(_absurd_stress)) & ~either(broken(r))
    template = "is the peak_torque at gear 1, and in N·m and not N·mm or N·cm?"
    yield from where(failing & absurd & ~r.designs.has_unit("peak_torque"), THREAT, template)


def both_gears(r: Rating) -> Mask:
    return np.ones((2, r.designs.count), dtype=bool)


# fmt: off
TOPIC = Topic("Strength", [
    Output("flank_stress", "Flank stress", "MPa", STRESS, flank_stress),
    *of_gears("form_factor", "Form factor", "", MESH, lambda r: form_factors(r)[0]),
    *of_gears("notch_factor", "Stress correction factor", "", MESH, lambda r: form_factors(r)[1]),
    *of_gears("root_stress", "Root stress", "MPa", ROOT_STRESS, root_stress),
], [
    Criterion("static", STATIC, both_gears, static_margins, estimated_strengths, why=_why,
              lives=lambda r: np.where(static_margins(r) < 1, 0, np.inf),
              outlook=lambda r: Outlook.around(np.where(breaking_margins(r) < 1, 0, np.inf), 1, 1),
              of_strength=True, when_standing=True),
])
# fmt: on
