"""The load on gear 1, however it was given, and what it makes of the shafts and of gear 2."""

import numpy as np

from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.rating.engine.checks import (
    Check,
    Findings,
    Rating,
    all_of,
    blank,
    check,
    errors_among,
    quantity,
)
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import WARNING
from gearxl.rating.engine.topic import Output, Topic, of_gears
from gearxl.rating.inputs.fields import LOADS
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.pair import friction, losses, mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing, no_module
from gearxl.rating.pair.losses import EFFICIENCY
from gearxl.rating.pair.service import AGREEMENT, READABLE, SPEED, WATTS, torque_of
from gearxl.reading.cells import VALUE


@quantity
def stated_torque(r: Rating) -> Floats:
    d = r.designs
    if "power" not in d:
        return d["torque"]
    return given_or(
        d["torque"], np.where(d["speed"] > 0, torque_of(d["power"], d["speed"]), np.nan)
    )


def reduction(r: Rating) -> Floats:
    return np.abs(r.designs["z2"]) / r.designs["z1"]


def torque_gain(r: Rating) -> Floats:
    """Gear 2's torque over gear 1's."""
    return reduction(r) * losses.efficiency(r)


@quantity
def torque(r: Rating) -> Floats:
    d, found = r.designs, stated_torque(r)
    if "force" in d:
        found = given_or(found, d["force"] * service.radius(r))
    if "output_torque" in d:
        found = given_or(found, d["output_torque"] / torque_gain(r))
    return found


@quantity
def peak_torque(r: Rating) -> Floats:
    return np.fmax(r.designs["peak_torque"], design_torque(r))


def load_factor(r: Rating) -> Floats:
    d = r.designs
    factor = d["dynamic_factor"]
    return factor * d["application_factor"] if "application_factor" in d else factor


@quantity
def design_torque(r: Rating) -> Floats:
    return torque(r) * load_factor(r)


@quantity
def watts(r: Rating) -> Floats:
    return torque(r) * r.designs["speed"] * WATTS


@quantity
def rated_torque(r: Rating) -> Floats:
    """The design torque, as it acts on the pair to rate."""
    return design_torque(r) * service.leverage(r)


@quantity
def _shaft_forces(r: Rating) -> Floats:
    each = kinds.offered(Gearing.shaft_forces, r, mesh.geometry(r), friction.loss_friction(r))
    return each * torque(r)


def load_question(r: Rating, question: str) -> Labels[str]:
    """About the load's unit, unless that was given."""
    return Labels(r.designs.has_unit(*LOADS).view(np.int8), (question, ""))


def as_a_force(r: Rating) -> Mask:
    return np.isnan(stated_torque(r)) & (r.designs["force"] > 0)


def at_the_output(r: Rating) -> Mask:
    d = r.designs
    others = ~np.isnan(d["torque"]) | ~np.isnan(d["power"]) | ~np.isnan(d["force"])
    return ~np.isnan(d["output_torque"]) & ~others


def _no_torque(r: Rating) -> Findings:
    d = r.designs
    by_force = ~np.isnan(d["force"])
    yield from (found.without(by_force | at_the_output(r)) for found in blank(r, "torque"))
    yield from where(
        np.isnan(torque(r)) & ~by_force & ~np.isnan(d["power"]),
        VALUE,
        "power gives no torque without a speed above 0; give speed in rpm, or else torque",
    )
    yield from errors_among(r, _SIZED, np.isnan(torque(r)) & by_force)


@check(READABLE)
def TORQUE(r: Rating) -> Findings:
    d = r.designs
    if np.count_nonzero(np.isnan(torque(r))):
        yield from _no_torque(r)
    if "force" in d:
        yield from where(
            ~np.isnan(d["force"] + stated_torque(r)),
            WARNING,
            "the force is ignored, since a torque or power is given; clear one of them",
        )
    if "output_torque" in d:
        yield from where(
            at_the_output(r) & kinds.lacks(r, "output_torque"),
            VALUE,
            "a rack has no output_torque; give its force, or the pinion's torque",
        )
        yield from errors_among(r, EFFICIENCY, at_the_output(r))
        yield from where(
            ~np.isnan(d["output_torque"]) & ~at_the_output(r),
            WARNING,
            "the output_torque is ignored, since another load is given; clear one of them",
        )
    if "peak_torque" in d:
        yield from where(
            d["peak_torque"] < design_torque(r) * (1 - AGREEMENT),
            WARNING,
            "the peak_torque is below the torque times its factors, which takes its place",
        )


@check(READABLE)
def _SIZED(r: Rating) -> Findings:
    yield from blank(r, "z1")
    yield from no_module(r)
    yield from errors_among(r, mesh.DRAWN, kinds.among(r, lambda kind: not kind.parallel))


_FORCES = Check(losses.unknown_where_it_slides, (mesh.MESH, TORQUE))

# fmt: off
TOPIC = Topic("Load", [
    Output("torque", "Torque at gear 1", "N·m", TORQUE, lambda r: torque(r)),
    Output("power", "Power at gear 1", "kW", all_of(TORQUE, SPEED), lambda r: watts(r) / 1000),
    Output("force", "Tangential force", "N", all_of(TORQUE, _SIZED),
           lambda r: torque(r) / service.radius(r)),
    *of_gears("radial_force", "Radial force on the shaft", "N", _FORCES,
              lambda r: _shaft_forces(r)[0]),
    *of_gears("axial_force", "Axial force on the shaft", "N", _FORCES,
              lambda r: _shaft_forces(r)[1]),
    Output("pitch_speed", "Pitch speed of gear 1", "m/s", all_of(_SIZED, SPEED),
           lambda r: r.designs["speed"] * WATTS * kinds.offered(Gearing.pitch_radius, r)),
    Output("output_speed", "Speed of gear 2", "rpm", all_of(mesh.COUNTED, SPEED),
           lambda r: r.designs["speed"] / reduction(r)),
    Output("output_torque", "Torque at gear 2", "N·m", all_of(TORQUE, EFFICIENCY),
           lambda r: torque(r) * torque_gain(r)),
])
# fmt: on
