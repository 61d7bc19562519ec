"""AGMA 2001's stresses and safeties, and the Lewis stress of any gear."""

from collections.abc import Iterator

import numpy as np

from gearxl.core import agma908, agma2001, lewis, nominal
from gearxl.core.arrays import Floats, Mask, both, given_or
from gearxl.rating.engine.checks import (
    Findings,
    Rating,
    all_of,
    check,
    for_each_gear,
    for_materials,
    only,
    outside,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, where
from gearxl.rating.engine.notes import ESTIMATE, WARNING
from gearxl.rating.engine.topic import Topic, of_gears
from gearxl.rating.pair import loading, mesh, service
from gearxl.rating.topics import contact
from gearxl.rating.topics.metal import common
from gearxl.rating.topics.metal.common import Factor
from gearxl.reading.cells import NA, NUM


@quantity
def _lewis_factor(r: Rating) -> Floats:
    return lewis.form_factor(mesh.sharp_geometry(r))


def _lewis_stress(r: Rating) -> Floats:
    return lewis.root_stress(mesh.sharp_geometry(r), common.torque(r), _lewis_factor(r))


@quantity
def _derived(r: Rating) -> agma2001.LoadFactors:
    g, application = mesh.sharp_geometry(r), r.designs["application_factor"]
    return agma2001.load_factors(
        g, service.rated_speed(r), common.quality(r), _lewis_factor(r), application
    )


def _load_factor(r: Rating) -> Floats:
    return given_or(common.stated_factor(r), _derived(r).product)


@quantity
def _bending_factor(r: Rating) -> Floats:
    return agma908.bending_factor(mesh.sharp_geometry(r))


@quantity
def root_stress(r: Rating) -> Floats:
    return agma2001.root_stress(
        mesh.sharp_geometry(r), common.bearing_torque(r), _load_factor(r), _bending_factor(r)
    )


@quantity
def flank_stress(r: Rating) -> Floats:
    g = mesh.sharp_geometry(r)
    return agma2001.flank_stress(
        g,
        common.bearing_torque(r),
        _load_factor(r),
        agma908.pitting_factor(g),
        contact.compliance(r),
    )


@quantity
def _steel(r: Rating) -> tuple[Floats, Mask]:
    """The hardness of a through-hardened steel, and the gears that are carburised."""
    d = r.designs
    soft = d.material_is("treatment", "through-hardened")
    return np.where(soft, d.material("hardness"), np.nan), d.material_is("treatment", "carburised")


@quantity
def root_limit(r: Rating) -> Floats:
    return agma2001.root_limit(*_steel(r))


def _hardness_ratio_factor(r: Rating) -> Floats:
    return np.nan_to_num(agma2001.hardness_ratio_factor(mesh.sharp_geometry(r), *_steel(r)), nan=1)


@quantity
def flank_limit(r: Rating) -> Floats:
    return agma2001.flank_limit(*_steel(r)) * _hardness_ratio_factor(r)


def _root_safety(r: Rating) -> Floats:
    strength = agma2001.root_strength(root_limit(r), service.cycles(r), r.designs["reliability"])
    return strength * service.bending(r) / root_stress(r)


def _flank_safety(r: Rating) -> Floats:
    strength = agma2001.flank_strength(flank_limit(r), service.cycles(r), r.designs["reliability"])
    return strength / flank_stress(r)


def _ranges(r: Rating) -> Findings:
    d, g, factors = r.designs, mesh.sharp_geometry(r), "AGMA's factors are for "
    helix, speed = np.degrees(g.layout.helix_angle), nominal.pitch_speed(g, service.rated_speed(r))
    yield from outside(common.quality(r), agma2001.QUALITIES, factors + "a Q_v")
    yield from outside(
        g.layout.face_width, (0, agma2001.MOST_FACE_WIDTH), factors + "a face width", "mm"
    )
    yield from outside(helix, agma908.HELIX_ANGLES, factors + "a helix angle", "°")
    yield from outside(
        d["pressure_angle"], agma908.PRESSURE_ANGLES, factors + "a pressure angle", "°"
    )
    yield from outside(g.contact_ratio, agma908.CONTACT_RATIOS, factors + "a contact ratio")
    yield from outside(d["reliability"], agma2001.RELIABILITIES, factors + "a reliability")
    yield from outside(_steel(r)[0], agma2001.HARDNESSES, "AGMA's limits are for a hardness", "HB")
    most = agma2001.most_pitch_speed(common.quality(r))
    template = "AGMA's dynamic factor for this Q_v holds up to {most}, and this pair is faster"
    yield from where(speed > most, WARNING, template, most=Amounts(most, "m/s"))


@check(common.TWO_METALS, loading.TORQUE, service.SPEED)
def AGMA(r: Rating) -> Findings:
    yield from where(
        ~both(np.isfinite(flank_stress(r) + root_stress(r))),
        NUM,
        "AGMA's factors do not exist for this tooth shape; check the shifts and root_radius",
    )
    yield from common.understated(r, _derived(r).product.max(axis=0), "AGMA")
    yield from _ranges(r)


def no_limits(r: Rating, gears: Mask) -> Findings:
    return for_materials(
        r,
        gears & np.isnan(root_limit(r)),
        NA,
        "AGMA's limits are for carburised steel, and for steel of a known hardness, which "
        '{material} is not; name one such as "steel 240 HB", or rate it by ISO',
    )


def estimated(r: Rating) -> Mask:
    return ~np.isnan(_steel(r)[0]) & r.designs.estimated("hardness")


def _has_limits(gear: int, r: Rating) -> Findings:
    yield from no_limits(r, only(gear))
    yield from for_materials(r, estimated(r) & only(gear), ESTIMATE, "hardness")


def factors(r: Rating) -> Iterator[Factor]:
    g, k, cycles = mesh.sharp_geometry(r), _derived(r), service.cycles(r)
    yield Factor("Quality number", "Q_v", common.quality(r))
    yield Factor("Overload factor", "K_o", r.designs["application_factor"])
    if np.isnan(common.stated_factor(r)[0]):
        yield Factor("Dynamic factor", "K_v", k.dynamic)
        yield Factor("Load distribution factor", "K_m", k.distribution)
        yield Factor("Lewis form factor", "Y", _lewis_factor(r))
        yield Factor("Size factor", "K_s", k.size)
    else:
        yield Factor("All load factors, as given", "K", common.stated_factor(r))
    yield Factor("Load sharing ratio", "m_N", agma908.load_sharing(g))
    yield Factor("Bending geometry factor", "J", _bending_factor(r))
    yield Factor("Pitting geometry factor", "I", agma908.pitting_factor(g))
    yield Factor(
        "Elastic coefficient", "Z_E", nominal.elasticity_factor(contact.compliance(r)), "√MPa"
    )
    yield Factor("Allowable bending stress", "s_at", root_limit(r), "MPa")
    yield Factor("Allowable contact stress", "s_ac", agma2001.flank_limit(*_steel(r)), "MPa")
    yield Factor("Hardness ratio factor", "C_H", _hardness_ratio_factor(r))
    yield Factor("Stress cycle factor, root", "Y_N", agma2001.ROOT_LIFE.at(cycles))
    yield Factor("Stress cycle factor, flank", "Z_N", agma2001.FLANK_LIFE.at(cycles))
    yield Factor("Reliability factor", "K_R", agma2001.reliability_factor(r.designs["reliability"]))
    yield Factor("Reversing factor", "Y_M", service.bending(r))


_LEWIS = all_of(mesh.MESH, loading.TORQUE)
_SAFETY = for_each_gear(_has_limits, AGMA, service.RUNNING, service.HOURS)

# fmt: off
TOPIC = Topic("Metal pairs: AGMA 2001, and Lewis", [
    *of_gears("agma_root_stress", "AGMA root stress", "MPa", AGMA, root_stress),
    *of_gears("agma_flank_stress", "AGMA flank stress", "MPa", AGMA, flank_stress),
    *of_gears("agma_root_safety", "AGMA root safety", "", _SAFETY, _root_safety),
    *of_gears("agma_flank_safety", "AGMA flank safety", "", _SAFETY, _flank_safety),
    *of_gears("lewis_stress", "Lewis stress", "MPa", _LEWIS, _lewis_stress),
])
# fmt: on
