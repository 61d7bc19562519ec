"""A metal worm on a metal wheel: what its root and flank may have, and the heat of its housing."""

from collections.abc import Iterator

import numpy as np

from gearxl.core import agma6034, screw, vdi2736
from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.rating.engine.checks import Findings, Rating, outside, quantity
from gearxl.rating.engine.findings import Amounts, where
from gearxl.rating.engine.notes import THREAT, WARNING, Amount
from gearxl.rating.pair import friction, loading, losses, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import POINT_CONTACT
from gearxl.rating.topics.metal import common
from gearxl.rating.topics.metal.common import Factor
from gearxl.reading.cells import NA

# Ours, for a wheel that is no gear bronze: manganese bronze's root, less for a metal that is weaker
# than tin bronze, and a share of the flank's force.
_OTHER_ROOT, _OF_BRONZE, _OTHER_FLANK = 117.0, 280.0, 0.5


@quantity
def rated(r: Rating) -> Mask:
    return service.metal_pair(r) & r.designs.chose("gearing", "worm")


def _sliding(r: Rating) -> Floats:
    return screw.sliding_speed(kinds.sliding_teeth(r), r.designs["speed"])


@quantity
def _bronze(r: Rating) -> Mask:
    return ~np.isnan(r.designs.material("worm_limit")[1])


def wheel_force(r: Rating) -> Floats:
    per_torque = screw.wheel_force(kinds.sliding_teeth(r), friction.loss_friction(r))
    return per_torque * loading.design_torque(r)


def _share(r: Rating) -> Floats:
    return agma6034.small_wheel_share(kinds.sliding_teeth(r)) * np.where(
        _bronze(r), 1, _OTHER_FLANK
    )


@quantity
def allowed_force(r: Rating) -> Floats:
    teeth = kinds.sliding_teeth(r)
    return agma6034.allowed_force(teeth, agma6034.material_factor(teeth), _sliding(r)) * _share(r)


def root_limits(r: Rating, of_metals: Floats) -> Floats:
    """For the stress without Mott's dynamic factor. The worm's is twice its metal's limit."""
    d = r.designs
    guess = _OTHER_ROOT * np.minimum(d.material("tensile_strength")[1] / _OF_BRONZE, 1)
    limits = np.array([2 * of_metals[0], given_or(d.material("worm_limit")[1], guess)])
    return limits / agma6034.dynamic_factor(kinds.sliding_teeth(r), d["speed"])


def root_estimated(r: Rating) -> Mask:
    return np.array([np.zeros_like(_bronze(r)), ~_bronze(r) | r.designs.estimated("worm_limit")[1]])


def flank_estimated(r: Rating) -> Mask:
    return np.array([np.zeros_like(_bronze(r)), (_share(r) < 1) | ~common.hardened(r)[0]])


@quantity
def oil_rise(r: Rating) -> Floats:
    """Over the ambient, in a metal housing without a fan."""
    d = r.designs
    area = given_or(d["housing_area"], agma6034.least_area(kinds.sliding_teeth(r)))
    lost = loading.watts(r) * (1 - losses.efficiency(r)) * vdi2736.intermittence(d["running_share"])
    return lost * d["all_heat"] / (agma6034.heat_transfer(d["speed"]) * area)


def doubts(r: Rating) -> Findings:
    """Of any two metals whose teeth slide."""
    d = r.designs
    yield from where(service.metal_worm(r) & ~rated(r), NA, POINT_CONTACT)
    for found in outside(
        d["z2"] / d["z1"], agma6034.RATIOS, "AGMA's rating of worms is for a ratio"
    ):
        yield found.without(~rated(r))
    yield from where(
        rated(r) & (d["hours"] > agma6034.HOURS),
        WARNING,
        "a worm wheel's margins hold for {most}, and nothing is known of longer lives",
        most=Amount(agma6034.HOURS, "h"),
    )
    template = (
        "AGMA's rating is for a case-hardened and ground worm; a soft one wears its wheel faster"
    )
    yield from where(rated(r) & ~common.hardened(r)[0], WARNING, template)


def flank_why(r: Rating, failing: Mask) -> Findings:
    return where(
        failing,
        THREAT,
        "the {gear}'s flanks bear {force}, and may bear {allowed}",
        1,
        force=Amounts(wheel_force(r), "N"),
        allowed=Amounts(allowed_force(r), "N"),
    )


def factors(r: Rating) -> Iterator[Factor]:
    teeth = kinds.sliding_teeth(r)
    yield Factor("Material factor, sand-cast", "C_s", agma6034.material_factor(teeth))
    yield Factor("Ratio factor", "C_m", agma6034.ratio_factor(loading.reduction(r)))
    yield Factor("Speed factor", "C_v", agma6034.speed_factor(_sliding(r)))
    yield Factor("Bearing width", "b_e", agma6034.bearing_width(teeth), "mm")
    yield Factor("Our estimated share, for a small wheel or another metal", "s", _share(r))
    yield Factor("Allowed force on the wheel", "F_allow", allowed_force(r), "N")
    yield Factor("Force on the wheel, with its factors", "F_t2", wheel_force(r), "N")
    yield Factor("Dynamic factor, root", "K_v", agma6034.dynamic_factor(teeth, r.designs["speed"]))
